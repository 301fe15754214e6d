//! The steps that enter an environment: calls, and the unfolding of recursive variables.

use lsubc_base::{Failure, Span};
use lsubc_typing::{BindingId, Definition, Derivation, DerivationId, Rule, TypeId};

use super::{Control, Machine, Transition};
use crate::Halt;
use crate::value::{Contents, Value};

impl Machine<'_> {
    pub(super) fn closure(&self, lambda: DerivationId) -> Value {
        let Derivation {
            rule: Rule::Abstraction { parameter, body } | Rule::TypeAbstraction { parameter, body },
            ty,
            ..
        } = self.program.derivations[lambda]
        else {
            unreachable!("only T-Abs and T-TAbs make a closure")
        };
        let captured = self.stack.capture(self.evaluator.captures.of(parameter));
        Value::object(ty, Contents::Closure { parameter, body, captured })
    }

    /// Calls the value of the term `function`, which may be overloaded.
    pub(super) fn call_term(
        &mut self,
        (function, value): (DerivationId, Value),
        argument: Value,
        span: Span,
    ) -> Transition {
        let closure = self.branch(value, self.program.type_of(function));
        self.call(&closure, argument, span)
    }

    /// E-AppAbs, or E-TappTabs. It is E-FixBeta too, when the argument is the function's own fixed point.
    pub(super) fn call(&mut self, function: &Value, argument: Value, span: Span) -> Transition {
        let Some(Contents::Closure { parameter, body, captured }) = function.contents() else {
            unreachable!("a branch has been chosen")
        };
        self.require_room(span)?;
        self.stack.enter(captured);
        self.bind(*parameter, argument, *body)
    }

    pub(super) fn call_global(
        &mut self,
        function: BindingId,
        argument: Value,
        span: Span,
    ) -> Transition {
        match self.evaluator.globals[function].clone() {
            Some(value) => {
                let closure = self.branch(value, self.program.bindings[function].ty);
                self.call(&closure, argument, span)
            }
            None => self.undefined(function, span),
        }
    }

    /// Checks the limits on stack and heap. Every loop makes a call, so checking at each call is
    /// enough.
    fn require_room(&mut self, span: Span) -> Result<(), Halt> {
        if !self.stack.make_room(self.evaluator.limits.stack) {
            return Err(Halt::Failed { cause: "stack overflow".to_owned(), span });
        }
        self.require_heap(0, span)
    }

    pub(super) fn variable(&mut self, variable: BindingId, span: Span) -> Transition {
        let found = self.stack.lookup(variable).or(self.evaluator.globals[variable].as_ref());
        let Some(value) = found.cloned() else { return self.undefined(variable, span) };
        match value.contents() {
            Some(Contents::FixedPoint(function)) => self.call(function, value.clone(), span),
            Some(Contents::Group { members, captured }) => {
                self.require_room(span)?;
                self.stack.enter(captured);
                members.iter().for_each(|member| self.stack.bind(member.binding, value.clone()));
                let member = members.iter().find(|member| member.binding == variable);
                Ok(Control::Evaluate(member.expect("only its members hold a group").value))
            }
            _ => Ok(Control::Return(value)),
        }
    }

    fn undefined(&mut self, variable: BindingId, span: Span) -> Transition {
        let name = self.program.bindings[variable].name;
        if self.program.is_assumed(variable) {
            return self.raise_assumption(Failure::Assumption(name), span);
        }
        let cause = format!("`{name}` has no value, because its definition failed");
        Err(Halt::Failed { cause, span })
    }

    /// A group of one definition is evaluated first, and the body sees its value. The members of a
    /// larger group are all lambdas, so no program can tell that they are evaluated at each use
    /// instead.
    pub(super) fn letrec(
        &mut self,
        term: DerivationId,
        group: &[Definition],
        body: DerivationId,
    ) -> Transition {
        let next = match group {
            [only] => self.evaluate_premise(term, 0, only.value),
            _ => Ok(Control::Evaluate(body)),
        };
        self.bind_group(group);
        next
    }

    pub(super) fn bind_group(&mut self, members: &[Definition]) {
        let captured = self.stack.capture(self.evaluator.captures.of(members[0].binding));
        let contents = Contents::Group { members: members.to_vec(), captured };
        // A group is never the value of a term, so its type says nothing.
        let group = Value::object(TypeId::TOP, contents);
        members.iter().for_each(|member| self.stack.bind(member.binding, group.clone()));
    }
}
