//! The functions that compiled code calls, through the gateway.
//!
//! Arguments and results are whole words, and a float is passed as its bits. A service may be left
//! without returning, so it owns nothing that must be dropped. Each `unsafe` one takes strings.

use std::fmt::{self, Display, Write};
use std::ptr;

use crate::object::{self, WORD};
use crate::run::{Run, Stop};
use crate::text;

/// An index into [`crate::context::Context::services`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    /// Raises the failure that the image gives for the call.
    Raise,
    Print,
    Concatenate,
    StringEqual,
    StringCompare,
    IntToString,
    FloatToString,
    ShowFloat,
    ShowString,
}

impl Service {
    /// In the order of their numbers.
    pub const ALL: [Service; 9] = [
        Service::Raise,
        Service::Print,
        Service::Concatenate,
        Service::StringEqual,
        Service::StringCompare,
        Service::IntToString,
        Service::FloatToString,
        Service::ShowFloat,
        Service::ShowString,
    ];

    pub(crate) fn address(self) -> usize {
        let function = match self {
            Service::Raise => raise as *const (),
            Service::Print => print as *const (),
            Service::Concatenate => concatenate as *const (),
            Service::StringEqual => string_equal as *const (),
            Service::StringCompare => string_compare as *const (),
            Service::IntToString => int_to_string as *const (),
            Service::FloatToString => float_to_string as *const (),
            Service::ShowFloat => show_float as *const (),
            Service::ShowString => show_string as *const (),
        };
        function as usize
    }
}

/// The slow path of an allocation; see [`crate::context::Context::refill`].
pub extern "C" fn refill(run: &mut Run) {
    let context = run.context();
    let (bytes, count, mut saved) = (context.request, context.saved_count, context.saved);
    run.refill(bytes, &mut saved[..count]);
    run.context().saved = saved;
}

extern "C" fn raise(run: &mut Run) -> ! {
    run.raise()
}

unsafe extern "C" fn print(run: &mut Run, string: usize) {
    // SAFETY: it is a string, and nothing is allocated.
    if let Err(error) = run.output.write_all(unsafe { object::text(string) }.as_bytes()) {
        run.stop(Stop::Output(error));
    }
}

unsafe extern "C" fn concatenate(run: &mut Run, left: usize, right: usize) -> usize {
    let mut parts = [left, right];
    // SAFETY: both are strings.
    match parts.map(|part| unsafe { object::text(part) }.len()) {
        [0, _] => right,
        [_, 0] => left,
        [first, second] => {
            let string = run.allocate_string(first + second, &mut parts);
            // SAFETY: the parts are read at their new addresses, and the string has room for both.
            unsafe {
                fill(string, 0, object::text(parts[0]).as_bytes());
                fill(string, first, object::text(parts[1]).as_bytes());
            }
            string
        }
    }
}

unsafe extern "C" fn string_equal(_: &mut Run, left: usize, right: usize) -> i64 {
    // SAFETY: both are strings, and nothing is allocated.
    i64::from(unsafe { object::text(left) == object::text(right) })
}

unsafe extern "C" fn string_compare(_: &mut Run, left: usize, right: usize) -> i64 {
    // SAFETY: both are strings, and nothing is allocated.
    unsafe { object::text(left).cmp(object::text(right)) as i64 }
}

extern "C" fn int_to_string(run: &mut Run, number: i64) -> usize {
    let mut buffer = [0; 20];
    let digits = text::int_to_string(number, &mut buffer);
    let string = run.allocate_string(digits.len(), &mut []);
    // SAFETY: the string was made for these bytes.
    unsafe { fill(string, 0, digits) };
    string
}

extern "C" fn float_to_string(run: &mut Run, bits: u64) -> usize {
    format(run, text::float_to_string(f64::from_bits(bits)))
}

extern "C" fn show_float(run: &mut Run, bits: u64) -> usize {
    format(run, text::show_float(f64::from_bits(bits)))
}

unsafe extern "C" fn show_string(run: &mut Run, string: usize) -> usize {
    // SAFETY: it is a string, and `format` has read all of it before it allocates.
    format(run, text::show_string(unsafe { object::text(string) }))
}

fn format(run: &mut Run, value: impl Display) -> usize {
    run.scratch.clear();
    if write!(Fallible(&mut run.scratch), "{value}").is_err() {
        run.out_of_memory();
    }
    let string = run.allocate_string(run.scratch.len(), &mut []);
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
/// `string` is new, and has room for `bytes` at `offset`.
unsafe fn fill(string: usize, offset: usize, bytes: &[u8]) {
    let destination = (string + WORD + offset) as *mut u8;
    // SAFETY: by the caller's promise.
    unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), destination, bytes.len()) };
}
