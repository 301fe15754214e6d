//! Source files, the lexer, the parser and the syntax tree.
//!
//! Bytes become text by [`decode`], text joins the program's [`Sources`], and [`parse_file`] turns
//! it into commands whose terms and types live in an [`ast::Ast`]. Nothing here reads a file.
//! `docs/grammar.md` in the repository gives the grammar, and must change with the parser.

mod arities;
pub mod ast;
mod encoding;
mod error;
mod foreign;
mod lexer;
pub mod limits;
mod parser;
mod source;
mod spelling;
mod token;
mod wording;

pub use arities::Arities;
pub use encoding::{EncodingDoubt, decode, decode_with_doubt};
pub use error::{Expected, SyntaxError, SyntaxErrorKind};
pub use foreign::{Advice, type_advice};
pub use parser::{FileParser, parse_file, parse_type, split_subtyping};
pub use source::{FileId, Location, SourceFile, Sources};
pub use token::Bracket;
