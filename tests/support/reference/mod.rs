//! A deliberately plain matcher, written from the language's rules and sharing no code with the
//! library. It is slow, and is meant to be checked by reading.
//!
//! It uses only `std` and relative paths, so that the fuzz targets can include it.

mod matcher;
mod parse;
mod quantifier;
mod template;
mod tree;
mod unit;

use matcher::Matcher;
use tree::Item;
pub use unit::Unit;

/// A half-open range of bytes.
pub type Span = (usize, usize);

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The language refuses the pattern or template, with the error kind of this name.
    Refused(&'static str),
    /// The fuel ran out, or the pattern is past a default limit: there is nothing to compare.
    GaveUp,
}

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Reference {
    items: Vec<Item>,
    /// For each group, whether it is a position capture.
    positions: Vec<bool>,
    /// Whether the pattern starts with `@`, which makes templates plain text too.
    verbatim: bool,
    ignore_case: bool,
    unit: Unit,
    fuel: u64,
}

impl Reference {
    pub fn new(pattern: &[u8], ignore_case: bool) -> Result<Self, Failure> {
        Self::by_unit(pattern, ignore_case, Unit::Byte)
    }

    pub fn by_unit(pattern: &[u8], ignore_case: bool, unit: Unit) -> Result<Self, Failure> {
        let (items, positions) = parse::pattern(pattern, unit)?;
        Ok(Self {
            items,
            positions,
            verbatim: pattern.starts_with(b"@"),
            ignore_case,
            unit,
            fuel: 1_000_000,
        })
    }

    /// Sets how many subpatterns one iteration may try.
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { fuel, ..self }
    }

    /// For each group, whether it is a position capture.
    pub fn positions(&self) -> &[bool] {
        &self.positions
    }

    /// Every match of an iteration from `start`: the whole match, then its groups.
    pub fn matches(&self, text: &[u8], start: usize) -> Result<Vec<Vec<Span>>, Failure> {
        let mut matcher = Matcher {
            whole_text: text,
            start,
            ignore_case: self.ignore_case,
            unit: self.unit,
            groups: vec![(0, 0); self.positions.len() + 1],
            fuel: self.fuel,
        };
        let mut found = Vec::new();
        let mut next = start;
        for at in self.unit.edges(text) {
            if at < next {
                continue;
            }
            let end = matcher.backtrack(&self.items, text, at);
            if matcher.fuel == 0 {
                return Err(Failure::GaveUp);
            }
            if let Some(end) = end {
                matcher.groups[0] = (at, end);
                found.push(matcher.groups.clone());
                next = end;
            }
        }
        Ok(found)
    }

    /// The text with its first `limit` matches replaced, and how many those were.
    pub fn replace(
        &self,
        text: &[u8],
        template: &[u8],
        limit: usize,
    ) -> Result<(Vec<u8>, usize), Failure> {
        let pieces = template::parse(template, self.positions.len(), self.verbatim)?;
        let mut found = self.matches(text, 0)?;
        found.truncate(limit);
        let mut result = Vec::new();
        let mut copied = 0;
        for groups in &found {
            result.extend(&text[copied..groups[0].0]);
            template::expand(&pieces, text, groups, &self.positions, &mut result);
            copied = groups[0].1;
        }
        result.extend(&text[copied..]);
        Ok((result, found.len()))
    }
}
