//! The variables of the target's types: which are free, when two types differ only in the bound
//! ones, and substitution.

use lsubc_base::{EntityRef, FreeVariables, Node, Symbol, TypeGraph, descend, is_instance};

use super::{Type, TypeId, Types};

impl Types {
    /// A variable that differs from every other.
    pub fn new_variable(&mut self, name: Symbol) -> TypeId {
        self.intern(Type::Variable(name, self.plain.len()))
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

    /// Whether `ty` is the body of `quantified`, with `argument` in the place of its variable.
    pub(crate) fn is_instance(&self, ty: TypeId, quantified: TypeId, argument: TypeId) -> bool {
        matches!(*self.head(quantified), Type::Quantified { variable, body, .. } if is_instance(self, ty, (body, variable, argument)))
    }

    /// The type with some of its free variables replaced. A name that the result keeps may show the
    /// old variables, so it is not for printing.
    pub fn substitute(&mut self, ty: TypeId, substitution: &[(TypeId, TypeId)]) -> TypeId {
        let applies = |&&(variable, to): &&_| variable != to && self.variables.occurs(variable, ty);
        let key = (ty, Vec::from_iter(substitution.iter().filter(applies).copied()));
        if let Some(copy) =
            key.1.is_empty().then_some(ty).or_else(|| self.substituted.get(&key).copied())
        {
            return copy;
        }
        let mut substitution = key.1.clone();
        let mut written = self.written(ty).clone();
        if let Type::Quantified { variable, .. } = &mut written
            && substitution.iter().any(|&(_, to)| self.variables.occurs(*variable, to))
        {
            let renamed = self.new_variable(Symbol::new("X"));
            substitution.push((std::mem::replace(variable, renamed), renamed));
        }
        let copy = descend(|| {
            if let Type::Recursive(binder, _) = written {
                let (knot, unfolding) = (self.knot(binder), self.unfoldings[&ty]);
                self.substituted.insert(key.clone(), knot);
                let unfolding = self.substitute(unfolding, &substitution);
                self.tie(knot, unfolding);
                knot
            } else if let Type::Variable(..) = written {
                substitution[0].1
            } else {
                let copy = written.map(|part| self.substitute(part, &substitution));
                self.intern(copy)
            }
        });
        *self.substituted.entry(key).or_insert(copy)
    }

    pub(super) fn find_free_variables(&mut self, ty: TypeId) {
        if let Type::Variable(..) = self.written(ty) {
            self.variables.add_variable(ty);
        } else if self.has_variables() {
            self.variables.update(ty, &self.successors(ty), self.written(ty).binds());
        }
    }

    pub(super) fn find_free_variables_on(&mut self, cycle: &[TypeId]) {
        let mut variables = std::mem::take(&mut self.variables);
        variables.update_cycle(cycle, |ty| (self.successors(ty), self.written(ty).binds()));
        self.variables = variables;
    }

    /// The plain form of a quantified type.
    pub(super) fn classify_quantified(&mut self, ty: TypeId, is_infinite: bool) -> TypeId {
        let mut table = std::mem::take(&mut self.quantifiers);
        let plain = table.classify(self, ty);
        self.quantifiers = table;
        self.infinite.extend(is_infinite.then_some(plain));
        plain
    }
}

impl Type {
    /// The variable that the type binds.
    pub(super) fn binds(&self) -> Option<TypeId> {
        if let Type::Quantified { variable, .. } = *self { Some(variable) } else { None }
    }
}

impl TypeGraph for Types {
    type Id = TypeId;
    type Label = Type;

    fn resolve(&self, ty: TypeId) -> TypeId {
        self.unfolded(ty)
    }

    fn node(&self, ty: TypeId) -> Node<TypeId, Type> {
        let mut label = self.written(ty).map(|_| TypeId::UNIT);
        if let Type::Quantified { variable, .. } = &mut label {
            *variable = TypeId::UNIT;
        }
        Node { label, parts: self.written(ty).parts(), is_ordered: true }
    }

    fn binds(&self, ty: TypeId) -> Option<TypeId> {
        self.written(ty).binds()
    }

    fn variables(&self) -> &FreeVariables<TypeId> {
        &self.variables
    }

    fn representative(&self, ty: TypeId) -> Option<TypeId> {
        self.plain[ty.index()]
    }

    fn is_infinite(&self, representative: TypeId) -> bool {
        self.infinite.contains(&representative)
    }
}
