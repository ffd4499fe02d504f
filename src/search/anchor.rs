//! Tests of a place, which consume nothing.

use crate::syntax::Anchor;
use crate::text::{ByteSet, utf8};

/// False for an anchor that [asks about the search](Anchor::asks_about_search).
#[inline(always)]
pub(super) fn holds(anchor: Anchor, text: &[u8], at: usize) -> bool {
    let is_word = |at: usize| text.get(at).is_some_and(|&byte| ByteSet::WORD.contains(byte));
    match anchor {
        Anchor::TextStart => at == 0,
        Anchor::TextEnd => at == text.len(),
        Anchor::WordEdge { negated } => (is_word(at.wrapping_sub(1)) != is_word(at)) != negated,
        rarer => rarer_holds(rarer, text, at),
    }
}

#[cold]
#[inline(never)]
fn rarer_holds(anchor: Anchor, text: &[u8], at: usize) -> bool {
    const OTHER_BREAKS: [&[u8]; 3] = [b"\r", "\u{2028}".as_bytes(), "\u{2029}".as_bytes()];

    let (before, after) = text.split_at(at);
    match anchor {
        Anchor::NonEmptyEnd => after.is_empty() && !before.is_empty(),
        Anchor::LineStart { any_break } => {
            matches!(before, [] | [.., b'\n'])
                || any_break && OTHER_BREAKS.iter().any(|b| before.ends_with(b))
        }
        Anchor::LineEnd { any_break } => {
            matches!(after, [] | [b'\n', ..])
                || any_break && OTHER_BREAKS.iter().any(|b| after.starts_with(b))
        }
        Anchor::TextStart | Anchor::TextEnd | Anchor::WordEdge { .. } => holds(anchor, text, at),
        Anchor::NoWordBehind => utf8::has_no_word_behind(text, at),
        Anchor::NoWordAhead => utf8::has_no_word_ahead(text, at),
        Anchor::UnicodeWordEdge { negated } => is_unicode_word_edge(text, at) != negated,
        Anchor::InnerLineStart => matches!((before, after), ([], _) | ([.., b'\n'], [_, ..])),
        Anchor::LastLineEnd => matches!(after, [] | [b'\n']),
        Anchor::CharEdge => utf8::floor(text, at) == at,
        Anchor::SearchStart | Anchor::Resumed | Anchor::PastEmptyMatch => false,
    }
}

/// PCRE's `\b` under `unicode`.
#[inline]
fn is_unicode_word_edge(text: &[u8], at: usize) -> bool {
    let is_word = |at: usize| match text.get(at) {
        #[cfg(feature = "unicode-properties")]
        Some(0x80..) => {
            crate::syntax::regex::word_characters().step(text, utf8::floor(text, at)).is_some()
        }
        byte => byte.is_some_and(|&byte| ByteSet::WORD.contains(byte)),
    };
    is_word(at.wrapping_sub(1)) != is_word(at)
}

/// `!p`, where p is one byte of the set.
#[inline(always)]
pub(super) fn is_edge(set: &ByteSet, text: &[u8], at: usize) -> bool {
    match (text.get(at.wrapping_sub(1)), text.get(at)) {
        (None, None) => false,
        (before, here) => {
            here.is_none_or(|&byte| set.contains(byte))
                && before.is_none_or(|&byte| !set.contains(byte))
        }
    }
}

#[inline(always)]
pub(super) fn is_amid_ascii(text: &[u8], at: usize) -> bool {
    [at.wrapping_sub(1), at].iter().all(|&at| text.get(at).is_none_or(u8::is_ascii))
}
