//! Replacing a file's content all at once, or not at all.

use std::fs::{self, File, Metadata};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Writes the pieces to a new file beside the old one, and renames it over that. `original` is the
/// file's metadata from before it was read.
pub fn replace(path: &Path, original: &Metadata, pieces: &[&[u8]]) -> Result<()> {
    // Through any symbolic links, so that those stay links.
    let path = path.canonicalize()?;
    let folder = path.parent().context("the file is in no folder")?;
    // A rename asks only the folder's permission, but a file made read-only is meant to stay.
    let old = File::options().write(true).open(&path).context("the file is not writable")?;
    platform::prepare(original)?;

    let mut new = tempfile::Builder::new()
        .prefix(".apat-")
        .tempfile_in(folder)
        .context("cannot create a temporary file in its folder")?;
    for piece in pieces {
        new.as_file_mut().write_all(piece).context("cannot write the new text")?;
    }
    platform::copy_attributes(&old, original, new.as_file())?;
    new.as_file().set_permissions(original.permissions()).context("cannot keep its permissions")?;
    new.as_file().sync_all().context("cannot write the new text")?;
    drop(old);

    let current = fs::metadata(&path)?;
    ensure!(
        current.len() == original.len() && current.modified().ok() == original.modified().ok(),
        "another program changed the file meanwhile"
    );
    new.persist(&path).map_err(|failure| failure.error).context("cannot replace the file")?;
    Ok(())
}

#[cfg(unix)]
mod platform {
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::sync::{Arc, Once};

    use xattr::FileExt;

    use super::{Context, File, Metadata, Result, ensure};

    pub fn prepare(original: &Metadata) -> Result<()> {
        // Past a file size limit, a write then fails with an error instead of ending the process.
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        });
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
                    .with_context(|| format!("cannot keep its attribute {}", name.display()))?;
            }
        }
        Ok(())
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{File, Metadata, Result};

    pub fn prepare(_: &Metadata) -> Result<()> {
        Ok(())
    }

    pub fn copy_attributes(_: &File, _: &Metadata, _: &File) -> Result<()> {
        Ok(())
    }
}
