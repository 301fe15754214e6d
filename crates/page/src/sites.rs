//! The coercion sites: each use of T-Sub, with its coercion and what the optimiser left of it.

use lsubc_base::{EntityRef, HashMap, IndexMap, Span};
use lsubc_render::{View, subtyping};
use lsubc_stlc::{CoercionId, TermKind};
use lsubc_typing::{DerivationId, Program, Rule, SubId, SubRule};
use serde::Serialize;

use crate::data::Inputs;
use crate::forest::{Forest, Proof};
use crate::utf16::Utf16Span;
use crate::{Compilation, GenericCode};

#[derive(Serialize)]
pub(crate) struct Site {
    span: Utf16Span,
    sub: String,
    sup: String,
    /// There is no proof where the translation adds a coercion that no T-Sub asks for.
    proof: Option<Proof>,
    coercion: Option<usize>,
    pub fate: Outcome,
    /// What the coercion does at run time, if it remains.
    work: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Outcome {
    Remains,
    Removed,
    #[default]
    Unknown,
}

#[derive(Serialize)]
pub(crate) struct Coercion {
    rule: &'static str,
    text: String,
    uses: Vec<usize>,
}

/// What each stage knows of each site. The target does not refer to derivations, so a site is
/// identified by its span and its `S <: T`.
type SiteTable = IndexMap<(Span, String), SiteFacts>;

#[derive(Default)]
struct SiteFacts {
    proof: Option<Proof>,
    coercion: Option<CoercionId>,
    /// Whether it is, or calls, the coercion parameter of a type abstraction.
    is_generic: bool,
    fate: Outcome,
    work: Option<String>,
}

pub(crate) fn sites(inputs: &Inputs, forest: &mut Forest) -> Vec<Site> {
    let mut table = subsumptions(inputs, forest);
    if let Some(compilation) = &inputs.explanation.compilation {
        add_coercions(&mut table, compilation);
        add_fates(&mut table, compilation);
        add_generic_fates(&mut table, compilation);
    }
    let sites = table.into_iter().filter_map(|((span, judgement), facts)| {
        let SiteFacts { proof, coercion, fate, work, .. } = facts;
        let (sub, sup) = judgement.split_once(" <: ")?;
        let (span, coercion) = (inputs.offsets.span(span)?, coercion.map(CoercionId::index));
        Some(Site { span, sub: sub.to_owned(), sup: sup.to_owned(), proof, coercion, fate, work })
    });
    let mut sites: Vec<_> = sites.collect();
    sites.sort_by_key(|site| site.span.outermost_first());
    sites
}

fn subsumptions(inputs: &Inputs, forest: &mut Forest) -> SiteTable {
    let Inputs { explanation, declarative, offsets, .. } = *inputs;
    let program = explanation.program;
    let mut add_subtyping = |program: &Program, id, view| {
        forest.add_document(&subtyping(&program.relation, id, view), offsets)[0]
    };
    let (mut table, mut proofs) = (SiteTable::default(), HashMap::default());
    let roots = program.commands.values().flat_map(|command| command.kind.derivations());
    for step in roots.flat_map(|root| program.steps(root)) {
        let Some((found, rewritten)) = premise(program, step).zip(premise(declarative, step))
        else {
            continue;
        };
        let proof = *proofs.entry(found).or_insert_with(|| Proof {
            algorithmic: add_subtyping(program, found, View::Algorithmic),
            declarative: add_subtyping(declarative, rewritten, View::Declarative),
        });
        let ends = [program.relation[found].sub, program.relation[found].sup];
        let judgement = ends.map(|ty| program.types().brief(ty)).join(" <: ");
        let facts = table.entry((program.derivations[step].span, judgement)).or_default();
        facts.proof = Some(proof);
        facts.is_generic = program.relation[found].rule == SubRule::Variable;
    }
    table
}

/// The subtyping premise of a step, if the step is T-Sub.
fn premise(program: &Program, step: DerivationId) -> Option<SubId> {
    let Rule::Subsumption { subtyping, .. } = program.derivations[step].rule else { return None };
    Some(subtyping)
}

/// Finds each site's coercion in the translation, since the optimiser may report no fate for a
/// site.
fn add_coercions(table: &mut SiteTable, Compilation { translation, .. }: &Compilation) {
    for term in translation.terms.values() {
        if let TermKind::Coerce { coercion, .. } | TermKind::Coercion(coercion) = term.kind {
            let key = (term.span, translation.coercions[coercion].judgement.clone());
            table.entry(key).and_modify(|facts| {
                facts.coercion = Some(coercion);
                facts.is_generic |= translation.coercions[coercion].parameters > 0;
            });
        }
    }
}

/// A site that was compiled more than once remains if any copy of it does.
fn add_fates(table: &mut SiteTable, Compilation { translation, fates, .. }: &Compilation) {
    // In each copy of generic code, the coercion at such a site is the one that was passed.
    let generic = table.iter().filter(|(_, facts)| facts.is_generic);
    let generic: HashMap<_, _> = generic.map(|(key, _)| (key.0, key.clone())).collect();
    for fate in fates {
        let key = (fate.span, translation.coercions[fate.coercion].judgement.clone());
        let key =
            generic.get(&fate.span).filter(|_| !table.contains_key(&key)).cloned().unwrap_or(key);
        let facts = table.entry(key).or_default();
        if !facts.is_generic {
            facts.coercion = Some(fate.coercion);
        }
        facts.work = facts.work.take().or_else(|| fate.remains.clone());
        facts.fate = if facts.work.is_some() { Outcome::Remains } else { Outcome::Removed };
    }
}

/// Code that stays generic still calls the coercions that it is given.
fn add_generic_fates(table: &mut SiteTable, Compilation { generic, .. }: &Compilation) {
    for ((span, _), facts) in table.iter_mut().filter(|(_, facts)| facts.is_generic) {
        let holds_site = |code: &GenericCode| code.span.contains(*span);
        if generic.as_ref().is_none_or(|generic| generic.iter().any(holds_site)) {
            facts.work = Some("calls a coercion that is passed as an argument".to_owned());
            facts.fate = Outcome::Remains;
        }
    }
}

pub(crate) fn coercions(inputs: &Inputs) -> Vec<Coercion> {
    let printed = inputs.translation.coercions.values().map(|part| Coercion {
        rule: part.rule,
        text: part.text.clone(),
        uses: part.uses.iter().map(|used| used.index()).collect(),
    });
    printed.collect()
}
