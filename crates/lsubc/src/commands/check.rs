//! `lsubc check`: prints the type of each definition and term.

use lsubc_typing::CommandKind;

use super::print;
use crate::arguments::Input;
use crate::front;
use crate::outcome::Stop;

pub fn check(input: &Input) -> Result<(), Stop> {
    let program = front::accept(input)?.program;
    let mut text = String::new();
    let mut line = |name: &str, ty| text += &format!("{name} : {}\n", program.types().show(ty));
    for command in program.commands.values() {
        match command.kind {
            CommandKind::Evaluate(term) => line("-", program.type_of(term)),
            // What these define has no name in the program.
            CommandKind::Base { .. } | CommandKind::Coerce { .. } => continue,
            _ => {}
        }
        for definition in command.kind.definitions() {
            let binding = program.bindings[definition.binding];
            line(binding.name.as_str(), binding.ty);
        }
    }
    print(&text)
}
