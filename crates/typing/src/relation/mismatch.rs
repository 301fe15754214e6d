//! Why one type is not a subtype of another.

use lsubc_base::Symbol;

use crate::{Constructor, Relation, SubId, TypeId};

/// The way down from a pair of types to the premise that fails.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// The outermost pair, which was asked about.
    pub sub: TypeId,
    pub sup: TypeId,
    /// Each step, and the pair that it leads to.
    pub path: Vec<(Step, TypeId, TypeId)>,
    /// What is wrong with the innermost pair.
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Field(Symbol),
    Case(Symbol),
    Domain,
    Result,
    /// The contents, which come out of the constructor.
    Read(Constructor),
    /// The contents, which go into it.
    Written(Constructor),
    /// A side of the subtype, which is a union.
    Side,
    /// A part of the supertype, which is an intersection.
    Part,
    /// The same two types, in normal form.
    Normal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// No rule relates the two forms.
    Unrelated,
    MissingField(Symbol),
    ExtraCase(Symbol),
    /// The supertype is a union, and none of its sides fits.
    NoSide,
    /// The subtype is an intersection, and none of its parts fits.
    NoPart,
}

/// What the algorithm remembers of a pair that it refused: one link of a [`Mismatch`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Refutation {
    Premise(Step, TypeId, TypeId),
    Because(Reason),
}

impl Mismatch {
    pub fn innermost(&self) -> (TypeId, TypeId) {
        self.path.last().map_or((self.sub, self.sup), |&(_, sub, sup)| (sub, sup))
    }
}

impl Relation {
    /// The derivation of `sub <: sup`, or the way to the premise that fails.
    pub fn require(&mut self, sub: TypeId, sup: TypeId) -> Result<SubId, Mismatch> {
        self.subtype(sub, sup).ok_or_else(|| self.mismatch(sub, sup))
    }

    fn mismatch(&self, sub: TypeId, sup: TypeId) -> Mismatch {
        let mut mismatch = Mismatch { sub, sup, path: Vec::new(), reason: Reason::Unrelated };
        loop {
            let (sub, sup) = mismatch.innermost();
            match self.decided.get(&self.question(sub, sup)) {
                Some(&Err(Refutation::Premise(step, s, t))) => mismatch.path.push((step, s, t)),
                Some(&Err(Refutation::Because(reason))) => return Mismatch { reason, ..mismatch },
                _ => return mismatch,
            }
        }
    }
}
