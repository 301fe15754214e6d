//! Declared coercions at run time.

use lsubc_fixture::session::{mentions, prints};

#[test]
fn a_coercion_runs_wherever_a_base_value_is_used() {
    prints(
        "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0;
         base Flag = Bool; coerce Flag <: Bool = lambda f:Flag. unwrap f;
         base Mark = Unit; coerce Mark <: Flag = lambda _:Mark. Flag true;
         m = Mark unit;
         {m + 0.5, if m then 1 else 2, length (array m 0), (array 2 7).(m), unwrap (m as Flag)};
         [m] as List Int",
        &["{1.5, 1, 1, 7, true} : {Float, Nat, Nat, Nat, Bool}", "[1] : List Int"],
    );
}

#[test]
fn a_failure_leaves_a_coercion_past_any_try() {
    prints(
        "coerce String <: Int = parseInt;
         coerce Bool <: Unit = lambda b:Bool. try error with if b then unit else (error);
         try (true; 1) with 2; try (false; 1) with 2",
        &["1 : Nat", "at error: `error` was raised, and no `try` caught it"],
    );
}

#[test]
fn a_coercion_is_no_short_cut_for_itself() {
    for body in ["b", "b + 0.0"] {
        let program = format!(
            "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0;
             coerce Bool <: Float = lambda b:Bool. {body}; true as Float"
        );
        prints(&program, &["1.0 : Float"]);
    }
}

#[test]
fn a_coercion_converts_what_came_by_a_later_axiom() {
    prints(
        "base Count = Int; coerce Count <: Int = lambda c:Count. unwrap c;
         letrec nest:Nat -> Count -> Count = lambda n:Nat. lambda c:Count.
           if iszero n then c else nest (pred n) (Count c);
         coerce String <: Int = stringLength;
         nest 20000 (Count \"abc\") + 0",
        &["3 : Int"],
    );
}

#[test]
fn an_axiom_whose_command_failed_converts_nothing() {
    mentions(
        "coerce Bool <: Nat = error; succ true",
        &["at succ true: Bool cannot become Nat, because a `coerce` on the way failed"],
    );
}
