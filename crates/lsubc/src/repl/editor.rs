//! Line editing, history and completion, for a session at a terminal.

use std::collections::VecDeque;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::{env, fs};

use lsubc_base::Symbol;
use rustyline::completion::{Completer, FilenameCompleter, unescape};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Helper, Highlighter, Hinter, Validator};

use super::entry::Line;
use super::{directives, entry};
use crate::outcome::CliError;

/// The result of asking for a line.
pub enum LineEvent {
    Line(Line),
    /// Ctrl-C
    Interrupt,
    /// Ctrl-D, or the end of a pipe.
    End,
    NotUtf8,
}

pub struct Editor {
    editor: rustyline::Editor<NameCompleter, FileHistory>,
    history: Option<PathBuf>,
    /// What is left of several lines that were pasted at once.
    pasted: VecDeque<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, CliError> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).map_err(CliError::Terminal)?;
        let history = history_file();
        // A session works without its history.
        let _ = history.as_ref().map(|file| editor.load_history(file));
        Ok(Editor { editor, history, pasted: VecDeque::new() })
    }

    /// Sets the names that Tab completes.
    pub fn complete_with(&mut self, names: Vec<Symbol>) {
        self.editor.set_helper(Some(NameCompleter(names)));
    }

    /// Pasted text that ends in `;` is returned whole. Other pasted text is returned a line at a
    /// time.
    pub fn line(&mut self, prompt: &str) -> Result<LineEvent, CliError> {
        if self.pasted.is_empty() {
            match self.editor.readline(prompt) {
                Ok(text) if text.trim_end().ends_with(';') => self.pasted.push_back(text),
                Ok(text) => self.pasted.extend(text.split('\n').map(String::from)),
                Err(ReadlineError::Interrupted) => return Ok(LineEvent::Interrupt),
                Err(ReadlineError::Eof) => return Ok(LineEvent::End),
                Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                    return Ok(LineEvent::NotUtf8);
                }
                Err(error) => return Err(CliError::Terminal(error)),
            }
        }
        let text = self.pasted.pop_front().unwrap_or_default();
        Ok(LineEvent::Line(Line { text, is_typed: self.pasted.is_empty() }))
    }

    pub fn add_to_history(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        if let Some(file) = &self.history {
            let _ = file.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
    }
}

/// The value of `LSUBC_HISTORY`, or else a file in XDG's state folder. An empty value means no
/// history.
fn history_file() -> Option<PathBuf> {
    let setting = |name| env::var_os(name).map(PathBuf::from);
    let is_set = |path: &PathBuf| !path.as_os_str().is_empty();
    let state = setting("XDG_STATE_HOME")
        .filter(is_set)
        .or_else(|| Some(env::home_dir()?.join(".local/state")));
    setting("LSUBC_HISTORY").or_else(|| Some(state?.join("lsubc/history"))).filter(is_set)
}

/// The path that the user typed, or that completion wrote. Completion quotes as a shell does, but
/// leaves the closing quote to the user.
pub fn path(text: &str) -> PathBuf {
    let inside =
        |quote| text.strip_prefix(quote).map(|rest| rest.strip_suffix(quote).unwrap_or(rest));
    let text = match inside('\'') {
        Some(literal) => literal.into(),
        None => unescape(inside('"').unwrap_or(text), Some('\\')),
    };
    match (text.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(&*text),
    }
}

/// Completes the names that are in scope, the directives, and the path after `:load`.
#[derive(Helper, Highlighter, Hinter, Validator)]
struct NameCompleter(Vec<Symbol>);

impl Completer for NameCompleter {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
        let word = &before[stem.len()..];
        let names: Vec<_> = match entry::directive(before) {
            Some(_) if stem.trim() == ":" => directives::names().collect(),
            Some((name, _)) if directives::takes_a_file(name) => {
                let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
                return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
            }
            _ => self.0.iter().map(|name| name.as_str()).collect(),
        };
        Ok((
            stem.len(),
            names.into_iter().filter(|name| name.starts_with(word)).map(String::from).collect(),
        ))
    }
}
