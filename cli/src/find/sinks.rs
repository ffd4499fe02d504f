//! Where a block goes while its matches are replaced.

use aardio_pattern::hosting::Sink;
use anyhow::Result;

/// Hands each piece to a function, until that fails.
pub struct Pieces<F> {
    pub write: F,
    pub outcome: Result<()>,
}

impl<F: FnMut(&[u8]) -> Result<()>> Sink for Pieces<F> {
    #[inline]
    fn write(&mut self, piece: &[u8]) {
        if self.outcome.is_ok() {
            self.outcome = (self.write)(piece);
        }
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.outcome.is_err()
    }
}

/// What has yet to be written for the new text to equal the old; `None` once they differ.
pub struct Unmet<'a>(pub Option<&'a [u8]>);

impl Sink for Unmet<'_> {
    fn write(&mut self, piece: &[u8]) {
        self.0 = self.0.and_then(|old| old.strip_prefix(piece));
    }

    fn has_failed(&self) -> bool {
        self.0.is_none()
    }
}
