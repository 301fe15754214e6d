//! Shrinks a difference: from two derivations of a whole program that behave differently, it finds
//! two small derivations of one command that still do.

use fastrand::Rng;
use lsubc_base::{EntityRef, HashSet, Span};
use lsubc_rewrite::{declarative, normalise};
use lsubc_stlc::{Behaviour, Surroundings};
use lsubc_typing::{CommandId, CommandKind, Program, SubId, SubRule, Walk};

use crate::runs::{self, Fault, Variety};

/// How many more derivations of the command are tried, in the hope of a smaller one.
const RETRIES: usize = 12;

#[derive(Debug)]
pub struct Difference {
    /// The command whose two derivations to show.
    pub command: CommandId,
    /// Whether that is the only command that the sides derive differently. If not, the difference
    /// needs the other derivations of earlier commands too.
    pub is_alone: bool,
    /// The algorithm's derivation, then the other. Both use only declarative rules.
    pub sides: [Side; 2],
}

#[derive(Debug)]
pub struct Side {
    pub program: Program,
    pub behaviour: Behaviour,
    /// Each `coerce` that the command's derivation uses. Two that join the same types look alike in
    /// a tree, and only their places tell them apart.
    pub axioms: Vec<Span>,
}

pub(crate) struct Shrinker<'a> {
    pub original: &'a Program,
    /// The behaviour of the original.
    pub expected: &'a Behaviour,
    pub surroundings: Surroundings<'a>,
    pub variety: Variety,
}

/// A derivation of the program that conflicts with the original, whose arena extends the
/// original's.
struct Culprit {
    program: Program,
    behaviour: Behaviour,
}

impl Shrinker<'_> {
    pub fn narrow(
        &self,
        program: Program,
        behaviour: Behaviour,
        random: &mut Rng,
    ) -> Result<Difference, Fault> {
        let (command, prefix) = self.shortest_prefix(Culprit { program, behaviour })?;
        let alone = self.test(self.restore(prefix.program.clone(), |id| id != command))?;
        let is_alone = alone.is_some();
        let Culprit { program, behaviour } = match alone {
            Some(alone) => self.shrink(alone, command, random)?,
            None => prefix,
        };
        let expected = side(self.original.clone(), self.expected.clone(), command);
        Ok(Difference { command, is_alone, sides: [expected, side(program, behaviour, command)] })
    }

    /// Bisects for a command such that the new derivations up to it make the difference, and those
    /// before it do not.
    fn shortest_prefix(&self, mut culprit: Culprit) -> Result<(CommandId, Culprit), Fault> {
        let (mut harmless, mut enough) = (0, self.original.commands.len());
        while harmless + 1 < enough {
            let middle = harmless.midpoint(enough);
            match self.test(self.restore(culprit.program.clone(), |id| id.index() >= middle))? {
                Some(shorter) => (enough, culprit) = (middle, shorter),
                None => harmless = middle,
            }
        }
        Ok((CommandId::new(harmless), culprit))
    }

    /// Looks for a smaller derivation of the command that conflicts too. Normalising a
    /// derivation removes its needless steps, but keeps its choice of axioms.
    fn shrink(
        &self,
        first: Culprit,
        command: CommandId,
        random: &mut Rng,
    ) -> Result<Culprit, Fault> {
        let varied = (0..RETRIES).map(|_| {
            let mut program = self.original.clone();
            self.variety.derive(&mut program, random.u64(..));
            self.restore(program, |id| id != command)
        });
        let candidates = [first.program.clone()].into_iter().chain(varied).flat_map(|program| {
            let mut normal = program.clone();
            normalise(&mut normal, |_, _| {});
            declarative(&mut normal);
            [normal, program]
        });
        let mut best = first;
        for candidate in candidates {
            if size(&candidate, command) < size(&best.program, command) {
                best = self.test(candidate)?.unwrap_or(best);
            }
        }
        Ok(best)
    }

    /// Gives some commands their original derivations back.
    fn restore(&self, mut program: Program, is_restored: impl Fn(CommandId) -> bool) -> Program {
        for (id, command) in self.original.commands.iter().filter(|&(id, _)| is_restored(id)) {
            program.commands[id] = command.clone();
        }
        program
    }

    fn test(&self, mut program: Program) -> Result<Option<Culprit>, Fault> {
        let behaviour = runs::run(&mut program, self.surroundings)?;
        Ok(self
            .variety
            .disagree(self.expected, &behaviour)
            .then_some(Culprit { program, behaviour }))
    }
}

fn side(mut program: Program, behaviour: Behaviour, command: CommandId) -> Side {
    declarative(&mut program);
    let rules = subtypings(&program, command).into_iter().map(|id| &program.relation[id].rule);
    let used: HashSet<_> = rules.filter(|rule| matches!(rule, SubRule::Axiom(_))).collect();
    let axioms = program.commands.values().filter_map(|command| {
        let CommandKind::Coerce { axiom, .. } = command.kind else { return None };
        used.contains(&SubRule::Axiom(axiom)).then_some(command.span)
    });
    let axioms = axioms.collect();
    Side { program, behaviour, axioms }
}

/// The number of typing steps and of distinct subtyping steps in a command's derivation.
fn size(program: &Program, command: CommandId) -> usize {
    let roots = program.commands[command].kind.derivations().into_iter();
    roots.flat_map(|root| program.steps(root)).count() + subtypings(program, command).len()
}

fn subtypings(program: &Program, command: CommandId) -> Vec<SubId> {
    let roots = program.commands[command].kind.derivations().into_iter();
    let steps = roots.flat_map(|root| program.steps(root));
    let roots = steps.flat_map(|step| program.derivations[step].rule.subtypings()).collect();
    Walk::of_all_premises().steps(&program.relation, roots).collect()
}
