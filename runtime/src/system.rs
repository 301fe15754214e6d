//! Files and the clock. The reference evaluator uses these functions too, so that both report the
//! same causes.

use std::fs::File;
use std::io::{self, Read};
use std::sync::LazyLock;
use std::time::{Instant, SystemTime};

/// The bytes of a file. It fails if there are more than `limit`, so an endless file cannot exhaust
/// memory.
pub fn read_file(path: &str, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        Err(io::Error::other("it is larger than the heap"))
    } else {
        Ok(bytes)
    }
}

/// The system's words for an error, without the error number that Rust adds.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(&*text, |(words, _)| words).to_owned()
}

/// The seconds since 1970. The system's time is read only once, so the clock never runs backwards.
pub fn clock() -> f64 {
    static START: LazyLock<(f64, Instant)> = LazyLock::new(|| {
        let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        (since_1970.as_secs_f64(), Instant::now())
    });
    START.0 + START.1.elapsed().as_secs_f64()
}
