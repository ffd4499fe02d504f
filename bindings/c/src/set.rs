//! Many patterns, searched in one pass.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use aardio_pattern::PatternSet;
use aardio_pattern::hosting::SetCursor;

use crate::argument::{bytes, required};
use crate::search::{Matches, record};
use crate::{APAT_OK, Budget, Captures, Cursor, Error, Options, Status};
use crate::{guard, limits, match_status};

/// Many patterns, searched in one pass. Each is known by its index.
pub struct Set {
    compiled: PatternSet,
}

/// Compiles `source_count` patterns into `*set`, which is null after a failure. Then
/// apat_error_pattern_index tells which of them is wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_set_compile(
    sources: *const *const c_char,
    source_lengths: *const usize,
    source_count: usize,
    options: Option<&Options>,
    set: Option<&mut MaybeUninit<Option<Box<Set>>>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let (set, usual) = (required(set, "set")?.write(None), Options::default());
        required((!sources.is_null()).then_some(()), "sources")?;
        required((!source_lengths.is_null()).then_some(()), "source_lengths")?;
        let compile = |index| {
            // SAFETY: the crate's contract, for both arrays and for each source.
            let source =
                unsafe { bytes(*sources.add(index), *source_lengths.add(index), "source") };
            let pattern = source.and_then(|source| options.unwrap_or(&usual).build(source));
            pattern.map_err(|error| error.in_set(index))
        };
        let patterns = (0..source_count).map(compile).collect::<Result<Vec<_>, _>>()?;
        *set = Some(Box::new(Set { compiled: PatternSet::from_patterns(patterns)? }));
        Ok(APAT_OK)
    })
}

/// Finds the earliest listed pattern that matches anywhere in the text. After APAT_MATCH, `*index`
/// is its index and `captures` holds its leftmost match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_set_first(
    set: Option<&Set>,
    text: *const c_char,
    text_length: usize,
    budget: Option<&Budget>,
    index: Option<&mut MaybeUninit<usize>>,
    captures: Option<&mut Captures>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        record(captures, || {
            let set = required(set, "set")?.compiled.with_budget(limits(budget));
            let index = required(index, "index")?;
            // SAFETY: the crate's contract.
            let found = set.first(unsafe { bytes(text, text_length, "text") }?)?;
            Ok(found.map(|(pattern, found)| {
                index.write(pattern);
                found
            }))
        })
    })
}

/// Finds all the patterns that match anywhere in the text: APAT_MATCH if there are any. Their
/// number goes to `*count`, and the first `capacity` of their indices, in order, to `indices`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_set_matches(
    set: Option<&Set>,
    text: *const c_char,
    text_length: usize,
    budget: Option<&Budget>,
    indices: *mut usize,
    capacity: usize,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let set = required(set, "set")?.compiled.with_budget(limits(budget));
        required((!indices.is_null()).then_some(()), "indices")?;
        // SAFETY: the crate's contract.
        let all = set.matches(unsafe { bytes(text, text_length, "text") }?)?;
        // SAFETY: by the same contract there is room for `capacity` of them.
        unsafe { indices.copy_from_nonoverlapping(all.as_ptr(), all.len().min(capacity)) };
        if let Some(count) = count {
            count.write(all.len());
        }
        Ok(match_status(!all.is_empty()))
    })
}

/// As apat_cursor_new. The leftmost match wins, and at one start the earliest pattern, which
/// apat_cursor_pattern_index gives.
#[unsafe(no_mangle)]
pub extern "C" fn apat_set_cursor_new(
    set: Option<&Set>,
    start: usize,
    budget: Option<&Budget>,
    cursor: Option<&mut MaybeUninit<Option<Box<Cursor>>>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let cursor = required(cursor, "cursor")?.write(None);
        let matches = SetCursor::new(&required(set, "set")?.compiled, limits(budget), start);
        *cursor = Some(Box::new(Cursor::new(Matches::OfSet(matches))));
        Ok(APAT_OK)
    })
}

/// Frees a set.
#[unsafe(no_mangle)]
pub extern "C" fn apat_set_free(set: Option<Box<Set>>) {
    drop(set);
}
