//! Applies an abbreviation to its arguments.
//!
//! `Pair X Y = {X, Y}` is stored as the alias `Pair X Y`, in which `X` and `Y` are opaque base
//! types. The instance `Pair Nat Bool` is a copy of that alias with the arguments in their place.
//! Each of n abbreviations can double the size of the one before, so copying spends the budget.

use std::sync::Arc;

use lsubc_base::{HashMap, descend};

use super::solver::{Answer, Solver, Work};
use crate::{Meaning, Spelling, Type, TypeId};

struct Substitution {
    /// The copy of each type that has been reached, starting with the parameters.
    copies: HashMap<TypeId, TypeId>,
    /// No type that is older than this one can mention a parameter.
    first_parameter: TypeId,
}

impl Solver<'_> {
    /// There must be one argument for each parameter of the definition.
    pub(crate) fn instantiate(
        &mut self,
        definition: TypeId,
        arguments: &[TypeId],
    ) -> Answer<TypeId> {
        let key = (definition, Arc::from(arguments));
        if let Some(&known) = self.relation.instances.get(&key) {
            return Ok(known);
        }
        let parameters = self.relation.types.arguments(definition);
        let mut substitution = Substitution {
            copies: parameters.iter().copied().zip(arguments.iter().copied()).collect(),
            first_parameter: parameters.first().copied().unwrap_or(definition),
        };
        let instance = self.substitute(definition, &mut substitution);
        self.budget.check()?;
        self.relation.instances.insert(key, instance);
        Ok(instance)
    }

    /// Gives `Unknown` once the budget has run out, so that every knot still gets tied.
    fn substitute(&mut self, ty: TypeId, substitution: &mut Substitution) -> TypeId {
        if ty < substitution.first_parameter {
            return ty;
        }
        if let Some(&copy) = substitution.copies.get(&ty) {
            return copy;
        }
        if self.budget.spend_on(Work::Instances, 1).is_err() {
            return TypeId::UNKNOWN;
        }
        let copy = descend(|| self.copy(ty, substitution));
        substitution.copies.insert(ty, copy);
        copy
    }

    fn copy(&mut self, ty: TypeId, substitution: &mut Substitution) -> TypeId {
        let written = self.relation.types.written(ty).clone();
        let Type::Alias(spelling, meaning) = written else {
            let copy = written.map(|part| self.substitute(part, substitution));
            if let Type::Combined(how, members) = copy {
                return self.combine(how, &members).unwrap_or(TypeId::UNKNOWN);
            }
            return self.relation.types.intern(copy);
        };
        let spelling = match spelling {
            Spelling::Name(name, arguments) => {
                let arguments = arguments.iter().map(|&ty| self.substitute(ty, substitution));
                Spelling::Name(name, arguments.collect())
            }
            Spelling::Rec(_) => spelling,
        };
        match meaning {
            Meaning::Earlier(meaning) => {
                let meaning = Meaning::Earlier(self.substitute(meaning, substitution));
                self.relation.types.intern(Type::Alias(spelling, meaning))
            }
            Meaning::Knot(_) => {
                let knot = self.relation.types.knot(spelling);
                substitution.copies.insert(ty, knot);
                let meaning = self.relation.types.meaning(ty).expect("a definition is complete");
                let meaning = self.substitute(meaning, substitution);
                self.tie(knot, meaning).expect("a copy of a contractive type is contractive");
                knot
            }
        }
    }
}
