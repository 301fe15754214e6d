//! How much memory the host lets this process have.

use std::ffi::{c_int, c_long};
use std::fs;
use std::path::Path;
use std::sync::OnceLock;

use super::{cgroup, host};

const RLIMIT_DATA: c_int = 2;

/// Stands for the physical memory of a system that does not report it.
const ASSUMED_MEMORY: usize = 4 << 30;

unsafe extern "C" {
    safe fn getrlimit(resource: c_int, limits: &mut [u64; 2]) -> c_int;
    safe fn sysconf(name: c_int) -> c_long;
}

/// The two kinds of limit on memory, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    /// What the process may touch: the physical memory, or the limit of its container.
    pub resident: usize,
    /// What the process may map, touched or not. It is huge unless `ulimit -v`, `ulimit -d` or
    /// strict overcommit makes reservations count.
    pub reservable: usize,
}

impl Capacity {
    /// The capacity is measured at the first call, before the runtime's own reservations can affect
    /// it.
    pub fn of_host() -> Capacity {
        static MEASURED: OnceLock<Capacity> = OnceLock::new();
        *MEASURED.get_or_init(|| {
            let resident = physical_memory().unwrap_or(ASSUMED_MEMORY);
            let capacity = Capacity { resident, reservable: resource_limit() };
            if cfg!(target_os = "linux") { capacity.limited_by(Path::new("/")) } else { capacity }
        })
    }

    /// Applies the limits that Linux shows in the files under `root`.
    fn limited_by(self, root: &Path) -> Capacity {
        Capacity {
            resident: self.resident.min(cgroup::memory_limit(root).unwrap_or(usize::MAX)),
            reservable: self.reservable.min(share_of_commit_limit(root).unwrap_or(usize::MAX)),
        }
    }
}

/// The lower of `ulimit -v` and `ulimit -d`, in bytes. Finding it allocates nothing.
pub fn resource_limit() -> usize {
    let soft_limit = |resource| {
        let mut limits = [u64::MAX; 2];
        getrlimit(resource, &mut limits);
        limits[0] as usize
    };
    // Only Linux counts mappings as data. It ignores a soft limit of zero on data.
    let data = Some(soft_limit(RLIMIT_DATA)).filter(|&data| cfg!(target_os = "linux") && data > 0);
    soft_limit(host::RLIMIT_AS).min(data.unwrap_or(usize::MAX))
}

fn physical_memory() -> Option<usize> {
    let number = |name| usize::try_from(sysconf(name)).ok();
    number(host::SC_PHYS_PAGES)?.checked_mul(number(host::SC_PAGESIZE)?)
}

/// Under strict overcommit, the reservations of all processes count against one limit. This process
/// takes half of what is left, so that others can still start.
fn share_of_commit_limit(root: &Path) -> Option<usize> {
    const STRICT: &str = "2";
    let read = |name| fs::read_to_string(root.join(name)).ok();
    if read("proc/sys/vm/overcommit_memory")?.trim() != STRICT {
        return None;
    }
    let figures = read("proc/meminfo")?;
    let kilobytes = |name| -> Option<usize> {
        let figure = figures.lines().find_map(|line| line.strip_prefix(name))?;
        figure.split_whitespace().next()?.parse().ok()
    };
    let left = kilobytes("CommitLimit:")?.saturating_sub(kilobytes("Committed_AS:")?);
    Some(left.saturating_mul(1024) / 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::os::mock_root;

    const MACHINE: Capacity = Capacity { resident: 8 << 30, reservable: usize::MAX };

    #[test]
    fn only_strict_overcommit_limits_reservations() {
        let figures = "MemTotal: 8000 kB\nCommitLimit:    5000 kB\nCommitted_AS:   1000 kB\n";
        for (mode, reservable) in [("0\n", usize::MAX), ("1\n", usize::MAX), ("2\n", 2000 << 10)] {
            let root =
                mock_root([("proc/sys/vm/overcommit_memory", mode), ("proc/meminfo", figures)]);
            assert_eq!(MACHINE.limited_by(root.path()), Capacity { reservable, ..MACHINE });
        }
    }

    #[test]
    fn a_container_has_the_lower_of_its_limit_and_the_physical_memory() {
        for (limit, resident) in [("1073741824", 1 << 30), ("99999999999", 8 << 30)] {
            let root = mock_root([
                ("proc/self/cgroup", "0::/"),
                ("proc/self/mountinfo", "30 20 0:26 / /groups rw - cgroup2 cgroup2 rw"),
                ("groups/memory.max", limit),
            ]);
            assert_eq!(MACHINE.limited_by(root.path()), Capacity { resident, ..MACHINE });
        }
    }
}
