//! Random types, and random types above and below a given one.

use std::fmt;

use super::Generator;

pub const LABELS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

pub type Fields = Vec<(&'static str, Type)>;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Top,
    Unit,
    Bool,
    Nat,
    Int,
    Float,
    String,
    /// A nominal type of positive integers, which is declared to be below `Int`.
    Pos,
    Arrow(Box<Type>, Box<Type>),
    Record(Fields),
    Variant(Fields),
    Apply(Constructor, Box<Type>),
    /// Of two records with no label in common, two arrows from base types that no value has both
    /// of, two arrows with one domain and such records as results, or the two views of a cell.
    Intersection(Box<Type>, Box<Type>),
    /// Of two different forms, so that no value fits both sides and printing is determined.
    Union(Box<Type>, Box<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constructor {
    Ref,
    Source,
    Sink,
    List,
    Array,
    Chan,
    Input,
    Output,
}

impl Type {
    pub fn arrow(domain: Type, result: Type) -> Type {
        Type::Arrow(Box::new(domain), Box::new(result))
    }

    pub fn apply(constructor: Constructor, argument: Type) -> Type {
        Type::Apply(constructor, Box::new(argument))
    }

    /// Whether it is surely a subtype. The answer need not be complete.
    pub fn is_below(&self, other: &Type) -> bool {
        use Constructor::{Input, List, Source};
        let within = |fewer: &Fields, more: &Fields, relates: fn(&Type, &Type) -> bool| {
            fewer
                .iter()
                .all(|(label, s)| more.iter().any(|(other, t)| label == other && relates(s, t)))
        };
        match (self, other) {
            (_, Type::Top)
            | (Type::Nat | Type::Pos, Type::Int)
            | (Type::Nat | Type::Pos | Type::Int, Type::Float) => true,
            (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => t1.is_below(s1) && s2.is_below(t2),
            (Type::Record(s), Type::Record(t)) => within(t, s, |t, s| s.is_below(t)),
            (Type::Variant(s), Type::Variant(t)) => within(s, t, Type::is_below),
            (Type::Apply(c @ (List | Source | Input), s), Type::Apply(d, t)) => {
                c == d && s.is_below(t)
            }
            _ => self == other,
        }
    }
}

impl Generator<'_> {
    pub fn any_type(&mut self, depth: usize) -> Type {
        use Constructor::*;
        let Some(depth) = depth.checked_sub(1) else { return self.base_type() };
        match self.choices.below(16) {
            0..=2 => self.base_type(),
            3..=6 => Type::Record(self.fields(&[], 0, depth)),
            7..=8 => Type::Variant(self.fields(&[], 1, depth)),
            9..=10 => Type::arrow(self.any_type(depth), self.any_type(depth)),
            11 => Type::apply(List, self.any_type(depth)),
            12..=13 => {
                let constructor = self
                    .choices
                    .pick(&[Ref, Source, Sink, Array, Ref, Source, Chan, Input, Output]);
                Type::apply(constructor, self.any_type(depth))
            }
            14 => self.intersection(depth),
            _ => {
                let mut sides = [
                    Type::String,
                    Type::Int,
                    Type::Record(self.fields(&[], 0, depth)),
                    Type::arrow(Type::Nat, self.any_type(depth)),
                ];
                self.choices.shuffle(&mut sides);
                let [left, right, ..] = sides;
                Type::Union(Box::new(left), Box::new(right))
            }
        }
    }

    fn base_type(&mut self) -> Type {
        use Type::*;
        self.choices.pick(&[Nat, Bool, Int, Float, String, Unit, Top, Pos, Nat, Int])
    }

    fn intersection(&mut self, depth: usize) -> Type {
        let (left, right) = match self.choices.below(4) {
            choice @ (0 | 3) => {
                let left = self.fields(&[], 1, depth);
                let records = [self.fields(&left, 0, depth), left].map(Type::Record);
                records
                    .map(|record| if choice == 0 { record } else { Type::arrow(Type::Int, record) })
                    .into()
            }
            1 => {
                let (domain, result) = (
                    self.choices.pick(&[Type::Nat, Type::Float, Type::Unit]),
                    self.any_type(depth),
                );
                (Type::arrow(domain, result.clone()), Type::arrow(Type::String, result))
            }
            _ => {
                let contents = self.any_type(depth);
                (
                    Type::apply(Constructor::Source, contents.clone()),
                    Type::apply(Constructor::Sink, contents),
                )
            }
        };
        Type::Intersection(Box::new(left), Box::new(right))
    }

    /// At least `fewest` fields, if there are labels that `taken` does not have.
    pub fn fields(&mut self, taken: &[(&str, Type)], fewest: usize, depth: usize) -> Fields {
        let mut labels: Vec<_> = LABELS
            .into_iter()
            .filter(|label| taken.iter().all(|(other, _)| other != label))
            .collect();
        self.choices.shuffle(&mut labels);
        labels.truncate(fewest + self.choices.below(4));
        labels.into_iter().map(|label| (label, self.any_type(depth))).collect()
    }

    pub fn subtype(&mut self, ty: &Type) -> Type {
        use Constructor::*;
        if self.choices.below(4) == 0 {
            return ty.clone();
        }
        match ty {
            Type::Top => self.any_type(1),
            Type::Nat if self.truths_are_numbers && self.choices.one_in(3) => Type::Bool,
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
            _ => ty.clone(),
        }
    }

    pub fn supertype(&mut self, ty: &Type) -> Type {
        use Constructor::*;
        match (self.choices.below(12), ty) {
            (0..=2, _) => ty.clone(),
            (3, _) => Type::Top,
            (_, Type::Bool) if self.truths_are_numbers => {
                self.choices.pick(&[Type::Nat, Type::Float])
            }
            (4, Type::Nat | Type::Int | Type::Record(_)) => {
                Type::Union(Box::new(Type::String), Box::new(ty.clone()))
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
            _ => self.equivalent(ty),
        }
    }

    fn equivalent(&mut self, ty: &Type) -> Type {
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
            _ => ty.clone(),
        }
    }

    fn more(&mut self, fields: &Fields, change: fn(&mut Self, &Type) -> Type) -> Fields {
        let mut more = self.fields(fields, 0, 1);
        more.extend(fields.iter().map(|(label, ty)| (*label, change(self, ty))));
        self.choices.shuffle(&mut more);
        more
    }

    fn fewer(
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

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |fields: &Fields| {
            fields.iter().map(|(label, ty)| format!("{label}:{ty}")).collect::<Vec<_>>().join(", ")
        };
        match self {
            Type::Arrow(domain, result) => write!(f, "({domain} -> {result})"),
            Type::Record(fields) => write!(f, "{{{}}}", list(fields)),
            Type::Variant(cases) => write!(f, "<{}>", list(cases)),
            Type::Apply(constructor, argument) => write!(f, "({constructor:?} {argument})"),
            Type::Intersection(left, right) => write!(f, r"({left} /\ {right})"),
            Type::Union(left, right) => write!(f, r"({left} \/ {right})"),
            base => write!(f, "{base:?}"),
        }
    }
}
