//! The graph of base types, as SVG, with the same axioms listed in words under it.

mod layout;

use lsubc_base::{HashMap, IndexSet};
use lsubc_typing::{CommandKind, Program, TypeId};
use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use crate::utf16::{Utf16Offsets, Utf16Span};
use layout::{Layout, Point, ROW_HEIGHT, lay_out};

const CHARACTER_WIDTH: usize = 8;
const NODE_PADDING: usize = 14;
const NODE_HEIGHT: usize = 30;
const ARROWHEAD: usize = 8;

struct Node {
    name: String,
    is_declared: bool,
}

struct Edge {
    ends: (usize, usize),
    /// The span of the `coerce` that declares the axiom. A step of the numeric tower has no span.
    origin: Option<Utf16Span>,
}

/// The contents of the panel, if the program declares an axiom.
pub(crate) fn panel(program: &Program, offsets: &Utf16Offsets) -> Option<Markup> {
    let (nodes, edges) = graph(program, offsets);
    edges.iter().any(|edge| edge.origin.is_some()).then(|| {
        html! {
            header.subject {
                p.aside { "Each arrow leads up to a supertype. The dashed ones are built in." }
                div.figure { div.graph { (drawing(&nodes, &edges)) } }
            }
            section.part {
                h3 { "Axioms" }
                div.figure.definitions { @for edge in &edges { (row(&nodes, edge)) } }
            }
        }
    })
}

fn graph(program: &Program, offsets: &Utf16Offsets) -> (Vec<Node>, Vec<Edge>) {
    let origins: HashMap<_, _> = (program.commands.values())
        .filter_map(|command| {
            let CommandKind::Coerce { axiom, .. } = command.kind else { return None };
            Some((axiom, offsets.span(command.span)?))
        })
        .collect();
    let mut bases = IndexSet::<TypeId>::default();
    let edges = program.relation.axioms().iter().map(|(id, axiom)| Edge {
        ends: (bases.insert_full(axiom.sub).0, bases.insert_full(axiom.sup).0),
        origin: origins.get(&id).copied(),
    });
    let edges = edges.collect();
    let types = program.types();
    let node = |ty| Node { name: types.brief(ty), is_declared: types.declaration(ty).is_some() };
    (bases.into_iter().map(node).collect(), edges)
}

impl Node {
    fn width(&self) -> usize {
        self.name.width() * CHARACTER_WIDTH + 2 * NODE_PADDING
    }
}

impl Edge {
    fn span(&self) -> Option<String> {
        self.origin.map(|span| span.attribute())
    }
}

fn row(nodes: &[Node], edge: &Edge) -> Markup {
    let (sub, sup) = (&nodes[edge.ends.0].name, &nodes[edge.ends.1].name);
    html! {
        div data-span=[edge.span()] {
            pre { span.type { (sub) } span.sign { " <: " } span.type { (sup) } }
            span.origin { @if edge.origin.is_none() { "built in" } }
        }
    }
}

fn drawing(nodes: &[Node], edges: &[Edge]) -> Markup {
    let widths: Vec<_> = nodes.iter().map(Node::width).collect();
    let ends: Vec<_> = edges.iter().map(|edge| edge.ends).collect();
    let Layout { size, nodes: middles, routes } = lay_out(&widths, &ends);
    html! {
        svg width=(size.x) height=(size.y) role="img" aria-label="The axioms below, as a graph" {
            @for (edge, route) in edges.iter().zip(&routes) {
                g.axiom data-span=[edge.span()] { (arrow(route, nodes[edge.ends.1].width())) }
            }
            @for (node, Point { x, y }) in nodes.iter().zip(middles) {
                g.declared[node.is_declared] {
                    rect x=(x - node.width() / 2) y=(y - NODE_HEIGHT / 2) rx="8"
                        width=(node.width()) height=(NODE_HEIGHT) {}
                    text x=(x) y=(y) { (node.name) }
                }
            }
        }
    }
}

/// An arrow that runs straight up through each row, and bends only between rows. It ends on the
/// side of its target that it comes from, so that several arrowheads stay apart.
fn arrow(route: &[Point], target_width: usize) -> Markup {
    let mut route = route.to_vec();
    if let [.., before, end] = &mut route[..] {
        let reach = target_width / 2 - NODE_PADDING;
        end.x = ((6 * end.x + before.x) / 7).clamp(end.x - reach, end.x + reach);
    }
    let mut path = format!("M{} {}", route[0].x, route[0].y - NODE_HEIGHT / 2);
    for pair in route.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (start, bend) = (from.y - NODE_HEIGHT / 2, from.y - ROW_HEIGHT / 2 + ARROWHEAD / 2);
        let end = to.y + NODE_HEIGHT / 2 + ARROWHEAD;
        path += &format!("V{start}C{} {bend} {} {bend} {} {end}", from.x, to.x, to.x);
    }
    let Point { x, y } = route[route.len() - 1];
    let (tip, half) = (y + NODE_HEIGHT / 2, ARROWHEAD / 2);
    let base = tip + ARROWHEAD;
    html! {
        path.reach d=(path) {}
        path.shaft d=(path) {}
        polygon points=(format!("{x},{tip} {},{base} {},{base}", x - half, x + half)) {}
    }
}
