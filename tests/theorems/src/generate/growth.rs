//! Generic code whose instances grow without end, so that the optimiser cannot specialise it.

use super::Generator;
use super::holders::{HOLDERS, Holder};
use super::types::Type;

impl Generator<'_> {
    /// A term of a subtype of `ty`.
    pub fn growing(&mut self, ty: &Type, depth: usize) -> String {
        let holders: Vec<_> = HOLDERS.iter().filter(|holder| holder.can_hold_variables()).collect();
        let (holder, turns) = (self.choices.pick(&holders), self.choices.below(4));
        match self.choices.below(4) {
            0 => self.there_and_back(ty, holder, turns, depth),
            1 => self.wrapped_packages(ty, holder, turns, depth),
            _ => self.polymorphic_recursion(ty, holder, turns, depth),
        }
    }

    /// Wraps a value more deeply at each call, and unwraps it at each return.
    fn there_and_back(&mut self, ty: &Type, holder: &Holder, turns: usize, depth: usize) -> String {
        let call = format!("(echo [{}] (pred n) ({}))", holder.around("Z"), holder.put("z", "Z"));
        format!(
            "letrec echo : All Z. Nat -> Z -> Z = lambda Z. lambda n:Nat. lambda z:Z. \
             if iszero n then z else {} in echo [{ty}] {turns} {}",
            holder.get(&call),
            self.term(ty, depth)
        )
    }

    /// Each package hides a type that holds the hidden type of the one before.
    fn wrapped_packages(
        &mut self,
        ty: &Type,
        holder: &Holder,
        turns: usize,
        depth: usize,
    ) -> String {
        let (package, outer) = (format!("{{Some Z, {{Z, Z -> {ty}}}}}"), holder.around("Z"));
        let contents =
            format!("{{{}, lambda h:{outer}. p.2 {}}}", holder.put("p.1", "Z"), holder.get("h"));
        format!(
            "letrec nest : Nat -> {package} -> {ty} = lambda n:Nat. lambda q:{package}. \
             let {{Z, p}} = q in if iszero n then p.2 p.1 \
             else nest (pred n) ({{*{outer}, {contents}}} as {package}) \
             in nest {turns} ({{*{ty}, {{{}, lambda z:{ty}. z}}}} as {package})",
            self.term(ty, depth)
        )
    }

    /// A function with any body and any bound, which calls itself at a growing type.
    fn polymorphic_recursion(
        &mut self,
        ty: &Type,
        holder: &Holder,
        turns: usize,
        depth: usize,
    ) -> String {
        let (quantified, argument) = self.generalise(ty);
        let (function, growing) = (self.name(), self.name().replace('x', "Z"));
        let whole = quantified.clone().ty();
        let (last, first) = (self.construct(&whole, depth + 1), self.term(&argument, depth));
        let (outer, held) = (holder.around(&growing), holder.put("z", &growing));
        format!(
            "letrec {function} : All {growing}. Nat -> {growing} -> {whole} = \
             lambda {growing}. lambda n:Nat. lambda z:{growing}. \
             if iszero n then {last} as {whole} else {function} [{outer}] (pred n) ({held}) \
             in {function} [Nat] {turns} 0 [{argument}] {first}"
        )
    }
}
