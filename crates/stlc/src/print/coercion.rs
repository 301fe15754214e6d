//! Prints one coercion by itself, as a series of definitions or as a single term.

use lsubc_base::HashMap;
use pretty::{Arena, DocAllocator};

use super::{Layout, Printer};
use crate::{CoercionId, Program, TermKind};

/// The definition of a coercion, after the definitions of the coercions that it uses.
pub fn print_coercion(program: &Program, coercion: CoercionId, width: usize) -> String {
    let mut printer = Printer::new(program, width);
    printer.define_coercion(coercion);
    printer.text
}

/// A coercion as one lambda, meant for the result of [`simplify`](crate::simplify()). A coercion
/// that it uses once is written in place, and one that it uses more often is bound by a `let`.
/// If any is recursive, they are bound together by a `letrec`.
pub fn print_closed(program: &Program, coercion: CoercionId, width: usize) -> String {
    let (mut uses, cycles) = (program.coercion_uses(coercion), program.cycles());
    uses[coercion] += 1;
    let shared: Vec<_> = program.coercions.keys().filter(|&id| uses[id] > 1).collect();
    let names: HashMap<_, _> =
        shared.iter().zip(1..).map(|(&id, number)| (id, format!("⟦c{number}⟧"))).collect();
    let arena = Arena::new();
    let layout = Layout { program, names: &names, arena: &arena };
    let function = program.coercions[coercion].function;
    let lambda = if shared.iter().any(|id| cycles.contains_key(id)) {
        let definitions = shared.iter().map(|id| {
            layout.binding(arena.text(names[id].clone()), program.coercions[*id].function)
        });
        let group = arena.intersperse(definitions, arena.text(",").append(arena.hardline()));
        let body = names
            .get(&coercion)
            .map_or_else(|| layout.term(function), |name| arena.text(name.clone()));
        let body = arena.hardline().append("in ").append(body.nest(2));
        arena.text("letrec ").append(group.nest(2)).append(body)
    } else if let TermKind::Lambda { parameter, body } = program.terms[function].kind
        && !shared.is_empty()
    {
        let lets = shared.iter().map(|id| {
            let name = arena.text(format!("let {}", names[id]));
            layout.binding(name, program.coercions[*id].function).append(" in")
        });
        let body = arena.intersperse(lets.chain([layout.term(body)]), arena.hardline());
        let ty = layout.ty(program.variables[parameter].ty);
        layout.hang(layout.name(parameter).append(":").append(ty).enclose("λ", "."), body)
    } else {
        layout.term(function)
    };
    format!("{}\n", lambda.pretty(width))
}
