//! A DFA's table of transitions, which all threads read without a lock and fill under one.
//!
//! A state is the offset of its row: its flags, the next state for each class of bytes and for the
//! text's edge, and a trailer: the bytes that leave it.
//! Row 0 is no state: an entry of 0 is not yet known, and
//! that row's own entries are the start states, by the byte before the start.

use std::collections::HashMap;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Halt;
use super::nfa::Nfa;
use super::states::{Key, Stepper, representatives};
use crate::analysis::frequency;
use crate::search::Search;
use crate::text::ByteSet;

/// A state's flags.
pub(super) mod flag {
    /// A match ended before the byte just read.
    pub const MATCH: u32 = 1;
    pub const UNKNOWN: u32 = 2;
    /// No later match can replace the one found, if any.
    pub const DEAD: u32 = 4;
    /// No match is under way.
    pub const IDLE: u32 = 8;
    /// Few bytes leave it, so that a vector scan can skip the rest.
    pub const SKIPS: u32 = 16;
}

const TABLES: usize = 5;
const FIRST_TABLE: usize = 1 << 10;
const SET_CELLS: usize = 8;

/// A cache is full when its states' keys take this much room, or working them out took this much.
const MOST_KEY_BYTES: usize = 1 << 19;
const MOST_WORK: u64 = 1 << 22;

#[derive(Debug)]
pub(crate) struct Dfa {
    /// For each byte, the column of its class.
    pub(super) columns: [u16; 256],
    /// The column for the text's edge.
    pub(super) edge: usize,
    /// Each is four times as large as the one before, and starts as a copy of it. The old ones stay,
    /// as other threads may be reading them.
    tables: [OnceLock<Box<[AtomicU32]>>; TABLES],
    newest: AtomicUsize,
    /// Goes up before and after the cache is emptied. A scan that sees it change is void.
    epoch: AtomicUsize,
    bytes: AtomicUsize,
    cache: Mutex<Cache>,
}

#[derive(Debug)]
struct Cache {
    stepper: Stepper,
    /// A byte for each column after the flags.
    inputs: Vec<Option<u8>>,
    /// For each row after the first: its key, and whether its own loops have been looked for.
    keys: Vec<(Arc<Key>, bool)>,
    states: HashMap<Arc<Key>, u32>,
    key_bytes: usize,
    most_states: usize,
}

impl Dfa {
    /// 1.33 MiB of tables, the keys, and the NFA.
    pub const MOST_BYTES: usize = 5 << 19;

    pub(super) fn new(nfa: Nfa, most_states: usize) -> Self {
        let (mut columns, mut inputs) = ([0; 256], Vec::new());
        for (byte, first) in representatives(nfa.sets.iter()).into_iter().enumerate() {
            if usize::from(first) == byte {
                inputs.push(Some(first));
                columns[byte] = inputs.len() as u16;
            }
            columns[byte] = columns[usize::from(first)];
        }
        inputs.push(None);
        let (edge, bytes) = (inputs.len(), 2_000 + 40 * (nfa.states.len() + nfa.sets.len()));
        let (stepper, keys, states) = (Stepper::new(nfa), Vec::new(), HashMap::new());
        let dfa = Self {
            columns,
            edge,
            tables: Default::default(),
            newest: 0.into(),
            epoch: 0.into(),
            bytes: bytes.into(),
            cache: Mutex::new(Cache { stepper, inputs, keys, states, key_bytes: 0, most_states }),
        };
        dfa.add_table(0, &[AtomicU32::new(flag::UNKNOWN)]);
        dfa
    }

    /// The memory that it holds now.
    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    /// The epoch that a scan is in.
    #[inline(always)]
    pub(super) fn begin(&self) -> Result<usize, Halt> {
        Some(self.epoch.load(Acquire))
            .filter(|epoch| epoch % 2 == 0)
            .ok_or(Halt::Emptied { filling: 0 })
    }

    /// Whether all that the scan has read was of its epoch.
    #[inline(always)]
    pub(super) fn end(&self, epoch: usize) -> Result<(), Halt> {
        if self.epoch.load(Acquire) == epoch { Ok(()) } else { Err(Halt::Emptied { filling: 0 }) }
    }

    #[inline(always)]
    pub(super) fn table(&self) -> &[AtomicU32] {
        self.tables
            .get(self.newest.load(Acquire))
            .and_then(OnceLock::get)
            .map_or(&[], |table| table)
    }

