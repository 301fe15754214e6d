//! The type checker of lsubc, whose result is a derivation.
