//! Lists, arrays, text and declared coercions, through all the passes.

use insta::assert_snapshot;
use lsubc_optimize::lay_out;

use crate::{laid_out, plain, simplified};

#[test]
fn a_list_cell_holds_its_element_flat() {
    let source = "make = λn:Nat. [{x=1.5, count=n}];
         letrec sum : List {x:Float, count:Nat} -> Float = λl:List {x:Float, count:Nat}.
           case l of [] ==> 0.0 | h::r ==> h.x + h.count + sum r;
         total = sum (make 1)";
    assert_snapshot!(laid_out("make", source), @"
    make -> (pointer)
      block0(v0: int):
        v1: float = 1.5
        v2: pointer = null
        v3: pointer = allocate #1(v2, v0, v1)
        return (v3)
    ");
}

#[test]
fn a_list_is_coerced_in_one_pass() {
    assert_snapshot!(simplified("l = ref [1]; out = ref [2.5]; out := !l"), @"
    entry main():
      %1 = <[]>
      %2 = 1 :: %1
      @l = %2
      %3 = <[]>
      %4 = 2.5 :: %3
      @out = %4
      l = @l
      join L1(%5) after:
        case l
        | <[]>:
          %6 = <[]>
          jump L1(%6)
        | <::>:
          x = l.<::>.1
          %7 = l.<::>.2
          %8 = intToFloat x
          %9 = hole
          %10 = %8 :: %9
          %11 = open %10
          loop L2(rest = %7, last = %11):
            case rest
            | <[]>:
              %12 = <[]>
              fill last.<::>.2 := %12
              jump L1(%11)
            | <::>:
              x#2 = rest.<::>.1
              %13 = rest.<::>.2
              %14 = intToFloat x#2
              %15 = hole
              %16 = %14 :: %15
              %17 = open %16
              fill last.<::>.2 := %17
              jump L2(%13, %17)
      @out = %5
      return unit
    ");
}

#[test]
fn one_empty_list_is_used_at_types_of_different_sorts() {
    let source = r#"e = []; f = λn:Nat. {"s" :: e, n :: e, {a=1.5} :: e, [e, [true]]}; f 1"#;
    for program in [plain(source), simplified(source)] {
        assert_eq!(lsubc_machine::verify(&lay_out(&program)).map_err(|e| e.to_string()), Ok(()));
    }
}

#[test]
fn a_long_literal_has_one_place_that_makes_cells() {
    let items: Vec<_> = (0..2000).map(|item| item.to_string()).collect();
    let source = format!("out = ref [0]; out := [{}]", items.join(", "));
    assert_eq!(simplified(&source).to_string().matches(" :: ").count(), 2);
}

#[test]
fn an_enumeration_takes_a_byte_of_an_array() {
    let source = "make = λn:Int. array n (if n > 0 then <on=unit> else <off=unit>); a = make 1";
    assert_snapshot!(laid_out("make", source), @"
    make -> (pointer)
      block0(v0: int):
        v2: int = 0
        v3: int = call function1(v2)
        v4: int = Greater v0, v3
        branch v4, block2, block3
      block1(v1: int):
        v7: int = 0
        v8: int = GreaterOrEqual v0, v7
        check v8 else NegativeSize, v0
        v9: pointer = array v0 of byte(v1)
        return (v9)
      block2():
        v5: int = call function3()
        jump block1(v5)
      block3():
        v6: int = call function4()
        jump block1(v6)
    ");
}

#[test]
fn an_unused_element_keeps_its_checks() {
    assert_snapshot!(simplified("n = ref 1; let x = (array (!n) 2.5).(3) in unit"), @"
    entry main():
      @n = 1
      %1 = @n
      %2 = array %1 2.5
      check 0 <= 3 < %1
      return unit
    ");
}

#[test]
fn unused_input_and_parsing_stay_in_order() {
    let source =
        "let n = parseInt (readAll unit) in let size = stringLength (readAll unit) in unit";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = readAll unit
      n = parseInt %1
      %2 = readAll unit
      return unit
    ");
}

#[test]
fn only_a_coercion_that_can_fail_stays_uncatchable() {
    let source = "base Metres = Int; base Feet = Int; base Inches = Int;
         coerce Feet <: Inches = λf:Feet. Inches (12 * unwrap f);
         coerce Metres <: Float = λm:Metres. intToFloat (unwrap m);
         n = ref 1; out = ref {Inches 0, 0.0};
         out := (try {(Feet (!n)) as Inches, (Metres (!n)) as Float} with !out)";
    assert_snapshot!(simplified(source), @"
    entry main():
      @n = 1
      %1 = {0, 0.0}
      @out = %1
      join L1(%2) after:
        try:
          x = @n
          join L2(%3) after:
            uncatchable:
              %4 = unchecked 12 * x
              jump L2(%4)
          x#2 = @n
          %5 = intToFloat x#2
          %6 = {%3, %5}
          jump L1(%6)
        with:
          %7 = @out
          jump L1(%7)
      @out = %2
      return unit
    ");
}