    /// The table as seen from a byte's column, so that only the load for the state has to wait for
    /// the one before.
    #[inline(always)]
    pub(super) fn column<'t>(&self, table: &'t [AtomicU32], byte: u8) -> &'t [AtomicU32] {
        table.get(usize::from(self.columns[usize::from(byte)])..).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn trailer(&self, table: &[AtomicU32], state: usize) -> [u32; SET_CELLS] {
        let cells = table.get(state + self.edge + 1..).and_then(<[_]>::first_chunk);
        cells.map_or([0; SET_CELLS], |cells| cells.each_ref().map(|cell| cell.load(Acquire)))
    }

    /// Fills in one entry of the table, at the search's expense.
    #[cold]
    #[inline(never)]
    pub(super) fn learn(
        &self,
        search: &mut Search,
        epoch: usize,
        state: usize,
        column: usize,
    ) -> Result<(), Halt> {
        let cache = &mut *self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        self.end(epoch)?;
        let (work, bytes) = (cache.stepper.work, self.bytes());
        let learnt = self.add_transition(cache, state, column);
        search.tally(20 + (cache.stepper.work - work) as usize / 2);
        if !search.scratch.meter.reserve(self.bytes() - bytes) {
            return Err(Halt::Budget);
        }
        learnt.ok_or_else(|| self.empty(cache))
    }

    /// `None` if the cache is full.
    fn add_transition(&self, cache: &mut Cache, state: usize, column: usize) -> Option<()> {
        let (input, row) = (cache.inputs[column - 1], (state / self.row_len()).checked_sub(1));
        let key = match row {
            Some(row) => cache.stepper.step(&cache.keys[row].0, input),
            None => cache.stepper.start(input),
        };
        let next = cache.states.get(&key).copied().or_else(|| self.add_state(cache, key))?;
        let is_new_loop = |&row: &usize| next as usize == state && !cache.keys[row].1;
        if let Some(row) = row.filter(is_new_loop) {
            cache.keys[row].1 = true;
            self.find_exits(cache, row, state);
        }
        self.table()[state + column].store(next, Release);
        (cache.stepper.work <= MOST_WORK).then_some(())
    }

    fn add_state(&self, cache: &mut Cache, key: Key) -> Option<u32> {
        let (state, key_bytes) =
            ((cache.keys.len() + 1) * self.row_len(), 136 + 4 * key.threads.len());
        (cache.keys.len() < cache.most_states && cache.key_bytes + key_bytes <= MOST_KEY_BYTES)
            .then_some(())?;
        if state + self.row_len() > self.table().len() {
            let next = Some(self.newest.load(Relaxed) + 1).filter(|&next| next < TABLES)?;
            self.add_table(next, self.table());
        }
        let nfa = &cache.stepper.nfa;
        let flags = match *key.threads {
            [] => flag::DEAD,
            [only] if only == nfa.start && nfa.is_unanchored => flag::IDLE,
            _ => 0,
        };
        let row = &self.table()[state..];
        row[0].store(flags | if key.is_match { flag::MATCH } else { 0 }, Release);
        let key = Arc::new(key);
        cache.states.insert(key.clone(), state as u32);
        cache.keys.push((key, false));
        cache.key_bytes += key_bytes;
        self.bytes.fetch_add(key_bytes, Relaxed);
        Some(state as u32)
    }

    fn add_table(&self, index: usize, old: &[AtomicU32]) {
        let cell =
            |at| AtomicU32::new(old.get(at).map_or(0, |cell: &AtomicU32| cell.load(Relaxed)));
        let table =
            self.tables[index].get_or_init(|| (0..FIRST_TABLE << (2 * index)).map(cell).collect());
        self.bytes.fetch_add(size_of_val(&**table), Relaxed);
        self.newest.store(index, Release);
    }

    /// For a state that leads to itself: notes the bytes that do not, if they are rare.
    fn find_exits(&self, cache: &mut Cache, row: usize, state: usize) {
        const RARE: f32 = 0.1;

        let Cache { stepper, inputs, keys, .. } = cache;
        let key = &*keys[row].0;
        let leaves: Vec<bool> =
            inputs.iter().map(|&input| stepper.step(key, input) != *key).collect();
        let exits =
            (0..=255).filter(|&byte| leaves[usize::from(self.columns[usize::from(byte)]) - 1]);
        let exits = exits.fold(ByteSet::EMPTY, |set, byte| set.with(byte, byte));
        if frequency(&(exits & ByteSet::ASCII)) < RARE {
            let row = &self.table()[state..];
            row[self.edge + 1..]
                .iter()
                .zip(exits.to_cells())
                .for_each(|(cell, value)| cell.store(value, Release));
            row[0].fetch_or(flag::SKIPS, Release);
        }
    }

    fn empty(&self, cache: &mut Cache) -> Halt {
        let filling = cache.stepper.work / 2 + 40 * cache.keys.len() as u64;
        // Whoever reads one of the zeros below will also see this.
        self.epoch.fetch_add(1, Release);
        self.table()[1..].iter().for_each(|cell| cell.store(0, Release));
        self.epoch.fetch_add(1, Release);
        self.bytes.fetch_sub(cache.key_bytes, Relaxed);
        (cache.keys, cache.states) = Default::default();
        (cache.key_bytes, cache.stepper.work) = (0, 0);
        Halt::Emptied { filling }
    }

    fn row_len(&self) -> usize {
        self.edge + 1 + SET_CELLS
    }
}
