//! Overloaded functions. T-Sub does nothing, so one keeps all its branches until it is called, and
//! the type that the call sees it at chooses among them.

use lsubc_base::{Failure, Span};
use lsubc_typing::{Definition, DerivationId, SubId, TypeId};

use super::{Machine, Transition, built};
use crate::Halt;
use crate::primitive::Fault;
use crate::value::{Contents, Local, Value};

impl Machine<'_> {
    /// Branches that others absorb are left out.
    pub(super) fn overload(
        &mut self,
        ty: TypeId,
        branches: &[DerivationId],
        parts: &[(usize, SubId)],
    ) -> Transition {
        let closures = parts.iter().map(|&(index, _)| self.closure(branches[index]));
        built(self.program.types().normal(ty), Contents::Overloaded(closures.collect()))
    }

    /// Evaluates a term from inside a command, given the local variables around it.
    pub fn evaluate_within(&mut self, locals: &[Local], term: DerivationId) -> Result<Value, Halt> {
        self.stack.enter(locals);
        self.evaluate(term)
    }

    /// The variables of a `letrec` group, given the local variables around it.
    pub fn group_within(&mut self, locals: &[Local], members: &[Definition]) -> Vec<Local> {
        self.stack.enter(locals);
        self.bind_group(members);
        self.stack.capture(&members.iter().map(|member| member.binding).collect::<Vec<_>>())
    }

    /// Calls a function that is seen at the type `arrow`. No term may be waiting.
    pub fn apply_at(
        &mut self,
        (function, arrow): (Value, TypeId),
        argument: Value,
        span: Span,
    ) -> Result<Value, Halt> {
        let closure = self.branch(function, arrow);
        let control = self.call(&closure, argument, span)?;
        self.run(control)
    }

    /// The closure that runs when `function` is called at the type `arrow`. It is the most specific
    /// of the branches below that type.
    pub(super) fn branch(&mut self, function: Value, arrow: TypeId) -> Value {
        let Some(Contents::Overloaded(branches)) = function.contents() else { return function };
        let arrow = self.instantiated(arrow);
        let (types, axioms) =
            (self.program.types(), self.evaluator.paths.axioms_in_force(self.program));
        let relation = self.evaluator.relation.of(self.program);
        let mut fitting: Vec<_> = branches.iter().collect();
        fitting.retain(|branch| relation.coercible(axioms, branch.ty(), arrow).is_some());
        let domains: Vec<_> =
            fitting.iter().map(|branch| types.arrow_parts(branch.ty()).0).collect();
        let best = relation.attempt(axioms, &domains, |solver| solver.most_specific(&domains));
        let best = best.unwrap_or_else(|| (0..fitting.len()).collect());
        best.first().map_or(&branches[0], |&index| fitting[index]).clone()
    }
}

/// Whether the branches for integers and for `Float` may differ because of this use of a primitive.
pub(super) fn is_edge_case(operands: &[Value], result: &Result<Value, Fault>) -> bool {
    let is_edge =
        |value: &Value| matches!(*value, Value::Float(number) if lsubc_base::is_edge_case(number));
    operands.iter().chain(result).any(is_edge)
        || matches!(result, Err(Fault::Failure(Failure::Overflow)))
}
