//! A tree as an indented outline, with each conclusion before its premises.

use unicode_width::UnicodeWidthStr;

use crate::{Document, NodeId};

/// The columns of one level of indentation.
const STEP: usize = 2;

/// Indentation stops at a third of the width, and at this many levels. A deeper step is marked with
/// its depth instead.
const MAX_LEVELS: usize = 20;

pub(super) fn draw(document: &Document, root: NodeId, width: usize) -> String {
    let levels = (width / 3 / STEP).min(MAX_LEVELS);
    let mut text = String::new();
    // For each step from below the root to the current one, whether a sibling is still to come.
    let mut path = Vec::new();
    let mut pending = vec![(root, 0, false)];
    while let Some((id, depth, has_next)) = pending.pop() {
        let node = &document.nodes[id];
        if depth > 0 {
            path.truncate(depth - 1);
            path.push(has_next);
        }
        let (lead, hanging) = margins(&path, levels, !node.premises.is_empty());
        let lead = format!("{lead}{}  ", node.justification);
        let hanging = hanging.clone() + &" ".repeat(lead.width().saturating_sub(hanging.width()));
        wrap(&mut text, lead, &hanging, &node.judgement.to_string(), width);
        let premises = node.premises.iter().rev().enumerate();
        pending.extend(premises.map(|(later, &premise)| (premise, depth + 1, later > 0)));
    }
    text
}

/// What stands before a step's first line, and before its other lines.
fn margins(path: &[bool], levels: usize, has_premises: bool) -> (String, String) {
    let guide = |&continues: &bool| if continues { "│ " } else { "  " };
    let guides = |path: &[bool]| path.iter().map(guide).collect::<String>();
    if path.len() > levels {
        let margin = guides(&path[..levels]);
        return (format!("{margin}[{}] ", path.len()), margin);
    }
    let lead = match path.split_last() {
        Some((true, above)) => guides(above) + "├ ",
        Some((false, above)) => guides(above) + "└ ",
        None => String::new(),
    };
    (lead, guides(path) + guide(&has_premises))
}

/// Writes `words` after `line`, and breaks between words where the next would pass the width.
fn wrap(text: &mut String, mut line: String, hanging: &str, words: &str, width: usize) {
    for (index, word) in words.split_inclusive(' ').enumerate() {
        if index > 0 && line.width() + word.trim_end().width() > width {
            text.extend([line.trim_end(), "\n"]);
            hanging.clone_into(&mut line);
        }
        line += word;
    }
    text.extend([&line, "\n"]);
}
