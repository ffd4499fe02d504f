//! Standard output, shared between threads without mixing their files.

use std::io::{self, StdoutLock, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{error, fmt};

/// A failure to write, which unlike a failure to read ends the whole run.
#[derive(Debug)]
pub struct OutputError(io::Error);

impl OutputError {
    pub fn behind(error: &anyhow::Error) -> Option<&Self> {
        error.downcast_ref::<io::Error>()?.get_ref()?.downcast_ref()
    }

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

pub fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    let written = write(&mut stdout, bytes).and_then(|()| stdout.flush());
    written.map_err(|error| io::Error::other(OutputError(error)))
}

fn write(stdout: &mut StdoutLock, bytes: &[u8]) -> io::Result<()> {
    #[cfg(windows)]
    if crate::console::is_stdout() {
        return crate::console::write(stdout, bytes);
    }
    stdout.write_all(bytes)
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
    buffer: &'a mut Vec<u8>,
    destination: Destination<'a>,
    lock: Option<StdoutLock<'static>>,
    sent: u64,
}

#[derive(Clone, Copy)]
enum Destination<'a> {
    Stdout(&'a Divider),
    /// The output stays in the buffer, and fails when that has grown to so many bytes.
    Buffer(usize),
}

impl<'a> Output<'a> {
    const BATCH: usize = 64 << 10;

    pub fn new(buffer: &'a mut Vec<u8>, divider: &'a Divider) -> Self {
        buffer.clear();
        buffer.reserve_exact(Self::BATCH);
        Self { buffer, destination: Destination::Stdout(divider), lock: None, sent: 0 }
    }

    /// Output that is not yet due, of about `most` bytes at most.
    pub fn held(buffer: &'a mut Vec<u8>, most: usize) -> Self {
        Self { buffer, destination: Destination::Buffer(most), lock: None, sent: 0 }
    }

    pub fn bytes_written(&self) -> u64 {
        self.sent + self.buffer.len() as u64
    }

    #[cold]
    fn write_past_buffer(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Destination::Buffer(most) = self.destination {
            if self.buffer.len() + bytes.len() > most {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            self.buffer.extend_from_slice(bytes);
            return Ok(());
        }
        self.flush()?;
        if bytes.len() < Self::BATCH {
            self.buffer.extend_from_slice(bytes);
            return Ok(());
        }
        self.take_turn()?;
        self.sent += bytes.len() as u64;
        print(bytes)
    }

    fn take_turn(&mut self) -> io::Result<()> {
        if let (None, Destination::Stdout(divider)) = (&self.lock, self.destination) {
            self.lock = Some(io::stdout().lock());
            if divider.is_due.swap(true, Ordering::Relaxed) {
                self.sent += divider.text.len() as u64;
                print(divider.text)?;
            }
        }
        Ok(())
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.len() > self.buffer.capacity() - self.buffer.len() {
            return self.write_past_buffer(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.buffer.is_empty() || matches!(self.destination, Destination::Buffer(_)) {
            return Ok(());
        }
        let written = self.take_turn().and_then(|()| print(self.buffer));
        self.sent += self.buffer.len() as u64;
        self.buffer.clear();
        written
    }
}
