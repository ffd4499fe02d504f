//! The choices still to try.

use super::{Scratch, Search};
use crate::program::Pc;

/// A choice left by the instruction at `pc`, which alone knows what the two numbers mean.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub pc: Pc,
    pub at: usize,
    pub extra: usize,
}

const FIRST: usize = 8;
const NEAR: usize = 32;

/// The first frames need no allocation, and cost nothing until one is pushed. The rest are in
/// [`Scratch::far_frames`], whose room an iteration reuses.
#[derive(Default)]
pub(super) struct Stack {
    pub len: usize,
    first: Option<[Frame; FIRST]>,
    near: Option<[Frame; NEAR - FIRST]>,
}

impl Search<'_> {
    /// Drops the frame and halts the meter if it is over the memory cap.
    #[inline(always)]
    pub(super) fn push(&mut self, pc: Pc, at: usize, extra: usize) {
        let stack = &mut self.stack;
        if stack.len < FIRST {
            stack.first.get_or_insert_default()[stack.len] = Frame { pc, at, extra };
            stack.len += 1;
        } else {
            self.push_further(pc, at, extra);
        }
    }

    #[cold]
    #[inline(never)]
    fn push_further(&mut self, pc: Pc, at: usize, extra: usize) {
        let frame = Frame { pc, at, extra };
        let (stack, Scratch { far_frames, meter, .. }) = (&mut self.stack, &mut *self.scratch);
        if stack.len < NEAR {
            stack.near.get_or_insert_default()[stack.len - FIRST] = frame;
        } else {
            far_frames.truncate(stack.len - NEAR);
            if meter.push(far_frames, frame).is_none() {
                return;
            }
        }
        stack.len += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Frame> {
        self.stack.len = self.stack.len.checked_sub(1)?;
        self.frame(self.stack.len).copied()
    }

    #[inline(always)]
    pub(super) fn frame(&mut self, index: usize) -> Option<&mut Frame> {
        match index {
            ..FIRST => Some(&mut self.stack.first.as_mut()?[index]),
            FIRST..NEAR => Some(&mut self.stack.near.as_mut()?[index - FIRST]),
            _ => self.scratch.far_frames.get_mut(index - NEAR),
        }
    }
}
