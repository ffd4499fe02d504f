//! `*` and `?` in paths, which the shells of Windows leave to the command. No name there has either.

use std::fs::DirEntry;
use std::os::windows::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;
use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;

/// The paths that match, in order. `None` if there is no wildcard.
pub fn expand(path: &Path, takes_hidden: bool) -> Option<Vec<PathBuf>> {
    path.components().find_map(wild_name)?;
    let mut paths = vec![PathBuf::new()];
    for part in path.components() {
        match wild_name(part) {
            Some(name) => {
                paths =
                    paths.iter().flat_map(|folder| matches(folder, name, takes_hidden)).collect()
            }
            None => paths.iter_mut().for_each(|path| path.push(part)),
        }
    }
    paths.retain(|path| path.symlink_metadata().is_ok());
    paths.sort();
    Some(paths)
}

/// The `?` of a prefix such as `\\?\C:` is no wildcard.
fn wild_name(part: Component<'_>) -> Option<&str> {
    let Component::Normal(name) = part else { return None };
    name.to_str().filter(|name| name.contains(['*', '?']))
}

fn matches(folder: &Path, wild_name: &str, takes_hidden: bool) -> Vec<PathBuf> {
    let pattern = compile(wild_name);
    let takes_hidden = takes_hidden || wild_name.starts_with('.');
    let is_hidden = |entry: &DirEntry| {
        entry.file_name().as_encoded_bytes().starts_with(b".")
            || entry
                .metadata()
                .is_ok_and(|data| data.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0)
    };
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = listed.read_dir().into_iter().flatten().flatten();
    entries
        .filter(|entry| pattern.matches(&entry.file_name().to_string_lossy().to_lowercase()))
        .filter(|entry| takes_hidden || !is_hidden(entry))
        .map(|entry| folder.join(entry.file_name()))
        .collect()
}

/// As cmd.exe reads it: `[` is a character, `**` is `*`, and `*.*` needs no dot.
fn compile(wild_name: &str) -> Pattern {
    let mut glob = wild_name.to_lowercase().replace('[', "[[]");
    if glob.ends_with("*.*") {
        glob.truncate(glob.len() - ".*".len());
    }
    while glob.contains("**") {
        glob = glob.replace("**", "*");
    }
    Pattern::new(&glob).expect("only brackets and double stars can be wrong")
}
