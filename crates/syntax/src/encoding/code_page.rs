//! Guesses the legacy code page of a file that is not Unicode.
//!
//! The statistical detector, chardetng, is made for web pages, and a program may have only one
//! accented word. So its guess competes with the most common code pages, under three tests:
//!
//! 1. The file must be made of tokens. A wrong code page turns a letter into a symbol, or half of a
//!    character into a `\`.
//! 2. The reading with the least [`oddness`] wins.
//! 3. Among equals, the detector's guess wins if there is enough text for it to judge, and
//!    otherwise the more common code page does.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, ISO_8859_2, KOI8_U, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};

use super::oddness::{UNUSUAL, oddness};
use super::{SAMPLE_BYTES, is_made_of_tokens};

/// The code pages that are always tried, with the likeliest first.
const COMMON_PAGES: [&Encoding; 12] = [
    WINDOWS_1252,
    WINDOWS_1251,
    GBK,
    SHIFT_JIS,
    WINDOWS_1250,
    EUC_KR,
    BIG5,
    EUC_JP,
    WINDOWS_1254,
    ISO_8859_2,
    WINDOWS_1253,
    KOI8_U,
];

/// With fewer bytes outside ASCII than this, the detector's guess is little better than chance.
const SOME_EVIDENCE: usize = 7;

/// With this many bytes outside ASCII, the detector is seldom wrong, and outweighs a few odd
/// characters.
const AMPLE_EVIDENCE: usize = 48;

pub struct Guess {
    pub page: &'static Encoding,
    /// The other code pages that may be right, with the likeliest first.
    pub rivals: Vec<&'static Encoding>,
}

pub fn guess(bytes: &[u8]) -> Guess {
    let sample = sample(bytes);
    let evidence = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let detected = detect(sample);
    let oddness_in = |page: &'static Encoding| oddness(page, &page.decode(sample).0);
    let reads = |page: &'static Encoding, test: fn(&str) -> bool| {
        let text = page.decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some_and(|text| test(&text))
    };
    if evidence >= AMPLE_EVIDENCE
        && oddness_in(detected) <= evidence / 8
        && reads(detected, is_made_of_tokens)
    {
        return Guess { page: detected, rivals: Vec::new() };
    }

    let mut pages = COMMON_PAGES.to_vec();
    pages.extend((!pages.contains(&detected)).then_some(detected));
    let mut ranking: Vec<_> = pages.into_iter().map(|page| (oddness_in(page), page)).collect();
    let favourite = favourite(detected, evidence, oddness_in(GBK) == 0);
    ranking.sort_by_key(|&(oddness, page)| (oddness, page != favourite));

    let is_lexable = |page| reads(page, is_made_of_tokens);
    let Some(best) = ranking.iter().position(|&(_, page)| is_lexable(page)) else {
        // The file has a lexical error in every reading, and the parser will report it.
        let mut pages = ranking.iter().map(|&(_, page)| page);
        let page = pages.find(|&page| reads(page, |_| true)).unwrap_or(WINDOWS_1252);
        return Guess { page, rivals: Vec::new() };
    };
    let (least, page) = ranking[best];
    let rivals = ranking[best + 1..].iter().filter(|&&(oddness, other)| {
        let is_close = oddness <= UNUSUAL && (other == detected || other.is_single_byte());
        // A reading that is itself odd is in doubt, however bad the others are.
        (least > 0 || oddness == 0 || is_close) && is_lexable(other)
    });
    Guess { page, rivals: rivals.map(|&(_, rival)| rival).collect() }
}

/// The code page that wins a tie. `evidence` counts the bytes outside ASCII.
fn favourite(detected: &'static Encoding, evidence: usize, fits_gbk: bool) -> &'static Encoding {
    match evidence {
        // A short Chinese word often passes for Russian capitals, and a longer word seldom does.
        ..=4 if fits_gbk => GBK,
        // The detector takes a short Chinese phrase for Korean or Thai, and Russian for Chinese.
        ..16 if fits_gbk => WINDOWS_1252,
        ..SOME_EVIDENCE => WINDOWS_1252,
        _ => detected,
    }
}

/// The part of the file that starts just before its first byte outside ASCII.
fn sample(bytes: &[u8]) -> &[u8] {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(16)..];
    &rest[..rest.len().min(SAMPLE_BYTES)]
}

fn detect(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}
