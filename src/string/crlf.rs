//! Making line breaks alike.

use crate::api::Splice;
use crate::text::ByteSet;
use crate::{Error, Replaced};

/// Writes each CRLF, LF or CR as `end`, and counts them. With `blank`, each stretch of lines that
/// hold nothing but white space becomes that many empty lines.
///
/// It fails only if the system has no memory for the result.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::crlf("a\nb\r", "\r\n", None)?.as_bstr(), "a\r\nb\r\n");
/// assert_eq!(string::crlf("a\r\n\r\n \r\nb", "\n", Some(1))?.as_bstr(), "a\n\nb");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn crlf<H: AsRef<[u8]> + ?Sized>(
    text: &H,
    end: impl AsRef<[u8]>,
    blank: Option<usize>,
) -> Result<Replaced<'_>, Error> {
    let (text, end) = (text.as_ref(), end.as_ref());
    let mut splice = Splice::in_memory(text.len(), usize::MAX);
    let (mut start, mut count, mut follows_blank) = (0, 0, false);
    while let Some(length) = memchr::memchr2(b'\r', b'\n', &text[start..]) {
        let line_end = start + length;
        let next = line_end + if text[line_end..].starts_with(b"\r\n") { 2 } else { 1 };
        let is_blank = || text[start..line_end].iter().all(|&byte| ByteSet::SPACE.contains(byte));
        let wanted = blank.filter(|_| is_blank());
        let sink = splice.cut(text, if wanted.is_some() { start } else { line_end }..next);
        sink.write_times(end, wanted.map_or(1, |lines| if follows_blank { 0 } else { lines }));
        (start, count, follows_blank) = (next, count + 1, wanted.is_some());
    }
    splice.try_finish(text, count)
}
