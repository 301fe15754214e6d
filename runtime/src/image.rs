//! The tables that describe a compiled program: what is known at each return address, and which
//! functions to run. The code generator fills in [`Tables`], and the runtime reads an `Image`.

use std::slice;

use crate::report::Excerpt;

/// The name of the encoded tables in an object file.
pub const SYMBOL: &str = "lsubc_image";

/// The [`Call::handler_offset`] of a call whose failure ends the run, past any `try`.
pub const FATAL: u32 = u32::MAX;

/// Stands for the index of a [`Cause`] or a [`Place`] where there is none.
pub const NONE: u32 = u32::MAX;

/// Consecutive items of a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Extent {
    pub start: u32,
    pub length: u32,
}

impl Extent {
    /// Adds items to the end of a table, and tells where they are.
    pub fn append<T>(table: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Extent {
        let start = table.len();
        table.extend(items);
        Extent { start: start as u32, length: (table.len() - start) as u32 }
    }

    fn of<T>(self, table: &[T]) -> &[T] {
        &table[self.start as usize..][..self.length as usize]
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Function {
    /// Filled in by the linker; see [`Encoded::address_offsets`].
    pub address: usize,
    /// The function's calls, in the order of their addresses.
    pub calls: Extent,
}

/// What the runtime must know about one call: its roots, its handler and its place in the source.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Call {
    /// The offset of the return address from the start of the function.
    pub return_offset: u32,
    /// The offset of the code that catches a failure of this call, or zero, or [`FATAL`].
    pub handler_offset: u32,
    /// The bytes from the stack pointer up to the frame pointer.
    pub frame_size: u32,
    pub roots: Extent,
    /// The index of a [`Cause`], for a call that raises a failure.
    pub cause: u32,
    /// The index of a [`Place`], except in code that many places share.
    pub place: u32,
    /// For a call in an entry, the index of the [`Place`] of the command that makes it.
    pub command: u32,
}

/// The message of a failure.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Cause {
    /// Text, in which the mark of a [`Placeholder`] stands for each value that only the run can
    /// supply.
    pub template: Extent,
    /// 1 if the report should suggest `--keep-going`, and otherwise 0.
    pub suggests_keep_going: u32,
}

/// What fills a gap in the message of a failure.
#[derive(Clone, Copy, Debug)]
pub enum Placeholder {
    /// `Int`, `Float` and `String` each take the next word of [`crate::context::Context::details`].
    Int = 1,
    Float,
    String,
    /// The text that compiled code has computed for the message.
    Computed,
    /// Why the last file could not be read or written.
    FileError,
}

impl Placeholder {
    /// The character that stands for the placeholder in a template. It is a control character,
    /// which no name in a message can contain.
    pub fn mark(self) -> char {
        char::from(self as u8)
    }

    pub(crate) fn marked_by(character: char) -> Option<Placeholder> {
        let placeholders = [
            Placeholder::Int,
            Placeholder::Float,
            Placeholder::String,
            Placeholder::Computed,
            Placeholder::FileError,
        ];
        placeholders.into_iter().find(|placeholder| placeholder.mark() == character)
    }
}

/// An [`Excerpt`], with its strings in the image's text.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Place {
    pub file: Extent,
    pub line: u32,
    pub column: u32,
    pub text: Extent,
    pub underline: [u32; 2],
}

