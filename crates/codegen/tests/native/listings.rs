//! The text of the generated code.

use lsubc_codegen::{assembly, clif};
use lsubc_machine::{Binary, Program};

use crate::builder::*;
use crate::calls::fibonacci;
use crate::running::options;

#[test]
fn calls_show_the_names_of_their_callees() {
    let mut program = Program::default();
    fibonacci(&mut program);
    fibonacci(&mut program);
    let clif = clif(&program, &options(true)).unwrap();
    assert_eq!([&clif[0].name, &clif[1].name], ["fib_0", "fib_1"]);
    assert!(clif[1].text.contains("colocated %fib_1"), "{}", clif[1].text);
    let text = &assembly(&program, &options(true)).unwrap()[1].text;
    assert!(text.contains("fib_1") && !text.contains("TestCase"), "{text}");
}

#[test]
fn a_division_by_a_constant_is_a_multiplication() {
    let mut program = Program::default();
    function(&mut program, "digit", [Int], &[Int], |b, [n]| {
        let ten = b.int(10);
        let digit = b.binary(Binary::Remainder, n, ten);
        b.ret(&[digit]);
    });
    let text = &assembly(&program, &options(true)).unwrap()[0].text;
    assert!(text.contains("mul") && !text.contains("div") && !text.contains("rem"), "{text}");
}

#[test]
fn an_allocation_puts_no_pointer_on_the_stack() {
    let mut program = Program::default();
    function(&mut program, "nest", [Pointer, Pointer], &[Pointer], |b, [left, right]| {
        let inner = b.allocate(&[left, right]);
        let outer = b.allocate(&[inner, left]);
        b.ret(&[outer]);
    });
    let text = &clif(&program, &options(true)).unwrap()[0].text;
    assert!(!text.contains("stack_addr"), "{text}");
    assert_eq!(text.matches("brif").count(), 1, "{text}");
}
