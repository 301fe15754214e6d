//! Failures that `try` catches, and those that it does not.

use lsubc_base::{EntityRef, Failure, Span, Symbol};
use lsubc_codegen::Settings;
use lsubc_machine::{Condition, FailureSite, FunctionId, Program, Service, Terminator};

use crate::builder::*;
use crate::running::{expect, expect_within};

const RAISED: &str = "`error` was raised, and no `try` caught it";

fn small() -> Settings {
    Settings { max_heap: 1 << 20, max_stack: 1 << 20, stress: false }
}

/// Fails at line 5, below this many frames that each allocate.
fn fail_at_depth(program: &mut Program) -> FunctionId {
    function(program, "descend", [Int], &[Int], |b, [depth]| {
        let (bottom, kept) = (b.is(depth, Condition::Equal, 0), b.allocate(&[depth]));
        b.span = line(5);
        b.leave_if(bottom, |b| b.fail());
        b.span = line(6);
        let smaller = b.plus(depth, -1);
        b.call(b.this, &[smaller]);
        let result = b.load(Int, kept, 0);
        b.ret(&[result]);
    })
}

/// Allocates a list for ever, at line 9.
pub fn exhaust_heap(b: &mut Builder) {
    let nil = b.null();
    let list = b.slot(nil);
    b.span = line(9);
    b.repeat(i64::MAX, |b, index| {
        let tail = b.get(list);
        let longer = b.allocate(&[tail, index]);
        b.set(list, longer);
    });
}

/// Recurses for ever, at line 6.
pub fn exhaust_stack(b: &mut Builder) {
    let (descend, depth) = (fail_at_depth(b.program), b.int(-1));
    b.call(descend, &[depth]);
}

#[test]
fn a_handler_far_up_the_stack_finds_its_values_and_slots() {
    let mut program = Program::default();
    let descend = fail_at_depth(&mut program);
    let catcher = function(&mut program, "catcher", [Int, Float], &[], |b, [depth, real]| {
        let kept = b.boxed(1);
        let (pointer, number) = (b.slot(kept), b.slot(depth));
        let body = |b: &mut Builder| {
            let (two, three) = (b.boxed(2), b.int(3));
            b.set(pointer, two);
            b.set(number, three);
            b.call(descend, &[depth]);
            b.set(pointer, kept);
        };
        b.attempt(body, |b| {
            let (pointer, number) = (b.get(pointer), b.get(number));
            [kept, pointer].into_iter().for_each(|object| b.print_field(object, 0));
            [number, depth, real].into_iter().for_each(|value| b.print(value));
        });
        b.ret(&[]);
    });
    entry(&mut program, |b| {
        b.repeat(2, |b, index| {
            let arguments = [b.plus(index, 100), b.float(0.5)];
            b.call(catcher, &arguments);
            b.print(index);
        });
    });
    expect(&program, "1 2 3 100 0.5 0 1 2 3 101 0.5 1");
}

#[test]
fn a_failure_in_a_handler_goes_to_the_next_one_out() {
    let program = program(|b| {
        let (descend, zero) = (fail_at_depth(b.program), b.int(0));
        let inner_handler = |b: &mut Builder| {
            b.say("inner");
            b.call(descend, &[zero]);
        };
        b.attempt(|b| b.attempt(|b| b.check(zero), inner_handler), |b| b.say("outer"));
    });
    expect(&program, "inner outer");
}

#[test]
fn an_uncaught_failure_keeps_the_output_and_the_session() {
    let mut program = Program::default();
    let descend = fail_at_depth(&mut program);
    entry(&mut program, |b| {
        b.say("before");
        let depth = b.int(3);
        b.call(descend, &[depth]);
    });
    entry(&mut program, |b| b.say("after"));
    expect(&program, &format!("before [{RAISED} at test.lam:5:1] after"));
}

#[test]
fn code_without_a_place_borrows_that_of_its_caller_or_entry() {
    let mut program = Program::default();
    let shared = function(&mut program, "shared", [], &[], |b, []| b.fail());
    entry(&mut program, |b| {
        b.span = line(7);
        b.call(shared, &[]);
    });
    entry(&mut program, |b| {
        b.function().span = line(8);
        b.call(shared, &[]);
    });
    expect(&program, &format!("[{RAISED} at test.lam:7:1] [{RAISED} at test.lam:8:1]"));
}

