//! The coherence check of `coerce` declarations.

use lsubc_fixture::session::{mentions, prints};

const BOOL_TO_INT: &str = "coerce Bool <: Int = lambda b:Bool. if b then 1 else 0;";

/// Two paths from `base X = wrapped` to `String`, whose functions see what `X` wraps as `v`.
fn diamond(wrapped: &str, old: &str, new: &str) -> String {
    let axiom = |body| format!("coerce X <: String = lambda x:X. let v = unwrap x in {body};");
    format!("base X = {wrapped}; {} {}", axiom(old), axiom(new))
}

/// The paths differ just where `condition` holds.
fn differing(wrapped: &str, condition: &str) -> String {
    diamond(wrapped, r#""same""#, &format!(r#"if {condition} then "other" else "same""#))
}

#[test]
fn a_disagreement_shows_both_paths_and_is_taken_back() {
    prints(
        &format!(
            "{BOOL_TO_INT} coerce Bool <: Float = lambda b:Bool. if b then 1 else -1;
             coerce Bool <: Float = lambda b:Bool. if b then 1 else 0; false as Float"
        ),
        &[
            "Error: two paths from Bool to Float disagree",
            "they differ on false",
            "the earlier path, Bool <: Int <: Float, gives 0.0",
            "the new path, Bool <: Float, gives -1.0",
            "0.0 : Float",
        ],
    );
}

#[test]
fn a_diamond_may_lie_between_other_types_than_the_axioms_own() {
    mentions(
        &format!(
            "{BOOL_TO_INT} base X = Unit; coerce X <: Float = lambda _:X. 2;
                  coerce X <: Bool = lambda _:X. true"
        ),
        &["Error", "X <: Float, gives 2.0", "X <: Bool <: Int <: Float, gives 1.0"],
    );
}

#[test]
fn a_difference_only_past_the_exact_floats_is_one_warning() {
    prints(
        "coerce Float <: String = floatToString; coerce Int <: String = intToString; 1 as String",
        &[
            "Warning: two paths from Int to String disagree past ±2^53",
            "they differ on 9007199254740993",
            r#"the earlier path, Int <: Float <: String, gives "9007199254740992""#,
            r#"the new path, Int <: String, gives "9007199254740993""#,
            "a Float does not hold every integer of that size",
            r#""1" : String"#,
        ],
    );
}

#[test]
fn samples_find_narrow_differences() {
    for (wrapped, condition, witness) in [
        ("Int", "v == 12345", "X 12345"),
        ("Int where lambda n:Int. n > 70000 && n < 70003", "v % 2 == 0", "X 70002"),
        ("Float", "v != v", "X NaN"),
        ("String", r#"v == "key""#, r#"X "key""#),
        ("{a:Nat, b:Int}", "v.b == -999", "X {a=0, b=-999}"),
        ("<a:Unit, b:Nat>", "(case v of <a=_> ==> false | <b=n> ==> n > 2)", "X <b=3>"),
        ("List Bool", "not (isnil v) && head v", "X [true]"),
    ] {
        mentions(&differing(wrapped, condition), &["Error", &format!("differ on {witness}\n")]);
    }
}

#[test]
fn every_value_of_a_finite_type_is_tried() {
    let all: Vec<_> = (1..=12).map(|field| format!("v.{field} == {}", field % 3 == 0)).collect();
    let wrapped = format!("{{{}}}", ["Bool"; 12].join(", "));
    mentions(&differing(&wrapped, &all.join(" && ")), &["Error"]);
}

#[test]
fn values_that_the_predicate_refuses_do_not_count() {
    prints(&differing("Int where lambda n:Int. (println \"asked\"; n > 0)", "v < 1"), &[]);
}

#[test]
fn failing_agrees_only_with_failing() {
    prints(&diamond("Bool", "error", "intToString (div 1 0)"), &[]);
    mentions(
        &diamond("Bool", r#""a""#, "intToString (div 1 0)"),
        &["Error", "fails: integer division"],
    );
}

#[test]
fn results_are_compared_at_the_last_type() {
    prints(
        "base P = {x:Float, y:Float};
         coerce Bool <: P = lambda b:Bool. P {x=1, y=0 / 0};
         coerce Bool <: P = lambda b:Bool. P {y=-(0 / 0), x=1}",
        &[],
    );
}

/// Two paths from `Unit` to `base Y = wrapped`, which wrap these terms.
fn wrapping(wrapped: &str, old: &str, new: &str) -> String {
    let axiom = |term| format!("coerce Unit <: Y = lambda _:Unit. Y ({term});");
    format!("base Y = {wrapped}; {} {}", axiom(old), axiom(new))
}

#[test]
fn results_are_compared_as_values_and_not_as_text() {
    for (wrapped, old, new) in [
        (r"List {a:Nat} /\ List {b:Nat}", "[{a=1, b=1}]", "[{a=1, b=2}]"),
        (r"({a:Nat} \/ Bool) /\ {b:Nat}", "{a=1, b=1}", "{a=1, b=2}"),
        (r"{a:Nat} \/ {b:Nat}", "{a=1, b=1}", "{a=1, b=2}"),
        (r"{a:Nat} \/ {b:Nat}", "{a=1, b=1}", "{b=1}"),
        ("{Top, Float}", "{1, 0.0}", "{1, -0.0}"),
    ] {
        mentions(&wrapping(wrapped, old, new), &["Error: two paths from Unit to Y disagree\n"]);
    }
    prints(&wrapping("Top", "[{a=1, b=true}]", "[{b=true, a=1}]"), &[]);
    prints(&format!("f = succ; {}", wrapping("Nat -> Nat", "f", "f")), &[]);
}

#[test]
fn a_difference_that_only_a_cast_can_see_is_a_warning() {
    for (wrapped, old, new, shown) in [
        ("{a:Nat}", "{a=1, b=1}", "{a=1}", "gives Y {a=1, b=1}"),
        ("Top", "1", "2", "gives Y 2"),
        ("Float", "1", "1.0", "gives Y 1.0"),
        ("Int", "1", "1 - 0", "gives Y (the Int 1)"),
    ] {
        mentions(&wrapping(wrapped, old, new), &["Warning", "in what a cast can see", shown]);
    }
}

#[test]
fn steps_and_memory_are_limited() {
    for endless in [
        "fix (lambda s:String. s)",
        r#"(fix (lambda f:String -> String. lambda s:String. f (s ++ s))) "a""#,
        "intToString (length (array 200000000 0))",
    ] {
        mentions(
            &diamond("Bool", r#""a""#, endless),
            &["Warning", "the step limit was reached on 2 of 2 values, first on X false"],
        );
    }
}

#[test]
fn a_slow_path_is_still_compared_on_small_values() {
    let count =
        "letrec count:Nat -> Nat = lambda n:Nat. if iszero n then 0 else succ (count (pred n));";
    let slow = |old| format!("{count} {}", diamond("Nat", old, "intToString (count v)"));
    mentions(&slow("intToString v"), &["Warning", "step limit"]);
    mentions(&slow("intToString (v % 200)"), &["Error", "differ on X 200"]);
}

#[test]
fn what_cannot_be_compared_is_a_warning() {
    mentions(&differing("Ref Nat", "true"), &["Warning", "of which there are no samples"]);
    mentions(&differing("Int where lambda n:Int. false", "true"), &["Warning", "passes `where`"]);
    mentions(
        "base F = Nat -> Nat;
         coerce Unit <: F = lambda _:Unit. F succ; coerce Unit <: F = lambda _:Unit. F pred",
        &["Warning", "which cannot be compared"],
    );
    mentions(
        &format!("{BOOL_TO_INT} one = div 1 0; coerce Bool <: Int = lambda _:Bool. one"),
        &["Warning", "they need this, which fails"],
    );
}

#[test]
fn only_the_definitions_that_a_diamond_needs_are_evaluated() {
    prints(
        &format!(
            "unrelated = div 1 0; one = 1; pick = lambda b:Bool. if b then one else 0;
             {BOOL_TO_INT} coerce Bool <: Nat = pick"
        ),
        &["at div 1 0: integer division by zero: the dividend is 1"],
    );
}

#[test]
fn dozens_of_coherent_axioms_fit_the_budget() {
    let axiom = |from, to| format!("coerce T{from} <: T{to} = lambda x:T{from}. T{to} (unwrap x);");
    let types = (0..20).map(|n| format!("base T{n} = Int;"));
    let axioms = (0..19).map(|n| axiom(n, n + 1)).chain((0..18).map(|n| axiom(n, n + 2)));
    prints(&(types.chain(axioms).collect::<String>() + "(T0 5) as T19"), &["T19 5 : T19"]);
}
