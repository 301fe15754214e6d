//! Reads the entries of a session, from a terminal or a pipe.

use lsubc_syntax::decode;
use lsubc_syntax::limits::MAX_FILE_BYTES;

use super::Session;
use super::editor::{Editor, LineEvent};
use super::entry::{Entry, Line, Progress};
use crate::outcome::CliError;
use crate::report;

pub struct Input {
    /// There is no editor when the input is a pipe.
    editor: Option<Editor>,
    /// A line that was read for one entry, but starts the next.
    unread: Option<Line>,
}

impl Input {
    pub fn new(editor: Option<Editor>) -> Input {
        Input { editor, unread: None }
    }

    /// The next entry, or `None` at the end of the session. An entry that Ctrl-C abandons, or that
    /// is not UTF-8, is returned as an empty one.
    pub fn entry(&mut self, session: &mut Session) -> Result<Option<String>, CliError> {
        if let Some(editor) = &mut self.editor {
            editor.complete_with(session.frontend.checker.names());
        }
        let mut entry = Entry::new(session.frontend.checker.arities());
        loop {
            let line = match self.line(session, &entry)? {
                LineEvent::Line(line) => line,
                LineEvent::End => return Ok((!entry.text.is_empty()).then_some(entry.text)),
                LineEvent::Interrupt => return Ok(Some(String::new())),
                LineEvent::NotUtf8 => {
                    report::error(&CliError::Misuse(
                        "this entry is dropped, as it is not UTF-8; set the terminal to UTF-8"
                            .into(),
                    ));
                    return Ok(Some(String::new()));
                }
            };
            match entry.add(line, |commands| session.frontend.lacks_case_arm(commands)) {
                Progress::GoesOn => continue,
                Progress::Ends => {}
                Progress::EndedBefore(line) => self.unread = Some(line),
            }
            if let Some(editor) = &mut self.editor {
                editor.add_to_history(entry.text.trim_end());
            }
            return Ok(Some(entry.text));
        }
    }

    fn line(&mut self, session: &mut Session, entry: &Entry) -> Result<LineEvent, CliError> {
        match (self.unread.take(), &mut self.editor) {
            (Some(line), _) => Ok(LineEvent::Line(line)),
            (None, Some(editor)) => editor.line(if entry.text.is_empty() { "λ> " } else { " | " }),
            (None, None) => session.piped_line(entry),
        }
    }
}

impl Session {
    /// Reads through the buffer that the running program uses, so that `readLine` gets the line
    /// after its entry.
    fn piped_line(&mut self, entry: &Entry) -> Result<LineEvent, CliError> {
        let line = self.host.read_line_up_to(MAX_FILE_BYTES + 1);
        let line = line.map_err(|error| CliError::Unreadable("-".into(), error))?;
        if entry.text.len() + line.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(CliError::Misuse(format!(
                "this entry is larger than the limit of {limit} MiB"
            )));
        }
        if line.is_empty() {
            return Ok(LineEvent::End);
        }
        let text = decode(&line).trim_end_matches('\n').to_owned();
        Ok(LineEvent::Line(Line { text, is_typed: false }))
    }
}
