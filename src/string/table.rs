//! Reading keys and values.

use std::iter::FusedIterator;

use super::IntoPattern;
use super::split::Splitter;
use crate::Error;
use crate::api::until_error;
use crate::text::ByteSet;

/// What aardio's `table` puts between a key and its value by default: `:` or `=`, with the spaces
/// and tabs around it.
///
/// ```
/// # use aardio_pattern::string::{self, ASSIGNMENT};
/// assert_eq!(string::r#match("a = 1", ASSIGNMENT, 1)?.unwrap().first(), " = ");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub const ASSIGNMENT: &str = r"[ \t]*[\:=][ \t]*";

type Pair<'h> = (&'h [u8], &'h [u8]);

/// The key and the value of each line: what is before the first match of `between`, and what is
/// after it. Lines with no match, or that start with `#` or `;`, are skipped. With `comments`, a
/// value ends before any white space that `#` or `;` follows.
///
/// ```
/// use std::collections::HashMap;
/// use aardio_pattern::string::{self, ASSIGNMENT, LINE_BREAK};
///
/// let text = "# where=\nurl = http://a/#top ; home";
/// let table: HashMap<_, _> = string::table(text, ASSIGNMENT, LINE_BREAK, true)?.collect::<Result<_, _>>()?;
/// assert_eq!(table, HashMap::from([(&b"url"[..], &b"http://a/#top"[..])]));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn table<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern, S: IntoPattern>(
    text: &'h H,
    between: P,
    separator: S,
    comments: bool,
) -> Result<impl FusedIterator<Item = Result<Pair<'h>, Error>> + use<'h, H, P, S>, Error> {
    let text = text.as_ref();
    let mut between = between.argument().job(text)?;
    let mut lines = Splitter::new(text, separator, None, 0)?;
    Ok(until_error(move || {
        while let Some(line) = lines.next(text)? {
            let line = &text[line.stretch()];
            if line.first().is_some_and(starts_comment) {
                continue;
            }
            if let Some(found) = between.first(line, 0)? {
                let (key, value) = (&line[..found.whole().start()], &line[found.whole().end()..]);
                return Ok(Some((key, if comments { without_comment(value) } else { value })));
            }
        }
        Ok(None)
    }))
}

fn starts_comment(byte: &u8) -> bool {
    b"#;".contains(byte)
}

fn without_comment(value: &[u8]) -> &[u8] {
    let is_space = |byte: &u8| ByteSet::SPACE.contains(*byte);
    match value.windows(2).position(|pair| is_space(&pair[0]) && starts_comment(&pair[1])) {
        Some(end) => {
            &value[..value[..end].iter().rposition(|b| !is_space(b)).map_or(0, |at| at + 1)]
        }
        None => value,
    }
}
