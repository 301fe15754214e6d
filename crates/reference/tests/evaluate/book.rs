//! The language of TAPL's checkers: small programs and what they print.

use lsubc_fixture::session::{Console, prints, transcript};

#[test]
fn a_value_prints_at_its_static_type() {
    prints("{x=1, y=2, z=3} as {z:Float, x:Nat}", &["{z=3.0, x=1} : {z:Float, x:Nat}"]);
    prints("<a={1, true}> as <b:Nat, a:{Int}>", &["<a={1}> : <b:Nat, a:{Int}>"]);
    prints("<2=true> as <Nat, Bool>", &["<2=true> : <Nat, Bool>"]);
    prints(r#""a\n"; 1e16; 1 as Top"#, &[r#""a\n" : String"#, "1e16 : Float", "<top> : Top"]);
    prints("{succ, ref 1, unit}", &["{<fun>, <ref>, unit} : {Nat -> Nat, Ref Nat, Unit}"]);
    prints("U = Unit; unit; unit as U; N = Nat; 1 as N", &["1 : N"]);
}

#[test]
fn a_number_is_converted_where_it_is_used() {
    prints("(lambda x:Float. x * x) 4294967296", &["1.8446744073709552e19 : Float"]);
    prints("r = ref 1; s = r as Source Float; r := 3; !s / 2; !r", &["1.5 : Float", "3 : Nat"]);
}

#[test]
fn integer_arithmetic_is_checked() {
    prints(
        "1 - 2; pred 0; div (-7) 2; -7 % 2; floor (-0.5)",
        &["-1 : Int", "0 : Nat", "-3 : Int", "-1 : Int", "-1 : Int"],
    );
    prints(
        "least = -9223372036854775807 - 1; least % -1; div least (-1); 1 + 1 % 0; floor 1e19",
        &[
            "0 : Int",
            "at div least (-1): integer overflow",
            "at 1 % 0: integer division by zero: the dividend is 1",
            "at floor 1e19: the floor of this number is not an Int: 1e19",
        ],
    );
}

#[test]
fn effects_run_from_left_to_right_and_connectives_stop_early() {
    prints(
        r#"{b=println "b", a=println "a"} as {}; false && error; true || error"#,
        &["b", "a", "{} : {}", "false : Bool", "true : Bool"],
    );
}

#[test]
fn case_takes_the_matching_arm_or_the_default() {
    prints(
        "f = lambda v:<a:Nat, b:Nat>. case v of <a=x> ==> x | _ ==> 0; {f <a=1>, f <b=2>}",
        &["{1, 0} : {Nat, Nat}"],
    );
}

#[test]
fn try_goes_back_to_its_own_variables_and_operands() {
    prints(
        "f = lambda y:Nat. y + error; let x = 5 in {x, x + (try 100 + f 1 with x), x}",
        &["{5, 10, 5} : {Nat, Nat, Nat}"],
    );
}

#[test]
fn each_use_of_a_fixed_point_evaluates_it_again() {
    let body = r#"(println "built"; {a=1, b=lambda _:Unit. self.a})"#;
    let ty = "{a:Nat, b:Unit -> Nat}";
    let uses = "{self.a, self.b unit, self.b unit}.3";
    for program in [
        format!("class = lambda self:{{a:Nat}}. {body}; self = fix class; {uses}"),
        format!("letrec self:{ty} = {body}; {uses}"),
        format!("letrec self:{ty} = {body} in {uses}"),
    ] {
        prints(&program, &["built", "built", "built", "1 : Nat"]);
    }
}

#[test]
fn a_group_sees_its_members_and_the_variables_around_it() {
    prints(
        "parity = lambda yes:String. lambda no:String.
           letrec even:Nat -> String = lambda n:Nat. if iszero n then yes else odd (pred n),
                  odd:Nat -> String = lambda n:Nat. if iszero n then no else even (pred n)
           in even;
         println (parity \"even\" \"odd\" 7)",
        &["odd"],
    );
}

#[test]
fn cells_outlive_a_failure_and_a_name_without_a_value_fails() {
    prints(
        "x : Nat; r = ref 0; y = (r := 1; succ x); !r; try x with 2; y",
        &[
            "at x: `x` is only assumed, so it has no value",
            "1 : Nat",
            "2 : Nat",
            "at y: `y` has no value, because its definition failed",
        ],
    );
}

#[test]
fn try_does_not_catch_a_closed_output() {
    let closed = Console { is_closed: true, ..Console::default() };
    assert_eq!(transcript(r#"try print "a" with unit"#, true, closed), "broken pipe\n");
}

#[test]
fn try_does_not_catch_a_stack_overflow() {
    let nested = format!("{}f n{}", "1 + (".repeat(100), ")".repeat(100));
    prints(
        &format!("letrec f:Nat -> Nat = lambda n:Nat. {nested}; try f 0 with 0"),
        &["at f n: stack overflow"],
    );
}

#[test]
fn long_chains_are_built_used_and_dropped_off_the_rust_stack() {
    prints(
        "letrec chain:Nat -> (Nat -> Nat) -> Nat -> Nat = lambda n:Nat. lambda f:Nat -> Nat.
           if iszero n then f else chain (pred n) (lambda x:Nat. succ (f x));
         chain 200000 succ 0;
         letrec nest:Nat -> Top -> Top = lambda n:Nat. lambda inner:Top.
           if iszero n then inner else nest (pred n) {ref <a=inner>, inner};
         nest 200000 unit",
        &["200001 : Nat", "<top> : Top"],
    );
}

#[test]
fn thousands_of_variables_may_be_in_scope() {
    let lets: String = (1..=5000).map(|n| format!("let x{n} = x{} + x0 in ", n - 1)).collect();
    prints(&format!("let x0 = 1 in {lets} (lambda _:Unit. x5000) unit"), &["5001 : Nat"]);
}
