//! The subtype relation: its derivations, the algorithm that finds them, and joins and meets.

mod axioms;
mod bounds;
mod combinations;
mod decide;
mod mismatch;
mod normal;
mod runnable;
mod series;

use lsubc_base::{EntityRef, HashMap, IndexSet, handle};

pub use axioms::{Axiom, AxiomId, Conversion, Diamond};
pub use mismatch::{Mismatch, Reason, Step};
pub(crate) use series::Start;

use crate::{Constructor, Type, TypeId, Types};
use axioms::Axioms;
use bounds::Bound;
use mismatch::Refutation;
use normal::Budget;
pub use normal::{MOST_MEMBERS, MOST_STEPS};
pub use runnable::Obstacle;

handle!(pub SubId, "subtyping");

/// A derivation of `sub <: sup`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subtyping {
    pub sub: TypeId,
    pub sup: TypeId,
    pub rule: SubRule,
}

/// The declarative rules of chapter 15 and the algorithmic ones of chapter 16, with their
/// premises. A derivation may mix them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SubRule {
    Reflexive,
    Transitive(SubId, SubId),
    Top,
    Bot,
    Axiom(AxiomId),
    Arrow {
        domain: SubId,
        result: SubId,
    },
    /// Width, depth and permutation at once, with a premise for each field of the supertype.
    Record(Vec<SubId>),
    /// Drops fields from the end.
    RecordWidth,
    RecordDepth(Vec<SubId>),
    RecordPermutation,
    /// Width, depth and permutation at once, with a premise for each case of the subtype.
    Variant(Vec<SubId>),
    /// Adds cases at the end.
    VariantWidth,
    VariantDepth(Vec<SubId>),
    VariantPermutation,
    Covariant(SubId),
    Contravariant(SubId),
    /// The contents are related forward and backward.
    Invariant(SubId, SubId),
    /// `Ref T <: Source T` and its like.
    View,
    /// A view and its variance at once, as in `Ref S <: Source T` from `S <: T`.
    ViewDepth(SubId),
    /// An intersection is below its part at this position.
    Part(usize),
    /// The same, and a premise that goes on from the part.
    PartDepth(usize, SubId),
    /// What is below each part is below the intersection.
    AllParts(Vec<SubId>),
    /// `(S → A) ∧ (S → B) <: S → A ∧ B`, and the same for records of one field.
    Distribute,
    /// What is below each field of a record, as a record of its own, is below the whole.
    Merge(Vec<SubId>),
    /// A union is above its side at this position.
    Side(usize),
    /// The same, and a premise that leads to the side.
    SideDepth(usize, SubId),
    /// What is above each side is above the union.
    AllSides(Vec<SubId>),
    /// From a combination to its normal form, or back. The two are represented alike, so the
    /// premise, which has the same conclusion, is only a proof and is never translated.
    Normalise(SubId),
}

impl SubRule {
    pub fn premises(&self) -> Vec<SubId> {
        let mut premises = Vec::new();
        self.map_premises(|premise| {
            premises.push(premise);
            premise
        });
        premises
    }

    /// The same rule with other premises.
    pub(crate) fn map_premises(&self, mut f: impl FnMut(SubId) -> SubId) -> SubRule {
        let mut rule = self.clone();
        let premises: Vec<&mut SubId> = match &mut rule {
            Self::Transitive(first, second)
            | Self::Arrow { domain: first, result: second }
            | Self::Invariant(first, second) => vec![first, second],
            Self::Record(premises)
            | Self::RecordDepth(premises)
            | Self::Variant(premises)
            | Self::VariantDepth(premises)
            | Self::AllParts(premises)
            | Self::Merge(premises)
            | Self::AllSides(premises) => premises.iter_mut().collect(),
            Self::Covariant(premise)
            | Self::Contravariant(premise)
            | Self::ViewDepth(premise)
            | Self::PartDepth(_, premise)
            | Self::SideDepth(_, premise)
            | Self::Normalise(premise) => vec![premise],
            Self::Reflexive
            | Self::Top
            | Self::Bot
            | Self::Axiom(_)
            | Self::RecordWidth
            | Self::RecordPermutation
            | Self::VariantWidth
            | Self::VariantPermutation
            | Self::View
            | Self::Part(_)
            | Self::Side(_)
            | Self::Distribute => Vec::new(),
        };
        premises.into_iter().for_each(|premise| *premise = f(*premise));
        rule
    }

    /// Whether its coercion only passes whole values on, and leaves any change to its premises.
    pub fn only_routes(&self) -> bool {
        matches!(
            self,
            Self::Transitive(..)
                | Self::Part(_)
                | Self::PartDepth(..)
                | Self::AllParts(_)
                | Self::Side(_)
                | Self::SideDepth(..)
                | Self::AllSides(_)
                | Self::Normalise(_)
        )
    }

    /// The premises whose coercions its own coercion calls.
    pub fn running_premises(&self) -> Vec<SubId> {
        match self {
            Self::Normalise(_) | Self::Invariant(..) => Vec::new(),
            _ => self.premises(),
        }
    }
}

/// What a derivation is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Purpose {
    /// To decide the relation.
    Decide,
    /// To prove a normal form, for which types are taken as they are written.
    Normalise,
    /// Only to be run. That spares the distributive rules, which make new types and can blow up.
    Run,
}

