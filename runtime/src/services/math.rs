//! The services that call the system's mathematical library.

use crate::run::Run;

/// Defines each service as a method of `f64`, with its operands and its result as bits.
macro_rules! float_services {
    ($($name:ident($first:ident $(, $second:ident)?),)*) => {
        $(pub extern "C" fn $name(_: &mut Run, $first: u64 $(, $second: u64)?) -> u64 {
            f64::from_bits($first).$name($(f64::from_bits($second))?).to_bits()
        })*
    };
}

float_services! {
    powf(base, exponent),
    exp(x),
    ln(x),
    log2(x),
    log10(x),
    sin(x),
    cos(x),
    tan(x),
    asin(x),
    acos(x),
    atan(x),
    atan2(y, x),
    ceil(x),
    round(x),
    trunc(x),
}
