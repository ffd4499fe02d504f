//! A pattern's warnings and explanations.

use super::{Budget, Pattern};
use crate::advice::{self, Warning};
use crate::error::Error;
use crate::strategy::trace::{self, Miss};
use crate::syntax::Tree;

impl Pattern {
    /// The places where the pattern probably does not mean what it seems to, from left to right.
    /// They are worked out at each call, in time and memory linear in the pattern.
    ///
    /// ```
    /// # use aardio_pattern::{Pattern, WarningKind};
    /// let warnings = Pattern::new("https://x")?.warnings();
    /// assert_eq!(warnings[0].kind(), WarningKind::BareColon);
    /// assert!(Pattern::new(r"https\://x")?.warnings().is_empty());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let options = self.options();
        #[cfg(feature = "regex-syntaxes")]
        if self.is_regex() {
            return advice::regex_warnings(
                self.source(),
                options.mode,
                options.regex,
                options.limits,
            );
        }
        advice::pattern_warnings(self.source(), options.mode, options.limits)
    }

    /// The same for a replacement template used with this pattern. Spans and suggestions are of
    /// the template.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let warnings = Pattern::new(r"(\a+)=(\d+)")?.template_warnings("$2=$1");
    /// assert_eq!(warnings[0].suggestion().unwrap(), r"\2=\1");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn template_warnings(&self, template: impl AsRef<[u8]>) -> Vec<Warning> {
        #[cfg(feature = "regex-syntaxes")]
        if self.is_regex() && !self.engine().matcher.analysis.tree.is_pcre {
            return advice::regex_template_warnings(template.as_ref(), self.captures_len() - 1);
        }
        if self.is_regex() || self.source().starts_with(b"@") {
            return Vec::new();
        }
        advice::template_warnings(template.as_ref(), self.captures_len() - 1)
    }

    /// The pattern as a tree in plain words, its warnings, whether it is linear, and how a text is
    /// searched. The lines are for people, and may change in any release.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new(r"\d+")?.explain().contains("a digit, one or more times"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn explain(&self) -> String {
        let written = self.options().parse_as_written(self.source()).expect("it parsed before");
        advice::explain_pattern(self.source(), &written, self.engine(), &self.warnings())
    }

    /// The first match and its groups; or else how far the best attempt came in the text, and the
    /// item that failed there. The best attempt is the one that came furthest in the pattern. The
    /// lines are for people, and may change in any release.
    ///
    /// The search runs under the default [`Budget`], and fails only by using that up.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let why = Pattern::new(r"\d+px")?.explain_match("top: 12em")?;
    /// assert!(why.contains("    top: 12em\n           ^\n"));
    /// assert!(why.contains("    \\d+px\n       ^^\n"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn explain_match<H: AsRef<[u8]> + ?Sized>(&self, text: &H) -> Result<String, Error> {
        self.explain_match_within(text.as_ref(), &Budget::new())
    }

    pub(super) fn explain_match_within(
        &self,
        text: &[u8],
        budget: &Budget,
    ) -> Result<String, Error> {
        if let Some(found) = self.with_budget(budget).captures(text)? {
            let groups: Vec<_> = found.iter().map(|group| Some(group?.range())).collect();
            let tree = &self.engine().matcher.analysis.tree;
            return Ok(advice::explain_groups(tree, text, &groups));
        }
        let (written, miss) = self.best_attempt(text, budget)?;
        Ok(advice::explain_miss(self.source(), &written, text, &miss))
    }

    /// For a text with no match: the pattern as it was written, and where in that it failed.
    pub(super) fn best_attempt(&self, text: &[u8], budget: &Budget) -> Result<(Tree, Miss), Error> {
        let matcher = trace::matcher(self.options().parse(self.source())?);
        let mut miss =
            trace::best_attempt(&matcher, text, budget.allowance(text.len()), budget.flag());
        let written = self.options().parse_as_written(self.source())?;
        if written.is_in_character_mode() {
            miss.item = advice::written_item(&written, matcher.analysis.tree.span(miss.item));
        }
        Ok((written, miss))
    }

    /// Fails with the first of the warnings, if the builder denied them.
    #[inline]
    pub(super) fn deny(&self, warnings: impl FnOnce(&Self) -> Vec<Warning>) -> Result<(), Error> {
        if !self.options().deny_warnings {
            return Ok(());
        }
        warnings(self).first().map_or(Ok(()), |warning| Err(warning.to_error()))
    }

    fn is_regex(&self) -> bool {
        self.engine().matcher.analysis.tree.is_regex
    }
}
