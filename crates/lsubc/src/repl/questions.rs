//! The entries that ask about types without a directive: `S <: T`, and the name of a type.

use lsubc_base::Symbol;
use lsubc_render::View;
use lsubc_syntax::ast::{Ast, TypeKind};
use lsubc_syntax::{Sources, parse_type, split_subtyping};

use super::Session;
use crate::arguments::Format;
use crate::outcome::CliError;
use crate::questions;

/// The outermost form of a text that is one type.
fn parse_as_type(text: &str) -> Option<TypeKind> {
    let (mut sources, mut ast) = (Sources::new(), Ast::default());
    let file = sources.add(String::new(), text.to_owned());
    let ty = parse_type(&sources, file, &mut ast).ok()?;
    Some(ast.types[ty].kind.clone())
}

impl Session {
    /// The two sides, if an entry asks whether one type is below another. With a new name on the
    /// left, `X <: T` is the book's declaration of a type variable, and so is a command.
    pub(super) fn subtyping_question<'a>(&self, entry: &'a str) -> Option<[&'a str; 2]> {
        let sides = split_subtyping(entry.trim_end().trim_end_matches(';'))?;
        let declares =
            matches!(parse_as_type(sides[0])?, TypeKind::Name(name) if !self.is_type(name));
        (!declares).then_some(sides)
    }

    pub(super) fn answer_subtyping(&mut self, sides: [&str; 2]) -> Result<(), CliError> {
        self.ask_and_take_back(|this| {
            questions::subtype(&mut this.frontend, sides, View::Algorithmic, Format::Text)
        })
    }

    fn is_type(&self, name: Symbol) -> bool {
        self.frontend.checker.names().contains(&name)
    }

    /// Describes a type, if the text is just its name. With a `;`, the text is the command `X;`
    /// instead.
    pub(super) fn describe_type(&self, text: &str) -> Option<String> {
        let TypeKind::Name(name) = parse_as_type(text)? else { return None };
        let Some(ty) = self.frontend.checker.type_named(name) else {
            return self.is_type(name).then(|| format!("{name} is a built-in type\n"));
        };
        let types = self.frontend.checker.program.types();
        if let Some(meaning) = types.meaning(ty) {
            return Some(format!("{} = {}\n", types.show(ty), types.show(meaning)));
        }
        if let Some(variable) = types.variable(ty) {
            return Some(format!("{name} <: {}\n", types.show(variable.bound)));
        }
        let declared = types.declaration(ty)?;
        let Some(representation) = declared.representation else {
            return Some(format!("{name} is a base type with no values\n"));
        };
        let predicate = declared.predicate.map(|binding| {
            let span = self.frontend.checker.program.bindings[binding].span;
            format!(" where {}", self.frontend.sources.text(span))
        });
        let (representation, predicate) =
            (types.show(representation), predicate.unwrap_or_default());
        Some(format!("base {name} = {representation}{predicate}\n"))
    }
}
