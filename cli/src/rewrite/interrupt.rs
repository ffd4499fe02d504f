//! Temporary files that do not outlive the process, even when a signal such as Ctrl-C ends it.

use std::collections::BTreeSet;
use std::ffi::c_int;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{fs, io, process, thread};

use signal_hook::{consts, flag, low_level};
use tempfile::NamedTempFile;

static PATHS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
/// The number of the signal that came, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// While it lives, a signal removes the file at its path.
pub struct Guard(PathBuf);

impl Drop for Guard {
    fn drop(&mut self) {
        paths().remove(&self.0);
    }
}

pub fn temporary_file_in(folder: &Path) -> io::Result<(NamedTempFile, Guard)> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    // Locked first, so that no signal is obeyed between making the file and listing it.
    let mut paths = paths();
    let file = tempfile::Builder::new().prefix(".apat-").tempfile_in(folder)?;
    paths.insert(file.path().into());
    let guard = Guard(file.path().into());
    Ok((file, guard))
}

/// If a signal came, removes the files and ends the process as the signal would have.
pub fn obey_signal() {
    let signal = SIGNAL.load(SeqCst) as c_int;
    if signal != 0 {
        let paths = paths();
        for path in paths.iter() {
            let _ = fs::remove_file(path);
        }
        let _ = low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    }
}

fn paths() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A handler may do no more than set a flag, so a thread looks at that. Where either cannot be
/// had, signals keep their usual effect.
fn watch() {
    let watcher = thread::Builder::new().spawn(|| {
        loop {
            thread::sleep(Duration::from_millis(5));
            obey_signal();
        }
    });
    if watcher.is_ok() {
        for signal in ending_signals() {
            let _ = flag::register_usize(signal, SIGNAL.clone(), signal as usize);
        }
    }
    // Past a file size limit, a write then fails with an error instead of ending the process.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
}

/// One that is ignored, as under `nohup`, stays so.
#[cfg(unix)]
fn ending_signals() -> impl Iterator<Item = c_int> {
    let signals = [consts::SIGHUP, consts::SIGINT, consts::SIGQUIT, consts::SIGTERM];
    signals.into_iter().filter(|&signal| !is_ignored(signal))
}

#[cfg(not(unix))]
fn ending_signals() -> impl Iterator<Item = c_int> {
    consts::TERM_SIGNALS.iter().copied()
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
