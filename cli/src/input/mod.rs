//! Reading files as people save them.

mod charset;
mod decode;
pub mod gzip;
mod plausible;
#[cfg(windows)]
mod wildcards;
mod window;

use std::fmt;
use std::path::{Path, PathBuf};

pub use charset::{Charset, Format, NOT_UTF8, unmarked_utf16};
pub use decode::Decoded;
pub use plausible::{GbkSuspicion, LIKELY_GBK};
pub use window::Window;

/// What a path on the command line stands for.
pub enum Root {
    Single(Source),
    Folder(PathBuf),
    /// Searched when no path is given. Its files are shown without `./`.
    CurrentFolder,
    /// Wildcards that nothing matches.
    #[cfg(windows)]
    Unmatched(PathBuf),
}

impl Root {
    /// What an argument stands for, now that the shell has expanded its wildcards.
    #[cfg(not(windows))]
    pub fn all(path: &Path, _takes_hidden: bool) -> Vec<Self> {
        vec![Self::new(path)]
    }

    /// What an argument stands for, once its wildcards are expanded.
    #[cfg(windows)]
    pub fn all(path: &Path, takes_hidden: bool) -> Vec<Self> {
        match wildcards::expand(path, takes_hidden).as_deref() {
            None => vec![Self::new(path)],
            Some([]) => vec![Self::Unmatched(path.into())],
            Some(paths) => paths.iter().map(|path| Self::on_disk(path)).collect(),
        }
    }

    fn new(path: &Path) -> Self {
        match Source::named(path) {
            Source::Stdin => Self::Single(Source::Stdin),
            _ => Self::on_disk(path),
        }
    }

    fn on_disk(path: &Path) -> Self {
        if path.is_dir() {
            Self::Folder(path.into())
        } else {
            Self::Single(Source::Named(path.into()))
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Single(source) => source.path(),
            Self::Folder(path) => Some(path),
            Self::CurrentFolder => Some(Path::new(".")),
            #[cfg(windows)]
            Self::Unmatched(_) => None,
        }
    }
}

/// Where a text comes from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Stdin,
    /// A file on the command line.
    Named(PathBuf),
    /// A file in a folder.
    Found(PathBuf),
}

impl Source {
    pub fn named(path: &Path) -> Self {
        if path.as_os_str() == "-" { Self::Stdin } else { Self::Named(path.into()) }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::Named(path) | Self::Found(path) => Some(path),
        }
    }

    pub fn name(&self) -> &[u8] {
        self.path().map_or(b"<stdin>", |path| path.as_os_str().as_encoded_bytes())
    }

    pub fn was_found(&self) -> bool {
        matches!(self, Self::Found(_))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.name()))
    }
}
