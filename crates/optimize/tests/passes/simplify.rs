//! The simplifier's rewrites.

use insta::assert_snapshot;

use crate::simplified;

#[test]
fn constants_fold_across_definitions() {
    let source = "side = 3; square = λn:Nat. n * n;
         if square side > 5 then println (intToString (square side)) else error";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = intToString 9
      %2 = println %1
      return unit
    ");
}

#[test]
fn an_operation_that_would_fail_is_not_folded() {
    let source = "big = 9223372036854775807 + 1; none = div 1 0";
    assert_snapshot!(simplified(source), @"
    entry main():
      big = 9223372036854775807 + 1
      none = div 1 0
      return unit
    ");
}

#[test]
fn a_record_coercion_fuses_with_its_construction_and_projection() {
    let source = r#"n = ref 1; x = ref 0.0;
         norm = λp:{x:Float, y:Float}. p.x * p.y;
         x := norm {y=!n, name="p", x=2}"#;
    assert_snapshot!(simplified(source), @"
    entry main():
      @n = 1
      @x = 0.0
      x = @n
      %1 = intToFloat x
      %2 = 2.0 * %1
      @x = %2
      return unit
    ");
}

#[test]
fn an_arrow_coercion_fuses_with_its_call() {
    let source = "n = ref 1; x = ref 0.0;
         x := ((λp:{a:Nat}. succ p.a) as {a:Nat, b:Bool} -> Float) {a=!n, b=true}";
    assert_snapshot!(simplified(source), @"
    entry main():
      @n = 1
      @x = 0.0
      %1 = @n
      x = unchecked succ %1
      %2 = intToFloat x
      @x = %2
      return unit
    ");
}

#[test]
fn a_dropped_field_keeps_its_effects_and_failures() {
    let source = r#"n = ref 1;
         n := ({a=print "a", b=!n + 1, c=!n - 1, d=ref 2, e=5} as {e:Nat}).e"#;
    assert_snapshot!(simplified(source), @r#"
    entry main():
      @n = 1
      %1 = print "a"
      %2 = @n
      %3 = unchecked %2 + 1
      @n = 5
      return unit
    "#);
}

#[test]
fn conjunctions_become_branches() {
    let source = r#"n = ref 1;
         if !n > 0 && not (!n > 9) || !n == 20 then print "yes" else print "no""#;
    assert_snapshot!(simplified(source), @r#"
    entry main():
      @n = 1
      join L1() after:
        join L2() after:
          %1 = @n
          %2 = %1 > 0
          case %2
          | true:
            %3 = @n
            %4 = %3 > 9
            case %4
            | false: jump L1()
            | true: jump L2()
          | false: jump L2()
        %5 = @n
        %6 = %5 == 20
        case %6
        | true: jump L1()
        | false:
          %7 = print "no"
          return unit
      %8 = print "yes"
      return unit
    "#);
}

#[test]
fn a_returned_variant_is_not_built() {
    let source = r#"n = ref 1;
         half = λn:Nat. if n % 2 == 0 then <some=div n 2> else <none=unit>;
         case half (!n) of <some=h> ==> n := h | <none=_> ==> print "odd""#;
    assert_snapshot!(simplified(source), @r#"
    entry main():
      @n = 1
      n = @n
      %1 = unchecked n % 2
      %2 = %1 == 0
      case %2
      | true:
        x = unchecked div n 2
        @n = x
        return unit
      | false:
        %3 = print "odd"
        return unit
    "#);
}

#[test]
fn a_curried_function_takes_all_its_arguments_at_once() {
    let source = "letrec power:Nat -> Nat -> Nat =
           λb:Nat. λe:Nat. if iszero e then 1 else b * power b (pred e);
         result = power 2 10";
    assert_snapshot!(simplified(source), @"
    entry main():
      result = power(2, 10)
      return unit

    function power(b, e):
      %1 = iszero e
      case %1
      | true: return 1
      | false:
        e#2 = unchecked pred e
        join L1(%2) after:
          %3 = iszero e#2
          case %3
          | true: jump L1(1)
          | false:
            e#3 = unchecked pred e#2
            join L2(%4) after:
              %5 = iszero e#3
              case %5
              | true: jump L2(1)
              | false:
                %6 = unchecked pred e#3
                %7 = power(b, %6)
                %8 = b * %7
                jump L2(%8)
            %9 = b * %4
            jump L1(%9)
        %10 = b * %2
        return %10
    ");
}

#[test]
fn a_tail_call_is_a_loop_over_the_parameters_that_change() {
    let source = "letrec repeat:(Nat -> Unit) -> Nat -> Unit =
           λf:Nat -> Unit. λn:Nat. if iszero n then unit else (f n; repeat f (pred n));
         repeat (λn:Nat. print (intToString n)) 3";
    assert_snapshot!(simplified(source), @"
    entry main():
      loop L1(n = 3):
        %1 = iszero n
        case %1
        | true: return unit
        | false:
          %2 = intToString n
          %3 = print %2
          %4 = unchecked pred n
          jump L1(%4)
    ");
}

#[test]
fn a_call_in_a_try_is_not_a_loop() {
    let source = "letrec retry:Nat -> Nat = λn:Nat. try retry (succ n) with retry 0;
         result = retry 1";
    assert_snapshot!(simplified(source), @"
    entry main():
      result = retry(1)
      return unit

    function retry(n):
      loop L1(n#2 = n):
        try:
          n#3 = succ n#2
          loop L2(n#4 = n#3):
            try:
              n#5 = succ n#4
              loop L3(n#6 = n#5):
                try:
                  %1 = succ n#6
                  %2 = retry(%1)
                  return %2
                with: jump L3(0)
            with: jump L2(0)
        with: jump L1(0)
    ");
}

#[test]
fn a_fixed_record_of_functions_needs_no_closures() {
    let source = "parity = fix (λself:{even:Nat -> Bool, odd:Nat -> Bool}.
           {even=λn:Nat. iszero n || self.odd (pred n),
            odd=λn:Nat. if iszero n then false else self.even (pred n)});
         answer = ref false; answer := parity.even 10";
    assert_snapshot!(simplified(source), @"
    entry main():
      @answer = false
      join L1(%1) after:
        loop L2(n = 10):
          %2 = iszero n
          case %2
          | true: jump L1(true)
          | false:
            n#2 = unchecked pred n
            %3 = iszero n#2
            case %3
            | true: jump L1(false)
            | false:
              %4 = unchecked pred n#2
              jump L2(%4)
      @answer = %1
      return unit
    ");
}

#[test]
fn a_function_sees_the_parts_of_a_global() {
    let source = "counter = let count = ref 0 in {step=2, add=λn:Nat. count := !count + n};
         letrec visit:Nat -> Unit = λdepth:Nat.
           if iszero depth then unit else (visit (pred depth); counter.add counter.step);
         visit 5";
    assert_snapshot!(simplified(source), @"
    entry main():
      @count = 0
      %1 = visit(5)
      return unit

    function visit(depth):
      %1 = iszero depth
      case %1
      | true: return unit
      | false:
        depth#2 = unchecked pred depth
        join L1() after:
          %2 = iszero depth#2
          case %2
          | true: jump L1()
          | false:
            depth#3 = unchecked pred depth#2
            join L2() after:
              %3 = iszero depth#3
              case %3
              | true: jump L2()
              | false:
                %4 = unchecked pred depth#3
                %5 = visit(%4)
                %6 = @count
                %7 = %6 + 2
                @count = %7
                jump L2()
            %8 = @count
            %9 = %8 + 2
            @count = %9
            jump L1()
        %10 = @count
        %11 = %10 + 2
        @count = %11
        return %12
    ");
}

#[test]
fn an_unknown_function_gets_both_arguments_without_a_closure_between() {
    let source = "f = ref (λa:Float. λb:Float. a + b); f := (λa:Float. λb:Float. a * b);
         println (floatToString (!f 2.0 3.0))";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = <λf.1>
      @f = %1
      %2 = <λmain.2>
      @f = %2
      closure = @f
      join L1(%3) after:
        case closure
        | <λf.1>: jump L1(5.0)
        | <λmain.2>: jump L1(6.0)
      %4 = floatToString %3
      %5 = println %4
      return unit
    ");
}
