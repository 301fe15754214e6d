//! Whether the function of a `coerce` can have an effect. The test is by its text and that of the
//! definitions that it uses, whether or not they would run.

use lsubc_base::HashSet;

use super::Context;
use crate::problem::{Effect, Kind};
use crate::{BindingId, Constructor, DerivationId, Operation, Program, Rule, Type, TypeId, Types};

impl Context<'_> {
    /// `result` is the type that the function converts to.
    pub(super) fn require_purity(&mut self, function: DerivationId, result: TypeId) {
        if let Some((effect, step)) = first_effect(self.program, function, result) {
            self.report(self.span_of(function), Kind::Impure { effect, place: self.span_of(step) });
        }
    }
}

fn first_effect(
    program: &Program,
    root: DerivationId,
    result: TypeId,
) -> Option<(Effect, DerivationId)> {
    let steps = steps_in_reach(program, root);
    let rule = |step: DerivationId| &program.derivations[step].rule;
    let find = |test: &dyn Fn(DerivationId) -> bool| steps.iter().copied().find(|&step| test(step));
    if let Some(found) = steps.iter().find_map(|&step| Some((effect(rule(step))?, step))) {
        return Some(found);
    }
    // A new cell is told from another only by using it, which the function leaves to its caller.
    if holds(program.types(), result, may_hide_cell)
        && let Some(step) = find(&|step| allocates(rule(step)))
    {
        return Some((Effect::Allocate, step));
    }
    find(&|step| matches!(rule(step), Rule::Application { .. } | Rule::Fix(_)))?;
    // A function that is not in the text comes out of a nominal value, where a cast may find one
    // that the type does not show.
    find(&|step| matches!(rule(step), Rule::Unwrap(_)))?;
    let yields_function = |step| {
        let ty = match *rule(step) {
            Rule::Unwrap(_) | Rule::Cast { .. } => program.type_of(step),
            Rule::Test { binding, .. } => program.bindings[binding].ty,
            _ => return false,
        };
        holds(program.types(), ty, |form| matches!(form, Type::Arrow(..)))
    };
    find(&yields_function).map(|step| (Effect::UnknownFunction, step))
}

/// The steps of a derivation, and of the definitions that it uses.
fn steps_in_reach(program: &Program, root: DerivationId) -> Vec<DerivationId> {
    let (mut steps, mut pending, mut seen) = (Vec::new(), vec![root], HashSet::default());
    while let Some(root) = pending.pop() {
        for step in program.steps(root) {
            let command = used(program, step).and_then(|binding| program.bindings[binding].command);
            if let Some(command) = command.filter(|&command| seen.insert(command)) {
                pending.extend(program.commands[command].kind.derivations());
            }
            steps.push(step);
        }
    }
    steps
}

fn allocates(rule: &Rule) -> bool {
    matches!(rule, Rule::Ref(_) | Rule::Operation { operation: Operation::NewArray, .. })
}

/// A record may have more fields than its type shows.
fn may_hide_cell(form: &Type) -> bool {
    !matches!(
        form,
        Type::Base(_)
            | Type::Bot
            | Type::Variant(_)
            | Type::Combined(..)
            | Type::Apply(Constructor::List, _)
    )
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

/// Whether a value of the type is, or has within it, one of a form that passes the test.
fn holds(types: &Types, ty: TypeId, test: fn(&Type) -> bool) -> bool {
    let mut pending = vec![ty];
    let mut seen = HashSet::default();
    while let Some(ty) = pending.pop() {
        if test(types.shape(ty)) {
            return true;
        }
        if seen.insert(ty) {
            pending.extend(types.contents(ty));
        }
    }
    false
}
