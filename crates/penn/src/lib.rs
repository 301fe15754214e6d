//! The Penn translation (section 15.6), from derivations to a calculus with no subtyping.
//!
//! `(λr:{a:Nat}. r.a) {a=1, b=2}` is typed with one use of T-Sub. The translation puts a *coercion*
//! in its place: the function `λr. {a = r.a}`, which is applied to the argument.
//!
//! | Module | Job |
//! |---|---|
//! | `book` | Section 15.6 and nothing else: `⟦T⟧`, `⟦S <: T⟧` and `⟦Γ ⊢ t : T⟧`. Start here. |
//! | `extensions` | The same three translations for the rest of the language, a file for each feature. |
//! | `dispatch` | Chooses the function for each type and rule, and applies the plumbing around it. |
//! | `plumbing` | The changes of representation that casts and `fix` need, and shared helpers. |
//! | `output` | Generates the target functions that print values. |
//! | `plan` | Analyses the whole program first, to decide where the plumbing is needed. |
//!
//! Only `plan` asks whether one type is a subtype of another. It records each answer as a
//! derivation, and the other modules work by cases on the derivations that they are given.
//!
//! Two kinds of valid derivation have no translation. One uses S-Inter4, or its counterpart for
//! records of one field. The other uses S-Ref, S-Array or S-Chan between contents whose canonical
//! forms differ. [`Relation::obstacle`](typing::Relation::obstacle) finds both kinds, and the
//! checker rejects a program that needs either.

#![warn(clippy::wildcard_enum_match_arm)]

mod book;
mod dispatch;
mod extensions;
mod output;
mod plan;
mod plumbing;

use std::mem;

use lsubc_base::{Failure, HashMap, HashSet, Symbol};
use lsubc_stlc::{self as stlc, CoercionId, VariableId};
use lsubc_typing::{self as typing, BindingId, Conversion, Obstacle, SubId};

use extensions::UnfinishedType;
use plan::Plan;
use plumbing::{Access, SupportKey};

/// Translates a program, command for command. A rejected command becomes an empty command.
///
/// The only change to `source` is that the plan adds types and subtyping derivations to it.
pub fn translate(source: &mut typing::Program) -> stlc::Program {
    let plan = Plan::new(source);
    let mut translator = Translator::new(source, &plan);
    for (id, command) in &source.commands {
        let kind = translator.command(id);
        translator.target.commands.push(stlc::TargetCommand { kind, span: command.span });
    }
    translator.settle_erasability();
    translator.target
}

/// Translates one subtyping derivation by itself, to `⟦S <: T⟧` as the book has it.
///
/// The program that holds the coercion has none of the source's commands. It only assumes the
/// function of each `coerce` declaration, under that function's name, and the coercions of the
/// top level's type variables.
pub fn translate_subtyping(
    source: &mut typing::Program,
    subtyping: SubId,
) -> Result<(stlc::Program, CoercionId), Obstacle> {
    if let Some(obstacle) = source.relation.obstacle(subtyping) {
        return Err(obstacle);
    }
    // The casts and fixed points of the commands would change how types are represented.
    let commands = mem::take(&mut source.commands);
    let plan = Plan::new(source);
    source.commands = commands;

    let mut translator = Translator::new(source, &plan);
    for axiom in source.relation.axioms().values() {
        if let Conversion::Function(function) = axiom.conversion {
            let binding = source.bindings[function];
            let value = translator.fail(Failure::Assumption(binding.name), binding.ty);
            let kind = stlc::CommandKind::Define { variable: translator.bind(function), value };
            translator.target.commands.push(stlc::TargetCommand { kind, span: binding.span });
        }
    }
    translator.assume_global_variables(subtyping);
    let coercion = translator.coercion(subtyping);
    translator.settle_erasability();
    Ok((translator.target, coercion))
}

/// The state of one translation. Every module but `plan` adds methods to it.
struct Translator<'a> {
    source: &'a typing::Program,
    plan: &'a Plan,
    target: stlc::Program,
    /// The types that have been translated so far.
    types: HashMap<typing::TypeId, stlc::TypeId>,
    unfinished_types: HashMap<typing::TypeId, UnfinishedType>,
    /// How many recursive types the target has.
    knots: usize,
    /// The subtyping derivations that have been translated so far.
    coercions: HashMap<SubId, CoercionId>,
    support: HashMap<SupportKey, VariableId>,
    /// The label of each type that is a member of an intersection or union, or a case of `Dynamic`.
    labels: HashMap<typing::TypeId, Symbol>,
    taken_labels: HashSet<Symbol>,
    variables: HashMap<BindingId, Access>,
    /// For each type variable in scope, the target variable that holds the coercion to its bound.
    bounds: HashMap<typing::TypeId, VariableId>,
    /// The type variables whose coercions the coercion of each derivation takes as parameters.
    parameters: HashMap<SubId, Vec<typing::TypeId>>,
    /// Whether the name `c` is free for the coercion of a type variable.
    is_c_free: bool,
}

impl<'a> Translator<'a> {
    fn new(source: &'a typing::Program, plan: &'a Plan) -> Self {
        Translator {
            source,
            plan,
            target: stlc::Program::default(),
            types: HashMap::default(),
            unfinished_types: HashMap::default(),
            knots: 0,
            coercions: HashMap::default(),
            support: HashMap::default(),
            labels: HashMap::default(),
            taken_labels: HashSet::default(),
            variables: HashMap::default(),
            bounds: HashMap::default(),
            parameters: HashMap::default(),
            is_c_free: source.bindings.values().all(|binding| binding.name.as_str() != "c"),
        }
    }
}
