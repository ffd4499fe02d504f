//! Joins neighbouring instructions that each test a fixed number of bytes.

use super::Op;
use super::compile::Compiler;
use crate::simd::Ranges;
use crate::text::ByteSet;

impl Compiler<'_> {
    /// Makes `next` part of the last instruction, if it can. No jump leads between two such.
    pub(super) fn fuse(&mut self, next: &Op) -> bool {
        let is_fixed =
            |op: &Op| matches!(op, Op::Byte(_) | Op::Set(_) | Op::Word { .. } | Op::Bytes { .. });
        let Some(last) =
            self.program.insts.last_mut().map(|inst| &mut inst.op).filter(|_| is_fixed(next))
        else {
            return false;
        };
        let earlier = match &*last {
            Op::Ranges(ranges) => Some(Ranges::clone(ranges)),
            other => extend(Ranges::EMPTY, other),
        };
        earlier
            .and_then(|earlier| extend(earlier, next))
            .map(|both| *last = Op::Ranges(Box::new(both)))
            .is_some()
    }
}

fn extend(ranges: Ranges, op: &Op) -> Option<Ranges> {
    match *op {
        Op::Byte(byte) => ranges.then([ByteSet::of(byte)]),
        Op::Set(set) => ranges.then([set]),
        Op::Bytes { set, len } => ranges.then(std::iter::repeat_n(set, len.into())),
        Op::Word { value, mask, len } => {
            let bytes = value.to_le_bytes().into_iter().zip(mask.to_le_bytes()).take(len);
            ranges.then(bytes.map(|(byte, mask)| ByteSet::cased(byte, mask != 0xFF)))
        }
        _ => None,
    }
}
