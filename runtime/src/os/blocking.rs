//! Makes a non-blocking stream wait, as an ordinary one does.
//!
//! A parent such as Node.js may hand over a pipe in non-blocking mode, where a read or a write that
//! would have to wait fails with `EAGAIN`. The mode is shared with every other process that has the
//! pipe, so it is left as it is, and the wait is made with `poll`.

use std::ffi::{c_int, c_short};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};

use super::host;

const POLLIN: c_short = 0x1;
const POLLOUT: c_short = 0x4;
const NO_TIMEOUT: c_int = -1;

/// `struct pollfd`
#[repr(C)]
struct PollRequest {
    file: c_int,
    events: c_short,
    returned_events: c_short,
}

unsafe extern "C" {
    fn poll(requests: *mut PollRequest, count: host::PollCount, timeout: c_int) -> c_int;
}

/// A stream whose reads and writes never fail with [`ErrorKind::WouldBlock`].
pub struct Blocking<Stream>(pub Stream);

impl<Stream: AsFd> Blocking<Stream> {
    fn when_ready<T>(
        &mut self,
        events: c_short,
        mut attempt: impl FnMut(&mut Stream) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.wait(events)?,
                outcome => return outcome,
            }
        }
    }

    /// A signal or a closed pipe also ends the wait. The next attempt finds out what happened.
    fn wait(&self, events: c_short) -> io::Result<()> {
        let file = self.0.as_fd().as_raw_fd();
        let mut request = PollRequest { file, events, returned_events: 0 };
        // SAFETY: there is one request, and it has the system's layout.
        if unsafe { poll(&mut request, 1, NO_TIMEOUT) } >= 0 {
            return Ok(());
        }
        let error = io::Error::last_os_error();
        if error.kind() == ErrorKind::Interrupted { Ok(()) } else { Err(error) }
    }
}

impl<Stream: AsFd + Read> Read for Blocking<Stream> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.when_ready(POLLIN, |stream| stream.read(buffer))
    }
}

impl<Stream: AsFd + Write> Write for Blocking<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(POLLOUT, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.when_ready(POLLOUT, Stream::flush)
    }
}
