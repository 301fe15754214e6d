//! Objects survive collections, wherever the only pointer to them is.

use lsubc_codegen::Settings;
use lsubc_machine::{Binary, Condition, FunctionId, Instruction, Operation, Program, Value};

use crate::builder::*;
use crate::running::{expect, jit, transcript};

/// `n` gives the list of `n` down to 1, by a recursion that allocates on its way down.
pub fn descending(program: &mut Program) -> FunctionId {
    function(program, "descending", [Int], &[Pointer], |b, [n]| {
        let (done, nil) = (b.is(n, Condition::Equal, 0), b.null());
        b.leave_if(done, |b| b.ret(&[nil]));
        let (head, smaller) = (b.allocate(&[n]), b.plus(n, -1));
        let tail = b.call(b.this, &[smaller])[0];
        let head = b.load(Int, head, 0);
        let list = b.allocate(&[tail, head]);
        b.ret(&[list]);
    })
}

pub fn print_sum(b: &mut Builder, list: Value) {
    let ((head, [rest, sum]), zero) = (b.block_with([Pointer, Int]), b.int(0));
    b.jump(head, &[list, zero]);
    b.switch_to(head);
    let nil = b.null();
    let more = b.compare(Condition::NotEqual, rest, nil);
    b.leave_if(more, |b| {
        let (tail, item) = (b.load(Pointer, rest, 0), b.load(Int, rest, 1));
        let sum = b.add(sum, item);
        b.jump(head, &[tail, sum]);
    });
    b.print(sum);
}

pub fn sum_by_recursion(depth: i64) -> Program {
    let mut program = Program::default();
    let descending = descending(&mut program);
    entry(&mut program, |b| {
        let depth = b.int(depth);
        let list = b.call(descending, &[depth])[0];
        print_sum(b, list);
    });
    program
}

#[test]
fn every_frame_is_a_root() {
    expect(&sum_by_recursion(20_000), "200010000");
}

#[test]
fn ten_million_frames_take_few_collections() {
    let mut jit = jit(&sum_by_recursion(10_000_000), true, Settings::default());
    let mut output = Vec::new();
    jit.run_all(&mut output).unwrap();
    assert_eq!(output, b"50000005000000 ");
    let statistics = jit.statistics();
    assert!(statistics.minor_collections + statistics.major_collections < 40, "{statistics:?}");
    assert_eq!(statistics.bytes_allocated, 10_000_000 * (16 + 24) + 32);
}

#[test]
fn stress_collects_at_every_allocation() {
    let program = program(|b| b.repeat(100, |b, index| _ = b.allocate(&[index])));
    let mut jit = jit(&program, true, Settings { stress: true, ..Settings::default() });
    jit.run_all(&mut Vec::new()).unwrap();
    let statistics = jit.statistics();
    assert_eq!(statistics.minor_collections + statistics.major_collections, 100);
    assert!(statistics.major_collections > 10 && statistics.minor_collections > 10);
}

#[test]
fn registers_survive_the_slow_path_of_an_allocation() {
    for count in [3, 20, 60] {
        let program = program(|b| {
            let source = b.boxed(1);
            b.say("");
            let one = b.load(Int, source, 0);
            let real = b.define(Float, Operation::Unary(lsubc_machine::Unary::IntToFloat, one));
            let (mut numbers, mut reals) = (vec![one], vec![real]);
            for index in 1..count {
                numbers.push(b.add(numbers[index - 1], one));
                reals.push(b.binary(Binary::FloatAdd, reals[index - 1], real));
            }
            // The object is the only use of the reals, and comes after the collection.
            let boxes: Vec<_> = numbers.iter().map(|&number| b.allocate(&[number])).collect();
            b.repeat(3, |b, _| _ = b.allocate(&reals));
            let all = b.allocate(&[boxes, numbers, reals].concat());
            for index in 0..count as u32 {
                let boxed = b.load(Pointer, all, index);
                b.print_field(boxed, 0);
                b.print_field(all, count as u32 + index);
                let real = b.load(Float, all, 2 * count as u32 + index);
                b.print(real);
            }
        });
        let expected: String = (1..=count).map(|n| format!(" {n} {n} {n}.0")).collect();
        expect(&program, &expected);
    }
}

#[test]
fn an_old_object_keeps_the_young_one_stored_into_it() {
    let program = program(|b| {
        let nil = b.null();
        let cell = b.allocate(&[nil]);
        b.repeat(100_000, |b, index| {
            let tail = b.load(Pointer, cell, 0);
            let list = b.allocate(&[tail, index]);
            b.store(cell, 0, list);
        });
        let list = b.load(Pointer, cell, 0);
        print_sum(b, list);
    });
    expect(&program, "4999950000");
}

#[test]
fn a_store_after_the_remembered_set_has_filled_is_not_lost() {
    let program = program(|b| {
        let nil = b.null();
        let old = b.allocate(&[nil, nil]);
        b.churn();
        let (young, last) = (b.boxed(1), b.boxed(2));
        b.repeat(1_000_000, |b, _| {
            b.store(old, 0, young);
            b.store(old, 0, nil);
        });
        b.store(old, 1, last);
        b.churn();
        let last = b.load(Pointer, old, 1);
        b.print_field(last, 0);
    });
    expect(&program, "2");
}

#[test]
fn globals_last_from_entry_to_entry() {
    let mut program = Program::default();
    let globals = [Int, Pointer, Float].map(|word| program.globals.push(word));
    entry(&mut program, |b| {
        let values = [b.int(1), b.boxed(2), b.float(3.0)];
        globals.into_iter().zip(values).for_each(|(g, v)| b.push(Instruction::SetGlobal(g, v)));
    });
    entry(&mut program, |b| b.repeat(100_000, |b, index| _ = b.allocate(&[index])));
    entry(&mut program, |b| {
        let [one, two, three] =
            globals.map(|g| b.define(b.program.globals[g], Operation::Global(g)));
        b.print(one);
        b.print_field(two, 0);
        b.print(three);
    });
    expect(&program, "1 2 3.0");
}

#[test]
fn garbage_does_not_count_against_the_heap_limit() {
    let mut program = Program::default();
    let descending = descending(&mut program);
    entry(&mut program, |b| {
        let length = b.int(20_000);
        let kept = b.call(descending, &[length])[0];
        b.repeat(200, |b, _| _ = b.call(descending, &[length]));
        print_sum(b, kept);
    });
    let limits = Settings { max_heap: 2 << 20, ..Settings::default() };
    assert_eq!(transcript(&program, true, limits), "200010000");
}
