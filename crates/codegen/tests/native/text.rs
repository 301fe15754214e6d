//! The services on strings.

use lsubc_base::LONGEST_DESCRIPTION;
use lsubc_machine::{Binary, Operation, Service, Unary, Value};

use crate::builder::*;
use crate::running::expect;

#[test]
fn values_become_text() {
    let program = program(|b| {
        let (one, least, text) = (b.float(1.0), b.int(i64::MIN), b.string("λ\"\n\x01"));
        for (service, argument) in [
            (Service::FloatToString, one),
            (Service::ShowFloat, one),
            (Service::IntToString, least),
            (Service::ShowString, text),
        ] {
            let shown = b.service(service, &[argument]).unwrap();
            b.print(shown);
        }
    });
    expect(&program, r#"1 1.0 -9223372036854775808 "λ\"\n\001""#);
}

#[test]
fn strings_compare_by_their_contents() {
    let program = program(|b| {
        let twelve = b.int(12);
        let twelve = b.service(Service::IntToString, &[twelve]).unwrap();
        for other in ["", "12", "120", "2"] {
            let other = b.string(other);
            for service in [Service::StringEqual, Service::StringCompare] {
                let answer = b.service(service, &[twelve, other]).unwrap();
                b.print(answer);
            }
        }
    });
    expect(&program, "0 1 1 0 0 -1 0 -1");
}

#[test]
fn strings_grow_from_the_nursery_into_the_large_space() {
    let program = program(|b| {
        let empty = b.string("");
        let cell = b.allocate(&[empty]);
        b.repeat(19, |b, index| {
            let (half, number) =
                (b.load(Pointer, cell, 0), b.service(Service::IntToString, &[index]));
            let longer = b.service(Service::Concatenate, &[half, number.unwrap()]).unwrap();
            let whole = b.service(Service::Concatenate, &[longer, half]).unwrap();
            b.store(cell, 0, whole);
        });
        b.repeat(40, |b, _| {
            let text = b.load(Pointer, cell, 0);
            b.service(Service::Concatenate, &[text, text]);
        });
        let text = b.load(Pointer, cell, 0);
        b.print(text);
    });
    expect(&program, &(0..19).fold(String::new(), |half, index| format!("{half}{index}{half}")));
}

fn print_lengths(b: &mut Builder, string: Value) {
    for operator in [Unary::StringLength, Unary::ByteLength] {
        let length = b.define(Int, Operation::Unary(operator, string));
        b.print(length);
    }
}

#[test]
fn every_new_string_knows_its_characters() {
    let program = program(|b| {
        let (text, long) = (b.string("aλ→😀z"), b.string(&"λ".repeat(LONGEST_DESCRIPTION + 1)));
        let [one, three, six, arrow] = [1, 3, 6, 0x2192].map(|number| b.int(number));
        print_lengths(b, text);
        for (service, arguments) in [
            (Service::Concatenate, &[text, text][..]),
            (Service::Slice, &[text, one, three]),
            (Service::Slice, &[text, one, one]),
            (Service::ByteSlice, &[text, three, six]),
            (Service::FromCharCode, &[arrow]),
            (Service::ShowString, &[text]),
            (Service::Abridge, &[text]),
            (Service::Abridge, &[long]),
        ] {
            let string = b.service(service, arguments).unwrap();
            b.print(string);
            print_lengths(b, string);
        }
    });
    let abridged = "λ".repeat(LONGEST_DESCRIPTION) + "…";
    let short = r#"5 11 aλ→😀zaλ→😀z 10 22 λ→ 2 5  0 0 → 1 3 → 1 3 "aλ→😀z" 7 13 aλ→😀z 5 11"#;
    expect(&program, &format!("{short} {abridged} {} {}", LONGEST_DESCRIPTION + 1, abridged.len()));
}

#[test]
fn equality_sees_every_byte_and_no_padding() {
    let letters = "abcdefghijklmnopq";
    let program = program(|b| {
        let whole = b.string(letters);
        for length in 1..=letters.len() {
            let arguments = [whole, b.int(0), b.int(length as i64)];
            let made = b.service(Service::ByteSlice, &arguments).unwrap();
            for other in [letters[..length].to_owned(), format!("{}?", &letters[..length - 1])] {
                let other = b.string(&other);
                b.print_service(Service::StringEqual, &[made, other]);
            }
        }
        let empty = b.string("");
        b.print_service(Service::StringEqual, &[empty, empty]);
    });
    expect(&program, &("1 0 ".repeat(letters.len()) + "1"));
}

/// Without cursors that outlast collections, the longest of these would not end.
#[test]
fn a_string_is_scanned_from_both_ends_while_the_collector_runs() {
    for (piece, copies) in [("abc", 50), ("aλ→😀", 50), ("aλ→😀", 50_000)] {
        let half = piece.repeat(copies);
        let length = 2 * half.chars().count() as i64;
        let program = program(|b| {
            let (half, zero, last) = (b.string(&half), b.int(0), b.int(length - 1));
            let (text, sum) =
                (b.service(Service::Concatenate, &[half, half]).unwrap(), b.slot(zero));
            b.repeat(length, |b, index| {
                let (next, mirror) = (b.plus(index, 1), b.binary(Binary::Subtract, last, index));
                let one = b.service(Service::Slice, &[text, index, next]).unwrap();
                let front = b.define(Int, Operation::Binary(Binary::CharCode, one, zero));
                let back = b.define(Int, Operation::Binary(Binary::CharCode, text, mirror));
                let (product, before) = (b.binary(Binary::Multiply, front, back), b.get(sum));
                let after = b.add(before, product);
                b.set(sum, after);
            });
            let sum = b.get(sum);
            b.print(sum);
        });
        let text = half.repeat(2);
        let pairs = text.chars().zip(text.chars().rev());
        expect(
            &program,
            &pairs.map(|(front, back)| front as i64 * back as i64).sum::<i64>().to_string(),
        );
    }
}

#[test]
fn a_cursor_dies_with_its_string() {
    let program = program(|b| {
        let halves = ["λ".repeat(40), "ab".repeat(20)].map(|half| b.string(&half));
        let (index, zero) = (b.int(30), b.int(0));
        let sum = b.slot(zero);
        b.repeat(50_000, |b, _| {
            for parts in [halves, [halves[1], halves[0]]] {
                let text = b.service(Service::Concatenate, &parts).unwrap();
                let code = b.define(Int, Operation::Binary(Binary::CharCode, text, index));
                let before = b.get(sum);
                let after = b.add(before, code);
                b.set(sum, after);
            }
        });
        let sum = b.get(sum);
        b.print(sum);
    });
    expect(&program, &(50_000 * ('λ' as i64 + 'a' as i64)).to_string());
}

#[test]
fn a_piece_ends_at_the_next_separator() {
    let program = program(|b| {
        let text = b.string("λx, y,z");
        for (separator, start) in [(",", 0), (",", 4), (", ", 0), (", ", 5), ("", 0), ("", 8)] {
            let arguments = [text, b.string(separator), b.int(start)];
            b.print_service(Service::PieceEnd, &arguments);
        }
    });
    expect(&program, "3 6 3 8 2 8");
}

#[test]
fn numbers_are_parsed() {
    let program = program(|b| {
        let [int, float, huge, empty] =
            [" -12\n", "2.5e1 ", "9223372036854775808", ""].map(|text| b.string(text));
        for service in [Service::IsInt, Service::IsFloat] {
            [int, float, huge, empty]
                .into_iter()
                .for_each(|text| b.print_service(service, &[text]));
        }
        b.print_service(Service::ParseInt, &[int]);
        b.print_service(Service::ParseFloat, &[float]);
    });
    expect(&program, "1 0 0 0 1 1 1 0 -12 25.0");
}
