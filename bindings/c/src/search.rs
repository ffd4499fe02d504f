//! One search, and iteration.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use aardio_pattern::hosting::SetCursor;

use crate::argument::{bytes, required};
use crate::{APAT_OK, Budget, Captures, Error, Pattern, Status, guard, limits, match_status};

/// Whether the pattern matches anywhere in the text: APAT_MATCH, APAT_NO_MATCH or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_is_match(
    pattern: Option<&Pattern>,
    text: *const c_char,
    text_length: usize,
    budget: Option<&Budget>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let pattern = required(pattern, "pattern")?.compiled.with_budget(limits(budget));
        // SAFETY: the crate's contract.
        Ok(match_status(pattern.is_match(unsafe { bytes(text, text_length, "text") }?)?))
    })
}

/// Finds the leftmost match from the offset `start` on, which is where `^` holds. After anything
/// but APAT_MATCH, `captures` holds no match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_find(
    pattern: Option<&Pattern>,
    text: *const c_char,
    text_length: usize,
    start: usize,
    budget: Option<&Budget>,
    captures: Option<&mut Captures>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        record(captures, || {
            let pattern = required(pattern, "pattern")?.compiled.with_budget(limits(budget));
            // SAFETY: the crate's contract.
            Ok(pattern.captures_at(unsafe { bytes(text, text_length, "text") }?, start)?)
        })
    })
}

/// An iteration over the matches in one text, to which it keeps no pointer. The whole iteration
/// has one budget and takes linear time, which repeated calls of apat_find do not promise.
pub struct Cursor {
    matches: Matches,
    pattern_index: usize,
}

pub(crate) enum Matches {
    OfPattern(aardio_pattern::Cursor),
    OfSet(SetCursor),
}

impl Cursor {
    pub(crate) fn new(matches: Matches) -> Self {
        Self { matches, pattern_index: 0 }
    }
}

/// Makes `*cursor` an iteration from the offset `start` on; it is null after a failure.
#[unsafe(no_mangle)]
pub extern "C" fn apat_cursor_new(
    pattern: Option<&Pattern>,
    start: usize,
    budget: Option<&Budget>,
    cursor: Option<&mut MaybeUninit<Option<Box<Cursor>>>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let cursor = required(cursor, "cursor")?.write(None);
        let matches = aardio_pattern::Cursor::new(&required(pattern, "pattern")?.compiled);
        let matches = matches.starting_at(start).with_budget(limits(budget));
        *cursor = Some(Box::new(Cursor::new(Matches::OfPattern(matches))));
        Ok(APAT_OK)
    })
}

/// Finds the next match, as apat_find does. Each call must be given the same bytes, though they
/// may have moved. Once the search has failed, every call repeats the error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_cursor_next(
    cursor: Option<&mut Cursor>,
    text: *const c_char,
    text_length: usize,
    captures: Option<&mut Captures>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        record(captures, || {
            let Cursor { matches, pattern_index } = required(cursor, "cursor")?;
            // SAFETY: the crate's contract.
            let text = unsafe { bytes(text, text_length, "text") }?;
            Ok(match matches {
                Matches::OfPattern(matches) => matches.next_captures(text)?,
                Matches::OfSet(matches) => matches.next_captures(text)?.map(|(index, found)| {
                    *pattern_index = index;
                    found
                }),
            })
        })
    })
}

/// Which pattern of a set gave the cursor's last match; 0 for any other cursor, and for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_cursor_pattern_index(cursor: Option<&Cursor>) -> usize {
    cursor.map_or(0, |cursor| cursor.pattern_index)
}

/// Frees a cursor, at its end or before.
#[unsafe(no_mangle)]
pub extern "C" fn apat_cursor_free(cursor: Option<Box<Cursor>>) {
    drop(cursor);
}

pub(crate) fn record<'h>(
    captures: Option<&mut Captures>,
    search: impl FnOnce() -> Result<Option<aardio_pattern::Captures<'h>>, Error>,
) -> Result<Status, Error> {
    let captures = required(captures, "captures")?;
    captures.clear();
    Ok(match_status(search()?.map(|found| captures.set(&found)).is_some()))
}
