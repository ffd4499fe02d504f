//! A table over the positions of a text that holds only the stretches in use.

use std::collections::VecDeque;

use super::Meter;

const PAGE: usize = 256;

type Page<T> = Option<Box<[T]>>;

#[derive(Debug)]
pub(super) struct Paged<T> {
    pages: VecDeque<Page<T>>,
    /// The number of the first page in `pages`. Those before it are forgotten.
    first: usize,
    /// One entry serves `1 << shift` positions.
    shift: u8,
    /// The entries in a page: fewer for a short text.
    page_len: u16,
}

impl<T: Copy + Default> Paged<T> {
    /// A table for the positions from `floor` to `last`.
    pub fn new(shift: u8, floor: usize, last: usize) -> Self {
        let page_len = PAGE.min((last >> shift) + 1) as u16;
        Self { pages: VecDeque::new(), first: (floor >> shift) / PAGE, shift, page_len }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    /// The page and the entry in it. A forgotten page wraps round to one far past the last.
    #[inline]
    fn locate(&self, at: usize) -> (usize, usize) {
        let entry = at >> self.shift;
        ((entry / PAGE).wrapping_sub(self.first), entry % PAGE)
    }

    #[inline]
    pub fn get(&self, at: usize) -> T {
        let (page, entry) = self.locate(at);
        self.pages.get(page).and_then(|page| page.as_ref()?.get(entry).copied()).unwrap_or_default()
    }

    /// The entry, if it was ever written.
    #[inline]
    pub fn existing(&mut self, at: usize) -> Option<&mut T> {
        let (page, entry) = self.locate(at);
        self.pages.get_mut(page)?.as_mut()?.get_mut(entry)
    }

    /// The entry, unless it is forgotten or the meter refuses the memory.
    #[inline]
    pub fn entry(&mut self, at: usize, meter: &mut Meter) -> Option<&mut T> {
        let (page, _) = self.locate(at);
        if self.pages.get(page).is_none_or(Option::is_none) {
            self.allocate(at, meter)?;
        }
        self.existing(at)
    }

    /// Sets the entries from `first` through `last`, in a table that has one for each position.
    #[cfg(feature = "regex-syntaxes")]
    pub fn fill(&mut self, first: usize, last: usize, value: T, meter: &mut Meter) -> Option<()> {
        for page in first / PAGE..=last / PAGE {
            let (from, to) = (first.max(page * PAGE), last.min(page * PAGE + PAGE - 1));
            self.entry(from, meter)?;
            self.pages[page - self.first].as_mut()?[from % PAGE..=to % PAGE].fill(value);
        }
        Some(())
    }

    #[cold]
    fn allocate(&mut self, at: usize, meter: &mut Meter) -> Option<()> {
        let page = ((at >> self.shift) / PAGE).checked_sub(self.first)?;
        let missing = (page + 1).saturating_sub(self.pages.len());
        // Twice the directory's entries, for its room to grow.
        meter.reserve(2 * missing * size_of::<Page<T>>() + self.page_bytes()).then_some(())?;
        let entries = std::iter::repeat_n(T::default(), self.page_len.into());
        let room = meter.obtained(self.pages.try_reserve(missing));
        let Some(entries) = room.and_then(|()| meter.collected(entries)) else {
            // The search is over, and its error needs a little memory too.
            self.pages.clear();
            return None;
        };
        self.pages.resize_with(self.pages.len() + missing, || None);
        self.pages[page] = Some(entries.into());
        Some(())
    }

    pub fn forget_before(&mut self, floor: usize, meter: &mut Meter) {
        let first = self.first.max((floor >> self.shift) / PAGE);
        let (count, page_bytes) = (self.pages.len().min(first - self.first), self.page_bytes());
        for page in self.pages.drain(..count) {
            meter.release(2 * size_of::<Page<T>>() + page.map_or(0, |_| page_bytes));
        }
        self.first = first;
    }

    fn page_bytes(&self) -> usize {
        usize::from(self.page_len) * size_of::<T>()
    }
}

/// A distance in a text, or nothing. Six bytes hold any that an address space can.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Distance([u8; 6]);

impl Distance {
    #[inline]
    pub fn new(distance: Option<usize>) -> Self {
        let [a, b, c, d, e, f, ..] =
            distance.map_or(0, |distance| distance as u64 + 1).to_le_bytes();
        Self([a, b, c, d, e, f])
    }

    #[inline]
    pub fn get(self) -> Option<usize> {
        let [a, b, c, d, e, f] = self.0;
        (u64::from_le_bytes([a, b, c, d, e, f, 0, 0]) as usize).checked_sub(1)
    }
}
