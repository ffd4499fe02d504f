//! Replacing, by template or by callback.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use aardio_pattern::Replaced;

use crate::argument::{bytes, required};
use crate::{APAT_ERROR_CALLBACK, APAT_KEEP, APAT_OK, guard, limits, match_status};
use crate::{Budget, Buffer, Captures, Error, Pattern, Status};

/// Decides what replaces one match in `text`. It appends to `replacement`, which starts empty, and
/// returns APAT_OK; or it returns APAT_KEEP. Anything else ends the call with APAT_ERROR_CALLBACK.
///
/// It may call this library, with the same pattern too, but not change the text, use the outer
/// call's `result`, or free what either call was given. It must return: to leave by longjmp or an
/// exception, loop over a cursor instead.
pub type Callback = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        text: *const c_char,
        captures: &Captures,
        replacement: &mut Buffer,
    ) -> Status,
>;

/// Replaces the first `limit` matches (SIZE_MAX for all) by a template. With APAT_MATCH or
/// APAT_NO_MATCH, `result` is the whole new text and `*count` the number of matches; after an
/// error both are as they were. The text may be the data of `result`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_replace(
    pattern: Option<&Pattern>,
    text: *const c_char,
    text_length: usize,
    with: *const c_char,
    with_length: usize,
    limit: usize,
    budget: Option<&Budget>,
    result: Option<&mut Buffer>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let pattern = required(pattern, "pattern")?.compiled.with_budget(limits(budget));
        // SAFETY: the crate's contract.
        let (text, with) =
            unsafe { (bytes(text, text_length, "text")?, bytes(with, with_length, "with")?) };
        let result = required(result, "result")?;
        let matches;
        (matches, *result) =
            detach(pattern.replacen(text, limit, with).map_err(Error::of_replacement)?)?;
        Ok(report(matches, count))
    })
}

/// As apat_replace, but asks a callback at each match. The count includes the matches it kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_replace_with(
    pattern: Option<&Pattern>,
    text: *const c_char,
    text_length: usize,
    callback: Callback,
    context: *mut c_void,
    limit: usize,
    budget: Option<&Budget>,
    result: Option<&mut Buffer>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let pattern = required(pattern, "pattern")?.compiled.with_budget(limits(budget));
        // SAFETY: the crate's contract.
        let haystack = unsafe { bytes(text, text_length, "text") }?;
        let (callback, mut captures) = (required(callback, "callback")?, Captures::default());
        let ask = |found: &aardio_pattern::Captures| {
            let mut replacement = Buffer::default();
            captures.set(found);
            // SAFETY: the caller vouches for its callback and that callback's context.
            let status = unsafe { callback(context, text, &captures, &mut replacement) };
            let contents = replacement.into_contents()?;
            match status {
                APAT_OK => Ok(Some(contents)),
                APAT_KEEP => Ok(None),
                other => {
                    Err(Error::new(APAT_ERROR_CALLBACK, &format!("the callback returned {other}")))
                }
            }
        };
        let result = required(result, "result")?;
        let matches;
        (matches, *result) = detach(pattern.replacen(haystack, limit, ask)?)?;
        Ok(report(matches, count))
    })
}

/// The new text and the number of matches, apart from the old text, which may be about to be freed.
fn detach(replaced: Replaced) -> Result<(usize, Buffer), Error> {
    Ok((replaced.count(), Buffer::holding(replaced.into_text())?))
}

fn report(matches: usize, count: Option<&mut MaybeUninit<usize>>) -> Status {
    if let Some(count) = count {
        count.write(matches);
    }
    match_status(matches > 0)
}
