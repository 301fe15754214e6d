//! The operators, type names and declaring words of other languages.

use lsubc_base::Span;

use crate::source::SourceFile;

/// Each row has some operators, with spaces between them, and what to write instead.
const OPERATORS: &[(&str, &str)] = &[
    ("+. -. *. /.", "`+`, `-`, `*` and `/` work on every type of number"),
    ("<> /= ~= =/= !==", "write `!=`"),
    ("===", "write `==`"),
    ("=<", "write `<=`"),
    ("^", "`++` joins strings; there is no operator for powers"),
    ("**", "there is no operator for powers: write `x * x`"),
    ("@", "`::` puts an item before a list, and `++` joins strings; nothing built in joins lists"),
    ("$ @@ <|", "put the argument in parentheses, as in `f (g x)`"),
    ("|>", "put the function before its argument, as in `g (f x)`"),
    ("+= -= *=", "a cell changes with `:=`, as in `r := !r + 1`"),
    (".. ...", "there are no ranges: list the items, as in `[1, 2, 3]`"),
    ("?", "write `if c then a else b`"),
    ("~", "`-` negates a number, and `not` a Bool"),
];

/// The operator of another language that the token at `span` is a part of, and the advice for it.
/// The lexer may have cut the operator into several tokens.
pub fn operator(file: &SourceFile, span: Span, within: Span) -> Option<(Span, &'static str)> {
    let signs = |bytes: &mut dyn Iterator<Item = u8>| {
        bytes.take_while(|byte| b"+-*/.<>=~!^@$|?".contains(byte)).count() as u32
    };
    let before = signs(&mut file.slice(Span { end: span.start, ..within }).bytes().rev());
    let after = signs(&mut file.slice(Span { start: span.start, ..within }).bytes());
    let whole = Span { start: span.start - before, end: span.start + after };
    lookup(OPERATORS, file.slice(whole)).filter(|_| after > 0).map(|help| (whole, help))
}

/// Type names of other languages, and what to write instead. The names are in lower case, since
/// languages differ in how they capitalise them.
const TYPES: &[(&str, &str)] = &[
    ("double real number num decimal f32 f64", "the type of floating-point numbers is `Float`"),
    ("integer long short i32 i64 int32 int64", "the type of integers is `Int`"),
    ("natural uint unsigned usize u32 u64", "the type of natural numbers is `Nat`"),
    ("boolean", "the type of `true` and `false` is `Bool`"),
    ("str text", "the type of text is `String`"),
    ("char character", "a character is a `String` of length 1"),
    ("void none", "the type of a term with no useful result is `Unit`"),
    ("any", "the type above all others is `Top`"),
    ("maybe option optional", "an optional value is a variant, such as `<none:Unit, some:Nat>`"),
    ("bottom never nothing", "the type below all others is `Bot`"),
];

/// What lsubc calls a type that has this name elsewhere.
pub fn type_advice(name: &str) -> Option<&'static str> {
    lookup(TYPES, &name.to_lowercase())
}

fn lookup(table: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    let row = table.iter().find(|(words, _)| words.split(' ').any(|known| known == word));
    row.map(|&(_, advice)| advice)
}

/// What the name after a declaring word stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declares {
    Term,
    Type,
}

/// What this word declares in another language, if anything.
pub fn declares(word: &str) -> Option<Declares> {
    match word {
        "val" | "var" | "const" | "def" | "fun" | "fn" | "func" | "function" => {
            Some(Declares::Term)
        }
        "type" | "typedef" | "alias" | "data" | "datatype" | "newtype" | "enum" | "class"
        | "struct" | "interface" | "record" => Some(Declares::Type),
        _ => None,
    }
}
