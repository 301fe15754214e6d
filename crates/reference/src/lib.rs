//! The reference evaluator, which the compiler's results are held to.
//!
//! It gives subtyping the *subset* semantics: a value of `S` already is a value of `T`, so T-Sub
//! does nothing and a record keeps all its fields. Only a value of a base type is ever converted,
//! and only where it is used. The evaluator shares no code with the translation into coercions.

#![warn(clippy::wildcard_enum_match_arm)]

mod captures;
mod cast;
mod convert;
mod describe;
mod fuel;
mod machine;
mod memo;
mod memory;
mod operation;
mod primitive;
mod print;
mod relation;
pub mod sandbox;
mod stack;
mod text;
mod threads;
mod value;

use std::io;

use lsubc_base::{Failure, SecondaryMap, Span};
use lsubc_typing::{BindingId, CommandId, CommandKind, Definition, Program, Rule, Unpacking};

use captures::Captures;
use convert::AxiomPaths;
use fuel::Fuel;
use machine::Machine;
pub use memory::Limits;
use relation::ScratchRelation;
use threads::Threads;
use value::Value;

const NO_FILES: &str = "this run has no files";

/// The world outside the program. It hands over bytes, and the evaluator decodes them. By default
/// there are no arguments, no input and no files, and the clock stands still.
pub trait Host {
    /// Appends to the program's standard output.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// The program's arguments, without its own name.
    fn arguments(&self) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// The next line of standard input with its line end, which is empty only at the end of input.
    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// All that is left of standard input.
    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// Appends to the program's standard error. A failure to do so is not the program's concern.
    fn write_error(&mut self, _text: &str) {}

    fn read_file(&mut self, _path: &str) -> io::Result<Vec<u8>> {
        Err(io::Error::other(NO_FILES))
    }

    fn write_file(&mut self, _path: &str, _text: &str) -> io::Result<()> {
        Err(io::Error::other(NO_FILES))
    }

    /// The seconds since 1970.
    fn clock(&self) -> f64 {
        0.0
    }

    /// Whether the user has asked for the running command to stop.
    fn is_interrupted(&self) -> bool {
        false
    }

    /// Hears how the running command came to fail, before [`Evaluator::run`] returns.
    fn note_failure(&mut self, _clue: Clue) {}
}

/// A fact for the report of an uncaught failure, beside its cause and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// A call that was waiting. They come from the inside out, and there may be millions.
    Call(Span),
    InSpawnedThread,
    /// See [`Failure::suggests_keep_going`].
    SuggestsKeepGoing,
}

/// Why a command stopped before its end.
#[derive(Debug)]
pub enum Halt {
    Failed {
        cause: String,
        span: Span,
    },
    Output(io::Error),
    /// The program called `exit` with this status.
    Exit(u8),
}

/// What lasts from one command of a program to the next.
#[derive(Default)]
pub struct Evaluator {
    globals: SecondaryMap<BindingId, Option<Value>>,
    captures: Captures,
    paths: AxiomPaths,
    relation: ScratchRelation,
    threads: Threads,
    fuel: Fuel,
    /// While it is `Some`, each use of an operator that meets an [edge
    /// case](lsubc_base::is_edge_case).
    edge_cases: Option<Vec<(Span, lsubc_base::Primitive)>>,
    limits: Limits,
    /// Whether the detail of a failure is being evaluated, which must have no effect.
    is_confined: bool,
}

impl Evaluator {
    pub fn new() -> Evaluator {
        Evaluator::default()
    }

    pub fn with_limits(limits: Limits) -> Evaluator {
        Evaluator { limits, ..Evaluator::default() }
    }

    /// Runs one command. Definitions, cells and spawned threads outlive a failure, and the program
    /// may have gained commands since the last call.
    pub fn run(
        &mut self,
        program: &Program,
        command: CommandId,
        host: &mut dyn Host,
    ) -> Result<(), Halt> {
        match program.commands[command].kind {
            CommandKind::Evaluate(term)
                if matches!(program.derivations[term].rule, Rule::Error) =>
            {
                host.note_failure(Clue::SuggestsKeepGoing);
                let cause = Failure::ErrorCommand.to_string();
                Err(Halt::Failed { cause, span: program.derivations[term].span })
            }
            CommandKind::Evaluate(term) => {
                self.captures.analyse(program, term, None);
                let mut machine = Machine::new(program, self, host);
                let value = machine.evaluate(term)?;
                print::result(&mut machine, value, &program.derivations[term])
            }
            CommandKind::Coerce { axiom, function } => {
                let outcome = self.define(program, function, host);
                self.paths.note_run(axiom);
                outcome
            }
            CommandKind::Unpack(Unpacking { variable, binding, package }) => {
                self.captures.analyse(program, package, None);
                let parts = Machine::new(program, self, host).evaluate(package)?.unpacked();
                [self.globals[variable], self.globals[binding]] = parts.map(Some);
                Ok(())
            }
            CommandKind::Recursive(ref group) if !is_lambda(program, group[0]) => {
                self.define_fixed_point(program, group[0], host)
            }
            // Evaluating a lambda again cannot be observed, so recursive functions simply find
            // each other among the globals.
            ref kind @ (CommandKind::Define(_)
            | CommandKind::Recursive(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Assume(_)
            | CommandKind::Opaque(_)
            | CommandKind::Bounded(_)
            | CommandKind::Base { .. }
            | CommandKind::Rejected) => {
                kind.definitions().iter().try_for_each(|&each| self.define(program, each, host))
            }
        }
    }

    fn define(
        &mut self,
        program: &Program,
        Definition { binding, value }: Definition,
        host: &mut dyn Host,
    ) -> Result<(), Halt> {
        self.captures.analyse(program, value, None);
        self.globals[binding] = Some(Machine::new(program, self, host).evaluate(value)?);
        Ok(())
    }

    /// Inside its definition the name is a local variable, which stands for the unevaluated
    /// definition. Later commands see the global, which is a plain value.
    fn define_fixed_point(
        &mut self,
        program: &Program,
        definition: Definition,
        host: &mut dyn Host,
    ) -> Result<(), Halt> {
        self.captures.analyse(program, definition.value, Some(definition.binding));
        let value = Machine::new(program, self, host).evaluate_fixed_point(definition)?;
        self.globals[definition.binding] = Some(value);
        Ok(())
    }
}

fn is_lambda(program: &Program, definition: Definition) -> bool {
    let value = program.unsubsumed(definition.value);
    matches!(
        program.derivations[value].rule,
        Rule::Abstraction { .. } | Rule::TypeAbstraction { .. } | Rule::Overload { .. }
    )
}
