//! Looks at the text around a problem for a common mistake that would explain it, and attaches a
//! hint. For example, a mismatch at `g` in `f g x` suggests `f (g x)`. No typing rule depends on
//! this module.

use std::iter;

use lsubc_base::{HashMap, Span, Symbol};
use lsubc_syntax::ast::{self, CommandKind, Name, TermId, TermKind};

use super::CommandChecker;
use crate::Type;
use crate::problem::{DefinitionProblem, Hint, ProblemKind, Role, TypeForm};

impl CommandChecker<'_> {
    /// Attaches a hint to the first problem within a term. `known` is the number of problems that
    /// there were before the term was checked.
    pub(super) fn find_hint(&mut self, term: TermId, known: usize) {
        if let TermKind::Sequence(ref terms) = self.ast.terms[term].kind {
            self.find_ended_scopes(terms, known);
        }
        let Some(problem) = self.problems.get(known).filter(|first| first.hint.is_none()) else {
            return;
        };
        let (whole, place) = (self.ast.terms[term].span, problem.span);
        let kind = &problem.kind;
        let hint = match self.ast.terms[term].kind {
            TermKind::Apply { .. } => self.hint_in_call(term, kind, place),
            TermKind::Ref(operand) | TermKind::Fix(operand)
                if matches!(kind, ProblemKind::Mismatch { role: Role::Ascription, .. }) =>
            {
                self.ascribed(operand, whole, place)
            }
            TermKind::Project { record, .. }
                if matches!(kind, ProblemKind::NotNominal { .. } | ProblemKind::TypeAsTerm(_))
                    && self.ast.terms[record].span == place =>
            {
                Some(Hint::QualifiedName)
            }
            TermKind::Let { ref definition, .. }
                if let ProblemKind::UnboundName { name, .. } = *kind =>
            {
                self.recursion(definition, name, place)
            }
            TermKind::Case { subject, ref arms, .. }
                if let ProblemKind::UncoveredCases { labels, .. } = kind
                    && self.ast.terms[subject].span == place =>
            {
                arms.last().and_then(|arm| self.arm_of_inner_case(arm.body, labels[0]))
            }
            TermKind::Variable(_)
            | TermKind::Unit
            | TermKind::Bool(_)
            | TermKind::Nat(_)
            | TermKind::Float(_)
            | TermKind::String(_)
            | TermKind::Inert(_)
            | TermKind::Lambda { .. }
            | TermKind::Fix(_)
            | TermKind::Let { .. }
            | TermKind::LetRec { .. }
            | TermKind::Ascribe { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Try { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Variant { .. }
            | TermKind::Case { .. }
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Negate(_)
            | TermKind::Binary { .. }
            | TermKind::TypeLambda { .. }
            | TermKind::TypeArgument { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::List(_)
            | TermKind::ListCase { .. }
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::With { .. }
            | TermKind::Constructor(_)
            | TermKind::Cast { .. }
            | TermKind::Test { .. } => None,
        };
        let explains_call = matches!(hint, Some(Hint::UngroupedArgument | Hint::AscribedArgument));
        self.problems[known].hint = hint;
        if explains_call {
            // The later errors in the same call follow from this mistake, so they are dropped.
            let later = self.problems.split_off(known + 1).into_iter();
            self.problems.extend(later.filter(|other| !other.span.contains(place)));
        }
    }

    pub(super) fn find_hint_in_command(&mut self, command: &ast::Command) {
        let last_term = match command.kind {
            CommandKind::Evaluate(term) => Some(term),
            CommandKind::Define(definition) => Some(definition.value),
            CommandKind::Unpack(unpacking) => Some(unpacking.package),
            CommandKind::Recursive(ref group) => group.last().map(|member| member.value),
            CommandKind::Abbreviate(_)
            | CommandKind::RecursiveTypes(_)
            | CommandKind::Assume { .. }
            | CommandKind::Opaque(_)
            | CommandKind::Import(_)
            | CommandKind::Base { .. }
            | CommandKind::Coerce { .. }
            | CommandKind::Bounded { .. }
            | CommandKind::Malformed { .. } => None,
        };
        let previous = std::mem::replace(&mut self.scope.previous, last_term);
        for index in 0..self.problems.len() {
            let problem = &self.problems[index];
            let hint = match &command.kind {
                CommandKind::Abbreviate(definition)
                    if let ProblemKind::UndeclaredType { name, .. }
                    | ProblemKind::Definition {
                        name,
                        problem: DefinitionProblem::Undefined { .. },
                    } = problem.kind =>
                {
                    let arity = definition.parameters.len();
                    (definition.name.symbol == name).then_some(Hint::RecursiveType { name, arity })
                }
                CommandKind::Base { name: own, .. }
                    if let ProblemKind::UndeclaredType { name, .. } = problem.kind =>
                {
                    (own.symbol == name).then_some(Hint::RecursiveNominalType)
                }
                CommandKind::Define(definition)
                    if let ProblemKind::UnboundName { name, .. } = problem.kind =>
                {
                    self.recursion(definition, name, problem.span)
                }
                CommandKind::Evaluate(_)
                | CommandKind::Define(_)
                | CommandKind::Recursive(_)
                | CommandKind::Abbreviate(_)
                | CommandKind::RecursiveTypes(_)
                | CommandKind::Assume { .. }
                | CommandKind::Opaque(_)
                | CommandKind::Bounded { .. }
                | CommandKind::Unpack(_)
                | CommandKind::Import(_)
                | CommandKind::Base { .. }
                | CommandKind::Coerce { .. }
                | CommandKind::Malformed { .. } => None,
            };
            self.problems[index].hint = self.problems[index].hint.take().or(hint);
        }
        if let CommandKind::Evaluate(_) = command.kind {
            self.find_ended_scopes(previous.as_slice(), 0);
        }
    }

    fn hint_in_call(&self, call: TermId, problem: &ProblemKind, place: Span) -> Option<Hint> {
        let parts = |term: TermId| {
            let TermKind::Apply { function, argument } = self.ast.terms[term].kind else {
                return None;
            };
            Some((term, function, argument))
        };
        let span = |term: TermId| self.ast.terms[term].span;
        let mut spine = iter::successors(parts(call), |&(_, function, _)| parts(function));
        if let ProblemKind::WrongForm { wanted: TypeForm::Function, .. } = problem {
            let (_, _, argument) = spine.find(|&(_, function, _)| span(function) == place)?;
            return Some(Hint::Juxtaposed(span(argument)));
        }
        if let ProblemKind::NotNominal { .. } | ProblemKind::TypeAsTerm(_) = problem {
            let (_, _, argument) = spine.find(|&(_, _, each)| span(each).contains(place))?;
            let TermKind::Ascribe { term, .. } = self.ast.terms[argument].kind else { return None };
            let is_bracketed =
                matches!(&self.ast.terms[term].kind, TermKind::List(items) if items.len() == 1);
            return is_bracketed.then_some(Hint::AscribedArgument);
        }
        let ProblemKind::Mismatch { role: Role::Argument | Role::Ascription, mismatch } = problem
        else {
            return None;
        };
        let (inner, _, argument) = spine.find(|&(_, _, each)| span(each).contains(place))?;
        let is_function = |ty| matches!(self.normal_head(ty), Type::Arrow(..));
        let is_ungrouped = inner != call
            && matches!(self.ast.terms[argument].kind, TermKind::Variable(_))
            && is_function(mismatch.sub)
            && !is_function(mismatch.sup);
        let ascribed = || self.ascribed(argument, span(inner), place);
        is_ungrouped.then_some(Hint::UngroupedArgument).or_else(ascribed)
    }

    /// The hint for `f x as T`. It applies if the problem is at an ascription that ends `whole` and
    /// has no parenthesis after it.
    fn ascribed(&self, operand: TermId, whole: Span, place: Span) -> Option<Hint> {
        let TermKind::Ascribe { term, ty } = self.ast.terms[operand].kind else { return None };
        let is_about_it = [operand, term].iter().any(|&each| self.ast.terms[each].span == place);
        (is_about_it && self.ast.types[ty].span.end == whole.end).then_some(Hint::AscribedArgument)
    }

    fn recursion(&self, definition: &ast::Definition, name: Symbol, place: Span) -> Option<Hint> {
        let value = &self.ast.terms[definition.value];
        let is_lambda = matches!(value.kind, TermKind::Lambda { .. } | TermKind::TypeLambda { .. });
        (definition.name.symbol == name && is_lambda && value.span.contains(place))
            .then_some(Hint::Recursion)
    }

    fn arm_of_inner_case(&self, body: TermId, label: Symbol) -> Option<Hint> {
        let TermKind::Case { ref arms, .. } = self.ast.terms[body].kind else { return None };
        arms.last()
            .filter(|arm| arm.label.symbol == label)
            .map(|arm| Hint::ArmOfInnerCase(arm.label.span))
    }

    /// Explains an undefined name that an earlier item of a sequence binds. In `(let y = 1 in print
    /// "a"; y)`, the `;` has ended the scope of `y`. The first `known` problems are skipped.
    fn find_ended_scopes(&mut self, terms: &[TermId], known: usize) {
        /// Every enclosing sequence visits the same problems again, so each visits only the first
        /// few.
        const MOST_PROBLEMS: usize = 50;
        if self.problems.len() == known {
            return;
        }
        let mut binders = HashMap::default();
        for &term in terms {
            for name in self.names_bound_at_end(term) {
                binders.entry(name.symbol).or_insert((name.span, self.ast.terms[term].span.end));
            }
        }
        for problem in self.problems[known..].iter_mut().take(MOST_PROBLEMS) {
            if let ProblemKind::UnboundName { name, .. } = problem.kind
                && let Some(&(binder, end)) = binders.get(&name)
                && end <= problem.span.start
            {
                problem.hint.get_or_insert(Hint::EndedScope(binder));
            }
        }
    }

    /// The names that are in scope at the end of a term, because a `let`, a lambda or an arm
    /// extends that far.
    fn names_bound_at_end(&self, mut term: TermId) -> Vec<Name> {
        let mut names = Vec::new();
        loop {
            let (bound, last) = match self.ast.terms[term].kind {
                TermKind::Let { definition, body } => (vec![definition.name], body),
                TermKind::LetRec { ref group, body } => {
                    (group.iter().map(|member| member.name).collect(), body)
                }
                TermKind::Lambda { parameter, body, .. } => (vec![parameter], body),
                TermKind::Unpack { unpacking, body } => (vec![unpacking.name], body),
                TermKind::Case { default: Some(last), .. }
                | TermKind::TypeLambda { body: last, .. }
                | TermKind::If { otherwise: last, .. }
                | TermKind::Test { otherwise: last, .. }
                | TermKind::Try { handler: last, .. } => (Vec::new(), last),
                TermKind::Case { ref arms, .. } if let Some(arm) = arms.last() => {
                    (vec![arm.name], arm.body)
                }
                TermKind::ListCase { head, tail, nonempty, .. } => (vec![head, tail], nonempty),
                TermKind::Variable(_)
                | TermKind::Unit
                | TermKind::Bool(_)
                | TermKind::Nat(_)
                | TermKind::Float(_)
                | TermKind::String(_)
                | TermKind::Inert(_)
                | TermKind::Apply { .. }
                | TermKind::Fix(_)
                | TermKind::Ascribe { .. }
                | TermKind::Sequence(_)
                | TermKind::Record(_)
                | TermKind::Project { .. }
                | TermKind::Variant { .. }
                | TermKind::Case { .. }
                | TermKind::Ref(_)
                | TermKind::Deref(_)
                | TermKind::Assign { .. }
                | TermKind::Negate(_)
                | TermKind::Binary { .. }
                | TermKind::TypeArgument { .. }
                | TermKind::Pack { .. }
                | TermKind::List(_)
                | TermKind::Index { .. }
                | TermKind::Update { .. }
                | TermKind::With { .. }
                | TermKind::Constructor(_)
                | TermKind::Cast { .. } => return names,
            };
            names.extend(bound);
            term = last;
        }
    }
}
