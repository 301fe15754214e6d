//! The limits of a run, and how the environment sets them.

use std::{env, fmt};

use crate::os::Capacity;

const DEFAULT_STACK: usize = 1 << 30;

/// No machine has more, and sums of a few such sizes cannot overflow.
const LARGEST_SIZE: usize = 1 << 46;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The most bytes of live data.
    pub max_heap: usize,
    pub max_stack: usize,
    /// Collect at every allocation, and overwrite what is freed.
    pub stress: bool,
}

/// Why a program could not begin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StartError {
    BadSize { variable: &'static str, value: String },
    NoMemory,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::within(Capacity::of_host())
    }
}

impl Settings {
    /// The defaults for a host. A full stack and a full heap fit together, even during a major
    /// collection, which needs the live data twice.
    pub fn within(Capacity { resident, reservable }: Capacity) -> Settings {
        Settings {
            max_heap: (resident / 4).min(reservable / 5),
            max_stack: DEFAULT_STACK.min(resident / 4).min(reservable / 3),
            stress: false,
        }
    }

    pub fn from_environment() -> Result<Settings, StartError> {
        Settings::default().with_environment()
    }

    /// Replaces the limits that the environment sets.
    pub fn with_environment(self) -> Result<Settings, StartError> {
        Ok(Settings {
            max_heap: size_variable("LSUBC_MAX_HEAP")?.unwrap_or(self.max_heap),
            max_stack: size_variable("LSUBC_MAX_STACK")?.unwrap_or(self.max_stack),
            stress: variable("LSUBC_GC_STRESS").is_some_and(|value| value != "0"),
        })
    }

    /// Lower limits, to try when the system refuses to reserve these.
    pub(crate) fn reduced(self) -> Option<Settings> {
        const LEAST: usize = 1 << 20;
        let larger = self.max_heap.max(self.max_stack);
        let ceiling = larger / 4 * 3;
        (larger > LEAST).then_some(Settings {
            max_heap: self.max_heap.min(ceiling),
            max_stack: self.max_stack.min(ceiling),
            ..self
        })
    }
}

fn variable(name: &str) -> Option<String> {
    let value = env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}

fn size_variable(name: &'static str) -> Result<Option<usize>, StartError> {
    let Some(value) = variable(name) else { return Ok(None) };
    parse_size(&value).map(Some).ok_or(StartError::BadSize { variable: name, value })
}

fn parse_size(text: &str) -> Option<usize> {
    let digits = text.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    let shift = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return None,
    };
    let number = digits.trim().parse::<usize>().ok().filter(|&number| number > 0)?;
    Some(number.saturating_mul(1 << shift).min(LARGEST_SIZE))
}

impl fmt::Display for StartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StartError::BadSize { variable, value } => {
                write!(f, "{variable} is `{value}`, which is not a size such as 512M or 2G")
            }
            StartError::NoMemory => write!(f, "there is not enough memory to start the program"),
        }
    }
}

impl std::error::Error for StartError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defaults_follow_the_capacity_of_the_host() {
        let megabytes = |resident: usize, reservable: usize| {
            let capacity = Capacity { resident: resident << 20, reservable: reservable << 20 };
            let Settings { max_heap, max_stack, .. } = Settings::within(capacity);
            (max_heap >> 20, max_stack >> 20)
        };
        assert_eq!(megabytes(16_000, 1 << 30), (4000, 1024));
        assert_eq!(megabytes(1024, 1 << 30), (256, 256));
        assert_eq!(megabytes(16_000, 900), (180, 300));
    }

    #[test]
    fn sizes_take_binary_suffixes() {
        let sizes = ["4096", "64k", "512M", "2 GiB", "99999999999G"].map(parse_size);
        assert_eq!(sizes, [4096, 64 << 10, 512 << 20, 2 << 30, LARGEST_SIZE].map(Some));
    }

    #[test]
    fn other_text_is_not_a_size() {
        assert_eq!(["M", "0", "-1", "1.5G", "12X", "1é"].map(parse_size), [None; 6]);
    }
}
