//! Lists, arrays, text, input and nominal types.

use lsubc_fixture::session::{Console, prints, transcript};

#[test]
fn lists_are_built_and_taken_apart() {
    prints(
        "l = 0.5 :: [1, -2]; l; {head (tail l), isnil l, isnil []};
         case l of [] ==> [] | h::r ==> [r, [h]]; tail []",
        &[
            "[0.5, 1.0, -2.0] : List Float",
            "{1.0, false, true} : {Float, Bool, Bool}",
            "[[1.0, -2.0], [0.5]] : List (List Float)",
            "at tail []: the empty list has no head or tail",
        ],
    );
}

#[test]
fn a_long_list_is_cast_printed_and_dropped_off_the_rust_stack() {
    let program = "letrec ones:Nat -> List Float -> List Float = lambda n:Nat. lambda l:List Float.
                     if iszero n then l else ones (pred n) (1.0 :: l);
                   (ones 200000 []) as! List Nat";
    let expected = format!("[{}1] : List Nat\n", "1, ".repeat(199_999));
    assert!(transcript(program, true, Console::default()) == expected);
}

#[test]
fn arrays_check_their_sizes_and_indices() {
    prints(
        "a : Array Float = array 2 1; a.(1) := 0.5; {a, a.(0), a.(1), length a};
         a.(2); a.(-1) := 0; array (-1) 0; try length (array 9223372036854775807 0) with 0",
        &[
            "{<array>, 1.0, 0.5, 2} : {Array Float, Float, Float, Nat}",
            "at a.(2): array index out of range: index 2, length 2",
            "at a.(-1) := 0: array index out of range: index -1, length 2",
            "at array (-1) 0: the size of an array cannot be negative: -1",
            "at array 9223372036854775807 0: out of memory",
        ],
    );
}

#[test]
fn positions_in_a_string_count_characters() {
    prints(
        r#"s = "aé漢"; {stringLength s, slice s 1 3, slice s 3 3, charCode s 2, slice "abc" 1 2};
           fromCharCode 233; charCode s 3; slice s 2 1; slice "a" (-1) 1; fromCharCode 55296"#,
        &[
            r#"{3, "é漢", "", 28450, "b"} : {Nat, String, String, Nat, String}"#,
            r#""é" : String"#,
            "at charCode s 3: string index out of range: index 3, length 3",
            "at slice s 2 1: string index out of range: from 2 to 1, length 3",
            r#"at slice "a" (-1) 1: string index out of range: from -1 to 1, length 1"#,
            "at fromCharCode 55296: no character has this code: 55296",
        ],
    );
}

#[test]
fn numbers_are_parsed() {
    prints(
        r#"{parseInt " -12\n", parseFloat "1e3 ", try parseInt "1.0" with 0, try parseFloat "" with 0}"#,
        &["{-12, 1000.0, 0, 0.0} : {Int, Float, Int, Float}"],
    );
}

#[test]
fn split_goes_from_left_to_right() {
    prints(
        r#"[split "aa" "aaa", split "," ",x,", split "," "", split "" "aé", split "" ""]"#,
        &[r#"[["", "a"], ["", "x", ""], [""], ["a", "é"], []] : List (List String)"#],
    );
}

#[test]
fn input_loses_its_line_ends_and_its_bad_bytes() {
    let arguments = vec![b"x".to_vec(), b"\xff".to_vec()];
    let console = Console { input: b"a\r\n\nb\xff\nrest\n", arguments, ..Console::default() };
    let program = "arguments unit; [readLine unit, readLine unit, readLine unit];
                   readAll unit; readLine unit";
    assert_eq!(
        transcript(program, true, console).lines().collect::<Vec<_>>(),
        [
            r#"["x", "�"] : List String"#,
            r#"[<some="a">, <some="">, <some="b�">] : List <some:String, none:Unit>"#,
            r#""rest\n" : String"#,
            "<none=unit> : <some:String, none:Unit>",
        ]
    );
}

#[test]
fn a_nominal_value_passes_its_predicate() {
    prints(
        "base Odd = Int where lambda n:Int. n % 2 != 0; base Age = Odd; base P = {x:Float};
         Odd (-3); Age (Odd 3); P {x=1, y=2}; unwrap (try Odd 2 with Odd 1); Odd 0",
        &[
            "Odd -3 : Odd",
            "Age (Odd 3) : Age",
            "P {x=1.0} : P",
            "1 : Int",
            "at Odd 0: this value fails the `where` of Odd: 0",
        ],
    );
}
