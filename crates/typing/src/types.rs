//! Interned types.
//!
//! A type has three identities. As *written*, it keeps its abbreviations and the order of its
//! labels, and prints so. Its *plain* form has no abbreviations: the rules take two types with one
//! plain form as the same. Its *canonical* form has its labels sorted too, and is shared by the
//! types that are subtypes of each other, unless that takes a distributive rule.
//!
//! An intersection or a union also has a *normal* form, which is what its values look like. It is
//! another type, and it takes a derivation to get from the one to the other.

use std::sync::Arc;

use lsubc_base::{EntityRef, Ground, IndexSet, Labelled, PrimaryMap, Symbol, handle};

use crate::BindingId;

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
    /// Of two or more members.
    Combined(Combination, Arc<[TypeId]>),
    Abbreviation(Symbol, TypeId),
    /// The type of something whose error has been reported. It fits everywhere.
    Unknown,
}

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

/// A base type of the program's own.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Covariant,
    Contravariant,
    Invariant,
}

impl Constructor {
    pub const ALL: [Constructor; 8] = [
        Self::Ref,
        Self::Source,
        Self::Sink,
        Self::List,
        Self::Array,
        Self::Chan,
        Self::Input,
        Self::Output,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ref => "Ref",
            Self::Source => "Source",
            Self::Sink => "Sink",
            Self::List => "List",
            Self::Array => "Array",
            Self::Chan => "Chan",
            Self::Input => "Input",
            Self::Output => "Output",
        }
    }

    pub fn variance(self) -> Variance {
        match self {
            Self::Source | Self::List | Self::Input => Variance::Covariant,
            Self::Sink | Self::Output => Variance::Contravariant,
            Self::Ref | Self::Array | Self::Chan => Variance::Invariant,
        }
    }

    /// The constructor of what this one is a view of, as `Source` is of `Ref`.
    pub fn viewed(self) -> Option<Constructor> {
        match self {
            Self::Source | Self::Sink => Some(Self::Ref),
            Self::Input | Self::Output => Some(Self::Chan),
            _ => None,
        }
    }

    /// The view that can only be read.
    pub fn reader(self) -> Option<Constructor> {
        match self {
            Self::Ref => Some(Self::Source),
            Self::Chan => Some(Self::Input),
            _ => None,
        }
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

/// The arena of types. They form a DAG, so a walk over one must remember where it has been.
#[derive(Clone, Debug)]
pub struct Types {
    interned: IndexSet<Type>,
    identities: PrimaryMap<TypeId, Identity>,
    pub declared: PrimaryMap<DeclaredId, Declared>,
}

#[derive(Clone, Copy, Debug)]
struct Identity {
    form: TypeId,
    normal: TypeId,
    plain: TypeId,
    canonical: TypeId,
}

impl Types {
    pub(crate) fn new() -> Types {
        let mut types = Types {
            interned: IndexSet::default(),
            identities: PrimaryMap::new(),
            declared: PrimaryMap::new(),
        };
        let grounds = Ground::ALL.map(|ground| Type::Base(Base::Ground(ground)));
        for constant in grounds.into_iter().chain([Type::Top, Type::Bot, Type::Unknown]) {
            types.intern(constant);
        }
        types
    }

    /// An intersection or a union is made by [`Relation::combine`](crate::Relation::combine), which
    /// finds its normal form. Here it is taken to be one.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(known) = self.find(&ty) {
            return known;
        }
        if let Type::Abbreviation(_, target) = ty {
            self.interned.insert(ty);
            return self.identities.push(self.identities[target]);
        }
        let plain = ty.map(|part| self.plain(part));
        let canonical = ty.map(|part| self.canonical(part)).sorted();
        let canonical = (canonical != ty).then(|| self.intern(canonical));
        let plain = (plain != ty).then(|| self.intern(plain));
        self.insert(ty, None, plain, canonical)
    }

    /// Interns a combination whose normal form is another type.
    pub(crate) fn intern_abnormal(&mut self, ty: Type, normal: TypeId) -> TypeId {
        if let Some(known) = self.find(&ty) {
            return known;
        }
        let plain = ty.map(|part| self.plain(part));
        let plain = (plain != ty).then(|| self.intern_abnormal(plain, self.plain(normal)));
        self.insert(ty, Some(normal), plain, Some(self.canonical(normal)))
    }

    /// Adds a type, with those of its other identities that are not itself.
    fn insert(
        &mut self,
        ty: Type,
        normal: Option<TypeId>,
        plain: Option<TypeId>,
        canonical: Option<TypeId>,
    ) -> TypeId {
        let id = self.identities.next_key();
        let [normal, plain, canonical] =
            [normal, plain, canonical].map(|other| other.unwrap_or(id));
        self.interned.insert(ty);
        self.identities.push(Identity { form: id, normal, plain, canonical })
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

    /// The declaration of a base type of the program's own.
    pub fn declaration(&self, ty: TypeId) -> Option<Declared> {
        match *self.form(ty) {
            Type::Base(Base::Declared(id)) => Some(self.declared[id]),
            _ => None,
        }
    }

    /// What a nominal type wraps.
    pub fn representation(&self, ty: TypeId) -> Option<TypeId> {
        self.declaration(ty)?.representation
    }

    /// The `T` of a type that is `constructor T`.
    pub fn argument(&self, ty: TypeId, constructor: Constructor) -> Option<TypeId> {
        match *self.form(ty) {
            Type::Apply(found, argument) if found == constructor => Some(argument),
            _ => None,
        }
    }

    /// The `T` of a type that is `constructor T`, or that `constructor T` is a view of.
    pub(crate) fn contents_as(&self, ty: TypeId, constructor: Constructor) -> Option<TypeId> {
        self.argument(ty, constructor).or_else(|| self.argument(ty, constructor.viewed()?))
    }

    /// The types of the values that a value of this type holds and never changes: fields, payloads,
    /// the elements of a list, what a nominal type wraps, and the members of a combination.
    pub fn contents(&self, ty: TypeId) -> Vec<TypeId> {
        match *self.shape(ty) {
            Type::Combined(_, ref members) => members.to_vec(),
            Type::Record(ref parts) | Type::Variant(ref parts) => parts.items().collect(),
            Type::Apply(Constructor::List, element) => vec![element],
            _ => self.representation(self.normal(ty)).into_iter().collect(),
        }
    }

    /// The type as it was interned, which may be an abbreviation.
    pub fn written(&self, id: TypeId) -> &Type {
        &self.interned[id.index()]
    }

    /// The outermost constructor, which is never an abbreviation.
    pub fn form(&self, id: TypeId) -> &Type {
        self.written(self.identities[id].form)
    }

    /// The type itself, unless it is an intersection or a union that is not in normal form.
    pub fn normal(&self, id: TypeId) -> TypeId {
        let Identity { form, normal, .. } = self.identities[id];
        if normal == form { id } else { normal }
    }

    /// The outermost constructor of the normal form.
    pub fn shape(&self, id: TypeId) -> &Type {
        self.form(self.normal(id))
    }

    /// The members of the normal form, if that is such a combination, or else the normal form.
    pub fn members(&self, id: TypeId, combination: Combination) -> Vec<TypeId> {
        match self.shape(id) {
            Type::Combined(found, members) if *found == combination => members.to_vec(),
            _ => vec![self.normal(id)],
        }
    }

    pub(crate) fn find(&self, ty: &Type) -> Option<TypeId> {
        self.interned.get_index_of(ty).map(TypeId::new)
    }

    pub fn plain(&self, id: TypeId) -> TypeId {
        self.identities[id].plain
    }

    pub fn canonical(&self, id: TypeId) -> TypeId {
        self.identities[id].canonical
    }

    /// Whether the two differ at most in their abbreviations.
    pub fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.plain(left) == self.plain(right)
    }

    pub fn count(&self) -> usize {
        self.interned.len()
    }
}

impl Type {
    fn map(&self, mut f: impl FnMut(TypeId) -> TypeId) -> Type {
        match self {
            Type::Arrow(domain, result) => Type::Arrow(f(*domain), f(*result)),
            Type::Record(fields) => Type::Record(fields.map(f)),
            Type::Variant(cases) => Type::Variant(cases.map(f)),
            Type::Apply(constructor, argument) => Type::Apply(*constructor, f(*argument)),
            Type::Combined(how, members) => {
                Type::Combined(*how, members.iter().copied().map(f).collect())
            }
            leaf => leaf.clone(),
        }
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
            other => other,
        }
    }
}
