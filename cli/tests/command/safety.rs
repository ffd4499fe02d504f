//! What must never be damaged: repositories, the disk, and files that are interrupted.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::support::{APAT, Folder, Outcome};

#[test]
fn standard_input_that_is_also_the_output_is_refused() {
    let folder = Folder::new().with("q", "foo\n");
    for args in [&["foo"][..], &["foo", "-"]] {
        let input = File::open(folder.path("q")).unwrap();
        let output = File::options().append(true).open(folder.path("q")).unwrap();
        // With `-m`, a failure of this test cannot fill the disk.
        let mut command = folder.command(&[args, &["-m9"]].concat());
        Outcome::from(command.stdin(input).stdout(output).output().unwrap())
            .fails("<stdin>: this file is also the output");
    }
    assert_eq!(folder.read("q"), "foo\n");
}

#[test]
fn no_path_leads_a_replacement_into_version_control() {
    let guarded = [
        "p/.git/config",
        "p/.git/refs/main",
        "p/.hg/store/x",
        "p/sub/.svn/entries",
        "p/.bzr/x",
        "p/_darcs/x",
        "p/CVS/Entries",
        "p/module/.git",
        "p/bare/HEAD",
        "p/bare/objects/x",
        "p/bare/refs/x",
    ];
    let free = ["p/.gitignore", "p/sub/CVS/receipt", "p/bare/tree/f"];
    let folder =
        guarded.iter().chain(&free).fold(Folder::new(), |folder, name| folder.with(name, "a"));
    let folder = folder.with("p/bare/tree/.git", "");
    for (link, target) in [("p/git", ".git"), ("p/refs", ".git/refs"), ("p/file", ".git/config")] {
        symlink(target, folder.path(link)).unwrap();
    }
    let args = |path| ["a", "-r", "ab", "--in-place", "-uuL", path];
    folder.run(&args("p")).prints("");
    folder.run(&args("p/bare/tree")).prints("");
    for path in
        ["p/.git", "p/git", "p/refs/", "p/file", "p/git/config", "p/.hg/store", "p/sub/../bare"]
    {
        folder.run(&args(path)).fails("version control");
    }
    let from_inside = folder.command(&args(".")).current_dir(folder.path("p/.git/refs")).output();
    Outcome::from(from_inside.unwrap()).fails("version control");
    assert_eq!(guarded.map(|name| folder.read(name)), guarded.map(|_| "a"));
    assert_eq!(free.map(|name| folder.read(name)), ["ab"; 3]);
    folder.run(&["a", "p/.git/config"]).prints("a\n");
    folder.run(&args("p/.git/config")).ends(0, "", "version control");
    assert_eq!(folder.read("p/.git/config"), "ab", "a file that is named outright is meant");
}

#[test]
fn a_most_count_limits_the_lines_that_are_replaced_in_each_file() {
    let folder = Folder::new().with("f", "a a\nb\na\na\n").with("g", "a\n");
    let run = |option| folder.run(&["a", "-r", "x", "--in-place", option, "f", "g"]);
    run("-m0").finds_nothing();
    run("-m2").prints("");
    assert_eq!([folder.read("f"), folder.read("g")], ["x x\nb\nx\na\n", "x\n"]);
}

#[test]
fn replacements_that_make_up_for_each_other_change_nothing() {
    Folder::new().with("f", "aa\n").run(&["a*", "-r", "a", "--diff", "f"]).prints("");
}

#[test]
fn many_files_are_all_written_before_the_command_ends() {
    let names: Vec<_> = (0..300).map(|index| index.to_string()).collect();
    let folder =
        names.iter().fold(Folder::new(), |folder, name| folder.with(name, format!("a{name}")));
    folder.run(&["a", "-r", "b", "--in-place", "."]).prints("");
    assert!(names.iter().all(|name| folder.read(name) == format!("b{name}")));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), names.len());
}

/// Starts a replacement whose first line is done at once and whose second takes hours, and waits
/// until it has a temporary file.
fn stalled(folder: &Folder, prelude: &str) -> Child {
    let script = format!(r#"{prelude} exec "$0" --budget none "$1" -r x --in-place f"#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, APAT, r"(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b\d"]);
    let mut child = shell.current_dir(folder.path("")).spawn().unwrap();
    while fs::read_dir(folder.path("")).unwrap().count() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child
}

fn send(signal: i32, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

#[test]
fn a_signal_removes_the_temporary_file_unless_it_is_ignored() {
    let text = format!("b1\n{}b1\n", "a".repeat(1_001));
    let folder = Folder::new().with("f", &text);
    for (prelude, first) in
        [("", libc::SIGINT), ("", libc::SIGTERM), ("trap '' HUP;", libc::SIGHUP)]
    {
        let mut child = stalled(&folder, prelude);
        send(first, &child);
        // Whoever runs the tests in the background has Ctrl-C ignored too.
        std::thread::sleep(std::time::Duration::from_millis(100));
        send(libc::SIGTERM, &child);
        let ended_by = child.wait().unwrap().signal().unwrap();
        assert!(ended_by == libc::SIGTERM || ended_by == libc::SIGINT && first == libc::SIGINT);
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
        assert_eq!(folder.read("f"), text);
    }
}
