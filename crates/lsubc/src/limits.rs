//! The limits on memory that the host and the environment set, as they apply to the reference
//! evaluator.

use lsubc_codegen::Error;
use lsubc_reference::Limits;
use lsubc_runtime::{Capacity, Settings};

use crate::exhaustion;
use crate::outcome::CliError;

/// Buffers grow by doubling, and the allocator keeps the ones that they outgrew.
const ADDRESS_SPACE_PER_BYTE: usize = 3;

pub fn from_environment() -> Result<Limits, CliError> {
    // The evaluator handles a refused allocation itself, and `largest_granted` causes some on
    // purpose.
    exhaustion::let_program_handle_failed_allocations();
    let default = default_settings(Capacity::of_host());
    let asked = default.with_environment().map_err(Error::Start)?;
    Ok(Limits {
        heap: largest_granted(asked.max_heap, default.max_heap),
        stack: largest_granted(asked.max_stack, default.max_stack),
    })
}

/// The collector of compiled code reserves a second space to copy values to, and the evaluator does
/// not. So under a limit on address space, the evaluator's heap can be twice as large.
fn default_settings(capacity: Capacity) -> Settings {
    let doubled = Capacity { reservable: capacity.reservable.saturating_mul(2), ..capacity };
    Settings { max_heap: Settings::within(doubled).max_heap, ..Settings::within(capacity) }
}

/// Halves the size that was asked for until the system would grant it. The default is known to fit.
fn largest_granted(asked: usize, default: usize) -> usize {
    let is_granted =
        |size: usize| Vec::<u8>::new().try_reserve_exact(size * ADDRESS_SPACE_PER_BYTE).is_ok();
    let mut size = asked;
    while size > default && !is_granted(size) {
        size = (size / 2).max(default);
    }
    size
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defaults_follow_both_kinds_of_limit() {
        let megabytes = |resident: usize, reservable: usize| {
            let capacity = Capacity { resident: resident << 20, reservable: reservable << 20 };
            let Settings { max_heap, max_stack, .. } = default_settings(capacity);
            (max_heap >> 20, max_stack >> 20)
        };
        assert_eq!(megabytes(1024, 1 << 30), (256, 256));
        assert_eq!(megabytes(16_000, 900), (360, 300));
    }
}
