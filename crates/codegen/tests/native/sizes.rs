//! Functions and objects of extreme size.

use lsubc_codegen::{Error, Settings, object};
use lsubc_machine::{Operation, Program, Service};

use crate::builder::*;
use crate::collector::print_sum;
use crate::running::{expect, expect_within, options, transcript};

/// A record of the numbers below `count` as strings, so that each is live across a call for each
/// that follows.
fn record_of_strings(b: &mut Builder, count: i64) -> lsubc_machine::Value {
    let string = |number| {
        let number = b.int(number);
        b.service(Service::IntToString, &[number]).unwrap()
    };
    let fields: Vec<_> = (0..count).map(string).collect();
    b.allocate(&fields)
}

#[test]
fn thousands_of_live_pointers_take_linear_space() {
    let program = program(|b| {
        let record = record_of_strings(b, 3000);
        for index in [0, 1500, 2999] {
            let field = b.load(Pointer, record, index);
            b.print(field);
        }
    });
    expect(&program, "0 1500 2999");
    assert!(object(&program, &options(true)).unwrap().len() < 3000 * 200);
}

#[test]
fn thousands_of_live_numbers_wait_in_the_frame() {
    let mut program = Program::default();
    let multiples = function(&mut program, "multiples", [Int], &[Pointer], |b, [step]| {
        let mut fields = vec![step];
        (0..2000).for_each(|index| fields.push(b.add(fields[index], step)));
        let record = b.allocate(&fields);
        b.ret(&[record]);
    });
    entry(&mut program, |b| {
        let step = b.int(3);
        let record = b.call(multiples, &[step])[0];
        [0, 1000, 2000].into_iter().for_each(|index| b.print_field(record, index));
    });
    expect(&program, "3 3003 6003");
}

#[test]
fn a_frame_larger_than_the_guard_does_not_step_over_it() {
    let mut program = Program::default();
    let large = function(&mut program, "large", [], &[], |b, []| {
        b.span = line(2);
        b.call(b.this, &[]);
        record_of_strings(b, 10_000);
        b.ret(&[]);
    });
    entry(&mut program, |b| _ = b.call(large, &[]));
    let limits = Settings { max_stack: 1 << 20, ..Settings::default() };
    assert_eq!(transcript(&program, false, limits), "[stack overflow at test.lam:2:1]");
}

#[test]
fn a_long_list_literal_is_built_in_batches() {
    let program = program(|b| {
        let nil = b.null();
        let list = (1..=5000).fold(nil, |tail, item| {
            let item = b.int(item);
            b.allocate(&[tail, item])
        });
        print_sum(b, list);
    });
    expect(&program, "12502500");
}

#[test]
fn a_record_may_be_larger_than_the_nursery() {
    let program = program(|b| {
        let (boxed, last) = (b.boxed(1), b.int(2));
        let record = b.allocate(&[vec![boxed; 40_000], vec![last]].concat());
        b.print_field(record, 40_000);
        let boxed = b.load(Pointer, record, 39_999);
        b.print_field(boxed, 0);
    });
    expect_within(Settings { max_heap: 1 << 20, ..Settings::default() }, &program, "2 1");
}

#[test]
fn a_tag_past_the_limit_is_an_error() {
    let program = program(|b| _ = b.define(Pointer, Operation::Constant { tag: u32::MAX }));
    assert!(matches!(object(&program, &options(true)), Err(Error::ObjectTooLarge { .. })));
}

#[test]
fn a_program_may_be_empty() {
    expect(&Program::default(), "");
}
