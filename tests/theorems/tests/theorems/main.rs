//! The theorems about whole programs, and about all small types. `tests/README.md` says how to run
//! them for long.

mod agreement;
mod coherence;
mod independence;
mod library;
mod reach;
mod robustness;
mod rule_names;
mod search;
mod space;
