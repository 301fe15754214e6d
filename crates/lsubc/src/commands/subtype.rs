//! `lsubc subtype`, `lsubc join` and `lsubc meet`: questions about two types.

use lsubc_frontend::unstable::{Bound, CoherenceCheck, Frontend};
use lsubc_syntax::split_subtyping;

use crate::arguments::{Declarations, Subtype, TwoTypes};
use crate::outcome::{CliError, Status};
use crate::{disk, questions, report};

pub fn subtype(arguments: &Subtype) -> Result<(), CliError> {
    let Subtype { first, second, declarations, style } = arguments;
    let types = match second {
        Some(second) => [first.as_str(), second],
        None => split_subtyping(first).ok_or_else(|| {
            CliError::Misuse(
                "`subtype` needs two types: write `lsubc subtype S T`, or 'S <: T'".into(),
            )
        })?,
    };
    questions::subtype(&mut declare(declarations)?, types, style.view(), style.format())
}

pub fn bound(bound: Bound, arguments: &TwoTypes) -> Result<(), CliError> {
    let TwoTypes { first, second, declarations } = arguments;
    questions::bound(&mut declare(declarations)?, bound, [first, second])
}

/// A front end that has checked the declarations that the types may use.
fn declare(declarations: &Declarations) -> Result<Frontend, CliError> {
    let mut frontend = Frontend::new(declarations.tower.is_on(), CoherenceCheck::Enforce);
    if let Some(file) = &declarations.file {
        let commands = disk::parse(&mut frontend, file)?;
        let diagnostics = frontend.check_all(commands);
        report::diagnostics(&frontend.sources, diagnostics.values().flatten());
        Status::from(frontend.verdict(&diagnostics)).into_result()?;
    }
    Ok(frontend)
}
