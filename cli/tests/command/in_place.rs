//! `--in-place`.

use std::fs;

use bstr::ByteSlice;

use crate::support::{Folder, gbk, pipe, utf16};

#[track_caller]
fn rewrites(old: impl AsRef<[u8]>, args: &[&str], new: impl AsRef<[u8]>) {
    let folder = Folder::new().with("f", old);
    folder.run(&[args, &["--in-place", "f"]].concat()).prints("");
    assert_eq!(folder.read("f"), new.as_ref().as_bstr());
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[track_caller]
fn refuses(old: impl AsRef<[u8]>, args: &[&str], message: &str) {
    let folder = Folder::new().with("f", &old);
    for mode in ["--diff", "--in-place"] {
        folder.run(&[args, &[mode, "f"]].concat()).fails(message);
    }
    assert_eq!(folder.read("f"), old.as_ref().as_bstr());
}

#[test]
fn keeps_line_ends() {
    rewrites("a \r\nb \nc\r\n\ra ", &[r"\s+$", "-r", ""], "a\r\nb\nc\r\n\ra");
    rewrites("a,b\nc,d\r\ne,f", &[",", "-r", "\n"], "a\nb\nc\r\nd\r\ne\r\nf");
    rewrites("a,b\r\n", &["-U", ",", "-r", "\n"], "a\r\nb\r\n");
    rewrites("a,b\r\n", &[",", "-r", "\r\n"], "a\r\nb\r\n");
}

#[test]
fn keeps_the_encoding_and_the_mark() {
    let args = ["^旧", "-r", "新"];
    rewrites("\u{FEFF}旧的\n", &args, "\u{FEFF}新的\n");
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        rewrites(utf16("旧😀\r\n", order), &args, utf16("新😀\r\n", order));
    }
    rewrites(gbk("旧的\r\n"), &["-E", "gbk", "^旧", "-r", "新"], gbk("新的\r\n"));
    rewrites(b"a\xFF\n", &["-E", "none", "a", "-r", "b"], b"b\xFF\n");
}

#[test]
fn refuses_what_would_lose_text() {
    // The second byte of 丂 in GBK is `@`.
    refuses(gbk("丂\n"), &[r"\@", "-r", "x"], "-E gbk");
    refuses(b"a\n\x81\n", &["-E", "gbk", "a", "-r", "b"], "line 2 cannot be read as GBK");
    // GBK has two codes for the euro sign, and writes the other.
    refuses(b"a\xA2\xE3\n", &["-E", "gbk", "a", "-r", "b"], "without loss");
    refuses(gbk("旧\n"), &["-E", "gbk", "旧", "-r", "😀"], "`😀` cannot be written in GBK");
    // Shift_JIS would write this as a backslash.
    refuses("a\n", &["-E", "shift_jis", "a", "-r", "¥"], "`¥` cannot be written");
    refuses(b"\xFF\xFEa\0\0\xD8\n\0", &["a", "-r", "b"], "UTF-16LE");
    refuses(b"\xFF\xFEa\0\n", &["a", "-r", "b"], "UTF-16LE");
    refuses("中\n", &["^.", "-r", ""], "part of a character in line 1");
    refuses("a # note\rb\r", &["#.*", "-r", ""], "CR alone");
}

#[test]
fn binary_files_need_the_text_option() {
    refuses(b"a\0\xFF", &["a", "-r", "b"], "binary");
    rewrites(b"a\0\xFF", &["-a", "a", "-r", "b"], b"b\0\xFF");
    let late = format!("{}\0", "a\n".repeat(100_000));
    let folder = Folder::new().with("early", "a\0").with("late", &late).with("text", "a");
    folder.run(&["a", "-r", "b", "--in-place", "."]).prints("");
    assert!(folder.read("early") == "a\0" && folder.read("late") == late);
    assert_eq!(folder.read("text"), "b");
}

