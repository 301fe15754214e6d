//! Runs two branches of an overloaded function against each other.
//!
//! `lambda x:Km, M. {of=x, n=unwrap x}` has two branches that take a `Km`, if `Km <: M`. A coercion
//! to `Km -> {of:M, n:Nat}` may take either, so they should give the same at that type.
//!
//! The check is silent where it can say nothing: of branches that have effects, of arguments that
//! have no samples, and of runs that reach the step limit or an edge case of arithmetic.

use std::rc::Rc;

use lsubc_base::{HashSet, IndexMap, Span};
use lsubc_reference::Halt;
use lsubc_reference::sandbox::{Comparer, Likeness, Machine, Outcome, Sandbox, Trials, Value};
use lsubc_typing::{DerivationId, Program, Type, TypeId};

use super::overloads::{Binder, Overload};
use super::samples::{MOST_SAMPLES, Sampler, Samples};
use super::{function_of, is_usable, literals, needed_commands, predicates, terms_of};

/// The steps that the overloaded functions of one command may take. They get fewer than a `coerce`,
/// as they are far more common and only get a warning.
const STEPS_PER_COMMAND: usize = 2_000_000;

/// After this many trials in one program, each further experiment tries only its simplest inputs.
const THOROUGH_TRIALS: usize = 50_000;
const SPOT_CHECKS: usize = 24;

/// Two branches that both take an `argument`, and whose results are both below `result`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Overlap {
    pub(super) branches: [DerivationId; 2],
    pub(super) argument: TypeId,
    pub(super) result: TypeId,
}

/// An argument on which two branches differ, in words.
pub(super) struct Disagreement {
    pub(super) domains: [TypeId; 2],
    pub(super) argument: String,
    /// The other inputs, such as `y = 2`.
    pub(super) givens: Vec<String>,
    pub(super) results: [String; 2],
}

/// The first disagreement of each lambda, by its place. `tried` counts the trials of the whole
/// program.
pub(super) fn compare(
    sandbox: &mut Sandbox,
    program: &Program,
    overloads: &[(&Overload, &[Overlap])],
    tried: &mut usize,
) -> IndexMap<Span, Disagreement> {
    let mut ready = Vec::new();
    for &(overload, overlaps) in overloads {
        let overlaps = overlaps
            .iter()
            .filter(|overlap| !overlap.branches.iter().any(|&branch| program.has_effects(branch)));
        let experiments: Vec<_> =
            overlaps.map(|&overlap| Experiment::new(program, overload, overlap)).collect();
        ready.extend(
            experiments
                .into_iter()
                .filter_map(|experiment| Some((experiment.prepare(sandbox, program)?, experiment))),
        );
    }
    let mut found = IndexMap::default();
    let mut trials = sandbox.trials(program, None, Span::default(), STEPS_PER_COMMAND);
    for (mut sampler, experiment) in ready {
        trials.span = program.derivations[experiment.overload.step].span;
        if trials.has_steps() && !found.contains_key(&trials.span) {
            found.extend(
                experiment.run(&mut trials, &mut sampler, tried).map(|each| (trials.span, each)),
            );
        }
    }
    found
}

struct Experiment<'a> {
    overload: &'a Overload,
    overlap: Overlap,
    /// The types of the argument, of the unknown variables, and of the arguments that follow if the
    /// results are functions.
    inputs: Vec<TypeId>,
    /// The type of the results after all the arguments.
    result: TypeId,
}

impl<'a> Experiment<'a> {
    fn new(program: &Program, overload: &'a Overload, overlap: Overlap) -> Self {
        let unknown = overload.binders.iter().filter_map(|binder| match *binder {
            Binder::Unknown(variable) => Some(program.bindings[variable].ty),
            Binder::Let(_) | Binder::Group(_) => None,
        });
        let mut inputs: Vec<_> = [overlap.argument].into_iter().chain(unknown).collect();
        // A recursive type can take arguments without end, so each arrow is applied only once.
        let (mut result, mut applied) = (overlap.result, HashSet::default());
        while let Type::Arrow(domain, rest) = *program.types().normal_head(result)
            && applied.insert(result)
        {
            inputs.push(domain);
            result = rest;
        }
        Experiment { overload, overlap, inputs, result }
    }

    /// The branches, and the local definitions that they use.
    fn terms(&self) -> impl Iterator<Item = DerivationId> {
        let definitions = self.overload.binders.iter().flat_map(Binder::definitions);
        definitions.map(|definition| definition.value).chain(self.overlap.branches)
    }

