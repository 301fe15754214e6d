//! The page of `lsubc explain`: one HTML file that links a program to its derivations and its code.
//!
//! This crate settles what there is to say, and writes it into the page as JSON. The scripts in
//! `assets` make elements of it only as they are needed, so that a long program opens at once.

mod assets;
mod commands;
mod data;
mod forest;
mod graph;
mod html;
mod places;
mod sites;
mod terms;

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
    /// Only an accepted program has one.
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
    pub ir: Vec<Listing>,
    pub clif: Vec<Listing>,
    pub assembly: Vec<Listing>,
}

/// What optimisation made of one use of a coercion.
pub struct Fate {
    /// That of the translation's `Coerce` term.
    pub span: Span,
    pub coercion: CoercionId,
    /// What it still does, in words that can follow "It", such as "converts a number".
    pub remains: Option<String>,
}

/// One function, at one stage of compilation.
pub struct Listing {
    pub name: String,
    /// The definition or lambda that it came from. It is empty for shared code.
    pub span: Span,
    pub text: String,
}

/// The whole page, which needs no other file.
pub fn page(explanation: &Explanation) -> String {
    let places = places::Places::new(explanation.sources);
    let data = data::Data::gather(explanation, &places);
    let graph = graph::panel(explanation.program, &places);
    html::document(&data, graph).into_string()
}
