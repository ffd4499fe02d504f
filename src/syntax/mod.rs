//! First stage: the bytes of a pattern become a [`Tree`], in one pass.

pub(crate) mod aardio;
mod limits;
mod mode;
#[cfg(feature = "regex-syntaxes")]
pub(crate) mod regex;
mod tree;
mod union;
mod whole;

pub(crate) use limits::{Limit, Limits};
pub(crate) use mode::Mode;
pub(crate) use tree::{Anchor, Count, Greed, Kind, Node, NodeId, Span, Tree};
pub(crate) use whole::Whole;
