//! Random quantified types, and the terms that introduce and eliminate them.
//!
//! No value can be built at a type variable, so each comes with one, its *witness*. A universal type
//! is always `All Y<:B. Y -> T`, and an existential one `{Some Y<:B, {Y, T}}`. Wherever `Y7` is in
//! scope for a term, so is its witness `y7`.

use std::fmt;

use super::Generator;
use super::types::{Constructor, Type};

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub bound: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub is_universal: bool,
    pub variable: Variable,
    /// `T`, without the witness.
    pub body: Type,
}

impl Variable {
    pub fn ty(&self) -> Type {
        Type::Variable(Box::new(self.clone()))
    }

    pub fn witness(&self) -> String {
        self.name.to_lowercase()
    }
}

impl Quantified {
    pub fn ty(self) -> Type {
        Type::Quantified(Box::new(self))
    }

    pub fn instance(&self, argument: &Type) -> Type {
        self.body.substitute(&self.variable.name, argument)
    }
}

impl Type {
    /// Such a type may not stand in a union, an intersection or the target of a cast.
    pub fn is_generic(&self) -> bool {
        self.contains(|ty| matches!(ty, Type::Variable(_) | Type::Quantified(_)))
    }

    /// The same outline with no variable or quantifier, for a cast to test.
    pub fn plain(&self) -> Type {
        match self {
            Type::Variable(variable) => variable.bound.plain(),
            Type::Quantified(_) => Type::Top,
            _ => self.map(&Type::plain),
        }
    }

    fn substitute(&self, name: &str, by: &Type) -> Type {
        match self {
            Type::Variable(variable) if variable.name == name => by.clone(),
            Type::Quantified(inner) if inner.variable.name == name => self.clone(),
            _ => self.map(&|part| part.substitute(name, by)),
        }
    }

    /// A supertype in which the variable does not occur.
    fn without(&self, variable: &Variable) -> Type {
        let is_free_of = |ty: &Type| ty.substitute(&variable.name, &Type::Unit) == *ty;
        match self {
            _ if is_free_of(self) => self.clone(),
            Type::Variable(other) => other.bound.without(variable),
            Type::Arrow(domain, _) if !is_free_of(domain) => Type::Top,
            Type::Record(_)
            | Type::Variant(_)
            | Type::Arrow(..)
            | Type::Apply(Constructor::List | Constructor::Source, _) => {
                self.map(&|part| part.without(variable))
            }
            _ => Type::Top,
        }
    }

    /// The types directly inside it in whose place a variable may stand.
    fn places(&self) -> Vec<&Type> {
        match self {
            Type::Arrow(domain, result) => vec![domain, result],
            Type::Record(parts) | Type::Variant(parts) => parts.iter().map(|(_, ty)| ty).collect(),
            Type::Apply(_, argument) => vec![argument],
            Type::Recursive(body) if !body.has_cyclic_combination() => vec![body],
            _ => Vec::new(),
        }
    }

    fn abstracted(&self, part: &Type, variable: &Type) -> Type {
        match self {
            _ if self == part => variable.clone(),
            _ if self.places().is_empty() => self.clone(),
            _ => self.map(&|inner| inner.abstracted(part, variable)),
        }
    }
}

