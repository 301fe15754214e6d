//! Short programs in legacy code pages: how they are read, and when the reading is in doubt.

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};
use lsubc_syntax::{Sources, decode, decode_with_doubt};

fn saved(page: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = page.encode(text);
    assert!(!is_lossy, "{} cannot hold {text}", page.name());
    bytes.into_owned()
}

/// Each of the texts, which `|` separates, is the only one in its program.
#[track_caller]
fn reads_strings(page: &'static Encoding, texts: &str) {
    let programs = texts.split('|').map(|text| format!("println \"{}\";", text.trim()));
    let readings = programs.map(|program| (decode(&saved(page, &program)), program));
    let wrong: Vec<_> = readings.filter(|(reading, program)| reading != program).collect();
    assert_eq!(wrong, []);
}

/// The token that is in doubt, and the title and label of the warning.
fn warning(bytes: &[u8]) -> Option<String> {
    let (text, doubt) = decode_with_doubt(bytes);
    let mut sources = Sources::new();
    sources.add("earlier".to_owned(), "1;".to_owned());
    let file = sources.add("test".to_owned(), text);
    let warning = doubt?.diagnostic(sources.file(file));
    Some(format!("{}: {}; {}", sources.text(warning.span), warning.title, warning.label))
}

#[test]
fn western_languages() {
    let portuguese = "ATENÇÃO|AÇÃO|OPÇÕES|ação|não|É|você|INFORMAÇÃO ÚTIL|1º lugar|avô e avó";
    let french = "été|ÉTÉ|CRÉÉ|à|Ça va|l’œuvre|« déjà »|où|Noël|règle|20 °C|5 €";
    let german = "Größe|GRÖßE|Äpfel|ÜBERGRÖSSE|süß|„Tschüß“|ß|Öl";
    for texts in [portuguese, french, german, "¿Qué?|¡AÑO!|ñ|blåbær|SMÖRGÅS"] {
        reads_strings(WINDOWS_1252, texts);
    }
}

#[test]
fn russian() {
    reads_strings(
        WINDOWS_1251,
        "Привет|ПРИВЕТ|ОШИБКА|нет|мир|Итого: |ёлка|Введите число\\n|\\nСумма",
    );
    reads_strings(KOI8_R, "Введите число|Ошибка в строке");
}

#[test]
fn chinese() {
    reads_strings(GBK, "中|你好|错误|结果|子类型|请输入数字：|类型T的值|第1行|完成。");
    reads_strings(BIG5, "你好|錯誤|請輸入數字");
}

#[test]
fn japanese() {
    reads_strings(SHIFT_JIS, "こんにちは|エラー|結果|表示|はい|値|ソート|合計は 3 です");
    reads_strings(EUC_JP, "こんにちは|結果を表示します");
}

#[test]
fn other_languages() {
    reads_strings(WINDOWS_1250, "błąd|Cześć|příliš");
    reads_strings(WINDOWS_1253, "Καλημέρα|Σφάλμα τύπου");
    reads_strings(WINDOWS_1254, "Günaydın, nasılsınız? Teşekkürler");
    reads_strings(EUC_KR, "숫자를 입력하세요 그리고 기다리세요");
}

#[test]
fn a_doubtful_string_or_name_gets_a_warning() {
    assert_eq!(
        warning(&saved(WINDOWS_1250, "1;\r\nprintln \"się\"; \"tę\"")).unwrap(),
        "\"siê\": this file is not UTF-8, and was read as windows-1252; \
         in windows-1250, this would be `\"się\"`"
    );
    assert_eq!(
        warning(&saved(EUC_KR, "/* 값 */ 결과 = 1")).unwrap(),
        "搬苞: this file is not UTF-8, and was read as GBK; in EUC-KR, this would be `결과`"
    );
}

#[test]
fn a_short_text_is_never_misread_in_silence() {
    for (page, texts) in [
        (WINDOWS_1251, "я|в|Да|ДА|ПОЛЯ|из"),
        (KOI8_R, "да|нет|МИР"),
        (WINDOWS_1250, "może|Dziękuję|Děkuji|čas"),
        (WINDOWS_1254, "sayı|değer"),
        (EUC_KR, "안녕|오류"),
        (EUC_JP, "結果|型"),
    ] {
        for program in texts.split('|').map(|text| format!("\"{text}\"")) {
            let bytes = saved(page, &program);
            assert!(decode(&bytes) == program || warning(&bytes).is_some(), "{program}");
        }
    }
}

#[test]
fn there_is_no_warning_for_a_comment_a_clear_case_or_unicode() {
    let long = "\"Подтип можно использовать везде, где ожидается его надтип, и это безопасно\"";
    for bytes in [
        saved(WINDOWS_1250, "/* się */ 1; // tę"),
        saved(WINDOWS_1252, "größe = \"Äpfel\""),
        saved(WINDOWS_1252, "\"crème brûlée\""),
        saved(SHIFT_JIS, "\"こんにちは\""),
        saved(WINDOWS_1251, long),
        "\"się ¤¤ ÃÂ\"".into(),
    ] {
        assert_eq!(warning(&bytes), None);
    }
}
