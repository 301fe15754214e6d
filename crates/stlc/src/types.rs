//! The types of the target. Records and variants are ordered: `{a, b}` is not `{b, a}`.

use lsubc_base::{EntityRef, Ground, IndexSet, Labelled, Symbol, handle};

handle!(pub TypeId, "type");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Ground(Ground),
    /// The type with no values.
    Empty,
    /// A base type about which nothing is known. No closed term evaluates to one.
    Opaque(Symbol),
    Arrow(TypeId, TypeId),
    Record(Labelled<TypeId>),
    Variant(Labelled<TypeId>),
    Ref(TypeId),
    List(TypeId),
    Array(TypeId),
    Channel(TypeId),
    /// A variant whose cases are those of [`Program::dynamic`](crate::Program::dynamic). It is the
    /// one type that can contain itself.
    Dynamic,
    /// Another type, under the name that it prints with.
    Named(Symbol, TypeId),
}

/// Interned types. They form a DAG, so a walk over one must remember where it has been.
#[derive(Debug)]
pub struct Types {
    interned: IndexSet<Type>,
    plain: Vec<TypeId>,
}

impl TypeId {
    pub const UNIT: TypeId = TypeId::ground(Ground::Unit);
    pub const BOOL: TypeId = TypeId::ground(Ground::Bool);
    pub const EMPTY: TypeId = TypeId(Ground::ALL.len() as u32);

    pub const fn ground(ground: Ground) -> TypeId {
        TypeId(ground as u32)
    }
}

impl Default for Types {
    fn default() -> Types {
        let mut types = Types { interned: IndexSet::default(), plain: Vec::new() };
        for constant in Ground::ALL.map(Type::Ground).into_iter().chain([Type::Empty]) {
            types.intern(constant);
        }
        types
    }
}

impl Types {
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(index) = self.interned.get_index_of(&ty) {
            return TypeId::new(index);
        }
        let plain = match ty {
            Type::Named(_, target) => Some(self.plain(target)),
            _ => {
                let plain = ty.map(|part| self.plain(part));
                (plain != ty).then(|| self.intern(plain))
            }
        };
        let id = TypeId::new(self.interned.insert_full(ty).0);
        self.plain.push(plain.unwrap_or(id));
        id
    }

    /// The type as it was interned, which may be a name.
    pub fn written(&self, id: TypeId) -> &Type {
        &self.interned[id.index()]
    }

    /// The outermost constructor, which is never a name.
    pub fn form(&self, mut id: TypeId) -> &Type {
        while let Type::Named(_, target) = self.written(id) {
            id = *target;
        }
        self.written(id)
    }

    /// The type with no names at any depth. Two types are equal when their plain forms are.
    pub fn plain(&self, id: TypeId) -> TypeId {
        self.plain[id.index()]
    }

    pub fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.plain(left) == self.plain(right)
    }
}

impl Type {
    fn map(&self, mut f: impl FnMut(TypeId) -> TypeId) -> Type {
        match self {
            Type::Arrow(domain, result) => Type::Arrow(f(*domain), f(*result)),
            Type::Record(fields) => Type::Record(fields.map(f)),
            Type::Variant(cases) => Type::Variant(cases.map(f)),
            Type::Ref(contents) => Type::Ref(f(*contents)),
            Type::List(element) => Type::List(f(*element)),
            Type::Array(element) => Type::Array(f(*element)),
            Type::Channel(message) => Type::Channel(f(*message)),
            leaf => leaf.clone(),
        }
    }
}
