//! The target's types as text.

use lsubc_base::{IndexMap, Labelled, Quantifier, Symbol};

use crate::{Binder, Type, TypeId, Types};

/// A type shares its parts, and its text can be exponentially long. What is past this length
/// becomes `…`, which also bounds the recursion.
const MAX_TYPE_LENGTH: usize = 400;

pub(crate) fn show_type(types: &Types, ty: TypeId) -> String {
    let mut printer = TypePrinter { types, text: String::new(), variables: IndexMap::default() };
    printer.ty(ty, Level::Arrow);
    printer.text
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Constructor,
    Atom,
}

struct TypePrinter<'a> {
    types: &'a Types,
    text: String,
    /// The variable of each `Rec` and each quantifier that encloses the current place.
    variables: IndexMap<TypeId, Symbol>,
}

impl TypePrinter<'_> {
    fn ty(&mut self, ty: TypeId, context: Level) {
        if self.text.len() > MAX_TYPE_LENGTH {
            return self.text += "…";
        }
        match *self.types.written(ty) {
            Type::Ground(ground) => self.text += ground.name(),
            Type::Empty => self.text += "Empty",
            Type::Opaque(name) | Type::Named(name, _) | Type::Recursive(Binder::Name(name), _) => {
                let has_arguments = name.as_str().contains(' ');
                self.parenthesised(has_arguments && context == Level::Atom, |this| {
                    this.text += name.as_str()
                });
            }
            Type::Recursive(Binder::Variable(variable), _) => self.recursive(ty, variable, context),
            Type::Record(ref fields) => self.fields('{', fields, '}'),
            Type::Variant(ref cases) => self.fields('<', cases, '>'),
            Type::Ref(contents) => self.constructor("Ref ", contents, context),
            Type::List(element) => self.constructor("List ", element, context),
            Type::Array(element) => self.constructor("Array ", element, context),
            Type::Channel(message) => self.constructor("Chan ", message, context),
            Type::Variable(name, _) => {
                self.text += self.variables.get(&ty).unwrap_or(&name).as_str()
            }
            Type::Quantified { quantifier, variable, body } => self
                .parenthesised(context > Level::Arrow, |this| {
                    this.quantified(ty, quantifier, variable, body)
                }),
            Type::Dynamic => self.text += "Dynamic",
            Type::Arrow(domain, result) => self.parenthesised(context > Level::Arrow, |this| {
                this.ty(domain, Level::Constructor);
                this.text += " -> ";
                this.ty(result, Level::Arrow);
            }),
        }
    }

    /// Prints `Rec X. T`, or just `X` inside that `T`.
    fn recursive(&mut self, ty: TypeId, mut variable: Symbol, context: Level) {
        if let Some(variable) = self.variables.get(&ty) {
            return self.text += variable.as_str();
        }
        while self.variables.values().any(|&enclosing| enclosing == variable) {
            variable = Symbol::new(&format!("{variable}'"));
        }
        self.variables.insert(ty, variable);
        self.parenthesised(context > Level::Arrow, |this| {
            this.text += &format!("Rec {variable}. ");
            this.ty(this.types.meaning(ty).unwrap_or(TypeId::EMPTY), Level::Arrow);
        });
        self.variables.pop();
    }

    /// A variable that would capture another of its name gets a prime.
    fn quantified(&mut self, ty: TypeId, quantifier: Quantifier, variable: TypeId, body: TypeId) {
        let name_of = |variable| {
            let printed = self.variables.get(&variable).copied();
            printed.unwrap_or_else(|| Symbol::new(&show_type(self.types, variable)))
        };
        let mut name = name_of(variable);
        while self.types.free_variables(ty).iter().any(|&other| name_of(other) == name) {
            name = Symbol::new(&format!("{name}'"));
        }
        let outer = self.variables.clone();
        self.variables.insert(variable, name);
        self.text += &format!("{}{name}. ", if quantifier == Quantifier::All { '∀' } else { '∃' });
        self.ty(body, Level::Arrow);
        self.variables = outer;
    }

    fn constructor(&mut self, name: &str, argument: TypeId, context: Level) {
        self.parenthesised(context == Level::Atom, |this| {
            this.text += name;
            this.ty(argument, Level::Atom);
        });
    }

    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        inside(self);
        self.text.extend(needed.then_some(')'));
    }

    fn fields(&mut self, open: char, fields: &Labelled<TypeId>, close: char) {
        self.text.push(open);
        for (index, (label, ty)) in fields.iter().enumerate() {
            self.text += if index > 0 { ", " } else { "" };
            if self.text.len() > MAX_TYPE_LENGTH {
                self.text += "…";
                break;
            }
            if !label.is_position(index) {
                self.text += &format!("{label}:");
            }
            self.ty(ty, Level::Arrow);
        }
        self.text.push(close);
    }
}
