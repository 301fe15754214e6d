//! Decides where an entry ends. An entry is the text that the REPL acts on at one time.
//!
//! A line that is a whole command is an entry, with or without its `;`. An unfinished command goes
//! on to a `;` or an empty line. A `case` that still lacks an arm goes on if the next line starts
//! with `|`.

use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Arities, Expected, Sources, SyntaxError, SyntaxErrorKind, parse_file};

/// The name and the operand of an entry such as `:type 1`.
pub fn directive(entry: &str) -> Option<(&str, &str)> {
    let rest = entry.trim_start().strip_prefix(':')?;
    let (name, operand) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some((name, operand.trim()))
}

/// The part of an entry that is made of commands.
fn commands_of(entry: &str) -> Option<&str> {
    match directive(entry) {
        Some((name, operand)) => super::directives::takes_a_term(name).then_some(operand),
        None => Some(entry),
    }
}

/// What the parser makes of the text so far.
struct TrialParse {
    last_error: Option<SyntaxError>,
    /// Whether the last command has its `;`.
    is_closed: bool,
}

impl TrialParse {
    fn of(program: &str, arities: &Arities) -> TrialParse {
        let mut sources = Sources::new();
        let file = sources.add(String::new(), program.to_owned());
        let mut ast = Ast { arities: arities.clone(), ..Ast::default() };
        let (commands, mut errors) = parse_file(&sources, file, &mut ast);
        // The span of a command stops before its `;`.
        let rest = |end: u32| &program[(end - sources.file(file).start()) as usize..];
        let is_closed = commands.last().is_none_or(|command| rest(command.span.end).contains(';'));
        TrialParse { last_error: errors.pop(), is_closed }
    }

    /// The last error, if more text could mend it.
    fn unfinished(&self) -> Option<&SyntaxErrorKind> {
        self.last_error.as_ref().map(|error| &error.kind).filter(|kind| kind.is_unfinished())
    }

    fn is_wrong(&self) -> bool {
        self.last_error.is_some() && self.unfinished().is_none()
    }

    fn is_inside_string_or_comment(&self) -> bool {
        use SyntaxErrorKind::{UnclosedComment, UnclosedString};
        matches!(self.unfinished(), Some(UnclosedComment | UnclosedString { .. }))
    }

    /// Whether the text stops after a whole term, and lacks a keyword or a bracket.
    fn stops_after_term(&self) -> bool {
        use Expected::{Else, In, Of, Then, With};
        use SyntaxErrorKind::{UnclosedBracket, Unexpected};
        matches!(
            self.unfinished(),
            Some(
                UnclosedBracket { .. } | Unexpected { expected: In | Then | Else | Of | With, .. }
            )
        )
    }
}

/// A line of input, without its line end.
pub struct Line {
    pub text: String,
    /// Whether someone has just typed it, and now waits for the answer.
    pub is_typed: bool,
}

/// What a line does to an entry.
pub enum Progress {
    GoesOn,
    Ends,
    /// The line is no part of the entry, and starts the next.
    EndedBefore(Line),
}

/// Why an entry may turn out to have ended, once the next line is seen.
#[derive(Clone, Copy)]
enum PossibleEnd {
    /// The entry is one line, which ends in a `case` that lacks an arm.
    MissingArm,
    /// The entry is unfinished, and ends in an empty line. In a pipe or in pasted text, that may
    /// just be a gap inside a long definition.
    EmptyLine,
}

/// The lines of an entry so far.
pub struct Entry {
    pub text: String,
    possible_end: Option<PossibleEnd>,
    arities: Arities,
}

impl Entry {
    pub fn new(arities: Arities) -> Entry {
        Entry { text: String::new(), possible_end: None, arities }
    }

    /// Adds a line. `lacks_arm` tells whether the last command of a text has a `case` with too few
    /// arms.
    pub fn add(&mut self, line: Line, lacks_arm: impl FnOnce(&str) -> bool) -> Progress {
        let is_blank = line.text.trim().is_empty();
        let goes_on = match self.possible_end.take() {
            Some(PossibleEnd::MissingArm) => line.text.trim_start().starts_with('|'),
            Some(PossibleEnd::EmptyLine) => !is_blank && self.is_continued_by(&line.text),
            None => true,
        };
        if !goes_on {
            return Progress::EndedBefore(line);
        }
        let is_first = self.text.is_empty();
        if !is_first {
            self.text.push('\n');
        }
        self.text += &line.text;
        let Some(program) = commands_of(&self.text) else { return Progress::Ends };
        let parse = TrialParse::of(program, &self.arities);
        let goes_on = match parse.unfinished() {
            Some(_) if is_blank => {
                self.possible_end = Some(PossibleEnd::EmptyLine);
                !line.is_typed || parse.is_inside_string_or_comment()
            }
            Some(_) => true,
            None if is_first => {
                let is_open =
                    !parse.is_closed && ends_in_case(program, &self.arities) && lacks_arm(program);
                self.possible_end = is_open.then_some(PossibleEnd::MissingArm);
                is_open
            }
            None => !is_blank && !parse.is_closed,
        };
        if goes_on { Progress::GoesOn } else { Progress::Ends }
    }

    /// Whether a line that comes after an empty line is more of this unfinished entry.
    fn is_continued_by(&self, line: &str) -> bool {
        let so_far = commands_of(&self.text).unwrap_or_default();
        let parse = TrialParse::of(so_far, &self.arities);
        if parse.is_inside_string_or_comment() {
            return true;
        }
        let alone = TrialParse::of(line, &self.arities);
        let has_no_command = alone.is_closed && alone.last_error.is_none() && line.starts_with('/');
        // After `let z = 3`, the line `f z` would parse as two more arguments.
        let stands_alone =
            !line.starts_with(char::is_whitespace) && !alone.is_wrong() && !has_no_command;
        let joined = TrialParse::of(&format!("{so_far}\n{line}"), &self.arities);
        !(joined.is_wrong() || stands_alone && parse.stops_after_term())
    }
}

/// Whether another arm could follow the text.
fn ends_in_case(program: &str, arities: &Arities) -> bool {
    program.contains("==>")
        && TrialParse::of(&format!("{program}\n| _ ==> unit"), arities).last_error.is_none()
}
