//! Replacing a file's content all at once, or not at all.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "other.rs")]
mod platform;

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::interrupt::{self, Guard};

pub const CANNOT_WRITE: &str = "cannot write the new text";

/// A new file beside the old one, while it is being written. Dropping it removes it.
pub struct Draft {
    old: File,
    staged: Staged,
}

/// The same once it is complete, and waits to take the old one's place.
pub struct Staged {
    path: PathBuf,
    original: Metadata,
    new: NamedTempFile,
    len: u64,
    _guard: Guard,
}

impl Draft {
    /// `original` is the file's metadata from before it was read.
    pub fn new(path: &Path, original: Metadata) -> Result<Self> {
        // Through any symbolic links, so that those stay links.
        let path = path.canonicalize()?;
        let folder = path.parent().context("the file is in no folder")?;
        // A rename asks only the folder's permission, but a file made read-only is meant to stay.
        let old = File::options().write(true).open(&path).context("the file is not writable")?;
        let links = platform::count_links(&old)?;
        ensure!(links <= 1, "the file has {links} hard links, and an atomic write would part them");
        let (new, _guard) = interrupt::temporary_file_in(folder)
            .context("cannot create a temporary file in its folder")?;
        platform::prepare(&path, new.path())?;
        Ok(Self { old, staged: Staged { path, original, new, len: 0, _guard } })
    }

    pub fn stage(self) -> Result<Staged> {
        let (new, original) = (self.staged.new.as_file(), &self.staged.original);
        platform::copy_attributes(&self.old, original, new)?;
        new.set_permissions(original.permissions()).context("cannot keep its permissions")?;
        Ok(self.staged)
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.staged.new.as_file_mut().write(bytes).inspect(|&len| self.staged.len += len as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Staged {
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Waits until the new file is on the disk, and renames it over the old one.
    pub fn commit(self) -> Result<()> {
        let Self { path, original, mut new, .. } = self;
        new.as_file().sync_all().context(CANNOT_WRITE)?;
        let current = fs::metadata(&path)?;
        ensure!(
            current.len() == original.len() && current.modified().ok() == original.modified().ok(),
            "another program changed the file meanwhile"
        );
        interrupt::obey_signal();
        // Not `persist`, which on Windows clears attributes such as "hidden".
        platform::rename(new.path(), &path).context("cannot replace the file")?;
        new.disable_cleanup(true);
        Ok(())
    }
}
