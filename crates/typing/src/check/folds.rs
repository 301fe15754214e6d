//! `fold [T]` and `unfold [T]`, which the book's iso-recursive calculus needs (section 20.2). Here
//! a type is its unfolding, so both are the identity function.

use lsubc_base::{Span, Symbol};
use lsubc_syntax::ast::{TermId, TermKind};

use super::{CommandChecker, Conclusion};
use crate::{DerivationId, Rule, TypeId};

pub(super) const NAMES: [&str; 2] = ["fold", "unfold"];

impl CommandChecker<'_> {
    /// The rule for `head argument`, if `head` is the built-in `fold` or `unfold` and the argument
    /// is a type in brackets that could also be read as a list.
    pub(super) fn fold_call(
        &mut self,
        head: TermId,
        (argument, span): (TermId, Span),
    ) -> Option<Conclusion> {
        let (&TermKind::Variable(name), &TermKind::TypeOrList { ty, .. }) =
            (&self.ast.terms[head].kind, &self.ast.terms[argument].kind)
        else {
            return None;
        };
        if self.scope.lookup(name).is_some() {
            return None;
        }
        let ty = self.resolve(ty);
        self.fold_at(name, ty, span)
    }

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
