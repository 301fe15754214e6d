//! Tests of `lsubc` as a command: its arguments, its files and streams, and what it leaves behind.

mod building;
mod files;
mod folder;
mod input;
mod manual;
mod memory;
mod sizes;
mod statistics;
mod streams;
mod terminal;
mod threads;
mod usage;
