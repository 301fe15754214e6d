//! Whether the function of a `coerce` can have an effect. The test is by its text and that of the
//! definitions that it uses, whether or not they would run.

use lsubc_base::HashSet;

use super::Context;
use crate::problem::{Effect, Kind};
use crate::{BindingId, Derivation, DerivationId, Operation, Program, Rule, Type, TypeId, Types};

impl Context<'_> {
    pub(super) fn require_purity(&mut self, function: DerivationId) {
        if let Some((effect, step)) = first_effect(self.program, function) {
            self.report(self.span_of(function), Kind::Impure { effect, place: self.span_of(step) });
        }
    }
}

fn first_effect(program: &Program, root: DerivationId) -> Option<(Effect, DerivationId)> {
    let mut pending = vec![root];
    let mut seen = HashSet::default();
    let (mut calls, mut unknown_function) = (false, None);
    while let Some(root) = pending.pop() {
        for step in program.steps(root) {
            let Derivation { ref rule, ty, .. } = program.derivations[step];
            if let Some(effect) = effect(rule) {
                return Some((effect, step));
            }
            calls |= matches!(rule, Rule::Application { .. } | Rule::Fix(_));
            if matches!(rule, Rule::Unwrap(_)) && may_hold_function(program.types(), ty) {
                unknown_function.get_or_insert(step);
            }
            let command = used(program, step).and_then(|binding| program.bindings[binding].command);
            if let Some(command) = command.filter(|&command| seen.insert(command)) {
                pending.extend(program.commands[command].kind.derivations());
            }
        }
    }
    unknown_function.filter(|_| calls).map(|step| (Effect::UnknownFunction, step))
}

fn effect(rule: &Rule) -> Option<Effect> {
    match *rule {
        Rule::Deref(_) | Rule::Operation { operation: Operation::Index, .. } => Some(Effect::Read),
        Rule::Assign { .. } | Rule::Operation { operation: Operation::Update, .. } => {
            Some(Effect::Write)
        }
        Rule::Operation { operation: Operation::Arguments | Operation::ReadLine, .. } => {
            Some(Effect::InputOutput)
        }
        Rule::Operation {
            operation:
                Operation::NewChannel | Operation::Send | Operation::Receive | Operation::Spawn,
            ..
        } => Some(Effect::Channel),
        Rule::Primitive { primitive, .. } if primitive.does_io() => Some(Effect::InputOutput),
        _ => None,
    }
}

/// The variable whose value a step uses.
fn used(program: &Program, step: DerivationId) -> Option<BindingId> {
    match program.derivations[step].rule {
        Rule::Variable(binding) => Some(binding),
        Rule::Wrap(_) => program.types().declaration(program.type_of(step))?.predicate,
        _ => None,
    }
}

fn may_hold_function(types: &Types, ty: TypeId) -> bool {
    let mut pending = vec![ty];
    let mut seen = HashSet::default();
    while let Some(ty) = pending.pop() {
        if matches!(types.shape(ty), Type::Arrow(..) | Type::Top) {
            return true;
        }
        if seen.insert(ty) {
            pending.extend(types.contents(ty));
        }
    }
    false
}
