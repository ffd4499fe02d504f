//! Every search of the face for bytes, with and without a budget, its result made text.

use std::borrow::Cow;
use std::iter::FusedIterator;

use super::replacer::Text;
use super::{Budgeted, Captures, Match, Pattern, Replacer};
use crate::{CaptureLocations, Error, Replaced};

/// A result of a search in the bytes of a `str`. Character mode makes each conversion sure.
pub(super) trait InText<'h> {
    type Output;

    fn in_text(self, text: &'h str) -> Self::Output;
}

macro_rules! in_text {
    ($([$($generics:tt)*] $from:ty => $to:ty, |$found:pat_param, $text:pat_param| $made:expr;)*) => {$(
        impl<'h, $($generics)*> InText<'h> for $from {
            type Output = $to;

            #[inline]
            fn in_text(self, $text: &'h str) -> $to {
                let $found = self;
                $made
            }
        }
    )*};
}

in_text! {
    [] bool => bool, |found, _| found;
    [] crate::Match<'h> => Match<'h>, |found, text| Match::new(found, text);
    [] crate::Captures<'h> => Captures<'h>, |found, text| Captures::new(found, text);
    [] &'h [u8] => &'h str, |piece, text| &text[piece.as_ptr().addr() - text.as_ptr().addr()..][..piece.len()];
    [] Replaced<'h> => Cow<'h, str>, |replaced, text| match replaced.into_text() {
        Cow::Borrowed(_) => text.into(),
        Cow::Owned(bytes) => String::from_utf8(bytes).expect("it is made of whole characters").into(),
    };
    [T: InText<'h>] (usize, T) => (usize, T::Output), |(index, found), text| (index, found.in_text(text));
    [T: InText<'h>] Option<T> => Option<T::Output>, |found, text| found.map(|found| found.in_text(text));
    [T: InText<'h>, E] Result<T, E> => Result<T::Output, E>, |found, text| found.map(|found| found.in_text(text));
}

/// The method `$name` of both types. Its example binds `found` to the call, and then checks that.
macro_rules! search {
    (one $name:ident($($argument:ident),*) -> $found:ty, $call:literal, $check:literal) => {
        search!(@both $name, $call, "", "?", $check,
            pub fn $name<'h>(&self, text: &'h str, $($argument: usize),*) -> $found {
                self.0.$name(text, $($argument),*).in_text(text)
            }
            pub fn $name<'h>(self, text: &'h str, $($argument: usize),*) -> Result<$found, Error> {
                self.0.$name(text, $($argument),*).in_text(text)
            }
        );
    };
    (read $name:ident($($argument:ident),*), $call:literal, $check:literal) => {
        search!(@both $name, $call, "", "?", $check,
            pub fn $name<'h>(&self, locations: &mut CaptureLocations, text: &'h str, $($argument: usize),*) -> Option<Match<'h>> {
                self.0.$name(locations, text, $($argument),*).in_text(text)
            }
            pub fn $name<'h>(self, locations: &mut CaptureLocations, text: &'h str, $($argument: usize),*) -> Result<Option<Match<'h>>, Error> {
                self.0.$name(locations, text, $($argument),*).in_text(text)
            }
        );
    };
    (all $name:ident($($argument:ident),*) -> $found:ty, $call:literal, $check:literal) => {
        search!(@both $name, $call, ".last().unwrap()", ".last().unwrap()?", $check,
            pub fn $name<'h>(&self, text: &'h str, $($argument: usize),*) -> impl FusedIterator<Item = $found> {
                self.0.$name(text, $($argument),*).map(move |found| found.in_text(text))
            }
            pub fn $name<'h>(self, text: &'h str, $($argument: usize),*) -> impl FusedIterator<Item = Result<$found, Error>> {
                self.0.$name(text, $($argument),*).map(move |found| found.in_text(text))
            }
        );
    };
    (new $name:ident($($argument:ident),*), $call:literal, $check:literal) => {
        search!(@both $name, $call, "?", "?", $check,
            pub fn $name<'h, R: Replacer>(&self, text: &'h str, $($argument: usize,)* with: R) -> Result<Cow<'h, str>, R::Error> {
                self.0.$name(text, $($argument,)* with.for_bytes(Text(text))).in_text(text)
            }
            pub fn $name<'h, R: Replacer<Error: From<Error>>>(self, text: &'h str, $($argument: usize,)* with: R) -> Result<Cow<'h, str>, R::Error> {
                self.0.$name(text, $($argument,)* with.for_bytes(Text(text))).in_text(text)
            }
        );
    };
    (@both $name:ident, $call:literal, $end:literal, $budgeted_end:literal, $check:literal, $plain:item $budgeted:item) => {
        impl Pattern {
            search!(@documented Pattern $name, "", $call, $end, $check, $plain);
        }

        impl Budgeted<'_> {
            search!(@documented Budgeted $name, ".with_budget(&budget)", $call, $budgeted_end, $check, $budgeted);
        }
    };
    (@documented $owner:ident $name:ident, $budget:literal, $call:literal, $end:literal, $check:literal, $method:item) => {
        #[doc = concat!("[`", stringify!($owner), "::", stringify!($name), "`](crate::", stringify!($owner), "::", stringify!($name), "), for a `str`.")]
        ///
        /// ```
        /// # use aardio_pattern::{Budget, utf8::Pattern};
        /// # let budget = Budget::new();
        /// let pattern = Pattern::new(r"(\d).")?;
        #[doc = concat!("let found = pattern", $budget, ".", stringify!($name), "(", $call, ")", $end, ";")]
        #[doc = $check]
        /// # Ok::<(), aardio_pattern::Error>(())
        /// ```
        #[inline]
        #[allow(clippy::needless_lifetimes, reason = "most of the searches need it")]
        $method
    };
}

search!(one is_match() -> bool, r#""3个""#, "assert!(found);");
search!(one is_match_at(start) -> bool, r#""3个", 1"#, "assert!(!found);");
search!(one find() -> Option<Match<'h>>, r#""有3个""#, r#"assert_eq!(found.unwrap().as_str(), "3个");"#);
search!(one find_at(start) -> Option<Match<'h>>, r#""1月2日", 1"#, r#"assert_eq!(found.unwrap().as_str(), "2日");"#);
search!(one captures() -> Option<Captures<'h>>, r#""有3个""#, r#"assert_eq!(&found.unwrap()[1], "3");"#);
search!(one captures_at(start) -> Option<Captures<'h>>, r#""1月2日", 1"#, r#"assert_eq!(&found.unwrap()[1], "2");"#);
search!(read captures_read(), r#"&mut pattern.capture_locations(), "有3个""#, r#"assert_eq!(found.unwrap().as_str(), "3个");"#);
search!(read captures_read_at(start), r#"&mut pattern.capture_locations(), "1月2日", 1"#, r#"assert_eq!(found.unwrap().as_str(), "2日");"#);
search!(all find_iter() -> Match<'h>, r#""1月2日""#, r#"assert_eq!(found.as_str(), "2日");"#);
search!(all captures_iter() -> Captures<'h>, r#""1月2日""#, r#"assert_eq!(&found[1], "2");"#);
search!(all split() -> &'h str, r#""1、甲2、乙""#, r#"assert_eq!(found, "乙");"#);
search!(all splitn(n) -> &'h str, r#""1、甲2、乙", 2"#, r#"assert_eq!(found, "甲2、乙");"#);
search!(new replace(), r#""1月2日", r"\1.""#, r#"assert_eq!(found, "1.2.");"#);
search!(new replacen(n), r#""1月2日", 1, r"\1.""#, r#"assert_eq!(found, "1.2日");"#);
