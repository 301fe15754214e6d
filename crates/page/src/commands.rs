//! The commands of the program. They are the unit by which the source and the panels are linked.

use std::iter;

use lsubc_base::EntityRef;
use lsubc_render::{View, derivations};
use lsubc_typing::{Axiom, CommandId, CommandKind, Program, Rule};
use serde::Serialize;

use crate::data::Material;
use crate::forest::{Forest, Proof};
use crate::places::Place;

#[derive(Serialize)]
pub(crate) struct Command {
    span: Place,
    /// What it defines or declares. A term has no name.
    name: String,
    kind: Kind,
    /// One for each of its terms.
    proofs: Vec<Proof>,
    translation: String,
}

/// It decides what the page says of a command that has no code of its own.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Function,
    Value,
    Term,
    Declaration,
    Rejected,
}

pub(crate) fn commands(material: &Material, forest: &mut Forest) -> Vec<Command> {
    let Material { explanation, declarative, translation, places } = *material;
    let program = explanation.program;
    let all: Vec<CommandId> = program.commands.keys().collect();
    let [algorithmic, declarative] =
        [(program, View::Algorithmic), (declarative, View::Declarative)].map(|(program, view)| {
            forest.plant(&derivations(program, explanation.sources, view, &all), places)
        });
    let mut proofs = iter::zip(algorithmic, declarative)
        .map(|(algorithmic, declarative)| Proof { algorithmic, declarative });
    let commands = program.commands.iter().filter_map(|(id, command)| {
        Some(Command {
            proofs: proofs.by_ref().take(command.kind.derivations().len()).collect(),
            span: places.of(command.span)?,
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
        CommandKind::Abbreviate(ty) | CommandKind::Opaque(ty) | CommandKind::Base { ty, .. } => {
            types.brief(ty)
        }
        CommandKind::Coerce { axiom, .. } => {
            let Axiom { sub, sup, .. } = program.relation.axioms()[axiom];
            format!("{} <: {}", types.brief(sub), types.brief(sup))
        }
        CommandKind::Assume(binding) => program.bindings[binding].name.to_string(),
        _ => {
            let bindings = command.definitions().iter().map(|it| &program.bindings[it.binding]);
            bindings.map(|binding| binding.name.as_str()).collect::<Vec<_>>().join(", ")
        }
    }
}

fn kind(program: &Program, command: &CommandKind) -> Kind {
    let is_lambda = |term| {
        let rule = &program.derivations[program.unsubsumed(term)].rule;
        matches!(rule, Rule::Abstraction { .. } | Rule::Overload { .. } | Rule::Constant(_))
    };
    match (command, command.definitions()) {
        (CommandKind::Rejected, _) => Kind::Rejected,
        (CommandKind::Evaluate(_), _) => Kind::Term,
        (_, []) => Kind::Declaration,
        (_, [first, ..]) if is_lambda(first.value) => Kind::Function,
        _ => Kind::Value,
    }
}
