//! Machine programs that are built by hand, then run by the JIT and as executables.

mod arithmetic;
mod arrays;
mod builder;
mod calls;
mod collector;
mod executables;
mod failures;
mod input;
mod listings;
mod random;
mod running;
mod sizes;
mod text;
mod verifier;
