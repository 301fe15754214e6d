//! Type arguments at run time.
//!
//! They decide only one thing. An overloaded function keeps all its branches, and a call chooses
//! among them by the type that it sees. In generic code that type is `A -> B`, and says nothing until
//! the type arguments are put in. A type argument is passed as a closure, so that the substitution
//! is done only for such a call.

use std::rc::Rc;

use lsubc_base::{HashMap, descend};
use lsubc_typing::{BindingId, SubId, TypeId, Types};

use super::Machine;
use crate::value::{Contents, Local, Object, Value};

/// The entries of the context for the free variables of a type, in ascending order.
pub(crate) fn type_bindings(types: &Types, ty: TypeId) -> impl Iterator<Item = BindingId> {
    types.free_variables(ty).iter().filter_map(|&variable| types.variable(variable)?.binding())
}

impl Machine<'_> {
    /// The type argument that `bound` shows to be below its bound, as a value.
    pub(super) fn type_argument(&self, bound: SubId) -> Value {
        let (types, ty) = (self.program.types(), self.program.relation[bound].sub);
        let environment = self.type_environment(ty);
        match (types.variable(ty), &environment[..]) {
            (Some(_), [(_, only)]) => only.clone(),
            _ => Value::object(ty, Contents::Type(environment)),
        }
    }

    /// A type of the current term, with the type arguments in the place of its variables.
    pub(super) fn instantiated(&mut self, ty: TypeId) -> TypeId {
        self.substitute(ty, &self.type_environment(ty), &mut HashMap::default())
    }

    fn type_environment(&self, ty: TypeId) -> Vec<Local> {
        let value =
            |binding| self.stack.lookup(binding).or(self.evaluator.globals[binding].as_ref());
        type_bindings(self.program.types(), ty)
            .filter_map(|binding| Some((binding, value(binding)?.clone())))
            .collect()
    }

    fn substitute(
        &mut self,
        ty: TypeId,
        environment: &[Local],
        done: &mut HashMap<*const Object, TypeId>,
    ) -> TypeId {
        if environment.is_empty() {
            return ty;
        }
        let substitution = environment.iter().map(|(binding, argument)| {
            let (Value::Object(object), Some(Contents::Type(inner))) =
                (argument, argument.contents())
            else {
                unreachable!("a type variable stands for a type")
            };
            let known = done.get(&Rc::as_ptr(object)).copied();
            let closed =
                known.unwrap_or_else(|| descend(|| self.substitute(argument.ty(), inner, done)));
            done.insert(Rc::as_ptr(object), closed);
            (self.program.bindings[*binding].ty, closed)
        });
        let substitution = substitution.collect();
        self.evaluator.relation.substituted(self.program, ty, substitution)
    }
}
