//! The coherence check of a `coerce`. Where its axiom opens a second path between two types, both
//! paths are run on values of the first. On an infinite type that is testing, not proof.

mod compare;
mod grounds;
mod message;
mod samples;
mod sandbox;

use std::collections::BTreeSet;

use lsubc_base::{Diagnostic, HashSet, Literal};
use lsubc_typing::{
    AxiomId, BindingId, CommandId, CommandKind, Conversion, Diamond, Program, Rule, TypeId,
};

use compare::{Finding, Gap};
use samples::Sampler;
use sandbox::{Sandbox, Trials};

/// How many values of an infinite type are tried on a diamond that only leads into another.
const SPOT_CHECKS: usize = 12;

/// Checks the `coerce` commands of one program. It evaluates a definition at most once, and only
/// if a diamond needs it.
#[derive(Default)]
pub struct Auditor {
    sandbox: Sandbox,
}

impl Auditor {
    pub fn new() -> Auditor {
        Auditor::default()
    }

    /// An error if the command is a `coerce` whose axiom disagrees with the earlier ones, and
    /// otherwise at most one warning of each kind.
    pub fn audit(&mut self, program: &Program, command: CommandId) -> Vec<Diagnostic> {
        let CommandKind::Coerce { axiom, .. } = program.commands[command].kind else {
            return Vec::new();
        };
        let diamonds = program.relation.diamonds(axiom, &|earlier| is_usable(program, earlier));
        if diamonds.is_empty() {
            return Vec::new();
        }
        let span = program.commands[command].span;
        let word = |(diamond, finding)| message::word(program, span, diamond, finding);
        let needed = needed_commands(program, &diamonds);
        if let Some(&failed) = needed.iter().find(|&&each| !self.sandbox.define(program, each)) {
            let gap = Gap::Definition(program.commands[failed].span);
            return vec![word((&diamonds[0], Finding::Uncompared(gap)))];
        }
        let mut trials = self.sandbox.trials(program, axiom, span);
        let mut sampler = Sampler::new(literals(program, &needed));
        findings(&mut trials, &mut sampler, &diamonds).into_iter().map(word).collect()
    }
}

fn findings<'a>(
    trials: &mut Trials,
    sampler: &mut Sampler,
    diamonds: &'a [Diamond],
) -> Vec<(&'a Diamond, Finding)> {
    let relation = &trials.program.relation;
    let ends = |stations: &[TypeId]| (stations[0], stations[stations.len() - 1]);
    let joined: HashSet<_> =
        diamonds.iter().map(|each| ends(&relation.stations(&each.new))).collect();
    let (mut rounding, mut uncompared) = (None, None);
    for diamond in diamonds {
        let stations = relation.stations(&diamond.new);
        let ((from, to), between) = (ends(&stations), &stations[1..stations.len() - 1]);
        // Paths that agree at a type on the way agree from there on.
        if between.iter().any(|&station| joined.contains(&(from, station))) {
            continue;
        }
        let samples = sampler.of(trials, from);
        let leads_into_another = between.iter().any(|&station| joined.contains(&(station, to)));
        let count =
            if leads_into_another && !samples.is_exhaustive { SPOT_CHECKS } else { usize::MAX };
        for finding in compare::paths(trials, diamond, &samples, count) {
            match finding {
                Finding::Disagreement(_) => return vec![(diamond, finding)],
                Finding::Rounding(_) => _ = rounding.get_or_insert((diamond, finding)),
                Finding::Uncompared(_) => _ = uncompared.get_or_insert((diamond, finding)),
            }
        }
    }
    rounding.into_iter().chain(uncompared).collect()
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

/// The commands of the diamonds' functions, of the predicates that their samples must pass, and of
/// all that those use, in the order of the program.
fn needed_commands(program: &Program, diamonds: &[Diamond]) -> BTreeSet<CommandId> {
    let axioms = diamonds.iter().flat_map(|diamond| diamond.old.iter().chain(&diamond.new));
    let functions = axioms.filter_map(|&axiom| function_of(program, axiom));
    let starts = diamonds.iter().map(|diamond| program.relation.axioms()[diamond.new[0]].sub);
    let bindings = functions.chain(predicates(program, starts.collect()));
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
            pending.extend(types.contents(ty));
        }
    }
    predicates
}

fn literals(program: &Program, commands: &BTreeSet<CommandId>) -> Vec<Literal> {
    let roots = commands.iter().flat_map(|&command| program.commands[command].kind.derivations());
    let literal = |step| match program.derivations[step].rule {
        Rule::Literal(literal) => Some(literal),
        _ => None,
    };
    roots.flat_map(|root| program.steps(root)).filter_map(literal).collect()
}
