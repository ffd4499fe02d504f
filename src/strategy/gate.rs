//! A glance at a text's length and ends, which turns most short texts away before any set-up.

use super::anchored::Anchored;
use crate::analysis::Analysis;
use crate::syntax::{Anchor, Kind};
use crate::text::ByteSet;

#[derive(Debug)]
pub(super) struct Gate {
    min_len: usize,
    /// What the byte at the start must be, for a `^` pattern.
    first: ByteSet,
    /// What the text's last byte must be, for a `$` pattern.
    last: ByteSet,
}

impl Gate {
    pub const OPEN: Self = Self { min_len: 0, first: ByteSet::ALL, last: ByteSet::ALL };

    pub fn new(analysis: &Analysis) -> Self {
        let Analysis { tree, facts, spine } = analysis;
        let first =
            if Anchored::applies(analysis) { analysis.whole().ahead() } else { ByteSet::ALL };
        let last = match spine[..] {
            [.., item, end]
                if matches!(tree[end], Kind::Anchor(Anchor::TextEnd))
                    && facts[item].min_len > 0 =>
            {
                match &tree[item] {
                    Kind::Literal { bytes, fold } if let [.., byte] = bytes[..] => {
                        ByteSet::cased(byte, *fold)
                    }
                    _ => facts[item].alphabet,
                }
            }
            _ => ByteSet::ALL,
        };
        Self { min_len: analysis.whole().min_len, first, last }
    }

    #[inline(always)]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        match text.get(start..) {
            Some(rest @ [first, ..]) => {
                rest.len() >= self.min_len
                    && self.first.contains(*first)
                    && self.last.contains(rest[rest.len() - 1])
            }
            Some([]) => self.min_len == 0,
            None => false,
        }
    }
}
