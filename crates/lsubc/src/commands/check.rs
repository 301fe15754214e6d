//! `lsubc check`: prints the type of each definition and term.

use lsubc_typing::{CommandId, CommandKind, Program};

use super::print;
use crate::arguments::Input;
use crate::front;
use crate::outcome::Stop;

pub fn check(input: &Input) -> Result<(), Stop> {
    let program = front::accept(input)?.program;
    print(&program.commands.keys().map(|command| types_of(&program, command)).collect::<String>())
}

/// A line for the command's term, or for each of its definitions.
pub fn types_of(program: &Program, command: CommandId) -> String {
    let line = |name: &str, ty| format!("{name} : {}\n", program.types().show(ty));
    match program.commands[command].kind {
        CommandKind::Evaluate(term) => line("-", program.type_of(term)),
        // What these define has no name in the program.
        CommandKind::Base { .. } | CommandKind::Coerce { .. } => String::new(),
        ref kind => {
            let bindings = kind.definitions().iter().map(|each| program.bindings[each.binding]);
            bindings.map(|binding| line(binding.name.as_str(), binding.ty)).collect()
        }
    }
}
