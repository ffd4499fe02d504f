//! Holds the engine to the reference. The fuzz targets include this file too.

use std::fmt;

use aardio_pattern::internals::{Level, Shortcut, Tuning};
use aardio_pattern::{Captures, Cursor, Error, ErrorKind, Match, Pattern, PatternBuilder};

use super::reference::{Failure, Reference, Span, Unit};

/// A pattern and the way it is compiled. It displays as all that is needed to repeat a failure.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub source: &'a [u8],
    pub ignore_case: bool,
    pub tuning: Tuning,
}

impl Setup<'_> {
    pub fn build(&self) -> Result<Pattern, Error> {
        self.build_by(Unit::Byte)
    }

    pub fn build_by(&self, unit: Unit) -> Result<Pattern, Error> {
        builder(unit).case_insensitive(self.ignore_case).tuning(self.tuning).build(self.source)
    }

    pub fn build_both(&self) -> Option<(Pattern, Reference)> {
        self.build_both_by(Unit::Byte)
    }

    /// Compiles with both, which must agree on whether the pattern is wrong and why.
    pub fn build_both_by(&self, unit: Unit) -> Option<(Pattern, Reference)> {
        let built = self.build_by(unit);
        if let Err(error) = &built {
            check_error_by(unit, self.source, error);
        }
        match (built, Reference::by_unit(self.source, self.ignore_case, unit)) {
            (Ok(pattern), Ok(reference)) => Some((pattern, reference)),
            (_, Err(Failure::GaveUp)) => None,
            (Err(error), _) if error.kind() == ErrorKind::CountTooLarge => None,
            (Err(error), Err(Failure::Refused(kind))) if kind_name(&error) == kind => None,
            (built, reference) => {
                let ours = built.err().map(|error| error.kind());
                panic!("{self}: engine {ours:?}, reference {:?}", reference.err())
            }
        }
    }

    /// Checks an iteration from `start` and a single search, with groups and without: the engine
    /// has a path for each.
    pub fn check_matches(&self, pattern: &Pattern, text: &[u8], start: usize, spans: &[Vec<Span>]) {
        let shown = text.escape_ascii();
        let mut with_groups = Cursor::new(pattern).starting_at(start);
        let mut without = Cursor::new(pattern).starting_at(start);
        for expected in spans.iter().map(Some).chain([None]) {
            let found = with_groups.next_captures(text).map(|found| found.as_ref().map(groups));
            assert_eq!(found, Ok(expected.cloned()), "{self}, from {start} in \"{shown}\"");
            let found = without.next_match(text).map(|found| found.map(span));
            let expected = expected.map(|groups| groups[0]);
            assert_eq!(found, Ok(expected), "{self}, from {start} in \"{shown}\", without groups");
        }
        let (first, found) = (spans.first(), pattern.captures_at(text, start));
        assert_eq!(
            found.as_ref().map(groups).as_ref(),
            first,
            "{self}, once from {start} in \"{shown}\""
        );
        let locations = &mut pattern.capture_locations();
        let whole = pattern.captures_read_at(locations, text, start).map(span);
        let read = Vec::from_iter((0..locations.len()).filter_map(|group| locations.get(group)));
        assert_eq!(
            (whole, read),
            (first.map(|groups| groups[0]), first.cloned().unwrap_or_default()),
            "{self}, into locations from {start} in \"{shown}\""
        );
        assert_eq!(
            pattern.find_at(text, start).map(span),
            first.map(|groups| groups[0]),
            "{self}, once from {start} in \"{shown}\""
        );
        assert!(
            start > 0 || pattern.is_match(text) == first.is_some(),
            "{self}, once from {start} in \"{shown}\""
        );
    }

    /// Gives the number of matches that both replaced.
    pub fn check_replacement(
        &self,
        (pattern, reference): &(Pattern, Reference),
        text: &[u8],
        template: &[u8],
        limit: usize,
    ) -> usize {
        let expected = match reference.replace(text, template, limit) {
            Ok(replaced) => Ok(replaced),
            Err(Failure::Refused(kind)) => Err(kind.to_owned()),
            Err(Failure::GaveUp) => return 0,
        };
        let replaced = (pattern.replacen(text, limit, template))
            .map(|replaced| (replaced.as_bytes().to_vec(), replaced.count()))
            .inspect_err(|error| check_error(template, error))
            .map_err(|error| kind_name(&error));
        let (text, template) = (text.escape_ascii(), template.escape_ascii());
        assert_eq!(replaced, expected, "{self}, {limit} of \"{text}\" by \"{template}\"");
        replaced.map_or(0, |(_, count)| count)
    }
}

