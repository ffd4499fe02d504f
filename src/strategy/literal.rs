//! A pattern that is one literal needs no matcher: a scan for its rarest bytes, and a comparison.

use memchr::memmem::Finder;

use super::{Found, State};
use crate::analysis::{Analysis, Columns};
use crate::prefilter::Choice;
use crate::search::Search;
use crate::simd::{LANES, Ranges, Scanner, Simd};
use crate::syntax::Kind;
use crate::text::ByteSet;
use crate::text::caret::printable;
use crate::tuning::Tuning;

#[derive(Debug)]
pub(super) struct Literal {
    pub scanner: Scanner,
    bytes: Box<[u8]>,
    fold: bool,
    /// Its first bytes, for a comparison by vector.
    ranges: Ranges,
    /// For a literal longer than its columns reach: a search whose time does not grow with that.
    memmem: Option<Box<Finder<'static>>>,
}

impl Literal {
    pub fn new(analysis: &Analysis, tuning: &Tuning) -> Option<Self> {
        let item = analysis.sole_item()?;
        let Kind::Literal { bytes, fold } = &analysis.tree[item] else { return None };
        let (fold, is_long) =
            (*fold && bytes.iter().any(u8::is_ascii_alphabetic), bytes.len() > Columns::REACH);
        (!(fold && is_long)).then_some(())?;
        let columns = Columns::of_node(analysis, item);
        let scanner = Choice::best(analysis, &columns, columns.consumed.clone(), tuning)?.scanner;
        let ranges =
            Ranges::EMPTY.then(bytes.iter().take(LANES).map(|&byte| ByteSet::cased(byte, fold)))?;
        let memmem = is_long.then(|| Box::new(Finder::new(bytes).into_owned()));
        Some(Self { scanner, bytes: bytes[..].into(), fold, ranges, memmem })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        state: &mut State,
    ) -> Option<Found> {
        let text = search.text;
        if let Some(memmem) = &self.memmem {
            let start = memmem.find(&text[at..]).map(|distance| at + distance);
            search.charge_directly(1 + (start.unwrap_or(text.len()) - at) / LANES).then_some(())?;
            return start.map(|start| Found::new(start..start + self.bytes.len()));
        }
        let block = &mut state.candidates.block;
        loop {
            let start = self.scanner.next(simd, text, at, block);
            search.charge_directly(1 + (start - at) / LANES).then_some(())?;
            (start + self.bytes.len() <= text.len()).then_some(())?;
            if let Some(end) = self.ranges.end(simd, text, start) {
                return Some(Found::new(start..end));
            }
            block.note_misses(start, 1);
            at = start + 1;
        }
    }

    /// Where it ends, if it is at `start`.
    #[inline]
    pub fn end_at(&self, text: &[u8], start: usize) -> Option<usize> {
        let here = text.get(start..start + self.bytes.len())?;
        let is_same =
            if self.fold { here.eq_ignore_ascii_case(&self.bytes) } else { *here == *self.bytes };
        is_same.then_some(start + here.len())
    }

    pub fn describe(&self) -> String {
        format!("a substring search for \"{}\"", printable(&self.bytes))
    }

    pub fn heap_bytes(&self) -> usize {
        self.bytes.len()
            + self
                .memmem
                .as_ref()
                .map_or(0, |finder| size_of_val(&**finder) + finder.needle().len())
    }
}
