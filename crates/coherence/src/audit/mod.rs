//! The coherence check. A program must mean the same whichever derivation it gets, so where a
//! derivation has a choice, the alternatives are run against each other on sample values:
//!
//! - the two [`paths`] between two base types, where a `coerce` opens a second;
//! - the two [`branches`] of an overloaded function, where their domains overlap.
//!
//! On an infinite type that is testing, not proof.

mod branches;
mod grounds;
mod message;
mod overloads;
mod paths;
mod samples;

use std::collections::BTreeSet;

use lsubc_base::{Diagnostic, HashSet, Literal, Severity};
use lsubc_reference::sandbox::{Sandbox, Trials};
use lsubc_typing::{
    AxiomId, BindingId, CommandId, CommandKind, Conversion, DerivationId, Diamond, Program, Rule,
    TypeId,
};

use overloads::Overload;
use paths::{Finding, Shortfall};
use samples::Sampler;

/// The steps that the paths of one `coerce` may take.
const STEPS_PER_COERCE: usize = 20_000_000;

/// A *diamond* is two paths of axioms with the same ends. If its paths start alike and then form a
/// smaller diamond, which is tested in full, only this many values of an infinite type are tried on
/// it.
const SPOT_CHECKS: usize = 12;

/// Checks the commands of one program, in order. It evaluates a definition at most once, and only
/// if a comparison needs it.
#[derive(Default)]
pub struct Auditor {
    sandbox: Sandbox,
    /// Every overloaded lambda so far. A later `coerce` can make their domains overlap.
    overloads: Vec<Overload>,
    branch_trials: usize,
    /// Each command whose audit may have changed the fields above, with `branch_trials` before it.
    history: Vec<(CommandId, usize)>,
    /// How many of the program's first derivation steps are known not to be overloaded lambdas.
    steps_without_overload: usize,
}

impl Auditor {
    /// An error if the command is a `coerce` whose axiom disagrees with the earlier ones, and
    /// otherwise warnings. The program gains only the types that the comparisons are made at.
    pub fn audit(&mut self, program: &mut Program, command: CommandId) -> Vec<Diagnostic> {
        let (overloads, trials) = (self.overloads.len(), self.branch_trials);
        let mut diagnostics = self.audit_paths(program, command);
        if diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning) {
            diagnostics.extend(self.audit_overloads(program, command));
        }
        let is_coerce = matches!(program.commands[command].kind, CommandKind::Coerce { .. });
        if is_coerce || self.overloads.len() > overloads {
            self.history.push((command, trials));
        }
        diagnostics
    }

    /// Undoes the audits of the commands from `first` on, which are being erased from the program.
    pub fn forget_from(&mut self, first: CommandId) {
        self.steps_without_overload = 0;
        let kept = self.history.partition_point(|&(command, _)| command < first);
        let Some((_, trials)) = self.history.drain(kept..).next() else { return };
        self.branch_trials = trials;
        // The sandbox holds values under ids that later commands will reuse.
        self.sandbox = Sandbox::default();
        self.overloads.retain(|overload| overload.command < first);
        self.overloads.iter_mut().for_each(|overload| overload.forget_from(first));
    }

    /// There is at most one warning of each kind.
    fn audit_paths(&mut self, program: &Program, command: CommandId) -> Vec<Diagnostic> {
        let CommandKind::Coerce { axiom, .. } = program.commands[command].kind else {
            return Vec::new();
        };
        let diamonds = program.relation.diamonds(axiom, &|earlier| is_usable(program, earlier));
        if diamonds.is_empty() {
            return Vec::new();
        }
        let span = program.commands[command].span;
        let word = |(diamond, finding)| message::word(program, span, diamond, finding);
        let axioms = diamonds.iter().flat_map(|diamond| diamond.old.iter().chain(&diamond.new));
        let functions = axioms.filter_map(|&axiom| function_of(program, axiom));
        let starts = diamonds.iter().map(|diamond| program.relation.axioms()[diamond.new[0]].sub);
        let needed =
            needed_commands(program, functions.chain(predicates(program, starts.collect())));
        if let Some(&failed) = needed.iter().find(|&&each| !self.sandbox.define(program, each)) {
            let gap = Shortfall::Definition(program.commands[failed].span);
            return vec![word((&diamonds[0], Finding::Uncompared(gap)))];
        }
        let mut trials = self.sandbox.trials(program, Some(axiom), span, STEPS_PER_COERCE);
        let mut sampler = Sampler::new(literals(program, terms_of(program, &needed)));
        findings(&mut trials, &mut sampler, &diamonds).into_iter().map(word).collect()
    }
}

