//! The layout of objects. A pointer addresses the header word.
//!
//! ```text
//!          63      52 51       40 39   16 15      9 8         2 1 0
//! record  │fields ≫ 7│pointers ≫ 7│  tag  │ fields  │ pointers  │0 1│
//! string  │              length in bytes                │ large │1 0│
//! array   │ bytes in an element │ pointers in an element│ large │1 1│
//! moved   │                   the new address                   │0 0│
//! ```
//!
//! The fields of a record follow its header, whose counts are split so that a small one fits a
//! 32-bit immediate. Strings and arrays are *sequences*: the next word has the number of characters
//! or elements, and then come the contents. Those of a string are padded to a word with zeros.

/// The size of a header, and of each field.
pub const WORD: usize = 8;

/// The tag is the 32 bits at this offset in bytes, masked with [`LARGEST_TAG`].
pub const TAG_OFFSET: usize = 2;
pub const LARGEST_TAG: u32 = (1 << 24) - 1;
pub const MOST_FIELDS: usize = (1 << 19) - 1;

/// Where a sequence has its length, and its contents.
pub const LENGTH_OFFSET: usize = WORD;
pub const CONTENTS_OFFSET: usize = 2 * WORD;

/// The length in bytes of a string is its header, shifted right by this much.
pub const BYTE_LENGTH_SHIFT: u32 = 3;

const KIND: u64 = 0b11;
const MOVED: u64 = 0b00;
const RECORD: u64 = 0b01;
const STRING: u64 = 0b10;
const ARRAY: u64 = 0b11;
/// The bit that the kinds of strings and arrays share.
const SEQUENCE: u64 = 0b10;
const LARGE: u64 = 0b100;
const ELEMENT_POINTERS_SHIFT: u32 = 3;
const STRIDE_SHIFT: u32 = 32;

const POINTERS: SplitCount = SplitCount { low: 2, high: 40 };
const FIELDS: SplitCount = SplitCount { low: 9, high: 52 };

/// Where the low 7 bits and the high 12 bits of a count are.
struct SplitCount {
    low: u32,
    high: u32,
}

impl SplitCount {
    fn encode(&self, count: usize) -> u64 {
        (count as u64 & 0x7f) << self.low | (count as u64 >> 7) << self.high
    }