impl fmt::Display for Setup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tuning { level, remember_after, forces_automaton, most_states, forces_trie, .. } =
            self.tuning;
        let on: Vec<_> = Shortcut::ALL.into_iter().filter(|&on| self.tuning.allows(on)).collect();
        write!(f, "\"{}\" (ignore case: {}; ", self.source.escape_ascii(), self.ignore_case)?;
        write!(f, "{level:?}; remember after {remember_after:?}; ")?;
        write!(f, "automaton forced: {forces_automaton}, of {most_states} states; ")?;
        write!(f, "trie forced: {forces_trie}; {on:?})")
    }
}

/// The tuning that these bits stand for: the shortcuts, what is forced, the automaton's cache, the level and when to
/// start remembering.
pub fn tuning_from(bits: u64) -> Tuning {
    let [.., automaton, level, remembers, steps] = bits.to_le_bytes();
    let mut tuning = Tuning::default();
    for (bit, shortcut) in Shortcut::ALL.into_iter().enumerate() {
        tuning = tuning.with(shortcut, bits >> bit & 1 == 1);
    }
    tuning.forces_automaton = automaton & 1 == 1;
    tuning.forces_trie = automaton & 8 != 0;
    tuning.most_states = if automaton & 6 == 0 { usize::from(automaton >> 4) } else { usize::MAX };
    tuning.level = Level::available().nth(usize::from(level % 4)).unwrap_or(tuning.level);
    tuning.remember_after = [None, None, Some(0), Some(steps.into())][usize::from(remembers % 4)];
    tuning
}

pub fn builder(unit: Unit) -> PatternBuilder {
    PatternBuilder::new().unicode(unit == Unit::Character).clone()
}

pub fn check_error(source: &[u8], error: &Error) {
    check_error_by(Unit::Byte, source, error);
}

/// Checks what holds for every error in a pattern or template.
pub fn check_error_by(unit: Unit, source: &[u8], error: &Error) {
    let (span, message) = (error.span(), error.to_string());
    let context = format!("\"{}\" at {span:?}:\n{message}", source.escape_ascii());
    assert!(!span.is_empty() && span.end <= source.len(), "span of {context}");

    let carets = message.lines().nth(2).unwrap_or_default().trim_start();
    assert!(!carets.is_empty() && carets.bytes().all(|byte| byte == b'^'), "carets of {context}");
    if source.len() <= 60 && source.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        let (indent, carets) = (" ".repeat(span.start), "^".repeat(span.len()));
        let lines = format!("    {}\n    {indent}{carets}", String::from_utf8_lossy(source));
        let shown: Vec<_> = message.lines().skip(1).take(2).collect();
        assert_eq!(shown.join("\n"), lines, "carets of {context}");
    }
    if let Some(suggestion) = error.suggestion() {
        assert!(builder(unit).build(suggestion).is_ok(), "suggestion of {context}");
    }
}

pub fn kind_name(error: &Error) -> String {
    format!("{:?}", error.kind())
}

pub fn span(found: Match) -> Span {
    (found.start(), found.end())
}

pub fn groups(captures: &Captures) -> Vec<Span> {
    captures.iter().map(|group| span(group.expect("every group takes part"))).collect()
}
