//! Numbers, against Rust's own arithmetic.

use lsubc_codegen::Settings;
use lsubc_machine::{Binary, Checked, Condition, Operation, Program, Unary};

use crate::builder::*;
use crate::running::{Executable, expect, transcript};

const EDGES: [i64; 8] = [i64::MIN, i64::MIN + 1, -7, -1, 0, 1, 3, i64::MAX];

/// Through memory that Cranelift cannot see into, the number is no longer a constant.
fn opaque(b: &mut Builder, number: i64) -> lsubc_machine::Value {
    let cell = b.boxed(number);
    b.say("");
    b.load(Int, cell, 0)
}

#[test]
fn checked_arithmetic_fails_exactly_when_it_overflows() {
    type Oracle = fn(i64, i64) -> Option<i64>;
    let operators: [(Checked, Oracle); 3] = [
        (Checked::Add, i64::checked_add),
        (Checked::Subtract, i64::checked_sub),
        (Checked::Multiply, i64::checked_mul),
    ];
    let (mut program, mut expected) = (Program::default(), String::new());
    for (operator, oracle) in operators {
        for right in EDGES {
            let apply = function(&mut program, "apply", [Int, Int], &[], |b, [x, y]| {
                let constant = b.int(right);
                for (left, right) in [(x, y), (x, constant), (constant, x)] {
                    let compute = |b: &mut Builder| {
                        let result = b.checked(operator, left, right);
                        b.print(result);
                    };
                    b.attempt(compute, |b| b.say("overflow"));
                }
                b.ret(&[]);
            });
            entry(&mut program, |b| {
                for left in EDGES {
                    let arguments = [b.int(left), b.int(right)];
                    b.call(apply, &arguments);
                    for result in [oracle(left, right), oracle(left, right), oracle(right, left)] {
                        expected += &result.map_or("overflow ".into(), |n| format!("{n} "));
                    }
                }
            });
        }
    }
    expect(&program, expected.trim_end());
}

#[test]
fn division_truncates_whether_or_not_the_divisor_is_constant() {
    let mut expected = String::new();
    let program = program(|b| {
        for (left, right) in [(i64::MIN, 7), (-9, 4), (9, -4), (i64::MAX, 10), (i64::MIN, -1)] {
            let (dividend, variable) = (opaque(b, left), opaque(b, right));
            expected += "  ";
            for divisor in [variable, b.int(right)] {
                for (operator, result) in [
                    (Binary::Divide, left.checked_div(right)),
                    (Binary::Remainder, Some(left.wrapping_rem(right))),
                    (Binary::UnsignedDivide, Some((left as u64 / right as u64) as i64)),
                    (Binary::UnsignedRemainder, Some((left as u64 % right as u64) as i64)),
                ] {
                    let Some(result) = result else { continue };
                    let value = b.binary(operator, dividend, divisor);
                    b.print(value);
                    expected += &format!("{result} ");
                }
            }
        }
    });
    expect(&program, expected.trim_end());
}

#[test]
fn floats_round_and_convert() {
    let program = program(|b| {
        let six = b.int(6);
        let (six, quarter) =
            (b.define(Float, Operation::Unary(Unary::IntToFloat, six)), b.float(0.25));
        let mut number = b.binary(Binary::FloatAdd, six, quarter);
        for operator in [Unary::SquareRoot, Unary::FloatNegate, Unary::FloatFloor] {
            number = b.define(Float, Operation::Unary(operator, number));
            b.print(number);
        }
        let whole = b.define(Int, Operation::Unary(Unary::FloatToInt, number));
        b.print(whole);
    });
    expect(&program, "2.5 -2.5 -3.0 -3");
}

/// On x86-64, an executable rounds without the instruction that the JIT uses.
#[test]
fn floor_is_exact_in_the_jit_and_in_an_executable() {
    let whole = (1_u64 << 52) as f64;
    let magnitudes = [0.0, 5e-324, 0.5, 1.0, 2.75, whole - 0.5, whole, whole + 1.0, 1e19, 1e300];
    let magnitudes = magnitudes.into_iter().chain([f64::INFINITY, f64::NAN]);
    let numbers: Vec<f64> = magnitudes.flat_map(|number| [number, -number]).collect();
    let expected = program(|b| {
        for number in &numbers {
            let rounded = b.float(number.floor());
            b.print(rounded);
        }
    });
    let expected = transcript(&expected, true, Settings::default());
    let program = program(|b| {
        for &number in &numbers {
            let number = b.float(number);
            let cell = b.allocate(&[number]);
            // A call keeps Cranelift from seeing that the number is a constant.
            b.say("");
            let number = b.load(Float, cell, 0);
            let rounded = b.define(Float, Operation::Unary(Unary::FloatFloor, number));
            b.print(rounded);
        }
    });
    let (_, built, _) = Executable::new(&program).shell("\"$0\"");
    for printed in [built, transcript(&program, true, Settings::default())] {
        assert_eq!(Vec::from_iter(printed.split_whitespace()), Vec::from_iter(expected.split(' ')));
    }
}

#[test]
fn comparisons_respect_signs_and_nan() {
    use Condition::*;
    let program = program(|b| {
        let (minus, plus, nan, one) = (b.int(-1), b.int(1), b.float(f64::NAN), b.float(1.0));
        for (left, right) in [(minus, plus), (nan, one), (one, one)] {
            for condition in [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual] {
                let truth = b.compare(condition, left, right);
                b.print(truth);
            }
        }
        let condition = b.compare(Below, minus, plus);
        b.print(condition);
    });
    expect(&program, "0 1 1 1 0 0 0 1 0 0 0 0 1 0 0 1 0 1 0");
}
