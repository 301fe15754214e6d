//! The constructs of ML, Haskell, Python and the C family, as [patterns](super::pattern).

use lsubc_base::Span;

use super::Advice;
use super::pattern::FailedCommand;
use crate::error::Expected;
use crate::source::SourceFile;
use crate::token::Token;

struct Construct {
    /// The row applies only if the parser stopped while expecting one of these, or if the list is
    /// empty.
    expected: &'static [Expected],
    patterns: &'static [&'static str],
    advice: Advice,
}

/// The first construct that explains why the parser stopped at `index` in a command's tokens.
pub fn construct(
    file: &SourceFile,
    tokens: &[Token],
    index: usize,
    expected: Expected,
) -> Option<(Span, Advice)> {
    let command = FailedCommand { file, tokens, index };
    let applies = |row: &&Construct| row.expected.is_empty() || row.expected.contains(&expected);
    CONSTRUCTS.iter().filter(applies).find_map(|row| {
        Some((row.patterns.iter().find_map(|pattern| command.fit(pattern))?, row.advice))
    })
}

const fn row(
    expected: &'static [Expected],
    patterns: &'static [&'static str],
    title: &'static str,
    help: &'static str,
) -> Construct {
    Construct { expected, patterns, advice: Advice { title, help } }
}

const ANYWHERE: &[Expected] = &[];
const AT_TYPE: &[Expected] = &[Expected::Type, Expected::AbbreviatedType];
const AT_ARM: &[Expected] = &[Expected::Arm, Expected::EmptyArm, Expected::NonemptyArm];
const AT_END: &[Expected] = &[Expected::CommandEnd];

const LAMBDA: &str = "write `lambda x:Nat. x + 1`, with one lambda and a type for each parameter";
const CASE: &str = "write `case v of <some=x> ==> x | <none=_> ==> 0`, \
                    or `case l of [] ==> 0 | x :: rest ==> x`";
const LETREC: &str = "write `letrec f:Nat -> Nat = lambda n:Nat. …`, as one word and with a type";

