//! The modules of the standard library, whose sources are in the folder `std` of this crate.

use lsubc_base::{HashSet, Symbol};
use lsubc_syntax::ast::{CommandKind, TermKind};

use super::{Frontend, Parsed};

macro_rules! modules {
    ($($name:literal),*) => {
        &[$((concat!("std/", $name), include_str!(concat!("../../std/", $name, ".lam")))),*]
    };
}

/// The path that imports each module, and its text.
pub const MODULES: &[(&str, &str)] =
    modules!["list", "option", "array", "map", "set", "table", "text", "math"];

pub(super) fn module(path: &str) -> Option<&'static str> {
    MODULES.iter().find(|&&(known, _)| known == path).map(|&(_, text)| text)
}

pub(super) fn list_modules() -> String {
    let paths: Vec<_> = MODULES.iter().map(|&(path, _)| path).collect();
    format!("the standard library has {}", paths.join(", "))
}

/// The public definitions of a module: the name of each, and its `///` comment without the slashes.
pub fn definitions(text: &str) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let mut comment = Vec::new();
    text.lines().filter_map(move |line| {
        if let Some(words) = line.strip_prefix("/// ") {
            comment.push(words);
            return None;
        }
        let name = line.split(' ').find(|&word| word != "letrec")?;
        (!comment.is_empty()).then(|| (name, std::mem::take(&mut comment)))
    })
}

pub(super) fn module_defining(name: &str) -> Option<&'static str> {
    let defines = |text| definitions(text).any(|(defined, _)| defined == name);
    MODULES.iter().find(|&&(_, text)| defines(text)).map(|&(path, _)| path)
}

impl Frontend {
    /// Leaves out each function of the library whose name no later command mentions, so that no stage
    /// spends time on it.
    pub(super) fn without_unused_library(&mut self, mut commands: Vec<Parsed>) -> Vec<Parsed> {
        if !commands.iter().any(|parsed| parsed.is_library) {
            return commands;
        }
        let mut variables: Vec<(u32, Symbol)> = (self.ast.terms.values())
            .filter_map(|term| {
                let TermKind::Variable(name) = term.kind else { return None };
                Some((term.span.start, name))
            })
            .collect();
        variables.sort_unstable_by_key(|&(offset, _)| offset);
        let position = |offset| variables.partition_point(|&(start, _)| start < offset);
        let mut mentioned = HashSet::default();
        commands.reverse();
        commands.retain(|Parsed { command, is_library, .. }| {
            if let Some(name) =
                only_name(&command.kind).filter(|name| *is_library && !mentioned.contains(name))
            {
                self.checker.note_unchecked(name);
                return false;
            }
            let own = &variables[position(command.span.start)..position(command.span.end)];
            mentioned.extend(own.iter().map(|&(_, name)| name));
            true
        });
        commands.reverse();
        commands
    }
}

/// The variable that a command defines, if it defines just one.
fn only_name(command: &CommandKind) -> Option<Symbol> {
    if let CommandKind::Define(definition) = command {
        return Some(definition.name.symbol);
    }
    let CommandKind::Recursive(group) = command else { return None };
    (group.len() == 1).then(|| group[0].name.symbol)
}
