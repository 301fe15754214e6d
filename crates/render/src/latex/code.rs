//! Any text as LaTeX, in ASCII and in the fonts that every installation has.

use unicode_normalization::char::decompose_canonical;

/// Longer text is broken into lines.
const COLUMNS: usize = 100;

/// Text that needs more is cut short. Only a very long name does.
const MOST_LINES: usize = 8;

const GREEK: [(&str, &str); 2] = [
    ("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"),
    (
        "αβγδεζηθικλμνξπρςστυφχψω",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
         varsigma sigma tau upsilon varphi chi psi omega",
    ),
];

const SIGNS: (&str, &str) = ("⊢→⊤⊥∧∨…×", "vdash rightarrow top bot wedge vee ldots times");

/// Text that is ready to be set in a typewriter font.
pub(super) struct Code {
    pub latex: String,
    /// An upper bound on the width, in characters of that font.
    pub columns: usize,
    pub lines: usize,
}

impl Code {
    pub fn new(text: &str) -> Code {
        let mut lines = broken(text);
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines[MOST_LINES - 1].push(glyph('…'));
        }
        let row = |line: &Vec<Glyph>| {
            format!("\\row{{{}}}", line.iter().map(|glyph| &*glyph.latex).collect::<String>())
        };
        Code {
            latex: format!("\\code{{{}}}", lines.iter().map(row).collect::<String>()),
            columns: lines.iter().map(|line| width(line)).max().unwrap_or(0),
            lines: lines.len(),
        }
    }
}

struct Glyph {
    latex: String,
    columns: usize,
}

fn width(glyphs: &[Glyph]) -> usize {
    glyphs.iter().map(|glyph| glyph.columns).sum()
}

/// Breaks text into lines between words. A word is split only if it is longer than a line.
fn broken(text: &str) -> Vec<Vec<Glyph>> {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    for word in text.split_inclusive(' ') {
        let word: Vec<_> = word.chars().map(glyph).collect();
        let mut needed = Some(width(&word)).filter(|&whole| whole <= COLUMNS);
        for glyph in word {
            if width(&line) + needed.take().unwrap_or(glyph.columns) > COLUMNS {
                lines.push(std::mem::take(&mut line));
            }
            line.push(glyph);
        }
    }
    lines.push(line);
    lines
}

fn glyph(character: char) -> Glyph {
    let narrow = |latex: String| Glyph { latex, columns: 1 };
    match character {
        ' ' => narrow("~".to_owned()),
        // The font has upright forms of these two elsewhere, which make no ligatures.
        '\'' => narrow("\\symbol{13}".to_owned()),
        '`' => narrow("\\symbol{18}".to_owned()),
        '\\' | '{' | '}' | '$' | '&' | '%' | '#' | '_' | '^' | '~' => {
            narrow(format!("\\symbol{{{}}}", u32::from(character)))
        }
        '!'..='~' => narrow(character.to_string()),
        _ => letter(character).map(narrow).or_else(|| sign(character)).unwrap_or_else(|| Glyph {
            latex: format!("\\codepoint{{{:04X}}}", u32::from(character)),
            columns: 8,
        }),
    }
}

/// A Latin letter that the typewriter font has, or can make with one accent.
fn letter(character: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let command = match parts[..] {
        [base, mark] if base.is_ascii_alphabetic() => {
            let base = if base == 'i' { "\\i".to_owned() } else { base.to_string() };
            format!("{}{{{base}}}", accent(mark)?)
        }
        [only] => command(only, ("ßæÆœŒøØ", "ss ae AE oe OE o O"))?.to_owned(),
        _ => return None,
    };
    Some(format!("{{\\{command}}}"))
}

fn accent(mark: char) -> Option<&'static str> {
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30A}\u{30C}\u{327}";
    command(mark, (marks, "` ' ^ ~ = u \" r v c"))
}

/// A character that the fonts of mathematics have.
fn sign(character: char) -> Option<Glyph> {
    let name = GREEK.into_iter().chain([SIGNS]).find_map(|table| command(character, table))?;
    Some(Glyph { latex: format!("\\ensuremath{{\\{name}}}"), columns: 2 })
}

/// Looks a character up in a table of characters and their commands, in the same order.
fn command(character: char, (characters, commands): (&str, &'static str)) -> Option<&'static str> {
    commands.split(' ').nth(characters.chars().position(|known| known == character)?)
}
