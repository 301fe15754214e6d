//! The tokens of the language. A token holds only a kind and a span; the parser reads the value of
//! a literal or a name from the source text.

use lsubc_base::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// A name that starts with a capital, or `⊤` or `⊥`.
    TypeName,
    Wildcard,
    Keyword(Keyword),
    Nat,
    Float,
    String,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Dot,
    Colon,
    Semicolon,
    Equals,
    /// `:=`
    Assign,
    /// `->`
    Arrow,
    /// `==>`
    ArmArrow,
    /// `=>`, which no rule accepts. It is one token so that an error quotes it whole.
    ShortArmArrow,
    /// `<:`
    Subtype,
    /// `/\`
    Intersection,
    /// `\/`
    Union,
    /// `∀`
    ForAll,
    /// `∃`
    Exists,
    Bar,
    Bang,
    OrOr,
    AndAnd,
    EqualsEquals,
    BangEquals,
    /// `<=`. There is no token for `>=`, because `x:<a:Nat>=t` has those characters too.
    LessEquals,
    ColonColon,
    PlusPlus,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    /// Text that is no part of the language.
    Stray,
    UnclosedString,
    UnclosedComment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Curly,
    Square,
    /// `<` and `>`, which are also comparisons.
    Angle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Lambda,
    Let,
    LetRec,
    In,
    If,
    Then,
    Else,
    Case,
    Of,
    As,
    Ref,
    Fix,
    True,
    False,
    Unit,
    Try,
    With,
    Import,
    Inert,
}

impl Keyword {
    pub fn from_word(word: &str) -> Option<Keyword> {
        Some(match word {
            "lambda" => Keyword::Lambda,
            "let" => Keyword::Let,
            "letrec" => Keyword::LetRec,
            "in" => Keyword::In,
            "if" => Keyword::If,
            "then" => Keyword::Then,
            "else" => Keyword::Else,
            "case" => Keyword::Case,
            "of" => Keyword::Of,
            "as" => Keyword::As,
            "ref" => Keyword::Ref,
            "fix" => Keyword::Fix,
            "true" => Keyword::True,
            "false" => Keyword::False,
            "unit" => Keyword::Unit,
            "try" => Keyword::Try,
            "with" => Keyword::With,
            "import" => Keyword::Import,
            "inert" => Keyword::Inert,
            _ => return None,
        })
    }
}

impl From<Keyword> for TokenKind {
    fn from(keyword: Keyword) -> TokenKind {
        TokenKind::Keyword(keyword)
    }
}

impl TokenKind {
    pub fn is_label(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | TypeName | Wildcard | Keyword(_) | Nat)
    }

    /// Whether a term or a type may have this as its last token.
    pub fn may_end_phrase(self) -> bool {
        use Keyword::{False, True, Unit};
        use TokenKind::{Close, Float, Name, Nat, Stray, String, TypeName};
        matches!(self, Name | TypeName | Nat | Float | String | Close(_) | Stray)
            || matches!(self, TokenKind::Keyword(True | False | Unit))
    }
}
