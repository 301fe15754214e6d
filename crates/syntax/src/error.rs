//! The facts of each syntax error. [`SyntaxError::diagnostic`] puts them into words.

use lsubc_base::Span;

use crate::limits::Limit;
use crate::token::Bracket;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// Empty if it points between tokens, at something that is missing.
    pub span: Span,
    pub kind: SyntaxErrorKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// `found` is the text of a token, or nothing at the end of the input. `after` is the text of
    /// the token before it in the command.
    Unexpected {
        expected: Expected,
        found: Option<String>,
        after: Option<String>,
    },
    /// The span is the opening. It is `unfinished` if more input could still close it.
    UnclosedBracket {
        bracket: Bracket,
        needed_at: Span,
        unfinished: bool,
    },
    UnopenedBracket(Bracket),
    UnclosedComment,
    /// An earlier string that runs over a line end may be the one that lacks its quote.
    UnclosedString {
        suspect: Option<Span>,
    },
    MissingSemicolon,
    StrayCharacter {
        character: char,
        replacement: Option<String>,
    },
    BadEscape(String),
    NatTooLarge,
    FloatTooLarge,
    ReservedWord(String),
    LowerCaseType(String),
    CapitalisedVariable(String),
    WildcardAsTerm,
    UntypedParameter(String),
    /// The second of two parameters in one lambda.
    SecondParameter(String),
    /// `S <: T` as a command.
    BareSubtyping,
    Unsupported(Feature),
    LimitExceeded(Limit),
}

/// What the grammar needs at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Command,
    CommandEnd,
    Term,
    Type,
    /// The end of a type that is read on its own.
    TypeEnd,
    /// The `T` of `X = T`.
    AbbreviatedType,
    /// The `T` of `cons[T]`.
    ElementType,
    Name,
    Parameter,
    Label,
    FileName,
    ParameterColon,
    ParameterDot,
    RecursiveColon,
    FieldColon,
    Equals,
    In,
    Then,
    Else,
    Of,
    With,
    /// The `->` of `if t in T then x -> u else v`.
    TestArrow,
    /// The `<label=` of a variant.
    VariantLabel,
    Arm,
    ArmArrow,
    EmptyArm,
    NonemptyArm,
    /// The `[` of `inert[T]`.
    InertType,
    Subtype,
    /// A closing bracket, or else a comma if the brackets hold `several` things.
    Closing {
        bracket: Bracket,
        opening: Span,
        several: bool,
    },
}

/// Syntax from the later chapters of the book.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    RecursiveTypes,
    UniversalTypes,
    ExistentialTypes,
    BoundedQuantification,
    TypeOperators,
}

impl Feature {
    /// That of a word such as `All`, where a type variable follows it.
    pub fn of_quantifier(word: &str) -> Option<Feature> {
        match word {
            "All" => Some(Feature::UniversalTypes),
            "Some" => Some(Feature::ExistentialTypes),
            "Rec" => Some(Feature::RecursiveTypes),
            _ => None,
        }
    }
}

impl SyntaxErrorKind {
    /// Whether the text only stops early, so that more of it could mend this error.
    pub fn is_unfinished(&self) -> bool {
        match self {
            SyntaxErrorKind::Unexpected { found, .. } => found.is_none(),
            SyntaxErrorKind::UnclosedBracket { unfinished, .. } => *unfinished,
            SyntaxErrorKind::UnclosedComment | SyntaxErrorKind::UnclosedString { .. } => true,
            _ => false,
        }
    }
}
