//! Random types above and below a given one.

use super::types::{Constructor, Fields, Type};
use super::{Axiom, Generator};

impl Generator<'_> {
    pub fn subtype(&mut self, ty: &Type) -> Type {
        use Constructor::*;
        if self.choices.below(4) == 0 {
            return ty.clone();
        }
        if let Some(variable) = self.variable_below(ty) {
            return variable;
        }
        match ty {
            Type::Top => self.any_type(1),
            Type::Nat if self.knows(Axiom::BoolToNat) && self.choices.one_in(3) => Type::Bool,
            Type::String if self.knows(Axiom::PosToString) && self.choices.one_in(3) => Type::Pos,
            Type::Above(parts) => self.subtype(&parts[0]),
            Type::Int => self.choices.pick(&[Type::Nat, Type::Pos]),
            Type::Float => self.choices.pick(&[Type::Int, Type::Nat, Type::Pos]),
            Type::Arrow(domain, result) => {
                Type::arrow(self.supertype(domain), self.subtype(result))
            }
            Type::Record(fields) => Type::Record(self.more(fields, Self::subtype)),
            Type::Variant(cases) => Type::Variant(self.fewer(cases, 1, Self::subtype)),
            Type::Apply(List, element) => Type::apply(List, self.subtype(element)),
            Type::Apply(Source, read) => {
                Type::apply(self.choices.pick(&[Source, Ref]), self.subtype(read))
            }
            Type::Apply(Input, read) => {
                Type::apply(self.choices.pick(&[Input, Chan]), self.subtype(read))
            }
            Type::Apply(Sink, written) => {
                Type::apply(self.choices.pick(&[Sink, Ref]), self.supertype(written))
            }
            Type::Apply(Output, written) => {
                Type::apply(self.choices.pick(&[Output, Chan]), self.supertype(written))
            }
            Type::Apply(constructor, contents) => {
                Type::apply(*constructor, self.equivalent(contents))
            }
            Type::Union(left, right) => {
                let side = self.choices.pick(&[left, right]);
                self.subtype(side)
            }
            Type::Recursive(body) => self.vary_recursive(body, Self::subtype),
            Type::Quantified(quantified) => self.vary_quantified(quantified, Self::subtype),
            _ => ty.clone(),
        }
    }

    pub fn supertype(&mut self, ty: &Type) -> Type {
        use Constructor::*;
        match (self.choices.below(14), ty) {
            (0..=2, _) => ty.clone(),
            (3, _) => Type::Top,
            (12, _) if !ty.is_generic() => self.plainly(|this| this.combination_above(ty)),
            (13, _) if !ty.is_generic() => {
                let other = self.choices.pick(&[
                    Type::String,
                    Type::Nat,
                    Type::Record(vec![("a", Type::Int)]),
                ]);
                self.union(other, ty.clone())
            }
            (4..=6, Type::Pos) if self.knows(Axiom::PosToString) => Type::String,
            (_, Type::Bool) if self.knows(Axiom::BoolToNat) => {
                self.choices.pick(&[Type::Nat, Type::Float])
            }
            (_, Type::Nat | Type::Pos) => self.choices.pick(&[Type::Int, Type::Float]),
            (_, Type::Int) => Type::Float,
            (_, Type::Arrow(domain, result)) => {
                Type::arrow(self.subtype(domain), self.supertype(result))
            }
            (_, Type::Record(fields)) => Type::Record(self.fewer(fields, 0, Self::supertype)),
            (_, Type::Variant(cases)) => Type::Variant(self.more(cases, Self::supertype)),
            (_, Type::Apply(List, element)) => Type::apply(List, self.supertype(element)),
            (4..=7, Type::Apply(Ref, read)) | (_, Type::Apply(Source, read)) => {
                Type::apply(Source, self.supertype(read))
            }
            (4..=7, Type::Apply(Chan, read)) | (_, Type::Apply(Input, read)) => {
                Type::apply(Input, self.supertype(read))
            }
            (8..=9, Type::Apply(Ref, written)) | (_, Type::Apply(Sink, written)) => {
                Type::apply(Sink, self.subtype(written))
            }
            (8..=9, Type::Apply(Chan, written)) | (_, Type::Apply(Output, written)) => {
                Type::apply(Output, self.subtype(written))
            }
            (_, Type::Apply(constructor, contents)) => {
                Type::apply(*constructor, self.equivalent(contents))
            }
            (_, Type::Intersection(left, right)) => {
                let part = self.choices.pick(&[left, right]);
                self.supertype(part)
            }
            (_, Type::Above(parts)) => {
                let part = self.choices.pick(&parts[1..]);
                self.supertype(&part)
            }
            (_, Type::Overloaded(parts)) => {
                let branch = self.choices.pick(&Type::branches(parts));
                self.supertype(&branch)
            }
            (_, Type::Recursive(body)) => self.vary_recursive(body, Self::supertype),
            (_, Type::Variable(variable)) => self.supertype(&variable.bound),
            (_, Type::Quantified(quantified)) => self.vary_quantified(quantified, Self::supertype),
            _ => self.equivalent(ty),
        }
    }

    pub fn equivalent(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Record(fields) => {
                Type::Record(self.fewer(fields, fields.len(), Self::equivalent))
            }
            Type::Variant(cases) => Type::Variant(self.fewer(cases, cases.len(), Self::equivalent)),
            Type::Arrow(domain, result) => {
                Type::arrow(self.equivalent(domain), self.equivalent(result))
            }
            Type::Apply(constructor, argument) => {
                Type::apply(*constructor, self.equivalent(argument))
            }
            Type::Union(left, right) => Type::Union(right.clone(), left.clone()),
            Type::Recursive(body) => self.vary_recursive(body, Self::equivalent),
            Type::Quantified(quantified) => self.vary_quantified(quantified, Self::equivalent),
            Type::Nat if self.knows(Axiom::BoolToNat) && self.choices.one_in(2) => {
                self.union(Type::Nat, Type::Bool)
            }
            Type::Int if self.choices.one_in(4) => self.union(Type::Int, Type::Nat),
            _ => ty.clone(),
        }
    }

    fn more(&mut self, fields: &Fields, change: fn(&mut Self, &Type) -> Type) -> Fields {
        let mut more = self.fields(fields, 0, 1);
        more.extend(fields.iter().map(|(label, ty)| (*label, change(self, ty))));
        self.choices.shuffle(&mut more);
        more
    }

    pub fn fewer(
        &mut self,
        fields: &Fields,
        fewest: usize,
        change: fn(&mut Self, &Type) -> Type,
    ) -> Fields {
        let mut fewer = fields.clone();
        self.choices.shuffle(&mut fewer);
        fewer.truncate(fields.len().saturating_sub(self.choices.below(3)).max(fewest));
        fewer.iter().map(|(label, ty)| (*label, change(self, ty))).collect()
    }
}
