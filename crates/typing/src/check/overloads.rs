//! Overloaded lambdas, and the choice of a branch for a call.

use lsubc_base::{HashSet, Span, descend};
use lsubc_syntax::ast::{self, Name, TermId};

use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind};
use crate::{Combination, DerivationId, Obstacle, Rule, Type, TypeId};

/// A domain and a result.
type Branch = (TypeId, TypeId);

enum Refusal {
    NoBranch,
    Ambiguous(Vec<TypeId>),
}

impl Context<'_> {
    /// ```text
    ///      each Γ ⊢ λx:Sᵢ. t : Sᵢ → Tᵢ
    /// ─────────────────────────────────────── T-Overload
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
        // Each branch reads the whole body again, its types too, and pays for that by its length.
        let text = self.ast.terms[body].span;
        for &domain in domains {
            let problems = self.problems.len();
            let (rule, ty) = self.abstraction(parameter, domain, body, expected);
            self.attribute(problems, parameter, ty, &mut reported);
            branches.push(self.conclude((rule, ty), span));
            if !self.program.relation.spend((text.end - text.start) as usize) {
                return UNKNOWN;
            }
        }
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let ty = self.combine(Combination::Intersection, &types, span);
        let mut parts = Vec::new();
        for part in self.program.types().members(ty, Combination::Intersection) {
            let relation = &mut self.program.relation;
            let own = types.iter().position(|&branch| relation.types.same(branch, part));
            let mut candidates = own.into_iter().chain(0..types.len());
            let source = candidates.find_map(|index| {
                let subtyping = relation.subtype(types[index], part)?;
                relation.obstacle(subtyping).is_none().then_some((index, subtyping))
            });
            match source {
                Some(source) => parts.push(source),
                None => self.report(
                    span,
                    Kind::Unrunnable { sub: ty, sup: part, obstacle: Obstacle::TwoBranches(part) },
                ),
            }
        }
        (Rule::Overload { branches, parts }, ty)
    }

    /// Marks the problems from `first` on as those of one branch, and drops any at a place that an
    /// earlier branch has reported.
    fn attribute(
        &mut self,
        first: usize,
        parameter: Name,
        branch: TypeId,
        reported: &mut HashSet<Span>,
    ) {
        let Type::Arrow(domain, _) = self.shape(branch) else { return };
        for mut problem in self.problems.split_off(first) {
            if !reported.insert(problem.span) {
                continue;
            }
            if !problem.is_unknown_name() {
                problem.kind = Kind::InBranch {
                    name: parameter.symbol,
                    domain,
                    problem: Box::new(problem.kind),
                };
            }
            self.problems.push(problem);
        }
    }

    /// The arrow type at which a function that is not simply an arrow takes this argument.
    pub(super) fn choose_branch(
        &mut self,
        function: DerivationId,
        argument: DerivationId,
    ) -> Option<Branch> {
        let (ty, given) = (self.type_of(function), self.type_of(argument));
        let any_function = self.types().arrow(TypeId::BOT, TypeId::TOP);
        if self.shape(ty) == Type::Unknown || !self.fits(function, any_function) {
            self.wrong_form(function, Form::Function);
            return None;
        }
        let kind = match self.branch(ty, given) {
            Ok(branch) => return Some(branch),
            Err(_) if self.shape(given) == Type::Unknown => return None,
            // The call is never made, so it does not matter which branch it is of.
            Err(_) if self.shape(given) == Type::Bot => {
                return Some((TypeId::BOT, self.first_result(ty)));
            }
            Err(Refusal::NoBranch) => Kind::NoBranch { function: ty, argument: given },
            Err(Refusal::Ambiguous(candidates)) => Kind::Ambiguous { argument: given, candidates },
        };
        self.report(self.span_of(function).to(self.span_of(argument)), kind);
        None
    }

    fn first_result(&self, function: TypeId) -> TypeId {
        self.arrows(function).first().map_or(TypeId::TOP, |&(_, _, result)| result)
    }

    fn branch(&mut self, function: TypeId, argument: TypeId) -> Result<Branch, Refusal> {
        match self.shape(function) {
            Type::Bot => Ok((argument, TypeId::BOT)),
            Type::Arrow(domain, result) if self.program.relation.is_subtype(argument, domain) => {
                Ok((domain, result))
            }
            Type::Combined(_, members) if !self.program.relation.spend(members.len()) => {
                Err(Refusal::NoBranch)
            }
            Type::Combined(Combination::Union, sides) => {
                let results =
                    sides.iter().map(|&side| Ok(descend(|| self.branch(side, argument))?.1));
                let results: Vec<_> = results.collect::<Result<_, _>>()?;
                Ok((argument, self.program.relation.combine_normally(Combination::Union, &results)))
            }
            Type::Combined(Combination::Intersection, parts) => {
                let fitting =
                    parts.iter().filter_map(|&part| descend(|| self.branch(part, argument)).ok());
                let fitting: Vec<_> = fitting.collect();
                self.most_specific(&fitting)
            }
            _ => Err(Refusal::NoBranch),
        }
    }

    fn most_specific(&mut self, fitting: &[Branch]) -> Result<Branch, Refusal> {
        let relation = &mut self.program.relation;
        let mut minimal: Vec<Branch> = Vec::new();
        for &branch in fitting {
            if !minimal.iter().any(|other| relation.is_subtype(other.0, branch.0)) {
                minimal.retain(|other| !relation.is_subtype(branch.0, other.0));
                minimal.push(branch);
            }
        }
        match minimal[..] {
            [] => Err(Refusal::NoBranch),
            [only] => Ok(only),
            _ => Err(Refusal::Ambiguous(minimal.iter().map(|&(domain, _)| domain).collect())),
        }
    }
}
