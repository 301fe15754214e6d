//! Short forms of terms and contexts. A judgement's length is bounded, so that a drawing grows
//! with the number of steps and not with its square.

const TERM_CHARACTERS: usize = 48;
const CONTEXT_CHARACTERS: usize = 40;

/// The start of a term's source, on one line.
pub(crate) fn term(source: &str) -> String {
    elide(on_one_line(source), TERM_CHARACTERS)
}

/// One entry `x:T` of a context.
pub(crate) fn entry(name: &str, ty: &str) -> String {
    elide(name.chars().chain([':']).chain(ty.chars()), CONTEXT_CHARACTERS)
}

/// The innermost entries that fit, after a `…` if there are more.
pub(crate) fn context(entries: &[String]) -> Vec<String> {
    let mut characters = 0;
    let fitting = entries.iter().rev().take_while(|entry| {
        characters += entry.chars().count();
        characters <= CONTEXT_CHARACTERS
    });
    let hidden = entries.len() - fitting.count();
    let ellipsis = (hidden > 0).then(|| "…".to_owned());
    ellipsis.into_iter().chain(entries[hidden..].iter().cloned()).collect()
}

fn elide(text: impl Iterator<Item = char>, limit: usize) -> String {
    let mut kept: Vec<char> = text.take(limit + 1).collect();
    if kept.len() > limit {
        kept.truncate(limit - 1);
        kept.push('…');
    }
    kept.into_iter().collect()
}

/// Outside strings, each run of white space and line comments becomes one space. It is lazy, as
/// only the start of a long term is wanted.
fn on_one_line(mut rest: &str) -> impl Iterator<Item = char> {
    let (mut quoted, mut escaped) = (false, false);
    std::iter::from_fn(move || {
        let after_blank = if quoted { rest } else { skip_blank(rest) };
        if after_blank.len() < rest.len() {
            rest = after_blank;
            return Some(' ');
        }
        let character = rest.chars().next()?;
        rest = &rest[character.len_utf8()..];
        quoted ^= character == '"' && !escaped;
        escaped = quoted && character == '\\' && !escaped;
        Some(if character.is_control() { ' ' } else { character })
    })
}

fn skip_blank(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, next)| next).trim_start();
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_loses_its_layout_but_its_strings_do_not() {
        assert_eq!(term("f // why\n\t \"a\\\"  //\"\n  x"), "f \"a\\\"  //\" x");
    }

    #[test]
    fn a_long_context_keeps_its_innermost_entries() {
        let entries = [entry("x", &"T".repeat(99)), entry("y", "Nat")];
        assert_eq!(context(&entries), ["…", "y:Nat"]);
        assert_eq!(context(&entries[..1]), [format!("x:{}…", "T".repeat(37))]);
    }
}
