//! Random types, which print as source text.
//!
//! Two independent types are seldom related. So there are few labels and base types, and a type's
//! relatives are made from it by following the rules at random.

use std::fmt;

use lsubc_typing::{Constructor, Variance};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

const LABELS: [&str; 3] = ["a", "b", "c"];
const TOWER: [&str; 3] = ["Nat", "Int", "Float"];
const NAMES: [&str; 10] =
    ["Nat", "Nat", "Int", "Int", "Float", "Bool", "String", "Unit", "Top", "Bot"];

pub type Fields = Vec<(&'static str, Type)>;

#[derive(Clone)]
pub enum Type {
    Name(&'static str),
    Arrow(Box<Type>, Box<Type>),
    Record(Fields),
    Variant(Fields),
    Apply(Constructor, Box<Type>),
    Intersection(Box<Type>, Box<Type>),
    Union(Box<Type>, Box<Type>),
    Rec(usize, Box<Type>),
    Variable(usize),
}

pub fn arrow(domain: Type, result: Type) -> Type {
    Type::Arrow(domain.into(), result.into())
}

pub fn both(left: Type, right: Type) -> Type {
    Type::Intersection(left.into(), right.into())
}

pub fn either(left: Type, right: Type) -> Type {
    Type::Union(left.into(), right.into())
}

pub fn any_type() -> impl Strategy<Value = Type> + Clone {
    prop_oneof![shape(select(&NAMES[..]).prop_map(Type::Name), 0), recursive_type()]
}

pub fn recursive_type() -> impl Strategy<Value = Type> + Clone {
    let leaf =
        prop_oneof![select(&NAMES[..]).prop_map(Type::Name), (0..3usize).prop_map(Type::Variable)];
    shape(leaf, 2).prop_map(|body| Type::Rec(0, body.into()).closed(0, 0))
}

/// Types over some leaves. `binders` is the weight of `Rec`, whose variables are not yet in scope.
fn shape(leaf: impl Strategy<Value = Type> + 'static, binders: u32) -> BoxedStrategy<Type> {
    let shapes = leaf.prop_recursive(4, 24, 2, move |inner| {
        let binder = inner.clone().prop_map(|body| Type::Rec(0, body.into()));
        let pair = (inner.clone(), inner.clone());
        let function = pair.clone().prop_map(|(domain, result)| arrow(domain, result));
        let record = fields(inner.clone(), 0).prop_map(Type::Record);
        let variant = fields(inner.clone(), 1).prop_map(Type::Variant);
        let applied = (select(&Constructor::ALL[..]), inner)
            .prop_map(|(constructor, argument)| Type::Apply(constructor, argument.into()));
        // Members of one form are the ones that merge, distribute and absorb each other.
        let members = prop_oneof![
            3 => pair,
            1 => (function.clone(), function.clone()),
            1 => (record.clone(), record.clone()),
        ];
        prop_oneof![
            2 => function,
            2 => record,
            1 => variant,
            2 => applied,
            3 => members.clone().prop_map(|(left, right)| both(left, right)),
            3 => members.prop_map(|(left, right)| either(left, right)),
            binders => binder,
        ]
    });
    shapes.boxed()
}

fn fields(inner: BoxedStrategy<Type>, fewest: usize) -> impl Strategy<Value = Fields> + Clone {
    let labels = subsequence(&LABELS[..], fewest..=LABELS.len()).prop_shuffle();
    (labels, vec(inner, LABELS.len()))
        .prop_map(|(labels, types)| labels.into_iter().zip(types).collect())
}

/// A type, a supertype of it, and a supertype of that.
pub fn chain() -> impl Strategy<Value = [Type; 3]> {
    (any_type(), walk()).prop_map(|(middle, mut walk)| {
        [walk.from(&middle, Direction::Down), middle.clone(), walk.from(&middle, Direction::Up)]
    })
}

/// Two types that are equivalent by the laws of a lattice and the order of labels.
pub fn equivalents() -> impl Strategy<Value = [Type; 2]> {
    (any_type(), walk())
        .prop_map(|(ty, mut walk)| [(); 2].map(|()| walk.from(&ty, Direction::Level)))
}

/// Relatives of one type, which may or may not be related to each other.
pub fn family<const N: usize>() -> impl Strategy<Value = [Type; N]> {
    family_of(any_type())
}

pub fn family_of<const N: usize>(
    ancestor: impl Strategy<Value = Type>,
) -> impl Strategy<Value = [Type; N]> {
    (ancestor, walk()).prop_map(|(ty, mut walk)| {
        [(); N].map(|()| {
            let directions = [Direction::Up, Direction::Down, Direction::Level];
            let [first, second] = [(); 2].map(|()| directions[walk.choose(directions.len())]);
            let halfway = walk.from(&ty, first);
            walk.from(&halfway, second)
        })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
    Level,
}

impl Direction {
    fn reversed(self) -> Direction {
        match self {
            Direction::Up => Direction::Down,
            Direction::Down => Direction::Up,
            Direction::Level => Direction::Level,
        }
    }
}

/// A way through the subtype relation. The choice 0 changes nothing, so a failure shrinks toward
/// types that differ little.
#[derive(Clone, Debug)]
struct Walk {
    choices: Vec<u8>,
    /// Types to add, as members and fields.
    strangers: Vec<Type>,
}

fn walk() -> impl Strategy<Value = Walk> {
    let stranger = prop_oneof![2 => select(&NAMES[..]).prop_map(Type::Name), 1 => any_type()];
    (vec(any::<u8>(), 200), vec(stranger, 3))
        .prop_map(|(choices, strangers)| Walk { choices, strangers })
}

impl Walk {
    fn choose(&mut self, count: usize) -> usize {
        self.choices.pop().map_or(0, |choice| usize::from(choice) % count)
    }

    fn stranger(&mut self) -> Type {
        let index = self.choose(self.strangers.len());
        self.strangers[index].clone()
    }

    fn from(&mut self, start: &Type, direction: Direction) -> Type {
        let ty = self.inside(start, direction);
        match (self.choose(24), direction) {
            (1 | 2, Direction::Up) => either(self.stranger(), ty),
            (1 | 2, Direction::Down) => both(self.stranger(), ty),
            (3, Direction::Up) => Type::Name("Top"),
            (3, Direction::Down) => Type::Name("Bot"),
            (4 | 5, _) => either(ty, self.inside(start, direction)),
            (6 | 7, _) => both(ty, self.inside(start, direction)),
            (8, _) => either(both(self.stranger(), ty.clone()), ty),
            (9, _) => both(either(ty.clone(), self.stranger()), ty),
            _ => ty,
        }
    }

    /// A step by the rules for the type's own form.
    fn inside(&mut self, ty: &Type, direction: Direction) -> Type {
        match ty {
            Type::Name(name) => Type::Name(self.number(name, direction)),
            Type::Arrow(domain, result) => {
                arrow(self.from(domain, direction.reversed()), self.from(result, direction))
            }
            Type::Record(fields) => Type::Record(self.fields(fields, direction, Direction::Down)),
            Type::Variant(cases) => Type::Variant(self.fields(cases, direction, Direction::Up)),
            Type::Apply(constructor, argument) => self.applied(*constructor, argument, direction),
            Type::Intersection(left, right) => self.members([left, right], direction, true),
            Type::Union(left, right) => self.members([left, right], direction, false),
            Type::Rec(variable, body) => self.recursive(*variable, body, direction),
            Type::Variable(_) => ty.clone(),
        }
    }

    /// The body may move up or down only if it is monotone in the variable. The cycle may also be
    /// unfolded once, or made twice as long, with other steps at each turn. That squares the
    /// size, so it is done only to a small type.
    fn recursive(&mut self, variable: usize, body: &Type, direction: Direction) -> Type {
        let direction = if body.is_monotone(variable) { direction } else { Direction::Level };
        let turn = self.from(body, direction);
        match self.choose(if turn.size() <= 20 { 5 } else { 1 }) {
            1 => self.from(body, direction).replace(variable, &Type::Rec(variable, turn.into())),
            2 => Type::Rec(variable, self.from(body, direction).replace(variable, &turn).into()),
            _ => Type::Rec(variable, turn.into()),
        }
    }

    fn number(&mut self, name: &'static str, direction: Direction) -> &'static str {
        let Some(rung) = TOWER.iter().position(|&number| number == name) else { return name };
        match direction {
            Direction::Up => TOWER[rung + self.choose(TOWER.len() - rung)],
            Direction::Down => TOWER[rung - self.choose(rung + 1)],
            Direction::Level => name,
        }
    }

    /// Labels are gained in the direction `wider`, and lost in the other.
    fn fields(&mut self, fields: &Fields, direction: Direction, wider: Direction) -> Fields {
        let mut fields: Fields =
            fields.iter().map(|(label, ty)| (*label, self.from(ty, direction))).collect();
        let turn = self.choose(fields.len().max(1));
        fields.rotate_left(turn);
        let unused = LABELS.into_iter().find(|&label| fields.iter().all(|field| field.0 != label));
        match self.choose(2) {
            1 if direction == wider => fields.extend(unused.map(|label| (label, self.stranger()))),
            1 if direction == wider.reversed() && fields.len() > 1 => _ = fields.pop(),
            _ => {}
        }
        fields
    }

    fn applied(&mut self, start: Constructor, argument: &Type, direction: Direction) -> Type {
        let reached = Constructor::ALL.into_iter().filter(|&other| match direction {
            Direction::Up => other.viewed() == Some(start),
            Direction::Down => start.viewed() == Some(other),
            Direction::Level => false,
        });
        let constructors: Vec<_> = [start].into_iter().chain(reached).collect();
        let end = constructors[self.choose(constructors.len())];
        let upper = if direction == Direction::Up { end } else { start };
        let direction = match upper.variance() {
            Variance::Covariant => direction,
            Variance::Contravariant => direction.reversed(),
            Variance::Invariant => Direction::Level,
        };
        Type::Apply(end, self.from(argument, direction).into())
    }

    fn members(&mut self, members: [&Type; 2], direction: Direction, are_parts: bool) -> Type {
        let combine = if are_parts { both } else { either };
        let fewer = if are_parts { Direction::Up } else { Direction::Down };
        let [left, right] = members.map(|member| self.from(member, direction));
        match (self.choose(6), left) {
            (1, left) if direction == fewer => left,
            (2, _) if direction == fewer => right,
            (3, left) => combine(right, left),
            (4, Type::Intersection(first, second)) if are_parts => {
                both(*first, both(*second, right))
            }
            (4, Type::Union(first, second)) if !are_parts => either(*first, either(*second, right)),
            (_, left) => combine(left, right),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |fields: &Fields| {
            let fields: Vec<_> = fields.iter().map(|(label, ty)| format!("{label}:{ty}")).collect();
            fields.join(", ")
        };
        match self {
            Type::Name(name) => write!(f, "{name}"),
            Type::Arrow(domain, result) => write!(f, "({domain} -> {result})"),
            Type::Record(fields) => write!(f, "{{{}}}", listed(fields)),
            Type::Variant(cases) => write!(f, "<{}>", listed(cases)),
            Type::Apply(constructor, argument) => write!(f, "({} {argument})", constructor.name()),
            Type::Intersection(left, right) => write!(f, r"({left} /\ {right})"),
            Type::Union(left, right) => write!(f, r"({left} \/ {right})"),
            Type::Rec(variable, body) => write!(f, "(Rec X{variable}. {body})"),
            Type::Variable(variable) => write!(f, "X{variable}"),
        }
    }
}

/// A counterexample is shown as text that can be pasted into a program.
impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
