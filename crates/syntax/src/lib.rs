//! Source files, the lexer, the parser and the syntax tree.
//!
//! Bytes become text by [`decode`], text joins the program's [`Sources`], and [`parse_file`] turns
//! it into commands whose terms and types live in an [`ast::Ast`]. Nothing here reads a file.

pub mod ast;
mod encoding;
mod error;
mod lexer;
pub mod limits;
mod parser;
mod source;
mod spelling;
mod token;
mod wording;

pub use encoding::decode;
pub use error::{Expected, Feature, SyntaxError, SyntaxErrorKind};
pub use parser::{parse_file, parse_type};
pub use source::{FileId, Location, SourceFile, Sources};
pub use token::Bracket;
