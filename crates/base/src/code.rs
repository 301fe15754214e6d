//! The stable name of each kind of diagnostic.
//!
//! Users of the library match on these names, so a name is never changed or given a new meaning.
//! `docs/library.md` describes each code, and a test holds that table to this list.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    // Reading files.
    UnreadableImport = "unreadable-import",
    ImportCycle = "import-cycle",
    DoubtfulEncoding = "doubtful-encoding",
    // Syntax.
    UnexpectedToken = "unexpected-token",
    UnclosedBracket = "unclosed-bracket",
    UnopenedBracket = "unopened-bracket",
    UnclosedComment = "unclosed-comment",
    UnclosedString = "unclosed-string",
    MissingSemicolon = "missing-semicolon",
    StrayCharacter = "stray-character",
    BadEscape = "bad-escape",
    NumberTooLarge = "number-too-large",
    ReservedWord = "reserved-word",
    LowerCaseType = "lower-case-type",
    CapitalisedVariable = "capitalised-variable",
    WildcardAsTerm = "wildcard-as-term",
    UntypedParameter = "untyped-parameter",
    SecondParameter = "second-parameter",
    ForeignSyntax = "foreign-syntax",
    UnsupportedFeature = "unsupported-feature",
    LimitExceeded = "limit-exceeded",
    // Names and types.
    UnboundName = "unbound-name",
    MissingTypeArgument = "missing-type-argument",
    UnexpectedTypeArgument = "unexpected-type-argument",
    NotContractive = "not-contractive",
    NotRegular = "not-regular",
    DuplicateLabel = "duplicate-label",
    DuplicateDefinition = "duplicate-definition",
    TypeMismatch = "type-mismatch",
    WrongTypeConstructor = "wrong-type-constructor",
    MissingField = "missing-field",
    UncoveredCases = "uncovered-cases",
    NoOperatorSignature = "no-operator-signature",
    GroupNeedsLambda = "group-needs-lambda",
    TypeAsTerm = "type-as-term",
    NoMatchingBranch = "no-matching-branch",
    AmbiguousCall = "ambiguous-call",
    NoCoercion = "no-coercion",
    BoundViolated = "bound-violated",
    InferenceConflict = "inference-conflict",
    EscapingVariable = "escaping-variable",
    MisplacedQuantifier = "misplaced-quantifier",
    TooComplex = "too-complex",
    // Declared axioms.
    CoerceNeedsBaseTypes = "coerce-needs-base-types",
    CoerceCycle = "coerce-cycle",
    ImpureCoerce = "impure-coerce",
    CoerceChangesType = "coerce-changes-type",
    // Likely mistakes.
    UndeclaredType = "undeclared-type",
    HiddenType = "hidden-type",
    BoolAsType = "bool-as-type",
    HiddenAssumption = "hidden-assumption",
    DeadArm = "dead-arm",
    // The coherence check.
    PathsDisagree = "paths-disagree",
    PathsRoundDifferently = "paths-round-differently",
    PathsDifferUnderCast = "paths-differ-under-cast",
    PathsNotCompared = "paths-not-compared",
    DeadBranch = "dead-branch",
    BranchesDisagree = "branches-disagree",
}