/// Adjacent pointers in a frame.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Roots {
    /// How many bytes below the frame pointer the first pointer is.
    pub depth: u32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Entry {
    pub function: u32,
    /// The index of the [`Place`] of its first command, for a failure before it has made a call.
    pub place: u32,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Globals {
    pub count: u32,
    pub pointers: u32,
}

#[derive(Debug, Default)]
pub struct Tables {
    pub functions: Vec<Function>,
    pub calls: Vec<Call>,
    pub roots: Vec<Roots>,
    pub entries: Vec<Entry>,
    pub causes: Vec<Cause>,
    pub places: Vec<Place>,
    pub text: Vec<u8>,
    pub globals: Globals,
}

/// The header of the encoding. The `start` of each extent here is an offset in bytes from this
/// header.
#[repr(C)]
struct Directory {
    functions: Extent,
    calls: Extent,
    roots: Extent,
    entries: Extent,
    causes: Extent,
    places: Extent,
    text: Extent,
    globals: Globals,
}

pub struct Encoded {
    /// The encoding, which must be placed at a multiple of 8.
    pub bytes: Vec<u8>,
    /// For each function, where in the bytes its address belongs.
    pub address_offsets: Vec<u32>,
}

impl Tables {
    pub fn encode(&self) -> Encoded {
        let mut bytes = vec![0; size_of::<Directory>()];
        // Each table is at least as aligned as the next, so none needs padding.
        let directory = Directory {
            functions: encode_table(&mut bytes, &self.functions),
            calls: encode_table(&mut bytes, &self.calls),
            roots: encode_table(&mut bytes, &self.roots),
            entries: encode_table(&mut bytes, &self.entries),
            causes: encode_table(&mut bytes, &self.causes),
            places: encode_table(&mut bytes, &self.places),
            text: encode_table(&mut bytes, &self.text),
            globals: self.globals,
        };
        let Extent { start, length } = directory.functions;
        bytes[..size_of::<Directory>()].copy_from_slice(as_bytes(&[directory]));
        let address_offsets =
            (0..length).map(|index| start + index * size_of::<Function>() as u32).collect();
        Encoded { bytes, address_offsets }
    }
}

fn encode_table<T>(bytes: &mut Vec<u8>, table: &[T]) -> Extent {
    let start = bytes.len() as u32;
    bytes.extend_from_slice(as_bytes(table));
    Extent { start, length: table.len() as u32 }
}

fn as_bytes<T>(table: &[T]) -> &[u8] {
    // SAFETY: this is private to the types above, which are integers with no padding between.
    unsafe { slice::from_raw_parts(table.as_ptr().cast(), size_of_val(table)) }
}

/// Encoded tables, in place in the memory of a loaded program.
#[derive(Clone, Copy)]
pub(crate) struct Image {
    pub functions: &'static [Function],
    pub entries: &'static [Entry],
    pub globals: Globals,
    calls: &'static [Call],
    roots: &'static [Roots],
    causes: &'static [Cause],
    places: &'static [Place],
    text: &'static [u8],
}

impl Image {
    /// # Safety
    /// `start` is the aligned result of [`Tables::encode`], and outlives every use of the image.
    pub unsafe fn new(start: *const u8) -> Image {
        // SAFETY: the directory comes first, and each of its extents was made from that type.
        unsafe {
            let directory = &*start.cast::<Directory>();
            Image {
                functions: decode_table(start, directory.functions),
                entries: decode_table(start, directory.entries),
                globals: directory.globals,
                calls: decode_table(start, directory.calls),
                roots: decode_table(start, directory.roots),
                causes: decode_table(start, directory.causes),
                places: decode_table(start, directory.places),
                text: decode_table(start, directory.text),
            }
        }
    }

    pub fn calls(&self, function: &Function) -> &'static [Call] {
        function.calls.of(self.calls)
    }

    pub fn roots(&self, call: &Call) -> &'static [Roots] {
        call.roots.of(self.roots)
    }

    pub fn cause(&self, call: &Call) -> Option<Cause> {
        self.causes.get(call.cause as usize).copied()
    }

    pub fn excerpt(&self, place: u32) -> Excerpt {
        let Place { file, line, column, text, underline: [start, end] } =
            self.places[place as usize];
        Excerpt {
            file: self.text(file),
            line,
            column,
            text: self.text(text),
            underline: start..end,
        }
    }

    pub fn text(&self, text: Extent) -> String {
        String::from_utf8_lossy(text.of(self.text)).into_owned()
    }
}

/// # Safety
/// `table` is what [`encode_table`] returned for items of type `T` in the bytes at `start`.
unsafe fn decode_table<T>(start: *const u8, table: Extent) -> &'static [T] {
    // SAFETY: by the caller's promise.
    unsafe { slice::from_raw_parts(start.add(table.start as usize).cast(), table.length as usize) }
}
