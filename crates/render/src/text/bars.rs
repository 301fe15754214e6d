//! A tree as the book draws it: premises side by side, over a bar, over their conclusion.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::{Document, NodeId};

/// The columns between two premises.
const GAP: usize = 3;

/// A taller tree would not be seen whole. This also bounds the recursion.
const MAX_LEVELS: usize = 24;

/// The tree, if it fits.
pub(super) fn draw(document: &Document, root: NodeId, width: usize) -> Option<String> {
    let block = tree(document, root, width, MAX_LEVELS)?;
    Some(block.lines.iter().rev().flat_map(|line| [line, "\n"]).collect())
}

#[derive(Default)]
struct Block {
    /// From the bottom up.
    lines: Vec<String>,
    width: usize,
    /// The columns of the conclusions in the bottom line, which the next bar has to span.
    base: Range<usize>,
}

fn tree(document: &Document, id: NodeId, width: usize, levels: usize) -> Option<Block> {
    let node = &document.nodes[id];
    let levels = levels.checked_sub(1)?;
    let mut premises = Block::default();
    for &premise in &node.premises {
        let column = if premises.lines.is_empty() { 0 } else { premises.width + GAP };
        premises.place(tree(document, premise, width.checked_sub(column)?, levels)?, column);
    }
    let block = premises.conclude(&node.judgement.to_string(), &node.justification.to_string());
    (block.width <= width).then_some(block)
}

impl Block {
    /// Puts another block to the right, at `column`, with their bottom lines level.
    fn place(&mut self, other: Block, column: usize) {
        let start = if self.lines.is_empty() { column + other.base.start } else { self.base.start };
        self.base = start..column + other.base.end;
        self.width = column + other.width;
        self.lines.resize(self.lines.len().max(other.lines.len()), String::new());
        for (line, addition) in self.lines.iter_mut().zip(&other.lines) {
            *line += &indented(column.saturating_sub(line.width()), addition);
        }
    }

    /// Draws a bar and a conclusion under these premises, and centres the narrower on the wider.
    fn conclude(self, conclusion: &str, rule: &str) -> Block {
        let length = self.base.len().max(conclusion.width());
        let overhang = (length - self.base.len()) / 2;
        let shift =
            if self.lines.is_empty() { 0 } else { overhang.saturating_sub(self.base.start) };
        let bar_start = self.base.start.saturating_sub(overhang);
        let bar = indented(bar_start, &format!("{} {rule}", "─".repeat(length)));
        let start = bar_start + (length - conclusion.width()) / 2;
        let width = bar.width().max(self.width + shift);
        let mut lines = vec![indented(start, conclusion), bar];
        lines.extend(self.lines.iter().map(|line| indented(shift, line)));
        Block { lines, width, base: start..start + conclusion.width() }
    }
}

fn indented(columns: usize, text: &str) -> String {
    " ".repeat(columns) + text
}
