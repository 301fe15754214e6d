//! The target as text, laid out to be read.
//!
//! A coercion is written `⟦S <: T⟧`, as in the book. Its function is defined once, before the
//! first command that uses it, under a comment with the rule that it translates. Coercions that
//! call each other are defined by one `letrec`.

mod coercion;
mod cycles;
mod parts;
mod terms;
mod types;

use lsubc_base::{Failure, HashMap, HashSet, descend};
use pretty::{Arena, DocAllocator, DocBuilder};

use crate::{
    CoercionId, CommandKind, Program, TermId, TermKind, Type, TypeId, Unpacking, VariableId,
};
pub use coercion::{print_closed, print_coercion};
use cycles::Cycles;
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
    /// The name of each coercion whose definition has been printed.
    names: HashMap<CoercionId, String>,
    /// The judgements that already serve as a coercion's name.
    taken: HashSet<&'p str>,
    /// The support functions whose definitions have not been printed yet.
    support: HashMap<VariableId, TermId>,
    cycles: Cycles,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, width: usize) -> Self {
        let support = program.support.iter().copied().collect();
        let (names, taken) = Default::default();
        Printer {
            program,
            width,
            text: String::new(),
            names,
            taken,
            support,
            cycles: program.cycles(),
        }
    }

    fn command(&mut self, command: &CommandKind) {
        let start = self.text.len();
        let terms = match *command {
            CommandKind::Evaluate { term, .. }
            | CommandKind::Define { value: term, .. }
            | CommandKind::Unpack(Unpacking { package: term, .. }) => {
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
        match *command {
            CommandKind::Evaluate { term, .. } => self.line(|layout| layout.term(term)),
            CommandKind::Define { variable, value } => {
                self.line(|layout| layout.binding(layout.name(variable), value));
            }
            CommandKind::Recursive(ref group) => self.line(|layout| layout.group(group)),
            CommandKind::Unpack(unpacking) => self.line(|layout| layout.unpacking("", unpacking)),
            CommandKind::Abbreviate(ref group) => self.define_types(group),
            CommandKind::Nothing => {}
        }
    }

    fn define_types(&mut self, group: &[TypeId]) {
        let types = &self.program.types;
        let definition = |&ty: &TypeId| {
            Some(format!("{} = {}", show_type(types, ty), show_type(types, types.meaning(ty)?)))
        };
        let definitions: Vec<_> = group.iter().filter_map(definition).collect();
        if group.iter().any(|&ty| matches!(types.written(ty), Type::Recursive(..))) {
            self.text += &format!("letrec {};\n", definitions.join(",\n  "));
        } else {
            self.text.extend(definitions.iter().map(|definition| format!("{definition};\n")));
        }
    }

    fn define_what_is_used(&mut self, term: TermId) {
        let kind = &self.program.terms[term].kind;
        // The code that words a built-in failure would only distract. The user's `error t` is
        // shown.
        if matches!(*kind, TermKind::FailWith(failure, _) if failure != Failure::Error) {
            return;
        }
        descend(|| {
            kind.subterms().into_iter().for_each(|subterm| self.define_what_is_used(subterm));
            if let Some(coercion) = kind.coercion() {
                self.define_coercion(coercion);
            }
            if let TermKind::Variable(variable) = *kind {
                self.define_support(variable);
            }
        });
    }

    fn define_coercion(&mut self, id: CoercionId) {
        if self.names.contains_key(&id) {
            return;
        }
        if let Some(group) = self.cycles.get(&id).cloned() {
            return self.define_cycle(&group);
        }
        let function = self.program.coercions[id].function;
        self.define_what_is_used(function);
        let comment = self.name_coercion(id);
        self.text += &format!("{comment}\n");
        self.line(|layout| layout.binding(layout.arena.text(layout.names[&id].clone()), function));
    }

    fn define_cycle(&mut self, group: &[CoercionId]) {
        let coercions = &self.program.coercions;
        let comments: Vec<_> = group.iter().map(|&id| self.name_coercion(id)).collect();
        group.iter().for_each(|&id| self.define_what_is_used(coercions[id].function));
        self.line(|layout| {
            let arena = layout.arena;
            let definitions = group.iter().zip(comments).map(|(id, comment)| {
                let name = arena.text(layout.names[id].clone());
                let definition = layout.binding(name, coercions[*id].function);
                arena.hardline().append(comment).append(arena.hardline()).append(definition)
            });
            arena.text("letrec").append(arena.intersperse(definitions, ",").nest(2))
        });
    }

    /// Gives a coercion its name, and returns the comment for its definition.
    fn name_coercion(&mut self, id: CoercionId) -> String {
        let coercion = &self.program.coercions[id];
        let (rule, judgement) = (coercion.rule, coercion.judgement.as_str());
        if judgement.chars().count() <= LONGEST_NAME && self.taken.insert(judgement) {
            self.names.insert(id, format!("⟦{judgement}⟧"));
            format!("// {rule}")
        } else {
            self.names.insert(id, format!("⟦c{}⟧", self.names.len() - self.taken.len() + 1));
            format!("// {rule}: {judgement}")
        }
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
