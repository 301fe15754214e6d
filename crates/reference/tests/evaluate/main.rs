//! Small programs and what the evaluator makes of them.

mod audit;
mod book;
mod casts;
mod coercions;
mod data;
mod session;
