//! Makes writes fail if standard output was closed when the process started.
//!
//! Otherwise descriptor 1 would go to the next file that is opened, or Rust's start-up code would
//! open `/dev/null` on it, and the output would be lost silently. So the descriptor is first given
//! to a file that is open only for reading.

use std::ffi::{c_char, c_int};

const STANDARD_OUTPUT: c_int = 1;
const F_GETFD: c_int = 1;
const O_RDONLY: c_int = 0;

unsafe extern "C" {
    fn fcntl(file: c_int, command: c_int, ...) -> c_int;
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    fn dup2(file: c_int, number: c_int) -> c_int;
}

/// The system calls this before `main`.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = ".init_array"))]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
static AT_START: extern "C" fn() = hold_closed_output;

extern "C" fn hold_closed_output() {
    // SAFETY: the path is a C string, and no file is open yet that the number could belong to.
    unsafe {
        if fcntl(STANDARD_OUTPUT, F_GETFD) < 0 {
            dup2(open(c"/dev/null".as_ptr(), O_RDONLY), STANDARD_OUTPUT);
        }
    }
}
