//! Making a pattern for `str`.

use std::fmt;
use std::ops::Deref;

use bstr::ByteSlice;

use crate::api::from_strings;
use crate::{Budget, Error, PatternBuilder};

/// A compiled pattern for `&str`. It derefs to a [`Pattern`](crate::Pattern) for bytes, which has
/// its warnings and explanations.
///
/// ```
/// use aardio_pattern::utf8::Pattern;
///
/// let comma: Pattern = r"[,，]\s*".parse()?;
/// assert!(comma.split("a, 乙，c").eq(["a", "乙", "c"]));
/// assert!(comma.is_linear() && comma.warnings().is_empty());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern(pub(super) crate::Pattern);

/// A pattern with a budget, from [`Pattern::with_budget`]. Each method is the one of [`Pattern`],
/// but fails when the budget runs out.
///
/// ```
/// use aardio_pattern::{Budget, utf8::Pattern};
///
/// let (pattern, budget) = (Pattern::new(r"\d")?, Budget::new().steps(10));
/// assert!(pattern.with_budget(&budget).find(&"好".repeat(10_000)).is_err());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Budgeted<'p>(pub(super) crate::Budgeted<'p>);

impl Pattern {
    /// Compiles a pattern. [`PatternBuilder::build_utf8`] has options.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// assert!(Pattern::new("[一-龥]+").is_ok() && Pattern::new("(好)+").is_err());
    /// ```
    pub fn new(pattern: &str) -> Result<Self, Error> {
        PatternBuilder::new().build_utf8(pattern)
    }

    /// The pattern as it was written.
    ///
    /// ```
    /// # use aardio_pattern::utf8::Pattern;
    /// assert_eq!(Pattern::new("好+")?.as_str(), "好+");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_str(&self) -> &str {
        self.source().to_str().expect("it was made from a `str`")
    }

    /// The same searches, each under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, utf8::Pattern};
    /// assert!(Pattern::new("é")?.with_budget(&Budget::new()).is_match("café")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn with_budget<'p>(&'p self, budget: &'p Budget) -> Budgeted<'p> {
        Budgeted(self.0.with_budget(budget))
    }
}

impl PatternBuilder {
    /// Compiles a pattern for `&str`: in character mode, whatever [`PatternBuilder::unicode`] says.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let school = PatternBuilder::new().case_insensitive(true).build_utf8("école")?;
    /// assert_eq!(school.find("L'ÉCOLE").unwrap().as_str(), "ÉCOLE");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn build_utf8(&self, pattern: &str) -> Result<Pattern, Error> {
        self.clone().unicode(true).build(pattern).map(Pattern)
    }
}

impl Deref for Pattern {
    type Target = crate::Pattern;

    #[inline]
    fn deref(&self) -> &crate::Pattern {
        &self.0
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

from_strings!(Pattern);

/// [`escape`](crate::escape), as a `String`. The result serves a pattern for bytes too.
///
/// ```
/// use aardio_pattern::utf8::{Pattern, escape};
///
/// let sides = ["c++", "1:2"].map(|word| format!("<{}>", escape(word)));
/// assert_eq!(sides.join("|"), r"<c\+\+>|<1\:2>");
/// assert!(Pattern::new(&(escape("(1)") + r"\d"))?.is_match("(1)2"));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn escape(text: &str) -> String {
    crate::escape(text).to_string()
}
