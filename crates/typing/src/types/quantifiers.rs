//! Type variables, and the types that bind them.
//!
//! A variable carries its bound, so a question about types needs no context, and its answer can be
//! remembered under the types alone. To look inside `All X<:B. T`, the solver *opens* it: it takes
//! the [instance](Types::instance) of `T` at a variable that is bounded by `B`, and is not in use.

use lsubc_base::{FreeVariables, IndexSet, Node, Quantifier, Symbol, TypeGraph, is_instance};

use super::forms::Forms;
use super::{Type, TypeId, Types};
use crate::{BindingId, Constructor};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeVariable {
    pub name: Symbol,
    pub bound: TypeId,
    identity: Identity,
}

/// What tells a variable from the others of its name and bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Identity {
    /// The entry `X<:B` of the context, which a term or a command has made.
    Context(BindingId),
    /// The variable of a quantifier that the program wrote. The number is its own index.
    Written(usize),
    /// A variable that opens a quantifier. There are few, so that a search through recursive types
    /// comes back to the questions that it has asked.
    Spare,
}

impl TypeVariable {
    /// The variable's entry in the context, if a term or a command has bound it.
    pub fn binding(self) -> Option<BindingId> {
        if let Identity::Context(binding) = self.identity { Some(binding) } else { None }
    }
}

/// `All X<:B. T` or `{Some X<:B, T}`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quantified {
    pub quantifier: Quantifier,
    /// A [`Type::Variable`], which only marks places in the body. Its own bound is out of date if
    /// something has been substituted into `bound`.
    pub variable: TypeId,
    pub bound: TypeId,
    pub body: TypeId,
}

impl Types {
    /// A variable that differs from every other. `binding` is its entry in the context, if any.
    pub fn new_variable(
        &mut self,
        name: Symbol,
        bound: TypeId,
        binding: Option<BindingId>,
    ) -> TypeId {
        let identity = binding.map_or(Identity::Written(self.count()), Identity::Context);
        self.intern(Type::Variable(TypeVariable { name, bound, identity }))
    }

    /// A variable below `bound` that is named after `like`, and has none of the names of `taken`.
    pub(super) fn spare_variable(
        &mut self,
        like: TypeId,
        bound: TypeId,
        taken: &[TypeId],
    ) -> TypeId {
        let name = unused_name(self.name_of(like), |name| {
            taken.iter().any(|&ty| self.name_of(ty) == name)
        });
        self.intern(Type::Variable(TypeVariable { name, bound, identity: Identity::Spare }))
    }

    /// A variable below `bound` with which to open some quantified types together. It is one of
    /// their own if that will do, so that a derivation reads as the program does.
    pub(crate) fn opening_variable(&mut self, quantified: &[TypeId], bound: TypeId) -> TypeId {
        let taken = self.variables_in_reach(quantified);
        let own: Vec<_> = quantified.iter().filter_map(|&ty| self.head(ty).binds()).collect();
        let will_do = |&&variable: &&TypeId| {
            self.variable(variable).is_some_and(|TypeVariable { name, bound: own, .. }| {
                self.same(own, bound) && taken.iter().all(|&other| self.name_of(other) != name)
            })
        };
        own.iter()
            .find(will_do)
            .copied()
            .unwrap_or_else(|| self.spare_variable(own[0], bound, &taken))
    }

    pub(super) fn name_of(&self, variable: TypeId) -> Symbol {
        self.variable(variable).expect("a quantifier binds a variable").name
    }

    pub fn variable(&self, ty: TypeId) -> Option<TypeVariable> {
        if let Type::Variable(variable) = *self.head(ty) { Some(variable) } else { None }
    }

    pub fn quantified(&self, ty: TypeId) -> Option<Quantified> {
        if let Type::Quantified(quantified) = *self.head(ty) { Some(quantified) } else { None }
    }

    /// Whether `written` is the type of a function or a cell, has free variables, and has the
    /// constructor of `wanted` or one that `wanted` is a view of.
    pub fn could_become(&self, written: TypeId, wanted: TypeId) -> bool {
        !self.free_variables(written).is_empty()
            && match (self.head(written), self.head(wanted)) {
                (Type::Apply(Constructor::List, _), _) => false,
                (&Type::Apply(found, _), &Type::Apply(wanted, _)) => {
                    found == wanted || Some(found) == wanted.viewed()
                }
                heads => matches!(heads, (Type::Arrow(..), Type::Arrow(..))),
            }
    }

    /// The least supertype that is no variable, which section 28.1 of the book writes as `⇑`.
    pub fn exposed(&self, mut ty: TypeId) -> TypeId {
        while let Some(variable) = self.variable(ty) {
            ty = variable.bound;
        }
        ty
    }

    /// Whether any variable has been made, and so whether any type can be generic.
    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    /// Whether the type holds a variable or a quantifier, at any depth.
    pub fn is_generic(&self, ty: TypeId) -> bool {
        self.variables.is_generic(ty)
    }

