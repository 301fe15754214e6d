//! One coercion by itself, as a series of definitions or as a single term.

use lsubc_base::HashMap;
use pretty::{Arena, DocAllocator};

use super::{Layout, Printer};
use crate::{CoercionId, Program, TermKind};

/// The definition of a coercion, after those of the coercions that it uses.
pub fn print_coercion(program: &Program, coercion: CoercionId, width: usize) -> String {
    let mut printer = Printer::new(program, width);
    printer.define_coercion(coercion);
    printer.text
}

/// A coercion as one lambda, meant for the result of [`simplify`](crate::simplify()). A coercion
/// that it uses once is written in place, and one that it uses more often is bound by a `let`.
pub fn print_closed(program: &Program, coercion: CoercionId, width: usize) -> String {
    let uses = program.uses(coercion);
    let shared: Vec<_> = program.coercions.keys().filter(|&id| uses[id] > 1).collect();
    let names: HashMap<_, _> =
        shared.iter().zip(1..).map(|(&id, number)| (id, format!("⟦c{number}⟧"))).collect();
    let arena = Arena::new();
    let layout = Layout { program, names: &names, arena: &arena };
    let function = program.coercions[coercion].function;
    let lambda = match program.terms[function].kind {
        TermKind::Lambda { parameter, body } if !shared.is_empty() => {
            let lets = shared.iter().map(|id| {
                let name = arena.text(format!("let {}", names[id]));
                layout.binding(name, program.coercions[*id].function).append(" in")
            });
            let body = arena.intersperse(lets.chain([layout.term(body)]), arena.hardline());
            let ty = layout.ty(program.variables[parameter].ty);
            layout.hang(layout.name(parameter).append(":").append(ty).enclose("λ", "."), body)
        }
        _ => layout.term(function),
    };
    format!("{}\n", lambda.pretty(width))
}
