//! The services that make strings, and take them apart.

use std::fmt::{self, Display, Write};
use std::ops::Range;
use std::ptr;

use crate::object::{self, CONTENTS_OFFSET};
use crate::run::Run;
use crate::text;

pub unsafe extern "C" fn concatenate(run: &mut Run, left: usize, right: usize) -> usize {
    let mut parts = [left, right];
    // SAFETY: both are strings. They are read at their new addresses after the allocation, whose
    // result has room for both.
    unsafe {
        match parts.map(|part| object::text(part).len()) {
            [0, _] => right,
            [_, 0] => left,
            [first, second] => {
                let characters = object::length(left) + object::length(right);
                let string = run.allocate_string(first + second, characters, &mut parts);
                fill(string, 0, object::text(parts[0]).as_bytes());
                fill(string, first, object::text(parts[1]).as_bytes());
                string
            }
        }
    }
}

pub unsafe extern "C" fn compare(_: &mut Run, left: usize, right: usize) -> i64 {
    // SAFETY: both are strings, and nothing is allocated.
    unsafe { object::text(left).cmp(object::text(right)) as i64 }
}

pub unsafe extern "C" fn char_code(run: &mut Run, string: usize, index: usize) -> u64 {
    // SAFETY: it is a string, and nothing is allocated.
    let rest = unsafe { &object::text(string)[run.cursors.offset(string, index)..] };
    rest.chars().next().map_or(0, u64::from)
}

pub extern "C" fn from_char_code(run: &mut Run, code: u64) -> usize {
    let character = char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    // SAFETY: these bytes are the UTF-8 of one character.
    unsafe { copy_in(run, character.encode_utf8(&mut [0; 4]).as_bytes(), 1) }
}

pub unsafe extern "C" fn slice(run: &mut Run, string: usize, start: usize, end: usize) -> usize {
    // SAFETY: it is a string, with this many characters between the two offsets.
    unsafe {
        let offsets = run.cursors.offset(string, start)..run.cursors.offset(string, end);
        substring(run, string, offsets, end - start)
    }
}

pub unsafe extern "C" fn byte_slice(
    run: &mut Run,
    string: usize,
    start: usize,
    end: usize,
) -> usize {
    // SAFETY: it is a string, and its characters are counted before anything is allocated.
    unsafe {
        let characters = if object::is_ascii(string) {
            end - start
        } else {
            object::text(string)[start..end].chars().count()
        };
        substring(run, string, start..end, characters)
    }
}

/// # Safety
/// `string` is a string, with this many whole characters at `offsets`.
#[inline(always)]
unsafe fn substring(
    run: &mut Run,
    string: usize,
    offsets: Range<usize>,
    characters: usize,
) -> usize {
    let mut whole = [string];
    let part = run.allocate_string(offsets.len(), characters, &mut whole);
    // SAFETY: the whole is read at its new address, and the part was made for these bytes.
    unsafe { fill(part, 0, &object::text(whole[0]).as_bytes()[offsets]) };
    part
}

pub unsafe extern "C" fn piece_end(
    _: &mut Run,
    string: usize,
    separator: usize,
    start: usize,
) -> usize {
    // SAFETY: both are strings, and nothing is allocated.
    unsafe { text::piece_end(object::text(string), object::text(separator), start) }
}

pub unsafe extern "C" fn abridge(run: &mut Run, string: usize, longest: usize) -> usize {
    // SAFETY: it is a string, and `format` has read all of it before it allocates.
    format(run, text::abridge(unsafe { object::text(string) }, longest))
}

pub extern "C" fn int_to_string(run: &mut Run, number: i64) -> usize {
    let mut buffer = [0; 20];
    let digits = text::int_to_string(number, &mut buffer);
    // SAFETY: digits and signs are ASCII.
    unsafe { copy_in(run, digits, digits.len()) }
}

