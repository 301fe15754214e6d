//! Measures how unlike human writing a text is, when it has been read in some code page.
//!
//! The bytes of `ATENÇÃO` in Windows-1252 are `ATEN敲O` in GBK, with an ideograph inside a Latin
//! word. In Windows-1250 they are `ATENÇĂO`, with two letters that no one language has. Both
//! readings are odd, and the right one is not.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};

/// The penalty for something that real text sometimes has.
pub const UNUSUAL: usize = 1;
/// The penalty for something that real text hardly ever has.
const STRANGE: usize = 3;

/// The letters outside ASCII of each language, in lower case. Related languages share a line.
const ALPHABETS: &[&str] = &[
    "áàâãçéêíóôõúü",                       // Portuguese
    "áéíñóúü",                             // Spanish
    "àâçéèêëîïôœùûü",                      // French
    "àçéèíìïóòúùü",                        // Italian and Catalan
    "äéößü",                               // German
    "áéèëïóöü",                            // Dutch
    "åäéöæø",                              // the Scandinavian languages and Finnish
    "áæðéíóöúýþ",                          // Icelandic
    "äõöšüž",                              // Estonian
    "ąćęłńóśźż",                           // Polish
    "áčďéěíňóřšťúůýž",                     // Czech
    "áäčďéíĺľňóôŕšťúýž",                   // Slovak
    "áéíóöőúüű",                           // Hungarian
    "čćđšž",                               // Croatian and Slovene
    "ăâîşţ",                               // Romanian
    "âçğıîöşü",                            // Turkish
    "ąčęėįšūųž",                           // Lithuanian
    "āčēģīķļņšūž",                         // Latvian
    "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",   // Russian and Bulgarian
    "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя",   // Ukrainian
    "абвгдеёжзійклмнопрстуўфхцчшыьэюя",    // Belarusian
    "абвгдђѓежзѕијклљмнњопрстћќуфхцчџш",   // Serbian and Macedonian
    "αάβγδεέζηήθιίϊΐκλμνξοόπρσςτυύϋφχψωώ", // Greek
];

/// The Hebrew and Greek letters that only end a word.
const FINAL_LETTERS: &str = "\u{5DA}\u{5DD}\u{5DF}\u{5E3}\u{5E5}ς";

/// Signs that may begin a word, and signs that may end one.
const OPENING_SIGNS: &str = "«»„“‘¿¡§©€£¥±°µ…–—×";
const CLOSING_SIGNS: &str = "«»“”‘’…®™°ºª²³€";
/// Signs that may follow anything, even between two letters.
const JOINING_SIGNS: &str = "’´–—×";
/// Other signs that may stand by themselves.
const LONE_SIGNS: &str = "•·÷¬¼½¾№¢¶";

/// Zero for ordinary text. It grows with each thing that a writer would not have typed.
pub fn oddness(page: &'static Encoding, text: &str) -> usize {
    let words = words(text);
    if page.is_single_byte() {
        let spelling: usize = words.iter().map(|word| alphabetic_oddness(word)).sum();
        spelling
            + UNUSUAL * usize::from(is_stray_script(&words))
            + STRANGE * letters_outside_one_alphabet(&words)
    } else {
        words.iter().map(|word| ideographic_oddness(page, word)).sum()
    }
}

/// The words that contain a character outside ASCII. A word is a run of such characters and of
/// ASCII letters. The `n` of a `\n` is no part of a word.
fn words(text: &str) -> Vec<Vec<char>> {
    let text = text.replace("\\n", " ").replace("\\t", " ");
    let separates = |c: char| c == '\u{A0}' || c.is_ascii() && !c.is_ascii_alphabetic();
    let words = text.split(separates).filter(|word| !word.is_ascii());
    words.map(|word| word.chars().collect()).collect()
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !"ºªµ".contains(character)
}

fn is_sign(character: &char) -> bool {
    !is_letter(*character) && !is_caseless(*character)
}

fn is_latin(letter: char) -> bool {
    letter < '\u{250}'
}

/// Hebrew, Arabic and Thai have no case, and no alphabet in the table.
fn is_caseless(character: char) -> bool {
    matches!(character, '\u{5D0}'..='\u{5EA}' | '\u{60C}'..='\u{6D2}' | '\u{E01}'..='\u{E4C}')
}

/// How many letters are foreign to the language that suits the text best.
fn letters_outside_one_alphabet(words: &[Vec<char>]) -> usize {
    let letters = words.iter().flatten().copied();
    let letters = letters.filter(|&c| !c.is_ascii() && is_letter(c) && !is_caseless(c));
    let lower_case = |letter: char| match letter {
        'İ' => 'ı',
        _ => letter.to_lowercase().next().unwrap_or(letter),
    };
    let letters: Vec<char> = letters.map(lower_case).collect();
    let outside = |alphabet: &&str| letters.iter().filter(|&&c| !alphabet.contains(c)).count();
    ALPHABETS.iter().map(outside).min().unwrap_or(0)
}

