//! The matches in one block. A few are kept; when there are many, they are found again on demand,
//! so that memory does not grow with their number.

use std::ops::Range;

use aardio_pattern::hosting::{Sink, Splice};
use aardio_pattern::{Captures, Error, StreamMatch};
use anyhow::{Context, Result};

use super::Patterns;
use super::sinks::{Pieces, Unmet};

/// How much has to be known about matches. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Detail {
    None,
    Spans,
    Replacements,
    /// Replacements too.
    Groups,
}

/// One match. Spans count from the start of the text that its block is in.
pub struct Hit<'a> {
    pub span: Range<usize>,
    /// Which of the patterns matched.
    pub pattern: usize,
    /// From group 1 on.
    pub groups: &'a [Option<Range<usize>>],
    pub replacement: &'a [u8],
}

/// What one search runs over: the content of a line, or a whole file.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub patterns: &'a Patterns,
    pub bytes: &'a [u8],
    /// Where those are in the text.
    pub start: usize,
    /// Line breaks in a replacement are written as CRLF.
    pub is_crlf: bool,
}

pub struct Hits<'a> {
    subject: Subject<'a>,
    store: &'a mut Store,
    /// Which of the subject's matches these are, counted from 0.
    ordinals: Range<usize>,
    /// Each goes on from block to block, so that no pass starts the subject over.
    replays: Vec<Replay<'a>>,
}

/// A further search of the subject, which trails the first.
struct Replay<'a> {
    matches: Box<dyn Iterator<Item = Result<(usize, Captures<'a>), Error>> + 'a>,
    next_ordinal: usize,
}

impl<'a> Hits<'a> {
    #[inline]
    pub(super) fn new(subject: Subject<'a>, store: &'a mut Store) -> Self {
        store.clear();
        Self { subject, store, ordinals: 0..0, replays: Vec::new() }
    }

    /// The matches that the store has, which are all of the block's.
    pub(super) fn kept(subject: Subject<'a>, store: &'a mut Store) -> Self {
        Self { subject, ordinals: 0..store.entries.len(), store, replays: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.ordinals.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ordinals.is_empty()
    }

    /// Goes through the matches, from the first.
    #[inline]
    pub fn pass(&mut self) -> Pass<'_, 'a> {
        let replay = (self.store.entries.len() < self.len()).then(|| self.idle_replay());
        Pass { hits: self, replay, given: 0 }
    }

    /// Gives the block piece by piece, with its matches replaced.
    pub fn replace(
        &mut self,
        text: &[u8],
        block: Range<usize>,
        write: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut splice = Splice::new(Pieces { write, outcome: Ok(()) }, block.start);
        self.splice(text, block.end, &mut splice)?;
        splice.sink.outcome
    }

    /// Whether the block differs once it is replaced. Two replacements may make up for each other.
    pub fn changes(&mut self, text: &[u8], block: Range<usize>) -> Result<bool> {
        let mut splice = Splice::new(Unmet(Some(&text[block.clone()])), block.start);
        self.splice(text, block.end, &mut splice)?;
        Ok(splice.sink.0 != Some(&[]))
    }

    #[inline]
    fn splice(&mut self, text: &[u8], end: usize, splice: &mut Splice<impl Sink>) -> Result<()> {
        let mut pass = self.pass();
        splice.run(usize::MAX, |splice| {
            let Some(hit) = pass.next()? else { return anyhow::Ok(false) };
            splice.cut(text, hit.span).write(hit.replacement);
            Ok(true)
        })?;
        splice.copy_up_to(text, end);
        Ok(())
    }

    /// Takes every match in the subject.
    #[inline]
    pub(super) fn take_all(&mut self) -> Result<(), Error> {
        let Subject { patterns, bytes, start, .. } = self.subject;
        if self.store.detail == Detail::Spans {
            return patterns.set().each_span(bytes, |span| {
                self.ordinals.end += 1;
                self.store.push_span(shifted(span, start));
            });
        }
        for found in patterns.set().matches(bytes) {
            let (pattern, captures) = found?;
            self.take(pattern, &captures);
        }
        Ok(())
    }

    /// Takes the subject's next match, and gives its replacement if one is wanted.
    #[inline]
    pub(super) fn take(&mut self, pattern: usize, found: &Captures) -> Option<&[u8]> {
        self.ordinals.end += 1;
        self.store.push(self.subject, pattern, found)
    }

    pub(super) fn start_next_block(&mut self) {
        self.ordinals.start = self.ordinals.end;
        self.store.clear();
    }

    /// The index of a replay that has not yet come to this block.
    #[cold]
    fn idle_replay(&mut self) -> usize {
        let is_idle = |replay: &Replay| replay.next_ordinal <= self.ordinals.start;
        self.replays.iter().position(is_idle).unwrap_or_else(|| {
            let matches = Box::new(self.subject.patterns.set().matches(self.subject.bytes));
            self.replays.push(Replay { matches, next_ordinal: 0 });
            self.replays.len() - 1
        })
    }

    /// Leaves one match alone in the store.
    fn find_again(&mut self, replay: usize, ordinal: usize) -> Result<()> {
        let Replay { matches, next_ordinal } = &mut self.replays[replay];
        let (pattern, found) =
            matches.nth(ordinal - *next_ordinal).context("a match was not found again")??;
        *next_ordinal = ordinal + 1;
        self.store.clear();
        self.store.push(self.subject, pattern, &found);
        Ok(())
    }
}

/// An iterator, but for each match being only lent.
pub struct Pass<'h, 'a> {
    hits: &'h mut Hits<'a>,
    /// `None` if all the matches were kept.
    replay: Option<usize>,
    given: usize,
}

impl Pass<'_, '_> {
    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Hit<'_>>> {
        let mut index = self.given;
        if index == self.hits.len() {
            return Ok(None);
        }
        self.given += 1;
        if let Some(replay) = self.replay {
            self.hits.find_again(replay, self.hits.ordinals.start + index)?;
            index = 0;
        }
        Ok(Some(self.hits.store.get(index)))
    }
}

