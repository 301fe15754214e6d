//! Copies of types with some of their parts replaced.
//!
//! No union or intersection holds a variable, so a copy never makes a new one, and needs no solver.

use std::mem;

use lsubc_base::{Component, HashMap, Symbol, descend};

use super::{Meaning, Quantified, Spelling, Type, TypeId, Types};
use crate::Constructor;

/// Variables, each with the type that replaces it.
type Substitution = Vec<(TypeId, TypeId)>;

/// What [`Types::rebuild`] does with one type.
enum Step {
    Keep,
    /// Goes on with another type in its place.
    Replace(TypeId),
    /// Builds this type, after rebuilding its parts.
    Build(Type),
}

impl Types {
    /// The body of a quantified type, with `argument` in the place of its variable.
    pub fn instance(&mut self, quantified: TypeId, argument: TypeId) -> TypeId {
        let key = (self.unfolded(quantified), argument);
        if let Some(&known) = self.instances.get(&key) {
            return known;
        }
        let Quantified { variable, body, .. } =
            self.quantified(quantified).expect("the type is quantified");
        let instance = self.substituted(body, &[(variable, argument)]);
        self.instances.insert(key, instance);
        instance
    }

    /// The type with some of its free variables replaced.
    pub fn substituted(&mut self, ty: TypeId, substitution: &[(TypeId, TypeId)]) -> TypeId {
        self.in_isolation(|types| types.substitute(ty, substitution, &mut HashMap::default()))
    }

    /// Each quantified type with each of its [instances](Types::instance) so far.
    pub fn instances(&self) -> impl Iterator<Item = (TypeId, TypeId)> {
        self.instances.iter().map(|(&(quantified, _), &instance)| (quantified, instance))
    }

    /// The type with the labels of its records and variants sorted, at every depth. Unlike the
    /// canonical form of a recursive or quantified type, this does not depend on which equivalent
    /// type was met first, and so it commutes with substitution.
    pub fn sorted_throughout(&mut self, ty: TypeId) -> TypeId {
        self.rebuild(ty, &|types, ty| match types.canonical(ty) {
            canonical if canonical != ty => Step::Replace(canonical),
            _ if matches!(types.head(ty), Type::Combined(..)) => Step::Keep,
            _ if types.is_recursive(ty) || types.is_generic(ty) => {
                Step::Build(types.head(ty).clone().sorted())
            }
            _ => Step::Keep,
        })
    }

    /// The type with its variables replaced by their bounds, wherever a cast can look: in fields,
    /// payloads and the elements of lists.
    pub fn with_components_exposed(&mut self, ty: TypeId) -> TypeId {
        self.rebuild(ty, &|types, ty| match *types.head(ty) {
            _ if types.free_variables(ty).is_empty() => Step::Keep,
            Type::Variable(variable) => Step::Replace(variable.bound),
            ref data @ (Type::Record(_) | Type::Variant(_) | Type::Apply(Constructor::List, _)) => {
                Step::Build(data.clone())
            }
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Step::Keep,
        })
    }

