//! How the front end reads a program's files.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

/// A source of files, such as a disk or the buffers of an editor.
///
/// ```
/// use std::{fs, io, path::Path};
///
/// struct Disk;
///
/// impl lsubc_frontend::Files for Disk {
///     fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
///         fs::read(path)
///     }
/// }
/// ```
pub trait Files {
    /// The bytes of a file. The front end detects their encoding.
    ///
    /// The path of an imported file is the [folder](Files::folder) of the importing file, joined
    /// with the text after `import`. An error becomes a diagnostic at that `import`.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for all the paths to one file. The front end compares these to
    /// include each file once, and to detect a cycle of imports.
    ///
    /// The default removes `.` and `..` from the path, and knows nothing of symbolic links.
    fn identity(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }

    /// The folder that a file's imports are relative to. The default is the parent of the path.
    fn folder(&self, path: &Path) -> PathBuf {
        path.parent().map(Path::to_owned).unwrap_or_default()
    }
}

/// Files that are held in memory. The default holds none.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    /// Adds a file, or replaces the contents of the file at that path.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.0.insert(without_dots(path.as_ref()), contents.into());
    }
}

impl Files for MemoryFiles {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let missing = || io::Error::new(io::ErrorKind::NotFound, "there is no such file");
        self.0.get(&without_dots(path)).cloned().ok_or_else(missing)
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut kept = Vec::new();
    for component in path.components() {
        match (kept.last(), component) {
            (_, Component::CurDir) | (Some(Component::RootDir), Component::ParentDir) => {}
            (Some(Component::Normal(_)), Component::ParentDir) => _ = kept.pop(),
            _ => kept.push(component),
        }
    }
    kept.into_iter().collect()
}
