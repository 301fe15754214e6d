//! What a program asks of the test runner, in comments of the form `// test: KEYWORD ARGUMENTS`.

use std::fs;
use std::path::Path;

use crate::mode::Backend;

const PREFIX: &str = "// test: ";

#[derive(Clone, Default)]
pub struct Header {
    pub flags: Vec<String>,
    pub environment: Vec<(String, String)>,
    pub input: String,
    /// These back ends replace the suite's.
    pub backends: Option<Vec<Backend>>,
    pub avoids_stress: bool,
    /// Whether the transcript keeps the chain of calls in the report of a failure.
    pub shows_calls: bool,
    /// A command of `lsubc` to give the program to, in place of running it.
    pub command: Option<Vec<String>>,
}

impl Header {
    pub fn read(source: &Path) -> Header {
        let bytes = fs::read(source).unwrap_or_else(|error| panic!("{source:?}: {error}"));
        let mut header = Header::default();
        for line in String::from_utf8_lossy(&bytes).lines() {
            if let Some(request) = line.strip_prefix(PREFIX) {
                header.add(request).unwrap_or_else(|| panic!("{source:?}: cannot read `{line}`"));
            }
        }
        header
    }

    fn add(&mut self, request: &str) -> Option<()> {
        let (keyword, rest) = request.split_once(' ').unwrap_or((request, ""));
        let words = rest.split_whitespace();
        match keyword {
            "flags" => self.flags.extend(words.map(String::from)),
            "env" => {
                let (variable, value) = rest.split_once('=')?;
                self.environment.push((variable.into(), value.into()));
            }
            "stdin" => self.input += &format!("{rest}\n"),
            "modes" => self.backends = Some(words.map(Backend::named).collect::<Option<_>>()?),
            "no-stress" => self.avoids_stress = true,
            "calls" => self.shows_calls = true,
            "command" => self.command = Some(words.map(String::from).collect()),
            _ => return None,
        }
        Some(())
    }
}
