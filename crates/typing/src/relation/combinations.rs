//! Subtyping between types of which one is an intersection or a union.
//!
//! The rules that lose nothing come first: below an intersection, above a union. What is left is a
//! choice of one side or one part, which is Whitman's procedure for a free lattice. Only if that
//! fails are several parts used together, by the distributive rules. Those are complete because
//! they use *every* part that has something to say.

use lsubc_base::{Symbol, descend};

use super::Purpose;
use super::decide::Decision;
use super::mismatch::Refutation;
use crate::Combination::{Intersection, Union};
use crate::{Fields, Reason, Relation, Step, SubId, SubRule, Type, TypeId};

/// What several parts of an intersection can each contribute to.
#[derive(Clone, Copy)]
enum Component {
    /// The result for this argument.
    Result(TypeId),
    Field(Symbol),
}

impl Relation {
    pub(super) fn combinations(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        if !self.spend(1) {
            return Err(Refutation::Because(Reason::Unrelated));
        }
        if self.purpose != Purpose::Normalise
            && [sub, sup].iter().any(|&ty| self.types.normal(ty) != ty)
        {
            return self.through_normal_forms(sub, sup);
        }
        match (self.types.form(sub).clone(), self.types.form(sup).clone()) {
            (Type::Combined(Union, sides), _) => self.all_sides(&sides, sup),
            (_, Type::Combined(Intersection, parts)) => self.all_parts(sub, &parts),
            (Type::Combined(Intersection, parts), Type::Combined(Union, sides)) => {
                self.some_side(sub, &sides).or_else(|_| self.some_part(&parts, sup))
            }
            (_, Type::Combined(Union, sides)) => self.some_side(sub, &sides),
            (Type::Combined(Intersection, parts), form) => {
                self.some_part(&parts, sup).or_else(|refutation| match form {
                    Type::Record(fields) if fields.len() > 1 => self.merge(sub, &fields),
                    _ if self.purpose == Purpose::Run => Err(refutation),
                    _ => self.distribute(sub, sup).ok_or(refutation),
                })
            }
            _ => Err(Refutation::Because(Reason::Unrelated)),
        }
    }

    /// `S <: normal S <: normal T <: T`
    fn through_normal_forms(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        let (lower, upper) = (self.types.normal(sub), self.types.normal(sup));
        let middle = self.premise(Step::Normal, lower, upper)?;
        let mut steps = Vec::new();
        if lower != sub {
            steps.push(self.normalisation(sub, lower)?);
        }
        if !self.types.same(lower, upper) {
            steps.push(middle);
        }
        if upper != sup {
            steps.push(self.normalisation(upper, sup)?);
        }
        let whole = steps[1..].iter().fold(steps[0], |so_far, &step| self.chain(so_far, step));
        Ok(self[whole].rule.clone())
    }

    /// S-Normal. Its proof takes the types literally, as they are written.
    fn normalisation(&mut self, sub: TypeId, sup: TypeId) -> Result<SubId, Refutation> {
        let outer = std::mem::replace(&mut self.purpose, Purpose::Normalise);
        let proof = self.subtype(sub, sup);
        self.purpose = outer;
        let proof = proof.ok_or(Refutation::Because(Reason::Unrelated))?;
        Ok(self.conclude(sub, sup, SubRule::Normalise(proof)))
    }

    /// ```text
    ///  S₁ <: T    S₂ <: T
    /// ──────────────────── S-Union3
    ///     S₁ ∨ S₂ <: T
    /// ```
    fn all_sides(&mut self, sides: &[TypeId], sup: TypeId) -> Decision {
        let premises = sides.iter().map(|&side| self.premise(Step::Side, side, sup));
        premises.collect::<Result<_, _>>().map(SubRule::AllSides)
    }

    /// ```text
    ///  S <: T₁    S <: T₂
    /// ──────────────────── S-Inter3
    ///     S <: T₁ ∧ T₂
    /// ```
    fn all_parts(&mut self, sub: TypeId, parts: &[TypeId]) -> Decision {
        let premises = parts.iter().map(|&part| self.premise(Step::Part, sub, part));
        premises.collect::<Result<_, _>>().map(SubRule::AllParts)
    }

    /// ```text
    ///     S <: T₁                  S <: T₂
    /// ────────────── S-Union1  ────────────── S-Union2
    ///  S <: T₁ ∨ T₂             S <: T₁ ∨ T₂
    /// ```
    fn some_side(&mut self, sub: TypeId, sides: &[TypeId]) -> Decision {
        if let Some(index) = sides.iter().position(|&side| self.types.same(sub, side)) {
            return Ok(SubRule::Side(index));
        }
        let fitting = self.fitting(sides.iter().map(|&side| (sub, side)));
        let &(index, premise) = fitting.first().ok_or(Refutation::Because(Reason::NoSide))?;
        Ok(SubRule::SideDepth(index, premise))
    }

