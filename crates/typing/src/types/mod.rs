//! Interned types.
//!
//! Each question about a type ignores different details. So a type is stored as it was written, and
//! has four more forms. Take `P = {y:Nat, x:Nat}` and `Q = {p:P} /\ {b:Bool}`:
//!
//! | Form | Of `Q` | Used for |
//! |---|---|---|
//! | written | `Q` | printing |
//! | head | `{p:P} /\ {b:Bool}` | choosing a rule |
//! | plain | `{p:{y:Nat, x:Nat}} /\ {b:Bool}` | "the same type" in a rule |
//! | normal | `{p:P, b:Bool}` | the structure of a value |
//! | canonical | `{b:Bool, p:{x:Nat, y:Nat}}` | the contents of a cell, and layout |
//!
//! - The *head* form expands only the outermost aliases, and so shows the head constructor.
//! - The *plain* form expands every alias.
//! - The *normal* form simplifies an outermost intersection or union. It is a different type, so it
//!   takes a subtyping derivation (S-Normal) to get from a type to its normal form or back.
//! - The *canonical* form is plain and normal throughout, and has its labels and members sorted.
//!   Types that are subtypes of each other share it, unless the proof needs a distributive rule.
//!
//! A recursive type has no finite expansion. Its plain form is the first type that was interned
//! with the same infinite expansion, and likewise for its canonical form. So two types still have
//! the same form exactly if those ids are equal, but the parts of such a form may be any types.
//! The same goes for a quantified type, whose forms ignore the names of bound variables.

mod forms;
mod knots;
mod quantifiers;
mod show;
mod substitution;

use std::sync::Arc;

use lsubc_base::{
    EntityRef, FreeVariables, Ground, HashMap, IndexMap, IndexSet, Labelled, PrimaryMap,
    Quantifiers, RegularTrees, Symbol, handle, truncate,
};

use crate::{BindingId, Constructor};
use forms::Forms;
pub use quantifiers::{Quantified, TypeVariable};

handle!(pub TypeId, "type");
handle!(pub DeclaredId, "declared");

pub type Fields = Labelled<TypeId>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Top,
    Bot,
    Base(Base),
    Arrow(TypeId, TypeId),
    Record(Fields),
    Variant(Fields),
    Apply(Constructor, TypeId),
    /// An intersection or a union, of two or more members.
    Combined(Combination, Arc<[TypeId]>),
    Variable(TypeVariable),
    Quantified(Quantified),
    /// Another way to write a type: an abbreviation stands for its definition, and a recursive type
    /// for its unfolding.
    Alias(Spelling, Meaning),
    /// The type of something whose error has been reported. It fits everywhere.
    Unknown,
}

/// How an alias is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// A name with its arguments, such as `Point` or `Pair Nat Bool`.
    Name(Symbol, Arc<[TypeId]>),
    /// `Rec X. T`, with this `X`.
    Rec(Symbol),
}

/// Where to find the type that an alias stands for. [`Types::meaning`] reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Earlier(TypeId),
    /// The alias is a *knot*: it was interned before its meaning, which may therefore contain it.
    /// This is the knot's own id, which keeps it apart from other knots of the same spelling.
    Knot(TypeId),
}

/// A *combination* is an intersection or a union. The members of an intersection are called its
/// *parts*, and those of a union its *sides*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combination {
    Intersection,
    Union,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Ground(Ground),
    Declared(DeclaredId),
}

/// A base type that the program declares.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub name: Symbol,
    /// What a nominal type wraps. An opaque type wraps nothing, and has no values.
    pub representation: Option<TypeId>,
    /// The function after `where`.
    pub predicate: Option<BindingId>,
}

impl Declared {
    pub(crate) fn opaque(name: Symbol) -> Declared {
        Declared { name, representation: None, predicate: None }
    }
}

impl TypeId {
    pub const UNIT: TypeId = TypeId::ground(Ground::Unit);
    pub const BOOL: TypeId = TypeId::ground(Ground::Bool);
    pub const NAT: TypeId = TypeId::ground(Ground::Nat);
    pub const INT: TypeId = TypeId::ground(Ground::Int);
    pub const FLOAT: TypeId = TypeId::ground(Ground::Float);
    pub const STRING: TypeId = TypeId::ground(Ground::String);
    pub const TOP: TypeId = TypeId(Ground::ALL.len() as u32);
    pub const BOT: TypeId = TypeId(Self::TOP.0 + 1);
    pub(crate) const UNKNOWN: TypeId = TypeId(Self::TOP.0 + 2);

    pub const fn ground(ground: Ground) -> TypeId {
        TypeId(ground as u32)
    }
}

