//! Diagnostics and their codes.

use lsubc_base::Code;
use lsubc_frontend::{MemoryFiles, Options, Severity, check_file};

use crate::{check, codes};

/// The code and the severity in each row of the table in `docs/library.md`.
fn documented() -> Vec<(&'static str, Severity)> {
    let page = include_str!("../../../../docs/library.md");
    let (_, table) = page.split_once("## Diagnostic codes").unwrap();
    let rows = table.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let severity =
        |rest: &str| if rest.starts_with("error") { Severity::Error } else { Severity::Warning };
    rows.map(|(code, rest)| (code, severity(rest))).collect()
}

#[test]
fn the_page_lists_exactly_the_codes() {
    let listed: Vec<_> = documented().into_iter().map(|(code, _)| code).collect();
    assert_eq!(listed, Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>());
}

/// A program whose first diagnostic has the code. The match makes a new code need an example.
fn example(code: Code) -> Vec<u8> {
    let two_paths = |to: &str, direct: &str, indirect: &str| {
        format!(
            "base A = Int; base B = Int; base C = {to};
             coerce A <: B = lambda a:A. B (unwrap a);
             coerce B <: C = lambda b:B. C ({indirect});
             coerce A <: C = lambda a:A. C ({direct});"
        )
    };
    let text = match code {
        Code::UnreadableImport => r#"import "absent.lam";"#,
        Code::ImportCycle => r#"import "main.lam";"#,
        Code::DoubtfulEncoding => return b"\"\xe8\";".to_vec(),
        Code::UnexpectedToken => "if true then 1;",
        Code::UnclosedBracket => "{a=1",
        Code::UnopenedBracket => "1);",
        Code::UnclosedComment => "/* 1;",
        Code::UnclosedString => "\"a;",
        Code::MissingSemicolon => "x = 1\ny = 2;",
        Code::StrayCharacter => "1 § 2;",
        Code::BadEscape => r#""\q";"#,
        Code::NumberTooLarge => "99999999999999999999;",
        Code::ReservedWord => "lambda then:Nat. 1;",
        Code::LowerCaseType => "1 as nat;",
        Code::CapitalisedVariable => "lambda X:Nat. 1;",
        Code::WildcardAsTerm => "succ _;",
        Code::UntypedParameter => "lambda x. x;",
        Code::SecondParameter => "lambda x:Nat, y:Nat. x;",
        Code::ForeignSyntax => "fun x -> x;",
        Code::UnsupportedFeature => "F = All X::*. X;",
        Code::LimitExceeded => &format!("{} = 1;", "x".repeat(2000)),
        Code::UnboundName => "absent;",
        Code::MissingTypeArgument => "x : Ref;",
        Code::UnexpectedTypeArgument => "List = Nat; x : List Nat;",
        Code::NotContractive => "Loop = Rec X. X;",
        Code::NotRegular => "letrec Nest X = {X, Nest {X, X}};",
        Code::DuplicateLabel => "{a=1, a=2};",
        Code::DuplicateDefinition => {
            "letrec f:Nat->Nat = lambda n:Nat. n, f:Nat->Nat = lambda n:Nat. n;"
        }
        Code::TypeMismatch => "true as Nat;",
        Code::WrongTypeConstructor => "true 1;",
        Code::MissingField => "{a=1}.b;",
        Code::UncoveredCases => "lambda v:<a:Nat, b:Nat>. case v of <a=n> ==> n;",
        Code::NoOperatorSignature => "true + 1;",
        Code::GroupNeedsLambda => "letrec f:Nat->Nat = lambda n:Nat. n, g:Nat = 1;",
        Code::TypeAsTerm => "T = Nat; x = T 1;",
        Code::NoMatchingBranch => "(lambda x:Nat, Bool. x) unit;",
        Code::AmbiguousCall => "(lambda r:{a:Nat}, {b:Nat}. r) {a=1, b=2};",
        Code::NoCoercion => {
            "f = lambda r:{a:Nat}, {b:Nat}. r; f as {a:Nat, b:Nat} -> {a:Nat, b:Nat};"
        }
        Code::BoundViolated => "(lambda X<:Nat. 1) [Bool];",
        Code::InferenceConflict => "(lambda X. lambda r:Ref X. lambda x:X. r := x) (ref 1) true;",
        Code::EscapingVariable => "let {X, x} = {*Nat, 1} as {Some X, X} in x;",
        Code::MisplacedQuantifier => r"lambda X. lambda x:X \/ Nat. x;",
        Code::TooComplex => &format!("{} unit;", "lambda x:Nat, Bool, String, Unit. ".repeat(12)),
        Code::CoerceNeedsBaseTypes => "coerce {} <: Nat = lambda r:{}. 0;",
        Code::CoerceCycle => "coerce Float <: Nat = lambda x:Float. 0;",
        Code::ImpureCoerce => "cell = ref 0; coerce Bool <: Nat = lambda b:Bool. !cell;",
        Code::CoerceChangesType => r"x : Nat \/ Bool; coerce Bool <: Nat = lambda b:Bool. 0;",
        Code::UndeclaredType => "x : Absent;",
        Code::HiddenType => "T = Nat; T;",
        Code::BoolAsType => "True;",
        Code::HiddenAssumption => "x : Nat; x = 1;",
        Code::DeadArm => "case <a=1> of <b=n> ==> 0 | _ ==> 1;",
        Code::PathsDisagree => &two_paths("Int", "0", "unwrap b"),
        Code::PathsRoundDifferently => {
            "coerce Float <: String = floatToString; coerce Int <: String = intToString;"
        }
        Code::PathsDifferUnderCast => &two_paths("{x:Nat}", "{x=0, y=1}", "{x=0}"),
        Code::PathsNotCompared => &two_paths("Nat -> Nat", "lambda n:Nat. n", "lambda n:Nat. n"),
        Code::DeadBranch => "lambda x:Nat, Int. true;",
        Code::BranchesDisagree => {
            "base A = Nat; base B = Nat; coerce Unit <: A = lambda u:Unit. A 1;
             coerce Unit <: B = lambda u:Unit. B 2; lambda x:A, B. unwrap x;"
        }
    };
    text.into()
}

#[test]
fn each_code_is_reported_with_its_documented_severity() {
    let mut wrong = Vec::new();
    for (&code, expected) in Code::ALL.iter().zip(documented()) {
        let mut files = MemoryFiles::default();
        files.insert("main.lam", example(code));
        let program = check_file("main.lam", &mut files, &Options::default()).unwrap();
        let found = program.diagnostics().first().map(|first| (first.code, first.severity));
        if found != Some(expected) || program.is_accepted() != (expected.1 == Severity::Warning) {
            wrong.push((expected, found));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn a_diagnostic_has_its_places_in_lines_and_characters() {
    let program = check("unit;\r\n{é=1, é=2};");
    let [diagnostic] = program.diagnostics() else { panic!("{program:?}") };
    assert_eq!(diagnostic.to_string(), "test:2:7: error: the label `é` is used twice");
    assert_eq!((diagnostic.place.end.line, diagnostic.place.end.column), (2, 8));
    assert_eq!(diagnostic.related[0].0.to_string(), "test:2:2");
}

#[test]
fn the_tower_can_be_left_out() {
    let mut options = Options::default();
    options.numeric_tower = false;
    assert_eq!(codes(&lsubc_frontend::check("test", "1 as Int;", &options)), ["type-mismatch"]);
}