fn alphabetic_oddness(word: &[char]) -> usize {
    let start = word.iter().take_while(|character| is_sign(character)).count();
    let end = word.len() - word.iter().rev().take_while(|character| is_sign(character)).count();
    let is_misplaced = |&(index, &sign): &(usize, &char)| {
        let fits = (index > 0 || word.len() == 1) && JOINING_SIGNS.contains(sign)
            || index < start && OPENING_SIGNS.contains(sign)
            || index >= end && CLOSING_SIGNS.contains(sign)
            || word.len() == 1 && LONE_SIGNS.contains(sign);
        is_sign(&sign) && !fits
    };
    let misplaced_signs = word.iter().enumerate().filter(is_misplaced).count();
    let pairs: usize = word.windows(2).map(|pair| pair_oddness(pair[0], pair[1])).sum();
    let has_two_capitals = |run: &&[char]| {
        let is_outside_ascii = !run.iter().any(char::is_ascii);
        is_outside_ascii && run[0].is_uppercase() && run[1].is_uppercase() && run[2].is_lowercase()
    };
    let mixed_case = UNUSUAL * word.windows(3).filter(has_two_capitals).count();
    STRANGE * misplaced_signs + mixed_case + pairs + accent_oddness(word) + cyrillic_oddness(word)
}

fn pair_oddness(first: char, second: char) -> usize {
    if first.is_ascii() && second.is_ascii() || !is_letter(first) || !is_letter(second) {
        0
    } else if is_latin(first) != is_latin(second) || FINAL_LETTERS.contains(first) {
        STRANGE
    } else if first.is_lowercase() && second.is_uppercase() && first != 'ß' {
        UNUSUAL
    } else {
        0
    }
}

/// Another script that is misread as Latin gives long runs of accented letters and signs.
fn accent_oddness(word: &[char]) -> usize {
    let is_accented = |&c: &char| !c.is_ascii() && is_letter(c) && is_latin(c);
    if let [letter] = word {
        // Western languages have words such as `à`. A lone `Ť` is a misread `«`.
        STRANGE * usize::from(is_accented(letter) && *letter > 'ÿ')
    } else if word.iter().any(char::is_ascii) {
        UNUSUAL * word.windows(3).filter(|run| run.iter().all(is_accented)).count()
    } else {
        UNUSUAL * word.iter().filter(|&c| is_accented(c) || is_sign(c)).skip(1).count()
    }
}

/// Another script that is misread as Cyrillic gives words that cannot be pronounced.
fn cyrillic_oddness(word: &[char]) -> usize {
    let letters = word.iter().flat_map(|letter| letter.to_lowercase());
    let letters: Vec<char> = letters.filter(|letter| ('а'..='ґ').contains(letter)).collect();
    let is_vowel = |letter: &char| "аеёиоуыэюяєії".contains(*letter);
    let is_misplaced = |&(index, letter): &(usize, &char)| {
        let follows_consonant = index > 0 && !is_vowel(&letters[index - 1]);
        if "ьъы".contains(*letter) {
            !follows_consonant
        } else {
            *letter == 'й' && follows_consonant
        }
    };
    let lacks_vowel = letters.len() > 1 && !letters.iter().any(is_vowel);
    UNUSUAL * (letters.iter().enumerate().filter(is_misplaced).count() + usize::from(lacks_vowel))
}

/// A single wide character or accented letter, when misread, gives one or two letters of another
/// script. Real text in that script has more.
fn is_stray_script(words: &[Vec<char>]) -> bool {
    let letters = words.iter().flatten().filter(|&&c| is_letter(c) && !is_latin(c));
    (1..=2).contains(&letters.count())
}

fn ideographic_oddness(page: &'static Encoding, word: &[char]) -> usize {
    let is_wide = |character: &char| !character.is_ascii() && !"λ→∧∨⊥".contains(*character);
    let rare = word.iter().filter(|&c| is_wide(c) && !is_in_common_use(page, *c)).count();
    // One or two accented letters of a Latin word read as a single wide character.
    let is_alone = word.iter().filter(|c| is_wide(c)).count() == 1;
    let touching_latin =
        word.windows(2).filter(|pair| pair.iter().any(char::is_ascii) && pair.iter().any(is_wide));
    STRANGE * rare + if is_alone { UNUSUAL * touching_latin.count() } else { 0 }
}

/// Each East Asian code page keeps its punctuation and its frequent characters in a few rows.
fn is_in_common_use(page: &'static Encoding, character: char) -> bool {
    let mut buffer = [0; 4];
    let (bytes, ..) = page.encode(character.encode_utf8(&mut buffer));
    match *bytes {
        [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE] if page == GBK => true,
        [0xA1 | 0xA3 | 0xB0..=0xC8, 0xA1..=0xFE] if page == EUC_KR => true,
        [0xA1 | 0xA3 | 0xA4 | 0xA5 | 0xB0..=0xCF, _] if page == EUC_JP => true,
        [0x81..=0x83 | 0x88..=0x98, _] if page == SHIFT_JIS => true,
        [0xA1 | 0xA4..=0xC5, _] | [0xC6, ..=0x7E] if page == BIG5 => true,
        _ => false,
    }
}
