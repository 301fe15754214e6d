//! Down-casts and type tests.

use lsubc_base::LONGEST_DESCRIPTION;

use lsubc_fixture::session::{Console, mentions, prints, transcript};

#[track_caller]
fn belongs(value: &str, ty: &str, expected: bool) {
    let program = format!("if ({value}) as Top in {ty} then _ -> true else false");
    prints(&program, &[&format!("{expected} : Bool")]);
}

#[test]
fn data_is_tested_by_its_contents() {
    belongs("{a=1 as Top, b=2} as {a:Top}", "{a:Nat, b:Int}", true);
    belongs("{a=1}", "{a:Nat, b:Nat}", false);
    belongs("<a=1> as <a:Top, b:Top>", "<a:Nat>", true);
    belongs("<a=1>", "<b:Nat>", false);
    belongs("nil[Bool]", "List Bot", true);
    belongs("[1, true]", "List Nat", false);
}

#[test]
fn functions_cells_and_arrays_are_tested_by_their_types() {
    belongs("lambda x:Int. 1", "Nat -> Float", true);
    belongs("lambda x:Int. 1.0", "Int -> Int", false);
    belongs("ref 1", "Source Int", true);
    belongs("ref (1 as Int)", "Ref Nat", false);
    belongs("array 1 {a=1, b=2}", "Array {b:Nat, a:Nat}", true);
    belongs("array 0 1", "Array Int", false);
}

#[test]
fn a_number_is_tested_by_its_value_only_with_the_tower() {
    belongs("-0.0", "Nat", true);
    belongs("-9223372036854775808.0", "Int", true);
    for number in ["9223372036854775808.0", "0 / 0", "1 / 0", "0.5"] {
        belongs(number, "Int", false);
    }
    belongs("-1", "Nat", false);
    let program = "if 2.0 in Int then _ -> true else false";
    assert_eq!(transcript(program, false, Console::default()), "false : Bool\n");
}

#[test]
fn the_result_works_at_the_target_and_keeps_its_other_fields() {
    prints(
        "r = {l=[2.0], v=<a=3.0>, hidden=0.5} as! {l:List Int, v:<a:Nat>};
         r; head r.l % 2; r as! {hidden:Float}",
        &["{l=[2], v=<a=3>} : {l:List Int, v:<a:Nat>}", "0 : Int", "{hidden=0.5} : {hidden:Float}"],
    );
}

#[test]
fn a_cast_knows_only_the_axioms_above_it() {
    prints(
        "early = lambda r:{n:Nat}. if r in {n:Nat} then _ -> 1 else 0; early {n=1};
         coerce Bool <: Nat = lambda b:Bool. 7;
         early ({n=true as Nat}); n = (true as Top) as! Nat; {n, n as! Bool}",
        &["1 : Nat", "0 : Nat", "{7, true} : {Nat, Bool}"],
    );
}

#[test]
fn a_shared_part_is_tested_once() {
    let level = |n| format!("T{} = {{T{n}, T{n}}}; x = {{x, x}};", n + 1);
    let levels: String = (0..80).map(level).collect();
    let path = ".1".repeat(80);
    prints(&format!("T0 = Int; x = 2.0; {levels} (x as! T80){path}"), &["2 : T0"]);
}

#[test]
fn a_failed_cast_describes_the_value_as_built() {
    mentions(
        r#"N = Nat; base P = Int; {2.0, s="\n", v=<a=[P 1]>, f=lambda x:N. x, r=ref 1, a=array 0 1} as {} as! N"#,
        &[concat!(
            r#"the cast to N failed: the value is {2, a=<array : Array Nat>, f=<fun : Nat -> Nat>, "#,
            "r=<ref : Ref Nat>, s=\"\\n\", v=<a=[P 1]>}\n"
        )],
    );
}

#[test]
fn a_long_description_is_cut() {
    let (text, kept) = ("é".repeat(500), "é".repeat(LONGEST_DESCRIPTION - 2));
    mentions(&format!("[\"{text}\"] as! Nat"), &[&format!("the value is [\"{kept}…\n")]);
}
