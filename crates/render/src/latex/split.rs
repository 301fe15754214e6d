//! Where to cut a tree so that each part fits a page. Lengths are in points.
//!
//! The text is in a font of fixed width, so a tree's size is known here without asking TeX.

use lsubc_base::{HashSet, PrimaryMap};

use super::Inference;
use crate::{Document, NodeId};

/// The room for a tree on a page of `preamble.tex`, beside its name and under a heading.
const PAGE_WIDTH: f32 = 715.0;
const PAGE_HEIGHT: f32 = 440.0;

const COLUMN: f32 = 4.725;
const LINE: f32 = 11.0;
const BAR: f32 = 7.0;
/// Between two premises.
const GAP: f32 = 14.0;
/// One character of a rule's name, and the space before the first.
const LABEL_COLUMN: f32 = 5.5;

/// The extent of the name that stands for a premise that is cut off.
const NAME: Extent = Extent { width: 26.0, height: LINE, base: (0.0, 26.0) };

#[derive(Default)]
pub(super) struct Cuts {
    /// The roots of the named parts.
    pub parts: HashSet<NodeId>,
    /// The steps whose premises are too many to list even by name. Each of their premises is a
    /// named part.
    pub crowded: HashSet<NodeId>,
}

/// The space that a tree takes on the page.
#[derive(Clone, Copy)]
struct Extent {
    width: f32,
    height: f32,
    /// Where the conclusion starts and ends. The next bar has to span this range.
    base: (f32, f32),
}

/// Works from the leaves down, and cuts off the largest premises of each step until it fits.
pub(super) fn split(document: &Document, inferences: &PrimaryMap<NodeId, Inference>) -> Cuts {
    let mut cuts = Cuts::default();
    let mut extents: PrimaryMap<NodeId, Extent> = PrimaryMap::new();
    for (id, node) in document.nodes.iter() {
        let inference = &inferences[id];
        if node.premises.len() > 2
            && stack(&vec![NAME; node.premises.len()], inference).width > PAGE_WIDTH
        {
            cuts.crowded.insert(id);
            cuts.parts.extend(&node.premises);
            extents.push(stack(&[NAME; 2], inference));
            continue;
        }
        let mut premises: Vec<_> = node.premises.iter().map(|&premise| extents[premise]).collect();
        while let Some(index) = next_cut(&premises, inference) {
            cuts.parts.insert(node.premises[index]);
            premises[index] = NAME;
        }
        extents.push(stack(&premises, inference));
    }
    cuts
}

/// The premise to cut off, if the step is too large and that would help.
fn next_cut(premises: &[Extent], inference: &Inference) -> Option<usize> {
    let whole = stack(premises, inference);
    let size: fn(&Extent) -> f32 = match whole {
        Extent { height, .. } if height > PAGE_HEIGHT => |extent| extent.height,
        Extent { width, .. } if width > PAGE_WIDTH => |extent| extent.width,
        _ => return None,
    };
    let larger = premises.iter().map(size).enumerate().filter(|&(_, own)| own > size(&NAME));
    larger.max_by(|left, right| left.1.total_cmp(&right.1)).map(|(index, _)| index)
}

/// Premises side by side, with a conclusion centred under theirs.
fn stack(premises: &[Extent], inference: &Inference) -> Extent {
    let row = (premises.iter().map(|premise| premise.width + GAP).sum::<f32>() - GAP).max(0.0);
    let start = premises.first().map_or(0.0, |first| first.base.0);
    let end = premises.last().map_or(0.0, |last| row - last.width + last.base.1);
    let (middle, half) = (start.midpoint(end), inference.conclusion.columns as f32 * COLUMN / 2.0);
    let shift = (half - middle).max(0.0);
    let label = (inference.label_columns + 1) as f32 * LABEL_COLUMN;
    let above = premises.iter().map(|premise| premise.height).fold(0.0, f32::max);
    Extent {
        width: shift + row.max(end.max(middle + half) + label),
        height: above + BAR + inference.conclusion.lines as f32 * LINE,
        base: (shift + middle - half, shift + middle + half),
    }
}
