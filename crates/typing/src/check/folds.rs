//! `fold [T]` and `unfold [T]`, which the book's iso-recursive calculus needs (section 20.2). Here
//! a type is its unfolding, so both are the identity function.

use lsubc_base::{Span, Symbol};

use super::{CommandChecker, Conclusion};
use crate::{DerivationId, Rule, TypeId};

pub(super) const NAMES: [&str; 2] = ["fold", "unfold"];

impl CommandChecker<'_> {
    /// `fold [T] : U → T` and `unfold [T] : T → U`, where `U` is the unfolding of `T`.
    pub(super) fn fold_at(&mut self, name: Symbol, ty: TypeId, span: Span) -> Option<Conclusion> {
        let unfolding = self.program.types().unfolded(ty);
        let position = NAMES.iter().position(|&known| known == name.as_str())?;
        let (domain, result) = [(unfolding, ty), (ty, unfolding)][position];
        let body =
            |_: &mut Self, operands: Vec<DerivationId>| (Rule::Ascription(operands[0]), result);
        let expansion = self.eta_expand(&[domain], span, body);
        Some((Rule::Constant(expansion), self.type_of(expansion)))
    }
}
