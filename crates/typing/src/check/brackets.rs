//! Decides whether square brackets after a term hold a type or a list, where they read as both.
//!
//! In `id [{}]` they hold a type, because `id` is polymorphic. In `count [{}]` they are a list.

use lsubc_base::{Quantifier, Symbol, descend};
use lsubc_syntax::ast::{self, TermId, TermKind};

use super::functions::Call;
use super::{CommandChecker, Conclusion, UNKNOWN, resolve};
use crate::problem::GenericProblem;
use crate::{Constructor, DerivationId, Operation, Quantified, Type, TypeId};

impl CommandChecker<'_> {
    /// The type in the brackets, if the argument can be read as one.
    pub(super) fn type_reading(&self, argument: TermId) -> Option<ast::TypeId> {
        let TermKind::TypeArgument { ty, .. } = self.ast.terms[argument].kind else { return None };
        Some(ty)
    }

    /// The list that brackets with a type can also be. `[Nat]` parses as a list too, but is none,
    /// because `Nat` is no term.
    pub(super) fn list_reading(&self, argument: TermId) -> Option<TermId> {
        let TermKind::TypeArgument { list, .. } = self.ast.terms[argument].kind else {
            return None;
        };
        list.filter(|&list| !self.names_a_type(list))
    }

    /// Whether a term that also reads as a type has the name of a type that makes no values.
    fn names_a_type(&self, term: TermId) -> bool {
        let kind = &self.ast.terms[term].kind;
        let parts = if let TermKind::Constructor(name) = *kind {
            return self.is_only_a_type(name);
        } else if let TermKind::Apply { function, argument } = *kind {
            vec![function, argument]
        } else if let TermKind::Record(fields) = kind {
            fields.iter().map(|&(_, field)| field).collect()
        } else if let TermKind::List(items) = kind {
            items.clone()
        } else {
            // The dot of `All X. X` reads as a projection.
            return matches!(kind, TermKind::Project { .. });
        };
        descend(|| parts.into_iter().any(|part| self.names_a_type(part)))
    }

    fn is_only_a_type(&self, name: Symbol) -> bool {
        let types = self.program.types();
        match self.scope.types.get(&name).map(|&(ty, _)| types.normal(ty)) {
            _ if self.local_types.get(&name).is_some_and(|meanings| !meanings.is_empty()) => true,
            Some(ty) => types.representation(ty).is_none() && ty != TypeId::UNKNOWN,
            None => resolve::names().any(|built_in| built_in == name),
        }
    }

    /// The type in brackets after the name of a generic built-in, unless they are a list. They can
    /// be one only after a space, and only if the call then makes sense, as `head [{}]` does.
    pub(super) fn element_type(
        &mut self,
        name: TermId,
        operation: Option<Operation>,
        calls: &[Call],
    ) -> Option<TypeId> {
        let (brackets, operands) = (calls[0].0, &calls[1..]);
        let ty = self.type_reading(brackets)?;
        let is_spaced = self.ast.terms[name].span.end < self.ast.terms[brackets].span.start;
        let list_operations = [Operation::Cons, Operation::Head, Operation::Tail, Operation::IsNil];
        if let Some(operation) = operation.filter(|operation| list_operations.contains(operation))
            && is_spaced
            && let Some(list) = self.list_reading(brackets)
            && (operands.len() < operation.arity()
                || operation == Operation::Head && self.head_accepts(list, operands[0].0))
        {
            return None;
        }
        Some(self.resolve(ty))
    }

    /// Whether `head list argument` calls a function in the list, as `head [Meters] 3` does. The
    /// trial leaves no problem behind.
    fn head_accepts(&mut self, list: TermId, argument: TermId) -> bool {
        let (problems, text) = (self.problems.len(), self.ast.terms[argument].span);
        let list = self.infer(list, None);
        let element = self.program.types().argument(self.type_of(list), Constructor::List);
        let accepts =
            element.and_then(|element| self.arrows(element).pop()).is_some_and(|(_, domain, _)| {
                self.budget.spend((text.end - text.start) as usize).is_ok() && {
                    let argument = self.infer(argument, Some(domain));
                    self.fits(argument, domain)
                }
            });
        self.problems.truncate(problems);
        accepts
    }

    /// A type in brackets, after a term that is not polymorphic. `Bot` is below every polymorphic
    /// type, so a `function` of that type takes it.
    pub(super) fn stray_type_argument(
        &mut self,
        argument: TermId,
        function: Option<DerivationId>,
    ) -> Conclusion {
        let ty = self.type_reading(argument).expect("the brackets hold a type");
        let found = function.map(|function| self.type_of(function));
        let head = found.map(|found| self.normal_head(found));
        if let (Some(function), Some(Type::Bot)) = (function, &head) {
            let (bound, body) = (TypeId::TOP, TypeId::BOT);
            let variable = self.types().new_variable(Symbol::new("X"), bound, None);
            let universal = Quantified { quantifier: Quantifier::All, variable, bound, body };
            let universal = self.types().intern(Type::Quantified(universal));
            let function = self.subsume(function, universal);
            return self.explicit_type_application(function, ty);
        }
        self.resolve(ty);
        if head != Some(Type::Unknown) {
            self.report_generic(
                self.ast.terms[argument].span,
                GenericProblem::NotPolymorphic(found),
            );
        }
        UNKNOWN
    }
}
