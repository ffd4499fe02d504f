//! Committing many files at once. Each waits for the disk, and one wait can serve them all.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, Scope};

use anyhow::Context;

use super::atomic::Staged;
use super::{UNCHANGED, interrupt};
use crate::input::Source;
use crate::status::Status;

type Task = (Source, Staged);

pub struct Committer<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    status: &'env Status,
    sender: SyncSender<Task>,
    receiver: &'env Mutex<Receiver<Task>>,
    threads: usize,
}

impl Committer<'_, '_> {
    /// Each holds a file open.
    const MOST_THREADS: usize = 32;
    /// A larger file is committed before the next is begun, so that copies cannot fill the disk.
    const LARGEST_DEFERRED: u64 = 1 << 20;

    /// Returns once every file that `work` hands over is committed, or reported.
    pub fn scope(status: &Status, work: impl FnOnce(&mut Committer)) {
        let (sender, receiver) = mpsc::sync_channel(0);
        let receiver = &Mutex::new(receiver);
        thread::scope(|scope| work(&mut Committer { scope, status, sender, receiver, threads: 0 }));
        interrupt::obey_signal();
    }

    pub fn commit(&mut self, source: &Source, staged: Staged) {
        let (status, receiver) = (self.status, self.receiver);
        if self.threads < Self::MOST_THREADS {
            let next = move || receiver.lock().ok()?.recv().ok();
            let serve = move || std::iter::from_fn(next).for_each(|task| complete(status, task));
            self.threads +=
                usize::from(thread::Builder::new().spawn_scoped(self.scope, serve).is_ok());
        }
        if self.threads == 0 || staged.len() > Self::LARGEST_DEFERRED {
            complete(status, (source.clone(), staged));
        } else {
            self.sender.send((source.clone(), staged)).expect("the receiver outlives the sender");
        }
    }
}

fn complete(status: &Status, (source, staged): Task) {
    if let Err(error) = staged.commit().context(UNCHANGED).context(source) {
        status.fail(&error);
    }
}
