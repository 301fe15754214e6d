//! What the audit finds in the axioms and the overloaded functions of small programs.

mod branches;
mod paths;
