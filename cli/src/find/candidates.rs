//! Skipping the lines that cannot match.

use std::ops::Range;

use aardio_pattern::Prefilter;

use super::line;

/// The prefilters are judged on this many candidates at a time.
const TRIAL: u32 = 64;
/// They do not pay when more than this many of those were simply the next line.
const MOST_WASTED: u32 = 48;
/// Then lines are searched without them, for twice as long each time in a row, up to this many.
const LONGEST_PAUSE: u32 = 2048;

pub struct Candidates<'p> {
    /// One for each pattern; none if any pattern lacks one.
    prefilters: &'p [Prefilter],
    /// What each found last, so that a rare pattern is not sought again for each find of another.
    places: Vec<Option<usize>>,
    tried: u32,
    wasted: u32,
    paused_for: u32,
    last_pause: u32,
}

impl<'p> Candidates<'p> {
    pub fn new(prefilters: &'p [Prefilter]) -> Self {
        Self {
            prefilters,
            places: vec![None; prefilters.len()],
            tried: 0,
            wasted: 0,
            paused_for: 0,
            last_pause: 0,
        }
    }

    /// Gets ready for another text.
    pub fn restart(&mut self) {
        self.places.fill(None);
    }

    /// The first line that might match, from the one that starts at `at`.
    #[inline(always)]
    pub fn next_line(&mut self, text: &[u8], at: usize) -> Option<Range<usize>> {
        let (start, place) = if self.prefilters.is_empty() || self.paused_for > 0 {
            self.paused_for = self.paused_for.saturating_sub(1);
            (at, at)
        } else {
            let place = self.next_place(text, at);
            let start = line::start(text, at, place);
            self.judge(start > at);
            (start, place)
        };
        (start < text.len()).then(|| start..line::end(text, place))
    }

    #[inline]
    fn next_place(&mut self, text: &[u8], at: usize) -> usize {
        let mut nearest = text.len();
        for (prefilter, known) in self.prefilters.iter().zip(&mut self.places) {
            let place = known.filter(|&place| place >= at).unwrap_or_else(|| {
                prefilter.find_at(text, at).map_or(text.len(), |place| place.max(at))
            });
            *known = Some(place);
            nearest = nearest.min(place);
        }
        nearest
    }

    #[inline]
    fn judge(&mut self, skipped_any: bool) {
        self.tried += 1;
        self.wasted += u32::from(!skipped_any);
        if self.tried == TRIAL {
            let pause = (2 * self.last_pause).clamp(TRIAL / 4, LONGEST_PAUSE);
            self.last_pause = if self.wasted > MOST_WASTED { pause } else { 0 };
            self.paused_for = self.last_pause;
            (self.tried, self.wasted) = (0, 0);
        }
    }
}
