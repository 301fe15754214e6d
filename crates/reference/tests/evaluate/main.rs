//! Small programs and what the evaluator makes of them.

mod book;
mod casts;
mod channels;
mod coercions;
mod combinations;
mod data;
