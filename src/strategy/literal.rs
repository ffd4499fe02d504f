//! A pattern that is one long literal is found by `memmem`, whose time does not grow with the
//! literal's length. For a shorter one, a sieve is a little quicker.

use std::ops::Range;

use memchr::memmem::Finder;

use crate::analysis::Analysis;
use crate::search::Search;
use crate::simd::LANES;
use crate::syntax::Kind;
use crate::text::caret::printable;

const LONGEST_SIEVED: usize = 16;

#[derive(Debug)]
pub(super) struct Literal(Finder<'static>);

impl Literal {
    pub fn plan(analysis: &Analysis) -> Option<Self> {
        let Kind::Literal { bytes, fold } = &analysis.tree[analysis.sole_item()?] else {
            return None;
        };
        let has_cases = *fold && bytes.iter().any(u8::is_ascii_alphabetic);
        (!has_cases && bytes.len() > LONGEST_SIEVED).then(|| Self(Finder::new(bytes).into_owned()))
    }

    #[inline(always)]
    pub fn find(&self, search: &mut Search, from: usize) -> Option<Range<usize>> {
        let found = self.0.find(&search.text[from..]).map(|offset| from + offset);
        let reached = found.unwrap_or(search.text.len());
        search.charge(1 + (reached - from) / LANES, reached).then_some(())?;
        found.map(|start| start..start + self.0.needle().len())
    }

    pub fn describe(&self) -> String {
        format!("a substring search for \"{}\"", printable(self.0.needle()))
    }
}