#[test]
fn exhaustion_passes_every_try_and_leaves_the_session_usable() {
    let mut program = Program::default();
    for exhaust in [exhaust_stack, exhaust_heap, exhaust_stack, exhaust_heap] {
        entry(&mut program, |b| b.attempt(exhaust, |b| b.say("caught")));
        entry(&mut program, |b| {
            let one = b.boxed(1);
            b.print_field(one, 0);
        });
    }
    let once = "[stack overflow at test.lam:6:1] 1 [out of memory at test.lam:9:1] 1";
    expect_within(small(), &program, &format!("{once} {once}"));
}

#[test]
fn a_string_that_doubles_for_ever_runs_out_of_memory() {
    let program = program(|b| {
        let seed = b.string("x");
        let text = b.slot(seed);
        b.span = line(4);
        b.repeat(100, |b, _| {
            let half = b.get(text);
            let whole = b.service(Service::Concatenate, &[half, half]).unwrap();
            b.set(text, whole);
        });
    });
    expect_within(small(), &program, "[out of memory at test.lam:4:1]");
}

#[test]
fn an_overflow_in_shared_code_is_placed_at_the_call_that_led_there() {
    let mut program = Program::default();
    let shared = function(&mut program, "shared", [Int], &[], |b, [n]| {
        b.service(Service::IntToString, &[n]);
        b.call(b.this, &[n]);
        b.ret(&[]);
    });
    entry(&mut program, |b| {
        let n = b.int(0);
        b.span = line(3);
        b.call(shared, &[n]);
    });
    expect_within(small(), &program, "[stack overflow at test.lam:3:1]");
}

#[test]
fn an_overflow_while_a_frame_grows_for_a_tail_call_has_a_place() {
    let mut program = Program::default();
    let wide = FunctionId::new(1);
    let narrow = function(&mut program, "narrow", [Int], &[], |b, [n]| b.tail_call(wide, &[n; 90]));
    function(&mut program, "wide", [Int; 90], &[], |b, arguments| {
        b.span = line(2);
        b.call(narrow, &arguments[89..]);
        b.ret(&[]);
    });
    entry(&mut program, |b| {
        let n = b.int(0);
        b.span = Span::default();
        b.call(narrow, &[n]);
    });
    expect_within(small(), &program, "[stack overflow at test.lam:2:1]");
}

#[test]
fn a_string_completes_the_message_unless_the_failure_is_caught() {
    let cast = |b: &mut Builder| {
        let number = b.int(42);
        let text = b.service(Service::IntToString, &[number]).unwrap();
        let site = FailureSite { failure: Failure::Cast(Symbol::new("Bool")), span: line(3) };
        b.end(Terminator::FailWith(site, text));
        let rest = b.block();
        b.switch_to(rest);
    };
    let mut program = Program::default();
    let callee = function(&mut program, "cast", [], &[], |b, []| cast(b));
    entry(&mut program, |b| {
        let kept = b.boxed(1);
        b.attempt(cast, |b| b.print_field(kept, 0));
        b.attempt(|b| _ = b.call(callee, &[]), |b| b.print_field(kept, 0));
        cast(b);
    });
    expect(&program, "1 1 [the cast to Bool failed: the value is 42 at test.lam:3:1]");
}

#[test]
fn a_failure_in_a_fatal_block_passes_every_try() {
    let raised = format!("[{RAISED} at test.lam:5:1]");
    let deep: fn(&mut Builder) = |b| {
        let (descend, depth) = (fail_at_depth(b.program), b.int(3));
        b.call(descend, &[depth]);
    };
    let check: fn(&mut Builder) = |b| {
        let zero = b.int(0);
        b.check(zero);
    };
    for (failure, expected) in [
        (deep, raised.as_str()),
        (check, "[integer division by zero at test.lam:2:1]"),
        (|b| b.check_index(1, 1), "[array index out of range: index 1, length 1 at test.lam:2:1]"),
    ] {
        let mut program = Program::default();
        let coercion = function(&mut program, "coercion", [], &[], |b, []| {
            b.span = line(2);
            b.fatally(failure);
            b.ret(&[]);
        });
        entry(&mut program, |b| b.attempt(|b| _ = b.call(coercion, &[]), |b| b.say("caught")));
        expect(&program, expected);
    }
}

#[test]
fn a_try_below_a_fatal_block_still_catches() {
    let mut program = Program::default();
    let catcher = function(&mut program, "catcher", [], &[], |b, []| {
        let (descend, depth) = (fail_at_depth(b.program), b.int(3));
        b.attempt(|b| _ = b.call(descend, &[depth]), |b| b.say("caught"));
        b.ret(&[]);
    });
    entry(&mut program, |b| b.fatally(|b| _ = b.call(catcher, &[])));
    expect(&program, "caught");
}