fn findings<'a>(
    trials: &mut Trials,
    sampler: &mut Sampler,
    diamonds: &'a [Diamond],
) -> Vec<(&'a Diamond, Finding)> {
    let relation = &trials.program.relation;
    let ends = |types: &[TypeId]| (types[0], types[types.len() - 1]);
    let joined: HashSet<_> =
        diamonds.iter().map(|each| ends(&relation.types_along(&each.new))).collect();
    let (mut rounding, mut hidden, mut uncompared) = (None, None, None);
    for diamond in diamonds {
        let types = relation.types_along(&diamond.new);
        let ((from, to), between) = (ends(&types), &types[1..types.len() - 1]);
        // Paths that agree at a type on the way agree from there on.
        if between.iter().any(|&middle| joined.contains(&(from, middle))) {
            continue;
        }
        let samples = sampler.of(trials, from);
        let leads_into_another = between.iter().any(|&middle| joined.contains(&(middle, to)));
        let count =
            if leads_into_another && !samples.is_exhaustive { SPOT_CHECKS } else { usize::MAX };
        for finding in paths::compare(trials, diamond, &samples, count) {
            match finding {
                Finding::Disagreement(_) => return vec![(diamond, finding)],
                Finding::Rounding(_) => _ = rounding.get_or_insert((diamond, finding)),
                Finding::Hidden(_) => _ = hidden.get_or_insert((diamond, finding)),
                Finding::Uncompared(_) => _ = uncompared.get_or_insert((diamond, finding)),
            }
        }
    }
    rounding.into_iter().chain(hidden).chain(uncompared).collect()
}

fn function_of(program: &Program, axiom: AxiomId) -> Option<BindingId> {
    match program.relation.axioms()[axiom].conversion {
        Conversion::Function(function) => Some(function),
        Conversion::Primitive(_) => None,
    }
}

fn is_usable(program: &Program, axiom: AxiomId) -> bool {
    let command =
        function_of(program, axiom).and_then(|function| program.bindings[function].command);
    command.is_none_or(|command| !matches!(program.commands[command].kind, CommandKind::Rejected))
}

/// The commands that define some variables, and all that those use, in the order of the program.
fn needed_commands(
    program: &Program,
    bindings: impl Iterator<Item = BindingId>,
) -> BTreeSet<CommandId> {
    let mut pending: Vec<_> =
        bindings.filter_map(|binding| program.bindings[binding].command).collect();
    let mut needed = BTreeSet::new();
    while let Some(command) = pending.pop() {
        if needed.insert(command) {
            pending.extend(program.commands[command].uses.iter().map(|&(used, _)| used));
        }
    }
    needed
}

/// The predicates of some types and of the types inside them.
fn predicates(program: &Program, mut pending: Vec<TypeId>) -> Vec<BindingId> {
    let (types, mut seen, mut predicates) = (program.types(), HashSet::default(), Vec::new());
    while let Some(ty) = pending.pop().map(|ty| types.normal(ty)) {
        if seen.insert(ty) {
            predicates.extend(types.declaration(ty).and_then(|declared| declared.predicate));
            pending.extend(types.components(ty));
        }
    }
    predicates
}

fn terms_of(
    program: &Program,
    commands: &BTreeSet<CommandId>,
) -> impl Iterator<Item = DerivationId> {
    commands.iter().flat_map(|&command| program.commands[command].kind.derivations())
}

fn literals(program: &Program, roots: impl Iterator<Item = DerivationId>) -> Vec<Literal> {
    let literal = |step| {
        let Rule::Literal(literal) = program.derivations[step].rule else { return None };
        Some(literal)
    };
    roots.flat_map(|root| program.steps(root)).filter_map(literal).collect()
}
