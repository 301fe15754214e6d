//! The translation of one subtyping derivation by itself.

use std::mem;

use lsubc_base::Failure;
use lsubc_stlc::{self as stlc, CoercionId};
use lsubc_typing::{self as typing, Conversion, Obstacle, Plan, SubId};

use crate::Translator;

/// `⟦S <: T⟧` as the book has it, in a program that holds little else: the function of each
/// `coerce` is only assumed there, under its name.
pub fn translate_subtyping(
    source: &mut typing::Program,
    subtyping: SubId,
) -> Result<(stlc::Program, CoercionId), Obstacle> {
    if let Some(obstacle) = source.relation.obstacle(subtyping) {
        return Err(obstacle);
    }
    // The casts and fixed points of the commands would change how types are represented.
    let commands = mem::take(&mut source.commands);
    let plan = Plan::new(source);
    source.commands = commands;

    let mut translator = Translator::new(source, &plan);
    for axiom in source.relation.axioms().values() {
        if let Conversion::Function(function) = axiom.conversion {
            let binding = source.bindings[function];
            let value = translator.fail(Failure::Assumption(binding.name), binding.ty);
            let kind = stlc::CommandKind::Define { variable: translator.bind(function), value };
            translator.target.commands.push(stlc::Command { kind, span: binding.span });
        }
    }
    let coercion = translator.coercion(subtyping);
    Ok((translator.target, coercion))
}