/// `sub <: sup`, with all else that its answer depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Question {
    sub: TypeId,
    sup: TypeId,
    axioms: usize,
    purpose: Purpose,
}

/// Types, and all that is known of how they are related. Derivations are interned and answers
/// are remembered, so the work is bounded by the number of pairs of types, not by their size.
/// Only intersections and unions make new types on the way, and they have a budget.
#[derive(Clone, Debug)]
pub struct Relation {
    pub types: Types,
    subtypings: IndexSet<Subtyping>,
    axioms: Axioms,
    /// That of the question at hand.
    purpose: Purpose,
    budget: Budget,
    obstacles: HashMap<SubId, Option<Obstacle>>,
    decided: HashMap<Question, Result<SubId, Refutation>>,
    bounds: HashMap<(Bound, TypeId, TypeId), TypeId>,
}

impl Relation {
    /// With `tower`, it starts with the axioms `Nat <: Int` and `Int <: Float`.
    pub fn new(tower: bool) -> Relation {
        Relation {
            types: Types::new(),
            subtypings: IndexSet::default(),
            axioms: Axioms::new(tower),
            purpose: Purpose::Decide,
            budget: Budget::default(),
            obstacles: HashMap::default(),
            decided: HashMap::default(),
            bounds: HashMap::default(),
        }
    }

    fn question(&self, sub: TypeId, sup: TypeId) -> Question {
        Question { sub, sup, axioms: self.axioms.known, purpose: self.purpose }
    }

    /// Interns a step of a derivation, without checking it.
    pub fn conclude(&mut self, sub: TypeId, sup: TypeId, rule: SubRule) -> SubId {
        SubId::new(self.subtypings.insert_full(Subtyping { sub, sup, rule }).0)
    }

    /// ```text
    /// ──────── S-Refl
    ///  S <: S
    /// ```
    pub(crate) fn reflexive(&mut self, ty: TypeId) -> SubId {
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

    /// The name of the last rule of a derivation, as chapter 15 spells it. A rule that only the
    /// algorithm has starts with `SA-`.
    pub fn rule_name(&self, id: SubId) -> &'static str {
        let Subtyping { sup, ref rule, .. } = self[id];
        let constructor = match self.types.form(sup) {
            Type::Apply(constructor, _) => Some(*constructor),
            _ => None,
        };
        match (rule, constructor) {
            (SubRule::Reflexive, _) => "S-Refl",
            (SubRule::Transitive(..), _) => "S-Trans",
            (SubRule::Top, _) => "S-Top",
            (SubRule::Bot, _) => "S-Bot",
            (SubRule::Axiom(_), _) => "S-Base",
            (SubRule::Arrow { .. }, _) => "S-Arrow",
            (SubRule::Record(_), _) => "SA-Rcd",
            (SubRule::RecordWidth, _) => "S-RcdWidth",
            (SubRule::RecordDepth(_), _) => "S-RcdDepth",
            (SubRule::RecordPermutation, _) => "S-RcdPerm",
            (SubRule::Variant(_), _) => "SA-Variant",
            (SubRule::VariantWidth, _) => "S-VariantWidth",
            (SubRule::VariantDepth(_), _) => "S-VariantDepth",
            (SubRule::VariantPermutation, _) => "S-VariantPerm",
            (SubRule::Part(0) | SubRule::PartDepth(0, _), _) => "S-Inter1",
            (SubRule::Part(_) | SubRule::PartDepth(..), _) => "S-Inter2",
            (SubRule::AllParts(_), _) => "S-Inter3",
            (SubRule::Distribute, _) if matches!(self.types.form(sup), Type::Arrow(..)) => {
                "S-Inter4"
            }
            (SubRule::Distribute | SubRule::Merge(_), _) => "S-InterRcd",
            (SubRule::Side(0) | SubRule::SideDepth(0, _), _) => "S-Union1",
            (SubRule::Side(_) | SubRule::SideDepth(..), _) => "S-Union2",
            (SubRule::AllSides(_), _) => "S-Union3",
            (SubRule::Normalise(_), _) => "S-Normal",
            (SubRule::View, Some(Constructor::Source)) => "S-RefSource",
            (SubRule::View, Some(Constructor::Sink)) => "S-RefSink",
            (SubRule::View, Some(Constructor::Input)) => "S-ChanInput",
            (SubRule::View, _) => "S-ChanOutput",
            (SubRule::ViewDepth(_), Some(Constructor::Source)) => "SA-RefSource",
            (SubRule::ViewDepth(_), Some(Constructor::Sink)) => "SA-RefSink",
            (SubRule::ViewDepth(_), Some(Constructor::Input)) => "SA-ChanInput",
            (SubRule::ViewDepth(_), _) => "SA-ChanOutput",
            (_, Some(Constructor::Source)) => "S-Source",
            (_, Some(Constructor::Sink)) => "S-Sink",
            (_, Some(Constructor::List)) => "S-List",
            (_, Some(Constructor::Array)) => "S-Array",
            (_, Some(Constructor::Chan)) => "S-Chan",
            (_, Some(Constructor::Input)) => "S-Input",
            (_, Some(Constructor::Output)) => "S-Output",
            (_, Some(Constructor::Ref) | None) => "S-Ref",
        }
    }
}

impl std::ops::Index<SubId> for Relation {
    type Output = Subtyping;

    fn index(&self, id: SubId) -> &Subtyping {
        &self.subtypings[id.index()]
    }
}