/// The latest matches. It is emptied when it is full, and reused from block to block.
pub(super) struct Store {
    pub detail: Detail,
    entries: Vec<Entry>,
    groups: Vec<Option<Range<usize>>>,
    replacements: Vec<u8>,
}

struct Entry {
    span: Range<usize>,
    pattern: usize,
    groups: Range<usize>,
    replacement: Range<usize>,
}

impl Store {
    /// Of matches and their groups.
    pub const MOST_SPANS: usize = 4 << 10;
    const MOST_REPLACEMENT_BYTES: usize = 256 << 10;

    pub fn new(detail: Detail) -> Self {
        Self { detail, entries: Vec::new(), groups: Vec::new(), replacements: Vec::new() }
    }

    #[inline]
    fn get(&self, index: usize) -> Hit<'_> {
        let Entry { span, pattern, groups, replacement } = &self.entries[index];
        Hit {
            span: span.clone(),
            pattern: *pattern,
            groups: &self.groups[groups.clone()],
            replacement: &self.replacements[replacement.clone()],
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.groups.clear();
        self.replacements.clear();
    }

    #[inline]
    fn push_span(&mut self, span: Range<usize>) {
        if self.entries.len() == Self::MOST_SPANS {
            self.entries.clear();
        }
        self.entries.push(Entry { span, pattern: 0, groups: 0..0, replacement: 0..0 });
    }

    #[inline]
    fn push(&mut self, subject: Subject, pattern: usize, found: &Captures) -> Option<&[u8]> {
        if self.entries.len() + self.groups.len() >= Self::MOST_SPANS
            || self.replacements.len() >= Self::MOST_REPLACEMENT_BYTES
        {
            self.clear();
        }
        let (groups, replacement) = (self.groups.len(), self.replacements.len());
        if self.detail == Detail::Groups {
            let spans = found.iter().map(|group| Some(shifted(group?.range(), subject.start)));
            self.groups.extend(spans.skip(1));
        }
        let template =
            subject.patterns.template(pattern).filter(|_| self.detail >= Detail::Replacements);
        if let Some(template) = template {
            template.expand(found, subject.is_crlf, &mut self.replacements);
        }
        self.entries.push(Entry {
            span: shifted(found.whole().range(), subject.start),
            pattern,
            groups: groups..self.groups.len(),
            replacement: replacement..self.replacements.len(),
        });
        template.map(|_| &self.replacements[replacement..])
    }

    /// Keeps a match that cannot be found again. The text starts `offset` bytes into the stream.
    #[inline]
    pub fn push_streamed(
        &mut self,
        subject: Subject,
        found: &StreamMatch,
        offset: u64,
    ) -> Result<Option<&[u8]>> {
        if self.detail == Detail::None {
            return Ok(None);
        }
        let in_text =
            |span: Range<u64>| (span.start - offset) as usize..(span.end - offset) as usize;
        let (groups, replacement) = (self.groups.len(), self.replacements.len());
        if self.detail == Detail::Groups {
            let count = subject.patterns.iter().map(|pattern| pattern.captures_len()).sum();
            self.groups.extend((1..count).map(|group| found.group_range(group).map(in_text)));
        }
        let template = subject.patterns.template(0).filter(|_| self.detail >= Detail::Replacements);
        if let Some(template) = template {
            template.expand_streamed(found, subject.is_crlf, &mut self.replacements)?;
        }
        self.entries.try_reserve(1).context("the matches of these lines do not fit in memory")?;
        self.entries.push(Entry {
            span: in_text(found.range()),
            pattern: 0,
            groups: groups..self.groups.len(),
            replacement: replacement..self.replacements.len(),
        });
        Ok(template.map(|_| &self.replacements[replacement..]))
    }

    /// For a text that has lost its first bytes.
    pub fn shift_back(&mut self, by: usize) {
        let spans = self.entries.iter_mut().map(|entry| &mut entry.span);
        for span in spans.chain(self.groups.iter_mut().flatten()) {
            *span = span.start - by..span.end - by;
        }
    }
}

fn shifted(span: Range<usize>, by: usize) -> Range<usize> {
    span.start + by..span.end + by
}