/// An earlier row wins, so a specific construct stands before a general construct.
const CONSTRUCTS: &[Construct] = &[
    row(
        ANYWHERE,
        &["] • as"],
        "`as` cannot follow a type argument",
        "put the application in parentheses, as in `(f [Nat]) as T`",
    ),
    // The notation of the book's rules.
    row(
        ANYWHERE,
        &["• … | -", "• … ⊢"],
        "a typing judgement is not a command",
        "assume each variable with a command such as `x : Nat;`, and then give the term alone",
    ),
    row(
        ANYWHERE,
        &["^ {|<|(|TYPE … • … <:"],
        "a subtyping is not a command",
        "test it in the REPL, or with `lsubc subtype 'S <: T'`",
    ),
    // Declarations.
    row(
        ANYWHERE,
        &["^ type|typedef|alias NAME|TYPE … • =", "^ type • ' NAME"],
        "a type is named without a keyword",
        "write `Point = {x:Nat, y:Nat};`, with a capital",
    ),
    row(
        ANYWHERE,
        &["^ data|datatype|enum NAME|TYPE … • ="],
        "a type with several cases is a variant",
        "write `Shape = <circle:Float, point:Unit>;`, and make a value with `<circle=1.5>`",
    ),
    row(
        ANYWHERE,
        &["^ newtype TYPE … •"],
        "a nominal type is declared with `base`",
        "write `base Age = Nat;`",
    ),
    row(
        ANYWHERE,
        &["^ class|struct|interface|record TYPE … • =|:"],
        "the type of an object or a structure is a record type",
        "write `Point = {x:Nat, y:Nat};`, and make a value with `{x=1, y=2}`",
    ),
    row(
        ANYWHERE,
        &["^ val|var|const NAME • =", "^ val|var|const NAME • :"],
        "a name is defined without a keyword",
        "write `x = 1;` or `x : Nat = 1;`, and for a variable that changes, `x = ref 1;`",
    ),
    row(
        ANYWHERE,
        &["^ NAME :: … • ->"],
        "a name is given its type with one colon",
        "write `f : Nat -> Nat = lambda x:Nat. …;`; `::` puts an item before a list",
    ),
    row(
        ANYWHERE,
        &["^ import • NAME|TYPE", "^ from NAME • import"],
        "`import` takes the name of a file",
        "write `import \"shapes.lam\";`. The built-in functions need no import",
    ),
    // Functions.
    row(ANYWHERE, &["let rec • NAME"], "a recursive definition starts with `letrec`", LETREC),
    row(
        &[Expected::RecursiveColon],
        &["letrec NAME • NAME|("],
        "`letrec` takes a type, and no parameters",
        LETREC,
    ),
    row(
        &[Expected::Equals],
        &["let NAME • NAME|(|{"],
        "a definition takes no parameters",
        "write `let f = lambda x:Nat. x + 1 in …`, or as a command, `f = lambda x:Nat. x + 1;`",
    ),
    row(
        ANYWHERE,
        &[
            "^ def|func|function|fun|fn NAME ( … •",
            "^ def|fun NAME … • =",
            "^ NAME ( NAME • : … ) =",
            "^ NAME ( NAME • , … ) =",
        ],
        "a function is defined as a lambda",
        "write `f = lambda x:Nat. x + 1;`, or use `letrec` if the function calls itself",
    ),
    row(
        ANYWHERE,
        &["match … • with", "match NAME • :", "match|switch … { … • =>", "switch ( … •"],
        "a value is taken apart with `case`",
        CASE,
    ),
    row(ANYWHERE, &["function • |"], "a value is taken apart with `case`", CASE),
    row(
        ANYWHERE,
        &[
            "fun|fn|function … • ->|=>",
            "fun|fn • _",
            "fun|fn NAME • :",
            "fun|fn|function ( NAME • :",
        ],
        "a function starts with `lambda`",
        LAMBDA,
    ),
    row(
        ANYWHERE,
        &["lambda NAME • ->|=>|,|NAME", "lambda • (|:"],
        "a lambda has one parameter, then its type, then a dot",
        LAMBDA,
    ),
    // Case analysis.
    row(&[Expected::Of], &["case … • with|{|:"], "the subject of `case` is followed by `of`", CASE),
    row(
        &[Expected::ArmArrow],
        &["• ->|=>|=|:"],
        "the arrow of an arm is `==>`",
        "write `<some=x> ==> x`",
    ),
    row(
        AT_ARM,
        &["• NUMBER|true|false|-"],
        "`case` takes apart only variants and lists",
        "test a number or a Bool with `if n == 0 then … else …`",
    ),
    row(
        AT_ARM,
        &["• TYPE|NAME|(|{|[", "• |"],
        "a pattern is `<label=x>`, `[]`, `x :: rest` or `_`",
        CASE,
    ),
    row(
        &[Expected::Command],
        &["^ • |"],
        "this arm belongs to no `case`",
        "the command before it has ended. In the REPL, break the first line after `of`",
    ),
    row(
        &[Expected::Equals],
        &["< NAME|TYPE • >"],
        "every case of a variant holds a value",
        "write the value `<none=unit>`, and the pattern `<none=_>`",
    ),
    // Local definitions.
    row(
        &[Expected::Name],
        &["let • (|[|<"],
        "the only patterns of `let` are those of records and tuples",
        "write `let {a, b} = … in` for a tuple, and use `case` for a list or a variant",
    ),
    row(
        ANYWHERE,
        &["and NAME • =|:", "and NAME NAME • ="],
        "`and` does not join definitions",
        "write `let x = … in let y = … in …`, or `letrec f:T = …, g:U = …` with a comma",
    ),
    row(
        ANYWHERE,
        &["where NAME • =", "where NAME NAME • ="],
        "a local definition comes before its use",
        "write `let x = … in …`",
    ),
    row(
        AT_END,
        &["^ NAME NAME|NUMBER|(|[ … • =", "^ NAME • _ … =", "^ NAME NAME • _ … ="],
        "a definition takes no parameters",
        "write `f = lambda x:Nat. x + 1;`; to compare two terms, write `==`",
    ),
    // Control.
    row(
        ANYWHERE,
        &["^ for|while … •", "for NAME • in|="],
        "there are no loops",
        "write a function that calls itself, with `letrec`; a call in tail position uses no stack",
    ),
    row(
        ANYWHERE,
        &["elif|elsif|elseif … • then|:"],
        "a further condition starts with `else if`",
        "write `if a then 1 else if b then 2 else 3`",
    ),
    row(
        &[Expected::Then],
        &["if … • :|else"],
        "the condition of `if` is followed by `then`",
        "write `if n == 0 then 1 else 2`",
    ),
    row(
        ANYWHERE,
        &[
            "try • :",
            "try … catch|except|handle … •",
            "with • _|TYPE ->",
            "with NAME|TYPE • ->",
            "with • |",
        ],
        "the handler of `try` is a plain term",
        "write `try t with u`; there is one kind of failure, so the handler has no pattern",
    ),
    // Data.
    row(
        ANYWHERE,
        &["[ • |"],
        "an array has no literal",
        "`array 3 0` makes an array of three zeros",
    ),
    row(
        ANYWHERE,
        &["[ … • | NAME < -"],
        "there are no list comprehensions",
        "use `map` and `filter`, after `import \"std/list\";`",
    ),
    row(
        &[Expected::Label],
        &["NUMBER . •"],
        "a number needs a digit after its point",
        "write `1.0`",
    ),
    row(
        &[Expected::Term, Expected::Command],
        &["• . NUMBER"],
        "a number needs a digit before its point",
        "write `0.5`",
    ),
    // Types.
    row(AT_TYPE, &["( • )", "• unit"], "the type of `unit` and `()` is `Unit`", "write `Unit`"),
    row(
        AT_TYPE,
        &["• [ TYPE|NAME|(|{|["],
        "the type of a list starts with `List`",
        "write `List Nat`",
    ),
    row(AT_TYPE, &["• ref"], "the type of a cell starts with `Ref`", "write `Ref Nat`"),
    row(
        AT_TYPE,
        &["• ' NAME", "• forall"],
        "a type variable starts with a capital, and is bound by `All` or `lambda`",
        "write `All X. X -> X` for the type, and `lambda X. lambda x:X. x` for the term",
    ),
    row(
        ANYWHERE,
        &["TYPE|}|) • list|ref|array", "List|Ref|Array • ["],
        "a type constructor comes before its argument, with no brackets",
        "write `List Nat`, `Ref Nat` or `Array Nat`",
    ),
    row(
        ANYWHERE,
        &["Maybe|Option|Optional • TYPE|(|[|<|{", "TYPE • option|?"],
        "an optional value is a variant",
        "write the type `<none:Unit, some:Nat>`, and the values `<none=unit>` and `<some=1>`",
    ),
    row(
        ANYWHERE,
        &["^ TYPE = … • |", "^ TYPE = TYPE • … |", "^ TYPE = • |", ": TYPE • |"],
        "`|` does not separate the cases of a type",
        "write a variant, such as `<a:Nat, b:Unit>`, or a union, such as `Nat \\/ String`",
    ),
    row(
        ANYWHERE,
        &["^ TYPE = … • =>", "^ NAME : … TYPE • =>"],
        "the arrow of a function type is `->`",
        "write `Nat -> Bool`",
    ),
    row(
        &[Expected::ParameterDot],
        &["• =>|==>|=|:"],
        "a dot comes before the body of a lambda",
        LAMBDA,
    ),
    row(AT_END, &["NAME|) • =>|->"], "a function starts with `lambda`", LAMBDA),
];