#[test]
fn does_not_touch_a_file_that_would_not_change() {
    let folder = Folder::new().with("f", "a\n");
    let file = fs::File::options().write(true).open(folder.path("f")).unwrap();
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    file.set_modified(long_ago).unwrap();
    folder.run(&["x", "-r", "y", "--in-place", "f"]).finds_nothing();
    folder.run(&["a", "-r", "a", "--in-place", "f"]).prints("");
    assert_eq!(fs::metadata(folder.path("f")).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn a_file_named_twice_is_replaced_in_once() {
    let folder = Folder::new().with("d/f", "a");
    folder.run(&["a", "-r", "aa", "--in-place", "d/f", "./d/f", "d", "."]).prints("");
    assert_eq!(folder.read("d/f"), "aa");
}

#[test]
fn stays_out_of_a_repository_s_own_files() {
    let folder = Folder::new().with(".git/HEAD", "a").with(".env", "a");
    folder.run(&["a", "-r", "b", "--in-place", "--hidden", "."]).prints("");
    assert_eq!([folder.read(".git/HEAD"), folder.read(".env")], ["a", "b"]);
}

#[test]
fn needs_a_template_and_a_file() {
    pipe("a", &["a", "--in-place", "f"]).fails("--replace");
    pipe("a", &["a", "-r", "b", "--in-place"]).fails("needs a file");
    pipe("a", &["a", "-r", "b", "--in-place", "-"]).fails("standard input");
    for option in ["-v", "-o", "-c", "-q", "--diff", "--json"] {
        pipe("a", &["a", "-r", "b", "--in-place", option, "f"]).fails("cannot be used with");
    }
}

#[test]
fn does_not_part_hard_links() {
    let folder = Folder::new().with("f", "a").with("other", "a");
    fs::hard_link(folder.path("f"), folder.path("g")).unwrap();
    folder.run(&["a", "-r", "b", "--in-place", "f", "other"]).fails("2 hard links");
    assert_eq!(["f", "g", "other"].map(|name| folder.read(name)), ["a", "a", "b"]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::Command;

    use super::*;
    use crate::support::{APAT, Outcome};

    fn set_mode(folder: &Folder, name: &str, mode: u32) {
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }

    #[test]
    fn keeps_permissions_owner_attributes_and_symbolic_links() {
        let folder = Folder::new().with("d/f", "a");
        let path = folder.path("d/f");
        symlink("d/f", folder.path("link")).unwrap();
        // These two take effect where the user and the file system allow them.
        chown(&path, Some(1), Some(1)).ok();
        xattr::set(&path, "user.note", b"kept").ok();
        set_mode(&folder, "d/f", 0o751);
        let state = || {
            let data = fs::metadata(&path).unwrap();
            (data.mode(), data.uid(), data.gid(), xattr::get(&path, "user.note").ok())
        };
        let before = state();
        folder.run(&["a", "-r", "aa", "--in-place", "link", "link"]).prints("");
        folder.run(&["a", "-r", "ab", "--in-place", "link", "d/f"]).prints("");
        assert_eq!(folder.read("d/f"), "abab");
        assert!(folder.path("link").is_symlink());
        assert_eq!(state(), before);
    }

    #[test]
    fn a_failed_write_leaves_the_file_and_no_litter() {
        let text = "a\n".repeat(10_000);
        let folder = Folder::new().with("f", &text);
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"ulimit -f 1 && exec "$0" a -r b --in-place f"#, APAT]);
        Outcome::from(shell.current_dir(folder.path("")).output().unwrap())
            .fails("f: left as it was: cannot write the new text");
        assert!(folder.read("f") == text);
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_or_folder_is_left_alone() {
        let folder = Folder::new().with("shut/f", "a").with("open/f", "a");
        for (name, mode) in [("shut/f", 0o666), ("shut", 0o555), ("open/f", 0o444), ("open", 0o777)]
        {
            set_mode(&folder, name, mode);
        }
        let run = |path| folder.run_unprivileged(&["a", "-r", "b", "--in-place", path]);
        run("shut/f").fails("cannot create a temporary file");
        run("open/f").fails("not writable");
        assert_eq!([folder.read("shut/f"), folder.read("open/f")], ["a", "a"]);
        set_mode(&folder, "shut", 0o755);
    }
}
