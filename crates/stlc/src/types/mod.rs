//! The types of the target. Records and variants are ordered: `{a, b}` is not `{b, a}`. A
//! recursive type equals its unfolding, and the names of bound variables do not matter.

mod quantifiers;

use lsubc_base::{
    Component, EntityRef, FreeVariables, Ground, HashMap, HashSet, IndexMap, IndexSet, Labelled,
    Node, Quantifier, Quantifiers, RegularTrees, Symbol, bottom_up, handle,
};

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
    /// A variant whose cases are those of [`Program::dynamic`](crate::Program::dynamic). They
    /// may contain it.
    Dynamic,
    /// A variable. The number tells it from the others of its name.
    Variable(Symbol, usize),
    /// `∀X. T` or `∃X. T`, where `X` is a [`Type::Variable`].
    Quantified {
        quantifier: Quantifier,
        variable: TypeId,
        body: TypeId,
    },
    /// An abbreviation, which equals the type inside it and prints as its name.
    Named(Symbol, TypeId),
    /// A type that may contain itself, made by [`Types::knot`]. The id is its own.
    Recursive(Binder, TypeId),
}

/// How a recursive type prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    /// As a name that a command defines.
    Name(Symbol),
    /// As `Rec X. T`, with this `X`.
    Variable(Symbol),
}

