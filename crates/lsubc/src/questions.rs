//! Prints the answers to questions about two types, for both the subcommands and the REPL.

use lsubc_base::Diagnostic;
use lsubc_frontend::unstable::{Bound, Conclusion, Frontend, TypePair};
use lsubc_render::View;
use lsubc_typing::{Exhausted, Problem};

use crate::arguments::Format;
use crate::destination::print;
use crate::outcome::{CliError, Status};
use crate::{listing, report};

/// Prints the derivation and its coercion, or the attempt at a derivation if the subtyping fails.
/// The formats for other programs hold only the tree.
pub fn subtype(
    frontend: &mut Frontend,
    types: [&str; 2],
    view: View,
    format: Format,
) -> Result<(), CliError> {
    let pair = resolve(frontend, types)?;
    let answer = frontend.questions().subtype(pair, view, listing::width());
    let (trees, conclusion) =
        answer.map_err(|exhausted| report_exhausted(frontend, pair, exhausted))?;
    print(&listing::derivations(&trees, &frontend.sources, format))?;
    match conclusion {
        Conclusion::Holds { definitions, simplified } if format == Format::Text => {
            print(&format!("\nThe coercion:\n\n{definitions}\n\nSimplified:\n\n{simplified}\n"))
        }
        Conclusion::Holds { .. } => Ok(()),
        Conclusion::HoldsWithoutCoercion(error) | Conclusion::Fails(error) => {
            Err(report_error(frontend, &error))
        }
    }
}

pub fn bound(frontend: &mut Frontend, bound: Bound, types: [&str; 2]) -> Result<(), CliError> {
    let pair = resolve(frontend, types)?;
    let answer = frontend.questions().bound(bound, pair);
    let ty = answer.map_err(|exhausted| report_exhausted(frontend, pair, exhausted))?;
    print(&format!("{}\n", frontend.checker.program.types().show(ty)))
}

fn resolve(frontend: &mut Frontend, types: [&str; 2]) -> Result<TypePair, CliError> {
    let (pair, diagnostics) = frontend.questions().resolve_pair(types);
    report::diagnostics(&frontend.sources, &diagnostics);
    pair.ok_or(CliError::Reported(Status::Rejected))
}

fn report_exhausted(frontend: &Frontend, pair: TypePair, exhausted: Exhausted) -> CliError {
    let error =
        Problem::exhausted(pair.span, exhausted).diagnostic(frontend.checker.program.types());
    report_error(frontend, &error)
}

fn report_error(frontend: &Frontend, error: &Diagnostic) -> CliError {
    report::diagnostics(&frontend.sources, [error]);
    CliError::Reported(Status::Rejected)
}
