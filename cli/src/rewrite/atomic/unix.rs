//! What a Unix file has besides its content.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use anyhow::{Context, Result};
use xattr::FileExt;

pub use std::fs::rename;

pub fn count_links(file: &File) -> io::Result<u64> {
    Ok(file.metadata()?.nlink())
}

/// Nothing has to be done before the text is written: a temporary file is private.
pub fn prepare(_old: &Path, _new: &Path) -> Result<()> {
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
                .with_context(|| format!("cannot keep its attribute {}", name.to_string_lossy()))?;
        }
    }
    Ok(())
}
