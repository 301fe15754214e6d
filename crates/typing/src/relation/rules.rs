//! The rules of subtyping, of which derivations are made.

use crate::{AssumptionId, AxiomId, SubId, TypeId};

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
    /// `Ref S <: Ref T` and its like, from `S <: T` and `T <: S`.
    Invariant(SubId, SubId),
    /// `Ref T <: Source T`, and likewise for `Sink`, `Input` and `Output`.
    View,
    /// [`SubRule::View`] and the variance of the view in one step, as in `Ref S <: Source T` from
    /// `S <: T`.
    ViewDepth(SubId),
    /// An intersection is a subtype of its part at this position.
    Part(usize),
    /// An intersection is a subtype of `T`, because its part at this position is.
    PartDepth(usize, SubId),
    /// A type is a subtype of an intersection, because it is a subtype of each part.
    AllParts(Vec<SubId>),
    /// `(S → A) ∧ (S → B) <: S → A ∧ B`, and the same for records of one field.
    Distribute,
    /// `S <: {a:A, b:B}` from `S <: {a:A}` and `S <: {b:B}`.
    Merge(Vec<SubId>),
    /// The side of a union at this position is a subtype of the union.
    Side(usize),
    /// A type is a subtype of a union, because it is a subtype of the side at this position.
    SideDepth(usize, SubId),
    /// A union is a subtype of `T`, because each of its sides is.
    AllSides(Vec<SubId>),
    /// From a combination to its normal form, or back. The two types have the same representation.
    /// So the premise, which has the same conclusion, is only a proof and is never translated.
    /// Recursive types have no premise, because the search for one may not end.
    Normalise(Option<SubId>),
    /// A variable is a subtype of its bound.
    Variable,
    /// A variable is a subtype of `T`, because its bound is.
    Promotion(SubId),
    /// S-All or S-Some. `body` relates the two bodies, which are both opened with `variable`.
    Quantified {
        variable: TypeId,
        /// If the two bounds are not the same type, the proof that they are equivalent: first from
        /// the bound of `variable` to the other one, and then back.
        bounds: Option<[SubId; 2]>,
        body: SubId,
    },
    /// S-Rec. The premise has the same conclusion, unfolded, and may use that conclusion as an
    /// assumption under a type constructor.
    Recursion(AssumptionId, SubId),
    /// S-Assume, which closes a cycle. It has no premise, so premises alone never form a cycle.
    Assumption(AssumptionId),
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
    pub fn map_premises(&self, mut f: impl FnMut(SubId) -> SubId) -> SubRule {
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
            | Self::Promotion(premise)
            | Self::Recursion(_, premise) => vec![premise],
            Self::Quantified { bounds, body, .. } => {
                bounds.iter_mut().flatten().chain([body]).collect()
            }
            Self::Normalise(proof) => Vec::from_iter(proof),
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
            | Self::Assumption(_)
            | Self::Variable
            | Self::Distribute => Vec::new(),
        };
        premises.into_iter().for_each(|premise| *premise = f(*premise));
        rule
    }

    /// The premises whose coercions the rule's coercion calls. The other premises are only proofs.
    pub fn coerced_premises(&self) -> Vec<SubId> {
        match self {
            Self::Normalise(_) | Self::Invariant(..) => Vec::new(),
            Self::Quantified { bounds, body, .. } => {
                bounds.iter().map(|[onward, _]| onward).chain([body]).copied().collect()
            }
            Self::Reflexive
            | Self::Transitive(..)
            | Self::Top
            | Self::Bot
            | Self::Axiom(_)
            | Self::Arrow { .. }
            | Self::Record(_)
            | Self::RecordWidth
            | Self::RecordDepth(_)
            | Self::RecordPermutation
            | Self::Variant(_)
            | Self::VariantWidth
            | Self::VariantDepth(_)
            | Self::VariantPermutation
            | Self::Covariant(_)
            | Self::Contravariant(_)
            | Self::View
            | Self::ViewDepth(_)
            | Self::Part(_)
            | Self::PartDepth(..)
            | Self::AllParts(_)
            | Self::Distribute
            | Self::Merge(_)
            | Self::Side(_)
            | Self::SideDepth(..)
            | Self::Recursion(..)
            | Self::Assumption(_)
            | Self::Variable
            | Self::Promotion(_)
            | Self::AllSides(_) => self.premises(),
        }
    }
}
