//! What a match can be replaced with.

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use bstr::{BStr, BString};

use super::{Sink, Substitute, Template};
use crate::api::{Captures, Pattern};
use crate::error::Error;

/// What [`Pattern::replace`] takes: a template, a map or a closure. It cannot be implemented
/// outside this crate.
///
/// A **template** is a string or bytes, or a `&`[`Template`]. `\0` is the match, and `\1` to `\9` are groups (`\1` is the
/// match if there are none; a position is written in decimal, from 1). A backslash before any other
/// byte is that byte. A group that the pattern lacks is an error, even when nothing matches. With
/// an `@` pattern the template is plain text. A regular expression's template is JavaScript's
/// instead: `$&`, `$1`, `$<name>`, ``$` ``, `$'` and `$$`.
///
/// A [`NoExpand`] is plain text.
///
/// A **map** is a reference to a `HashMap` or `BTreeMap` with string or byte keys. It is looked up
/// with the first group, or the match if there is none; a missing key keeps the match.
///
/// A **closure** takes the [`Captures`] and returns a [`Replacement`].
///
/// ```
/// use std::collections::HashMap;
/// use aardio_pattern::{Captures, Pattern};
///
/// let variable = Pattern::new(r"$(\w+)")?;
/// assert_eq!(variable.replace("$a $b", r"{\1}")?.as_bstr(), "{a} {b}");
/// assert_eq!(variable.replace("$a $b", &HashMap::from([("a", "1")]))?.as_bstr(), "1 $b");
/// let upper = |found: &Captures| found[1].to_ascii_uppercase();
/// assert_eq!(variable.replace("$a $b", upper)?.as_bstr(), "A B");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub trait Replacer {
    /// A closure's own error if it returns a `Result`, or else [`Error`].
    type Error;

    #[doc(hidden)]
    type Prepared: Substitute<Error = Self::Error>;

    #[doc(hidden)]
    fn prepare(self, pattern: &Pattern) -> Result<Self::Prepared, Self::Error>;
}

/// What a replacing closure can return. It cannot be implemented outside this crate.
///
/// - A string or bytes, which replaces the match as it stands.
/// - An `Option` of that: `None` declines, and keeps the match.
/// - A `Result` of either: an error ends the replacement, and is its result.
///
/// ```
/// use aardio_pattern::{Captures, Pattern};
///
/// let double = |found: &Captures| {
///     let number: u8 = String::from_utf8_lossy(&found[0]).parse()?;
///     Ok::<_, std::num::ParseIntError>(number.checked_mul(2).map(|twice| twice.to_string()))
/// };
/// let number = Pattern::new(r"\d+")?;
/// assert_eq!(number.replace("2 200", double).unwrap().as_bstr(), "4 200");
/// assert!(number.replace("2000", double).is_err());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub trait Replacement {
    /// The error of a `Result`, or else [`Error`].
    type Error;

    #[doc(hidden)]
    fn into_result(self) -> Result<impl TextOrNothing, Self::Error>;
}

/// A replacement that is taken as plain text, not as a template.
///
/// ```
/// use aardio_pattern::{NoExpand, Pattern};
///
/// let replaced = Pattern::new("~")?.replace("cd ~", NoExpand(r"C:\1st"))?;
/// assert_eq!(replaced.as_bstr(), r"cd C:\1st");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<T>(pub T);

#[inline]
fn put<'s, S: Sink + 's>(bytes: Option<&[u8]>, cut: impl FnOnce() -> &'s mut S) {
    if let Some(bytes) = bytes {
        cut().write(bytes);
    }
}

impl<'t> Replacer for &'t Template {
    type Error = Error;
    type Prepared = Cow<'t, Template>;

    fn prepare(self, _: &Pattern) -> Result<Self::Prepared, Error> {
        Ok(Cow::Borrowed(self))
    }
}

impl<T: AsRef<[u8]>> Replacer for NoExpand<T> {
    type Error = Error;
    type Prepared = Self;

    fn prepare(self, _: &Pattern) -> Result<Self, Error> {
        Ok(self)
    }
}

impl<T: AsRef<[u8]>> Substitute for NoExpand<T> {
    type Error = Error;

    fn constant(&self) -> Option<&[u8]> {
        Some(self.0.as_ref())
    }