    fn decode(&self, bits: u64) -> usize {
        ((bits >> self.low) & 0x7f | ((bits >> self.high) & 0xfff) << 7) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(u64);

impl Header {
    /// The header of a record whose first `pointers` fields are pointers, or `None` if the numbers
    /// are too large.
    pub fn record(tag: u32, pointers: usize, fields: usize) -> Option<Header> {
        let counts = POINTERS.encode(pointers) | FIELDS.encode(fields);
        (tag <= LARGEST_TAG && pointers <= fields && fields <= MOST_FIELDS)
            .then_some(Header(RECORD | counts | u64::from(tag) << (8 * TAG_OFFSET)))
    }

    pub fn string(bytes: usize) -> Header {
        Header(STRING | (bytes as u64) << BYTE_LENGTH_SHIFT)
    }

    /// The header of an array whose elements take `stride` bytes and begin with `pointers`
    /// pointers, or `None` if the numbers are too large.
    pub fn array(pointers: usize, stride: usize) -> Option<Header> {
        let counts = (pointers as u64) << ELEMENT_POINTERS_SHIFT | (stride as u64) << STRIDE_SHIFT;
        (pointers <= stride / WORD && stride <= MOST_FIELDS * WORD)
            .then_some(Header(ARRAY | counts))
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// The bytes in one element of an array.
    pub(crate) fn stride(self) -> usize {
        (self.0 >> STRIDE_SHIFT) as usize
    }

    /// The pointers in one element of an array.
    pub(crate) fn element_pointers(self) -> usize {
        (self.0 as u32 >> ELEMENT_POINTERS_SHIFT) as usize
    }

    /// The same header, marked as belonging to a large object, which never moves.
    pub(crate) fn large(self) -> Header {
        Header(self.0 | LARGE)
    }

    pub(crate) fn is_large(self) -> bool {
        self.0 & (SEQUENCE | LARGE) == SEQUENCE | LARGE
    }

    pub(crate) fn moved(address: usize) -> Header {
        Header(address as u64)
    }

    pub(crate) fn new_address(self) -> Option<usize> {
        (self.0 & KIND == MOVED).then_some(self.0 as usize)
    }

    fn byte_length(self) -> usize {
        (self.0 >> BYTE_LENGTH_SHIFT) as usize
    }
}

/// The offset in bytes of a record's field.
pub fn field_offset(index: usize) -> usize {
    WORD + index * WORD
}

/// The size of a sequence whose contents take this many bytes.
pub(crate) fn sequence_size(contents: usize) -> usize {
    CONTENTS_OFFSET + contents.next_multiple_of(WORD)
}

/// # Safety
/// `object` is the address of an object, or of one that has just moved.
pub(crate) unsafe fn header(object: usize) -> Header {
    // SAFETY: by the caller's promise.
    unsafe { *(object as *const Header) }
}

/// # Safety
/// `sequence` is the address of a string or an array.
pub(crate) unsafe fn length(sequence: usize) -> usize {
    // SAFETY: by the caller's promise.
    unsafe { *((sequence + LENGTH_OFFSET) as *const usize) }
}

/// The size of the whole object, which is a multiple of [`WORD`].
///
/// # Safety
/// `object` is the address of an object with this header.
#[inline(always)]
pub(crate) unsafe fn size(object: usize, header: Header) -> usize {
    match header.0 & KIND {
        RECORD => field_offset(FIELDS.decode(header.0)),
        STRING => sequence_size(header.byte_length()),
        // SAFETY: the kind that is left is that of an array.
        _ => sequence_size(unsafe { length(object) } * header.stride()),
    }
}

/// Visits the address of each pointer in an object.
///
/// # Safety
/// `object` is the address of an object with this header.
#[inline(always)]
pub(crate) unsafe fn each_pointer(object: usize, header: Header, mut visit: impl FnMut(usize)) {
    if header.0 & KIND == RECORD {
        for index in 0..POINTERS.decode(header.0) {
            visit(object + field_offset(index));
        }
    } else if header.0 & KIND == ARRAY && header.element_pointers() > 0 {
        // SAFETY: it is an array.
        for index in 0..unsafe { length(object) } {
            let element = object + CONTENTS_OFFSET + index * header.stride();
            for word in 0..header.element_pointers() {
                visit(element + word * WORD);
            }
        }
    }
}

/// # Safety
/// `string` is the address of a string, and no collection happens while the result is in use.
pub(crate) unsafe fn text<'a>(string: usize) -> &'a str {
    let contents = (string + CONTENTS_OFFSET) as *const u8;
    // SAFETY: the header gives the length of the contents, and strings are always UTF-8.
    unsafe {
        str::from_utf8_unchecked(std::slice::from_raw_parts(contents, header(string).byte_length()))
    }
}

/// # Safety
/// `string` is the address of a string.
pub(crate) unsafe fn is_ascii(string: usize) -> bool {
    // SAFETY: by the caller's promise.
    unsafe { header(string).byte_length() == length(string) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_header_keeps_its_numbers() {
        for (pointers, fields) in [(0, 0), (1, 3), (127, 128), (40_000, MOST_FIELDS)] {
            let header = Header::record(LARGEST_TAG, pointers, fields).unwrap();
            assert_eq!((POINTERS.decode(header.0), FIELDS.decode(header.0)), (pointers, fields));
            assert_eq!((header.bits() >> (8 * TAG_OFFSET)) as u32 & LARGEST_TAG, LARGEST_TAG);
            assert!(!header.is_large() && header.new_address().is_none());
        }
    }

    #[test]
    fn an_array_header_keeps_its_numbers() {
        for (pointers, stride) in [(0, 0), (0, 1), (2, 24), (MOST_FIELDS, MOST_FIELDS * WORD)] {
            let header = Header::array(pointers, stride).unwrap();
            assert!(!header.is_large() && header.large().is_large());
            assert_eq!((header.large().element_pointers(), header.stride()), (pointers, stride));
        }
    }

    #[test]
    fn a_common_header_fits_an_immediate() {
        assert!(i32::try_from(Header::record(32_767, 127, 127).unwrap().bits()).is_ok());
    }

    #[test]
    fn numbers_that_do_not_fit_are_refused() {
        assert_eq!(Header::record(LARGEST_TAG + 1, 0, 0), None);
        assert_eq!(Header::record(0, 0, MOST_FIELDS + 1), None);
        assert_eq!(Header::array(0, (MOST_FIELDS + 1) * WORD), None);
    }

    #[test]
    fn a_sequence_is_padded_to_whole_words() {
        assert_eq!([0, 1, 8, 9].map(sequence_size), [16, 24, 24, 32]);
    }
}
