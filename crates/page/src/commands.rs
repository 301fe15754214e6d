//! The commands of the program. They are the unit by which the source and the panels are linked.

use std::iter;

use lsubc_base::EntityRef;
use lsubc_render::{View, derivations};
use lsubc_typing::{Axiom, CommandId, CommandKind, Program, Rule, Unpacking};
use serde::Serialize;

use crate::data::Inputs;
use crate::forest::{Forest, Proof};
use crate::utf16::Utf16Span;

#[derive(Serialize)]
pub(crate) struct CommandEntry {
    span: Utf16Span,
    /// What the command defines or declares. A term has no name.
    name: String,
    kind: CommandRole,
    /// The derivation of each term in the command. A `letrec` group has several.
    proofs: Vec<Proof>,
    translation: String,
}

/// The kind decides what the page says of a command that has no code of its own.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum CommandRole {
    Function,
    Value,
    Term,
    Declaration,
    Rejected,
}

pub(crate) fn commands(inputs: &Inputs, forest: &mut Forest) -> Vec<CommandEntry> {
    let Inputs { explanation, declarative, translation, offsets } = *inputs;
    let program = explanation.program;
    let all: Vec<CommandId> = program.commands.keys().collect();
    let [algorithmic, declarative] =
        [(program, View::Algorithmic), (declarative, View::Declarative)].map(|(program, view)| {
            forest.add_document(&derivations(program, explanation.sources, view, &all), offsets)
        });
    let mut proofs = iter::zip(algorithmic, declarative)
        .map(|(algorithmic, declarative)| Proof { algorithmic, declarative });
    let commands = program.commands.iter().filter_map(|(id, command)| {
        Some(CommandEntry {
            proofs: proofs.by_ref().take(command.kind.derivations().len()).collect(),
            span: offsets.span(command.span)?,
            name: name(program, &command.kind),
            kind: kind(program, &command.kind),
            translation: translation.commands.get(id.index()).cloned().unwrap_or_default(),
        })
    });
    let mut commands: Vec<_> = commands.collect();
    commands.sort_by_key(|command| command.span.outermost_first());
    commands
}

fn name(program: &Program, command: &CommandKind) -> String {
    let types = program.types();
    match *command {
        CommandKind::Abbreviate(ref group) => {
            group.iter().map(|&ty| types.brief(ty)).collect::<Vec<_>>().join(", ")
        }
        CommandKind::Opaque(ty) | CommandKind::Base { ty, .. } => types.brief(ty),
        CommandKind::Coerce { axiom, .. } => {
            let Axiom { sub, sup, .. } = program.relation.axioms()[axiom];
            format!("{} <: {}", types.brief(sub), types.brief(sup))
        }
        CommandKind::Assume(binding)
        | CommandKind::Bounded(binding)
        | CommandKind::Unpack(Unpacking { binding, .. }) => {
            program.bindings[binding].name.to_string()
        }
        CommandKind::Evaluate(_)
        | CommandKind::Define(_)
        | CommandKind::Recursive(_)
        | CommandKind::Rejected => {
            let bindings = command.definitions().iter().map(|it| &program.bindings[it.binding]);
            bindings.map(|binding| binding.name.as_str()).collect::<Vec<_>>().join(", ")
        }
    }
}

fn kind(program: &Program, command: &CommandKind) -> CommandRole {
    let is_lambda = |term| {
        let rule = &program.derivations[program.unsubsumed(term)].rule;
        matches!(
            rule,
            Rule::Abstraction { .. }
                | Rule::TypeAbstraction { .. }
                | Rule::Overload { .. }
                | Rule::Constant(_)
        )
    };
    match command {
        CommandKind::Rejected => CommandRole::Rejected,
        CommandKind::Evaluate(_) => CommandRole::Term,
        CommandKind::Unpack(_) => CommandRole::Value,
        CommandKind::Abbreviate(_)
        | CommandKind::Bounded(_)
        | CommandKind::Assume(_)
        | CommandKind::Opaque(_) => CommandRole::Declaration,
        CommandKind::Define(_)
        | CommandKind::Recursive(_)
        | CommandKind::Base { .. }
        | CommandKind::Coerce { .. } => match command.definitions() {
            [] => CommandRole::Declaration,
            [first, ..] if is_lambda(first.value) => CommandRole::Function,
            [_, ..] => CommandRole::Value,
        },
    }
}
