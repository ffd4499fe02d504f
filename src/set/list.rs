//! What a scan has found, held without allocating while it is little.

/// A number, and a place counted from where the scan began. Pairs sort by the number.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pair(u64);

impl Pair {
    #[inline(always)]
    pub fn number(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn place(self) -> usize {
        self.0 as u32 as usize
    }
}

#[derive(Default)]
pub(crate) struct List {
    len: usize,
    few: [Pair; Self::FEW],
    /// All of them, once they are more.
    many: Vec<Pair>,
}

impl List {
    const FEW: usize = 16;

    #[inline(always)]
    pub(super) fn push(&mut self, number: usize, place: usize) {
        let pair = Pair((number as u64) << 32 | place as u64);
        match self.few.get_mut(self.len) {
            Some(free) => *free = pair,
            None => self.push_another(pair),
        }
        self.len += 1;
    }

    #[inline(never)]
    fn push_another(&mut self, pair: Pair) {
        if self.len == Self::FEW {
            self.many.clear();
            self.many.reserve(4 * Self::FEW);
            self.many.extend(self.few);
        }
        self.many.push(pair);
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.many.capacity() * size_of::<Pair>()
    }

    /// Empties it, and gives each number once, in order, with its first place.
    #[inline(always)]
    pub fn drain(&mut self) -> impl Iterator<Item = Pair> {
        let pairs = self.few.get_mut(..std::mem::take(&mut self.len)).unwrap_or(&mut self.many);
        if pairs.len() > 1 {
            pairs.sort_unstable();
        }
        let mut last = usize::MAX;
        let is_new =
            move |pair: &Pair| std::mem::replace(&mut last, pair.number()) != pair.number();
        pairs.iter().copied().filter(is_new)
    }
}
