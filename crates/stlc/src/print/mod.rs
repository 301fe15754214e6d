//! The target as text, laid out to be read.
//!
//! A coercion is written `⟦S <: T⟧`, as in the book. Its function is defined once, before the
//! first command that uses it, under a comment with the rule that it translates.

mod coercion;
mod parts;
mod terms;
mod types;

use lsubc_base::{HashMap, HashSet, descend};
use pretty::{Arena, DocAllocator, DocBuilder};

use crate::{CoercionId, CommandKind, Program, TermId, TermKind, Type, VariableId};
pub use coercion::{print_closed, print_coercion};
pub use parts::{CoercionPart, Parts, print_parts};
pub(crate) use types::show_type;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// A longer judgement makes a poor name, and its coercion is numbered instead.
const LONGEST_NAME: usize = 44;

pub fn print(program: &Program, width: usize) -> String {
    let mut printer = Printer::new(program, width);
    for command in &program.commands {
        printer.command(&command.kind);
    }
    printer.text
}

struct Printer<'p> {
    program: &'p Program,
    width: usize,
    text: String,
    /// The coercions that have been defined.
    names: HashMap<CoercionId, String>,
    taken: HashSet<&'p str>,
    /// The support functions that have not been.
    support: HashMap<VariableId, TermId>,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, width: usize) -> Self {
        let support = program.support.iter().copied().collect();
        let (names, taken) = Default::default();
        Printer { program, width, text: String::new(), names, taken, support }
    }

    fn command(&mut self, command: &CommandKind) {
        let start = self.text.len();
        let terms = match *command {
            CommandKind::Evaluate { term, .. } | CommandKind::Define { value: term, .. } => {
                vec![term]
            }
            CommandKind::Recursive(ref group) => group.iter().map(|&(_, value)| value).collect(),
            CommandKind::Abbreviate(_) | CommandKind::Nothing => Vec::new(),
        };
        terms.into_iter().for_each(|term| self.define_what_is_used(term));
        if self.text.len() > start {
            if start > 0 {
                self.text.insert(start, '\n');
            }
            self.text.push('\n');
        }
        let types = &self.program.types;
        match *command {
            CommandKind::Evaluate { term, .. } => self.line(|layout| layout.term(term)),
            CommandKind::Define { variable, value } => {
                self.line(|layout| layout.binding(layout.name(variable), value));
            }
            CommandKind::Recursive(ref group) => self.line(|layout| layout.group(group)),
            CommandKind::Abbreviate(ty) => {
                if let Type::Named(name, target) = *types.written(ty) {
                    self.text += &format!("{name} = {};\n", show_type(types, target));
                }
            }
            CommandKind::Nothing => {}
        }
    }

    fn define_what_is_used(&mut self, term: TermId) {
        let kind = &self.program.terms[term].kind;
        // How a failure's message is put together is no part of the story.
        if let TermKind::FailWith(..) = kind {
            return;
        }
        descend(|| {
            kind.subterms().into_iter().for_each(|subterm| self.define_what_is_used(subterm));
            match *kind {
                TermKind::Coerce { coercion, .. } | TermKind::Map { coercion, .. } => {
                    self.define_coercion(coercion)
                }
                TermKind::Variable(variable) => self.define_support(variable),
                _ => {}
            }
        });
    }

    fn define_coercion(&mut self, id: CoercionId) {
        if self.names.contains_key(&id) {
            return;
        }
        let coercion = &self.program.coercions[id];
        self.define_what_is_used(coercion.function);
        let (rule, judgement) = (coercion.rule, coercion.judgement.as_str());
        let name = if judgement.chars().count() <= LONGEST_NAME && self.taken.insert(judgement) {
            self.text += &format!("// {rule}\n");
            format!("⟦{judgement}⟧")
        } else {
            self.text += &format!("// {rule}: {judgement}\n");
            format!("⟦c{}⟧", self.names.len() - self.taken.len() + 1)
        };
        self.line(|layout| layout.binding(layout.arena.text(name.clone()), coercion.function));
        self.names.insert(id, name);
    }

    fn define_support(&mut self, variable: VariableId) {
        if let Some(function) = self.support.remove(&variable) {
            self.define_what_is_used(function);
            self.line(|layout| layout.binding(layout.name(variable), function));
        }
    }

    fn line(&mut self, build: impl for<'a> FnOnce(&Layout<'a>) -> Doc<'a>) {
        let arena = Arena::new();
        let document = build(&Layout { program: self.program, names: &self.names, arena: &arena });
        self.text += &format!("{};\n", document.pretty(self.width));
    }
}

/// What is needed to lay out one command.
struct Layout<'a> {
    program: &'a Program,
    names: &'a HashMap<CoercionId, String>,
    arena: &'a Arena<'a>,
}
