//! `lsubc emit`: prints a program as one stage of the compiler leaves it.

use std::io;

use lsubc_codegen::Listing;
use terminal_size::{Width, terminal_size_of};

use super::{print, whole_program};
use crate::arguments::{Emit, Stage};
use crate::outcome::Stop;
use crate::{back, front};

/// The width of text that is not written to a terminal.
const DEFAULT_WIDTH: usize = 100;

pub fn emit(arguments: &Emit) -> Result<(), Stop> {
    let checked = &mut front::accept(&arguments.input)?;
    let options = whole_program(arguments.optimization);
    let text = match arguments.stage {
        Stage::Derivation => lsubc_render::text(&checked.program, &checked.sources, width()),
        Stage::Coercions => lsubc_stlc::print(&back::translate(checked)?, width()),
        Stage::Opt => back::optimize(checked, options)?.to_string(),
        Stage::Clif => {
            let listings = back::generate(checked, options, lsubc_codegen::clif)?;
            join(&listings, |listing| listing.text.clone())
        }
        Stage::Asm => {
            let listings = back::generate(checked, options, lsubc_codegen::assembly)?;
            join(&listings, |listing| format!("{}:\n{}", listing.name, listing.text))
        }
    };
    print(&text)
}

fn width() -> usize {
    terminal_size_of(io::stdout()).map_or(DEFAULT_WIDTH, |(Width(columns), _)| columns.into())
}

/// The functions, with an empty line between each two.
fn join(listings: &[Listing], show: impl Fn(&Listing) -> String) -> String {
    let functions = listings.iter().map(|listing| format!("{}\n", show(listing).trim_end()));
    functions.collect::<Vec<_>>().join("\n")
}
