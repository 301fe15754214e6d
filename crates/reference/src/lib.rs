//! The reference evaluator of lsubc, by the subset semantics.
