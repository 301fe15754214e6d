//! The JSON that the page's scripts read. `assets/script/data.js` has the same types, as JSDoc.

use lsubc_base::Severity;
use lsubc_stlc::{Parts, print_parts};
use lsubc_typing::{Program, Relation};
use serde::Serialize;

use crate::commands::{CommandEntry, commands};
use crate::forest::{Forest, StepId};
use crate::sites::{Coercion, Site, coercions, sites};
use crate::terms::{Term, terms};
use crate::utf16::{Utf16Offsets, Utf16Span};
use crate::{Compilation, Explanation, Report};

/// The columns that a panel has on a laptop.
const WIDTH: usize = 76;

#[derive(Serialize)]
pub(crate) struct Data<'a> {
    pub files: Vec<File<'a>>,
    #[serde(flatten)]
    forest: Forest,
    terms: Vec<Term>,
    commands: Vec<CommandEntry>,
    pub sites: Vec<Site>,
    coercions: Vec<Coercion>,
    pub problems: Vec<Problem<'a>>,
    pub listings: Option<Listings<'a>>,
}

#[derive(Serialize)]
pub(crate) struct File<'a> {
    pub name: &'a str,
    start: u32,
    text: &'a str,
}

#[derive(Serialize)]
pub(crate) struct Problem<'a> {
    pub severity: &'static str,
    title: &'a str,
    span: Option<Utf16Span>,
    label: &'a str,
    related: Vec<(Utf16Span, &'a str)>,
    notes: &'a [String],
    help: Option<&'a str>,
    refutation: Option<StepId>,
}

#[derive(Serialize)]
pub(crate) struct Listings<'a> {
    ir: Vec<Listing<'a>>,
    clif: Vec<Listing<'a>>,
    assembly: Vec<Listing<'a>>,
}

#[derive(Serialize)]
struct Listing<'a> {
    name: &'a str,
    span: Option<Utf16Span>,
    text: &'a str,
}

/// The inputs that the tables of [`Data`] are computed from.
pub(crate) struct Inputs<'a> {
    pub explanation: &'a Explanation<'a>,
    /// The program with its subtypings rewritten to declarative rules. A `DerivationId` names the
    /// same typing step in both programs.
    pub declarative: &'a Program,
    pub translation: &'a Parts,
    pub offsets: &'a Utf16Offsets<'a>,
}

impl<'a> Data<'a> {
    pub(crate) fn gather(explanation: &'a Explanation, offsets: &Utf16Offsets<'a>) -> Self {
        let compilation = explanation.compilation.as_ref();
        let printed = compilation.map(|compilation| print_parts(compilation.translation, WIDTH));
        let translation = &printed.unwrap_or_default();
        let mut declarative = explanation.program.clone();
        lsubc_rewrite::declarative(&mut declarative);
        let inputs = Inputs { explanation, declarative: &declarative, translation, offsets };
        let mut forest = Forest::default();
        Data {
            files: files(offsets),
            terms: terms(explanation.program, offsets, &mut forest),
            commands: commands(&inputs, &mut forest),
            sites: sites(&inputs, &mut forest),
            coercions: coercions(&inputs),
            problems: problems(&explanation.reports, declarative.relation, offsets, &mut forest),
            listings: compilation.map(|compilation| listings(compilation, offsets)),
            forest,
        }
    }
}

fn files<'a>(offsets: &Utf16Offsets<'a>) -> Vec<File<'a>> {
    let files = offsets.files();
    files
        .map(|it| File { name: it.name(), start: offsets.offset(it.start()), text: it.text() })
        .collect()
}

fn problems<'a>(
    reports: &'a [Report],
    mut relation: Relation,
    offsets: &Utf16Offsets,
    forest: &mut Forest,
) -> Vec<Problem<'a>> {
    let problem = |Report { diagnostic, mismatch }: &'a Report| {
        let attempt = mismatch.as_ref().map(|it| lsubc_render::refutation(&mut relation, it));
        let related = diagnostic.related.iter();
        Problem {
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            title: &diagnostic.title,
            span: offsets.span(diagnostic.span),
            label: &diagnostic.label,
            related: related
                .filter_map(|(at, label)| Some((offsets.span(*at)?, &**label)))
                .collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help.as_deref(),
            refutation: attempt.map(|document| forest.add_document(&document, offsets)[0]),
        }
    };
    reports.iter().map(problem).collect()
}

fn listings<'a>(compilation: &'a Compilation, offsets: &Utf16Offsets) -> Listings<'a> {
    let Compilation { ir, clif, assembly, .. } = compilation;
    let [ir, clif, assembly] = [ir, clif, assembly].map(|stage| {
        let functions = stage.iter();
        functions
            .map(|it| Listing { name: &it.name, span: offsets.span(it.span), text: &it.text })
            .collect()
    });
    Listings { ir, clif, assembly }
}
