//! The words of every syntax error.

use lsubc_base::{Code, Diagnostic, Span};

use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::foreign::{number_advice, type_advice};
use crate::limits::Limit;
use crate::token::Bracket;

/// The most characters of the source that a message repeats.
const LONGEST_QUOTE: usize = 32;

impl SyntaxError {
    pub fn diagnostic(&self) -> Diagnostic {
        use SyntaxErrorKind::*;
        let span = self.span;
        let error = |code, title: &str| Diagnostic::error(code, span, title);
        match &self.kind {
            Unexpected { expected, found, after } => {
                unexpected(span, *expected, found.as_deref(), after.as_deref())
            }
            UnclosedBracket { bracket, needed_at, .. } => {
                let (opening, closing) = signs(*bracket);
                error(Code::UnclosedBracket, &format!("this `{opening}` is never closed"))
                    .related(*needed_at, format!("expected `{closing}` by here"))
            }
            UnopenedBracket(bracket) => {
                let (opening, closing) = signs(*bracket);
                error(
                    Code::UnopenedBracket,
                    &format!("this `{closing}` has no `{opening}` to close"),
                )
            }
            UnclosedComment => error(Code::UnclosedComment, "this comment is never closed")
                .note("comments nest, so each `/*` needs a `*/` of its own"),
            UnclosedString { suspect } => unclosed_string(span, *suspect),
            MissingSemicolon => {
                error(Code::MissingSemicolon, "missing `;` at the end of this command")
                    .label("add `;`")
            }
            StrayCharacter { character, replacement } => {
                stray(span, *character, replacement.as_deref())
            }
            MisplacedWith => error(Code::UnexpectedToken, "`with` must follow the record that is copied")
                .help("a copy has braces of its own, as in `{p with x=1}`"),
            BoundTwice(name) => error(Code::DuplicateDefinition, &format!("this pattern binds `{name}` twice")),
            BadEscape(escape) => {
                error(Code::BadEscape, &format!("{} is not an escape", quote(escape))).help(
                    r#"the escapes are \n, \r, \t, \\, \", \', the decimal codes \000 to \255, and \u{…} around the hexadecimal code of a character"#,
                )
            }
            NatTooLarge => error(Code::NumberTooLarge, "this number is too large for a Nat")
                .note(format!("the largest is {}", i64::MAX))
                .help("add `.0` to make it a Float"),
            FloatTooLarge => error(Code::NumberTooLarge, "this number is too large for a Float")
                .note(format!("the largest is {:e}", f64::MAX)),
            ReservedWord(word) => error(
                Code::ReservedWord,
                &format!("{} is a reserved word, so it cannot be a name", quote(word)),
            )
            .help(format!("choose another, such as `{word}'`")),
            LowerCaseType(name) => {
                let rule = "a type's name starts with a capital";
                error(Code::LowerCaseType, &format!("expected a type, found {}", quote(name))).help(
                    type_advice(name)
                        .map_or_else(|| recased(rule, name, char::to_uppercase), str::to_owned),
                )
            }
            CapitalisedVariable(name) => {
                error(Code::CapitalisedVariable, &format!("{} cannot name a variable", quote(name)))
                    .help(recased("only types start with a capital", name, char::to_lowercase))
            }
            LowerCaseTypeVariable(name) => {
                error(Code::LowerCaseType, &format!("{} cannot name a type variable", quote(name)))
                    .help(recased("a type's name starts with a capital", name, char::to_uppercase))
            }
            MixedGroup => {
                error(Code::UnexpectedToken, "one `letrec` cannot define both types and terms")
                    .help("define the types first, in a `letrec` command of their own")
            }
            LocalTypeGroup => {
                error(Code::UnexpectedToken, "a type cannot be defined inside a term")
                    .help("write `letrec T = …;` as a command, with no `in`, or use `Rec X. …`")
            }
            WildcardAsTerm => error(Code::WildcardAsTerm, "`_` has no value")
                .help("give it a name where it is bound"),
            UntypedParameter(name) => error(
                Code::UntypedParameter,
                &format!("the parameter {} needs a type", quote(name)),
            )
            .help(format!("write it after a colon, as in `lambda {}:Nat. …`", elide(name))),
            SecondParameter(name) => error(Code::SecondParameter, "a lambda has one parameter")
                .help(format!("write another for the next: `lambda …. lambda {}:…`", elide(name))),
            BareExistential => {
                error(Code::UnexpectedToken, "an existential type is written in braces")
                    .help("write `{Some X, T}`, or `{Some X<:B, T}` with a bound")
            }
            ForeignConstruct(advice) => error(Code::ForeignSyntax, advice.title).help(advice.help),
            ForeignOperator { operator, help } => {
                error(Code::ForeignSyntax, &format!("there is no operator {}", quote(operator)))
                    .help(*help)
            }
            ForeignComment(opening) => {
                error(Code::ForeignSyntax, &format!("`{opening}` does not start a comment"))
                    .help("a comment is written `/* … */`, or after `//`")
            }
            ForeignNumber(literal) => {
                error(Code::ForeignSyntax, &format!("{} is not a number", quote(literal)))
                    .help(number_advice(literal))
            }
            TypeOperator => error(Code::UnsupportedFeature, "type operators are not supported")
                .note("this is from a later chapter of TAPL, chapter 29")
                .help(
                    "only a definition has parameters, and they have no kinds or bounds: \
                     `Pair X Y = {X, Y};` or `Pair = lambda X. lambda Y. {X, Y};`",
                ),
            LimitExceeded(limit) => error(Code::LimitExceeded, &exceeded(*limit)),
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
    let mut diagnostic =
        Diagnostic::error(Code::UnexpectedToken, span, format!("expected {wanted}, found {seen}"));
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
        Expected::Type | Expected::AbbreviatedType => &placed("a type"),
        Expected::TypeVariable => &placed("a type variable"),
        Expected::PackageComma => &placed("`,`"),
        Expected::PackageType => "`as` and an existential type after the package",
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
        Expected::VariableDot => "`.` after the type variable",
        Expected::GroupMember => &placed("the name of a type"),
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

/// A hint for a mistake that one token explains. Mistakes of several tokens are in
/// [`crate::foreign`].
fn advice(expected: Expected, found: &str, after: Option<&str>) -> Option<&'static str> {
    Some(match (expected, found) {
        (Expected::AbbreviatedType, _) => {
            "a name with a capital stands for a type; start it in lower case to define a term"
        }
        (Expected::Command, ";") => "a single `;` ends a command",
        (Expected::Equals, ":=") => "`=` defines a name, and `:=` assigns to a cell",
        (Expected::ParameterDot, "->" | "→") => {
            "write `lambda x:Nat. x`, with a dot before the body"
        }
        (Expected::Label, _) if after == Some(".") && found == "[" => {
            "`a.(i)` is an element of an array, and `charCode s i` a character of a string"
        }
        (Expected::PackageType, _) => {
            "a package has no type of its own: write `{*Nat, 0} as {Some X, X}`"
        }
        (Expected::VariableDot, ",") => "each variable has its own binder, as in `All X. All Y. T`",
        (Expected::In, ";" | "") => "to define a name for the rest of the file, write `x = t;`",
        (Expected::Else, ";" | ")" | "") => {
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
        (Expected::Closing { bracket: Bracket::Round, .. }, ",") => {
            "a tuple is written `{a, b}`, and a call with two arguments `f a b`"
        }
        (Expected::Closing { bracket: Bracket::Square | Bracket::Curly, .. }, ";") => {
            "commas separate the items of a list and the fields of a record"
        }
        (Expected::Closing { bracket: Bracket::Round, .. } | Expected::CommandEnd, ":") => {
            "`t as T` gives a term a type, as in `1 as Int`, and `::` puts an item before a list"
        }
        (Expected::CommandEnd, "<:") => "`lsubc subtype 'S <: T'` and the REPL test a subtyping",
        (Expected::Closing { bracket: Bracket::Curly, .. }, ":") => {
            "a field is `label=term` in a record, and `label:Type` in its type"
        }
        _ => return None,
    })
}

fn unclosed_string(span: Span, suspect: Option<Span>) -> Diagnostic {
    let diagnostic = Diagnostic::error(Code::UnclosedString, span, "this string is never closed");
    match suspect {
        Some(suspect) => diagnostic.related(suspect, "this one may lack its closing `\"`"),
        None => diagnostic,
    }
}

fn stray(span: Span, character: char, replacement: Option<&str>) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    let is_visible = character.is_ascii_graphic() || character.escape_debug().len() == 1;
    let name = if is_visible { format!("`{character}` ({code})") } else { code };
    let diagnostic = Diagnostic::error(
        Code::StrayCharacter,
        span,
        format!("the character {name} has no meaning here"),
    );
    match (character, replacement) {
        (_, Some(replacement)) => diagnostic.help(format!("replace it with `{replacement}`")),
        ('\'', _) => diagnostic.help("a string is written in double quotes"),
        ('`', _) => diagnostic.help("a function comes before its arguments, as in `div a b`"),
        ('&', _) => diagnostic.help("`&&` joins conditions, and `/\\` intersects types"),
        _ => diagnostic,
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