    fn substitute(
        &mut self,
        ty: TypeId,
        substitution: &[(TypeId, TypeId)],
        copies: &mut HashMap<(TypeId, Substitution), TypeId>,
    ) -> TypeId {
        let applies = |&&(variable, to): &&_| variable != to && self.mentions(ty, variable);
        let key = (ty, Vec::from_iter(substitution.iter().filter(applies).copied()));
        if let Some(copy) = key.1.is_empty().then_some(ty).or_else(|| copies.get(&key).copied()) {
            return copy;
        }
        let substitution = &key.1;
        let copy = descend(|| match self.written(ty).clone() {
            Type::Variable(_) => substitution[0].1,
            Type::Quantified(quantified) => {
                let bound = self.substitute(quantified.bound, substitution, copies);
                let variable = self.uncaptured(quantified.variable, ty, substitution);
                let inside = [substitution, &[(quantified.variable, variable)][..]].concat();
                let body = self.substitute(quantified.body, &inside, copies);
                self.intern(Type::Quantified(Quantified { variable, bound, body, ..quantified }))
            }
            Type::Alias(mut spelling, meaning) => {
                if let Spelling::Name(_, arguments) = &mut spelling {
                    *arguments = arguments
                        .iter()
                        .map(|&ty| self.substitute(ty, substitution, copies))
                        .collect();
                }
                if let Meaning::Earlier(meaning) = meaning {
                    let meaning = Meaning::Earlier(self.substitute(meaning, substitution, copies));
                    return self.intern(Type::Alias(spelling, meaning));
                }
                let (knot, meaning) = (self.knot(spelling), self.successors(ty)[0]);
                copies.insert(key.clone(), knot);
                let meaning = self.substitute(meaning, substitution, copies);
                self.tie_copy(knot, meaning);
                knot
            }
            // Only a command that has an error has a variable in a combination.
            Type::Combined(..) => TypeId::UNKNOWN,
            other @ (Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Unknown) => {
                let copy = other.map(|part| self.substitute(part, substitution, copies));
                self.intern(copy)
            }
        });
        *copies.entry(key).or_insert(copy)
    }

    /// The variable of a quantified type, or another if the substitution would capture it.
    fn uncaptured(
        &mut self,
        variable: TypeId,
        quantified: TypeId,
        substitution: &[(TypeId, TypeId)],
    ) -> TypeId {
        if !substitution.iter().any(|&(_, to)| self.mentions(to, variable)) {
            return variable;
        }
        let types = substitution.iter().map(|&(_, to)| to).chain([quantified]);
        let taken: Vec<_> = types.flat_map(|ty| self.free_variables(ty)).copied().collect();
        self.spare_variable(variable, TypeId::TOP, &taken)
    }

    /// Rebuilds a type as `step` directs, without its aliases.
    fn rebuild(&mut self, ty: TypeId, step: &dyn Fn(&Types, TypeId) -> Step) -> TypeId {
        let copy = self.in_isolation(|types| types.rebuild_part(ty, step, &mut HashMap::default()));
        if self.same(copy, ty) { ty } else { copy }
    }

    /// `copies` has `None` for a type that is being rebuilt. Such a type gets a knot if it is met
    /// again.
    fn rebuild_part(
        &mut self,
        ty: TypeId,
        step: &dyn Fn(&Types, TypeId) -> Step,
        copies: &mut HashMap<TypeId, Option<TypeId>>,
    ) -> TypeId {
        let ty = self.unfolded(ty);
        if let Some(copy) = copies.get_mut(&ty) {
            return *copy.get_or_insert_with(|| self.knot(Spelling::Rec(Symbol::new("R"))));
        }
        let shape = match step(self, ty) {
            Step::Keep => return ty,
            Step::Replace(other) => return descend(|| self.rebuild_part(other, step, copies)),
            Step::Build(shape) => shape,
        };
        copies.insert(ty, None);
        let shape = descend(|| shape.map(|part| self.rebuild_part(part, step, copies)));
        let copy = self.intern(shape);
        match copies[&ty] {
            Some(knot) => self.tie_copy(knot, copy),
            None => _ = copies.insert(ty, Some(copy)),
        }
        copies[&ty].unwrap_or(copy)
    }

    /// Lets `build` make complete types from complete types, although other knots may be untied.
    /// That happens when the join of two recursive types comes to a quantifier.
    fn in_isolation(&mut self, build: impl FnOnce(&mut Types) -> TypeId) -> TypeId {
        let outer = (mem::take(&mut self.open), mem::take(&mut self.untied_knots));
        let built = build(self);
        (self.open, self.untied_knots) = outer;
        built
    }

    /// Ties a knot whose cycles pass through no combination, and so need no normalising.
    fn tie_copy(&mut self, knot: TypeId, meaning: TypeId) {
        for component in self.tie(knot, meaning) {
            match component {
                Component::Single(ty) => _ = self.intern(self.written(ty).clone()),
                Component::Cycle(cycle) => self.close_cycle(&cycle),
            }
        }
        self.settle();
    }
}
