//! The page of `lsubc explain`: one HTML file that links a program to its derivations and its code.
//!
//! This crate computes everything that the page shows, and embeds it as JSON. The scripts in
//! `assets` turn that data into elements only as they are needed, so that a long program opens at
//! once.

// A new form of type, term or rule must fail to compile until every match handles it.
#![warn(clippy::wildcard_enum_match_arm)]

mod assets;
mod commands;
mod data;
mod forest;
mod generic;
mod graph;
mod html;
mod sites;
mod terms;
mod utf16;

use lsubc_base::{Diagnostic, Span};
use lsubc_stlc::{self as stlc, CoercionId};
use lsubc_syntax::Sources;
use lsubc_typing::{Mismatch, Program};

/// All that the compiler knows of a program.
pub struct Explanation<'a> {
    /// The first file is the program, and the others are its imports.
    pub sources: &'a Sources,
    pub program: &'a Program,
    pub reports: Vec<Report>,
    /// A rejected program has no compilation.
    pub compilation: Option<Compilation<'a>>,
}

/// An error or a warning.
pub struct Report {
    pub diagnostic: Diagnostic,
    pub mismatch: Option<Mismatch>,
}

pub struct Compilation<'a> {
    pub translation: &'a stlc::Program,
    pub fates: Vec<Fate>,
    /// `None` unless the program has generic code, and has been optimised.
    pub generic: Option<Vec<GenericCode>>,
    pub ir: Vec<Listing>,
    pub clif: Vec<Listing>,
    pub assembly: Vec<Listing>,
}

/// What optimisation made of one use of a coercion.
pub struct Fate {
    /// The span of the translation's `Coerce` term.
    pub span: Span,
    pub coercion: CoercionId,
    /// What the coercion still does at run time, in words that can follow "It", such as "converts a
    /// number". It is `None` if the coercion was optimised away.
    pub remains: Option<String>,
}

/// A type abstraction, or the opening of a package, that was not specialised.
pub struct GenericCode {
    /// The definition that it is a part of.
    pub name: Option<String>,
    pub span: Span,
    pub cause: String,
}

/// One function, at one stage of compilation.
pub struct Listing {
    pub name: String,
    /// The definition or lambda that the function came from. The span is empty for shared code.
    pub span: Span,
    pub text: String,
}

/// The whole page, which needs no other file.
pub fn page(explanation: &Explanation) -> String {
    let offsets = utf16::Utf16Offsets::new(explanation.sources);
    let data = data::Data::gather(explanation, &offsets);
    let graph = graph::panel(explanation.program, &offsets);
    let generic = explanation.compilation.as_ref().and_then(|it| it.generic.as_deref());
    let generic = generic.map(|generic| generic::panel(generic, &offsets));
    html::document(&data, &html::Drawn { generic, graph }).into_string()
}
