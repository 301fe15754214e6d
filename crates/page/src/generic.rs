//! The panel that says which generic code the optimiser could not specialise, and why.

use maud::{Markup, html};

use crate::GenericCode;
use crate::utf16::Utf16Offsets;

pub(crate) fn panel(generic: &[GenericCode], offsets: &Utf16Offsets) -> Markup {
    html! {
        header.subject {
            p.aside {
                @if generic.is_empty() {
                    "All generic code is specialised. It has a copy for each type that it is used "
                    "at, and no coercion is passed at run time."
                } @else {
                    "This code stays generic. One copy serves many types, so it takes its "
                    "coercions as arguments, and the values that pass through it are boxed."
                }
            }
        }
        @if !generic.is_empty() {
            section.part {
                h3 { "Not specialised" }
                div.figure.definitions { @for code in generic { (row(code, offsets)) } }
            }
        }
    }
}

fn row(code: &GenericCode, offsets: &Utf16Offsets) -> Markup {
    html! {
        div data-span=[offsets.span(code.span).map(|span| span.attribute())] {
            pre { @if let Some(name) = &code.name { (name) ": " } (code.cause) }
            span.origin {}
        }
    }
}
