//! Copies generic code for each type that it is used at, so that it costs nothing.
//!
//! In the copy of `ΛX. λc:X → {a:Nat}. λx:X. (c x).a` for `{a:Nat, b:Bool}`, the parameter `c` is a
//! known coercion, and is gone. The pass runs on the target, before any coercion is erased, so the
//! copy is then optimised as if it had been written at that type.
//!
//! The pass copies the whole program, starting from its commands. Each type application and each
//! package gets a [key](keys::Key), which says which copy it needs. All copies of a term mean the same, so no
//! choice of keys is wrong. That is how the pass ends: where types grow without end, or the copies
//! pass a budget, it chooses the *generic* key, whose copy keeps its parameter. It then starts again,
//! so that the copies on the way there are not kept.
//!
//! | Module | Job |
//! |---|---|
//! | [`keys`] | Chooses the key of a type application or a package. |
//! | [`definitions`] | Instantiates a variable that is defined as a type abstraction. |
//! | [`choices`] | Instantiates a first-class abstraction, and opens a package, at each key that reaches it. |
//! | [`dispatch`] | Writes the terms that choose among those copies at run time. |
//! | [`classes`] | Finds which keys reach what. |
//! | [`coercions`] | Specialises the coercions. |
//! | [`terms`] | Copies all else. |
//!
//! The result has no type abstraction and no package. Its types guide the erasure of coercions, but
//! it is not well typed where code has stayed generic.

#![warn(clippy::wildcard_enum_match_arm)]

mod choices;
mod classes;
mod coercions;
mod definitions;
mod dispatch;
mod frames;
mod keys;
mod terms;

use std::collections::VecDeque;

use lsubc_base::{HashMap, IndexMap, PrimaryMap, Span, Symbol};
use lsubc_stlc::{CoercionId, Program, TermId, TypeId, VariableId};

use choices::Choices;
use classes::Classes;
use coercions::CoercionKey;
use definitions::Definitions;
use frames::{FrameId, Frames};
use keys::Limits;

/// The copy may have this many terms for each term of the program, and [`FREE_TERMS`] more.
const GROWTH: usize = 10;
const FREE_TERMS: usize = 20_000;

pub struct Instances {
    pub program: Program,
    /// The coercion of the original program that each coercion is a copy of.
    pub origins: PrimaryMap<CoercionId, CoercionId>,
    /// The types whose values generic code or a package can hold.
    pub abstracted: Vec<TypeId>,
    pub generic: Vec<StaysGeneric>,
}

/// A type abstraction, or the opening of a package, that has a copy which works at any type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StaysGeneric {
    /// The definition that it is a part of.
    pub name: Option<Symbol>,
    pub span: Span,
    pub cause: Cause,
    /// Where the cause lies, which may be in the generic code that uses this. The span is empty if
    /// that place is in a coercion.
    pub place: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A type argument is built from the variable that it ends up standing for.
    Grows,
    Budget,
    /// A command opens a package that can hide one of several types.
    SeveralPackages,
    /// The type is one that `X <: B` declares, or a cast has found the value.
    UnknownType,
}

impl std::fmt::Display for Cause {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Cause::Grows => "a type argument grows without end",
            Cause::Budget => "there are too many instances",
            Cause::SeveralPackages => "the package can hide several types",
            Cause::UnknownType => "a type argument is not known",
        })
    }
}

pub fn monomorphize(source: &Program) -> Instances {
    let mut limits = Limits::default();
    loop {
        let mut copier = Copier::new(source, &mut limits);
        let is_within_budget = copier.commands().is_ok();
        if is_within_budget && !copier.limits.has_changed() {
            return copier.finish();
        }
        limits.start_again(is_within_budget);
    }
}

struct OverBudget;

/// A function that has been named, and still has to be copied.
enum Job {
    Instance { function: VariableId, definition: definitions::DefinitionId, keys: Vec<keys::Key> },
    Coercion { copy: CoercionId, frame: FrameId, function: TermId },
    Support { copy: VariableId, function: TermId },
}

/// One attempt to copy the program. Every module adds methods to it.
struct Copier<'a> {
    source: &'a Program,
    limits: &'a mut Limits,
    output: Program,
    frames: Frames,
    classes: Classes,
    definitions: Definitions,
    choices: Choices,
    jobs: VecDeque<Job>,
    /// The support functions that nothing has used yet.
    support: HashMap<VariableId, TermId>,
    coercions: HashMap<CoercionKey, CoercionId>,
    origins: PrimaryMap<CoercionId, CoercionId>,
    abstracted: Vec<TypeId>,
    generic: IndexMap<Span, StaysGeneric>,
}

impl<'a> Copier<'a> {
    fn new(source: &'a Program, limits: &'a mut Limits) -> Copier<'a> {
        Copier {
            source,
            limits,
            output: Program {
                types: source.types.clone(),
                dynamic: source.dynamic.clone(),
                ..Program::default()
            },
            frames: Frames::new(),
            classes: Classes::default(),
            definitions: Definitions::default(),
            choices: Choices::default(),
            jobs: VecDeque::new(),
            support: source.support.iter().copied().collect(),
            coercions: HashMap::default(),
            origins: PrimaryMap::new(),
            abstracted: Vec::new(),
            generic: IndexMap::default(),
        }
    }

    /// Makes all the copies that the code so far needs.
    fn catch_up(&mut self) -> Result<(), OverBudget> {
        let budget = GROWTH * self.source.terms.len() + FREE_TERMS;
        loop {
            if self.output.terms.len() > budget && self.limits.can_tighten() {
                return Err(OverBudget);
            }
            match self.jobs.pop_front() {
                Some(Job::Instance { function, definition, keys }) => {
                    self.copy_instance(function, definition, &keys)
                }
                Some(Job::Coercion { copy, frame, function }) => {
                    self.copy_coercion(copy, frame, function)
                }
                Some(Job::Support { copy, function }) => {
                    let function = self.copy(Frames::ROOT, function);
                    self.classes.define(copy, function);
                    self.output.support.push((copy, function));
                }
                None => match self.classes.next_meeting() {
                    Some((choice, key)) => self.add_arm(choice, key),
                    None => return Ok(()),
                },
            }
        }
    }

    fn finish(mut self) -> Instances {
        self.finish_choices();
        self.finish_definitions();
        let mut generic: Vec<_> = self.generic.into_values().collect();
        generic.sort_by_key(|code| code.span);
        // The inner abstractions of `λA. λB. t` are the same function to a reader.
        generic
            .dedup_by(|inner, outer| outer.span.contains(inner.span) && inner.name == outer.name);
        Instances {
            program: self.output,
            origins: self.origins,
            abstracted: self.abstracted,
            generic,
        }
    }
}