pub extern "C" fn float_to_string(run: &mut Run, bits: u64) -> usize {
    format(run, text::float_to_string(f64::from_bits(bits)))
}

pub extern "C" fn float_to_fixed(run: &mut Run, decimals: usize, bits: u64) -> usize {
    format(run, format_args!("{:.decimals$}", f64::from_bits(bits)))
}

pub unsafe extern "C" fn gather(run: &mut Run, string: usize) {
    // SAFETY: it is a string, and nothing is allocated.
    let appended = Fallible(&mut run.gathered).write_str(unsafe { object::text(string) });
    if appended.is_err() || run.gathered.len() > run.heap.limit() {
        run.out_of_memory();
    }
}

pub extern "C" fn take_gathered(run: &mut Run) -> usize {
    /// The most room that the buffer keeps for its next use.
    const KEPT: usize = 64 << 10;
    let string = run.allocate_string(run.gathered.len(), run.gathered.chars().count(), &mut []);
    // SAFETY: the string was made for these bytes.
    unsafe { fill(string, 0, run.gathered.as_bytes()) };
    run.gathered.clear();
    run.gathered.shrink_to(KEPT);
    string
}

pub extern "C" fn show_float(run: &mut Run, bits: u64) -> usize {
    format(run, text::show_float(f64::from_bits(bits)))
}

pub unsafe extern "C" fn show_string(run: &mut Run, string: usize) -> usize {
    // SAFETY: it is a string, and `format` has read all of it before it allocates.
    format(run, text::show_string(unsafe { object::text(string) }))
}

pub unsafe extern "C" fn is_int(_: &mut Run, string: usize) -> i64 {
    // SAFETY: it is a string, and nothing is allocated.
    text::parse_int(unsafe { object::text(string) }).is_some().into()
}

pub unsafe extern "C" fn parse_int(_: &mut Run, string: usize) -> i64 {
    // SAFETY: it is a string, and nothing is allocated.
    text::parse_int(unsafe { object::text(string) }).unwrap_or_default()
}

pub unsafe extern "C" fn is_float(_: &mut Run, string: usize) -> i64 {
    // SAFETY: it is a string, and nothing is allocated.
    text::parse_float(unsafe { object::text(string) }).is_some().into()
}

pub unsafe extern "C" fn parse_float(_: &mut Run, string: usize) -> u64 {
    // SAFETY: it is a string, and nothing is allocated.
    text::parse_float(unsafe { object::text(string) }).unwrap_or_default().to_bits()
}

pub fn format(run: &mut Run, value: impl Display) -> usize {
    run.scratch.clear();
    if write!(Fallible(&mut run.scratch), "{value}").is_err() {
        run.out_of_memory();
    }
    let string = run.allocate_string(run.scratch.len(), run.scratch.chars().count(), &mut []);
    // SAFETY: the string was made for these bytes.
    unsafe { fill(string, 0, run.scratch.as_bytes()) };
    string
}

/// Appends to a string, and fails where `String` would abort for lack of memory.
struct Fallible<'a>(&'a mut String);

impl Write for Fallible<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.try_reserve(text.len()).map_err(|_| fmt::Error)?;
        self.0.write_str(text)
    }
}

/// # Safety
/// `bytes` are outside the heap, and are the UTF-8 of this many characters.
#[inline(always)]
unsafe fn copy_in(run: &mut Run, bytes: &[u8], characters: usize) -> usize {
    let string = run.allocate_string(bytes.len(), characters, &mut []);
    // SAFETY: the string was made for these bytes.
    unsafe { fill(string, 0, bytes) };
    string
}

/// # Safety
/// `string` is new, and has room for `bytes` at `offset`.
pub unsafe fn fill(string: usize, offset: usize, bytes: &[u8]) {
    let destination = (string + CONTENTS_OFFSET + offset) as *mut u8;
    // SAFETY: by the caller's promise.
    unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), destination, bytes.len()) };
}
