//! The coercion sites: each use of T-Sub, joined to its coercion and to what became of that.

use lsubc_base::{EntityRef, HashMap, IndexMap, Span};
use lsubc_render::{View, subtyping};
use lsubc_stlc::{CoercionId, TermKind};
use lsubc_typing::{DerivationId, Program, Rule, SubId};
use serde::Serialize;

use crate::Compilation;
use crate::data::Material;
use crate::forest::{Forest, Proof};
use crate::places::Place;

#[derive(Serialize)]
pub(crate) struct Site {
    span: Place,
    sub: String,
    sup: String,
    /// There is none where the translation adds a coercion of its own accord.
    proof: Option<Proof>,
    coercion: Option<usize>,
    pub fate: Outcome,
    /// What it does, if it remains.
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

/// What is known of each site. The target keeps no handle of a derivation, so the stages name a
/// site by its span and its `S <: T`.
type Findings = IndexMap<(Span, String), Finding>;

#[derive(Default)]
struct Finding {
    proof: Option<Proof>,
    coercion: Option<CoercionId>,
    fate: Outcome,
    work: Option<String>,
}

pub(crate) fn sites(material: &Material, forest: &mut Forest) -> Vec<Site> {
    let mut findings = subsumptions(material, forest);
    if let Some(compilation) = &material.explanation.compilation {
        add_coercions(&mut findings, compilation);
        add_fates(&mut findings, compilation);
    }
    let sites = findings.into_iter().filter_map(|((span, judgement), finding)| {
        let Finding { proof, coercion, fate, work } = finding;
        let (sub, sup) = judgement.split_once(" <: ")?;
        let (span, coercion) = (material.places.of(span)?, coercion.map(CoercionId::index));
        Some(Site { span, sub: sub.to_owned(), sup: sup.to_owned(), proof, coercion, fate, work })
    });
    let mut sites: Vec<_> = sites.collect();
    sites.sort_by_key(|site| site.span.outermost_first());
    sites
}

fn subsumptions(material: &Material, forest: &mut Forest) -> Findings {
    let Material { explanation, declarative, places, .. } = *material;
    let program = explanation.program;
    let mut plant = |program: &Program, id, view| {
        forest.plant(&subtyping(&program.relation, id, view), places)[0]
    };
    let (mut findings, mut proofs) = (Findings::default(), HashMap::default());
    let roots = program.commands.values().flat_map(|command| command.kind.derivations());
    for step in roots.flat_map(|root| program.steps(root)) {
        let Some((found, spelled)) = premise(program, step).zip(premise(declarative, step)) else {
            continue;
        };
        let proof = *proofs.entry(found).or_insert_with(|| Proof {
            algorithmic: plant(program, found, View::Algorithmic),
            declarative: plant(declarative, spelled, View::Declarative),
        });
        let ends = [program.relation[found].sub, program.relation[found].sup];
        let judgement = ends.map(|ty| program.types().brief(ty)).join(" <: ");
        findings.entry((program.derivations[step].span, judgement)).or_default().proof =
            Some(proof);
    }
    findings
}

/// The subtyping premise of a step, if the step is T-Sub.
fn premise(program: &Program, step: DerivationId) -> Option<SubId> {
    match program.derivations[step].rule {
        Rule::Subsumption { subtyping, .. } => Some(subtyping),
        _ => None,
    }
}

/// A site has its coercion also if no fate is told of it.
fn add_coercions(findings: &mut Findings, Compilation { translation, .. }: &Compilation) {
    for term in translation.terms.values() {
        if let TermKind::Coerce { coercion, .. } = term.kind {
            let key = (term.span, translation.coercions[coercion].judgement.clone());
            findings.entry(key).and_modify(|finding| finding.coercion = Some(coercion));
        }
    }
}

/// A site that was compiled more than once remains if any copy of it does.
fn add_fates(findings: &mut Findings, Compilation { translation, fates, .. }: &Compilation) {
    for fate in fates {
        let key = (fate.span, translation.coercions[fate.coercion].judgement.clone());
        let finding = findings.entry(key).or_default();
        finding.coercion = Some(fate.coercion);
        finding.work = finding.work.take().or_else(|| fate.remains.clone());
        finding.fate = if finding.work.is_some() { Outcome::Remains } else { Outcome::Removed };
    }
}

pub(crate) fn coercions(material: &Material) -> Vec<Coercion> {
    let printed = material.translation.coercions.values().map(|part| Coercion {
        rule: part.rule,
        text: part.text.clone(),
        uses: part.uses.iter().map(|used| used.index()).collect(),
    });
    printed.collect()
}
