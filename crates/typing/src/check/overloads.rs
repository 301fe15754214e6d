//! Overloaded lambdas, and the choice of a branch for a call.

use lsubc_base::{HashSet, Span, descend};
use lsubc_syntax::ast::{self, Name, TermId};

use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{ProblemKind, TypeForm};
use crate::{Combination, DerivationId, Obstacle, Rule, Type, TypeId};

/// A domain and a result.
type Branch = (TypeId, TypeId);

pub(super) enum Refusal {
    NoBranch,
    Ambiguous(Vec<TypeId>),
}

impl CommandChecker<'_> {
    /// ```text
    ///        each Γ ⊢ λx:Sᵢ. t : Sᵢ → Tᵢ
    /// ────────────────────────────────────────── T-Overload, TA-Overload
    ///  Γ ⊢ λx:S₁, S₂. t : (S₁ → T₁) ∧ (S₂ → T₂)
    /// ```
    pub(super) fn overload(
        &mut self,
        parameter: Name,
        domains: &[ast::TypeId],
        body: TermId,
        span: Span,
        expected: Expected,
    ) -> Conclusion {
        let mut branches = Vec::new();
        let mut reported = HashSet::default();
        // Each branch checks the whole body again, so each spends the body's length from the
        // budget.
        let text = self.ast.terms[body].span;
        for &domain in domains {
            let problems = self.problems.len();
            let (rule, ty) = self.abstraction(parameter, domain, body, expected);
            self.tag_with_branch(problems, parameter, ty, &mut reported);
            branches.push(self.conclude((rule, ty), span));
            if self.budget.spend((text.end - text.start) as usize).is_err() {
                return UNKNOWN;
            }
        }
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let ty = self.combine(Combination::Intersection, &types, span);
        let mut parts = Vec::new();
        for part in self.program.types().members(ty, Combination::Intersection) {
            let own = types.iter().position(|&branch| self.types().same(branch, part));
            let mut candidates = own.into_iter().chain(0..types.len());
            let source = candidates.find_map(|index| {
                let subtyping = self.subtype(types[index], part)?;
                self.program.relation.obstacle(subtyping).is_none().then_some((index, subtyping))
            });
            match source {
                Some(source) => parts.push(source),
                None => self.report(
                    span,
                    ProblemKind::NoCoercion {
                        sub: ty,
                        sup: part,
                        obstacle: Obstacle::TwoBranches(part),
                    },
                ),
            }
        }
        (Rule::Overload { branches, parts }, ty)
    }

    /// Tags the problems from index `first` on with the branch that they arose in. A problem is
    /// dropped if an earlier branch has reported one at the same place.
    fn tag_with_branch(
        &mut self,
        first: usize,
        parameter: Name,
        branch: TypeId,
        reported: &mut HashSet<Span>,
    ) {
        let Type::Arrow(domain, _) = self.normal_head(branch) else { return };
        for mut problem in self.problems.split_off(first) {
            if !reported.insert(problem.span) {
                continue;
            }
            if !problem.is_unknown_name() {
                problem.kind = ProblemKind::InBranch {
                    name: parameter.symbol,
                    domain,
                    problem: Box::new(problem.kind),
                };
            }
            self.problems.push(problem);
        }
    }

    /// The domain and result at which to call a function whose type is `Bot`, an intersection or a
    /// union.
    pub(super) fn choose_branch(
        &mut self,
        function: DerivationId,
        argument: DerivationId,
    ) -> Option<Branch> {
        let (ty, given) = (self.type_of(function), self.type_of(argument));
        let any_function = self.types().arrow(TypeId::BOT, TypeId::TOP);
        if self.normal_head(ty) == Type::Unknown || !self.fits(function, any_function) {
            self.wrong_form(function, TypeForm::Function);
            return None;
        }
        let kind = match self.branch(ty, given) {
            Ok(branch) => return Some(branch),
            Err(_) if self.normal_head(given) == Type::Unknown => return None,
            // An argument of type `Bot` never yields a value, so any branch will do.
            Err(_) if self.normal_head(given) == Type::Bot => {
                return Some((TypeId::BOT, self.first_result(ty)));
            }
            Err(Refusal::NoBranch) => ProblemKind::NoBranch { function: ty, argument: given },
            Err(Refusal::Ambiguous(candidates)) => {
                ProblemKind::Ambiguous { argument: given, candidates }
            }
        };
        self.report(self.span_of(function).to(self.span_of(argument)), kind);
        None
    }

    fn first_result(&self, function: TypeId) -> TypeId {
        self.arrows(function).first().map_or(TypeId::TOP, |&(_, _, result)| result)
    }

    pub(super) fn branch(&mut self, function: TypeId, argument: TypeId) -> Result<Branch, Refusal> {
        match self.normal_head(function) {
            Type::Bot => Ok((argument, TypeId::BOT)),
            Type::Arrow(domain, result) if self.is_subtype(argument, domain) => {
                Ok((domain, result))
            }
            Type::Combined(_, members) if self.budget.spend(members.len()).is_err() => {
                Err(Refusal::NoBranch)
            }
            Type::Combined(Combination::Union, sides) => {
                let results =
                    sides.iter().map(|&side| Ok(descend(|| self.branch(side, argument))?.1));
                let results: Vec<_> = results.collect::<Result<_, _>>()?;
                Ok((argument, self.union_of(&results)))
            }
            Type::Combined(Combination::Intersection, parts) => {
                let fitting =
                    parts.iter().filter_map(|&part| descend(|| self.branch(part, argument)).ok());
                let fitting: Vec<_> = fitting.collect();
                self.most_specific(&fitting)
            }
            Type::Top
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Err(Refusal::NoBranch),
        }
    }

    fn most_specific(&mut self, fitting: &[Branch]) -> Result<Branch, Refusal> {
        let domains: Vec<_> = fitting.iter().map(|&(domain, _)| domain).collect();
        let mut minimal = self.ask(Vec::new(), |solver| solver.most_specific(&domains));
        minimal.sort();
        match minimal[..] {
            [] => Err(Refusal::NoBranch),
            [only] => Ok(fitting[only]),
            _ => Err(Refusal::Ambiguous(minimal.iter().map(|&index| domains[index]).collect())),
        }
    }
}
