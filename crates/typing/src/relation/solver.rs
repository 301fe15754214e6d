//! The solver, which answers questions about types.
//!
//! A [`Relation`] only stores types, axioms, derivations and remembered answers. All else that an
//! answer depends on is in the solver's [`SolverContext`], and the work that it may take is in a
//! [`Budget`]:
//!
//! ```
//! # use lsubc_typing::{Budget, Relation, TypeId};
//! let (mut relation, mut budget) = (Relation::new(true), Budget::for_one_command());
//! let mut solver = relation.solver(&mut budget);
//! assert_eq!(solver.is_subtype(TypeId::NAT, TypeId::FLOAT), Ok(true));
//! assert_eq!(solver.with_first_axioms(1).is_subtype(TypeId::NAT, TypeId::FLOAT), Ok(false));
//! ```

use crate::{Relation, SubId, Type, TypeId};

/// The most steps that the types of one command may take. Normalising nested unions and
/// intersections, checking nested overloaded lambdas, and expanding abbreviations with parameters
/// can take time exponential in the size of the text.
const MOST_STEPS: usize = 2_000_000;

/// A limit on the work of a series of questions. Only unions, intersections, recursive types,
/// quantifiers and abbreviations with parameters spend it. For other types the work is bounded by their text.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The steps that have been asked for, by each kind of [`Work`].
    spent: [usize; Work::ALL.len()],
    limit: usize,
}

/// What steps are spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    Combinations,
    RecursiveTypes,
    Instances,
}

impl Work {
    const ALL: [Work; 3] = [Work::Combinations, Work::RecursiveTypes, Work::Instances];

    /// The steps that one unit of this work takes. A pair of recursive types and a copied type also
    /// take memory, which their cost bounds.
    const fn cost(self) -> usize {
        match self {
            Work::Combinations => 1,
            Work::RecursiveTypes => 8,
            Work::Instances => 10,
        }
    }

    /// How many units of this work one command can afford.
    pub(crate) const fn limit(self) -> usize {
        MOST_STEPS / self.cost()
    }
}

/// The budget ran out before the question was decided, and most of it went on this work. This says
/// nothing about the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted(pub Work);

pub type Answer<T> = Result<T, Exhausted>;

impl Budget {
    pub fn for_one_command() -> Budget {
        Budget { spent: Default::default(), limit: MOST_STEPS }
    }

    /// Spends steps on unions and intersections.
    pub fn spend(&mut self, steps: usize) -> Answer<()> {
        self.spend_on(Work::Combinations, steps)
    }

    pub(super) fn spend_on(&mut self, work: Work, units: usize) -> Answer<()> {
        self.check()?;
        self.spent[work as usize] += units * work.cost();
        self.check()
    }

    /// Fails if the budget has run out.
    pub fn check(self) -> Answer<()> {
        if self.spent.iter().sum::<usize>() <= self.limit {
            return Ok(());
        }
        let largest = Work::ALL.into_iter().max_by_key(|&work| self.spent[work as usize]);
        Err(Exhausted(largest.unwrap_or(Work::Combinations)))
    }
}

/// Everything that an answer depends on, besides the types that it is about. It is part of the key
/// under which an answer is remembered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SolverContext {
    /// How many axioms may be used, counting from the first. A cast may use only the axioms that
    /// are declared above it.
    pub axioms: usize,
    pub goal: Goal,
}

/// Which derivations of a subtyping count as an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    /// Any derivation, though one that has a coercion is preferred.
    Any,
    /// Only a derivation that has a coercion. This skips the distributive rules, which make new
    /// types and can take exponential time.
    Coercion,
    /// The proof that a type is equivalent to its normal form, which takes types as they are
    /// written.
    NormalForm,
}

pub struct Solver<'a> {
    pub(super) relation: &'a mut Relation,
    pub(super) budget: &'a mut Budget,
    pub(super) context: SolverContext,
}

