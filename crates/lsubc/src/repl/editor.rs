//! Line editing, history and completion, for a session at a terminal.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::{env, fs};

use lsubc_base::Symbol;
use rustyline::completion::{Completer, FilenameCompleter, unescape};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Helper, Highlighter, Hinter, Validator};

use super::{directives, entry};
use crate::outcome::Stop;

pub struct Editor {
    editor: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
    /// What is left of several lines that were pasted at once.
    pasted: VecDeque<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, Stop> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).map_err(Stop::Terminal)?;
        let history = history_file();
        // A session works without its history.
        let _ = history.as_ref().map(|file| editor.load_history(file));
        Ok(Editor { editor, history, pasted: VecDeque::new() })
    }

    /// The next entry, or `None` at the end of the session. Ctrl-C drops what has been typed.
    pub fn read(&mut self, names: Vec<Symbol>) -> Result<Option<String>, Stop> {
        self.editor.set_helper(Some(Names(names)));
        let mut lines = Vec::new();
        loop {
            match self.line(if lines.is_empty() { "λ> " } else { " | " }) {
                Ok(line) => lines.push(line),
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Err(ReadlineError::Eof) => return Ok((!lines.is_empty()).then(|| lines.join("\n"))),
                Err(error) => return Err(Stop::Terminal(error)),
            }
            let text = lines.join("\n");
            if entry::is_whole(&text) {
                self.remember(text.trim_end());
                return Ok(Some(text));
            }
        }
    }

    /// Lines that were pasted without a last `;` are taken as if they had been typed.
    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        if self.pasted.is_empty() {
            let text = self.editor.readline(prompt)?;
            if text.trim_end().ends_with(';') {
                return Ok(text);
            }
            self.pasted.extend(text.split('\n').map(String::from));
        }
        Ok(self.pasted.pop_front().unwrap_or_default())
    }

    fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        if let Some(file) = &self.history {
            let _ = file.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
    }
}

/// `LSUBC_HISTORY`, which is empty for no file, or else the place that XDG gives to such state.
fn history_file() -> Option<PathBuf> {
    let setting = |name| env::var_os(name).map(PathBuf::from);
    let is_set = |path: &PathBuf| !path.as_os_str().is_empty();
    let state = setting("XDG_STATE_HOME")
        .filter(is_set)
        .or_else(|| Some(env::home_dir()?.join(".local/state")));
    setting("LSUBC_HISTORY").or_else(|| Some(state?.join("lsubc/history"))).filter(is_set)
}

/// The path that the user typed, or that completion wrote.
pub fn path(text: &str) -> PathBuf {
    let text = match text.strip_prefix('"') {
        Some(quoted) => quoted.trim_end_matches('"').into(),
        None => unescape(text, Some('\\')),
    };
    match (text.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(&*text),
    }
}

/// The names that are in scope.
#[derive(Helper, Highlighter, Hinter, Validator)]
struct Names(Vec<Symbol>);

impl Completer for Names {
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