    /// The free variables of a type, oldest first.
    pub fn free_variables(&self, ty: TypeId) -> &[TypeId] {
        self.variables.of(ty)
    }

    pub fn mentions(&self, ty: TypeId, variable: TypeId) -> bool {
        self.variables.occurs(variable, ty)
    }

    /// The free variables of some types, those of their bounds, and so on, oldest first.
    pub fn variables_in_reach(&self, types: &[TypeId]) -> Vec<TypeId> {
        let mut found: IndexSet<_> =
            types.iter().flat_map(|&ty| self.free_variables(ty)).copied().collect();
        let mut position = 0;
        while let Some(variable) = found.get_index(position).and_then(|&ty| self.variable(ty)) {
            found.extend(self.free_variables(variable.bound));
            position += 1;
        }
        found.sort();
        found.into_iter().collect()
    }

    /// Whether `ty` is the body of `quantified`, with `argument` in the place of its variable.
    pub(crate) fn is_instance(&self, ty: TypeId, quantified: Quantified, argument: TypeId) -> bool {
        is_instance(&Plain(self), ty, (quantified.body, quantified.variable, argument))
    }

    /// Interns a quantified type whose parts are closed.
    pub(super) fn insert_quantified(&mut self, ty: Type) -> TypeId {
        let is_recursive = ty.parts().into_iter().any(|part| self.is_recursive(part));
        let id = self.insert_closed(ty);
        let plain = self.classify_plainly(id);
        self.set_plain_form(id, plain);
        self.forms[id] = Forms { is_recursive, ..self.forms[id] };
        self.settle_newest(id);
        id
    }

    pub(super) fn classify_plainly(&mut self, quantified: TypeId) -> TypeId {
        let mut table = std::mem::take(&mut self.plain_quantifiers);
        let plain = table.classify(&Plain(self), quantified);
        self.plain_quantifiers = table;
        plain
    }

    pub(super) fn classify_canonically(&mut self, quantified: TypeId) -> TypeId {
        let mut table = std::mem::take(&mut self.canonical_quantifiers);
        let canonical = table.classify(&Canonical(self), quantified);
        self.canonical_quantifiers = table;
        canonical
    }
}

/// `name`, or else the first of `name1`, `name2` and so on that is not taken.
pub(super) fn unused_name(name: Symbol, is_taken: impl Fn(Symbol) -> bool) -> Symbol {
    let numbered = (1..).map(|number| Symbol::new(&format!("{name}{number}")));
    [name].into_iter().chain(numbered).find(|&name| !is_taken(name)).unwrap_or(name)
}

/// The types as their plain forms see them.
struct Plain<'a>(&'a Types);

/// The types as their canonical forms see them: in normal form, and with their labels sorted.
struct Canonical<'a>(&'a Types);

fn node(ty: &Type) -> Node<TypeId, Type> {
    Node { label: ty.label(), parts: ty.parts(), is_ordered: true }
}

impl TypeGraph for Plain<'_> {
    type Id = TypeId;
    type Label = Type;

    fn resolve(&self, ty: TypeId) -> TypeId {
        self.0.unfolded(ty)
    }

    fn node(&self, ty: TypeId) -> Node<TypeId, Type> {
        node(self.0.written(ty))
    }

    fn binds(&self, ty: TypeId) -> Option<TypeId> {
        self.0.written(ty).binds()
    }

    fn variables(&self) -> &FreeVariables<TypeId> {
        &self.0.variables
    }

    fn representative(&self, ty: TypeId) -> Option<TypeId> {
        self.0.forms[ty].plain
    }

    fn is_infinite(&self, representative: TypeId) -> bool {
        self.0.is_recursive(representative)
    }
}

impl TypeGraph for Canonical<'_> {
    type Id = TypeId;
    type Label = Type;

    fn resolve(&self, ty: TypeId) -> TypeId {
        self.0.unfolded(self.0.normal(ty))
    }

    /// Members are sorted by their ids, which equal recursive types need not share. So a union or an
    /// intersection is read from its representative.
    fn node(&self, ty: TypeId) -> Node<TypeId, Type> {
        let is_combined = matches!(self.0.written(ty), Type::Combined(..));
        let ty = if is_combined { self.0.canonical(ty) } else { ty };
        node(&self.0.written(ty).clone().sorted())
    }

    fn binds(&self, ty: TypeId) -> Option<TypeId> {
        self.0.written(ty).binds()
    }

    fn variables(&self) -> &FreeVariables<TypeId> {
        &self.0.variables
    }

    fn representative(&self, ty: TypeId) -> Option<TypeId> {
        self.0.forms[ty].canonical
    }

    fn is_infinite(&self, representative: TypeId) -> bool {
        self.0.is_recursive(representative)
    }
}