/// Interned types. They share their parts and may contain themselves, so a traversal must remember
/// which types it has visited.
#[derive(Clone, Debug)]
pub struct Types {
    interned: IndexSet<Type>,
    /// The result of [`Types::plain`] for each interned type. A type is *open*, and has none, while
    /// it reaches a knot and any knot is untied.
    plain: Vec<Option<TypeId>>,
    open: Vec<TypeId>,
    unfoldings: HashMap<TypeId, TypeId>,
    untied_knots: usize,
    /// The plain forms of the types whose expansion is infinite. A node's label is its type with
    /// every part blanked.
    trees: RegularTrees<TypeId, Type>,
    infinite: HashSet<TypeId>,
    variables: FreeVariables<TypeId>,
    quantifiers: Quantifiers<TypeId>,
    /// The results of [`Types::substitute`].
    substituted: HashMap<(TypeId, Vec<(TypeId, TypeId)>), TypeId>,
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
        let (interned, plain, open, unfoldings, untied_knots, trees, infinite) = Default::default();
        let (variables, quantifiers, substituted) = Default::default();
        let mut types = Types {
            interned,
            plain,
            open,
            unfoldings,
            untied_knots,
            trees,
            infinite,
            variables,
            quantifiers,
            substituted,
        };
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
        let is_open = ty.parts().iter().any(|part| self.plain[part.index()].is_none());
        let id = self.insert(ty);
        if is_open {
            self.open.push(id);
        } else {
            self.close(id);
        }
        id
    }

    fn insert(&mut self, ty: Type) -> TypeId {
        self.plain.push(None);
        TypeId::new(self.interned.insert_full(ty).0)
    }

    /// A new recursive type. It may be used as a part of other types at once, but nothing can be
    /// asked about any of them until it is [tied](Types::tie).
    pub fn knot(&mut self, binder: Binder) -> TypeId {
        let knot = self.insert(Type::Recursive(binder, TypeId::new(self.plain.len())));
        self.open.push(knot);
        self.untied_knots += 1;
        knot
    }

    /// Gives a knot its unfolding, in which the knot may occur only under a constructor.
    pub fn tie(&mut self, knot: TypeId, unfolding: TypeId) {
        self.unfoldings.insert(knot, unfolding);
        self.untied_knots -= 1;
        if self.untied_knots > 0 {
            return;
        }
        let open = std::mem::take(&mut self.open);
        for component in bottom_up(open, |ty| self.successors(ty)) {
            match component {
                Component::Single(ty) => self.close(ty),
                Component::Cycle(cycle) => self.close_cycle(&cycle),
            }
        }
    }

    /// Finds the plain form of a type whose parts have theirs.
    fn close(&mut self, id: TypeId) {
        self.find_free_variables(id);
        let expanded = self.written(id).map(|part| self.plain(part));
        let is_infinite = expanded.parts().iter().any(|part| self.infinite.contains(part));
        let plain = if let Some(meaning) = self.meaning(id) {
            self.plain(meaning)
        } else if expanded.binds().is_some() {
            self.classify_quantified(id, is_infinite)
        } else if is_infinite {
            let plain = self.trees.classify(id, &self.node(id));
            self.infinite.insert(plain);
            plain
        } else {
            self.intern(expanded)
        };
        self.plain[id.index()] = Some(plain);
    }

    fn close_cycle(&mut self, cycle: &[TypeId]) {
        self.find_free_variables_on(cycle);
        // The quantified types are compared first. They then count as leaves, which may cut the
        // cycle into smaller ones.
        let constructed = cycle.iter().copied().filter(|&ty| self.meaning(ty).is_none());
        let (quantified, others): (Vec<_>, Vec<_>) =
            constructed.partition(|&ty| self.written(ty).binds().is_some());
        for ty in quantified {
            self.plain[ty.index()] = Some(self.classify_quantified(ty, true));
        }
        let parts = |ty| self.successors(ty).into_iter().map(|part| self.unfolded(part)).collect();
        for component in bottom_up(others, parts) {
            let classified = match component {
                Component::Single(ty) => vec![(ty, self.trees.classify(ty, &self.node(ty)))],
                Component::Cycle(cycle) => {
                    let nodes: IndexMap<_, _> =
                        cycle.iter().map(|&ty| (ty, self.node(ty))).collect();
                    cycle.into_iter().zip(self.trees.classify_cycle(&nodes)).collect()
                }
            };
            for (ty, plain) in classified {
                self.plain[ty.index()] = Some(plain);
                self.infinite.insert(plain);
            }
        }
        for &ty in cycle {
            self.plain[ty.index()] = Some(self.plain(self.unfolded(ty)));
        }
    }

    /// The meaning of a named or recursive type, or the parts of any other.
    pub fn successors(&self, id: TypeId) -> Vec<TypeId> {
        self.meaning(id).map_or_else(|| self.written(id).parts(), |meaning| vec![meaning])
    }

    /// A part that has no plain form yet is on the same cycle, and stands for itself.
    fn node(&self, id: TypeId) -> Node<TypeId, Type> {
        let ty = self.written(id);
        let parts = ty.parts().into_iter().map(|part| self.plain(self.unfolded(part))).collect();
        Node { label: ty.map(|_| TypeId::UNIT), parts, is_ordered: true }
    }

    /// The type as it was interned, which may be an abbreviation or a recursive type.
    pub fn written(&self, id: TypeId) -> &Type {
        &self.interned[id.index()]
    }

    /// The definition of an abbreviation, or the unfolding of a recursive type.
    pub fn meaning(&self, id: TypeId) -> Option<TypeId> {
        if let Type::Named(_, meaning) = *self.written(id) {
            return Some(meaning);
        }
        self.unfoldings.get(&id).copied()
    }

    fn unfolded(&self, id: TypeId) -> TypeId {
        std::iter::successors(Some(id), |&ty| self.meaning(ty)).last().unwrap_or(id)
    }

    /// The outermost constructor, after abbreviations are expanded and recursive types unfolded.
    pub fn head(&self, id: TypeId) -> &Type {
        self.written(self.unfolded(id))
    }

    /// The type with its abbreviations expanded at every depth. Two types are equal when their
    /// plain forms are. If the expansion is infinite, this is the first type that had the same
    /// expansion, and its parts need not be plain.
    pub fn plain(&self, id: TypeId) -> TypeId {
        self.plain[id.index()].unwrap_or(id)
    }

    /// Whether the type is a recursive type or contains one, `Dynamic` aside.
    pub fn is_recursive(&self, id: TypeId) -> bool {
        self.infinite.contains(&self.plain(id))
    }

    pub(crate) fn find(&self, ty: &Type) -> Option<TypeId> {
        self.interned.get_index_of(ty).map(TypeId::new)
    }

    pub fn all(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.plain.len()).map(TypeId::new)
    }

    pub fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.plain(left) == self.plain(right)
    }
}

impl Type {
    fn parts(&self) -> Vec<TypeId> {
        let mut parts = Vec::new();
        self.map(|part| {
            parts.push(part);
            part
        });
        parts
    }

    /// The same constructor, with `f` applied to each immediate part.
    fn map(&self, mut f: impl FnMut(TypeId) -> TypeId) -> Type {
        match self {
            Type::Arrow(domain, result) => Type::Arrow(f(*domain), f(*result)),
            Type::Record(fields) => Type::Record(fields.map(f)),
            Type::Variant(cases) => Type::Variant(cases.map(f)),
            Type::Ref(contents) => Type::Ref(f(*contents)),
            Type::List(element) => Type::List(f(*element)),
            Type::Array(element) => Type::Array(f(*element)),
            Type::Channel(message) => Type::Channel(f(*message)),
            &Type::Quantified { quantifier, variable, body } => {
                Type::Quantified { quantifier, variable, body: f(body) }
            }
            Type::Named(name, target) => Type::Named(*name, f(*target)),
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Dynamic
            | Type::Variable(..)
            | Type::Recursive(..) => self.clone(),
        }
    }
}
