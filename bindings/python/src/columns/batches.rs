//! Sharing a column's rows among threads, while the caller's waits for them and for signals.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use aardio_pattern::Budget;
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use super::cells::Fault;
use super::rows::Rows;
use crate::{errors, watch};

/// Each batch becomes a chunk of the result.
const MOST_ROWS: usize = 64 << 10;
/// Less text is not worth a thread, or a chunk.
const LEAST_BYTES: usize = 128 << 10;
/// With so many for each, the threads end at about the same time.
const BATCHES_OF_A_THREAD: usize = 16;

/// A fault, and the number of its row.
pub struct Failure(usize, Fault);

pub struct Batch<'a> {
    rows: &'a Rows,
    range: Range<usize>,
    /// For each row.
    pub budget: &'a Budget,
    is_cancelled: &'a AtomicBool,
}

impl Batch<'_> {
    pub fn len(&self) -> usize {
        self.range.len()
    }

    #[inline(always)]
    pub fn each_row(
        &self,
        mut visit: impl FnMut(usize, Option<&[u8]>) -> Result<(), Fault>,
    ) -> Result<(), Failure> {
        self.rows.each(
            self.range.clone(),
            #[inline(always)]
            |row, text| match self.is_cancelled.load(Relaxed) {
                true => Err(Failure(row, Fault::Cancelled)),
                false => visit(row, text).map_err(|fault| Failure(row, fault)),
            },
        )
    }
}

/// What each batch gives, in order, or the error of the first row that fails. There is at least one.
pub fn map<T: Send>(
    py: Python,
    rows: &Rows,
    budget: &Budget,
    threads: Option<isize>,
    work: &(dyn Fn(&Batch) -> Result<T, Failure> + Sync),
) -> PyResult<Vec<T>> {
    let threads = match threads {
        None => thread::available_parallelism().map_or(1, NonZeroUsize::get),
        Some(threads @ 1..) => threads as usize,
        Some(_) => return Err(PyValueError::new_err("threads must be at least 1, or None")),
    };
    let len = batch_len(rows, threads);
    let count = rows.len.div_ceil(len).max(1);
    let (next, is_cancelled) = (AtomicUsize::new(0), Arc::new(AtomicBool::new(false)));
    let budget = &budget.clone().cancel_flag(is_cancelled.clone());
    let (next, is_cancelled) = (&next, &*is_cancelled);
    let (give, given) = mpsc::channel();
    let serve = move || {
        while let Some(index) = Some(next.fetch_add(1, Relaxed)).filter(|&index| index < count) {
            let range = index * len..rows.len.min((index + 1) * len);
            let outcome = work(&Batch { rows, range, budget, is_cancelled });
            let has_failed = outcome.is_err();
            if give.send((index, outcome)).is_err() || has_failed {
                break;
            }
        }
    };
    py.detach(|| {
        thread::scope(|scope| {
            // Where the system grants no more threads, those that it did grant will do.
            thread::Builder::new().spawn_scoped(scope, serve.clone())?;
            let start =
                |_: &usize| thread::Builder::new().spawn_scoped(scope, serve.clone()).is_ok();
            (1..threads.min(count)).take_while(start).for_each(drop);
            drop(serve);
            let outcome = gather(given, count);
            is_cancelled.store(true, Relaxed);
            outcome
        })
    })
}

fn batch_len(rows: &Rows, threads: usize) -> usize {
    const SAMPLES: usize = 64;

    let (mut bytes, step) = (0, rows.len.div_ceil(SAMPLES).max(1));
    for row in (0..rows.len).step_by(step) {
        let Ok(()) = rows.each(row..row + 1, |_, text| {
            bytes += text.map_or(0, <[u8]>::len) as u64 * step as u64;
            Ok::<_, std::convert::Infallible>(())
        });
    }
    let worthwhile = (bytes / LEAST_BYTES as u64).max(1);
    let wanted = if threads == 1 { 1 } else { threads.saturating_mul(BATCHES_OF_A_THREAD) };
    rows.len.div_ceil(worthwhile.min(wanted as u64) as usize).clamp(1, MOST_ROWS)
}

fn gather<T>(given: Receiver<(usize, Result<T, Failure>)>, count: usize) -> PyResult<Vec<T>> {
    let (mut all, mut early) = (Vec::new(), BTreeMap::new());
    let mut checked = Instant::now();
    while all.len() < count {
        match given.recv_timeout(watch::BETWEEN_SIGNAL_CHECKS.saturating_sub(checked.elapsed())) {
            Ok((index, outcome)) => early.extend([(index, outcome)]),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("a thread died"));
            }
        }
        while let Some(outcome) = early.remove(&all.len()) {
            all.push(outcome.map_err(to_error)?);
        }
        if checked.elapsed() >= watch::BETWEEN_SIGNAL_CHECKS {
            Python::attach(|py| py.check_signals())?;
            checked = Instant::now();
        }
    }
    Ok(all)
}

fn to_error(Failure(row, fault): Failure) -> PyErr {
    match fault {
        Fault::Search(error) => errors::of_row(error, row),
        Fault::NoRoom => PyMemoryError::new_err(format!("row {row}: no room for the result")),
        Fault::TooLong => {
            PyOverflowError::new_err(format!("row {row}: Arrow has no cell of 2 GiB or more"))
        }
        Fault::Cancelled => PyRuntimeError::new_err(format!("row {row}: cancelled")),
    }
}
