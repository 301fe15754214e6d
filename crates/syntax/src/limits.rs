//! The sizes past which a program is refused, so that later stages have bounded work to do.

/// The most bytes in one file, once decoded.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// The most tokens in one file. The parser's memory grows with tokens rather than with bytes.
pub const MAX_TOKENS: usize = 3_000_000;

/// The most bytes in a name or a label, which a message may have to repeat.
pub const MAX_NAME_BYTES: usize = 1_000;

/// The most terms and types, with all their parts, in a program.
pub const MAX_NODES: usize = 2_000_000;

/// The greatest depth of brackets, and of the tree, where `a + b + c` is `(a + b) + c`.
///
/// The call stack of a WebAssembly engine cannot be grown, so the limit there is far lower.
pub const MAX_DEPTH: usize = if cfg!(target_family = "wasm") { 200 } else { 50_000 };

/// The most items in a list, a sequence, a union, an intersection or a `letrec` group, and the
/// most parameters or arguments of a type.
pub const MAX_ITEMS: usize = 1_000_000;

/// The most fields in a record or a variant type, and the most arms in a `case`.
pub const MAX_FIELDS: usize = 60_000;

/// The most syntax errors in one file. Past this many, the rest of the file is not read.
pub const MAX_ERRORS: usize = 1_000;

/// Names one of the limits in an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    FileBytes,
    Tokens,
    NameBytes,
    Nodes,
    Depth,
    Items,
    Fields,
    Errors,
}

impl Limit {
    pub fn value(self) -> usize {
        match self {
            Limit::FileBytes => MAX_FILE_BYTES,
            Limit::Tokens => MAX_TOKENS,
            Limit::NameBytes => MAX_NAME_BYTES,
            Limit::Nodes => MAX_NODES,
            Limit::Depth => MAX_DEPTH,
            Limit::Items => MAX_ITEMS,
            Limit::Fields => MAX_FIELDS,
            Limit::Errors => MAX_ERRORS,
        }
    }
}
