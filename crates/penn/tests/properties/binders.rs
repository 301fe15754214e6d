//! Variables and substitution in the random types. They owe nothing to the checker's own.
//!
//! A variable is numbered by the depth of its `Rec`, so no substitution captures one.

use std::collections::HashMap;

use lsubc_typing::Variance;

use crate::generator::{Fields, Type, arrow, both, either};

impl Type {
    fn map(&self, mut f: impl FnMut(&Type) -> Type) -> Type {
        let mut each = |fields: &Fields| fields.iter().map(|(label, ty)| (*label, f(ty))).collect();
        match self {
            Type::Name(_) | Type::Variable(_) => self.clone(),
            Type::Record(fields) => Type::Record(each(fields)),
            Type::Variant(cases) => Type::Variant(each(cases)),
            Type::Arrow(domain, result) => arrow(f(domain), f(result)),
            Type::Apply(constructor, argument) => Type::Apply(*constructor, f(argument).into()),
            Type::Intersection(left, right) => both(f(left), f(right)),
            Type::Union(left, right) => either(f(left), f(right)),
            Type::Rec(variable, body) => Type::Rec(*variable, f(body).into()),
        }
    }

    fn parts(&self) -> Vec<Type> {
        let mut parts = Vec::new();
        self.map(|part| {
            parts.push(part.clone());
            Type::Name("Unit")
        });
        parts
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Type::size).sum::<usize>()
    }

    /// Numbers the binders, and makes each variable one of those that are guarded here. `bound`
    /// binders are in scope, of which the outermost `guarded` have a constructor in between.
    pub fn closed(&self, bound: usize, guarded: usize) -> Type {
        match self {
            Type::Variable(_) if guarded == 0 => Type::Name("Nat"),
            Type::Variable(variable) => Type::Variable(variable % guarded),
            Type::Rec(_, body) => Type::Rec(bound, body.closed(bound + 1, guarded).into()),
            Type::Intersection(..) | Type::Union(..) => {
                self.map(|part| part.closed(bound, guarded))
            }
            _ => self.map(|part| part.closed(bound, bound)),
        }
    }

    pub fn replace(&self, variable: usize, by: &Type) -> Type {
        match *self {
            Type::Variable(found) if found == variable => by.clone(),
            Type::Rec(bound, _) if bound == variable => self.clone(),
            _ => self.map(|part| part.replace(variable, by)),
        }
    }

    fn mentions(&self, variable: usize) -> bool {
        match *self {
            Type::Variable(found) => found == variable,
            Type::Rec(bound, _) if bound == variable => false,
            _ => self.parts().iter().any(|part| part.mentions(variable)),
        }
    }

    /// Whether the variable stands only in covariant places, however far the type is unfolded.
    pub fn is_monotone(&self, variable: usize) -> bool {
        let is_covariant = match self {
            _ if !self.mentions(variable) => return true,
            Type::Arrow(domain, _) => !domain.mentions(variable),
            Type::Apply(constructor, _) => constructor.variance() == Variance::Covariant,
            Type::Rec(inner, body) => body.is_monotone(*inner),
            _ => true,
        };
        is_covariant && self.parts().iter().all(|part| part.is_monotone(variable))
    }
}

/// Finite types that agree with recursive ones down to some depth, where each part becomes `Unit`.
/// They are exponentially large as trees, so they are written with abbreviations.
#[derive(Default)]
pub struct Truncations {
    pub definitions: String,
    names: HashMap<(String, usize), usize>,
}

impl Truncations {
    /// The result's variables are the abbreviations of `definitions`.
    pub fn of(&mut self, ty: &Type, depth: usize) -> Type {
        let key = (ty.to_string(), depth);
        if let Some(&name) = self.names.get(&key) {
            return Type::Variable(name);
        }
        let truncated = match ty {
            _ if depth == 0 => Type::Name("Unit"),
            Type::Rec(variable, body) => self.of(&body.replace(*variable, ty), depth),
            Type::Intersection(..) | Type::Union(..) => ty.map(|part| self.of(part, depth)),
            _ => ty.map(|part| self.of(part, depth - 1)),
        };
        let name = Type::Variable(self.names.len());
        self.names.insert(key, self.names.len());
        self.definitions += &format!("{name} = {truncated};");
        name
    }
}