    /// Runs the commands that the branches need, and gives a sampler if they all came to their end.
    fn prepare(&self, sandbox: &mut Sandbox, program: &Program) -> Option<Sampler> {
        let axioms = program.relation.axioms().keys().filter(|&axiom| is_usable(program, axiom));
        let variables = (self.terms().flat_map(|term| program.mentions(term)))
            .chain(axioms.filter_map(|axiom| function_of(program, axiom)))
            .chain(predicates(program, self.inputs.clone()));
        let needed = needed_commands(program, variables);
        needed.iter().all(|&command| sandbox.define(program, command)).then(|| {
            Sampler::new(literals(program, terms_of(program, &needed).chain(self.terms())))
        })
    }

    fn run(
        &self,
        trials: &mut Trials,
        sampler: &mut Sampler,
        tried: &mut usize,
    ) -> Option<Disagreement> {
        let samples: Vec<Rc<Samples>> =
            self.inputs.iter().map(|&ty| sampler.of(trials, ty)).collect();
        if samples.iter().any(|samples| samples.values.is_empty()) {
            return None;
        }
        for binder in &self.overload.binders {
            if let Binder::Group(members) = binder {
                trials.admit_group(members);
            }
        }
        self.terms().for_each(|term| trials.admit_term(term));
        trials.restore_limit();
        let sizes: Vec<_> = samples.iter().map(|samples| samples.values.len()).collect();
        let most = if *tried < THOROUGH_TRIALS { MOST_SAMPLES } else { SPOT_CHECKS };
        for choice in sampler.choices(&sizes, most) {
            *tried += 1;
            let inputs = samples
                .iter()
                .zip(choice)
                .map(|(samples, index)| samples.values[index].value.clone());
            let inputs: Vec<_> = inputs.collect();
            let [(first, first_edges), (second, second_edges)] =
                self.overlap.branches.map(|branch| {
                    let span = trials.span;
                    trials
                        .run_noting_edge_cases(|machine| self.call(machine, branch, &inputs, span))
                });
            // The samples grow, so one that takes too long ends the experiment.
            let outcomes = [first, second];
            let likeness =
                trials.likeness(&outcomes, |comparer, pair| comparer.at(pair, self.result))?;
            // An edge case that both branches meet cannot be what makes them differ.
            if likeness == Likeness::Different && first_edges == second_edges {
                return Some(self.disagreement(trials, &inputs, outcomes));
            }
        }
        None
    }

    fn call(
        &self,
        machine: &mut Machine,
        branch: DerivationId,
        inputs: &[Value],
        span: Span,
    ) -> Result<Value, Halt> {
        let (mut locals, mut others) = (Vec::new(), inputs[1..].iter().cloned());
        for binder in &self.overload.binders {
            match *binder {
                Binder::Unknown(variable) => {
                    locals.extend(others.next().map(|value| (variable, value)))
                }
                Binder::Let(definition) => {
                    let value = machine.evaluate_within(&locals, definition.value)?;
                    locals.push((definition.binding, value));
                }
                Binder::Group(ref members) => locals.extend(machine.group_within(&locals, members)),
            }
        }
        let (types, function) =
            (machine.program.types(), machine.evaluate_within(&locals, branch)?);
        let mut ty = machine.program.type_of(branch);
        let mut result = machine.apply_at((function, ty), inputs[0].clone(), span)?;
        ty = self.overlap.result;
        for argument in others {
            result = machine.apply_at((result, ty), argument, span)?;
            ty = types.arrow_parts(ty).1;
        }
        Comparer { machine, span }.force(result, self.result)
    }

    fn disagreement(
        &self,
        trials: &mut Trials,
        inputs: &[Value],
        outcomes: [Outcome<Value>; 2],
    ) -> Disagreement {
        let program = trials.program;
        let results =
            outcomes.map(|outcome| outcome.words(|result| trials.show(&result, self.result)));
        let mut names = self.overload.binders.iter().filter_map(|binder| match *binder {
            Binder::Unknown(variable) => Some(format!("{} =", program.bindings[variable].name)),
            Binder::Let(_) | Binder::Group(_) => None,
        });
        let mut shown = inputs.iter().map(|input| trials.show(input, input.ty()));
        let argument = shown.next().expect("the argument is the first input");
        let givens = shown.map(|value| {
            format!("{} {value}", names.next().as_deref().unwrap_or("the next argument"))
        });
        let domains = self
            .overlap
            .branches
            .map(|branch| program.types().arrow_parts(program.type_of(branch)).0);
        Disagreement { domains, argument, givens: givens.collect(), results }
    }
}
