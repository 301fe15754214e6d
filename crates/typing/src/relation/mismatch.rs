//! Why one type is not a subtype of another.

use lsubc_base::Symbol;

use super::solver::{Answer, Solver};
use crate::{Constructor, SubId, TypeId};

/// The path from a subtyping that does not hold to the premise that fails.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// The outermost pair, which was asked about.
    pub sub: TypeId,
    pub sup: TypeId,
    /// The role of each failing premise, with its subtype and supertype, outermost first.
    pub path: Vec<(PremiseRole, TypeId, TypeId)>,
    /// What is wrong with the innermost pair.
    pub reason: Reason,
}

/// What a premise of a subtyping rule compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PremiseRole {
    Field(Symbol),
    Case(Symbol),
    Domain,
    Result,
    /// The contents, compared covariantly because they can be read.
    Read(Constructor),
    /// The contents, compared contravariantly because they can be written.
    Written(Constructor),
    /// A side of the subtype, which is a union.
    Side,
    /// A part of the supertype, which is an intersection.
    Part,
    /// The same two types, in normal form.
    Normal,
    /// The bound of the subtype, which is the variable of this name.
    Bound(Symbol),
    /// The bodies of two quantified types.
    Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// No rule relates the two head constructors.
    Unrelated,
    MissingField(Symbol),
    ExtraCase(Symbol),
    /// The supertype is a union, and none of its sides fits.
    NoSide,
    /// The subtype is an intersection, and none of its parts fits.
    NoPart,
    /// The bounds of two quantifiers are not equivalent, and the full rule refuses them too.
    DifferentBounds,
    /// The bounds of two quantifiers are not equivalent, but the full rule allows them.
    KernelRule,
}

/// What the solver remembers about a subtyping that does not hold. It is one link of a
/// [`Mismatch`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Refutation {
    Premise(PremiseRole, TypeId, TypeId),
    Because(Reason),
}

impl Mismatch {
    pub fn innermost(&self) -> (TypeId, TypeId) {
        self.path.last().map_or((self.sub, self.sup), |&(_, sub, sup)| (sub, sup))
    }
}

impl Solver<'_> {
    /// The derivation of `sub <: sup`, or the path to the premise that fails.
    pub fn require(&mut self, sub: TypeId, sup: TypeId) -> Answer<Result<SubId, Mismatch>> {
        Ok(self.subtype(sub, sup)?.ok_or_else(|| self.mismatch(sub, sup)))
    }

    /// Follows the remembered refutations of a subtyping that has been decided.
    fn mismatch(&self, sub: TypeId, sup: TypeId) -> Mismatch {
        let mut mismatch = Mismatch { sub, sup, path: Vec::new(), reason: Reason::Unrelated };
        loop {
            let (sub, sup) = mismatch.innermost();
            match self.relation.decided.get(&(self.context, sub, sup)) {
                Some(&Err(Refutation::Premise(role, s, t))) => mismatch.path.push((role, s, t)),
                Some(&Err(Refutation::Because(reason))) => return Mismatch { reason, ..mismatch },
                Some(Ok(_)) | None => return mismatch,
            }
        }
    }
}
