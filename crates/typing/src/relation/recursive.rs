//! Completes recursive types, by taking them through the states that `types::knots` describes.
//!
//! ```
//! # use lsubc_base::Symbol;
//! # use lsubc_typing::{Budget, Relation, Spelling, TypeId};
//! let (mut relation, mut budget) = (Relation::new(true), Budget::for_one_command());
//! let hungry = relation.types.knot(Spelling::Rec(Symbol::new("X")));
//! let unfolding = relation.types.arrow(TypeId::NAT, hungry);
//! relation.solver(&mut budget).tie(hungry, unfolding).unwrap();
//! assert_eq!(relation.types.show(hungry), "Rec X. Nat -> X");
//! assert!(relation.types.same(hungry, unfolding));
//! ```

use lsubc_base::{Component, descend};

use super::solver::{Answer, Goal, Solver};
use crate::{Type, TypeId};

/// A recursive type reaches itself without passing through a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotContractive;

impl Solver<'_> {
    /// Gives a knot its meaning. If the result would not be contractive, the knot means `Unknown`.
    ///
    /// Tying the last untied knot completes all the open types. That is done even if the budget
    /// runs out, so that the arena stays whole, and the budget itself then shows the failure.
    pub fn tie(&mut self, knot: TypeId, meaning: TypeId) -> Result<(), NotContractive> {
        let is_contractive = !self.relation.types.exposes(meaning, knot);
        let meaning = if is_contractive { meaning } else { TypeId::UNKNOWN };
        let was_settling = std::mem::replace(&mut self.relation.is_settling, true);
        for component in self.relation.types.tie(knot, meaning) {
            match component {
                Component::Single(ty) => self.close(ty),
                Component::Cycle(cycle) => self.relation.types.close_cycle(&cycle),
            }
        }
        self.relation.is_settling = was_settling;
        _ = self.settle();
        if is_contractive { Ok(()) } else { Err(NotContractive) }
    }

    /// Closes a type that is on no cycle, by interning it again now that its parts are closed.
    fn close(&mut self, ty: TypeId) {
        let written = self.relation.types.written(ty).clone();
        if let Type::Combined(how, members) = &written {
            if self.combine(*how, members) != Ok(ty) {
                self.relation.types.intern_with_normal_form(written, TypeId::UNKNOWN);
            }
        } else {
            self.relation.types.intern(written);
        }
    }

    /// Finds the normal and canonical forms of all the unsettled types. A type that is made along
    /// the way joins them, and is not settled by itself.
    pub(super) fn settle(&mut self) -> Answer<()> {
        if !std::mem::replace(&mut self.relation.is_settling, true) {
            // A normal form is for good, so it must not rest on the assumptions of a search.
            let search = std::mem::take(&mut self.relation.search);
            let axioms = self.relation.axioms().len();
            let mut position = 0;
            while let Some(ty) = self.relation.types.unsettled(position) {
                self.with_first_axioms(axioms).with_goal(Goal::NormalForm).find_normal_form(ty);
                position += 1;
            }
            self.relation.types.settle();
            self.relation.search = search;
            self.relation.is_settling = false;
        }
        self.budget.check()
    }

    /// The members of a combination are normalised before it. That order exists because the type
    /// is contractive.
    fn find_normal_form(&mut self, ty: TypeId) {
        if let Type::Combined(how, members) = self.head(ty)
            && !self.relation.types.has_normal_form(ty)
        {
            members.iter().for_each(|&member| descend(|| self.find_normal_form(member)));
            let is_unknown = |&ty: &TypeId| {
                *self.relation.types.normal_head(ty) == Type::Unknown
                    || self.relation.types.is_generic(ty)
            };
            let normal = match members.iter().any(is_unknown) {
                true => TypeId::UNKNOWN,
                false => self.normal_form(how, &members).unwrap_or(TypeId::UNKNOWN),
            };
            self.relation.types.intern_with_normal_form(Type::Combined(how, members), normal);
        }
    }
}
