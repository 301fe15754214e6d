//! The whole-program optimiser of lsubc.