    /// ```text
    ///     S₁ <: T                  S₂ <: T
    /// ────────────── S-Inter1  ────────────── S-Inter2
    ///  S₁ ∧ S₂ <: T             S₁ ∧ S₂ <: T
    /// ```
    /// Of several branches of a function it takes the most specific, as a call does.
    fn some_part(&mut self, parts: &[TypeId], sup: TypeId) -> Decision {
        if let Some(index) = parts.iter().position(|&part| self.types.same(part, sup)) {
            return Ok(SubRule::Part(index));
        }
        let fitting = self.fitting(parts.iter().map(|&part| (part, sup)));
        let best = fitting.into_iter().reduce(|best, next| {
            match [next, best].map(|(index, _)| self.types.form(parts[index]).clone()) {
                [Type::Arrow(narrow, _), Type::Arrow(wide, _)] if self.is_subtype(narrow, wide) => {
                    next
                }
                _ => best,
            }
        });
        let (index, premise) = best.ok_or(Refutation::Because(Reason::NoPart))?;
        Ok(SubRule::PartDepth(index, premise))
    }

    /// The pairs that are related, by position.
    fn fitting(&mut self, pairs: impl Iterator<Item = (TypeId, TypeId)>) -> Vec<(usize, SubId)> {
        let related = pairs.enumerate().filter_map(|(index, (sub, sup))| {
            self.spend(1).then(|| Some((index, self.subtype(sub, sup)?)))?
        });
        related.collect()
    }

    /// ```text
    ///  S <: {a:T₁}    S <: {b:T₂}
    /// ──────────────────────────── S-InterRcd
    ///      S <: {a:T₁, b:T₂}
    /// ```
    fn merge(&mut self, sub: TypeId, fields: &Fields) -> Decision {
        let premises = fields.iter().map(|(label, field)| {
            let single = self.around(Component::Field(label), field);
            self.premise(Step::Part, sub, single)
        });
        premises.collect::<Result<_, _>>().map(SubRule::Merge)
    }

    /// ```text
    /// ───────────────────────────────── S-Inter4
    ///  (S → A) ∧ (S → B) <: S → A ∧ B
    /// ```
    /// S-Inter3 leads to it, from all the parts that take an `S`, and S-Arrow goes on from it.
    /// Records of one field are treated alike.
    fn distribute(&mut self, sub: TypeId, sup: TypeId) -> Option<SubRule> {
        let component = match *self.types.form(sup) {
            Type::Arrow(domain, _) => Component::Result(domain),
            Type::Record(ref fields) => Component::Field(fields.labels().next()?),
            _ => return None,
        };
        let Type::Combined(_, parts) = self.types.form(sub).clone() else { return None };
        let found: Vec<_> = parts
            .iter()
            .enumerate()
            .filter_map(|(index, &part)| Some((index, self.component(part, component)?)))
            .collect();
        if found.len() < 2 {
            return None;
        }
        let contributions: Vec<_> = found.iter().map(|&(_, ty)| ty).collect();
        let together = self.combine(Intersection, &contributions);
        let whole = self.around(component, together);
        let onward = self.subtype(whole, sup)?;
        let mut premises = Vec::new();
        for (index, contribution) in found {
            let piece = self.around(component, contribution);
            let premise = self.subtype(parts[index], piece)?;
            premises.push(self.conclude(sub, piece, SubRule::PartDepth(index, premise)));
        }
        let pieces: Vec<_> = premises.iter().map(|&premise| self[premise].sup).collect();
        let pieces = self.combine(Intersection, &pieces);
        let gathered = self.conclude(sub, pieces, SubRule::AllParts(premises));
        let distributed = self.conclude(pieces, whole, SubRule::Distribute);
        Some(SubRule::Transitive(self.chain(gathered, distributed), onward))
    }

    /// The least `T` such that `ty` is below `S → T`, or `{l:T}`.
    fn component(&mut self, ty: TypeId, component: Component) -> Option<TypeId> {
        match (self.types.form(ty).clone(), component) {
            (Type::Bot, _) => Some(TypeId::BOT),
            (Type::Arrow(domain, result), Component::Result(argument)) => {
                self.is_subtype(argument, domain).then_some(result)
            }
            (Type::Record(fields), Component::Field(label)) => fields.get(label),
            (Type::Combined(how, members), _) if self.spend(members.len()) => {
                let found: Vec<_> = descend(|| {
                    members.iter().filter_map(|&member| self.component(member, component)).collect()
                });
                let needed = if how == Union { members.len() } else { 1 };
                (found.len() >= needed).then(|| self.combine(how, &found))
            }
            _ => None,
        }
    }

    fn around(&mut self, component: Component, ty: TypeId) -> TypeId {
        self.types.intern(match component {
            Component::Result(domain) => Type::Arrow(domain, ty),
            Component::Field(label) => Type::Record(Fields::from_iter([(label, ty)])),
        })
    }
}
