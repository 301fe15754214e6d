//! Tests of `lsubc` as a command: its arguments, its files and streams, and what it leaves behind.

mod building;
mod failures;
mod files;
mod folder;
#[cfg(target_os = "linux")]
mod hosts;
mod input;
mod manual;
mod memory;
#[cfg(target_os = "linux")]
mod non_blocking;
mod quantifiers;
mod recursive_types;
mod sizes;
mod standard_library;
mod statistics;
mod streams;
mod terminal;
#[cfg(target_os = "linux")]
mod threads;
mod usage;
