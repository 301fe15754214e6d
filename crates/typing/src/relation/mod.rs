//! The subtype relation. [`Relation`] stores its derivations, and [`Solver`] finds them, along with
//! joins, meets and normal forms.

mod axioms;
mod bounds;
mod coinduction;
mod combinations;
mod decide;
mod instances;
mod join_all;
mod lattice;
mod mismatch;
mod normal;
mod obstacles;
mod overloads;
mod quantifiers;
mod recursive;
mod rules;
mod solver;
mod walk;

use std::sync::Arc;

use lsubc_base::{EntityRef, HashMap, IndexSet, PrimaryMap, handle, truncate};

pub use axioms::{Axiom, AxiomId, Conversion, Diamond};
pub(crate) use join_all::Start;
pub use mismatch::{Mismatch, PremiseRole, Reason};
pub use normal::MOST_MEMBERS;
pub use obstacles::Obstacle;
pub use recursive::NotContractive;
pub use rules::{SubRule, Subtyping};
pub use solver::{Answer, Budget, Exhausted, Solver, Work};
pub use walk::Walk;

use crate::{TypeId, Types};
use axioms::Axioms;
use bounds::BoundQuestion;
use coinduction::Search;
use mismatch::Refutation;
use solver::SolverContext;

handle!(pub SubId, "subtyping");
handle!(
    /// A subtyping that S-Rec assumes while it proves it.
    pub AssumptionId,
    "assumption"
);

/// The question whether a subtype is below a supertype.
type Question = (SolverContext, TypeId, TypeId);

/// The types of a program, its axioms, and the derivations of subtyping that have been made.
///
/// Derivations are interned, and the solver's answers are remembered here. So the work of deciding
/// subtyping is bounded by the number of pairs of types, and not by their size as trees.
#[derive(Clone, Debug)]
pub struct Relation {
    pub types: Types,
    subtypings: IndexSet<Subtyping>,
    /// The use of S-Rec that makes each assumption. There is none if the proof failed.
    assumptions: PrimaryMap<AssumptionId, Option<SubId>>,
    axioms: Axioms,
    obstacles: HashMap<SubId, Option<Obstacle>>,
    decided: HashMap<Question, Result<SubId, Refutation>>,
    bounds: HashMap<BoundQuestion, TypeId>,
    /// The instance of an abbreviation at some arguments.
    instances: HashMap<(TypeId, Arc<[TypeId]>), TypeId>,
    /// The questions about recursive types that are being decided.
    search: Search,
    /// The bounds of recursive types that are being found. A bound that turns out to contain itself
    /// has a knot.
    unfinished_bounds: HashMap<BoundQuestion, Option<TypeId>>,
    is_settling: bool,
}

/// How many types, declarations and derivations a [`Relation`] had at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RelationMark {
    pub types: usize,
    declared: usize,
    subtypings: usize,
    assumptions: usize,
}

impl Relation {
    /// With `tower`, it starts with the axioms `Nat <: Int` and `Int <: Float`.
    pub fn new(tower: bool) -> Relation {
        Relation {
            types: Types::new(),
            subtypings: IndexSet::default(),
            assumptions: PrimaryMap::new(),
            axioms: Axioms::new(tower),
            obstacles: HashMap::default(),
            decided: HashMap::default(),
            bounds: HashMap::default(),
            instances: HashMap::default(),
            search: Search::default(),
            unfinished_bounds: HashMap::default(),
            is_settling: false,
        }
    }

    /// A relation with the same types and axioms, and no derivations. Asking the copy a question
    /// leaves the program unchanged.
    pub fn scratch_copy(&self) -> Relation {
        Relation { types: self.types.clone(), axioms: self.axioms.clone(), ..Relation::new(false) }
    }

    pub(crate) fn mark(&self) -> RelationMark {
        let (types, declared) = (self.types.count(), self.types.declared.len());
        let (subtypings, assumptions) = (self.subtypings.len(), self.assumptions.len());
        RelationMark { types, declared, subtypings, assumptions }
    }

