//! Trying many derivations of a program, each against the algorithm's.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use lsubc_base::HashSet;
use lsubc_rewrite::declarative;
use lsubc_stlc::{self as stlc, Behaviour, Ending, Surroundings};
use lsubc_typing::{Program, Rule};

use crate::runs::{self, Fault, Variety};
use crate::shrink::{Difference, Shrinker};

#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub seed: u64,
    /// How many derivations to build. The first is the algorithm's, and is always built. The second
    /// is the same in declarative rules.
    pub derivations: usize,
    /// The most work that one run may do.
    pub steps: usize,
    /// What each run gets as its arguments and its standard input.
    pub arguments: &'a [String],
    pub input: &'a str,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options { seed: 0, derivations: 100, steps: 2_000_000, arguments: &[], input: "" }
    }
}

#[derive(Debug)]
pub struct Report {
    /// How many derivations were built. It is fewer than were asked for if one differed.
    pub built: usize,
    pub distinct_derivations: usize,
    pub distinct_translations: usize,
    /// How many of the distinct derivations agree only in their output so far, because their run or
    /// the algorithm's ran out of steps.
    pub inconclusive: usize,
    /// The behaviour of the algorithm's derivation.
    pub behaviour: Behaviour,
    pub difference: Option<Difference>,
}

/// Builds derivations of a program until one behaves unlike the algorithm's, or there are enough.
pub fn compare(original: &Program, options: Options) -> Result<Report, Fault> {
    let Options { arguments, input, steps, .. } = options;
    let surroundings = Surroundings { arguments, input, steps };
    let mut random = Rng::with_seed(options.seed);
    let mut program = original.clone();
    let mut census = Census::default();
    census.is_new(&program);
    let expected = census.run(&mut program, surroundings)?;
    census.inconclusive += usize::from(expected.ending == Ending::OutOfSteps);
    let has_overloads =
        original.derivations.values().any(|step| matches!(step.rule, Rule::Overload { .. }));
    while census.built < options.derivations {
        // The relation stays, so that one subtyping derivation keeps one handle throughout.
        program.derivations.clone_from(&original.derivations);
        program.commands.clone_from(&original.commands);
        let variety = match has_overloads && census.built % 2 == 0 {
            true => Variety::AnyBranches,
            false => Variety::SameBranches,
        };
        match census.built {
            1 => declarative(&mut program),
            _ => variety.derive(&mut program, random.u64(..)),
        }
        if !census.is_new(&program) {
            continue;
        }
        let found = census.run(&mut program, surroundings)?;
        if variety.disagree(&expected, &found) {
            let search = Shrinker { original, expected: &expected, surroundings, variety };
            let difference = search.narrow(program, found, &mut random)?;
            return Ok(census.report(expected, Some(difference)));
        }
        census.inconclusive +=
            usize::from([&expected.ending, &found.ending].contains(&&Ending::OutOfSteps));
    }
    Ok(census.report(expected, None))
}

/// The derivations and translations that have been built so far. They are told apart by their
/// hashes.
#[derive(Default)]
struct Census {
    built: usize,
    derivations: HashSet<u64>,
    translations: HashSet<u64>,
    inconclusive: usize,
}

impl Census {
    /// Counts a derivation. The term is fixed, so a derivation is identified by the subtypings of
    /// its steps.
    fn is_new(&mut self, program: &Program) -> bool {
        let mut hasher = DefaultHasher::new();
        let roots = program.commands.values().flat_map(|command| command.kind.derivations());
        for step in roots.flat_map(|root| program.steps(root)) {
            program.derivations[step].rule.subtypings().hash(&mut hasher);
        }
        self.built += 1;
        self.derivations.insert(hasher.finish())
    }

    /// Counts a translation, and runs it. Its terms are numbered in the order in which they were
    /// made, so equal translations have equal arenas.
    fn run(
        &mut self,
        program: &mut Program,
        surroundings: Surroundings,
    ) -> Result<Behaviour, Fault> {
        let target = runs::translate(program)?;
        let mut hasher = DefaultHasher::new();
        target.terms.values().for_each(|term| format!("{:?}", term.kind).hash(&mut hasher));
        self.translations.insert(hasher.finish());
        Ok(stlc::evaluate(&target, surroundings))
    }

    fn report(self, behaviour: Behaviour, difference: Option<Difference>) -> Report {
        Report {
            built: self.built,
            distinct_derivations: self.derivations.len(),
            distinct_translations: self.translations.len(),
            inconclusive: self.inconclusive,
            behaviour,
            difference,
        }
    }
}
