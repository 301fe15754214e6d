//! Declares target variables, and records which of them stands for each source variable.

use lsubc_stlc::{TermId, TermKind, VariableId};
use lsubc_typing::{BindingId, SubId, TypeId};

use crate::Translator;

/// How the value of a source variable is obtained from a target variable.
#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub variable: VariableId,
    /// Whether the target variable holds a thunk, which each use forces.
    pub is_thunk: bool,
    /// The coercion to apply, if the source variable has a supertype of what the target variable
    /// holds.
    pub subsumption: Option<SubId>,
}

impl Translator<'_> {
    /// Declares the target variable for a source variable, with the same name.
    pub(crate) fn bind(&mut self, binding: BindingId) -> VariableId {
        self.bind_as(binding, false)
    }

    /// Like [`Self::bind`], but the target variable holds a thunk of the value if `is_thunk` is
    /// set.
    pub(crate) fn bind_as(&mut self, id: BindingId, is_thunk: bool) -> VariableId {
        let binding = self.source.bindings[id];
        let ty = if is_thunk { self.thunk_type(binding.ty) } else { self.ty(binding.ty) };
        let variable = self.target.declare(binding.name.as_str(), ty);
        self.variables.insert(id, Access { variable, is_thunk, subsumption: None });
        variable
    }

    /// The term that obtains a variable's value.
    pub(crate) fn access(&mut self, access: Access) -> TermId {
        let variable = self.target.variable(access.variable);
        self.finish_access(access, variable)
    }

    /// Forces and coerces a use of the target variable, as far as `access` requires.
    pub(crate) fn finish_access(&mut self, access: Access, variable: TermId) -> TermId {
        let value = if access.is_thunk { self.target.force(variable) } else { variable };
        self.coerce(access.subsumption, value)
    }

    /// Declares a new target variable for values of a source type.
    pub(crate) fn declare(&mut self, name: &str, ty: TypeId) -> VariableId {
        let ty = self.ty(ty);
        self.target.declare(name, ty)
    }

    /// `λname:⟦ty⟧. body`, where `body` is given the parameter.
    pub(crate) fn lambda(
        &mut self,
        name: &str,
        ty: TypeId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        let parameter = self.declare(name, ty);
        let body = body(self, parameter);
        self.target.lambda(parameter, body)
    }

    /// `let name′ = value in body`, where `body` is given the variable. A value that is already a
    /// variable gets no `let`. No source name ends in `′`, so the printed term captures nothing.
    pub(crate) fn let_bind(
        &mut self,
        name: &str,
        value: TermId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        if let TermKind::Variable(variable) = self.target.terms[value].kind {
            return body(self, variable);
        }
        let variable = self.target.declare(&format!("{name}′"), self.target.type_of(value));
        let body = body(self, variable);
        self.target.let_in(variable, value, body)
    }
}
