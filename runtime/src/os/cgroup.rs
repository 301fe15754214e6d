//! The memory limit of this process's control group, which is how Linux limits a container.
//!
//! The kernel refuses no allocation on account of this limit. It kills a process that touches too
//! much, so the runtime has to know the limit in advance.
//!
//! `/proc/self/cgroup` names the process's group in each hierarchy, and `/proc/self/mountinfo` says
//! where each hierarchy is mounted. The limits of the group and of all its ancestors apply.

use std::fs;
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

/// The lowest limit in bytes. `root` is `/`, except in tests.
pub fn memory_limit(root: &Path) -> Option<usize> {
    let groups = read(&root.join("proc/self/cgroup"))?;
    let mounts = read(&root.join("proc/self/mountinfo"))?;
    let limit_in = |mount: Mount| mount.limit(root, own_group(&groups, mount.version)?);
    mounts.lines().filter_map(Mount::parse).filter_map(limit_in).min()
}

/// An unrelated mount may have a name that is not UTF-8.
fn read(path: &Path) -> Option<String> {
    Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
}

fn lists_memory(controllers: &str) -> bool {
    controllers.split(',').any(|controller| controller == "memory")
}

/// A line is `4:memory:/a/b` in version 1, and `0::/a/b` in version 2.
fn own_group(groups: &str, version: Version) -> Option<&Path> {
    groups.lines().find_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_wanted = match version {
            Version::One => lists_memory(controllers),
            Version::Two => controllers.is_empty(),
        };
        is_wanted.then_some(Path::new(group))
    })
}

/// A mounted hierarchy that can limit memory.
struct Mount {
    version: Version,
    /// The group that appears at the mount point. A container may not see the groups above it.
    top: PathBuf,
    point: PathBuf,
}

impl Mount {
    /// A line is `ID PARENT DEVICE TOP POINT OPTIONS... - TYPE SOURCE OPTIONS`.
    fn parse(line: &str) -> Option<Mount> {
        let (mount, file_system) = line.split_once(" - ")?;
        let mut file_system = file_system.split(' ');
        let version = match file_system.next()? {
            "cgroup2" => Version::Two,
            "cgroup" if lists_memory(file_system.nth(1)?) => Version::One,
            _ => return None,
        };
        let mut paths = mount.split(' ').skip(3).map(unescape);
        Some(Mount { version, top: paths.next()?, point: paths.next()? })
    }

    fn limit(&self, root: &Path, group: &Path) -> Option<usize> {
        let below_top = group.strip_prefix(&self.top).ok()?;
        // A path with `..` names a group outside the namespace, which the mount does not show.
        if below_top.components().any(|component| component == Component::ParentDir) {
            return None;
        }
        let point = root.join(self.point.strip_prefix("/").ok()?);
        below_top.ancestors().filter_map(|group| self.limit_of(&point.join(group))).min()
    }

    /// A file that says `max` sets no limit.
    fn limit_of(&self, folder: &Path) -> Option<usize> {
        let number = |name| read(&folder.join(name))?.trim().parse().ok();
        let limits = match self.version {
            Version::One => [number("memory.limit_in_bytes"), inherited_limit(folder)],
            // Past `memory.high` the kernel slows a process almost to a halt.
            Version::Two => [number("memory.max"), number("memory.high")],
        };
        limits.into_iter().flatten().min()
    }
}

/// Version 1 also reports the lowest limit among the ancestors, even those that are not mounted.
fn inherited_limit(folder: &Path) -> Option<usize> {
    let statistics = read(&folder.join("memory.stat"))?;
    let mut lines = statistics.lines();
    lines.find_map(|line| line.strip_prefix("hierarchical_memory_limit "))?.parse().ok()
}

/// The kernel writes these four characters of a mount's paths in octal.
fn unescape(path: &str) -> PathBuf {
    let escapes = [("\\040", " "), ("\\011", "\t"), ("\\012", "\n"), ("\\134", "\\")];
    escapes.iter().fold(path.to_owned(), |path, (octal, plain)| path.replace(octal, plain)).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::os::mock_root;

    const DISK: &str = "20 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n";
    const UNIFIED: &str = "30 20 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n";
    const NO_LIMIT: &str = "9223372036854771712\n";

    /// The files are named from `/sys/fs/cgroup`.
    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let mounts = format!("{DISK}{mounts}");
        let files = files.iter().map(|&(name, text)| (format!("sys/fs/cgroup/{name}"), text));
        let process =
            [("proc/self/cgroup".into(), groups), ("proc/self/mountinfo".into(), &mounts)];
        memory_limit(mock_root(files.chain(process)).path())
    }

    #[test]
    fn a_container_with_its_own_namespace_has_its_limit_at_the_top() {
        assert_eq!(limit("0::/\n", UNIFIED, &[("memory.max", "1000\n")]), Some(1000));
        assert_eq!(limit("0::/\n", UNIFIED, &[("memory.max", "max\n")]), None);
    }

    #[test]
    fn the_lowest_limit_of_the_group_and_its_ancestors_applies() {
        for (outer, inner) in [("700", "max"), ("700", "900"), ("900", "700")] {
            let files =
                [("a/memory.max", outer), ("a/b/c:d/memory.max", inner), ("a/e/memory.max", "1")];
            assert_eq!(limit("0::/a/b/c:d\n", UNIFIED, &files), Some(700));
        }
    }

    #[test]
    fn the_threshold_for_throttling_is_a_limit() {
        let files = [("memory.max", "1000"), ("memory.high", "800")];
        assert_eq!(limit("0::/\n", UNIFIED, &files), Some(800));
    }

    #[test]
    fn version_one_is_found_among_other_hierarchies() {
        let groups = "5:cpu:/other\n4:blkio,memory:/a/b\n0::/\n";
        let mounts = "31 20 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
            32 20 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,blkio,memory\n\
            33 20 0:29 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("cpu/a/memory.limit_in_bytes", "1"),
            ("memory/other/memory.limit_in_bytes", "2"),
            ("memory/a/memory.limit_in_bytes", "600\n"),
            ("memory/a/b/memory.limit_in_bytes", NO_LIMIT),
        ];
        assert_eq!(limit(groups, mounts, &files), Some(600));
    }

    #[test]
    fn a_mount_may_show_only_the_group_of_the_container() {
        let groups = "4:memory:/pod\\x2d1/box\n";
        let mounts =
            "32 20 0:28 /pod\\134x2d1/box /sys/fs/cgroup/a\\040b ro - cgroup x rw,memory\n";
        assert_eq!(limit(groups, mounts, &[("a b/memory.limit_in_bytes", "500")]), Some(500));
        let statistics = "cache 0\nhierarchical_memory_limit 400\nhierarchical_memsw_limit 800\n";
        let files = [("a b/memory.limit_in_bytes", NO_LIMIT), ("a b/memory.stat", statistics)];
        assert_eq!(limit(groups, mounts, &files), Some(400));
    }

    #[test]
    fn what_is_missing_malformed_or_about_another_group_sets_no_limit() {
        assert_eq!(memory_limit(mock_root::<&str>([]).path()), None);
        assert_eq!(limit("0::/\n", UNIFIED, &[("memory.max", "plenty")]), None);
        assert_eq!(limit("nonsense", "- \n - cgroup\n - cgroup2", &[("memory.max", "1")]), None);
        assert_eq!(limit("0::/../outside\n", UNIFIED, &[("memory.max", "1")]), None);
    }
}
