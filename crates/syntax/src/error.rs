//! The facts of each syntax error. [`SyntaxError::diagnostic`] puts them into words.

use lsubc_base::Span;

use crate::foreign::Advice;
use crate::limits::Limit;
use crate::token::Bracket;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The span is empty if it points between tokens, at something that is missing.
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
    /// The span is the opening bracket. The error is `unfinished` if more input could still close
    /// it.
    UnclosedBracket {
        bracket: Bracket,
        needed_at: Span,
        unfinished: bool,
    },
    UnopenedBracket(Bracket),
    UnclosedComment,
    /// `suspect` is an earlier string that runs over a line end, and may be the string that really
    /// lacks its closing quote.
    UnclosedString {
        suspect: Option<Span>,
    },
    MissingSemicolon,
    StrayCharacter {
        character: char,
        replacement: Option<String>,
    },
    BadEscape(String),
    /// A `with` after a record's field that is not its only one, or that has a label.
    MisplacedWith,
    /// A pattern has this variable twice.
    BoundTwice(lsubc_base::Symbol),
    NatTooLarge,
    FloatTooLarge,
    ReservedWord(String),
    LowerCaseType(String),
    CapitalisedVariable(String),
    /// A type variable, or a parameter of an abbreviation, that lacks its capital.
    LowerCaseTypeVariable(String),
    /// A `letrec` that defines both types and terms.
    MixedGroup,
    /// A `letrec` of types that is part of a term.
    LocalTypeGroup,
    WildcardAsTerm,
    UntypedParameter(String),
    /// The second of two parameters in one lambda.
    SecondParameter(String),
    /// An existential type without its braces.
    BareExistential,
    /// A construct of another language, such as `fun x -> x`.
    ForeignConstruct(Advice),
    ForeignOperator {
        operator: String,
        help: &'static str,
    },
    /// The signs that open a comment in another language.
    ForeignComment(&'static str),
    /// A literal such as `0xFF`.
    ForeignNumber(String),
    /// A kind, or an operator that is no abbreviation. Those are from chapter 29.
    TypeOperator,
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
    /// The `X` after `∀` or `∃`.
    TypeVariable,
    /// The comma of `{Some X, T}`, of `{*A, t}` or of `{X, x}`.
    PackageComma,
    /// The `as T` after `{*A, t}`.
    PackageType,
    Name,
    Parameter,
    Label,
    FileName,
    ParameterColon,
    ParameterDot,
    /// The dot of `Rec X. T`, of `All X. T` or of `lambda X. t`.
    VariableDot,
    RecursiveColon,
    /// The name of a further type in a `letrec` group.
    GroupMember,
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

impl SyntaxErrorKind {
    /// Whether the text only stops early, so that more input could mend this error.
    pub fn is_unfinished(&self) -> bool {
        match self {
            SyntaxErrorKind::Unexpected { found, .. } => found.is_none(),
            SyntaxErrorKind::UnclosedBracket { unfinished, .. } => *unfinished,
            SyntaxErrorKind::UnclosedComment | SyntaxErrorKind::UnclosedString { .. } => true,
            _ => false,
        }
    }
}
