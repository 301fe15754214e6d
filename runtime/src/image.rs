//! The tables that describe a compiled program: what is known at each return address, and which
//! functions to run. The code generator fills in [`Tables`], and the runtime reads an `Image`.

use std::slice;

/// The name of the encoded tables in an object file.
pub const SYMBOL: &str = "lsubc_image";

/// The [`Call::handler_offset`] of a call whose failure ends the run, past any `try`.
pub const FATAL: u32 = u32::MAX;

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
    /// In the order of their addresses.
    pub calls: Extent,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Call {
    /// From the start of the function.
    pub return_offset: u32,
    /// The offset of the code that catches a failure of this call, or zero, or [`FATAL`].
    pub handler_offset: u32,
    /// From the stack pointer up to the frame pointer.
    pub frame_size: u32,
    pub roots: Extent,
    /// Text, for a call that raises a failure.
    pub cause: Extent,
    /// Text, which is empty in code that has no place in the source.
    pub place: Extent,
}

/// Adjacent pointers in a frame.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Roots {
    /// How many bytes below the frame pointer the first is.
    pub depth: u32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Entry {
    pub function: u32,
    /// Text, for a failure when no call on the stack has a place.
    pub place: Extent,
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
    pub text: Vec<u8>,
    pub globals: Globals,
}

/// The start of the encoding. Each extent starts at an offset in bytes from it.
#[repr(C)]
struct Directory {
    functions: Extent,
    calls: Extent,
    roots: Extent,
    entries: Extent,
    text: Extent,
    globals: Globals,
}

pub struct Encoded {
    /// To be placed at a multiple of 8.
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
