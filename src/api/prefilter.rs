//! Skipping the records of a text that cannot match.

use std::sync::Arc;

use crate::prefilter;
use crate::search::Matcher;
use crate::set::Index;
use crate::simd::{Block, Level, with_simd};

/// Finds where a pattern might match, for a caller that searches many slices of one buffer, such
/// as its lines, and wants to skip most of them at the speed of a vector scan.
///
/// ```
/// use aardio_pattern::Pattern;
///
/// let pattern = Pattern::new(r"^\w+ Holmes$")?;
/// let text = "Mrs Hudson\nMycroft Holmes\n";
/// let place = pattern.prefilter().unwrap().find_at(text, 0).unwrap();
/// assert!(place > "Mrs Hudson".len()); // so the first line need not be searched
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prefilter(Scan);

#[derive(Clone, Debug)]
enum Scan {
    Vectors(Box<prefilter::Prefilter>, Level),
    /// For a set of many patterns.
    Keys(Arc<Index>),
}

impl Prefilter {
    pub(super) fn new(matcher: &Matcher) -> Option<Self> {
        let inner = prefilter::Prefilter::within_match(&matcher.analysis, &matcher.tuning)?;
        Some(Self(Scan::Vectors(Box::new(inner), matcher.tuning.level)))
    }

    pub(super) fn of_keys(index: Arc<Index>) -> Self {
        Self(Scan::Keys(index))
    }

    /// A place such that the pattern matches in no slice of the text that starts at `start` or
    /// later and ends before that place. `None` if it matches in no slice from `start` on.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let prefilter = Pattern::new(r"\d+%")?.prefilter().unwrap();
    /// assert_eq!(prefilter.find_at("up 5% and 6", 5), None);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn find_at<H: AsRef<[u8]> + ?Sized>(&self, text: &H, start: usize) -> Option<usize> {
        self.find(text.as_ref(), start)
    }

    fn find(&self, text: &[u8], start: usize) -> Option<usize> {
        match &self.0 {
            Scan::Vectors(inner, level) => {
                with_simd!(level, |simd| inner.next_place(simd, text, start, &mut Block::strict()))
            }
            Scan::Keys(index) => index.next_key(text, start),
        }
    }
}