    fn substitute<'s, S: Sink + 's>(
        &mut self,
        _: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), Error> {
        put(self.constant(), cut);
        Ok(())
    }
}

macro_rules! texts {
    ($([$($generics:tt)*] $text:ty),*) => {$(
        impl<$($generics)*> Replacer for $text {
            type Error = Error;
            type Prepared = Cow<'static, Template>;

            fn prepare(self, pattern: &Pattern) -> Result<Self::Prepared, Error> {
                pattern.template(&self[..]).map(Cow::Owned)
            }
        }

        impl<$($generics)*> TextOrNothing for $text {
            fn text(&self) -> Option<&[u8]> {
                Some(AsRef::<[u8]>::as_ref(&self[..]))
            }
        }
    )*};
}

texts!(
    [] &str, [] String, [] &String, [] Cow<'_, str>,
    [] &[u8], [] Vec<u8>, [] &Vec<u8>, [] Cow<'_, [u8]>, [const N: usize] [u8; N], [const N: usize] &[u8; N],
    [] &BStr, [] BString, [] &BString
);

pub trait TextOrNothing {
    fn text(&self) -> Option<&[u8]>;
}

impl<T: AsRef<[u8]>> TextOrNothing for Option<T> {
    fn text(&self) -> Option<&[u8]> {
        self.as_ref().map(T::as_ref)
    }
}

impl<T: TextOrNothing> Replacement for T {
    type Error = Error;

    fn into_result(self) -> Result<impl TextOrNothing, Error> {
        Ok(self)
    }
}

impl<T: TextOrNothing, E> Replacement for Result<T, E> {
    type Error = E;

    fn into_result(self) -> Result<impl TextOrNothing, E> {
        self
    }
}

pub struct Callback<F>(F);

impl<F: FnMut(&Captures<'_>) -> R, R: Replacement> Replacer for F {
    type Error = R::Error;
    type Prepared = Callback<F>;

    fn prepare(self, _: &Pattern) -> Result<Callback<F>, R::Error> {
        Ok(Callback(self))
    }
}

impl<F: FnMut(&Captures<'_>) -> R, R: Replacement> Substitute for Callback<F> {
    type Error = R::Error;

    fn substitute<'s, S: Sink + 's>(
        &mut self,
        found: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), R::Error> {
        put((self.0)(found).into_result()?.text(), cut);
        Ok(())
    }
}

/// A map's key, which can be looked up from bytes.
pub trait Key: Borrow<Self::Form> + Hash + Ord {
    type Form: Hash + Ord + ?Sized;

    fn form(bytes: &[u8]) -> Option<&Self::Form>;
}

macro_rules! keys {
    ($form:ty, $convert:expr, $($key:ty),*) => {$(
        impl Key for $key {
            type Form = $form;

            fn form(bytes: &[u8]) -> Option<&$form> {
                $convert(bytes)
            }
        }
    )*};
}

keys!(str, |bytes| std::str::from_utf8(bytes).ok(), &str, String, Box<str>);
keys!([u8], Some, &[u8], Vec<u8>, Box<[u8]>, BString);

pub struct Table<M>(M);

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty),*) => {$(
        impl<K: Key, V: AsRef<[u8]>, $($generics)*> Replacer for &$map {
            type Error = Error;
            type Prepared = Table<Self>;

            fn prepare(self, _: &Pattern) -> Result<Table<Self>, Error> {
                Ok(Table(self))
            }
        }

        impl<K: Key, V: AsRef<[u8]>, $($generics)*> Substitute for Table<&$map> {
            type Error = Error;

            fn substitute<'s, S: Sink + 's>(
                &mut self,
                found: &Captures,
                cut: impl FnOnce() -> &'s mut S,
            ) -> Result<(), Error> {
                let value = with_key(found, |key| self.0.get(K::form(key)?));
                put(value.map(V::as_ref), cut);
                Ok(())
            }
        }
    )*};
}

maps!([H: BuildHasher] HashMap<K, V, H>, [] BTreeMap<K, V>);

/// Looks the match's first value up, spelled as a template would write it.
pub(crate) fn with_key<T>(found: &Captures, look_up: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
    match found.position(found.first_value()) {
        Some(position) => look_up((position + 1).to_string().as_bytes()),
        None => look_up(found.get(found.first_value())?.as_bytes()),
    }
}
