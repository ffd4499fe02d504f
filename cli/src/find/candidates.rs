//! Skipping the lines that cannot match.

use std::ops::Range;

use aardio_pattern::Prefilter;

use super::line;

/// The prefilter is judged on this many candidates at a time.
const TRIAL: u32 = 64;
/// It does not pay when more than this many of those were simply the next line.
const MOST_WASTED: u32 = 48;
/// Then lines are searched without it, for twice as long each time in a row, up to this many.
const LONGEST_PAUSE: u32 = 2048;

pub struct Candidates<'p> {
    prefilter: Option<&'p Prefilter>,
    tried: u32,
    wasted: u32,
    paused_for: u32,
    last_pause: u32,
}

impl<'p> Candidates<'p> {
    pub fn new(prefilter: Option<&'p Prefilter>) -> Self {
        Self { prefilter, tried: 0, wasted: 0, paused_for: 0, last_pause: 0 }
    }

    /// The first line that might match, from the one that starts at `at`.
    #[inline(always)]
    pub fn next_line(&mut self, text: &[u8], at: usize) -> Option<Range<usize>> {
        let (start, place) = match self.prefilter.filter(|_| self.paused_for == 0) {
            Some(prefilter) => {
                let place = prefilter.find_at(text, at).map_or(text.len(), |place| place.max(at));
                let start = line::start(text, at, place);
                self.judge(start > at);
                (start, place)
            }
            None => {
                self.paused_for = self.paused_for.saturating_sub(1);
                (at, at)
            }
        };
        (start < text.len()).then(|| start..line::end(text, place))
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
