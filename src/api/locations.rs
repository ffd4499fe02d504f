//! Room for the groups of a match, which many searches can share.

use std::fmt;

use crate::search::Slots;
use crate::strategy::Engine;

/// Where the groups of the last match were: what [`Pattern::captures_read`](crate::Pattern::captures_read)
/// fills. A search into it allocates nothing for its groups, however many they are.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let pair = Pattern::new(r"(\a+)=(\d+)")?;
/// let mut locations = pair.capture_locations();
/// for line in ["x=1", "y=2"] {
///     pair.captures_read(&mut locations, line).unwrap();
///     assert_eq!(locations.get(2), Some((2, 3)));
/// }
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct CaptureLocations {
    slots: Vec<usize>,
    len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
impl CaptureLocations {
    pub(crate) fn new(engine: &Engine) -> Self {
        let mut locations = Self { slots: Vec::new(), len: 0 };
        locations.cleared_for(engine);
        locations
    }

    /// Unset slots for a search by this pattern, whichever one they were made for.
    #[inline(always)]
    pub(crate) fn cleared_for(&mut self, engine: &Engine) -> &mut [usize] {
        self.len = engine.matcher.analysis.tree.groups + 1;
        self.slots.clear();
        self.slots.resize(engine.matcher.program.slots, Slots::UNSET);
        &mut self.slots
    }

    /// The start and end of a group. `None` where [`Captures::get`](crate::Captures::get) gives
    /// that, and after a search that found nothing.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let pattern = Pattern::new("a(b)()")?;
    /// let mut locations = pattern.capture_locations();
    /// pattern.captures_read(&mut locations, "ab");
    /// assert_eq!([1, 2, 3].map(|group| locations.get(group)), [Some((1, 2)), Some((2, 2)), None]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, group: usize) -> Option<(usize, usize)> {
        match *self.slots.chunks_exact(2).nth(group).filter(|_| group < self.len)? {
            [Slots::UNSET, _] => None,
            [position, Slots::UNSET] => Some((position, position)),
            [start, end] => Some((start, end)),
            _ => None,
        }
    }

    /// The number of groups, and one for the whole match.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("(a)(b)")?.capture_locations().len(), 3);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }
}

impl fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.len).map(|group| self.get(group))).finish()
    }
}
