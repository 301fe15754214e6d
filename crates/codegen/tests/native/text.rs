//! The services on strings.

use lsubc_machine::Service;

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
