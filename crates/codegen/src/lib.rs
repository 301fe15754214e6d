//! The Cranelift back end of lsubc.