/// The arena of types. They share their parts, and may contain themselves, so a walk over one must
/// remember where it has been. Every cycle passes through a knot.
#[derive(Clone, Debug)]
pub struct Types {
    interned: IndexSet<Type>,
    forms: PrimaryMap<TypeId, Forms>,
    pub declared: PrimaryMap<DeclaredId, Declared>,
    /// The meaning of each knot that has been tied.
    knots: HashMap<TypeId, TypeId>,
    untied_knots: usize,
    /// The types that reach a knot which was untied when they were interned. They have no forms yet.
    open: Vec<TypeId>,
    /// The recursive types that lack their canonical form, and perhaps their normal form.
    unsettled: IndexSet<TypeId>,
    /// The plain forms of recursive types. A node's label is its type with every part blanked.
    plain_trees: RegularTrees<TypeId, Type>,
    canonical_trees: RegularTrees<TypeId, Type>,
    variables: FreeVariables<TypeId>,
    plain_quantifiers: Quantifiers<TypeId>,
    canonical_quantifiers: Quantifiers<TypeId>,
    /// The body of each quantified type, at each argument that has been substituted into it.
    instances: IndexMap<(TypeId, TypeId), TypeId>,
}

impl Types {
    pub(crate) fn new() -> Types {
        let mut types = Types {
            interned: IndexSet::default(),
            forms: PrimaryMap::new(),
            declared: PrimaryMap::new(),
            knots: HashMap::default(),
            untied_knots: 0,
            open: Vec::new(),
            unsettled: IndexSet::default(),
            plain_trees: RegularTrees::default(),
            canonical_trees: RegularTrees::default(),
            variables: FreeVariables::default(),
            plain_quantifiers: Quantifiers::default(),
            canonical_quantifiers: Quantifiers::default(),
            instances: IndexMap::default(),
        };
        let grounds = Ground::ALL.map(|ground| Type::Base(Base::Ground(ground)));
        for constant in grounds.into_iter().chain([Type::Top, Type::Bot, Type::Unknown]) {
            types.intern(constant);
        }
        types
    }

    pub fn arrow(&mut self, domain: TypeId, result: TypeId) -> TypeId {
        self.intern(Type::Arrow(domain, result))
    }

    pub fn apply(&mut self, constructor: Constructor, argument: TypeId) -> TypeId {
        self.intern(Type::Apply(constructor, argument))
    }

    /// A base type that differs from every other, whatever its name.
    pub(crate) fn declare(&mut self, declared: Declared) -> TypeId {
        let declared = self.declared.push(declared);
        self.intern(Type::Base(Base::Declared(declared)))
    }

    /// The declaration of a base type, if the program declared it.
    pub fn declaration(&self, ty: TypeId) -> Option<Declared> {
        let Type::Base(Base::Declared(id)) = *self.head(ty) else { return None };
        Some(self.declared[id])
    }

    /// What a nominal type wraps.
    pub fn representation(&self, ty: TypeId) -> Option<TypeId> {
        self.declaration(ty)?.representation
    }

    /// The fields of a record type, or the cases of a variant type. The caller knows that the type
    /// is one of the two.
    pub fn labelled(&self, ty: TypeId) -> &Fields {
        let (Type::Record(parts) | Type::Variant(parts)) = self.normal_head(ty) else {
            unreachable!("a valid derivation has a record or a variant here")
        };
        parts
    }

    /// The domain and the result of a type that is known to be an arrow.
    pub fn arrow_parts(&self, arrow: TypeId) -> (TypeId, TypeId) {
        let Type::Arrow(domain, result) = *self.normal_head(arrow) else {
            unreachable!("a function has an arrow type")
        };
        (domain, result)
    }

    /// The `T` of a type that is `constructor T`.
    pub fn argument(&self, ty: TypeId, constructor: Constructor) -> Option<TypeId> {
        let Type::Apply(found, argument) = *self.head(ty) else { return None };
        (found == constructor).then_some(argument)
    }

    /// Like [`Types::argument`], but if `constructor` is a view, the type behind the view counts
    /// too. So `Ref T` has the contents `T` as a `Source`.
    pub(crate) fn contents_as(&self, ty: TypeId, constructor: Constructor) -> Option<TypeId> {
        self.argument(ty, constructor).or_else(|| self.argument(ty, constructor.viewed()?))
    }

    /// The types of the values that a value of this type holds and never changes: fields, payloads,
    /// the elements of a list, what a nominal type wraps, and the members of a combination. A
    /// variable counts as holding its bound.
    pub fn components(&self, ty: TypeId) -> Vec<TypeId> {
        match *self.normal_head(ty) {
            Type::Combined(_, ref members) => members.to_vec(),
            Type::Record(ref parts) | Type::Variant(ref parts) => parts.items().collect(),
            Type::Apply(constructor, argument) => match constructor {
                Constructor::List => vec![argument],
                Constructor::Ref
                | Constructor::Source
                | Constructor::Sink
                | Constructor::Array
                | Constructor::Chan
                | Constructor::Input
                | Constructor::Output => Vec::new(),
            },
            Type::Base(_) => self.representation(self.normal(ty)).into_iter().collect(),
            Type::Variable(variable) => vec![variable.bound],
            Type::Top
            | Type::Bot
            | Type::Arrow(..)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Vec::new(),
        }
    }

