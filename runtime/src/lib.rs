//! The collector, stacks and I/O of programs compiled by lsubc.
