//! Random types.

use std::fmt;

use super::Generator;
use super::quantifiers::{Quantified, Variable};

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
    /// A nominal type of positive integers, which is declared to be below `Int`, and in some
    /// programs below `String` too.
    Pos,
    Arrow(Box<Type>, Box<Type>),
    Record(Fields),
    Variant(Fields),
    Apply(Constructor, Box<Type>),
    /// Of two records with no label in common, two arrows with one result, two arrows with one
    /// domain and such records as results, or the two views of a cell.
    Intersection(Box<Type>, Box<Type>),
    /// The intersection of the last two, which are any supertypes of the first. Its values are made
    /// at the first.
    Above(Box<[Type; 3]>),
    /// The type of an overloaded function that gives `{a=argument, b=…}`. The first domain is below
    /// the second, and the third type is that of `b`.
    Overloaded(Box<[Type; 3]>),
    Union(Box<Type>, Box<Type>),
    /// `Rec X. T`, in which `X` is [`Type::Itself`].
    Recursive(Box<Type>),
    /// The variable of the nearest [`Type::Recursive`]. No term is made at a type where it is free.
    Itself,
    Variable(Box<Variable>),
    Quantified(Box<Quantified>),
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

    /// The two branches of an [`Type::Overloaded`].
    pub fn branches([narrow, wide, extra]: &[Type; 3]) -> [Type; 2] {
        [narrow, wide].map(|domain| {
            Type::arrow(
                domain.clone(),
                Type::Record(vec![("a", domain.clone()), ("b", extra.clone())]),
            )
        })
    }

    /// Changes each of the types directly inside it.
    pub fn map(&self, change: &dyn Fn(&Type) -> Type) -> Type {
        let part = |part: &Type| Box::new(change(part));
        let each = |parts: &Fields| parts.iter().map(|(label, ty)| (*label, change(ty))).collect();
        let three = |parts: &[Type; 3]| Box::new(parts.each_ref().map(change));
        let bounded =
            |old: &Variable| Variable { name: old.name.clone(), bound: change(&old.bound) };
        match self {
            Type::Arrow(domain, result) => Type::Arrow(part(domain), part(result)),
            Type::Record(fields) => Type::Record(each(fields)),
            Type::Variant(cases) => Type::Variant(each(cases)),
            Type::Apply(constructor, argument) => Type::Apply(*constructor, part(argument)),
            Type::Intersection(left, right) => Type::Intersection(part(left), part(right)),
            Type::Union(left, right) => Type::Union(part(left), part(right)),
            Type::Above(parts) => Type::Above(three(parts)),
            Type::Overloaded(parts) => Type::Overloaded(three(parts)),
            Type::Recursive(body) => Type::Recursive(part(body)),
            Type::Variable(variable) => bounded(variable).ty(),
            Type::Quantified(old) => {
                Quantified { variable: bounded(&old.variable), body: change(&old.body), ..**old }
                    .ty()
            }
            _ => self.clone(),
        }
    }

    /// Whether it, or any type inside it, passes the test.
    pub fn contains(&self, test: fn(&Type) -> bool) -> bool {
        test(self)
            || match self {
                Type::Arrow(left, right)
                | Type::Intersection(left, right)
                | Type::Union(left, right) => left.contains(test) || right.contains(test),
                Type::Record(parts) | Type::Variant(parts) => {
                    parts.iter().any(|(_, part)| part.contains(test))
                }
                Type::Apply(_, argument) | Type::Recursive(argument) => argument.contains(test),
                Type::Above(parts) | Type::Overloaded(parts) => {
                    parts.iter().any(|part| part.contains(test))
                }
                Type::Variable(variable) => variable.bound.contains(test),
                Type::Quantified(inner) => {
                    inner.variable.bound.contains(test) || inner.body.contains(test)
                }
                _ => false,
            }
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
            (Type::Variable(variable), _) => self == other || variable.bound.is_below(other),
            _ => self == other,
        }
    }
}

impl Generator<'_> {
    pub fn any_type(&mut self, depth: usize) -> Type {
        let Some(depth) = depth.checked_sub(1) else { return self.base_type() };
        if self.allows_generic_types() && self.choices.one_in(6) {
            return self.quantified(|this| this.structured_type(depth)).ty();
        }
        self.structured_type(depth)
    }

    /// A type whose parts have the given depth.
    pub fn structured_type(&mut self, depth: usize) -> Type {
        use Constructor::*;
        match self.choices.below(21) {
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
            18.. => self.recursive_type(depth),
            choice => self.plainly(|this| this.any_combination(choice - 14, depth)),
        }
    }

    fn any_combination(&mut self, choice: usize, depth: usize) -> Type {
        match choice {
            0 => self.intersection(depth),
            1 => {
                let (narrow, extra) = (self.any_type(depth), self.any_type(depth));
                let wide = self.supertype(&narrow);
                self.combination(Type::Overloaded(Box::new([narrow, wide, extra])))
            }
            2 => {
                let [left, right] = [(); 2].map(|()| self.any_type(depth));
                self.union(left, right)
            }
            _ => {
                let common = Type::Record(self.fields(&[], 2, depth));
                self.combination_above(&common)
            }
        }
    }

    pub fn union(&mut self, left: Type, right: Type) -> Type {
        let mut sides = [left, right];
        self.choices.shuffle(&mut sides);
        let [left, right] = sides.map(Box::new);
        self.combination(Type::Union(left, right))
    }

    /// A union or an intersection of two supertypes, whose members therefore overlap.
    pub fn combination_above(&mut self, ty: &Type) -> Type {
        let [left, right] = [(); 2].map(|()| self.supertype(ty));
        // Below an intersection of arrows, an overloaded function could have to run two branches.
        let is_intersection =
            |ty: &Type| matches!(ty, Type::Intersection(..) | Type::Above(_) | Type::Overloaded(_));
        if self.choices.one_in(2)
            || ty.is_open()
            || [ty, &left, &right].iter().any(|ty| ty.contains(is_intersection))
        {
            return self.union(left, right);
        }
        let other = self.any_type(1);
        let left = if self.choices.one_in(2) { self.union(left, other) } else { left };
        self.combination(Type::Above(Box::new([ty.clone(), left, right])))
    }

    /// A `coerce` that would absorb a member of an earlier combination is an error, so this gives
    /// up the axioms that are still to come if they could.
    pub fn combination(&mut self, ty: Type) -> Type {
        self.coming.retain(|axiom| !ty.contains(axiom.is_lower_end()));
        ty
    }

    fn base_type(&mut self) -> Type {
        use Type::*;
        let types = [Nat, Bool, Int, Float, String, Unit, Top, Pos, Nat, Int, Float, Float];
        self.variable_below(&Top).unwrap_or_else(|| self.choices.pick(&types))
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
        self.combination(Type::Intersection(Box::new(left), Box::new(right)))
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
            Type::Above(parts) => write!(f, r"({} /\ {})", parts[1], parts[2]),
            Type::Overloaded(parts) => {
                let [narrow, wide] = Type::branches(parts);
                write!(f, r"({narrow} /\ {wide})")
            }
            Type::Union(left, right) => write!(f, r"({left} \/ {right})"),
            Type::Recursive(body) => write!(f, "(Rec X. {body})"),
            Type::Variable(variable) => write!(f, "{}", variable.name),
            Type::Quantified(quantified) => write!(f, "{quantified}"),
            Type::Itself => write!(f, "X"),
            base => write!(f, "{base:?}"),
        }
    }
}
