//! Several files, and folders.

use std::collections::HashSet;

use bstr::ByteSlice;

use crate::support::Folder;

fn project() -> Folder {
    let folder = Folder::new().with("p/.git/HEAD", "").with("p/.gitignore", "built\n");
    ["p/a.rs", "p/sub/b.md", "p/built/c.rs", "p/.hidden", "p/skipped"]
        .iter()
        .fold(folder, |folder, name| folder.with(name, "key\n"))
        .with("p/.ignore", "skipped\n")
        .with("p/other", "lock\n")
}

#[test]
fn respects_ignore_files_and_skips_hidden_ones() {
    let folder = project();
    let list = |option| folder.run(&["-l", "key", "p", option]).slashed().sorted();
    folder.run(&["key", "p"]).slashed().sorted().prints("p/a.rs:key\np/sub/b.md:key\n");
    list("--hidden").prints("p/.hidden\np/a.rs\np/sub/b.md\n");
    list("--no-ignore").prints("p/a.rs\np/built/c.rs\np/skipped\np/sub/b.md\n");
    list("-g*.rs").prints("p/a.rs\n");
    list("-g!*.rs").prints("p/sub/b.md\n");
    folder.run(&["key", "p/skipped"]).prints("key\n");
    folder.run(&["key", "p", "-g", "["]).fails("glob");
}

#[cfg(unix)] // On Windows, making a link takes a privilege.
#[test]
fn follows_links_only_when_asked() {
    let folder = Folder::new().with("elsewhere/f", "key\n").with("d/f", "");
    std::os::unix::fs::symlink("../elsewhere", folder.path("d/link")).unwrap();
    folder.run(&["key", "d"]).finds_nothing();
    folder.run(&["-L", "key", "d"]).prints("d/link/f:key\n");
}

#[test]
fn named_files_keep_their_order_and_their_zeros() {
    let folder = project();
    folder.run(&["-c", "key", "p/other", "p/a.rs"]).prints("p/other:0\np/a.rs:1\n");
    folder.run(&["-c", "key", "p", "--sort", "path"]).slashed().prints("p/a.rs:1\np/sub/b.md:1\n");
    folder.run(&["-l0", "key", "p/sub/b.md", "p/a.rs"]).prints("p/sub/b.md\0p/a.rs\0");
}

#[test]
fn files_searched_in_parallel_do_not_mix() {
    let text = "key\n".repeat(30_000);
    let folder =
        (0..12).fold(Folder::new(), |folder, index| folder.with(&index.to_string(), &text));
    let outcome = folder.run(&["-j4", "key", "."]);
    let mut lines: Vec<_> = outcome.stdout.lines().collect();
    assert_eq!(lines.len(), 12 * 30_000);
    lines.dedup();
    assert_eq!((lines.len(), lines.iter().collect::<HashSet<_>>().len()), (12, 12));
}
