//! Regular expressions that silently mean something else here than where they were written.

use bstr::ByteSlice;

use super::{Finding, WarningKind, pcre};
use crate::syntax::regex::{self, Flags, Syntax};
use crate::syntax::{Kind, Limit, Limits, Mode, NodeId, Tree};
use crate::text::CharSet;

const HIGH: (u32, u32) = (0xD800, 0xDBFF);
const LOW: (u32, u32) = (0xDC00, 0xDFFF);
const SURROGATES: (u32, u32) = (HIGH.0, LOW.1);
const PAST_FFFF: (u32, u32) = (0x1_0000, 0x10_FFFF);

/// The findings in order, or `None` if the expression does not compile.
pub(in crate::advice) fn in_regex(
    source: &[u8],
    mode: Mode,
    flags: Flags,
    limits: &Limits,
) -> Option<Vec<Finding>> {
    limits.check(Limit::Length, source.len()).ok()?;
    let tree = regex::parse(source, mode, flags, limits).ok()?;
    let mut all = Vec::from_iter(pcre::slashes(source, flags));
    if flags.syntax != Syntax::Pcre {
        all.extend(bare_properties(source));
        all.extend(surrogate_pairs(&tree));
        all.extend(pcre::habits(source, flags));
    } else if !mode.unicode {
        all.extend(pcre::properties_of_bytes(source, &tree));
    }
    // With either flag, JavaScript reads code points too.
    if !mode.unicode && !flags.unicode_sets {
        all.extend((0..tree.nodes.len()).filter_map(|id| short_range(source, &tree, id)));
    }
    all.sort_by_key(|finding| finding.span.start);
    Some(all)
}

/// The offsets of the backslashes that start an escape.
pub(super) fn escapes(source: &[u8]) -> impl Iterator<Item = usize> {
    let mut starts_escape = false;
    (0..source.len()).filter(move |&at| {
        starts_escape = !starts_escape && source[at] == b'\\';
        starts_escape
    })
}

/// `\pL`
fn bare_properties(source: &[u8]) -> Vec<Finding> {
    let finding = |at: usize| match source[at..] {
        [_, p @ (b'p' | b'P'), category, ..] if b"CLMNPSZ".contains(&category) => {
            let (p, category) = (char::from(p), char::from(category));
            let meaning = format!("with no braces, it is the letters `{p}` and `{category}`");
            let finding = Finding::new(WarningKind::BareProperty, at..at + 3, meaning);
            Some(finding.respelled(format!(r"\{p}{{{category}}}")))
        }
        _ => None,
    };
    escapes(source).filter_map(finding).collect()
}

/// `[\uD800-\uDBFF][\uDC00-\uDFFF]`, and `\uD83D[\uDE00-\uDE4F]`.
fn surrogate_pairs(tree: &Tree) -> impl Iterator<Item = Finding> {
    let sequences = tree.nodes.iter().filter_map(|node| match &node.kind {
        Kind::Sequence(items) => Some(items),
        _ => None,
    });
    sequences.flat_map(|items| items.windows(2)).filter_map(|pair| {
        let (highs, lows) = (halves(tree, pair[0], HIGH)?, halves(tree, pair[1], LOW)?);
        let (first, second) = (tree.span(pair[0]), tree.span(pair[1]));
        let meaning = "the unit is a code point, so the halves of a surrogate pair match nothing";
        let finding = Finding::new(WarningKind::SurrogatePair, first.start..second.end, meaning);
        // A bracket may stand between them.
        Some(match joined(highs, lows).filter(|_| first.end == second.start) {
            Some(set) => finding.respelled(set),
            None => finding,
        })
    })
}

/// The ranges of a set that has no members outside `within`.
fn halves(tree: &Tree, id: NodeId, within: (u32, u32)) -> Option<&[(u32, u32)]> {
    let Kind::Chars(set) = &tree[id] else { return None };
    let is_within = set.ranges.iter().all(|&range| covers(within, range));
    (is_within && set.bytes.is_empty()).then_some(&set.ranges)
}

/// The set of the characters that those halves make, unless it is too long to read.
fn joined(highs: &[(u32, u32)], lows: &[(u32, u32)]) -> Option<String> {
    const MOST_RANGES: usize = 64;

    let code = |high: u32, low: u32| PAST_FFFF.0 + ((high - HIGH.0) << 10) + (low - LOW.0);
    let ranges: Vec<_> = if lows == [LOW] {
        highs.iter().map(|&(first, last)| (code(first, LOW.0), code(last, LOW.1))).collect()
    } else {
        let each = highs.iter().flat_map(|&(first, last)| first..=last).flat_map(|high| {
            lows.iter().map(move |&(first, last)| (code(high, first), code(high, last)))
        });
        each.take(MOST_RANGES + 1).collect()
    };
    let spelled = ranges.iter().map(|(first, last)| match last - first {
        0 => format!(r"\u{{{first:X}}}"),
        _ => format!(r"\u{{{first:X}}}-\u{{{last:X}}}"),
    });
    (ranges.len() <= MOST_RANGES).then(|| format!("[{}]", spelled.collect::<String>()))
}

/// `[\u0080-\uFFFF]`, which in JavaScript takes both halves of every later character.
fn short_range(source: &[u8], tree: &Tree, id: NodeId) -> Option<Finding> {
    const END: &[u8] = br"\uFFFF";

    let Kind::Chars(set) = &tree[id] else { return None };
    let span = tree.span(id);
    let written = &source[span.clone()];
    let stops_short = |set: &CharSet| {
        // A set of all up to U+FFFF is a way to tell the later characters from the rest.
        let is_everything = set.bytes.len() == 0x80 && set.ranges == [(0x80, 0xFFFF)];
        let last = set.ranges.last();
        !is_everything && last.is_some_and(|&last| last.1 == 0xFFFF && covers(last, SURROGATES))
    };
    if !(if written.starts_with(b"[^") { stops_short(&set.complement()) } else { stops_short(set) })
    {
        return None;
    }
    let at = span.start
        + escapes(written).find(|&at| {
            let escape = written.get(at..at + END.len()).unwrap_or_default();
            written[..at].ends_with_str("-") && escape.eq_ignore_ascii_case(END)
        })?;
    let meaning = "the unit is a code point, so the range lacks emoji and all else past U+FFFF";
    let finding = Finding::new(WarningKind::ShortRange, at..at + END.len(), meaning);
    Some(finding.respelled(r"\u{10FFFF}"))
}

fn covers(outer: (u32, u32), inner: (u32, u32)) -> bool {
    outer.0 <= inner.0 && inner.1 <= outer.1
}
