//! Type tests that are near the line between passing and failing, and that print what they found.

use super::Generator;
use super::types::{Constructor, Type};

/// A function of the top level that tests its argument.
pub struct Probe {
    name: String,
    /// The type that its tests are near to.
    subject: Type,
}

impl Generator<'_> {
    pub fn probes(&mut self, commands: &mut Vec<String>) -> Vec<Probe> {
        let count = if self.has_casts { self.choices.below(3) } else { 0 };
        let probes = (0..count).map(|_| {
            let (name, mut subject) = (self.name(), self.any_type(1));
            if self.choices.one_in(3) {
                subject =
                    Type::apply(self.choices.pick(&[Constructor::Ref, Constructor::List]), subject);
            }
            let view = self.supertype(&subject);
            commands.push(format!("{name} = lambda x:{view}. {}", self.tests_near("x", &subject)));
            Probe { name, subject }
        });
        probes.collect()
    }

    pub fn call_probe(&mut self, Probe { name, subject }: &Probe) -> String {
        let narrower = self.subtype(subject);
        format!("{name} ({} as {subject})", self.exactly(&narrower, 1))
    }

    /// Tests a term whose value is one of `ty`, and then tests the result.
    pub fn tests_near(&mut self, term: &str, ty: &Type) -> String {
        let [first, second] = [(); 2].map(|()| self.plainly(|this| this.near(&ty.plain())));
        let again = format!("if it in {second} then again -> <a=again> else <b=unit>");
        format!("if {term} in {first} then it -> <a={{it, {again}}}> else <b=unit>")
    }

    /// A type with the outline of `ty`, whose numbers may be narrower and whose records have fewer
    /// fields. No term is ever made at it, so it may have no values.
    fn near(&mut self, ty: &Type) -> Type {
        match (self.choices.below(8), ty) {
            (6, _) => {
                let [left, right] = [(); 2].map(|()| self.near(ty));
                self.union(left, right)
            }
            (7, Type::Record(_) | Type::Variant(_) | Type::Apply(Constructor::List, _)) => {
                let [left, right] = [(); 2].map(|()| Box::new(self.near(ty)));
                self.combination(Type::Intersection(left, right))
            }
            (_, Type::Nat | Type::Int | Type::Float | Type::Pos | Type::Top) => {
                self.choices.pick(&[
                    Type::Int,
                    Type::Nat,
                    Type::Float,
                    ty.clone(),
                    Type::Nat,
                    Type::Int,
                    Type::String,
                ])
            }
            (_, Type::Record(fields)) => Type::Record(self.fewer(fields, 0, Self::near)),
            (_, Type::Variant(cases)) => Type::Variant(self.fewer(cases, 1, Self::near)),
            (_, Type::Apply(Constructor::List, element)) => {
                Type::apply(Constructor::List, self.near(element))
            }
            (_, Type::Union(left, right)) => {
                let side = self.choices.pick(&[left, right]);
                self.near(side)
            }
            (_, Type::Above(parts)) => self.near(&parts[0]),
            (_, Type::Recursive(body)) => {
                let body = self.near(body);
                self.tie(body)
            }
            _ => self.supertype(ty),
        }
    }
}
