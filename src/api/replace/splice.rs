//! The loop of every replacement: the API's, `string`'s, a stream's, the command's and the hosts'.

use std::ops::Range;

/// Where a new text goes. A failure is kept, and ends the replacement after the current match.
pub trait Sink {
    /// Appends to the new text.
    fn write(&mut self, bytes: &[u8]);

    /// Whether some bytes could not be written.
    fn has_failed(&self) -> bool;
}

/// Copies a text to a sink from left to right, with spans cut out and other bytes in their place.
///
/// It is shown the text at each step, and keeps only an offset. So between two steps a host may run
/// its own code, yield, or move the text.
#[derive(Default)]
pub struct Splice<S> {
    /// What it writes to.
    pub sink: S,
    /// The text before this offset is copied or cut.
    done: usize,
    is_cut: bool,
}

impl<S: Sink> Splice<S> {
    /// For a text from `start` on.
    #[inline]
    pub fn new(sink: S, start: usize) -> Self {
        Self { sink, done: start, is_cut: false }
    }

    /// Has `replace_next` deal with one match after another, until it finds none, `limit` are done
    /// or the sink fails. It gives their number.
    #[inline(always)]
    pub fn run<E>(
        &mut self,
        limit: usize,
        mut replace_next: impl FnMut(&mut Self) -> Result<bool, E>,
    ) -> Result<usize, E> {
        let mut count = 0;
        while count < limit && !self.sink.has_failed() && replace_next(self)? {
            count += 1;
        }
        Ok(count)
    }

    /// Copies the text up to the span, and passes over the span. What is written next takes its place.
    #[inline(always)]
    pub fn cut(&mut self, text: &[u8], span: Range<usize>) -> &mut S {
        self.copy_up_to(text, span.start);
        (self.done, self.is_cut) = (span.end, true);
        &mut self.sink
    }

    /// Copies the text up to an offset.
    #[inline(always)]
    pub fn copy_up_to(&mut self, text: &[u8], end: usize) {
        self.sink.write(&text[self.done..end]);
        self.done = end;
    }

    /// Goes on at this offset of another text, such as a stream's next window.
    pub fn move_to(&mut self, start: usize) {
        self.done = start;
    }

    /// Until something is cut, a text that is held whole need not be copied.
    pub(super) fn is_cut(&self) -> bool {
        self.is_cut
    }
}
