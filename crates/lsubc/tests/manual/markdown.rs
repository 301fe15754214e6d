//! Reads a Markdown page as a flat list of the elements that the tests examine.

use std::mem;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Clone)]
pub enum Inline {
    Text(String),
    Code(String),
}

pub enum Element {
    Heading(String),
    CodeBlock {
        label: String,
        text: String,
    },
    /// A paragraph, a list item or a table cell.
    Prose(Vec<Inline>),
    Row(Row),
    /// The destination of a link or an image.
    Link(String),
}

/// The cells of a table row, each with the heading of its column.
pub struct Row(Vec<(String, Vec<Inline>)>);

impl Row {
    /// The code spans in a column. There are none if the table lacks the column.
    pub fn code(&self, column: &str) -> Vec<&str> {
        let cells = self.0.iter().filter(|(heading, _)| heading == column);
        let spans = cells.flat_map(|(_, cell)| cell).filter_map(|inline| match inline {
            Inline::Code(code) => Some(code.as_str()),
            Inline::Text(_) => None,
        });
        spans.collect()
    }
}

/// Each element comes with the number of the line on which it starts.
pub fn elements(page: &str) -> Vec<(usize, Element)> {
    let (mut elements, mut inlines) = (Vec::new(), Vec::new());
    let (mut label, mut headings, mut cells) = (String::new(), Vec::new(), Vec::new());
    for (event, range) in Parser::new_ext(page, Options::ENABLE_TABLES).into_offset_iter() {
        let mut add = |element| {
            elements.push((page[..range.start].matches('\n').count() + 1, element));
        };
        match event {
            Event::Text(text) => push_text(&mut inlines, &text),
            Event::SoftBreak => push_text(&mut inlines, " "),
            Event::Code(code) => inlines.push(Inline::Code(code.into_string())),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                add(Element::Link(dest_url.into_string()));
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                add(Element::Prose(mem::take(&mut inlines)));
                if let CodeBlockKind::Fenced(info) = kind {
                    label = info.into_string();
                }
            }
            Event::End(TagEnd::CodeBlock) => {
                let text = plain(mem::take(&mut inlines));
                add(Element::CodeBlock { label: mem::take(&mut label), text });
            }
            Event::End(TagEnd::Heading(_)) => add(Element::Heading(plain(mem::take(&mut inlines)))),
            Event::End(TagEnd::Paragraph | TagEnd::Item) => {
                add(Element::Prose(mem::take(&mut inlines)));
            }
            Event::End(TagEnd::TableCell) => {
                cells.push(inlines.clone());
                add(Element::Prose(mem::take(&mut inlines)));
            }
            Event::End(TagEnd::TableHead) => headings = cells.drain(..).map(plain).collect(),
            Event::End(TagEnd::TableRow) => {
                add(Element::Row(Row(headings.iter().cloned().zip(cells.drain(..)).collect())));
            }
            _ => {}
        }
    }
    elements
}

fn push_text(inlines: &mut Vec<Inline>, text: &str) {
    match inlines.last_mut() {
        Some(Inline::Text(earlier)) => *earlier += text,
        _ => inlines.push(Inline::Text(text.to_owned())),
    }
}

fn plain(inlines: Vec<Inline>) -> String {
    inlines.into_iter().map(|(Inline::Text(text) | Inline::Code(text))| text).collect()
}
