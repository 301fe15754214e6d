//! Where an entry ends.
//!
//! A line that is a whole command is an entry, with or without its `;`. One that is unfinished goes
//! on to a `;` or an empty line, so that the arms of a `case` can each have a line.

use lsubc_syntax::ast::Ast;
use lsubc_syntax::limits::MAX_FILE_BYTES;
use lsubc_syntax::{Sources, decode, parse_file};

use crate::outcome::Stop;
use crate::world::World;

/// The name and the operand of an entry such as `:type 1`.
pub fn directive(entry: &str) -> Option<(&str, &str)> {
    let rest = entry.trim_start().strip_prefix(':')?;
    let (name, operand) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some((name, operand.trim()))
}

/// The text has no line end after its last line.
pub fn is_whole(text: &str) -> bool {
    let (earlier, last) = text.rsplit_once('\n').unwrap_or(("", text));
    let is_blank = last.trim().is_empty();
    if earlier.trim().is_empty() && is_blank {
        return true;
    }
    let program = match directive(text) {
        Some((name, operand)) if super::directives::takes_a_term(name) => operand,
        Some(_) => return true,
        None => text,
    };
    let mut sources = Sources::new();
    let file = sources.add(String::new(), program.to_owned());
    let (commands, errors) = parse_file(&sources, file, &mut Ast::default());
    let is_unfinished = errors.last().is_some_and(|error| error.kind.is_unfinished());
    // The span of a command stops before its `;`.
    let rest = |end: u32| &program[(end - sources.file(file).start()) as usize..];
    let is_closed = commands.last().is_none_or(|command| rest(command.span.end).contains(';'));
    match (earlier.is_empty(), is_blank) {
        (true, _) => !is_unfinished,
        (false, false) => !is_unfinished && is_closed,
        // Two empty lines give up on an entry that cannot be finished.
        (false, true) => !is_unfinished || earlier.ends_with('\n'),
    }
}

/// It reads through the program's own buffer, so that `readLine` gets the line after its entry.
pub fn from_pipe(world: &mut World) -> Result<Option<String>, Stop> {
    let mut entry = String::new();
    loop {
        let line = world.read_line_up_to(MAX_FILE_BYTES + 1);
        let line = line.map_err(|error| Stop::Unreadable("-".into(), error))?;
        if entry.len() + line.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(Stop::Misuse(format!(
                "this entry is larger than the limit of {limit} MiB"
            )));
        }
        if line.is_empty() {
            return Ok((!entry.is_empty()).then_some(entry));
        }
        entry += decode(&line).trim_end_matches('\n');
        if is_whole(&entry) {
            return Ok(Some(entry));
        }
        entry.push('\n');
    }
}
