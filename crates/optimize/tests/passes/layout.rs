//! The representation that each kind of value gets.

use insta::assert_snapshot;

use crate::laid_out;

#[test]
fn a_small_record_is_the_words_that_are_read() {
    let source = r#"make = λn:Nat. {x=1.5, unread="u", count=n, nothing=unit};
         p = make 1; used = {p.x, p.count, p.nothing}"#;
    assert_snapshot!(laid_out("make", source), @"
    make -> (int, float)
      block0(v0: int):
        v1: float = 1.5
        return (v0, v1)
    ");
}

#[test]
fn a_large_record_is_boxed_with_its_pointers_first() {
    let source = r#"make = λn:Nat. {n, n, n, n, n, n, "s"};
         p = make 1; used = {p.1, p.2, p.3, p.4, p.5, p.6, p.7}"#;
    assert_snapshot!(laid_out("make", source), @r#"
    make -> (pointer)
      block0(v0: int):
        v1: pointer = "s"
        v2: pointer = allocate #0(v1, v0, v0, v0, v0, v0, v0)
        return (v2)
    "#);
}

#[test]
fn a_small_variant_is_a_tag_and_shared_words() {
    let source = r#"V = <name:String, size:Nat>;
         make = λb:Bool. (if b then <name="s"> else <size=2>) as V;
         used = case make true of <name=s> ==> print s | <size=n> ==> ref n := 0"#;
    assert_snapshot!(laid_out("make", source), @r#"
    make -> (pointer, int, int)
      block0(v0: int):
        branch v0, block1, block2
      block1():
        v1: pointer = "s"
        tail call function2(v1)
      block2():
        v2: int = 2
        tail call function3(v2)
    "#);
}

#[test]
fn a_chain_of_closures_is_a_nullable_pointer() {
    let source = "chain = ref (λx:Nat. x);
         let rest = !chain in chain := (λx:Nat. rest x);
         result = !chain 0";
    assert_snapshot!(laid_out("apply", source), @"
    apply -> (int)
      block0(v0: pointer, v1: int):
        v2: pointer = null
        v3: int = Equal v0, v2
        branch v3, block1, block2
      block1():
        tail call function2(v1)
      block2():
        v4: pointer = v0[0]
        tail call function3(v4, v1)
    ");
}

#[test]
fn a_cell_holds_the_words_of_its_contents() {
    let source = "swap = λcell:Ref {Nat, Float}. let old = !cell in cell := {old.1, old.2};
         swap (ref {1, 2.0})";
    assert_snapshot!(laid_out("swap", source), @"
    swap -> ()
      block0(v0: pointer):
        v1: int = v0[0]
        v2: float = v0[1]
        v0[0] := v1
        v0[1] := v2
        return ()
    ");
}

#[test]
fn a_division_has_only_the_checks_that_it_needs() {
    let source = "f = λn:Nat. div (n % 10) n; result = f 1";
    assert_snapshot!(laid_out("f", source), @"
    f -> (int)
      block0(v0: int):
        v1: int = 10
        v2: int = UnsignedRemainder v0, v1
        v3: int = 0
        v4: int = NotEqual v0, v3
        check v4 else DivisionByZero, v2
        v5: int = UnsignedDivide v2, v0
        return (v5)
    ");
}
