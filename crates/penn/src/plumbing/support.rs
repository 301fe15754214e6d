//! Generates target functions that have no counterpart in the source.
//!
//! A *support function*, such as the printer for `List Nat`, is defined once at the top level, the
//! first time that it is needed.

use lsubc_base::descend;
use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::TypeId;

use crate::Translator;
use crate::extensions::Phase;
use crate::plan::TestId;

/// Identifies a support function, so that it is generated only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum SupportKey {
    /// Prints a value, for a command that can use the first `axioms` axioms.
    Print {
        ty: TypeId,
        axioms: usize,
    },
    /// Returns the description of a value, for the message of a failed cast.
    Description(TypeId),
    /// Appends the description of a value to a buffer.
    Describe {
        ty: TypeId,
        is_original: bool,
    },
    /// Finds the original of a value of an intersection or union type.
    OriginalOf(TypeId),
    /// One phase of a cast's test.
    Test(Phase, TestId),
    /// Reverses a list of this type.
    Reverse(stlc::TypeId),
    Arguments,
    ReadLine,
    Split,
    Concat,
}

impl Translator<'_> {
    /// The support function for `key`, from `parameters` to `result`. On the first request, `body`
    /// generates the body from the parameters. The function may be recursive.
    pub(crate) fn support_function<const N: usize>(
        &mut self,
        key: SupportKey,
        name: &str,
        (parameters, result): ([(&str, stlc::TypeId); N], stlc::TypeId),
        body: impl FnOnce(&mut Self, [VariableId; N]) -> TermId,
    ) -> VariableId {
        self.generic_support_function(key, name, (&[], parameters, result), body)
    }

    /// Calls a support function that works on values of the type `about`, which may be generic.
    pub(crate) fn call_support<const N: usize>(
        &mut self,
        (key, name): (SupportKey, &str),
        (about, parameters, result): (TypeId, [(&str, stlc::TypeId); N], stlc::TypeId),
        arguments: [TermId; N],
        body: impl FnOnce(&mut Self, [VariableId; N]) -> TermId,
    ) -> TermId {
        let variables = self.local_variables(&[about]);
        let function =
            self.generic_support_function(key, name, (&variables, parameters, result), body);
        let function = self.target.variable(function);
        let function = self.apply_to_bounds(function, &variables);
        arguments
            .into_iter()
            .fold(function, |function, argument| self.target.apply(function, argument))
    }

    /// The function first takes the coercions of `variables` to their bounds.
    fn generic_support_function<const N: usize>(
        &mut self,
        key: SupportKey,
        name: &str,
        (variables, parameters, result): (&[TypeId], [(&str, stlc::TypeId); N], stlc::TypeId),
        body: impl FnOnce(&mut Self, [VariableId; N]) -> TermId,
    ) -> VariableId {
        if let Some(&known) = self.support.get(&key) {
            return known;
        }
        let function = self.declare_function(name, parameters.map(|(_, ty)| ty), result);
        self.target.variables[function].ty =
            self.type_over_bounds(variables, self.target.variables[function].ty);
        self.support.insert(key, function);
        let parameters = parameters.map(|(name, ty)| self.target.declare(name, ty));
        let lambda = self.over_bounds(variables, |this| {
            let body = descend(|| body(this, parameters));
            this.target.lambdas(&parameters, body)
        });
        self.target.support.push((function, lambda));
        function
    }

    /// `letrec loop = λparameters. body in loop arguments`, where `body` is given `loop` and
    /// the parameters.
    pub(crate) fn tail_loop<const N: usize>(
        &mut self,
        arguments: [(&str, TermId); N],
        result: stlc::TypeId,
        body: impl FnOnce(&mut Self, VariableId, [VariableId; N]) -> TermId,
    ) -> TermId {
        let types = arguments.map(|(_, argument)| self.target.type_of(argument));
        let function = self.declare_function("loop", types, result);
        let parameters = arguments
            .map(|(name, argument)| self.target.declare(name, self.target.type_of(argument)));
        let body = body(self, function, parameters);
        let lambda = self.target.lambdas(&parameters, body);
        let start = self.target.call(function, arguments.map(|(_, argument)| argument));
        self.target.letrec_in(vec![(function, lambda)], start)
    }

    fn declare_function<const N: usize>(
        &mut self,
        name: &str,
        parameters: [stlc::TypeId; N],
        result: stlc::TypeId,
    ) -> VariableId {
        let types = &mut self.target.types;
        let ty = parameters
            .into_iter()
            .rfold(result, |result, domain| types.intern(stlc::Type::Arrow(domain, result)));
        self.target.declare(name, ty)
    }
}
