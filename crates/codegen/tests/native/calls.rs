//! Calls, results and branches.

use lsubc_base::EntityRef;
use lsubc_codegen::Settings;
use lsubc_machine::{Condition, FunctionId, MOST_RESULTS, Operation, Program, Terminator};

use crate::builder::*;
use crate::running::{expect, expect_within};

pub fn fibonacci(program: &mut Program) -> FunctionId {
    function(program, "fib", [Int], &[Int], |b, [n]| {
        let small = b.is(n, Condition::Less, 2);
        b.leave_if(small, |b| b.ret(&[n]));
        let [left, right] = [-1, -2].map(|step| {
            let smaller = b.plus(n, step);
            b.call(b.this, &[smaller])[0]
        });
        let sum = b.add(left, right);
        b.ret(&[sum]);
    })
}

#[test]
fn a_function_calls_itself_twice() {
    let mut program = Program::default();
    let fibonacci = fibonacci(&mut program);
    entry(&mut program, |b| {
        let n = b.int(20);
        let result = b.call(fibonacci, &[n])[0];
        b.print(result);
    });
    expect(&program, "6765");
}

#[test]
fn the_most_results_come_back_in_order() {
    let mut program = Program::default();
    let many = function(&mut program, "many", [], &[Pointer; MOST_RESULTS], |b, []| {
        let results: Vec<_> = (0..MOST_RESULTS).map(|index| b.boxed(index as i64)).collect();
        b.ret(&results);
    });
    entry(&mut program, |b| {
        let body =
            |b: &mut Builder| b.call(many, &[]).into_iter().for_each(|x| b.print_field(x, 0));
        body(b);
        b.attempt(body, |b| b.say("failed"));
    });
    expect(&program, "0 1 2 3 4 5 6 7 0 1 2 3 4 5 6 7");
}

#[test]
fn tail_calls_that_change_the_number_of_arguments_take_constant_stack() {
    let mut program = Program::default();
    let narrow = FunctionId::new(1);
    let wide = function(&mut program, "wide", [Pointer; 14], &[Int], |b, boxes| {
        let (count, step) = (b.load(Int, boxes[0], 0), b.load(Int, boxes[12], 0));
        let count = b.add(count, step);
        b.boxed(0);
        b.tail_call(narrow, &[count, boxes[13]]);
    });
    function(&mut program, "narrow", [Int, Pointer], &[Int], |b, [count, kept]| {
        let done = b.is(count, Condition::Equal, 0);
        b.leave_if(done, |b| {
            b.say("done");
            let result = b.load(Int, kept, 0);
            b.ret(&[result]);
        });
        let mut arguments = [b.boxed(-1); 14];
        (arguments[0], arguments[13]) = (b.allocate(&[count]), kept);
        b.tail_call(wide, &arguments);
    });
    entry(&mut program, |b| {
        let arguments = [b.int(50_000), b.boxed(42)];
        let result = b.call(narrow, &arguments)[0];
        b.print(result);
        b.print_field(arguments[1], 0);
    });
    let limits = Settings { max_stack: 64 << 10, ..Settings::default() };
    expect_within(limits, &program, "done 42 42");
}

#[test]
fn a_switch_finds_few_many_and_sparse_cases() {
    for cases in [vec![], vec![1, 3], (0..8).collect(), vec![0, 2, 3, 4, 5, 9, u32::MAX]] {
        let program = program(|b| {
            b.repeat(10, |b, value| {
                let (kept, after) = (b.boxed(7), b.block());
                let blocks: Vec<_> = cases.iter().map(|&case| (case, b.block())).collect();
                b.end(Terminator::Switch { value, cases: blocks.clone(), default: after });
                for (case, block) in blocks {
                    b.switch_to(block);
                    b.say(&format!("case{case}"));
                    b.jump(after, &[]);
                }
                b.switch_to(after);
                b.print_field(kept, 0);
            });
        });
        let show = |n| if cases.contains(&n) { format!("case{n} 7") } else { "7".into() };
        expect(&program, &(0..10).map(show).collect::<Vec<_>>().join(" "));
    }
}

#[test]
fn static_and_allocated_objects_keep_their_tags() {
    let program = program(|b| {
        let (tag, fields) = (0xff_ffff, vec![b.int(0); 200]);
        let allocated = b.define(Pointer, Operation::Allocate { tag, fields, span: b.span });
        for object in [b.define(Pointer, Operation::Constant { tag: 5 }), allocated] {
            let tag = b.define(Int, Operation::Tag(object));
            b.print(tag);
        }
    });
    expect(&program, "5 16777215");
}

#[test]
fn an_exhaustive_switch_finds_each_case() {
    for (first, step) in [(0, 1), (1, 1), (0, 2), (3, 100)] {
        let cases: Vec<u32> = (0..9).map(|index| first + index * step).collect();
        let mut program = Program::default();
        let name = function(&mut program, "name", [Int], &[], |b, [value]| {
            let default = b.block();
            let blocks: Vec<_> = cases.iter().map(|&case| (case, b.block())).collect();
            b.end(Terminator::Switch { value, cases: blocks.clone(), default });
            for (case, block) in blocks {
                b.switch_to(block);
                b.say(&case.to_string());
                b.ret(&[]);
            }
            b.switch_to(default);
            b.end(Terminator::Unreachable);
        });
        entry(&mut program, |b| {
            for &case in &cases {
                let value = b.int(case.into());
                b.call(name, &[value]);
            }
        });
        expect(&program, &cases.iter().map(u32::to_string).collect::<Vec<_>>().join(" "));
    }
}
