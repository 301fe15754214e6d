//! The types that are shown for a command.

use lsubc_base::{Span, Symbol};
use lsubc_typing::{BindingId, CommandId, CommandKind, Program, TypeId};

pub struct Typing {
    /// The name that is defined. A term has none.
    pub name: Option<Symbol>,
    pub ty: TypeId,
    pub span: Span,
}

/// The type of the command's term, or of each name that the command defines.
pub fn typings(program: &Program, command: CommandId) -> Vec<Typing> {
    let of_binding = |binding: BindingId| {
        let binding = program.bindings[binding];
        Typing { name: Some(binding.name), ty: binding.ty, span: binding.span }
    };
    match &program.commands[command].kind {
        &CommandKind::Evaluate(term) => {
            let span = program.derivations[term].span;
            vec![Typing { name: None, ty: program.type_of(term), span }]
        }
        CommandKind::Define(definition) => vec![of_binding(definition.binding)],
        CommandKind::Unpack(unpacking) => vec![of_binding(unpacking.binding)],
        CommandKind::Recursive(group) => {
            group.iter().map(|member| of_binding(member.binding)).collect()
        }
        // The functions that `base` and `coerce` define have no name in the program.
        CommandKind::Base { .. }
        | CommandKind::Coerce { .. }
        | CommandKind::Abbreviate(_)
        | CommandKind::Assume(_)
        | CommandKind::Opaque(_)
        | CommandKind::Bounded(_)
        | CommandKind::Rejected => Vec::new(),
    }
}
