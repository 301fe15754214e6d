//! What the runtime asks of the operating system. The calls are POSIX; the numbers and layouts
//! that differ are in one module for each system.

mod blocking;
mod capacity;
mod cgroup;
#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod host;
mod memory;
pub mod signal;
mod streams;

pub use blocking::Blocking;
pub use capacity::{Capacity, resource_limit};
pub use host::LINKER_ARGUMENTS;
pub use memory::{GRANULE, Mapping, prefer_huge_pages, probe_executable_memory};

/// The registers of a thread that a signal interrupted, where the kernel saved them.
pub struct Registers {
    pub frame_pointer: *mut usize,
    pub first_argument: *mut usize,
    pub program_counter: *mut usize,
}

impl Registers {
    fn at(words: *mut usize, [frame, argument, counter]: [usize; 3]) -> Registers {
        Registers {
            frame_pointer: words.wrapping_add(frame),
            first_argument: words.wrapping_add(argument),
            program_counter: words.wrapping_add(counter),
        }
    }
}

/// A folder that stands for `/`, and holds these files.
#[cfg(test)]
fn mock_root<'a, Name: AsRef<std::path::Path>>(
    files: impl IntoIterator<Item = (Name, &'a str)>,
) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    root
}
