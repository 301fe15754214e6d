//! What the page's scripts are told. `assets/script/data.js` has the same types, as JSDoc.

use lsubc_base::Severity;
use lsubc_stlc::{Parts, print_parts};
use lsubc_typing::{Program, Relation};
use serde::Serialize;

use crate::commands::{Command, commands};
use crate::forest::{Forest, StepId};
use crate::places::{Place, Places};
use crate::sites::{Coercion, Site, coercions, sites};
use crate::terms::{Term, terms};
use crate::{Compilation, Explanation, Report};

/// The columns that a panel has on a laptop.
const WIDTH: usize = 76;

#[derive(Serialize)]
pub(crate) struct Data<'a> {
    pub files: Vec<File<'a>>,
    #[serde(flatten)]
    forest: Forest,
    terms: Vec<Term>,
    commands: Vec<Command>,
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
    span: Option<Place>,
    label: &'a str,
    related: Vec<(Place, &'a str)>,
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
    span: Option<Place>,
    text: &'a str,
}

/// What the parts of the data are made from.
pub(crate) struct Material<'a> {
    pub explanation: &'a Explanation<'a>,
    /// The program with its subtypings spelled out. Its typing steps have the same handles.
    pub declarative: &'a Program,
    pub translation: &'a Parts,
    pub places: &'a Places<'a>,
}

impl<'a> Data<'a> {
    pub(crate) fn gather(explanation: &'a Explanation, places: &Places<'a>) -> Self {
        let compilation = explanation.compilation.as_ref();
        let printed = compilation.map(|compilation| print_parts(compilation.translation, WIDTH));
        let translation = &printed.unwrap_or_default();
        let mut declarative = explanation.program.clone();
        lsubc_typing::declarative(&mut declarative);
        let material = Material { explanation, declarative: &declarative, translation, places };
        let mut forest = Forest::default();
        Data {
            files: files(places),
            terms: terms(explanation.program, places, &mut forest),
            commands: commands(&material, &mut forest),
            sites: sites(&material, &mut forest),
            coercions: coercions(&material),
            problems: problems(&explanation.reports, declarative.relation, places, &mut forest),
            listings: compilation.map(|compilation| listings(compilation, places)),
            forest,
        }
    }
}

fn files<'a>(places: &Places<'a>) -> Vec<File<'a>> {
    let files = places.files();
    files
        .map(|it| File { name: it.name(), start: places.offset(it.start()), text: it.text() })
        .collect()
}

fn problems<'a>(
    reports: &'a [Report],
    mut relation: Relation,
    places: &Places,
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
            span: places.of(diagnostic.span),
            label: &diagnostic.label,
            related: related.filter_map(|(at, label)| Some((places.of(*at)?, &**label))).collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help.as_deref(),
            refutation: attempt.map(|document| forest.plant(&document, places)[0]),
        }
    };
    reports.iter().map(problem).collect()
}

fn listings<'a>(compilation: &'a Compilation, places: &Places) -> Listings<'a> {
    let Compilation { ir, clif, assembly, .. } = compilation;
    let [ir, clif, assembly] = [ir, clif, assembly].map(|stage| {
        let functions = stage.iter();
        functions
            .map(|it| Listing { name: &it.name, span: places.of(it.span), text: &it.text })
            .collect()
    });
    Listings { ir, clif, assembly }
}
