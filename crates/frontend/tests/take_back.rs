//! A command that is taken back has no effect on the commands after it.

use lsubc_frontend::MemoryFiles;
use lsubc_frontend::unstable::{CoherenceCheck, Frontend, TakeBack};
use lsubc_reference::{Evaluator, Host};

const BOOL_AS_NAT: &str = "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0;";

/// After [`OVERLAP`], a `Unit` fits both branches of `f`, and they give different results.
const OVERLOADED: &str = "base A = Nat; base B = Nat; f = lambda x:A, B. unwrap x;";
const OVERLAP: &str =
    "coerce Unit <: A = lambda u:Unit. A 1; coerce Unit <: B = lambda u:Unit. B 2;";

fn frontend() -> Frontend {
    Frontend::new(true, CoherenceCheck::Enforce)
}

/// Checks some commands, and returns the codes of their diagnostics.
fn enter(frontend: &mut Frontend, text: &str) -> Vec<&'static str> {
    let mut files = MemoryFiles::default();
    files.insert("one.lam", "one = 1;");
    let commands = frontend.parse_text("test", text, &mut files);
    frontend.check_all(commands).values().flatten().map(|each| each.code.name()).collect()
}

#[test]
fn erased_commands_leave_no_trace() {
    let cases = [
        ("", r"x : Nat \/ Bool;", BOOL_AS_NAT),
        ("x = 1; T = Nat;", "x = true; T = Bool; x = unit;", "succ x as T;"),
        ("", BOOL_AS_NAT, "succ true;"),
        ("", "x : Absent;", "x : Absent;"),
        ("", r#"import "one.lam";"#, r#"import "one.lam"; one;"#),
        ("", r#"import "absent.lam";"#, "absent;"),
        ("x : Nat;", "x;", "x = 1;"),
        ("", "lambda x:Nat, Int. true;", "lambda x:Nat, Int. true;"),
        (OVERLOADED, OVERLAP, OVERLAP),
        // The coherence check must not remember the value of the erased `k`.
        (
            BOOL_AS_NAT,
            "k = 7; coerce Bool <: Int = lambda b:Bool. if b then k else 0;",
            "k = 1; coerce Bool <: Int = lambda b:Bool. if b then k else 0;",
        ),
    ];
    for (before, erased, after) in cases {
        let (mut with, mut without) = (frontend(), frontend());
        assert_eq!(enter(&mut with, before), enter(&mut without, before));
        let checkpoint = with.checkpoint();
        enter(&mut with, erased);
        with.take_back(checkpoint, TakeBack::Erase);
        assert_eq!(enter(&mut with, after), enter(&mut without, after), "{erased}");
        let [with, without] = [with, without].map(|frontend| frontend.checker.program);
        assert_eq!(with.commands.len(), without.commands.len(), "{erased}");
        assert_eq!(with.types().count(), without.types().count(), "{erased}");
        assert_eq!(lsubc_typing::verify(&with), Ok(()));
    }
}

#[test]
fn a_question_does_not_hide_earlier_overloads_from_the_coherence_check() {
    let mut frontend = frontend();
    assert!(enter(&mut frontend, OVERLOADED).is_empty());
    for _ in 0..2 {
        let checkpoint = frontend.checkpoint();
        assert_eq!(enter(&mut frontend, OVERLAP), ["branches-disagree"]);
        frontend.take_back(checkpoint, TakeBack::Erase);
    }
}

struct Printed(String);

impl Host for Printed {
    fn write(&mut self, text: &str) -> std::io::Result<()> {
        self.0 += text;
        Ok(())
    }
}

#[test]
fn a_closure_outlives_the_failed_command_that_made_it() {
    let text = r"cell = ref (lambda n:Nat. n); x = 1;
        x = (cell := (lambda n:Nat. {k=n + 40, more=true as Bool \/ Unit}.k); error);
        {a=unit as Unit \/ Nat, b=absent}; (!cell) x;";
    let (mut frontend, mut evaluator, mut printed) =
        (frontend(), Evaluator::new(), Printed(String::new()));
    for command in frontend.parse_text("test", text, &mut MemoryFiles::default()) {
        let checked = frontend.check(command);
        if !checked.diagnostics.is_empty() {
            frontend.take_back_rejected(checked.before);
        } else if evaluator.run(&frontend.checker.program, checked.id, &mut printed).is_err() {
            frontend.take_back(checked.before, TakeBack::Reject);
        }
    }
    assert_eq!(printed.0, "41 : Nat\n");
}
