//! A document as LaTeX that `pdflatex` compiles as it stands, with the trees set by `ebproof`.

mod code;
mod split;

use std::collections::VecDeque;

use lsubc_base::PrimaryMap;
use lsubc_syntax::Sources;

use crate::{Document, Justification, Node, NodeId};
use code::Code;
use split::Cuts;

/// Small parts stand side by side, but TeX holds a whole paragraph in its memory.
const PARTS_IN_A_PARAGRAPH: usize = 24;

impl Document {
    /// A whole LaTeX file. A tree that is too large for a page is split into named parts.
    pub fn latex(&self, sources: &Sources) -> String {
        let inferences = self.nodes.values().map(Inference::new).collect();
        let cuts = split::split(self, &inferences);
        let (text, (named, pending)) =
            (include_str!("preamble.tex").to_owned(), Default::default());
        let mut writer = Writer { document: self, inferences, cuts, text, named, pending };
        for section in &self.sections {
            writer.section(section.subject.heading(sources), section.root);
        }
        // With nothing to set there would be no page, and so no PDF.
        let filler = if self.sections.is_empty() { "\\null\n" } else { "" };
        writer.text + filler + "\\end{document}\n"
    }
}

/// One step, without its premises.
struct Inference {
    conclusion: Code,
    label: String,
    label_columns: usize,
}

impl Inference {
    fn new(node: &Node) -> Inference {
        let (label, label_columns) = match node.justification {
            Justification::Failure(ref reason) => {
                let reason = Code::new(reason);
                (format!("\\failure{{{}}}", reason.latex), reason.columns + 2)
            }
            // The names of rules have nothing to escape.
            Justification::Rule(_) | Justification::Lemma(_) | Justification::Attempt(_) => {
                let name = node.justification.to_string();
                (format!("\\rulename{{{name}}}"), name.len())
            }
        };
        Inference { conclusion: Code::new(&node.judgement.to_string()), label, label_columns }
    }
}

struct Writer<'a> {
    document: &'a Document,
    inferences: PrimaryMap<NodeId, Inference>,
    cuts: Cuts,
    text: String,
    /// How many parts have been given their number.
    named: usize,
    /// The numbered parts that are still to be written.
    pending: VecDeque<(usize, NodeId)>,
}

impl Writer<'_> {
    fn section(&mut self, heading: Option<String>, root: NodeId) {
        if let Some(heading) = heading {
            self.text += &format!("\n\\heading{{{}}}\n", Code::new(&heading).latex);
        }
        self.tree("", root);
        let mut written = 0;
        while let Some((number, part)) = self.pending.pop_front() {
            self.text.extend((written % PARTS_IN_A_PARAGRAPH == 0).then_some('\n'));
            self.tree(&format!("$\\named{{{number}}} = {{}}$"), part);
            written += 1;
        }
    }

    fn tree(&mut self, name: &str, root: NodeId) {
        self.text += &format!("\\begin{{tree}}{{{name}}}\n");
        self.step(root);
        self.text += "\\end{tree}\n";
    }

    /// Writes the premises and then the step. The height of a page bounds the recursion.
    fn step(&mut self, id: NodeId) {
        let premises = &self.document.nodes[id].premises;
        let mut count = premises.len();
        if self.cuts.crowded.contains(&id) {
            let first = self.named + 1;
            let last = premises.iter().fold(first, |_, &premise| self.name(premise));
            self.text += &format!("  \\hypo{{\\named{{{first}}} \\cdots \\named{{{last}}}}}\n");
            count = 1;
        } else {
            premises.iter().for_each(|&premise| self.premise(premise));
        }
        let Inference { conclusion, label, .. } = &self.inferences[id];
        self.text += &format!("  \\infer{{{count}}}[{{{label}}}]{{{}}}\n", conclusion.latex);
    }

    fn premise(&mut self, id: NodeId) {
        if !self.cuts.parts.contains(&id) {
            return self.step(id);
        }
        let number = self.name(id);
        self.text += &format!("  \\hypo{{\\named{{{number}}}}}\n");
    }

    fn name(&mut self, part: NodeId) -> usize {
        self.named += 1;
        self.pending.push_back((self.named, part));
        self.named
    }
}
