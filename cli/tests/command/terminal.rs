//! Output to a terminal.

use std::fs::File;
use std::io::Read;
use std::process::Command;

use bstr::{BString, ByteSlice};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::support::{Folder, pipe};

/// What the command shows at a terminal, which must be less than the terminal holds unread.
fn shown(command: &mut Command) -> BString {
    const END: &[u8] = b"<end>";
    let controller = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&controller).and_then(|()| unlockpt(&controller)).unwrap();
    let name = ptsname(&controller, Vec::new()).unwrap().into_string().unwrap();
    let mut terminal = File::options().read(true).write(true).open(name).unwrap();
    command.stdin(terminal.try_clone().unwrap()).stdout(terminal.try_clone().unwrap());
    assert!(command.status().unwrap().success());
    std::io::Write::write_all(&mut terminal, END).unwrap();
    let (mut controller, mut output, mut piece) = (File::from(controller), Vec::new(), [0; 256]);
    while !output.ends_with(END) {
        let len = controller.read(&mut piece).unwrap();
        output.extend_from_slice(&piece[..len]);
    }
    output.replace(END, "").replace("\r\n", "\n").into()
}

#[test]
fn has_colour_and_line_numbers_and_searches_the_current_folder() {
    let folder = Folder::new().with("f", "a key\n");
    let coloured = "\x1B[35mf\x1B[0m:\x1B[32m1\x1B[0m:a \x1B[1;31mkey\x1B[0m\n";
    assert_eq!(shown(&mut folder.command(&["key"])), coloured);
    assert_eq!(shown(folder.command(&["key"]).env("NO_COLOR", "1")), "f:1:a key\n");
    assert_eq!(shown(&mut folder.command(&["key", "f", "-N", "--color=never"])), "a key\n");
}

#[test]
fn binary_bytes_are_escaped() {
    let folder = Folder::new().with("f", b"k\0\x1B[2J\xFF\xE4\xB8\xAD\n");
    let show = |option| shown(&mut folder.command(&[option, "--color=never", "k.*", "f"]));
    assert_eq!(show("-aN"), "k\\x00\\x1B[2J\\xFF中\n");
    assert_eq!(show("-aNo"), "k\\x00\\x1B[2J\\xFF中\n");
}

#[test]
fn a_table_is_the_same_as_in_a_pipe_but_for_binary_bytes() {
    let folder = Folder::new().with("f", "k=1\n").with("b", "k=\0\x1B k=\"\x1B\n");
    assert_eq!(shown(&mut folder.command(&["--csv", "(k)=(.)", "f"])), "1,2\nk,1\n");
    let escaped = "1\n\\x00\\x1B\n\"\"\"\\x1B\"\n";
    assert_eq!(shown(&mut folder.command(&["--csv", "-a", "k=(..)", "b"])), escaped);
}

#[test]
fn colour_splits_no_character_and_crosses_no_line_end() {
    pipe("中文\n", &["--color=always", "^."]).prints("\x1B[1;31m中\x1B[0m文\n");
    pipe("a(\n)b\n", &["--color=always", "-U", "%()"])
        .prints("a\x1B[1;31m(\x1B[0m\n\x1B[1;31m)\x1B[0mb\n");
    pipe("a1\n", &["--color=always", r"\d", "-r", "one"]).prints("a\x1B[1;31mone\x1B[0m\n");
}
