//! The matches in one block.

use std::ops::Range;

use aardio_pattern::Captures;

/// How much has to be known about matches. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    None,
    Spans,
    Replacements,
    /// Replacements too.
    Groups,
}

pub struct Hit {
    pub span: Range<usize>,
    /// Which of the patterns matched.
    pub pattern: usize,
    groups: Range<usize>,
    replacement: Range<usize>,
}

/// Spans count from the start of the text that the block is in.
pub struct Hits {
    detail: Detail,
    hits: Vec<Hit>,
    groups: Vec<Option<Range<usize>>>,
    replacements: Vec<u8>,
}

impl Hits {
    pub const fn new(detail: Detail) -> Self {
        Self { detail, hits: Vec::new(), groups: Vec::new(), replacements: Vec::new() }
    }

    pub fn none() -> &'static Self {
        static NONE: Hits = Hits::new(Detail::None);
        &NONE
    }

    pub fn detail(&self) -> Detail {
        self.detail
    }

    pub fn is_empty(&self) -> bool {
        self.hits.is_empty()
    }

    pub fn all(&self) -> &[Hit] {
        &self.hits
    }

    /// From group 1 on.
    pub fn groups(&self, hit: &Hit) -> &[Option<Range<usize>>] {
        &self.groups[hit.groups.clone()]
    }

    pub fn replacement(&self, hit: &Hit) -> &[u8] {
        &self.replacements[hit.replacement.clone()]
    }

    /// Appends the block with its matches replaced, and tells `placed` where each one went.
    pub fn replace(
        &self,
        text: &[u8],
        block: Range<usize>,
        to: &mut Vec<u8>,
        mut placed: impl FnMut(Range<usize>),
    ) {
        let mut done = block.start;
        for hit in &self.hits {
            to.extend_from_slice(&text[done..hit.span.start]);
            placed(to.len()..to.len() + hit.replacement.len());
            to.extend_from_slice(self.replacement(hit));
            done = hit.span.end;
        }
        to.extend_from_slice(&text[done..block.end]);
    }

    pub(super) fn clear(&mut self) {
        self.hits.clear();
        self.groups.clear();
        self.replacements.clear();
    }

    #[inline]
    pub(super) fn push_span(&mut self, span: Range<usize>, shift: usize) {
        let span = shifted(span, shift);
        self.hits.push(Hit { span, pattern: 0, groups: 0..0, replacement: 0..0 });
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        pattern: usize,
        found: &Captures,
        shift: usize,
        append_replacement: impl FnOnce(&mut Vec<u8>),
    ) {
        let (groups, replacements) = (self.groups.len(), self.replacements.len());
        if self.detail == Detail::Groups {
            self.groups
                .extend(found.iter().skip(1).map(|group| Some(shifted(group?.range(), shift))));
        }
        if matches!(self.detail, Detail::Replacements | Detail::Groups) {
            append_replacement(&mut self.replacements);
        }
        self.hits.push(Hit {
            span: shifted(found.whole().range(), shift),
            pattern,
            groups: groups..self.groups.len(),
            replacement: replacements..self.replacements.len(),
        });
    }
}

fn shifted(span: Range<usize>, by: usize) -> Range<usize> {
    span.start + by..span.end + by
}
