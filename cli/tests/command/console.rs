//! Output to the console of Windows.
#![allow(unsafe_code)]

use std::fs::File;
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::os::windows::process::CommandExt;
use std::process::Command;
use std::ptr::null;
use std::{env, thread};

use bstr::ByteSlice;
use windows_sys::Win32::Foundation::{GENERIC_READ, GENERIC_WRITE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Storage::FileSystem::{FILE_SHARE_READ, FILE_SHARE_WRITE};
use windows_sys::Win32::System::Console::{
    CONSOLE_TEXTMODE_BUFFER, COORD, CreateConsoleScreenBuffer, ENABLE_VIRTUAL_TERMINAL_PROCESSING,
    ReadConsoleOutputCharacterW,
};

use crate::support::{Folder, Outcome, gbk};

/// Runs the calling test again in a process with a console of its own, as there may be none here.
fn with_console(test: impl FnOnce()) {
    const IS_INSIDE: &str = "APAT_TEST_HAS_CONSOLE";
    const CREATE_NO_WINDOW: u32 = 0x0800_0000;

    if env::var_os(IS_INSIDE).is_some() {
        return test();
    }
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", thread::current().name().unwrap()]).env(IS_INSIDE, "1");
    let outcome = Outcome::from(again.creation_flags(CREATE_NO_WINDOW).output().unwrap());
    assert!(outcome.stdout.contains_str("ok. 1 passed"), "{}", outcome.stdout);
}

/// An empty screen of the tests' own console.
struct Screen(File);

impl Screen {
    fn new() -> Self {
        let (access, sharing) = (GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE);
        // SAFETY: both pointers may be null, and nothing else owns the new handle.
        let screen = unsafe {
            let handle =
                CreateConsoleScreenBuffer(access, sharing, null(), CONSOLE_TEXTMODE_BUFFER, null());
            assert_ne!(handle, INVALID_HANDLE_VALUE);
            Self(File::from_raw_handle(handle))
        };
        let mode = winapi_util::console::mode(&screen.0).unwrap();
        winapi_util::console::set_mode(&screen.0, mode & !ENABLE_VIRTUAL_TERMINAL_PROCESSING)
            .unwrap();
        screen
    }

    fn run(&self, folder: &Folder, args: &[&str]) {
        let output = folder.command(args).stdout(self.0.try_clone().unwrap()).output();
        Outcome::from(output.unwrap()).prints("");
    }

    fn line(&self, row: i16) -> String {
        let (mut units, mut len) = ([0; 40], 0);
        let (handle, start) = (self.0.as_raw_handle(), COORD { X: 0, Y: row });
        // SAFETY: the handle is open, and the buffer has room for 40 units.
        let status =
            unsafe { ReadConsoleOutputCharacterW(handle, units.as_mut_ptr(), 40, start, &mut len) };
        assert_ne!(status, 0);
        String::from_utf16_lossy(&units[..len as usize]).trim_end().into()
    }

    fn obeys_colour_codes(&self) -> bool {
        winapi_util::console::mode(&self.0).unwrap() & ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0
    }
}

#[test]
fn a_line_that_is_not_utf8_is_shown_and_the_search_goes_on() {
    with_console(|| {
        let folder = Folder::new().with("f", [&gbk("k 中\n")[..], "k 文\n".as_bytes()].concat());
        let screen = Screen::new();
        screen.run(&folder, &["--color=never", "k", "f"]);
        assert_eq!([screen.line(0), screen.line(1)], [r"1:k \xD6\xD0", "2:k 文"]);
    });
}

#[test]
fn a_character_may_be_split_between_two_writes() {
    with_console(|| {
        // The match is too long for the buffer, so it is written apart from the rest of the line.
        let folder = Folder::new().with("f", format!("{}中\n", "\r".repeat(1 << 16)));
        let screen = Screen::new();
        screen.run(&folder, &["-N", "--color=never", r"\r+.", "-r", r"\0", "--no-warnings", "f"]);
        assert_eq!(screen.line(0), "中");
    });
}

/// Standard error is a pipe here, which must not matter.
#[test]
fn the_console_is_told_to_obey_colour_codes() {
    with_console(|| {
        let folder = Folder::new().with("f", "k\n");
        for colour in ["--color=auto", "--color=always"] {
            let screen = Screen::new();
            screen.run(&folder, &[colour, "k", "f"]);
            assert!(screen.obeys_colour_codes(), "{colour}");
        }
    });
}
