//! What the tests of regular expressions share.

#![allow(dead_code, reason = "a test file may be built alone, with its own part")]

pub mod generate;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Captures, Cursor, Error, Pattern, PatternBuilder, Syntax};

/// Every match, as the whole match and then its groups.
pub type Spans = Vec<Vec<Option<[usize; 2]>>>;

pub fn builder(syntax: Syntax) -> PatternBuilder {
    let mut builder = PatternBuilder::new();
    builder.syntax(syntax);
    builder
}

/// All shortcuts and none; each as it comes, remembering at once, and remembering from `later`.
/// Then with the automaton on, with its cache thrashing, and with a trie for every `|`.
pub fn tunings(later: u32) -> impl Iterator<Item = Tuning> {
    let automata =
        [usize::MAX, later as usize % 12].map(|states| Tuning::default().with_automaton(states));
    let remembering = [None, Some(0), Some(later)].into_iter().flat_map(|remember_after| {
        [Tuning::default(), Tuning::plain()].map(|mut tuning| {
            tuning.remember_after = remember_after;
            tuning
        })
    });
    remembering.chain(automata).chain([Tuning::default().with_trie()])
}

pub fn groups(found: &Captures) -> Vec<Option<[usize; 2]>> {
    found.iter().map(|group| group.map(|group| [group.start(), group.end()])).collect()
}

/// Iterates with the groups, and checks that iterating without them finds the same matches.
pub fn spans(pattern: &Pattern, text: &[u8], start: usize) -> Result<Spans, Error> {
    let [mut with_groups, mut without] = [(); 2].map(|()| Cursor::new(pattern).starting_at(start));
    let mut all = Vec::new();
    loop {
        let found = with_groups.next_captures(text)?;
        let whole = found.as_ref().map(Captures::whole);
        assert_eq!(without.next_match(text)?, whole, "{pattern:?} on {}", text.escape_ascii());
        assert!(
            start > 0 || !all.is_empty() || pattern.is_match(text) == found.is_some(),
            "{pattern:?}"
        );
        match found {
            Some(found) => all.push(groups(&found)),
            None => return Ok(all),
        }
    }
}
