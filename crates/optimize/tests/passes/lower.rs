//! From the STLC to the IR, as `-O0` leaves it.

use insta::assert_snapshot;
use lsubc_optimize::Options;

use crate::{PLAIN, compile, plain};

#[test]
fn a_definition_is_a_global_unless_it_is_constant() {
    let source = "limit = 3; cell = ref limit; double = λn:Nat. n + n; cell := double limit";
    assert_snapshot!(plain(source), @"
    entry main():
      cell = ref 3
      @cell = cell
      %1 = double(3)
      %2 = @cell := %1
      return unit

    function double(n):
      %1 = n + n
      return %1
    ");
}

#[test]
fn chained_conditionals_do_not_nest() {
    let source = "let a = if true then 1 else 2 in let b = try a with 3 in ref b := a";
    assert_snapshot!(plain(source), @"
    entry main():
      join L1(a) after:
        case true
        | true: jump L1(1)
        | false: jump L1(2)
      join L2(b) after:
        try: jump L2(a)
        with: jump L2(3)
      %1 = ref b
      %2 = %1 := a
      return unit
    ");
}

#[test]
fn a_local_function_takes_its_free_variables() {
    let source = "let cell = ref 0 in
         letrec fill:Nat -> Unit = λn:Nat. if iszero n then unit else (cell := n; fill (pred n)) in
         fill 3";
    assert_snapshot!(plain(source), @"
    entry main():
      cell = ref 0
      %1 = fill(cell, 3)
      return unit

    function fill(cell, n):
      %1 = iszero n
      case %1
      | true: return unit
      | false:
        %2 = cell := n
        %3 = pred n
        %4 = fill(cell, %3)
        return %4
    ");
}

#[test]
fn a_coercion_that_only_reorders_is_dropped() {
    let source = "make = λ_:Unit. {a=1, b=2};
         swapped = λ_:Unit. (make unit) as {b:Nat, a:Nat};
         pair = swapped unit";
    assert_snapshot!(plain(source), @"
    entry main():
      pair = swapped(unit)
      @pair = pair
      return unit

    function swapped(_):
      %1 = make(unit)
      return %1

    function make(_):
      %1 = {a=1, b=2}
      return %1
    ");
}

#[test]
fn any_other_coercion_is_a_call() {
    let source = "narrow = {a=1, b=2} as {a:Float}";
    assert_snapshot!(plain(source), @"
    entry main():
      %1 = {a=1, b=2}
      narrow = SA-Rcd(%1)
      @narrow = narrow
      return unit

    function SA-Rcd(r):
      %1 = r.a
      %2 = S-Trans(%1)
      %3 = {a=%2}
      return %3

    function S-Trans(x):
      %1 = S-Base(x)
      %2 = S-Base#2(%1)
      return %2

    function S-Base(x): return x

    function S-Base#2(x):
      %1 = intToFloat x
      return %1
    ");
}

#[test]
fn separate_commands_have_an_entry_each() {
    let source = "X = Nat; cell = ref 1; cell := 2";
    assert_snapshot!(compile(source, Options { separate_commands: true, ..PLAIN }), @"
    entry main(): return unit

    entry main#2():
      cell = ref 1
      @cell = cell
      return unit

    entry main#3():
      %1 = @cell := 2
      return unit
    ");
}