impl Solver<'_> {
    /// A solver that uses only the first `axioms` axioms, and draws on the same budget.
    pub fn with_first_axioms(&mut self, axioms: usize) -> Solver<'_> {
        let context = SolverContext { axioms, ..self.context };
        Solver { relation: self.relation, budget: self.budget, context }
    }

    pub(super) fn with_goal(&mut self, goal: Goal) -> Solver<'_> {
        let context = SolverContext { goal, ..self.context };
        Solver { relation: self.relation, budget: self.budget, context }
    }

    /// A copy of the head constructor, so that it can be matched on while the solver is borrowed
    /// mutably.
    pub(super) fn head(&self, ty: TypeId) -> Type {
        self.relation.types.head(ty).clone()
    }
}

impl Relation {
    /// A solver that knows all the axioms.
    pub fn solver<'a>(&'a mut self, budget: &'a mut Budget) -> Solver<'a> {
        let context = SolverContext { axioms: self.axioms().len(), goal: Goal::Any };
        Solver { relation: self, budget, context }
    }

    /// Asks a question with no limit on its work, using the first `axioms` axioms. This is for the
    /// stages after checking. They could not report a spent budget, and the checker has already
    /// built their types within its budget.
    pub fn solve<T>(
        &mut self,
        axioms: usize,
        question: impl FnOnce(&mut Solver) -> Answer<T>,
    ) -> T {
        let mut budget = Budget { limit: usize::MAX, ..Budget::for_one_command() };
        question(&mut self.solver(&mut budget).with_first_axioms(axioms))
            .expect("no run takes 2^64 steps")
    }

    /// Like [`Relation::solve`], for a question that can make new unions and intersections of the
    /// types that it is `about`. If one is recursive that may never end, so the question is given
    /// the budget of a command, and has no answer if it spends that.
    pub fn attempt<T>(
        &mut self,
        axioms: usize,
        about: &[TypeId],
        question: impl FnOnce(&mut Solver) -> Answer<T>,
    ) -> Option<T> {
        if !about.iter().any(|&ty| self.types.is_recursive(ty)) {
            return Some(self.solve(axioms, question));
        }
        question(&mut self.solver(&mut Budget::for_one_command()).with_first_axioms(axioms)).ok()
    }

    /// [`Solver::record_forms`], or no forms if they are too complex to find.
    pub fn record_forms(&mut self, axioms: usize, ty: TypeId) -> Vec<TypeId> {
        self.attempt(axioms, &[ty], |solver| solver.record_forms(ty)).unwrap_or_default()
    }

    /// [`Solver::subtype`], with all the axioms and no budget.
    pub fn subtype(&mut self, sub: TypeId, sup: TypeId) -> Option<SubId> {
        self.solve(self.axioms().len(), |solver| solver.subtype(sub, sup))
    }

    /// [`Solver::join`], with all the axioms and no budget.
    pub fn join(&mut self, left: TypeId, right: TypeId) -> TypeId {
        self.solve(self.axioms().len(), |solver| solver.join(left, right))
    }

    /// [`Solver::meet`], with all the axioms and no budget.
    pub fn meet(&mut self, left: TypeId, right: TypeId) -> TypeId {
        self.solve(self.axioms().len(), |solver| solver.meet(left, right))
    }

    /// [`Solver::coercible`], with the first `axioms` axioms and no budget.
    pub fn coercible(&mut self, axioms: usize, sub: TypeId, sup: TypeId) -> Option<SubId> {
        self.solve(axioms, |solver| solver.coercible(sub, sup))
    }
}

/// [`Iterator::any`], for a test that can run out of budget.
pub(super) fn any<T>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Answer<bool>,
) -> Answer<bool> {
    for item in items {
        if test(item)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// [`Iterator::all`], for a test that can run out of budget.
pub(super) fn all<T>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Answer<bool>,
) -> Answer<bool> {
    Ok(!any(items, |item| Ok(!test(item)?))?)
}
