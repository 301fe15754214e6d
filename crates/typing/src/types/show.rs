//! Types as text, in the syntax that they are written in.

use lsubc_base::{IndexMap, Quantifier, Symbol, descend};

use super::quantifiers::unused_name;
use crate::{Base, Combination, Fields, Quantified, Spelling, Type, TypeId, Types};

/// How long a type may be in a message or a comment.
const BRIEF: usize = 100;

/// A type shares its parts, and its text can be exponentially long. So even the type of a result
/// has a limit.
const WHOLE: usize = 1 << 20;

impl Types {
    /// The type as a result prints it.
    pub fn show(&self, ty: TypeId) -> String {
        self.show_within(ty, WHOLE)
    }

    /// The type as a message prints it. A long type is cut short with `…`.
    pub fn brief(&self, ty: TypeId) -> String {
        self.show_within(ty, BRIEF)
    }

    fn show_within(&self, ty: TypeId, limit: usize) -> String {
        let mut printer = Printer {
            types: self,
            text: String::new(),
            limit,
            variables: IndexMap::default(),
            quantified: Vec::new(),
        };
        printer.ty(ty, Level::Arrow);
        printer.text
    }
}

/// Precedence, with the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Union,
    Intersection,
    Constructor,
    Atom,
}

struct Printer<'a> {
    types: &'a Types,
    text: String,
    limit: usize,
    /// The variable of each `Rec` that encloses the current place.
    variables: IndexMap<TypeId, Symbol>,
    /// The variable of each quantifier that encloses the current place, with its printed name.
    quantified: Vec<(TypeId, Symbol)>,
}

impl Printer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    fn ty(&mut self, ty: TypeId, context: Level) {
        let level = match self.types.written(ty) {
            Type::Alias(..) if self.variables.contains_key(&ty) => Level::Atom,
            Type::Alias(Spelling::Name(_, arguments), _) if !arguments.is_empty() => {
                Level::Constructor
            }
            Type::Arrow(..)
            | Type::Alias(Spelling::Rec(_), _)
            | Type::Quantified(Quantified { quantifier: Quantifier::All, .. }) => Level::Arrow,
            Type::Combined(Combination::Union, _) => Level::Union,
            Type::Combined(Combination::Intersection, _) => Level::Intersection,
            Type::Apply(..) => Level::Constructor,
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Level::Atom,
        };
        if self.is_full() {
            self.text += "…";
        } else if level < context {
            self.text += "(";
            descend(|| self.bare(ty));
            self.text += ")";
        } else {
            descend(|| self.bare(ty));
        }
    }

    fn bare(&mut self, ty: TypeId) {
        match *self.types.written(ty) {
            Type::Top => self.text += "Top",
            Type::Bot => self.text += "Bot",
            Type::Unknown => self.text += "?",
            Type::Base(Base::Ground(ground)) => self.text += ground.name(),
            Type::Base(Base::Declared(id)) => self.text += self.types.declared[id].name.as_str(),
            Type::Alias(Spelling::Name(name, ref arguments), _) => {
                self.applied(name.as_str(), arguments)
            }
            Type::Alias(Spelling::Rec(variable), _) => self.recursive(ty, variable),
            Type::Arrow(domain, result) => {
                self.ty(domain, Level::Union);
                self.text += " -> ";
                self.ty(result, Level::Arrow);
            }
            Type::Apply(constructor, argument) => self.applied(constructor.name(), &[argument]),
            Type::Combined(Combination::Union, ref sides) => {
                self.members(sides, r" \/ ", Level::Union)
            }
            Type::Combined(Combination::Intersection, ref parts) => {
                self.members(parts, r" /\ ", Level::Intersection)
            }
            Type::Variable(_) => self.text += self.name_of(ty).as_str(),
            Type::Quantified(quantified) => self.quantified(ty, quantified),
            Type::Record(ref fields) => self.fields('{', fields, '}'),
            Type::Variant(ref cases) => self.fields('<', cases, '>'),
        }
    }

    fn applied(&mut self, name: &str, arguments: &[TypeId]) {
        self.text += name;
        for &argument in arguments {
            self.text += " ";
            self.ty(argument, Level::Atom);
        }
    }

    /// Prints `Rec X. T`, or just `X` inside that `T`. A variable that would hide an enclosing one
    /// gets a number.
    fn recursive(&mut self, ty: TypeId, written: Symbol) {
        if let Some(variable) = self.variables.get(&ty) {
            self.text += variable.as_str();
            return;
        }
        let is_free = |name: &Symbol| !self.is_taken(*name, ty);
        let numbered =
            (self.variables.len()..).map(|number| Symbol::new(&format!("{written}{number}")));
        let variable = [written].into_iter().chain(numbered).find(is_free).unwrap_or(written);
        self.text += &format!("Rec {variable}. ");
        self.variables.insert(ty, variable);
        self.ty(self.types.meaning(ty).unwrap_or(TypeId::UNKNOWN), Level::Arrow);
        self.variables.pop();
    }

    /// A variable that would capture another of its name gets a number.
    fn quantified(
        &mut self,
        ty: TypeId,
        Quantified { quantifier, variable, bound, body }: Quantified,
    ) {
        let name = unused_name(self.types.name_of(variable), |name| self.is_taken(name, ty));
        let [open, separator, close] = match quantifier {
            Quantifier::All => ["All ", ". ", ""],
            Quantifier::Some => ["{Some ", ", ", "}"],
        };
        self.text.extend([open, name.as_str()]);
        if *self.types.written(bound) != Type::Top {
            self.text += "<:";
            self.ty(bound, Level::Arrow);
        }
        self.text += separator;
        self.quantified.push((variable, name));
        self.ty(body, Level::Arrow);
        self.quantified.pop();
        self.text += close;
    }

    fn name_of(&self, variable: TypeId) -> Symbol {
        let binder = self.quantified.iter().rfind(|&&(bound, _)| bound == variable);
        binder.map_or(self.types.name_of(variable), |&(_, name)| name)
    }

    /// Whether a binder of this name, at the root of `ty`, could hide a variable that `ty` uses.
    fn is_taken(&self, name: Symbol, ty: TypeId) -> bool {
        self.variables.values().any(|&other| other == name)
            || self.types.free_variables(ty).iter().any(|&other| self.name_of(other) == name)
    }

    fn members(&mut self, members: &[TypeId], separator: &str, level: Level) {
        for (index, &member) in members.iter().enumerate() {
            self.text += if index > 0 { separator } else { "" };
            let was_full = self.is_full();
            self.ty(member, level);
            if was_full {
                break;
            }
        }
    }

    fn fields(&mut self, open: char, fields: &Fields, close: char) {
        self.text.push(open);
        for (index, (label, ty)) in fields.iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if self.is_full() {
                self.text += "…";
                break;
            }
            if !label.is_position(index) {
                self.text += label.as_str();
                self.text += ":";
            }
            self.ty(ty, Level::Arrow);
        }
        self.text.push(close);
    }
}
