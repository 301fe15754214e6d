//! Types as text, in the syntax that they are written in.

use lsubc_base::descend;

use crate::{Base, Combination, Fields, Type, TypeId, Types};

/// How long a type may be in a message or a comment.
const BRIEF: usize = 100;

/// A type is a DAG whose text can be exponentially long, so even a whole one has a limit.
const WHOLE: usize = 1 << 20;

impl Types {
    /// The type as a result prints it.
    pub fn show(&self, ty: TypeId) -> String {
        self.show_within(ty, WHOLE)
    }

    /// The type as a message prints it, with `…` for the rest of a long one.
    pub fn brief(&self, ty: TypeId) -> String {
        self.show_within(ty, BRIEF)
    }

    fn show_within(&self, ty: TypeId, limit: usize) -> String {
        let mut printer = Printer { types: self, text: String::new(), limit };
        printer.ty(ty, Level::Arrow);
        printer.text
    }
}

/// Loosest first.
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
}

impl Printer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    fn ty(&mut self, ty: TypeId, context: Level) {
        let ty = self.types.written(ty);
        let level = match ty {
            Type::Arrow(..) => Level::Arrow,
            Type::Combined(Combination::Union, _) => Level::Union,
            Type::Combined(Combination::Intersection, _) => Level::Intersection,
            Type::Apply(..) => Level::Constructor,
            _ => Level::Atom,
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

    fn bare(&mut self, ty: &Type) {
        match *ty {
            Type::Top => self.text += "Top",
            Type::Bot => self.text += "Bot",
            Type::Unknown => self.text += "?",
            Type::Base(Base::Ground(ground)) => self.text += ground.name(),
            Type::Base(Base::Declared(id)) => self.text += self.types.declared[id].name.as_str(),
            Type::Abbreviation(name, _) => self.text += name.as_str(),
            Type::Arrow(domain, result) => {
                self.ty(domain, Level::Union);
                self.text += " -> ";
                self.ty(result, Level::Arrow);
            }
            Type::Apply(constructor, argument) => {
                self.text += constructor.name();
                self.text += " ";
                self.ty(argument, Level::Atom);
            }
            Type::Combined(Combination::Union, ref sides) => {
                self.members(sides, r" \/ ", Level::Union)
            }
            Type::Combined(Combination::Intersection, ref parts) => {
                self.members(parts, r" /\ ", Level::Intersection)
            }
            Type::Record(ref fields) => self.fields('{', fields, '}'),
            Type::Variant(ref cases) => self.fields('<', cases, '>'),
        }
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
