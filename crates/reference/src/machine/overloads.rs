//! Overloaded functions. T-Sub does nothing, so one keeps all its branches until it is called, and
//! the type that the call sees it at chooses among them.

use lsubc_typing::{DerivationId, SubId, Type, TypeId, Types};

use super::{Machine, Step, built};
use crate::value::{Contents, Value};

impl Machine<'_> {
    /// Branches that others absorb are left out.
    pub(super) fn overload(
        &mut self,
        ty: TypeId,
        branches: &[DerivationId],
        parts: &[(usize, SubId)],
    ) -> Step {
        let closures = parts.iter().map(|&(index, _)| self.closure(branches[index]));
        built(self.program.types().normal(ty), Contents::Overloaded(closures.collect()))
    }

    /// The closure that runs when `function` is called at the type `arrow`. Of the branches below
    /// that type it is the first, unless a later one has a more specific domain.
    pub(super) fn branch(&mut self, function: Value, arrow: TypeId) -> Value {
        let Some(Contents::Overloaded(branches)) = function.contents() else { return function };
        let (types, axioms) = (self.program.types(), self.evaluator.routes.in_force(self.program));
        let relation = self.evaluator.subtypes.of(self.program);
        let mut is_subtype = |sub, sup| relation.subtype_knowing(axioms, sub, sup).is_some();
        let mut best: Option<&Value> = None;
        for branch in branches {
            if is_subtype(branch.ty(), arrow)
                && best.is_none_or(|best| is_subtype(domain(types, branch), domain(types, best)))
            {
                best = Some(branch);
            }
        }
        best.unwrap_or(&branches[0]).clone()
    }
}

fn domain(types: &Types, closure: &Value) -> TypeId {
    match *types.form(closure.ty()) {
        Type::Arrow(domain, _) => domain,
        _ => unreachable!("a closure is built at an arrow type"),
    }
}
