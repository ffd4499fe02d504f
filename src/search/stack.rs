//! The choices still to try.

use super::Meter;
use crate::program::Pc;

/// A choice left by the instruction at `pc`, which alone knows what the two numbers mean.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub pc: Pc,
    pub at: usize,
    pub extra: usize,
}

const NEAR: usize = 16;

/// The first frames need no allocation, and cost nothing until one is pushed.
#[derive(Debug, Default)]
pub(super) struct Stack {
    len: usize,
    near: Option<[Frame; NEAR]>,
    /// The rest; those past `len` are stale.
    far: Vec<Frame>,
}

impl Stack {
    /// Drops the frame and halts the meter if it is over the memory cap.
    #[inline(always)]
    pub fn push(&mut self, frame: Frame, meter: &mut Meter) {
        match self.near.as_mut().and_then(|near| near.get_mut(self.len)) {
            Some(place) => {
                *place = frame;
                self.len += 1;
            }
            None => self.push_elsewhere(frame, meter),
        }
    }

    #[inline(never)]
    fn push_elsewhere(&mut self, frame: Frame, meter: &mut Meter) {
        if self.near.is_none() {
            self.near.insert(Default::default())[0] = frame;
        } else {
            self.far.truncate(self.len - NEAR);
            if self.far.len() == self.far.capacity() {
                let more = self.far.len() / 2 + 4 * NEAR;
                if !meter.reserve(more * size_of::<Frame>()) {
                    return;
                }
                self.far.reserve_exact(more);
            }
            self.far.push(frame);
        }
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        self.len = self.len.checked_sub(1)?;
        self.get_mut(self.len).copied()
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut Frame> {
        if index < NEAR {
            Some(&mut self.near.as_mut()?[index])
        } else {
            self.far.get_mut(index - NEAR)
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[cfg(feature = "regex-syntaxes")]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}
