//! The console of Windows, which takes characters and not bytes.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

use bstr::ByteSlice;
use winapi_util::console::Console;

pub fn is_stdout() -> bool {
    static IS_CONSOLE: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    *IS_CONSOLE
}

/// Asks the console to obey colour codes, and says whether it will. `None` if there is no console.
pub fn enable_colour() -> Option<bool> {
    Some(Console::stdout().ok()?.set_virtual_terminal_processing(true).is_ok())
}

/// Writes bytes that are not UTF-8, which a console would refuse, as `\xNN`.
pub fn write(console: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    /// The start of a character, which the next write may complete. All output ends with ASCII.
    static UNFINISHED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

    let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    let bytes = [&std::mem::take(&mut *unfinished), bytes].concat();
    let mut shown = Vec::with_capacity(bytes.len());
    for chunk in ByteSlice::utf8_chunks(&bytes[..]) {
        shown.extend_from_slice(chunk.valid().as_bytes());
        if chunk.incomplete() {
            unfinished.extend_from_slice(chunk.invalid());
        } else {
            chunk.invalid().iter().try_for_each(|byte| write!(shown, r"\x{byte:02X}"))?;
        }
    }
    console.write_all(&shown)
}
