//! Source files, the lexer, the parser and the syntax tree.

pub mod ast;
