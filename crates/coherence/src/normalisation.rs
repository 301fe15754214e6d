//! The way from one declarative derivation back to the algorithm's.

use lsubc_render::{RewriteSketch, sketch};
use lsubc_rewrite::{normalise, vary};
use lsubc_syntax::Sources;
use lsubc_typing::{CommandId, Program};

#[derive(Debug)]
pub struct Normalisation {
    pub before: Program,
    pub steps: Vec<RewriteSketch>,
    /// It has T-Sub only where the algorithm does.
    pub after: Program,
}

/// Derives some commands of a program in a way that the seed chooses, and normalises them.
pub fn normalisation(
    program: &Program,
    sources: &Sources,
    commands: &[CommandId],
    seed: u64,
) -> Normalisation {
    let mut before = program.clone();
    vary(&mut before, seed);
    let varied = std::mem::replace(&mut before.commands, program.commands.clone());
    commands.iter().for_each(|&id| before.commands[id] = varied[id].clone());
    let mut after = before.clone();
    let mut steps = Vec::new();
    normalise(&mut after, |program, rewrite| steps.push(sketch(program, sources, rewrite)));
    Normalisation { before, steps, after }
}
