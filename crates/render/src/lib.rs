//! Derivations of lsubc, drawn for people.
