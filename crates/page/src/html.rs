//! The frame of the page, which the scripts fill.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::assets;
use crate::data::Data;
use crate::sites::Outcome;

/// A content security policy, so that the browser itself stops the page from loading anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// The contents of the panels that no script builds, for a program that has them.
pub(crate) struct Drawn {
    pub generic: Option<Markup>,
    pub graph: Option<Markup>,
}

pub(crate) fn document(data: &Data, drawn: &Drawn) -> Markup {
    let name = data.files.first().map_or("", |file| file.name);
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (name) " · lsubc explain" }
                style { (PreEscaped(assets::style())) }
            }
            body {
                (masthead(name, data))
                main { (source_pane()) (views_pane(data, drawn)) }
                div #tip role="tooltip" hidden {}
                div #spoken .spoken role="status" {}
                script #data type="application/json" { (json(data)) }
                script type="module" { (PreEscaped(assets::script())) }
            }
        }
    }
}

/// Only a `<` can end a script element or change how it is read. In JSON a `<` can stand only in a
/// string, where it can safely be written as an escape.
fn json(data: &Data) -> Markup {
    let json = serde_json::to_string(data).expect("the data has no map whose keys are not strings");
    PreEscaped(json.replace('<', "\\u003c"))
}

fn masthead(name: &str, data: &Data) -> Markup {
    html! {
        header.masthead {
            span.logo aria-hidden="true" { "λ<:" }
            h1 { bdi { (name) } " " span.aside { "explained by lsubc" } }
            (tally(data))
            button #theme type="button" aria-label="Dark theme" title="Light or dark" {}
        }
    }
}

/// The counts of problems and coercions, which are also the key to the markers.
fn tally(data: &Data) -> Markup {
    let fates = [
        (Outcome::Remains, "remains", "at run time"),
        (Outcome::Removed, "removed", "optimised away"),
        (Outcome::Unknown, "unknown", "not compiled"),
    ];
    let sites = |fate| data.sites.iter().filter(|site| site.fate == fate).count();
    let problems = |severity| data.problems.iter().filter(|it| it.severity == severity).count();
    html! {
        ul.tally {
            @for severity in ["error", "warning"] {
                @if problems(severity) > 0 {
                    li.severity.(severity) { (counted(problems(severity), severity)) }
                }
            }
            @let present = fates.into_iter().filter(|&(fate, ..)| sites(fate) > 0);
            @for (index, (fate, class, words)) in present.enumerate() {
                li {
                    span.marker.(class) aria-hidden="true" {}
                    @if index == 0 { (counted(sites(fate), "coercion")) } @else { (sites(fate)) }
                    " " (words)
                }
            }
        }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn source_pane() -> Markup {
    html! {
        div.pane.program {
            div #source role="region" aria-label="Source" aria-describedby="keys" tabindex="0" {
                noscript { "This page needs JavaScript." }
            }
            p #keys .keys {
                span { "Point at a term for its type" }
                span { kbd { "←" } kbd { "→" } " terms" }
                span { kbd { "↑" } kbd { "↓" } " lines" }
                span { kbd { "n" } kbd { "p" } " coercions" }
                span { kbd { "Enter" } " choose" }
            }
        }
    }
}

fn views_pane(data: &Data, Drawn { generic, graph }: &Drawn) -> Markup {
    let is_compiled = data.listings.is_some();
    let tabs = [
        ("problems", "Problems", !data.problems.is_empty()),
        ("coercions", "Coercions", is_compiled || !data.sites.is_empty()),
        ("typing", "Typing", true),
        ("translation", "Translation", is_compiled),
        ("generic", "Generic code", generic.is_some()),
        ("ir", "Optimised IR", is_compiled),
        ("clif", "CLIF", is_compiled),
        ("assembly", "Assembly", is_compiled),
        ("graph", "Base types", graph.is_some()),
    ];
    let tabs = tabs.iter().filter(|&&(.., is_present)| is_present);
    html! {
        div.pane.views {
            div #tabs role="tablist" aria-label="Views of the program" {
                @for (id, title, _) in tabs.clone() {
                    button id={ "tab-" (id) } type="button" role="tab"
                        aria-controls={ "panel-" (id) } { (title) }
                }
            }
            @for &(id, ..) in tabs {
                div id={ "panel-" (id) } role="tabpanel" aria-labelledby={ "tab-" (id) }
                    tabindex="0" hidden {
                    @if let ("generic", Some(generic)) = (id, generic) { (generic) }
                    @if let ("graph", Some(graph)) = (id, graph) { (graph) }
                }
            }
        }
    }
}
