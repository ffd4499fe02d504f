//! Paths and files on Windows.
#![allow(unsafe_code)]

use std::fs;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::MetadataExt;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;

use windows_sys::Win32::Security::Authorization::{
    ConvertStringSecurityDescriptorToSecurityDescriptorW, SDDL_REVISION_1,
};
use windows_sys::Win32::Security::{DACL_SECURITY_INFORMATION, GetFileSecurityW, SetFileSecurityW};
use windows_sys::Win32::Storage::FileSystem::{FILE_ATTRIBUTE_HIDDEN, SetFileAttributesW};

use crate::support::{APAT, Folder, Outcome};

fn wide(text: impl AsRef<std::ffi::OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().chain([0]).collect()
}

fn hide(path: &Path) {
    // SAFETY: the name ends with a NUL.
    let status = unsafe { SetFileAttributesW(wide(path).as_ptr(), FILE_ATTRIBUTE_HIDDEN) };
    assert_ne!(status, 0);
}

fn access_list(path: &Path) -> Vec<u32> {
    let (mut descriptor, mut len) = (vec![0_u32; 256], 0);
    let (name, buffer) = (wide(path), descriptor.as_mut_ptr().cast());
    // SAFETY: the name ends with a NUL, and the buffer has 1024 bytes.
    let status = unsafe {
        GetFileSecurityW(name.as_ptr(), DACL_SECURITY_INFORMATION, buffer, 1024, &mut len)
    };
    assert_ne!(status, 0);
    // Without the header, whose flags say how the list came about.
    descriptor[5..len as usize / 4].to_vec()
}

fn set_access_list(path: &Path, list: &str) {
    let mut descriptor = null_mut();
    // SAFETY: both texts end with a NUL, and the first call makes the descriptor for the second.
    unsafe {
        let convert = ConvertStringSecurityDescriptorToSecurityDescriptorW;
        assert_ne!(convert(wide(list).as_ptr(), SDDL_REVISION_1, &mut descriptor, null_mut()), 0);
        assert_ne!(SetFileSecurityW(wide(path).as_ptr(), DACL_SECURITY_INFORMATION, descriptor), 0);
    }
}

#[test]
fn a_replacement_keeps_the_hidden_flag() {
    let folder = Folder::new().with("f", "a");
    hide(&folder.path("f"));
    folder.run(&["a", "-r", "b", "--in-place", "f"]).prints("");
    assert_eq!(folder.read("f"), "b");
    assert_ne!(
        fs::metadata(folder.path("f")).unwrap().file_attributes() & FILE_ATTRIBUTE_HIDDEN,
        0
    );
}

#[test]
fn a_replacement_keeps_the_access_control_list() {
    let folder = Folder::new().with("f", "a").with("usual", "");
    set_access_list(&folder.path("f"), "D:P(A;;FA;;;WD)");
    let before = access_list(&folder.path("f"));
    assert_ne!(before, access_list(&folder.path("usual")));
    folder.run(&["a", "-r", "b", "--in-place", "f"]).prints("");
    assert_eq!(folder.read("f"), "b");
    assert_eq!(access_list(&folder.path("f")), before);
}

#[test]
fn wildcards_are_expanded_in_paths() {
    let names =
        ["a.txt", "B.TXT", "[1].log", "中.md", "plain", "d/x.txt", "e/x.txt", ".dot", "hid.txt"];
    let folder = names.iter().fold(Folder::new(), |folder, name| folder.with(name, "key\n"));
    hide(&folder.path("hid.txt"));
    let list = |path: &str| folder.run(&["-l", "key", path]);
    list("*.txt").prints("B.TXT\na.txt\n");
    list("**.txt").prints("B.TXT\na.txt\n");
    list("?.md").prints("中.md\n");
    list("[1].*").prints("[1].log\n");
    list("p*.*").prints("plain\n");
    list(r"*\x.txt").prints("d\\x.txt\ne\\x.txt\n");
    list(".d*").prints(".dot\n");
    list("*dot").fails("*dot: no file has such a name");
    folder.run(&["-l", "--hidden", "key", "h*", "*dot"]).prints("hid.txt\n.dot\n");
    folder.run(&["key", "*.none", "a.*"]).ends(2, "a.txt:key\n", "*.none");
    let verbatim = folder.path("plain").canonicalize().unwrap();
    for path in [&verbatim, &verbatim.with_file_name("pl*")] {
        list(path.to_str().unwrap()).prints(format!("{}\n", verbatim.display()));
    }
}

#[test]
fn a_pattern_is_never_expanded() {
    let folder = Folder::new().with("ab", "").with("f", "aa\n");
    folder.run(&["-o", "a*", "f"]).prints("aa\n");
    folder.run(&["-e", "a+", "-r", "a*", "f"]).prints("a*\n");
}

#[test]
fn a_diff_has_the_separators_that_patch_knows() {
    let folder = Folder::new().with("d/f", "a\n");
    folder
        .run(&["a", "-r", "b", "--diff", "d"])
        .prints("--- d/f\n+++ d/f\n@@ -1,1 +1,1 @@\n-a\n+b\n");
}

#[test]
fn the_manual_s_spellings_for_cmd_work() {
    let folder = Folder::new().with("日志/一.txt", "错误: f(a) \"b\" <c> 50%\n");
    let typed = |arguments: &str| {
        let mut shell = Command::new("cmd");
        shell.raw_arg(format!(
            "/c {} {arguments} 日志\\*.txt",
            std::path::absolute(APAT).unwrap().display()
        ));
        Outcome::from(shell.current_dir(folder.path("")).output().unwrap())
    };
    typed(r#"-Ho "^错误""#).prints("日志\\一.txt:错误\n");
    typed(r#"-o "!\w\w+%()""#).prints("f(a)\n");
    typed(r#"-o "\<<c>\>""#).prints("<c>\n");
    typed(r#"-o """\a""""#).prints("\"b\"\n");
}
