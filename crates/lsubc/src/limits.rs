//! The limits on memory that the environment sets, as they apply to the reference evaluator.

use lsubc_codegen::Error;
use lsubc_reference::Limits;
use lsubc_runtime::Settings;

use crate::exhaustion;
use crate::outcome::Stop;

/// Buffers grow by doubling, and the allocator keeps the ones that they outgrew.
const ADDRESS_SPACE_PER_BYTE: usize = 3;

pub fn from_environment() -> Result<Limits, Stop> {
    // The evaluator handles a refusal itself, and `attainable` provokes some.
    exhaustion::leave_to_program();
    let (asked, default) =
        (Settings::from_environment().map_err(Error::Start)?, Settings::default());
    Ok(Limits {
        heap: attainable(asked.max_heap, default.max_heap),
        stack: attainable(asked.max_stack, default.max_stack),
    })
}

/// The default is known to fit. A larger size is halved until the system would grant it.
fn attainable(asked: usize, default: usize) -> usize {
    let is_granted =
        |size: usize| Vec::<u8>::new().try_reserve_exact(size * ADDRESS_SPACE_PER_BYTE).is_ok();
    let mut size = asked;
    while size > default && !is_granted(size) {
        size = (size / 2).max(default);
    }
    size
}
