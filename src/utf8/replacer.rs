//! What a match in a `str` can be replaced with: only what keeps the text UTF-8.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;

use super::Captures;
use crate::api::{Key, with_key};
use crate::{Error, NoExpand};

/// What [`Pattern::replace`](super::Pattern::replace) takes: a template, a [`NoExpand`], a map or
/// a closure, as [for bytes](crate::Replacer), with strings alone. It cannot be implemented outside
/// this crate.
///
/// ```
/// use std::collections::HashMap;
/// use aardio_pattern::NoExpand;
/// use aardio_pattern::utf8::{Captures, Pattern};
///
/// let quoted = Pattern::new("“(.)”")?;
/// assert_eq!(quoted.replace("“é” “ü”", r"[\1]")?, "[é] [ü]");
/// assert_eq!(quoted.replace("“é”", NoExpand(r"\1"))?, r"\1");
/// assert_eq!(quoted.replace("“é” “ü”", &HashMap::from([("é", "e")]))?, "e “ü”");
/// assert_eq!(quoted.replace("“é” “ü”", |found: &Captures| found[1].to_uppercase())?, "É Ü");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub trait Replacer {
    /// A closure's own error if it returns a `Result`, or else [`Error`].
    type Error;

    #[doc(hidden)]
    fn for_bytes(self, text: Text) -> impl crate::Replacer<Error = Self::Error>;
}

/// What a replacing closure can return: a string, an `Option` of one, or a `Result` of either, as
/// [for bytes](crate::Replacement). It cannot be implemented outside this crate.
///
/// ```
/// use aardio_pattern::utf8::{Captures, Pattern};
///
/// let double = |found: &Captures| found[0].parse().map(|number: u8| (2 * u16::from(number)).to_string());
/// let number = Pattern::new(r"\d+")?;
/// assert_eq!(number.replace("2个", double).unwrap(), "4个");
/// assert!(number.replace("2000个", double).is_err());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub trait Replacement {
    /// The error of a `Result`, or else [`Error`].
    type Error;

    #[doc(hidden)]
    fn into_result(self) -> Result<impl StrOrNothing, Self::Error>;
}

/// The text being searched. No other crate can name it, and so none can implement [`Replacer`].
pub struct Text<'h>(pub(super) &'h str);

pub trait StrOrNothing {
    fn into_str(self) -> Option<impl AsRef<str>>;
}

/// A string, read as bytes.
struct Utf8<T>(T);

impl<T: AsRef<str>> AsRef<[u8]> for Utf8<T> {
    fn as_ref(&self) -> &[u8] {
        self.0.as_ref().as_bytes()
    }
}

macro_rules! strings {
    ($($string:ty),*) => {$(
        impl Replacer for $string {
            type Error = Error;

            fn for_bytes(self, _: Text) -> impl crate::Replacer<Error = Error> {
                self
            }
        }

        impl StrOrNothing for $string {
            fn into_str(self) -> Option<impl AsRef<str>> {
                Some(self)
            }
        }
    )*};
}

strings!(&str, String, &String, Cow<'_, str>);

impl<T: AsRef<str>> StrOrNothing for Option<T> {
    fn into_str(self) -> Option<impl AsRef<str>> {
        self
    }
}

impl<T: StrOrNothing> Replacement for T {
    type Error = Error;

    fn into_result(self) -> Result<impl StrOrNothing, Error> {
        Ok(self)
    }
}

impl<T: StrOrNothing, E> Replacement for Result<T, E> {
    type Error = E;

    fn into_result(self) -> Result<impl StrOrNothing, E> {
        self
    }
}

impl<T: AsRef<str>> Replacer for NoExpand<T> {
    type Error = Error;

    fn for_bytes(self, _: Text) -> impl crate::Replacer<Error = Error> {
        NoExpand(Utf8(self.0))
    }
}

impl<F: FnMut(&Captures<'_>) -> R, R: Replacement> Replacer for F {
    type Error = R::Error;

    fn for_bytes(mut self, Text(text): Text) -> impl crate::Replacer<Error = R::Error> {
        move |found: &crate::Captures| -> Result<_, R::Error> {
            Ok(self(&Captures::new(found.clone(), text)).into_result()?.into_str().map(Utf8))
        }
    }
}

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty),*) => {$(
        impl<K: Key, V: AsRef<str>, $($generics)*> Replacer for &$map {
            type Error = Error;

            fn for_bytes(self, _: Text) -> impl crate::Replacer<Error = Error> {
                move |found: &crate::Captures| with_key(found, |key| self.get(K::form(key)?)).map(Utf8)
            }
        }
    )*};
}

maps!([S: BuildHasher] HashMap<K, V, S>, [] BTreeMap<K, V>);
