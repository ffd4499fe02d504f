//! Replacing a file's content all at once, or not at all.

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
        platform::check_links(&original)?;
        let (new, _guard) = interrupt::temporary_file_in(folder)
            .context("cannot create a temporary file in its folder")?;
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
        let Self { path, original, new, .. } = self;
        new.as_file().sync_all().context(CANNOT_WRITE)?;
        let current = fs::metadata(&path)?;
        ensure!(
            current.len() == original.len() && current.modified().ok() == original.modified().ok(),
            "another program changed the file meanwhile"
        );
        interrupt::obey_signal();
        new.persist(&path).map_err(|failure| failure.error).context("cannot replace the file")?;
        Ok(())
    }
}

#[cfg(unix)]
mod platform {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    use super::{Context, File, Metadata, Result, ensure};

    pub fn check_links(original: &Metadata) -> Result<()> {
        ensure!(
            original.nlink() <= 1,
            "the file has {} hard links, and an atomic write would part them",
            original.nlink()
        );
        Ok(())
    }

    /// The owner, and the extended attributes, among which are access control lists.
    pub fn copy_attributes(old: &File, original: &Metadata, new: &File) -> Result<()> {
        let fresh = new.metadata()?;
        if (fresh.uid(), fresh.gid()) != (original.uid(), original.gid()) {
            fchown(new, Some(original.uid()), Some(original.gid()))
                .context("cannot keep its owner and group")?;
        }
        // A file system that cannot list attributes has none.
        let names = |file: &File| file.list_xattr().into_iter().flatten();
        for name in names(old).chain(names(new)) {
            let value = old.get_xattr(&name)?;
            if value != new.get_xattr(&name)? {
                value
                    .map_or_else(|| new.remove_xattr(&name), |value| new.set_xattr(&name, &value))
                    .with_context(|| {
                        format!("cannot keep its attribute {}", name.to_string_lossy())
                    })?;
            }
        }
        Ok(())
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{File, Metadata, Result};

    pub fn check_links(_: &Metadata) -> Result<()> {
        Ok(())
    }

    pub fn copy_attributes(_: &File, _: &Metadata, _: &File) -> Result<()> {
        Ok(())
    }
}
