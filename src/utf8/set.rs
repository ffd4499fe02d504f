//! Sets of patterns for `str`.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Deref;
use std::sync::Arc;

use super::searches::InText;
use super::{Captures, Match, Pattern};
use crate::{Budget, Error, PatternBuilder};

/// Many patterns for `&str`, searched in one pass. It derefs to a [`PatternSet`](crate::PatternSet)
/// for bytes, which has `is_match` and `matches`.
///
/// ```
/// use aardio_pattern::utf8::PatternSet;
///
/// let rules = PatternSet::new([r"(\d+)元", r"([一-龥]+)市"])?;
/// let (rule, found) = rules.first("上海市，5元").unwrap();
/// assert_eq!((rule, &found[1]), (0, "5"));
/// assert_eq!(rules.matches("北京市"), [1]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct PatternSet {
    set: crate::PatternSet,
    patterns: Arc<[Pattern]>,
}

/// A set with a budget, from [`PatternSet::with_budget`]. Each method is the one of [`PatternSet`],
/// but fails when the budget runs out. It derefs to its namesake for bytes.
///
/// ```
/// use aardio_pattern::{Budget, utf8::PatternSet};
///
/// let (set, budget) = (PatternSet::new([r"\d", "坏"])?, Budget::new().steps(10));
/// assert!(set.with_budget(&budget).is_match(&"好".repeat(10_000)).is_err());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BudgetedSet<'p>(crate::BudgetedSet<'p>);

impl PatternSet {
    /// Compiles each source as [`Pattern::new`] does. [`Error::pattern_index`] tells which is wrong.
    ///
    /// ```
    /// # use aardio_pattern::utf8::PatternSet;
    /// assert_eq!(PatternSet::new(["好", "(好)+"]).unwrap_err().pattern_index(), Some(1));
    /// ```
    pub fn new(sources: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let mut builder = PatternBuilder::new();
        builder.unicode(true);
        crate::PatternSet::compile(sources, |source| builder.build(source.as_ref())).map(Self::wrap)
    }

    /// [`PatternSet::from_patterns`](crate::PatternSet::from_patterns), for a `str`.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, utf8::PatternSet};
    /// let school = PatternBuilder::new().case_insensitive(true).build_utf8("école")?;
    /// assert!(PatternSet::from_patterns([school])?.is_match("ÉCOLE"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn from_patterns(patterns: impl IntoIterator<Item = Pattern>) -> Result<Self, Error> {
        crate::PatternSet::from_patterns(patterns.into_iter().map(|one| one.0)).map(Self::wrap)
    }

    fn wrap(set: crate::PatternSet) -> Self {
        Self { patterns: set.patterns().iter().cloned().map(Pattern).collect(), set }
    }

    /// The patterns, at their indices.
    ///
    /// ```
    /// # use aardio_pattern::utf8::PatternSet;
    /// assert_eq!(PatternSet::new(["甲", "乙"])?.patterns()[1].as_str(), "乙");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// The same searches, each under one budget for all the patterns.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, utf8::PatternSet};
    /// assert!(PatternSet::new(["é"])?.with_budget(&Budget::new()).is_match("café")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn with_budget<'p>(&'p self, budget: &'p Budget) -> BudgetedSet<'p> {
        BudgetedSet(self.set.with_budget(budget))
    }
}

/// The method `$name` of both types. Its example binds `index` and `found`, and then checks them.
macro_rules! search {
    (one $name:ident($($start:ident)?) -> $found:ty, $call:literal, $check:literal) => {
        search!(@both $name, $call, ".unwrap()", "?.unwrap()", $check,
            pub fn $name<'h>(&self, text: &'h str, $($start: usize)?) -> Option<(usize, $found)> {
                self.set.$name(text, $($start)?).in_text(text)
            }
            pub fn $name<'h>(self, text: &'h str, $($start: usize)?) -> Result<Option<(usize, $found)>, Error> {
                self.0.$name(text, $($start)?).in_text(text)
            }
        );
    };
    (all $name:ident() -> $found:ty, $call:literal, $check:literal) => {
        search!(@both $name, $call, ".last().unwrap()", ".last().unwrap()?", $check,
            pub fn $name<'h>(&self, text: &'h str) -> impl FusedIterator<Item = (usize, $found)> {
                self.set.$name(text).map(move |found| found.in_text(text))
            }
            pub fn $name<'h>(self, text: &'h str) -> impl FusedIterator<Item = Result<(usize, $found), Error>> {
                self.0.$name(text).map(move |found| found.in_text(text))
            }
        );
    };
    (@both $name:ident, $call:literal, $end:literal, $budgeted_end:literal, $check:literal, $plain:item $budgeted:item) => {
        impl PatternSet {
            search!(@documented $name, "", $call, $end, $check, $plain);
        }

        impl BudgetedSet<'_> {
            search!(@documented $name, ".with_budget(&budget)", $call, $budgeted_end, $check, $budgeted);
        }
    };
    (@documented $name:ident, $budget:literal, $call:literal, $end:literal, $check:literal, $method:item) => {
        #[doc = concat!("[`PatternSet::", stringify!($name), "`](crate::PatternSet::", stringify!($name), "), for a `str`.")]
        ///
        /// ```
        /// # use aardio_pattern::{Budget, utf8::PatternSet};
        /// # let budget = Budget::new();
        /// let set = PatternSet::new([r"(\d)日", r"(\d)月"])?;
        #[doc = concat!("let (index, found) = set", $budget, ".", stringify!($name), "(", $call, ")", $end, ";")]
        #[doc = $check]
        /// # Ok::<(), aardio_pattern::Error>(())
        /// ```
        #[inline]
        $method
    };
}

search!(one first() -> Captures<'h>, r#""1月2日""#, r#"assert_eq!((index, &found[1]), (0, "2"));"#);
search!(one find() -> Match<'h>, r#""1月2日""#, r#"assert_eq!((index, found.as_str()), (1, "1月"));"#);
search!(one captures() -> Captures<'h>, r#""1月2日""#, r#"assert_eq!((index, &found[1]), (1, "1"));"#);
search!(one captures_at(start) -> Captures<'h>, r#""1月2日", 1"#, r#"assert_eq!((index, &found[1]), (0, "2"));"#);
search!(all find_iter() -> Match<'h>, r#""1月2日""#, r#"assert_eq!((index, found.as_str()), (0, "2日"));"#);
search!(all captures_iter() -> Captures<'h>, r#""1月2日""#, r#"assert_eq!((index, &found[1]), (0, "2"));"#);

impl Deref for PatternSet {
    type Target = crate::PatternSet;

    #[inline]
    fn deref(&self) -> &crate::PatternSet {
        &self.set
    }
}

impl<'p> Deref for BudgetedSet<'p> {
    type Target = crate::BudgetedSet<'p>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl fmt::Debug for PatternSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.fmt(f)
    }
}
