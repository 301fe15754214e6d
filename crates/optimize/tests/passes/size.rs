//! Programs that are deep or widely shared, where a careless pass overflows or explodes.

use lsubc_optimize::lay_out;

use crate::{plain, simplified};

#[test]
fn a_tower_of_shared_coercions_stays_linear() {
    const LEVELS: usize = 40;
    let mut source = "S0 = {a:Nat, b:Nat}; T0 = {a:Float}; s0 = {a=1, b=2};".to_owned();
    for (level, below) in (1..=LEVELS).zip(0..) {
        source += &format!("S{level} = {{a:S{below}, b:S{below}}};");
        source += &format!("T{level} = {{a:T{below}, b:T{below}}};");
        source += &format!("s{level} : S{level} = {{a=s{below}, b=s{below}}};");
    }
    source += &format!("cell = ref s{LEVELS}; result = (!cell) as T{LEVELS};");
    for program in [plain(&source), simplified(&source)] {
        let lines = lay_out(&program).to_string().lines().count();
        assert!((LEVELS..200 * LEVELS).contains(&lines), "{lines} lines");
    }
}

#[test]
fn mutual_recursion_is_not_unrolled_without_end() {
    // These calls spend the allowance that would have let `f` absorb `g`.
    let calls = "n = ref 3; bump = lambda _:Unit. (n := succ (!n); n := succ (!n));".to_owned()
        + &"bump unit;".repeat(500);
    let cycle = "
        letrec f : Nat -> Nat = lambda x:Nat. if iszero x then 1 else g (pred x) + g x,
               g : Nat -> Nat = lambda x:Nat. if iszero x then 2 else f (pred x) * f 0;
        letrec sum : Nat -> Nat = lambda x:Nat. if iszero x then 0 else f x + sum (pred x);
        sum (!n); f (!n); g (!n)";
    let [without, with] =
        ["!n", cycle].map(|rest| simplified(&(calls.clone() + rest)).to_string().lines().count());
    assert!(with < without + 1000, "{with} lines, against {without}");
}

#[test]
fn deep_branches_do_not_overflow_the_stack() {
    const BRANCHES: usize = 2000;
    let branch = |n| format!("if !n > 0 && !n == {n} then print \"found\" else ");
    let source = format!("n = ref 1; {} unit", (0..BRANCHES).map(branch).collect::<String>());
    for program in [plain(&source), simplified(&source)] {
        assert_eq!(program.to_string().matches("found").count(), BRANCHES);
        assert_eq!(lay_out(&program).functions.len(), 1);
    }
}

#[test]
fn many_commands_are_spread_over_few_entries() {
    let source = "n = ref 0;".to_owned() + &"n := succ (!n);".repeat(1000);
    let entries = lay_out(&simplified(&source)).entries.len();
    assert!((2..50).contains(&entries), "{entries} entries");
}
