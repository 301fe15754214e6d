//! The variables that are in scope, of terms and of types.
//!
//! One type variable may have several binders, and one of them may lie inside another. The inner one
//! then stands for a different type, so a term variable whose type mentions the outer one is out of
//! reach. To see that, the scope notes the time at which each variable was bound.

use lsubc_base::{HashMap, HashSet};

use crate::{Program, TypeId, VariableId};

#[derive(Default)]
pub(super) struct Scope {
    clock: usize,
    terms: HashMap<VariableId, usize>,
    /// The binders of each type variable, innermost last.
    types: HashMap<TypeId, Vec<usize>>,
    global_types: HashSet<TypeId>,
}

impl Scope {
    pub fn bind(&mut self, variables: impl IntoIterator<Item = VariableId>) {
        self.terms.extend(variables.into_iter().map(|variable| (variable, self.clock)));
    }

    /// Binds variables that hold for all types in the place of their type variables.
    pub fn bind_schemes(&mut self, variables: impl IntoIterator<Item = VariableId>) {
        self.terms.extend(variables.into_iter().map(|variable| (variable, usize::MAX)));
    }

    pub fn unbind(&mut self, variables: &[VariableId]) {
        variables.iter().for_each(|variable| _ = self.terms.remove(variable));
    }

    pub fn bind_types(&mut self, variables: &[TypeId]) {
        self.clock += 1;
        variables
            .iter()
            .for_each(|&variable| self.types.entry(variable).or_default().push(self.clock));
    }

    pub fn unbind_types(&mut self, variables: &[TypeId]) {
        variables.iter().for_each(|&variable| _ = self.types.entry(variable).or_default().pop());
    }

    pub fn bind_global_type(&mut self, variable: TypeId) {
        self.bind_types(&[variable]);
        self.global_types.insert(variable);
    }

    pub fn is_global(&self, variable: TypeId) -> bool {
        self.global_types.contains(&variable)
    }

    pub fn has(&self, variable: VariableId, program: &Program) -> bool {
        let ty = program.variables[variable].ty;
        self.terms.get(&variable).is_some_and(|&time| self.had_type(ty, time, program))
    }

    /// Whether all the free variables of a type are in scope.
    pub fn has_type(&self, ty: TypeId, program: &Program) -> bool {
        self.had_type(ty, self.clock, program)
    }

    fn had_type(&self, ty: TypeId, time: usize, program: &Program) -> bool {
        let binder = |variable| self.types.get(variable).and_then(|binders| binders.last());
        program
            .types
            .free_variables(ty)
            .iter()
            .all(|variable| binder(variable).is_some_and(|&bound| bound <= time))
    }
}
