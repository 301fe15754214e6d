//! The verifier and printer of the machine IR, tested here since this is where programs are built.

use lsubc_base::EntityRef;
use lsubc_machine::{
    Block, Condition, Element, OnFailure, Operation, Program, Stride, Terminator, verify,
};

use crate::builder::*;
use crate::calls::fibonacci;

#[track_caller]
fn rejected(complaint: &str, body: impl FnOnce(&mut Builder)) {
    let error = verify(&program(body)).unwrap_err();
    assert!(error.contains(complaint), "{error}");
}

#[test]
fn kinds_and_arities_must_match() {
    rejected("expected (int, int), found (float, int)", |b| {
        let real = b.float(1.0);
        b.plus(real, 1);
    });
    rejected("expected (int), found ()", |b| {
        let fibonacci = fibonacci(b.program);
        b.call(fibonacci, &[]);
    });
    rejected("the pointers do not come first", |b| {
        let fields = [b.int(1), b.null()];
        b.allocate(&fields);
    });
    rejected("a pointer has no such order", |b| {
        let null = b.null();
        b.compare(Condition::Less, null, null);
    });
}

#[test]
fn an_element_must_fit_its_stride() {
    rejected("the fill is not one element", |b| _ = b.array_of(Stride::Words(1), 1, &[]));
    for (complaint, kind, word) in
        [("a byte cannot hold a float", Float, 0), ("outside the element", Int, 1)]
    {
        rejected(complaint, |b| {
            let (array, index) = (b.null(), b.int(0));
            b.define(
                kind,
                Operation::LoadElement(Element { array, index, stride: Stride::Byte, word }),
            );
        });
    }
}

#[test]
fn a_definition_must_dominate_its_uses() {
    rejected("is not defined on every path", |b| {
        let mut inside = None;
        b.repeat(1, |b, _| inside = Some(b.int(1)));
        b.print(inside.unwrap());
    });
    rejected("is not defined on every path", |b| {
        let inside = std::cell::Cell::new(None);
        let body = |b: &mut Builder| {
            let one = b.int(1);
            inside.set(Some(b.add(one, one)));
        };
        b.attempt(body, |b| b.print(inside.get().unwrap()));
    });
}

#[test]
fn edges_follow_their_rules() {
    let ending = |complaint, end: fn(&mut Builder)| {
        rejected(complaint, |b| {
            end(b);
            let rest = b.block();
            b.switch_to(rest);
        });
    };
    ending("missing or the entry", |b| b.jump(Block::new(0), &[]));
    ending("a case is there twice", |b| {
        let (value, default) = (b.int(0), b.block());
        b.end(Terminator::Switch { value, cases: vec![(1, default); 2], default });
    });
    ending("expected (), found (int)", |b| {
        let (fibonacci, n) = (fibonacci(b.program), b.int(1));
        b.tail_call(fibonacci, &[n]);
    });
    ending("inside a `try`", |b| {
        b.function().blocks[Block::new(0)].on_failure = OnFailure::Catch(b.block());
        b.tail_call(b.this, &[]);
    });
}

#[test]
fn a_program_prints() {
    let mut program = Program::default();
    function(&mut program, "wrap", [Int], &[Pointer], |b, [n]| {
        let next = b.plus(n, 1);
        let object = b.allocate(&[next]);
        b.ret(&[object]);
    });
    let expected = "function0 wrap -> (pointer)
  block0(v0: int):
    v1: int = 1
    v2: int = checked Add v0, v1
    v3: pointer = allocate #0(v2)
    return (v3)
";
    assert!(program.to_string().ends_with(expected), "{program}");
}
