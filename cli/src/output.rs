//! Standard output, shared between threads without mixing their files.

use std::io::{self, StdoutLock, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{error, fmt};

use anyhow::Result;

/// A failure to write, which unlike a failure to read ends the whole run.
#[derive(Debug)]
pub struct OutputError(io::Error);

impl OutputError {
    pub fn is_closed_pipe(&self) -> bool {
        self.0.kind() == io::ErrorKind::BrokenPipe
    }
}

impl fmt::Display for OutputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write the output: {}", self.0)
    }
}

impl error::Error for OutputError {}

pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    Ok(stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(OutputError)?)
}

/// What goes between the outputs of two files.
pub struct Divider {
    text: &'static [u8],
    is_due: AtomicBool,
}

impl Divider {
    pub fn new(text: &'static [u8]) -> Self {
        Self { text, is_due: AtomicBool::new(false) }
    }
}

/// One file's output. From its first write to its end it keeps the lock, so that it stays in one
/// piece without being held in memory.
pub struct Output<'a> {
    pub buffer: &'a mut Vec<u8>,
    divider: &'a Divider,
    lock: Option<StdoutLock<'static>>,
}

impl<'a> Output<'a> {
    const BATCH: usize = 64 << 10;

    pub fn new(buffer: &'a mut Vec<u8>, divider: &'a Divider) -> Self {
        buffer.clear();
        Self { buffer, divider, lock: None }
    }

    #[inline]
    pub fn flush_if_full(&mut self) -> Result<()> {
        if self.buffer.len() < Self::BATCH { Ok(()) } else { self.flush() }
    }

    pub fn flush(&mut self) -> Result<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        if self.lock.is_none() {
            self.lock = Some(io::stdout().lock());
            if self.divider.is_due.swap(true, Ordering::Relaxed) {
                print(self.divider.text)?;
            }
        }
        let written = print(self.buffer);
        self.buffer.clear();
        written
    }
}
