//! The layout of objects: a header word, then fields or bytes. A pointer addresses the header.
//!
//! ```text
//!          63      52 51       40 39   16 15      9 8         2 1 0
//! record  │fields ≫ 7│pointers ≫ 7│  tag  │ fields  │ pointers  │0 1│
//! string  │              length in bytes              │ large   │1 0│
//! moved   │                   the new address                   │0 0│
//! ```
//!
//! The counts of a record are split so that the header of a small one fits a 32-bit immediate.
//! The kind `1 1` is free.

/// The size of a header, and of each field.
pub const WORD: usize = 8;

/// The tag is the 32 bits at this offset in bytes, masked with [`LARGEST_TAG`].
pub const TAG_OFFSET: usize = 2;
pub const LARGEST_TAG: u32 = (1 << 24) - 1;
pub const MOST_FIELDS: usize = (1 << 19) - 1;

const KIND: u64 = 0b11;
const MOVED: u64 = 0b00;
const RECORD: u64 = 0b01;
const STRING: u64 = 0b10;
const LARGE: u64 = 0b100;
const LENGTH_SHIFT: u32 = 3;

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
    /// Of a record whose first `pointers` fields are pointers, unless the numbers are too large.
    pub fn record(tag: u32, pointers: usize, fields: usize) -> Option<Header> {
        let counts = POINTERS.encode(pointers) | FIELDS.encode(fields);
        (tag <= LARGEST_TAG && pointers <= fields && fields <= MOST_FIELDS)
            .then_some(Header(RECORD | counts | u64::from(tag) << (8 * TAG_OFFSET)))
    }

    pub fn string(length: usize) -> Header {
        Header(STRING | (length as u64) << LENGTH_SHIFT)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// The size of the whole object, which is a multiple of [`WORD`].
    pub fn bytes(self) -> usize {
        WORD + match self.0 & KIND {
            RECORD => FIELDS.decode(self.0) * WORD,
            _ => self.length().next_multiple_of(WORD),
        }
    }

    pub(crate) fn pointers(self) -> usize {
        if self.0 & KIND == RECORD { POINTERS.decode(self.0) } else { 0 }
    }

    /// The same string, in the space whose objects never move.
    pub(crate) fn large(self) -> Header {
        Header(self.0 | LARGE)
    }

    pub(crate) fn is_large(self) -> bool {
        self.0 & (KIND | LARGE) == STRING | LARGE
    }

    pub(crate) fn moved(address: usize) -> Header {
        Header(address as u64)
    }

    pub(crate) fn new_address(self) -> Option<usize> {
        (self.0 & KIND == MOVED).then_some(self.0 as usize)
    }

    fn length(self) -> usize {
        (self.0 >> LENGTH_SHIFT) as usize
    }
}

/// The offset in bytes of a record's field.
pub fn field_offset(index: usize) -> usize {
    WORD + index * WORD
}

/// # Safety
/// `string` is the address of a string, and no collection happens while the result is in use.
pub(crate) unsafe fn text<'a>(string: usize) -> &'a str {
    // SAFETY: the header gives the length of the bytes after it, and strings are always UTF-8.
    unsafe {
        let length = (*(string as *const Header)).length();
        str::from_utf8_unchecked(std::slice::from_raw_parts((string + WORD) as *const u8, length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_header_keeps_its_numbers() {
        for (pointers, fields) in [(0, 0), (1, 3), (127, 128), (40_000, MOST_FIELDS)] {
            let header = Header::record(LARGEST_TAG, pointers, fields).unwrap();
            assert_eq!((header.pointers(), header.bytes()), (pointers, field_offset(fields)));
            assert_eq!((header.bits() >> (8 * TAG_OFFSET)) as u32 & LARGEST_TAG, LARGEST_TAG);
            assert!(!header.is_large() && header.new_address().is_none());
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
    }

    #[test]
    fn a_string_is_padded_to_whole_words() {
        assert_eq!([0, 1, 8, 9].map(|length| Header::string(length).bytes()), [8, 16, 16, 24]);
    }
}
