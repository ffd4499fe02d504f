//! The folders of version control systems, which a replacement would corrupt.

use std::ffi::OsStr;
use std::path::Path;

use ignore::DirEntry;

const NAMES: [&str; 8] = [".git", ".hg", ".svn", ".bzr", ".jj", ".sl", ".pijul", "_darcs"];

/// Whether the path is such a folder or lies in one, after all links are followed.
pub fn holds(path: &Path) -> bool {
    let Ok(real) = path.canonicalize() else { return false };
    // A working tree may be kept inside its repository's folder.
    let decides = |place: &&Path| is_store(place) || place.join(".git").exists();
    real.ancestors().find(decides).is_some_and(is_store)
}

/// Whether a path that such a folder holds is a file, and no link hides where it leads.
pub fn is_named_outright(path: &Path) -> bool {
    path.is_file() && !path.ancestors().any(|part| part.is_symlink() && holds(part))
}

/// [`holds`] for an entry of a folder that is known to be outside any.
pub fn holds_entry(entry: &DirEntry) -> bool {
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    is_reserved(entry.file_name())
        || if entry.path_is_symlink() {
            holds(entry.path())
        } else {
            is_folder && is_store(entry.path())
        }
}

fn is_store(path: &Path) -> bool {
    let has = |names: &[&str]| names.iter().all(|name| path.join(name).exists());
    path.file_name().is_some_and(|name| is_reserved(name) || name == "CVS" && has(&["Entries"]))
        // Git's can have any name, as a bare repository does.
        || has(&["HEAD", "objects", "refs"])
}

/// Some file systems ignore case.
fn is_reserved(name: &OsStr) -> bool {
    NAMES.iter().any(|reserved| name.eq_ignore_ascii_case(reserved))
}
