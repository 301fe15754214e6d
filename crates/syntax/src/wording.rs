//! The words of every syntax error.

use lsubc_base::{Diagnostic, Span};

use crate::error::{Expected, Feature, SyntaxError, SyntaxErrorKind};
use crate::limits::Limit;
use crate::token::Bracket;

/// The most characters of the source that a message repeats.
const LONGEST_QUOTE: usize = 32;

impl SyntaxError {
    pub fn diagnostic(&self) -> Diagnostic {
        use SyntaxErrorKind::*;
        let span = self.span;
        let error = |title: &str| Diagnostic::error(span, title);
        match &self.kind {
            Unexpected { expected, found, after } => {
                unexpected(span, *expected, found.as_deref(), after.as_deref())
            }
            UnclosedBracket { bracket, needed_at, .. } => {
                let (opening, closing) = signs(*bracket);
                error(&format!("this `{opening}` is never closed"))
                    .related(*needed_at, format!("expected `{closing}` by here"))
            }
            UnopenedBracket(bracket) => {
                let (opening, closing) = signs(*bracket);
                error(&format!("this `{closing}` has no `{opening}` to close"))
            }
            UnclosedComment => error("this comment is never closed")
                .note("comments nest, so each `/*` needs a `*/` of its own"),
            UnclosedString { suspect } => unclosed_string(span, *suspect),
            MissingSemicolon => error("missing `;` at the end of this command").label("add `;`"),
            StrayCharacter { character, replacement } => {
                stray(span, *character, replacement.as_deref())
            }
            BadEscape(escape) => error(&format!("{} is not an escape", quote(escape)))
                .help(r#"the escapes are \n, \t, \\, \", \' and the decimal codes \000 to \255"#),
            NatTooLarge => error("this number is too large for a Nat")
                .note(format!("the largest is {}", i64::MAX))
                .help("add `.0` to make it a Float"),
            FloatTooLarge => error("this number is too large for a Float")
                .note(format!("the largest is {:e}", f64::MAX)),
            ReservedWord(word) => {
                error(&format!("{} is a reserved word, so it cannot be a name", quote(word)))
                    .help(format!("choose another, such as `{word}'`"))
            }
            LowerCaseType(name) => error(&format!("expected a type, found {}", quote(name)))
                .help(recased("a type's name starts with a capital", name, char::to_uppercase)),
            CapitalisedVariable(name) => error(&format!("{} cannot name a variable", quote(name)))
                .help(recased("only types start with a capital", name, char::to_lowercase)),
            WildcardAsTerm => error("`_` has no value").help("give it a name where it is bound"),
            UntypedParameter(name) => error(&format!("the parameter {} needs a type", quote(name)))
                .help(format!("write it after a colon, as in `lambda {}:Nat. …`", elide(name))),
            SecondParameter(name) => error("a lambda has one parameter")
                .help(format!("write another for the next: `lambda …. lambda {}:…`", elide(name))),
            BareSubtyping => Feature::BoundedQuantification.diagnostic(span).help(
                "`coerce A <: B = f;` declares a subtyping, and `lsubc subtype S T` tests one",
            ),
            Unsupported(feature) => feature.diagnostic(span),
            LimitExceeded(limit) => error(&exceeded(*limit)),
        }
    }
}

fn unexpected(
    span: Span,
    expected: Expected,
    found: Option<&str>,
    after: Option<&str>,
) -> Diagnostic {
    let wanted = describe(expected, after);
    let seen = found.map_or("the end of the input".to_owned(), quote);
    let mut diagnostic = Diagnostic::error(span, format!("expected {wanted}, found {seen}"));
    diagnostic.help = advice(expected, found.unwrap_or_default(), after).map(str::to_owned);
    match expected {
        Expected::Closing { opening, .. } => diagnostic.related(opening, "opened here"),
        _ => diagnostic,
    }
}

fn describe(expected: Expected, after: Option<&str>) -> String {
    let placed = |what: &str| match after {
        Some(previous) => format!("{what} after {}", quote(previous)),
        None => what.to_owned(),
    };
    let phrase = match expected {
        Expected::Term => &placed("a term"),
        Expected::Type | Expected::AbbreviatedType | Expected::ElementType => &placed("a type"),
        Expected::Name => &placed("a name"),
        Expected::Label => &placed("a label"),
        Expected::Equals => &placed("`=`"),
        Expected::Command => "a definition or a term",
        Expected::CommandEnd => "`;` at the end of the command",
        Expected::TypeEnd => "the end of the type",
        Expected::Parameter => "the name of a parameter",
        Expected::FileName => "a file's name in double quotes",
        Expected::ParameterColon => "`:` and a type after the parameter",
        Expected::ParameterDot => "`.` after the parameter's type",
        Expected::RecursiveColon => "`:` and a type after the name that `letrec` defines",
        Expected::FieldColon => "`:` between a label and its type",
        Expected::In => "`in` after the definition",
        Expected::Then => "`then` after the condition",
        Expected::Else => "`else` after the first branch",
        Expected::Of => "`of` after the subject of `case`",
        Expected::With => "`with` after the body of `try`",
        Expected::TestArrow => "`->` after the name that the type test binds",
        Expected::VariantLabel => "a label and `=` to start a variant",
        Expected::Arm => "an arm such as `<label=x> ==> …`",
        Expected::ArmArrow => "`==>` after the pattern",
        Expected::EmptyArm => "the arm `| [] ==> …`",
        Expected::NonemptyArm => "the arm `| head::tail ==> …`",
        Expected::InertType => "a type in square brackets after `inert`",
        Expected::Subtype => "`<:` between the two types",
        Expected::Closing { bracket, several, .. } => {
            &format!("{}`{}`", if several { "`,` or " } else { "" }, signs(bracket).1)
        }
    };
    phrase.to_owned()
}

/// For the slips that a habit from another language explains.
fn advice(expected: Expected, found: &str, after: Option<&str>) -> Option<&'static str> {
    Some(match (expected, found) {
        (Expected::AbbreviatedType, _) => {
            "a name with a capital stands for a type; start it in lower case to define a term"
        }
        (Expected::Term, "*") if after == Some("(") => {
            "a comment is written `/* … */`, or after `//`"
        }
        (Expected::Equals, _) if after == Some("rec") => {
            "write `letrec f:T = t`, as one word and with a type"
        }
        (Expected::ElementType, _) => "to pass a list, put a space before its `[`",
        (Expected::In, ";") => "to define a name for the rest of the file, write `x = t;`",
        (Expected::Else, ";" | ")") => {
            "every `if` has both branches, and a sequence in one needs parentheses"
        }
        (Expected::CommandEnd, "=") => {
            "`=` defines one name, as in `f = lambda x:Nat. x;`; `==` compares and `:=` assigns"
        }
        (Expected::Then | Expected::Closing { bracket: Bracket::Round, .. }, "=") => {
            "`==` compares and `:=` assigns"
        }
        (Expected::CommandEnd, "|" | "==>") => {
            "`|` separates the arms of a `case`, and `_` is the last"
        }
        (Expected::ParameterDot | Expected::CommandEnd, "*" | "×") => {
            "the type of pairs is `{S, T}`"
        }
        (Expected::ParameterDot | Expected::CommandEnd, "+") => {
            "a sum is a variant, such as `<inl:S, inr:T>`"
        }
        (Expected::Closing { bracket: Bracket::Round, .. }, ",") => "a tuple is written `{a, b}`",
        (Expected::Closing { bracket: Bracket::Curly, .. }, ":") => {
            "a field is `label=term` in a record, and `label:Type` in its type"
        }
        _ => return None,
    })
}

