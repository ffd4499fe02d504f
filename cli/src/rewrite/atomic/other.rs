//! A system on which a file is only known to have content and permissions.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use anyhow::Result;

pub use std::fs::rename;

pub fn count_links(_: &File) -> io::Result<u64> {
    Ok(1)
}

pub fn prepare(_old: &Path, _new: &Path) -> Result<()> {
    Ok(())
}

pub fn copy_attributes(_old: &File, _: &Metadata, _new: &File) -> Result<()> {
    Ok(())
}
