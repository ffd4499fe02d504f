//! What a replacement gives.

use std::borrow::Cow;
use std::fmt;
use std::str::Utf8Error;

use bstr::{BStr, ByteSlice};

/// The result of a replacement: the text, and the number of matches.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let replaced = Pattern::new("a")?.replace("banana", "o")?;
/// assert_eq!((replaced.to_str(), replaced.count()), (Ok("bonono"), 3));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Replaced<'h> {
    pub(crate) text: Cow<'h, [u8]>,
    pub(crate) count: usize,
}

impl<'h> Replaced<'h> {
    /// The number of matches, those that a map or closure declined included.
    ///
    /// ```
    /// # use aardio_pattern::{Captures, Pattern};
    /// assert_eq!(Pattern::new("a")?.replace("aa", |_: &Captures| None::<&str>)?.count(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn count(&self) -> usize {
        self.count
    }

    /// The text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a")?.replace("ab", b"\xFF")?.as_bytes(), b"\xFFb");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bytes(&self) -> &[u8] {
        &self.text
    }

    /// The text as a byte string, which prints and compares as text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a")?.replace("ab", "c")?.as_bstr(), "cb");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bstr(&self) -> &BStr {
        self.text.as_bstr()
    }

    /// The text as a string, if it is UTF-8.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.replace("中", "c")?.to_str(), Ok("c"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn to_str(&self) -> Result<&str, Utf8Error> {
        std::str::from_utf8(&self.text)
    }

    /// The text, borrowed if nothing changed.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// use std::borrow::Cow;
    ///
    /// assert!(matches!(Pattern::new("x")?.replace("ab", "c")?.into_text(), Cow::Borrowed(_)));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn into_text(self) -> Cow<'h, [u8]> {
        self.text
    }
}

impl AsRef<[u8]> for Replaced<'_> {
    fn as_ref(&self) -> &[u8] {
        &self.text
    }
}

impl fmt::Debug for Replaced<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Replaced")
            .field("text", &self.as_bstr())
            .field("count", &self.count)
            .finish()
    }
}