fn unclosed_string(span: Span, suspect: Option<Span>) -> Diagnostic {
    let diagnostic = Diagnostic::error(span, "this string is never closed");
    match suspect {
        Some(suspect) => diagnostic.related(suspect, "this one may lack its closing `\"`"),
        None => diagnostic,
    }
}

fn stray(span: Span, character: char, replacement: Option<&str>) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    let is_visible = character.is_ascii_graphic() || character.escape_debug().len() == 1;
    let name = if is_visible { format!("`{character}` ({code})") } else { code };
    let diagnostic = Diagnostic::error(span, format!("the character {name} has no meaning here"));
    match (character, replacement) {
        (_, Some(replacement)) => diagnostic.help(format!("replace it with `{replacement}`")),
        ('\'', _) => diagnostic.help("a string is written in double quotes"),
        ('#', _) => diagnostic.help("a comment is written `/* … */`, or after `//`"),
        ('&', _) => diagnostic.help("`&&` joins conditions, and `/\\` intersects types"),
        _ => diagnostic,
    }
}

impl Feature {
    pub fn diagnostic(self, span: Span) -> Diagnostic {
        let (subject, chapter) = match self {
            Feature::RecursiveTypes => ("recursive types are", 20),
            Feature::UniversalTypes => ("universal types and type parameters are", 23),
            Feature::ExistentialTypes => ("existential types are", 24),
            Feature::BoundedQuantification => ("bounded quantification is", 26),
            Feature::TypeOperators => ("type operators are", 29),
        };
        Diagnostic::error(span, format!("{subject} not supported"))
            .note(format!("this is from a later chapter of TAPL, chapter {chapter}"))
    }
}

fn exceeded(limit: Limit) -> String {
    let most = limit.value();
    match limit {
        Limit::FileBytes => format!("this file is larger than the limit of {} MiB", most >> 20),
        Limit::Tokens => format!("this file is longer than the limit of {most} tokens"),
        Limit::NameBytes => format!("this name is longer than the limit of {most} bytes"),
        Limit::Nodes => format!("the program goes past the limit of {most} terms and types"),
        Limit::Depth => format!("this is nested deeper than the limit of {most} levels"),
        Limit::Items => format!("this goes past the limit of {most} items"),
        Limit::Fields => format!("this goes past the limit of {most} fields or arms"),
        Limit::Errors => format!("reading stops here, at the limit of {most} syntax errors"),
    }
}

fn signs(bracket: Bracket) -> (char, char) {
    match bracket {
        Bracket::Round => ('(', ')'),
        Bracket::Curly => ('{', '}'),
        Bracket::Square => ('[', ']'),
        Bracket::Angle => ('<', '>'),
    }
}

/// The rule, and the name with its first letter changed to obey it, if that letter has cases.
fn recased<Letters: Iterator<Item = char>>(
    rule: &str,
    name: &str,
    change: fn(char) -> Letters,
) -> String {
    let changed: String =
        name.chars().take(1).flat_map(change).chain(name.chars().skip(1)).collect();
    if changed == name { rule.to_owned() } else { format!("{rule}: write {}", quote(&changed)) }
}

fn quote(text: &str) -> String {
    format!("`{}`", elide(text))
}

fn elide(text: &str) -> String {
    let printable = text.chars().take_while(|character| !character.is_control());
    let shown: String = printable.take(LONGEST_QUOTE).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
}
