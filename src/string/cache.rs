//! The patterns and sets that this thread used last, compiled.

use std::cell::RefCell;

use crate::api::{Cache, Options};
use crate::tuning::Tuning;
use crate::{Error, Pattern, PatternSet};

const MOST_PATTERNS: usize = 128;

/// A set counts as so many patterns.
const SET_WEIGHT: usize = 16;

/// Longer patterns are compiled each time, which bounds the cache's memory.
const LONGEST_KEPT: usize = 1024;

enum Compiled {
    Pattern(Pattern),
    Set(PatternSet),
}

impl Compiled {
    #[inline]
    fn pattern_of(&self, source: &[u8], options: &Options) -> Option<&Pattern> {
        let Self::Pattern(known) = self else { return None };
        (known.source() == source && known.options() == options).then_some(known)
    }
}

thread_local!(static CACHE: RefCell<Cache<Compiled>> = const { RefCell::new(Cache::new(MOST_PATTERNS)) });

#[inline]
pub(super) fn compile(source: &[u8], options: &Options) -> Result<Pattern, Error> {
    let known = find(source, |entry| entry.pattern_of(source, options).cloned());
    known.map_or_else(|| compile_and_keep(source, options), Ok)
}

/// Lends the pattern, which spares counting a reference to it. `work` must not use the cache.
#[inline(always)]
pub(super) fn lend<T>(source: &[u8], work: impl Fn(&Pattern) -> T) -> Result<T, Error> {
    let options = &Options::default();
    let known = find(source, |entry| entry.pattern_of(source, options).map(&work));
    known.map_or_else(|| compile_and_keep(source, options).map(|pattern| work(&pattern)), Ok)
}

#[cold]
fn compile_and_keep(source: &[u8], options: &Options) -> Result<Pattern, Error> {
    let pattern = options.compile(source, Tuning::default())?;
    if source.len() <= LONGEST_KEPT {
        keep(source, Compiled::Pattern(pattern.clone()), 1);
    }
    Ok(pattern)
}

/// The set of these very patterns.
pub(super) fn set_of<'p>(
    patterns: impl Iterator<Item = &'p Pattern> + Clone,
) -> Result<PatternSet, Error> {
    let source = patterns.clone().next().map_or(&[][..], |first| first.source());
    let address = |pattern: &Pattern| std::ptr::from_ref(pattern.engine());
    let is_wanted =
        |set: &PatternSet| set.patterns().iter().map(address).eq(patterns.clone().map(address));
    let known = find(source, |entry| match entry {
        Compiled::Set(known) if is_wanted(known) => Some(known.clone()),
        _ => None,
    });
    let keep = |set: &PatternSet| keep(source, Compiled::Set(set.clone()), SET_WEIGHT);
    known.map_or_else(|| PatternSet::from_patterns(patterns.cloned()).inspect(keep), Ok)
}

// The cache is gone while the thread ends. Then nothing is found, and nothing is kept.
#[inline]
fn find<T>(source: &[u8], pick: impl FnMut(&Compiled) -> Option<T>) -> Option<T> {
    CACHE.try_with(|cache| cache.borrow().candidates(source).iter().find_map(pick)).ok()?
}

fn keep(source: &[u8], entry: Compiled, weight: usize) {
    _ = CACHE.try_with(|cache| cache.borrow_mut().insert(source, entry, weight));
}
