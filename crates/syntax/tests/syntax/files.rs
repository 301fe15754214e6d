//! Files as editors save them, and places in them.

use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252};
use lsubc_base::Span;
use lsubc_syntax::{Sources, decode};

#[test]
fn unicode_with_or_without_a_mark() {
    for text in ["", "1", "λx:⊤. x; /* 恒等函数 */\n"] {
        for saved in [text.to_owned(), format!("\u{FEFF}{text}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(order).collect();
            for bytes in
                [saved.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                assert_eq!(decode(&bytes), text);
            }
        }
    }
}

#[test]
fn legacy_code_pages() {
    let long = "/* 子类型关系是自反的和传递的，记录的字段可以重新排列。 */ 1;";
    let cases = [
        (
            WINDOWS_1252,
            ["café = 1;", "\"naïve\";", "\"é\\n\";", "größe\u{A0}=\u{A0}1;", "/* é*/ \"ñ\""],
        ),
        (GBK, ["/* 注释 */ 1;", "\"中\";", "/* 注释 */ \"昞\";", "λx:Nat→Nat. x;", long]),
    ];
    for (page, texts) in cases {
        for text in texts {
            assert_eq!(decode(&page.encode(text).0), text);
        }
    }
    let russian = "/* Подтип можно использовать вместо типа */ 1;";
    assert_eq!(decode(&WINDOWS_1251.encode(russian).0), russian);
}

#[test]
fn utf8_with_a_stray_byte_in_a_comment() {
    let bytes = ["λx:Nat. x; // caf".as_bytes(), &[0xE9]].concat();
    assert_eq!(decode(&bytes), "λx:Nat. x; // caf\u{FFFD}");
}

#[test]
fn line_ends() {
    assert_eq!(decode(b"a\r\nb\rc\n\r\n"), "a\nb\nc\n\n");
}

#[test]
fn a_span_finds_its_file_line_and_column() {
    let mut sources = Sources::new();
    let first = sources.add("first".to_owned(), "a".to_owned());
    let second = sources.add("second".to_owned(), format!("\n\n{}x", "é€".repeat(500)));
    let end = |file| sources.file(file).span().end;
    let x = Span { start: end(second) - 1, end: end(second) };
    assert_eq!(sources.text(x), "x");
    assert_eq!(sources.locate(x).to_string(), "second:3:1001");
    assert_eq!(
        sources.locate(Span { start: end(first), end: end(first) }).to_string(),
        "first:1:2"
    );
    assert_eq!(sources.file_of(Span::default()), None);
}
