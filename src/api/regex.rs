//! What regular expressions add to the builder and to a pattern.

use super::{Pattern, PatternBuilder};
use crate::error::Error;
use crate::syntax::regex::Syntax;

/// Regular expressions. A flag that the chosen syntax does not have makes building fail, with
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) and the flag's name.
impl PatternBuilder {
    /// The language of the patterns and of their templates: aardio's by default.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let image = PatternBuilder::new().syntax(Syntax::EcmaScript).build(r"(\w+)\.(jpg|png)")?;
    /// assert_eq!(image.replace("cat.png", "$2: $1")?.as_bstr(), "png: cat");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn syntax(&mut self, syntax: Syntax) -> &mut Self {
        self.options.regex.syntax = syntax;
        self
    }

    /// `^` and `$` also hold at line breaks: the flag `m`.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let pattern = PatternBuilder::new().syntax(Syntax::EcmaScript).multi_line(true).build("^b")?;
    /// assert!(pattern.is_match("a\nb"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn multi_line(&mut self, yes: bool) -> &mut Self {
        self.options.regex.multi_line = yes;
        self
    }

    /// `.` also matches line breaks: the flag `s`, which in OX is `a`.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let pattern = PatternBuilder::new().syntax(Syntax::Ox).dot_all(true).build("a.b")?;
    /// assert!(pattern.is_match("a\nb"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn dot_all(&mut self, yes: bool) -> &mut Self {
        self.options.regex.dot_all = yes;
        self
    }

    /// A match must start where the search does, and each later one where the last ended:
    /// ECMAScript's flag `y`.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let digit = PatternBuilder::new().syntax(Syntax::EcmaScript).sticky(true).build(r"\d")?;
    /// assert_eq!(digit.find_iter("12 3").count(), 2);
    /// assert!(digit.find_at("12 3", 2).is_none() && digit.find_at("12 3", 3).is_some());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn sticky(&mut self, yes: bool) -> &mut Self {
        self.options.regex.sticky = yes;
        self
    }

    /// Sets nest, have the operators `&&` and `--`, and may hold strings: ECMAScript's flag `v`.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let mut builder = PatternBuilder::new();
    /// let consonants = builder.syntax(Syntax::EcmaScript).unicode_sets(true).build("[[a-z]--[aeiou]]+")?;
    /// assert_eq!(consonants.find("eighth").unwrap().as_bstr(), "ghth");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn unicode_sets(&mut self, yes: bool) -> &mut Self {
        self.options.regex.unicode_sets = yes;
        self
    }

    /// Only the whole text is a match: OX's flag `p`.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder, Syntax};
    /// let mut builder = PatternBuilder::new();
    /// let pattern = builder.syntax(Syntax::Ox).whole_text(true).build("a|ab")?;
    /// assert!(pattern.is_match("ab") && !pattern.is_match("abc"));
    /// let error = builder.syntax(Syntax::EcmaScript).build("a|ab").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Unsupported);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn whole_text(&mut self, yes: bool) -> &mut Self {
        self.options.regex.whole_text = yes;
        self
    }

    /// Compiles a regular expression written as `/source/flags`, in the syntax that was chosen. Its
    /// flags add to the builder's. An error's span is in the literal, and [`Pattern::source`] is
    /// what stood between the slashes.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let mut builder = PatternBuilder::new();
    /// builder.syntax(Syntax::EcmaScript);
    /// assert!(builder.build_literal("/^holmes$/im")?.is_match("Mr\nHOLMES"));
    /// assert_eq!(builder.build_literal("/a/ix").unwrap_err().span(), 4..5);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn build_literal(&self, literal: impl AsRef<[u8]>) -> Result<Pattern, Error> {
        let (literal, mut builder) = (literal.as_ref(), self.clone());
        let source = builder.options.regex.read_literal(literal, &mut builder.options.mode)?;
        builder.build(&literal[source.clone()]).map_err(|error| error.within(literal, source.start))
    }
}

impl Pattern {
    /// The names of a regular expression's groups, each with its number, in the order of those.
    /// A name that groups in different alternatives share comes once for each.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let pair = PatternBuilder::new().syntax(Syntax::EcmaScript).build("(?<key>.)(=)(?<value>.)")?;
    /// assert!(pair.group_names().eq([("key", 1), ("value", 3)]));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn group_names(&self) -> impl ExactSizeIterator<Item = (&str, usize)> {
        let names =
            self.engine().matcher.analysis.tree.names.as_deref().map_or(&[][..], Vec::as_slice);
        names.iter().map(|(name, number)| (name.as_str(), *number))
    }
}