    /// Removes the types and derivations since the mark. Any remembered answer may refer to them,
    /// so all the answers are forgotten.
    pub(crate) fn truncate(&mut self, mark: RelationMark) {
        if self.mark() != mark {
            self.types.truncate(mark.types, mark.declared);
            self.subtypings.truncate(mark.subtypings);
            truncate(&mut self.assumptions, mark.assumptions);
            (self.obstacles, self.decided, self.bounds, self.instances) = Default::default();
        }
    }

    /// Every step that has been interned so far.
    pub fn all_steps(&self) -> impl Iterator<Item = SubId> + use<> {
        (0..self.subtypings.len()).map(SubId::new)
    }

    /// Interns a step of a derivation, without checking it.
    pub fn conclude(&mut self, sub: TypeId, sup: TypeId, rule: SubRule) -> SubId {
        SubId::new(self.subtypings.insert_full(Subtyping { sub, sup, rule }).0)
    }

    /// ```text
    /// ──────── S-Refl, SA-Refl
    ///  S <: S
    /// ```
    pub fn reflexive(&mut self, ty: TypeId) -> SubId {
        self.conclude(ty, ty, SubRule::Reflexive)
    }

    /// ```text
    ///  S <: U    U <: T
    /// ────────────────── S-Trans
    ///       S <: T
    /// ```
    pub fn chain(&mut self, first: SubId, second: SubId) -> SubId {
        self.conclude(self[first].sub, self[second].sup, SubRule::Transitive(first, second))
    }

    /// A new assumption, for [`SubRule::Assumption`] to use. A derivation that uses it is complete
    /// once it has been [discharged](Relation::discharge).
    pub fn assume(&mut self) -> AssumptionId {
        self.assumptions.push(None)
    }

    /// ```text
    ///  Σ, S <: T ⊢ unfold S <: unfold T                  S <: T ∈ Σ
    /// ────────────────────────────────── S-Rec, SA-Rec   ──────────── S-Assume, SA-Assume
    ///             Σ ⊢ S <: T                              Σ ⊢ S <: T
    /// ```
    /// Σ is not stored. Each use of S-Assume names its assumption, which leads back to this step.
    /// So a step inside the cycle is a derivation in its own right, and can be shared.
    pub fn discharge(
        &mut self,
        assumption: AssumptionId,
        [sub, sup]: [TypeId; 2],
        premise: SubId,
    ) -> SubId {
        let step = self.conclude(sub, sup, SubRule::Recursion(assumption, premise));
        self.assumptions[assumption] = Some(step);
        step
    }

    /// For a use of S-Assume, the use of S-Rec that makes its assumption.
    pub fn assumed_by(&self, step: SubId) -> Option<SubId> {
        let SubRule::Assumption(assumption) = self[step].rule else { return None };
        *self.assumptions.get(assumption)?
    }

    /// The rule that compares the two types of a derivation, past any S-Assume and S-Rec.
    pub fn rule_under_cycle(&self, step: SubId) -> &SubRule {
        let rule = &self[self.assumed_by(step).unwrap_or(step)].rule;
        if let SubRule::Recursion(_, premise) = *rule {
            self.rule_under_cycle(premise)
        } else {
            rule
        }
    }

    /// The derivation that follows a chain of one or more axioms.
    pub fn derive_path(&mut self, path: &[AxiomId]) -> SubId {
        let by_axiom = |relation: &mut Relation, id: AxiomId| {
            let axiom = relation.axioms()[id];
            relation.conclude(axiom.sub, axiom.sup, SubRule::Axiom(id))
        };
        let first = by_axiom(self, path[0]);
        path[1..].iter().fold(first, |so_far, &axiom| {
            let next = by_axiom(self, axiom);
            self.chain(so_far, next)
        })
    }
}

impl std::ops::Index<SubId> for Relation {
    type Output = Subtyping;

    fn index(&self, id: SubId) -> &Subtyping {
        &self.subtypings[id.index()]
    }
}
