//! The buffer for a program's input. It grows to hold a whole line, or all that is left.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;

const READ_SIZE: usize = 64 << 10;

pub struct Input {
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    unread: Range<usize>,
    /// Whether the end has been read. A terminal can give more input after an end, but a program
    /// must see only one end.
    ended: bool,
}

pub enum ReadError {
    /// The unread input is too long for any string to hold.
    TooLong,
    System(io::Error),
}

impl Input {
    pub fn new(source: Box<dyn Read>) -> Input {
        Input { source, buffer: Vec::new(), unread: 0..0, ended: false }
    }

    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.unread.clone()]
    }

    /// Moves past `count` bytes. [`Input::taken`] gives them until the next read.
    pub fn take(&mut self, count: usize) -> Range<usize> {
        self.unread.start += count;
        self.unread.start - count..self.unread.start
    }

    pub fn taken(&self, offsets: Range<usize>) -> &[u8] {
        &self.buffer[offsets]
    }

    /// Reads more input, and returns false at its end. It fails if more than `limit` bytes are
    /// already unread.
    pub fn read_more(&mut self, limit: usize) -> Result<bool, ReadError> {
        while !self.ended {
            self.make_room(limit).ok_or(ReadError::TooLong)?;
            match self.source.read(&mut self.buffer[self.unread.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.unread.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::System(error)),
            }
        }
        Ok(false)
    }

    fn make_room(&mut self, limit: usize) -> Option<()> {
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        let size = self.buffer.len().max(self.unread.end + READ_SIZE);
        self.buffer.try_reserve(size - self.buffer.len()).ok()?;
        self.buffer.resize(size, 0);
        (self.unread.end <= limit).then_some(())
    }

    /// Frees the buffer, when all of it has been taken.
    pub fn release(&mut self) {
        (self.buffer, self.unread) = (Vec::new(), 0..0);
    }
}
