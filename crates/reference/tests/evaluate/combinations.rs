//! Overloaded functions, intersections and unions.

use lsubc_fixture::session::{mentions, prints};

/// Its result shows which branch ran, since a cell remembers the type that it was made at.
const WHICH: &str = r#"which = lambda x:Float, Nat, String.
    {x, if ref x in Ref Nat then _ -> "narrow" else "wide"};"#;

#[test]
fn the_type_at_the_call_chooses_the_branch() {
    prints(
        &format!("{WHICH} which 3; which (3 as Int); (which as Nat -> {{Top, String}}) 3"),
        &[
            "Warning: the branches for Float and Nat disagree",
            "they differ on 0",
            r#"the branch for Float gives {0.0, "wide"}"#,
            r#"the branch for Nat gives {0.0, "narrow"}"#,
            r#"{3, "narrow"} : {Nat, String}"#,
            r#"{3.0, "wide"} : {Float, String}"#,
            r#"{<top>, "narrow"} : {Top, String}"#,
        ],
    );
}

#[test]
fn whatever_calls_a_function_chooses_a_branch() {
    prints(
        r#"coerce Bool <: String = lambda x:Unit, Bool. if ref x in Ref Bool then _ -> "b" else "u";
           true ++ "";
           base Small = Nat where lambda x:String, Nat. if ref x in Ref Nat then _ -> true else false;
           Small 1;
           fix (lambda x:Unit, Nat. if ref (lambda _:Unit. x) in Ref (Unit -> Nat) then _ -> 1 else 2);
           letrec f:(Nat -> Nat) /\ (Float -> Float) = lambda x:Nat, Float. if x < 9 then g x else x,
                  g:(Nat -> Nat) /\ (Float -> Float) = lambda x:Nat, Float. f (x * x);
           {f 2, f 2.5}"#,
        &[r#""b" : String"#, "Small 1 : Small", "1 : Nat", "{16, 39.0625} : {Nat, Float}"],
    );
}

#[test]
fn a_cast_sees_every_branch_but_runs_only_one() {
    prints(
        r"f = (lambda x:Nat, Int. ref x) as Int -> Top;
          !((f as! Nat -> Ref Nat) 1);
          if f in (Int -> Ref Int) /\ (Nat -> Source Nat) then _ -> 1 else 0;
          if f in Nat -> Ref Nat /\ Ref Int then _ -> 1 else 0;
          f as! Nat",
        &[
            "1 : Nat",
            "1 : Nat",
            "0 : Nat",
            r"at f as! Nat: the cast to Nat failed: the value is <fun : (Nat -> Ref Nat) /\ (Int -> Ref Int)>",
        ],
    );
}

#[test]
fn a_cast_narrows_numbers_for_every_part_and_for_one_side() {
    prints(
        r"v = {a=1.0, b=2.0} as Top;
          (v as! {a:Nat} /\ ({b:String} \/ {b:Int})).a;
          v as! {c:Nat} \/ {b:Nat};
          [2.0, true] as! List (Bool \/ Nat)",
        &["1 : Nat", r"{b=2} : {c:Nat} \/ {b:Nat}", r"[2, true] : List (Bool \/ Nat)"],
    );
}

#[test]
fn a_union_prints_as_a_side_that_needs_no_narrowing() {
    prints(
        r"{a=2.0, b=unit} as {a:Nat, b:Unit} \/ {a:Float}; unit as Unit \/ Bot; [] as List Nat /\ List Bool",
        &[r"{a=2.0} : {a:Nat, b:Unit} \/ {a:Float}", r"[] : List Nat /\ List Bool"],
    );
}

#[test]
fn the_order_of_a_union_does_not_split_a_cell() {
    prints(
        r#"r : Ref (Nat \/ String) = ref 1; (r as Ref (String \/ Nat)) := "s"; !r;
           !(r as Top as! Ref (String \/ Nat))"#,
        &[r#""s" : Nat \/ String"#, r#""s" : String \/ Nat"#],
    );
}

#[test]
fn the_audit_samples_sides_and_common_values() {
    let diamond = |wrapped: &str, odd: &str| {
        format!(
            "base X = {wrapped}; coerce X <: Nat = lambda _:X. 0;
             coerce X <: Int = lambda x:X. if unwrap x in {odd} then _ -> 1 else 0"
        )
    };
    mentions(&diamond(r"Bool \/ String", "String"), &[r#"they differ on X """#]);
    mentions(&diamond(r"<a:Unit, b:Bool> /\ <b:Bool, c:Unit>", "<b:Top>"), &["on X <b=false>"]);
    mentions(&diamond(r"Bool /\ String", "Top"), &["there are no samples"]);
    prints(&diamond(r"Bool \/ Unit", "String"), &[]);
}
