//! `lsubc explain`: writes a page that shows a program at every stage. It never runs the program.

use std::path::{Path, PathBuf};

use lsubc_base::Span;
use lsubc_frontend::unstable::CoherenceCheck;
use lsubc_optimize::StaysGeneric;
use lsubc_page::{Compilation, Explanation, Fate, GenericCode, Listing, Report};

use super::emit::command_spans;
use super::whole_program_options;
use crate::arguments::Explain;
use crate::destination::Destination;
use crate::disk::is_standard_stream;
use crate::front::{self, Checked};
use crate::outcome::{CliError, Status};
use crate::{back, failure, report, statistics};

/// A program with errors gets its page too, which shows them in place.
pub fn explain(arguments: &Explain) -> Result<Status, CliError> {
    let mut checked = front::check(&arguments.input, CoherenceCheck::Enforce)?;
    report::diagnostics(&checked.sources, checked.diagnostics.values().flatten());
    let output = arguments.output.clone().or_else(|| default_output(&arguments.input.file));
    let output = output.ok_or(CliError::UnnamedOutput)?;
    let destination = Destination::new(&output, &checked.files)?;
    let translation =
        (checked.status == Status::Success).then(|| back::translate(&mut checked)).transpose()?;
    let options = whole_program_options(arguments.optimization);
    let compilation = translation
        .as_ref()
        .map(|translation| compile(&checked, translation, options))
        .transpose()?;
    let reports = checked.diagnostics.values().flatten().map(|diagnostic| Report {
        diagnostic: diagnostic.clone(),
        mismatch: checked.mismatches.get(&diagnostic.span).cloned(),
    });
    let explanation = Explanation {
        sources: &checked.sources,
        program: &checked.program,
        reports: reports.collect(),
        compilation,
    };
    destination.write_document(lsubc_page::page(&explanation).as_bytes())?;
    Ok(checked.status)
}

fn compile<'a>(
    checked: &Checked,
    translation: &'a lsubc_stlc::Program,
    options: lsubc_optimize::Options,
) -> Result<Compilation<'a>, CliError> {
    let optimized = lsubc_optimize::optimize(translation, options);
    let fates = optimized.coercions().into_iter().map(|site| Fate {
        span: site.span,
        coercion: site.coercion,
        remains: site.remains.map(|cost| cost.to_string()),
    });
    let stays_generic = |code: &StaysGeneric| GenericCode {
        name: code.name.map(|name| name.to_string()),
        span: code.span,
        cause: statistics::cause(code, &checked.sources),
    };
    let machine = lsubc_optimize::lay_out(&optimized);
    let locate = &|span| failure::excerpt(&checked.sources, span);
    let options = lsubc_codegen::Options { optimize: options.optimize, locate };
    let shared = command_spans(checked);
    let listing = |(name, span, text)| {
        let span = if shared.contains(&span) { Span::default() } else { span };
        Listing { name, span, text }
    };
    let listings = |listings: Vec<lsubc_codegen::Listing>| {
        listings.into_iter().map(|each| listing((each.name, each.span, each.text))).collect()
    };
    Ok(Compilation {
        translation,
        fates: fates.collect(),
        generic: optimized.generic.as_ref().map(|all| all.iter().map(stays_generic).collect()),
        ir: optimized.listings().into_iter().map(listing).collect(),
        clif: listings(lsubc_codegen::clif(&machine, &options)?),
        assembly: listings(lsubc_codegen::assembly(&machine, &options)?),
    })
}

/// The default output is in the current folder, wherever the source is.
fn default_output(source: &Path) -> Option<PathBuf> {
    let name = source.file_name().filter(|_| !is_standard_stream(source))?;
    Some(Path::new(name).with_extension("html"))
}
