//! Looks at the text around a problem for the common mistake that caused it. No rule depends on this.

use std::iter;

use lsubc_base::{Span, Symbol};
use lsubc_syntax::Feature;
use lsubc_syntax::ast::{self, CommandKind, Name, TermId, TermKind};

use super::{Context, operations};
use crate::problem::{Form, Kind, Role, Slip};
use crate::{Type, TypeId};

impl Context<'_> {
    /// Explains the first problem within a term, which is the one after the `known` ones.
    pub(super) fn find_slip(&mut self, term: TermId, known: usize) {
        let Some(problem) = self.problems.get(known).filter(|first| first.slip.is_none()) else {
            return;
        };
        let (whole, place) = (self.ast.terms[term].span, problem.span);
        let slip = match (&self.ast.terms[term].kind, &problem.kind) {
            (TermKind::Apply { .. }, kind) => self.slip_in_call(term, kind, place),
            (
                &(TermKind::Ref(operand) | TermKind::Fix(operand)),
                Kind::Mismatch { role: Role::Ascription, .. },
            ) => self.ascribed(operand, whole, place),
            (TermKind::Let { definition, .. }, &Kind::UnboundName { name, .. }) => {
                self.recursion(definition, name, place)
            }
            (TermKind::Case { subject, arms, .. }, Kind::UncoveredCases { labels, .. })
                if self.ast.terms[*subject].span == place =>
            {
                arms.last().and_then(|arm| self.stolen_arm(arm.body, labels[0]))
            }
            _ => None,
        };
        self.problems[known].slip = slip;
        if matches!(slip, Some(Slip::UngroupedArgument | Slip::AscribedArgument)) {
            // The call is then wrong in other ways, which go with the mistake.
            let later = self.problems.split_off(known + 1).into_iter();
            self.problems.extend(later.filter(|other| !other.span.contains(place)));
        }
    }

    pub(super) fn find_slip_in_command(&mut self, command: &ast::Command) {
        let previous = self.scope.previous.take();
        if let CommandKind::Evaluate(term) = command.kind {
            self.scope.previous = Some(term);
        }
        for index in 0..self.problems.len() {
            let problem = &self.problems[index];
            let slip = match (&command.kind, &problem.kind) {
                (CommandKind::Abbreviate { name: own, .. }, &Kind::UndeclaredType { name, .. })
                | (CommandKind::Base { name: own, .. }, &Kind::UndeclaredType { name, .. }) => {
                    (own.symbol == name).then_some(Slip::RecursiveType)
                }
                (CommandKind::Define(definition), &Kind::UnboundName { name, .. }) => {
                    self.recursion(definition, name, problem.span)
                }
                (_, &Kind::UnboundName { name, .. }) if index == 0 => {
                    previous.and_then(|term| self.bound_by_lets(term, name))
                }
                _ => None,
            };
            self.problems[index].slip = self.problems[index].slip.or(slip);
        }
    }

    /// The error for a call that is really a type application, or a quantifier.
    pub(super) fn later_chapter(
        &self,
        head: TermId,
        calls: &[(TermId, Span)],
    ) -> Option<(Span, Kind)> {
        let kind = |term: TermId| &self.ast.terms[term].kind;
        if let (Some(quantifier), &TermKind::Project { record, .. }) =
            (self.type_name(head), kind(calls[0].0))
            && self.type_name(record).is_some()
        {
            let feature = Feature::of_quantifier(quantifier.as_str())?;
            return Some((self.ast.terms[head].span, Kind::Unsupported(feature)));
        }
        let position = calls.iter().position(|&(argument, _)| {
            matches!(kind(argument), TermKind::List(items) if items.len() == 1 && self.reads_as_type(items[0]))
        })?;
        let problem = match *kind(head) {
            TermKind::Variable(name) if position == 0 && self.scope.lookup(name).is_none() => {
                match name.as_str() {
                    _ if operations::is_generic(name) => Kind::SpacedInstance(name),
                    "fold" | "unfold" => Kind::Unsupported(Feature::RecursiveTypes),
                    _ => Kind::Unsupported(Feature::UniversalTypes),
                }
            }
            _ => Kind::Unsupported(Feature::UniversalTypes),
        };
        Some((self.ast.terms[calls[position].0].span, problem))
    }

    /// The name, if the term is a capitalised one that makes no values.
    fn type_name(&self, term: TermId) -> Option<Symbol> {
        let TermKind::Constructor(name) = self.ast.terms[term].kind else { return None };
        let types = self.program.types();
        let declared = self.scope.types.get(&name).map(|&(ty, _)| types.normal(ty));
        let makes_values = match declared {
            Some(ty) => types.representation(ty).is_some() || ty == TypeId::UNKNOWN,
            None => self.scope.failed_import.is_some(),
        };
        (!makes_values).then_some(name)
    }

    /// `Nat`, or `List Nat`. `True` is more likely a misspelt term.
    fn reads_as_type(&self, term: TermId) -> bool {
        let is_name = |term| {
            self.type_name(term).is_some_and(|name| !matches!(name.as_str(), "True" | "False"))
        };
        match self.ast.terms[term].kind {
            TermKind::Apply { function, argument } => is_name(function) && is_name(argument),
            _ => is_name(term),
        }
    }

    fn slip_in_call(&self, call: TermId, problem: &Kind, place: Span) -> Option<Slip> {
        let parts = |term: TermId| match self.ast.terms[term].kind {
            TermKind::Apply { function, argument } => Some((term, function, argument)),
            _ => None,
        };
        let span = |term: TermId| self.ast.terms[term].span;
        let mut spine = iter::successors(parts(call), |&(_, function, _)| parts(function));
        match problem {
            Kind::WrongForm { wanted: Form::Function, .. } => spine
                .find(|&(_, function, _)| span(function) == place)
                .map(|(_, _, argument)| Slip::Juxtaposed(span(argument))),
            Kind::Mismatch { role: Role::Argument | Role::Ascription, mismatch } => {
                let (inner, _, argument) =
                    spine.find(|&(_, _, each)| span(each).contains(place))?;
                let is_function = |ty| matches!(self.shape(ty), Type::Arrow(..));
                let is_ungrouped = inner != call
                    && matches!(self.ast.terms[argument].kind, TermKind::Variable(_))
                    && is_function(mismatch.sub)
                    && !is_function(mismatch.sup);
                let ascribed = || self.ascribed(argument, span(inner), place);
                is_ungrouped.then_some(Slip::UngroupedArgument).or_else(ascribed)
            }
            _ => None,
        }
    }

    /// Whether the problem is with an ascription that ends `whole`, with no parenthesis after it.
    fn ascribed(&self, operand: TermId, whole: Span, place: Span) -> Option<Slip> {
        let TermKind::Ascribe { term, ty } = self.ast.terms[operand].kind else { return None };
        let is_about_it = [operand, term].iter().any(|&each| self.ast.terms[each].span == place);
        (is_about_it && self.ast.types[ty].span.end == whole.end).then_some(Slip::AscribedArgument)
    }

    fn recursion(&self, definition: &ast::Definition, name: Symbol, place: Span) -> Option<Slip> {
        let value = &self.ast.terms[definition.value];
        let is_lambda = matches!(value.kind, TermKind::Lambda { .. });
        (definition.name.symbol == name && is_lambda && value.span.contains(place))
            .then_some(Slip::Recursion)
    }

    fn stolen_arm(&self, body: TermId, label: Symbol) -> Option<Slip> {
        let TermKind::Case { ref arms, .. } = self.ast.terms[body].kind else { return None };
        arms.last()
            .filter(|arm| arm.label.symbol == label)
            .map(|arm| Slip::StolenArm(arm.label.span))
    }

    fn bound_by_lets(&self, term: TermId, name: Symbol) -> Option<Slip> {
        let parts = |term: TermId| match self.ast.terms[term].kind {
            TermKind::Let { definition, body } => Some((definition.name, body)),
            _ => None,
        };
        let mut bound = iter::successors(parts(term), |&(_, body)| parts(body));
        bound
            .find(|(Name { symbol, .. }, _)| *symbol == name)
            .map(|(name, _)| Slip::EndedLet(name.span))
    }
}