impl Generator<'_> {
    /// Makes types that are not [generic](Type::is_generic).
    pub fn plainly<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.is_plain, true);
        let made = make(self);
        self.is_plain = outer;
        made
    }

    pub fn allows_generic_types(&self) -> bool {
        self.has_quantifiers && !self.is_plain
    }

    /// Sometimes a type variable in scope that is below `ty`.
    pub fn variable_below(&mut self, ty: &Type) -> Option<Type> {
        let all = self.variables.iter().rev().map(Variable::ty);
        let fitting: Vec<_> = all.filter(|variable| variable.is_below(ty)).collect();
        (self.allows_generic_types() && !fitting.is_empty() && self.choices.one_in(2))
            .then(|| self.choices.pick(&fitting))
    }

    pub fn fresh_variable(&mut self, bound: Type) -> Variable {
        Variable { name: self.name().replace('x', "Y"), bound }
    }

    pub fn quantified(&mut self, body: impl FnOnce(&mut Self) -> Type) -> Quantified {
        let bound = match self.choices.below(3) {
            0 => Type::Top,
            1 => self.any_type(0),
            _ => self.structured_type(0),
        };
        let (variable, is_universal) = (self.fresh_variable(bound), self.choices.below(3) < 2);
        Quantified { is_universal, body: self.under_variable(&variable, body), variable }
    }

    /// A relative by the kernel rule, where `change` makes one of the body.
    pub fn vary_quantified(
        &mut self,
        quantified: &Quantified,
        change: fn(&mut Self, &Type) -> Type,
    ) -> Type {
        let bound = self.equivalent(&quantified.variable.bound);
        let variable = self.fresh_variable(bound);
        let body = quantified.instance(&variable.ty());
        let body = self.under_variable(&variable, |this| change(this, &body));
        Quantified { variable, body, ..*quantified }.ty()
    }

    /// What is made with a type variable and its witness in scope.
    pub fn under_variable<R>(
        &mut self,
        variable: &Variable,
        make: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.variables.push(variable.clone());
        self.scope.push((variable.witness(), variable.ty()));
        let made = make(self);
        self.scope.pop();
        self.variables.pop();
        made
    }

    /// A type abstraction or a package. `inside` makes a term for an instance of the body, and
    /// `written` is the whole type as a package states it.
    pub fn introduce(
        &mut self,
        quantified: &Quantified,
        written: &Type,
        inside: impl FnOnce(&mut Self, &Type) -> String,
    ) -> String {
        let bound = &quantified.variable.bound;
        if quantified.is_universal {
            let variable = self.fresh_variable(bound.clone());
            let body = quantified.instance(&variable.ty());
            let body = self.under_variable(&variable, |this| inside(this, &body));
            let (name, witness) = (&variable.name, variable.witness());
            return format!("(lambda {variable}. lambda {witness}:{name}. {body})");
        }
        let hidden = self.subtype(bound);
        let (witness, body) = (self.term(&hidden, 0), inside(self, &quantified.instance(&hidden)));
        format!("({{*{hidden}, {{{witness}, {body}}}}} as {written})")
    }

    /// Applies a polymorphic term, or opens a package and uses what it holds.
    pub fn eliminate_quantified(
        &mut self,
        term: &str,
        quantified: &Quantified,
        depth: usize,
    ) -> (String, Type) {
        if quantified.is_universal {
            let argument = self.subtype(&quantified.variable.bound);
            return (self.instantiate(term, &argument, depth), quantified.instance(&argument));
        }
        let (opening, variable, (inside, ty)) =
            self.open(term, quantified, |this, contents, ty| {
                let steps = this.choices.below(4);
                this.eliminate(contents, ty, steps, depth)
            });
        let result = ty.without(&variable);
        (format!("{opening} {inside} as {result}"), result)
    }

    /// The `let`s that open a package, its variable, and what `inside` makes of its contents.
    fn open<R>(
        &mut self,
        package: &str,
        quantified: &Quantified,
        inside: impl FnOnce(&mut Self, String, Type) -> R,
    ) -> (String, Variable, R) {
        let variable = self.fresh_variable(quantified.variable.bound.clone());
        let ty = quantified.instance(&variable.ty());
        let (contents, made) = self.under_variable(&variable, |this| {
            this.under(&ty, |this| {
                let (contents, ty) = this.scope.last().cloned().expect("it was just pushed");
                inside(this, contents, ty)
            })
        });
        let (name, witness) = (&variable.name, variable.witness());
        let parts = format!("let {witness} = opened.1 in let {contents} = opened.2 in");
        (format!("let {{{name}, opened}} = {package} in {parts}"), variable, made)
    }

    /// Gives a polymorphic term its witness, with the type argument written or left out.
    fn instantiate(&mut self, term: &str, argument: &Type, depth: usize) -> String {
        match self.choices.one_in(3) {
            true => format!("{term} {}", self.exactly(argument, depth)),
            false => format!("{term} [{argument}] {}", self.term(argument, depth)),
        }
    }

    /// A universal type, and the argument at which its body is `ty`.
    pub fn generalise(&mut self, ty: &Type) -> (Quantified, Type) {
        let (mut argument, mut place) = (ty, ty);
        while !place.places().is_empty() && self.choices.below(4) > 0 {
            place = self.choices.pick(&place.places());
            argument = if place.is_open() { argument } else { place };
        }
        let bound = self.supertype(argument);
        let variable = self.fresh_variable(bound);
        let body = ty.abstracted(argument, &variable.ty());
        (Quantified { is_universal: true, variable, body }, argument.clone())
    }

    /// A term of a subtype of `ty` that is computed by generic code.
    pub fn generic(&mut self, ty: &Type, depth: usize) -> String {
        match self.choices.below(8) {
            0..=3 => {
                let (quantified, argument) = self.generalise(ty);
                let function = self.exactly(&quantified.ty(), depth + 1);
                format!("({}) as {ty}", self.instantiate(&function, &argument, depth))
            }
            4 => {
                let quantified = self.quantified(|this| this.any_type(2));
                let quantified = Quantified { is_universal: false, ..quantified };
                let package = self.exactly(&quantified.clone().ty(), depth);
                let (opening, _, body) =
                    self.open(&package, &quantified, |this, _, _| this.binding(ty, depth));
                format!("{opening} ({body}) as {ty}")
            }
            _ => self.growing(ty, depth),
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.bound {
            Type::Top => write!(f, "{}", self.name),
            bound => write!(f, "{}<:{bound}", self.name),
        }
    }
}

impl fmt::Display for Quantified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Quantified { variable: variable @ Variable { name, .. }, body, .. } = self;
        match self.is_universal {
            true => write!(f, "(All {variable}. {name} -> {body})"),
            false => write!(f, "{{Some {variable}, {{{name}, {body}}}}}"),
        }
    }
}
