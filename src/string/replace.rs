//! Replacing: everywhere, by line, and again and again.

use super::parts::{InParts, non_empty, whole};
use super::rewrite::{Rewrite, Rounds, Walk};
use super::split::Splitter;
use super::{IntoPattern, LINE_BREAK};
use crate::{Captures, Error, Replaced, Replacer};

/// Replaces every match, or the first `limit` of them.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::replace("hello", "(.)(.)", r"\2\1", None)?.as_bstr(), "ehllo");
/// assert_eq!(string::replace("abcd", ".", "k", Some(1))?.as_bstr(), "kbcd");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    limit: Option<usize>,
) -> Result<Replaced<'h>, R::Error> {
    let job = pattern.argument().job(text.as_ref())?;
    job.pattern.with_budget(&job.budget).replacen(text, limit.unwrap_or(usize::MAX), with)
}

/// [`replace`] within each line that is not empty, at most `limit` times in a line. The line
/// breaks stay as they are.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::repline("a\r\n\nb", "^", "> ", None)?.as_bstr(), "> a\r\n\n> b");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn repline<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    limit: Option<usize>,
) -> Result<Replaced<'h>, R::Error> {
    Rewrite::by_line(text.as_ref(), pattern, limit)?.run(with)
}

/// Replaces again and again, until a round changes nothing. The count is of the matches in the
/// rounds that changed the text.
///
/// It fails with [`NotStable`](crate::ErrorKind::NotStable) if more than `max_rounds` rounds change
/// the text, or one makes it longer than `max_len` bytes.
///
/// ```
/// # use aardio_pattern::{ErrorKind, string};
/// assert_eq!(string::replace_until_stable("a((()))b", r"\(\)", "", 100, 1_000)?.as_bstr(), "ab");
/// let endless = string::replace_until_stable("a", "a", "aa", 100, 1_000);
/// assert_eq!(endless.unwrap_err().kind(), ErrorKind::NotStable);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace_until_stable<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    max_rounds: usize,
    max_len: usize,
) -> Result<Replaced<'h>, R::Error> {
    Rewrite::until_stable(text.as_ref(), pattern, max_rounds, max_len)?.run(with)
}

/// What aardio's `expand` looks for by default: `%NAME%`.
///
/// ```
/// # use aardio_pattern::string::{self, VARIABLE};
/// assert_eq!(string::r#match("%TEMP%/a", VARIABLE, 1)?.unwrap().first(), "TEMP");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub const VARIABLE: &str = r"\%([^%]+)\%";

/// What aardio's `expand` replaces by, by default: the environment variable that the match's first
/// value names.
///
/// ```
/// # use aardio_pattern::string::{self, VARIABLE};
/// let text = string::expand("[%NO SUCH VARIABLE%]", VARIABLE, string::environment, 100, 1 << 20)?;
/// assert_eq!(text.as_bstr(), "[]");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn environment(found: &Captures) -> Option<Vec<u8>> {
    /// No system has a longer name, and looking one up would copy it.
    const LONGEST: usize = 1 << 17;

    let name = found.get(found.first_value())?.to_str().ok()?;
    let is_name = (1..=LONGEST).contains(&name.len()) && !name.contains(['=', '\0']);
    is_name.then(|| std::env::var_os(name))?.map(|value| value.into_encoded_bytes())
}

/// Replaces again and again, until the pattern matches nowhere. A match that a map or a closure
/// declines becomes the empty text.
///
/// It has the limits of [`replace_until_stable`], and fails in the same way if a round leaves its
/// matches as they are.
///
/// ```
/// use std::collections::HashMap;
/// use aardio_pattern::string::{self, VARIABLE};
///
/// let names = HashMap::from([("bin", "%home%/bin"), ("home", "/me")]);
/// assert_eq!(string::expand("%bin%%none%", VARIABLE, &names, 100, 1_000)?.as_bstr(), "/me/bin");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn expand<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    max_rounds: usize,
    max_len: usize,
) -> Result<Replaced<'h>, R::Error> {
    Rewrite::expanding(text.as_ref(), pattern, max_rounds, max_len)?.run(with)
}

impl<'h> Rewrite<'h> {
    /// For [`replace`].
    #[cfg(feature = "hosting")]
    pub fn everywhere(
        text: &'h [u8],
        pattern: impl IntoPattern,
        limit: Option<usize>,
    ) -> Result<Self, Error> {
        let job = pattern.argument().job(text)?;
        Ok(Self::new(text, Walk::InParts(InParts::new(job, whole(), limit)), None))
    }

    /// For [`repline`].
    pub fn by_line(
        text: &'h [u8],
        pattern: impl IntoPattern,
        limit: Option<usize>,
    ) -> Result<Self, Error> {
        let mut splitter = Splitter::new(text, LINE_BREAK, None, 0)?;
        let lines = move |text: &[u8]| Ok(splitter.next(text)?.map(|line| line.stretch()));
        let job = pattern.argument().job(text)?;
        Ok(Self::new(text, Walk::InParts(InParts::new(job, non_empty(lines), limit)), None))
    }

    /// For [`replace_until_stable`].
    pub fn until_stable(
        text: &'h [u8],
        pattern: impl IntoPattern,
        most: usize,
        max_len: usize,
    ) -> Result<Self, Error> {
        Self::in_rounds(text, pattern, Rounds { most, max_len, is_exhaustive: false })
    }

    /// For [`expand`].
    pub fn expanding(
        text: &'h [u8],
        pattern: impl IntoPattern,
        most: usize,
        max_len: usize,
    ) -> Result<Self, Error> {
        Self::in_rounds(text, pattern, Rounds { most, max_len, is_exhaustive: true })
    }

    fn in_rounds(text: &'h [u8], pattern: impl IntoPattern, rounds: Rounds) -> Result<Self, Error> {
        let job = pattern.argument().job(text)?;
        Ok(Self::new(text, Walk::InParts(InParts::new(job, whole(), None)), Some(rounds)))
    }
}
