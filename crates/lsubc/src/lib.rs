//! A native compiler for the simply typed lambda calculus with subtyping.