    /// The type as it was interned, which may be an alias.
    pub fn written(&self, id: TypeId) -> &Type {
        &self.interned[id.index()]
    }

    /// The outermost constructor, which is never an alias.
    pub fn head(&self, id: TypeId) -> &Type {
        self.written(self.unfolded(id))
    }

    /// What an alias stands for, which may be another alias.
    pub fn meaning(&self, id: TypeId) -> Option<TypeId> {
        let Type::Alias(_, meaning) = *self.written(id) else { return None };
        match meaning {
            Meaning::Earlier(meaning) => Some(meaning),
            Meaning::Knot(knot) => self.knots.get(&knot).copied(),
        }
    }

    /// The arguments of an alias. Those of a definition such as `Pair X Y` are its parameters.
    pub fn arguments(&self, id: TypeId) -> &[TypeId] {
        if let Type::Alias(Spelling::Name(_, arguments), _) = self.written(id) {
            return arguments;
        }
        &[]
    }

    /// The outermost constructor of the normal form.
    pub fn normal_head(&self, id: TypeId) -> &Type {
        self.head(self.normal(id))
    }

    /// The members of the normal form, if it is a combination of the given kind. Any other type is
    /// its own only member.
    pub fn members(&self, id: TypeId, combination: Combination) -> Vec<TypeId> {
        if let Type::Combined(found, members) = self.normal_head(id)
            && *found == combination
        {
            return members.to_vec();
        }
        vec![self.normal(id)]
    }

    pub(crate) fn find(&self, ty: &Type) -> Option<TypeId> {
        self.interned.get_index_of(ty).map(TypeId::new)
    }

    /// Whether two types differ at most in their abbreviations and in how far they are unfolded.
    pub fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.plain(left) == self.plain(right)
    }

    pub fn count(&self) -> usize {
        self.interned.len()
    }

    /// Keeps only the oldest types and declarations. The line must have been drawn when no type was
    /// under construction, so that no type that is kept refers to one that is removed.
    pub(crate) fn truncate(&mut self, types: usize, declared: usize) {
        self.interned.truncate(types);
        truncate(&mut self.forms, types);
        truncate(&mut self.declared, declared);
        self.knots.retain(|knot, _| knot.index() < types);
        self.plain_trees.truncate(types);
        self.canonical_trees.truncate(types);
        self.variables.truncate(types);
        self.plain_quantifiers.truncate(types);
        self.canonical_quantifiers.truncate(types);
        self.instances.retain(|&(quantified, argument), &mut instance| {
            quantified.max(argument).max(instance).index() < types
        });
    }
}

impl Type {
    /// The immediate components. An alias has none, and nor has a variable.
    pub fn parts(&self) -> Vec<TypeId> {
        match self {
            Type::Arrow(domain, result) => vec![*domain, *result],
            Type::Record(parts) | Type::Variant(parts) => parts.items().collect(),
            Type::Apply(_, argument) => vec![*argument],
            Type::Combined(_, members) => members.to_vec(),
            Type::Quantified(quantified) => vec![quantified.bound, quantified.body],
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Variable(_)
            | Type::Alias(..)
            | Type::Unknown => Vec::new(),
        }
    }

    /// The same constructor, with each immediate component replaced.
    pub(crate) fn map(&self, mut f: impl FnMut(TypeId) -> TypeId) -> Type {
        match self {
            Type::Arrow(domain, result) => Type::Arrow(f(*domain), f(*result)),
            Type::Record(fields) => Type::Record(fields.map(f)),
            Type::Variant(cases) => Type::Variant(cases.map(f)),
            Type::Apply(constructor, argument) => Type::Apply(*constructor, f(*argument)),
            Type::Combined(how, members) => {
                Type::Combined(*how, members.iter().copied().map(f).collect())
            }
            &Type::Quantified(quantified) => Type::Quantified(Quantified {
                bound: f(quantified.bound),
                body: f(quantified.body),
                ..quantified
            }),
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Variable(_)
            | Type::Alias(..)
            | Type::Unknown => self.clone(),
        }
    }

    /// The constructor alone: the type with its parts, and any variable that it binds, blanked.
    fn label(&self) -> Type {
        let mut label = self.map(|_| TypeId::UNIT);
        if let Type::Quantified(quantified) = &mut label {
            quantified.variable = TypeId::UNIT;
        }
        label
    }

    /// The variable that the type binds in its last part.
    fn binds(&self) -> Option<TypeId> {
        if let Type::Quantified(quantified) = self { Some(quantified.variable) } else { None }
    }

    fn sorted(self) -> Type {
        match self {
            Type::Record(fields) => Type::Record(fields.sorted()),
            Type::Variant(cases) => Type::Variant(cases.sorted()),
            Type::Combined(how, members) => {
                let mut members = members.to_vec();
                members.sort();
                Type::Combined(how, members.into())
            }
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Apply(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => self,
        }
    }
}
