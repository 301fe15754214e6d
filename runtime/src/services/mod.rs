//! The functions that compiled code calls, through the trampoline.
//!
//! Arguments and results are whole words, and a float is passed as its bits. A service may be left
//! without returning, so it owns nothing that must be dropped. Each `unsafe` one takes the
//! addresses of objects, and positions that are within them.

mod arrays;
mod files;
mod io;
mod math;
mod strings;
pub mod threads;

use crate::object;
use crate::run::Run;

/// Declares each service together with its function, so that numbers and addresses cannot disagree.
macro_rules! services {
    ($($(#[$doc:meta])* $name:ident => $function:path,)*) => {
        /// An index into [`crate::context::Context::services`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Service {
            $($(#[$doc])* $name,)*
        }

        impl Service {
            pub(crate) const COUNT: usize = [$(Service::$name),*].len();

            /// The address of each service, in the order of their numbers.
            pub(crate) fn addresses() -> [usize; Service::COUNT] {
                [$($function as *const () as usize),*]
            }
        }
    };
}

services! {
    /// Raises the failure that the image gives for the call, with the context's details.
    Raise => raise,
    /// As `Raise`, with a string that completes the message.
    RaiseWith => raise_with,
    /// Goes to the nearest handler. If there is none it returns, and the failure is pending.
    Unwind => unwind,
    /// Counts a step against the limit on computing the text of the pending failure.
    SpendStep => spend_step,
    /// Ends the run with the pending failure, without its text.
    AbandonText => abandon_text,
    /// Takes the header, the length, and the address of the words of one element.
    NewArray => arrays::new_array,
    Concatenate => strings::concatenate,
    StringCompare => strings::compare,
    /// Compiled code needs it only for a string that is not all ASCII.
    CharCode => strings::char_code,
    FromCharCode => strings::from_char_code,
    Slice => strings::slice,
    ByteSlice => strings::byte_slice,
    PieceEnd => strings::piece_end,
    /// Takes the string, and how many characters to keep.
    Abridge => strings::abridge,
    IntToString => strings::int_to_string,
    FloatToString => strings::float_to_string,
    ShowFloat => strings::show_float,
    ShowString => strings::show_string,
    IsInt => strings::is_int,
    ParseInt => strings::parse_int,
    IsFloat => strings::is_float,
    ParseFloat => strings::parse_float,
    Print => io::print,
    ReadAll => io::read_all,
    AtEnd => io::at_end,
    NextLine => io::next_line,
    ArgumentCount => io::argument_count,
    Argument => io::argument,
    FloatToFixed => strings::float_to_fixed,
    Gather => strings::gather,
    Gathered => strings::take_gathered,
    PrintError => io::print_error,
    Clock => io::clock,
    Exit => io::exit,
    ReadFile => files::read,
    WriteFile => files::write,
    FileSucceeded => files::succeeded,
    Power => math::powf,
    Exp => math::exp,
    Log => math::ln,
    Log2 => math::log2,
    Log10 => math::log10,
    Sin => math::sin,
    Cos => math::cos,
    Tan => math::tan,
    Asin => math::asin,
    Acos => math::acos,
    Atan => math::atan,
    Atan2 => math::atan2,
    Ceiling => math::ceil,
    Round => math::round,
    Truncate => math::trunc,
    Spawn => threads::spawn,
    CurrentThread => threads::current,
    Wake => threads::wake,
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

extern "C" fn unwind(run: &mut Run) {
    run.unwind();
}

extern "C" fn spend_step(run: &mut Run) {
    run.spend_step();
}

extern "C" fn abandon_text(run: &mut Run) -> ! {
    run.raise_past_handlers()
}

unsafe extern "C" fn raise_with(run: &mut Run, string: usize) -> ! {
    // SAFETY: it is a string, and the collector does not run.
    run.raise_with(unsafe { object::text(string) })
}
