//! Arrays, small and large, and what the collector does with them.

use lsubc_codegen::Settings;
use lsubc_machine::{Element, Instruction, Operation, Program, Stride, Value, Word};

use crate::builder::*;
use crate::running::{expect, expect_within, jit};

/// Lengths on either side of the size from which an array never moves.
const SMALL_AND_LARGE: [i64; 2] = [5, 200_000];

fn element(array: Value, index: Value, words: u32, word: u32) -> Element {
    Element { array, index, stride: Stride::Words(words), word }
}

fn get(b: &mut Builder, word: Word, element: Element) -> Value {
    b.define(word, Operation::LoadElement(element))
}

fn set(b: &mut Builder, element: Element, value: Value) {
    b.push(Instruction::StoreElement { element, value });
}

/// Prints the sum of an array of boxed numbers.
fn print_sum(b: &mut Builder, array: Value, length: i64) {
    let zero = b.int(0);
    let sum = b.slot(zero);
    b.repeat(length, |b, index| {
        let boxed = get(b, Pointer, element(array, index, 1, 0));
        let (number, before) = (b.load(Int, boxed, 0), b.get(sum));
        let after = b.add(before, number);
        b.set(sum, after);
    });
    let sum = b.get(sum);
    b.print(sum);
}

#[test]
fn elements_of_several_words_are_filled_stored_and_traced() {
    for length in SMALL_AND_LARGE {
        let program = program(|b| {
            let fill = [b.boxed(1), b.int(2), b.float(3.0)];
            let array = b.array(length, &fill);
            let [first, second, last] = [0, 1, length - 1].map(|index| b.int(index));
            for (word, value) in (0..).zip([b.boxed(4), b.int(5), b.float(6.0)]) {
                set(b, element(array, second, 3, word), value);
            }
            b.churn();
            for index in [first, second, last] {
                let [boxed, number, real] = [(Pointer, 0), (Int, 1), (Float, 2)]
                    .map(|(kind, word)| get(b, kind, element(array, index, 3, word)));
                b.print_field(boxed, 0);
                b.print(number);
                b.print(real);
            }
        });
        expect(&program, "1 2 3.0 4 5 6.0 1 2 3.0");
    }
}

#[test]
fn a_byte_is_stored_without_touching_its_neighbours() {
    for (length, fill) in [(5, 0), (5, 255), (200_001, 0), (200_001, 255)] {
        let program = program(|b| {
            let (value, seven) = (b.int(fill), b.int(7));
            let array = b.array_of(Stride::Byte, length, &[value]);
            let bytes = [3, 2, 1].map(|back| Element {
                array,
                index: b.int(length - back),
                stride: Stride::Byte,
                word: 0,
            });
            set(b, bytes[1], seven);
            b.churn();
            for byte in bytes {
                let byte = get(b, Int, byte);
                b.print(byte);
            }
        });
        expect(&program, &format!("{fill} 7 {fill}"));
    }
}

#[test]
fn an_array_without_contents_has_its_length() {
    let program = program(|b| {
        let boxed = b.boxed(1);
        let arrays = [b.array(i64::MAX, &[]), b.array(0, &[boxed])];
        b.churn();
        for array in arrays {
            let length = b.define(Int, Operation::Length(array));
            b.print(length);
        }
    });
    expect(&program, "9223372036854775807 0");
}

#[test]
fn young_objects_stored_all_over_an_old_array_survive() {
    for length in SMALL_AND_LARGE {
        let program = program(|b| {
            let nil = b.null();
            let array = b.array(length, &[nil]);
            b.churn();
            b.repeat(length, |b, index| {
                let boxed = b.allocate(&[index]);
                set(b, element(array, index, 1, 0), boxed);
            });
            b.churn();
            print_sum(b, array, length);
        });
        expect(&program, &(length * (length - 1) / 2).to_string());
    }
}

#[test]
fn large_arrays_keep_each_other_alive_and_are_freed_when_dead() {
    let program = program(|b| {
        let (boxed, zero) = (b.boxed(3), b.int(0));
        let inner = b.array(20_000, &[boxed]);
        let between = b.allocate(&[inner]);
        let outer = b.array(20_000, &[between]);
        let one = b.int(1);
        set(b, element(outer, one, 1, 0), outer);
        b.repeat(200, |b, index| _ = b.array(50_000, &[index]));
        let between = get(b, Pointer, element(outer, zero, 1, 0));
        let inner = b.load(Pointer, between, 0);
        print_sum(b, inner, 20_000);
    });
    expect_within(Settings { max_heap: 2 << 20, ..Settings::default() }, &program, "60000");
}

#[test]
fn a_young_fill_and_later_stores_cause_no_more_major_collections() {
    let majors = |rounds| {
        let program = program(|b| {
            let boxed = b.boxed(1);
            let array = b.array(500_000, &[boxed]);
            b.repeat(rounds, |b, index| {
                let boxed = b.boxed(1);
                set(b, element(array, index, 1, 0), boxed);
                b.churn();
            });
            print_sum(b, array, 500_000);
        });
        let (mut jit, mut output) = (jit(&program, true, Settings::default()), Vec::new());
        jit.run_all(&mut output).unwrap();
        assert_eq!(output, b"500000 ");
        jit.statistics().major_collections
    };
    assert_eq!([majors(1), majors(100)], [0, 0]);
}

#[test]
fn an_index_is_checked_at_both_ends() {
    let mut program = program(|b| {
        b.check_index(1, 2);
        b.attempt(|b| b.check_index(2, 2), |b| b.say("caught"));
    });
    for index in [5, -1] {
        entry(&mut program, |b| {
            b.span = line(4);
            b.check_index(index, 2);
        });
    }
    let failure =
        |index| format!("[array index out of range: index {index}, length 2 at test.lam:4:1]");
    expect(&program, &format!("caught {} {}", failure(5), failure(-1)));
}

#[test]
fn an_impossible_size_is_out_of_memory_past_any_try() {
    let mut program = Program::default();
    for length in [i64::MAX, 1 << 61, 1 << 40, 1 << 17] {
        entry(&mut program, |b| {
            b.span = line(7);
            let zero = b.int(0);
            b.attempt(|b| _ = b.array(length, &[zero]), |b| b.say("caught"));
        });
    }
    let limits = Settings { max_heap: 1 << 20, ..Settings::default() };
    expect_within(limits, &program, &["[out of memory at test.lam:7:1]"; 4].join(" "));
}
