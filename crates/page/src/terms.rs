//! The type to show for each term and each bound name.

use lsubc_base::{HashMap, IndexSet, Span};
use lsubc_typing::{Derivation, Program, Rule, Type, TypeId};
use serde::Serialize;

use crate::forest::{Forest, TextId};
use crate::utf16::{Utf16Offsets, Utf16Span};

#[derive(Serialize)]
pub(crate) struct Term(Utf16Span, TextId);

/// The body of an overloaded function has a type in each branch.
type Typings = HashMap<Span, IndexSet<TypeId>>;

pub(crate) fn terms(program: &Program, offsets: &Utf16Offsets, forest: &mut Forest) -> Vec<Term> {
    let mut typings = last_attempts(program);
    typings.extend(derived(program));
    let placed = typings.into_iter().filter_map(|(span, types)| Some((offsets.span(span)?, types)));
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by_key(|(place, _)| place.outermost_first());
    let term = |(place, types): (Utf16Span, IndexSet<TypeId>)| {
        let shown: Vec<_> = types.into_iter().map(|ty| program.types().brief(ty)).collect();
        Term(place, forest.text(shown.join(", or ")))
    };
    placed.into_iter().map(term).collect()
}

/// The minimal types of the terms and parameters in the accepted commands.
fn derived(program: &Program) -> Typings {
    let mut typings = Typings::default();
    let mut add = |span, ty| typings.entry(span).or_default().insert(ty);
    let commands = program.commands.values();
    let mut pending: Vec<_> = commands.flat_map(|command| command.kind.derivations()).collect();
    while let Some(term) = pending.pop() {
        let Derivation { ref rule, ty, span } = program.derivations[program.unsubsumed(term)];
        add(span, ty);
        if let Rule::Abstraction { parameter, .. } = *rule {
            add(program.bindings[parameter].span, program.bindings[parameter].ty);
        }
        // The premise of a built-in constant is a generated lambda, which is not in the source.
        if !matches!(rule, Rule::Constant(_)) {
            pending.extend(rule.premises().into_iter().rev());
        }
    }
    typings
}

/// The last type that the checker gave to each span. A rejected command has no derivation, but the
/// types of its parts are just what its author wants to see.
fn last_attempts(program: &Program) -> Typings {
    let names = program.bindings.values().map(|binding| (binding.span, binding.ty));
    let steps = program.derivations.values();
    let terms = steps.filter(|step| !matches!(step.rule, Rule::Subsumption { .. }));
    let known = names.chain(terms.map(|term| (term.span, term.ty)));
    let known = known.filter(|&(_, ty)| *program.types().head(ty) != Type::Unknown);
    known.map(|(span, ty)| (span, IndexSet::from_iter([ty]))).collect()
}
