//! Compiling, and what a pattern says about itself.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use crate::argument::{bytes, required};
use crate::{APAT_OK, Buffer, Error, Options, Status, guard, match_status};

/// A compiled pattern.
pub struct Pattern {
    pub(crate) compiled: aardio_pattern::Pattern,
}

/// Compiles a pattern into `*pattern`, which is null after a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_compile(
    source: *const c_char,
    source_length: usize,
    options: Option<&Options>,
    pattern: Option<&mut MaybeUninit<Option<Box<Pattern>>>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let pattern = required(pattern, "pattern")?.write(None);
        // SAFETY: the crate's contract.
        let source = unsafe { bytes(source, source_length, "source") }?;
        let compiled = options.unwrap_or(&Options::default()).build(source)?;
        *pattern = Some(Box::new(Pattern { compiled }));
        Ok(APAT_OK)
    })
}

/// The number of groups, and one for the whole match; 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_pattern_captures_count(pattern: Option<&Pattern>) -> usize {
    pattern.map_or(0, |pattern| pattern.compiled.captures_len())
}

/// Whether its searches are promised to take time linear in the text; false for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_pattern_is_linear(pattern: Option<&Pattern>) -> bool {
    pattern.is_some_and(|pattern| pattern.compiled.is_linear())
}

/// Gives APAT_MATCH and the number of a regular expression's first group with this name, or else
/// APAT_NO_MATCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_pattern_group_number(
    pattern: Option<&Pattern>,
    name: *const c_char,
    name_length: usize,
    group: Option<&mut MaybeUninit<usize>>,
) -> Status {
    guard(None, || {
        // SAFETY: the crate's contract.
        let (name, group) =
            (unsafe { bytes(name, name_length, "name") }?, required(group, "group")?);
        let mut names = required(pattern, "pattern")?.compiled.group_names();
        let found = names.find(|(known, _)| known.as_bytes() == name);
        Ok(match_status(found.map(|(_, number)| group.write(number)).is_some()))
    })
}

/// Fills `result` with messages about what the pattern probably does not mean, each ending in a
/// line break. It is empty if there are none.
#[unsafe(no_mangle)]
pub extern "C" fn apat_pattern_warnings(
    pattern: Option<&Pattern>,
    result: Option<&mut Buffer>,
) -> Status {
    guard(None, || {
        let warnings = required(pattern, "pattern")?.compiled.warnings();
        let messages: String = warnings.iter().map(|warning| format!("{warning}\n")).collect();
        *required(result, "result")? = Buffer::holding(messages.into_bytes().into())?;
        Ok(APAT_OK)
    })
}

/// Frees a pattern.
#[unsafe(no_mangle)]
pub extern "C" fn apat_pattern_free(pattern: Option<Box<Pattern>>) {
    drop(pattern);
}

/// Fills `result` with an aardio pattern that matches the text and nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_escape(
    text: *const c_char,
    text_length: usize,
    result: Option<&mut Buffer>,
) -> Status {
    guard(None, || {
        // SAFETY: the crate's contract.
        let (text, mut escaped) = (unsafe { bytes(text, text_length, "text") }?, Buffer::default());
        // In pieces, so that only the buffer grows with the text.
        text.chunks(4096).try_for_each(|piece| escaped.append(&aardio_pattern::escape(piece)))?;
        *required(result, "result")? = escaped;
        Ok(APAT_OK)
    })
}
