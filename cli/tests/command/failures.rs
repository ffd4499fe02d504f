//! What goes wrong, and the exit status for it.

use std::fs::File;
use std::io::Read;

use crate::support::{Folder, Outcome, pipe};

#[test]
fn a_wrong_pattern_is_shown_with_its_right_spelling() {
    pipe("", &["(ab)+"]).fails("<ab>+");
    pipe("", &[]).fails("Usage");
}

#[test]
fn the_other_files_are_still_searched() {
    let folder = Folder::new().with("f", "key\n");
    folder.run(&["key", "missing", "f"]).ends(2, "f:key\n", "apat: missing: ");
    folder.run(&["-q", "key", "missing", "f"]).ends(0, "", "missing");
}

#[cfg(unix)]
#[test]
fn an_unreadable_file_in_a_folder_is_reported() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new().with("d/open", "key\n").with("d/shut", "key\n");
    std::fs::set_permissions(folder.path("d/shut"), PermissionsExt::from_mode(0o0)).unwrap();
    folder.run_unprivileged(&["key", "d"]).ends(2, "d/open:key\n", "d/shut: Permission denied");
}

#[test]
#[ignore = "slow: it uses up the default budget"]
fn an_exhausted_budget_is_an_error_and_not_no_match() {
    let pattern = r"(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b\d";
    let text = format!("b1\n{}-b1\n", "a".repeat(300));
    let folder = Folder::new().with("f", &text);
    folder.run(&[pattern, "f"]).ends(
        2,
        "b1\n",
        "line at byte 3: the search used up its step budget",
    );
    folder.run(&["--budget=1000000", "-Uc", pattern, "f"]).fails("step budget");
    folder.run(&["--budget=1000000", pattern, "-r", "", "--in-place", "f"]).fails("left as it was");
    assert_eq!(folder.read("f"), text);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let text = "key\n".repeat(500_000);
    let folder = Folder::new().with("f", &text).with("g", &text);
    for args in [&["key", "f"][..], &["key", "."], &["key", "-r", "", "--diff", "."]] {
        let mut child = folder.command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        Outcome::from(child.wait_with_output().unwrap()).prints("");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new().with("f", "key\n");
    let full = File::options().write(true).open("/dev/full").unwrap();
    Outcome::from(folder.command(&["key", "f"]).stdout(full).output().unwrap())
        .fails("cannot write the output");
}

#[test]
fn does_not_search_its_own_output() {
    let folder = Folder::new().with("out", "key\n");
    let run = |path| {
        let out = File::options().append(true).open(folder.path("out")).unwrap();
        Outcome::from(folder.command(&["key", path]).stdout(out).output().unwrap())
    };
    run(".").finds_nothing();
    run("out").fails("also the output");
}
