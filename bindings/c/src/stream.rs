//! A search of a text that is given in chunks.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use aardio_pattern::{ErrorKind, StreamMatch};

use crate::argument::{bytes, required};
use crate::{APAT_OK, Budget, Error, Pattern, Status, guard, limits, match_status};

/// An iteration over the matches in a text that is given in chunks. They are those of the whole
/// text, however it is cut, and each is given once later bytes cannot change it.
pub struct Stream {
    search: aardio_pattern::Stream,
    groups: usize,
    found: Option<StreamMatch<'static>>,
}

/// Makes `*stream` a search with no text yet; it is null after a failure. The budget is for the
/// whole stream, and its memory also limits the bytes that are held: 128 MiB unless it is set.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_new(
    pattern: Option<&Pattern>,
    budget: Option<&Budget>,
    stream: Option<&mut MaybeUninit<Option<Box<Stream>>>>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let stream = required(stream, "stream")?.write(None);
        let pattern = &required(pattern, "pattern")?.compiled;
        let search = pattern.stream().with_budget(limits(budget));
        *stream = Some(Box::new(Stream { search, groups: pattern.captures_len(), found: None }));
        Ok(APAT_OK)
    })
}

/// Adds a copy of the text's next bytes. Take the matches before feeding more. After
/// apat_stream_finish it is APAT_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_stream_feed(
    stream: Option<&mut Stream>,
    chunk: *const c_char,
    chunk_length: usize,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        // SAFETY: the crate's contract.
        let chunk = unsafe { bytes(chunk, chunk_length, "chunk") }?;
        match required(stream, "stream")?.search.feed(chunk) {
            Ok(()) => Ok(APAT_OK),
            Err(error) if error.kind() == ErrorKind::StreamFinished => {
                Err(Error::argument(error.to_string()))
            }
            Err(error) => Err(error.into()),
        }
    })
}

/// Says that the text has ended, which decides the matches that are left.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_finish(stream: Option<&mut Stream>) -> Status {
    guard(None, || {
        required(stream, "stream")?.search.finish();
        Ok(APAT_OK)
    })
}

/// Moves to the next match that is decided. APAT_NO_MATCH asks for more text or, after
/// apat_stream_finish, says that there are no more. Once the search has failed, every call repeats
/// the error.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_next(
    stream: Option<&mut Stream>,
    error: Option<&mut MaybeUninit<Box<Error>>>,
) -> Status {
    guard(error, || {
        let Stream { search, found, .. } = required(stream, "stream")?;
        *found = None;
        *found = search.next_match()?.map(StreamMatch::into_owned);
        Ok(match_status(found.is_some()))
    })
}

/// Gives APAT_MATCH, and of a group of the current match its offsets in the stream and its
/// `*end - *start` bytes, which are valid until the next apat_stream_next or apat_stream_free.
/// Group 0 is the whole match. A group of a regular expression that took no part is APAT_NO_MATCH;
/// one past the count, or any without a current match, is APAT_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_get(
    stream: Option<&Stream>,
    group: usize,
    start: Option<&mut MaybeUninit<u64>>,
    end: Option<&mut MaybeUninit<u64>>,
    data: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    guard(None, || {
        let (start, end) = (required(start, "start")?, required(end, "end")?);
        let (stream, data) = (required(stream, "stream")?, required(data, "data")?);
        let Some(found) = stream.found.as_ref().filter(|_| group < stream.groups) else {
            return Err(Error::argument(format!("there is no group {group}")));
        };
        let Some((range, bytes)) = found.group_range(group).zip(found.group(group)) else {
            return Ok(match_status(false));
        };
        start.write(range.start);
        end.write(range.end);
        // C wants a real address even for no bytes.
        data.write(if bytes.is_empty() { c"".as_ptr() } else { bytes.as_ptr().cast() });
        Ok(match_status(true))
    })
}

/// Whether this group of the current match is a position capture `()`.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_is_position(stream: Option<&Stream>, group: usize) -> bool {
    stream.and_then(|stream| stream.found.as_ref()?.position(group)).is_some()
}

/// An offset before which no further match starts; 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_settled(stream: Option<&Stream>) -> u64 {
    stream.map_or(0, |stream| stream.search.settled())
}

/// Frees a stream, at its end or before.
#[unsafe(no_mangle)]
pub extern "C" fn apat_stream_free(stream: Option<Box<Stream>>) {
    drop(stream);
}
