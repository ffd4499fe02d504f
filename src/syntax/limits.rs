//! How large a pattern may be.

use crate::error::ErrorKind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub length: usize,
    pub nesting: usize,
    pub groups: usize,
    pub count: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Length,
    Nesting,
    Groups,
    Count,
}

impl Default for Limits {
    fn default() -> Self {
        Self { length: 1 << 20, nesting: 100, groups: 1_000, count: 1_000_000 }
    }
}

impl Limits {
    /// Every stage recurses on nesting and must fit a 256 KiB stack; the rest keep numbers in 32 bits.
    pub const CEILING: Self =
        Self { length: 1 << 28, nesting: 150, groups: 1_000_000, count: 1_000_000_000 };

    /// The kind and the detail of the error, if `value` is past the limit.
    pub fn check(&self, limit: Limit, value: usize) -> Result<(), (ErrorKind, String)> {
        let (most, kind, name) = match limit {
            Limit::Length => (self.length, ErrorKind::PatternTooLong, "max_length"),
            Limit::Nesting => (self.nesting, ErrorKind::NestingTooDeep, "max_nesting"),
            Limit::Groups => (self.groups, ErrorKind::TooManyGroups, "max_groups"),
            Limit::Count => (self.count, ErrorKind::CountTooLarge, "max_count"),
        };
        if value <= most { Ok(()) } else { Err((kind, format!("the limit, {name}, is {most}"))) }
    }
}
