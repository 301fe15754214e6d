//! Checks the Markdown pages: their examples do what the pages claim, and their links resolve.
//! `tests/README.md` describes how a page states a claim.

mod examples;
mod links;
mod markdown;
mod standard_library;

use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("a workspace")
}
