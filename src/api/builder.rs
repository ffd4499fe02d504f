//! Options, and the way from a source to a [`Pattern`].

use super::Pattern;
use crate::error::Error;
use crate::strategy::Engine;
use crate::syntax::aardio::characters::spell_out;
use crate::syntax::{self, Anchor, Kind, Limit, Limits, Mode, Tree};
use crate::tuning::Tuning;

/// Compiles patterns with options.
///
/// ```
/// use aardio_pattern::PatternBuilder;
///
/// let pattern = PatternBuilder::new().case_insensitive(true).build("holmes")?;
/// assert!(pattern.is_match("HOLMES"));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PatternBuilder {
    pub(crate) options: Options,
    pub(super) tuning: Tuning,
}

/// All that decides what a source compiles to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub mode: Mode,
    pub whole: syntax::Whole,
    pub limits: Limits,
    pub deny_warnings: bool,
    /// A leading `^` and a trailing `$` are only noted, as separators have it.
    pub anchors_are_flags: bool,
    #[cfg(feature = "regex-syntaxes")]
    pub regex: syntax::regex::Flags,
}

/// Which anchors were taken as flags.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AnchorFlags {
    pub leading: bool,
    pub trailing: bool,
}

impl PatternBuilder {
    /// A builder with the options of [`Pattern::new`].
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// assert!(PatternBuilder::new().build(r"\d+").is_ok());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Ignores ASCII case in literals, sets and backreferences. `\u` and `\l` keep their meaning.
    /// In character mode it reaches beyond ASCII, as it does in a regular expression, whose flag
    /// `i` this is.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let pattern = PatternBuilder::new().case_insensitive(true).build(r"[a-c]\l")?;
    /// assert!(pattern.is_match("Bx") && !pattern.is_match("BX"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn case_insensitive(&mut self, yes: bool) -> &mut Self {
        self.options.mode.fold = yes;
        self
    }

    /// Character mode: the unit is a UTF-8 character, not a byte, so that no match or group splits
    /// one. `.` and `[^x]` take a whole character, `好+` repeats one, `[一-龥]` is a range, and case
    /// is ignored in every script. Offsets stay bytes, and an invalid byte in the text matches
    /// nothing. The pattern must be UTF-8.
    ///
    /// In a regular expression this is the flag `u`. ECMAScript reads code points either way, and
    /// in PCRE it also makes `\w`, `\d`, `\s` and `\b` know all scripts.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let mut builder = PatternBuilder::new();
    /// assert_eq!(builder.build(".")?.find("中").unwrap().range(), 0..1);
    /// assert_eq!(builder.unicode(true).build(".")?.find("中").unwrap().range(), 0..3);
    /// assert!(builder.case_insensitive(true).build("école")?.is_match("ÉCOLE"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn unicode(&mut self, yes: bool) -> &mut Self {
        self.options.mode.unicode = yes;
        self
    }

    /// A match must have no letter, digit or `_`, of any script, directly before or after it, as
    /// with grep's `-w`. This holds for every pattern and syntax, and adds no group.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let pattern = PatternBuilder::new().whole_words(true).build("caf")?;
    /// assert!(pattern.is_match("de-caf") && !pattern.is_match("decaf café"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn whole_words(&mut self, yes: bool) -> &mut Self {
        self.options.whole.words = yes;
        self
    }

    /// A match must start where a line does and end where one does, as with grep's `-x`. A line
    /// ends before LF or CRLF, or with the text. This holds for every pattern and syntax.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let pattern = PatternBuilder::new().whole_lines(true).build(r"\d+")?;
    /// assert_eq!(pattern.find("1a\r\n23\r\n").unwrap().as_bstr(), "23");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn whole_lines(&mut self, yes: bool) -> &mut Self {
        self.options.whole.lines = yes;
        self
    }

    /// Makes the first of [`Pattern::warnings`] an error of the build, and the first of
    /// [`Pattern::template_warnings`] an error of the replacement. Later releases may find more.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder};
    /// let error = PatternBuilder::new().deny_warnings(true).build("12:30").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::DeniedWarning);
    /// assert_eq!(error.suggestion().unwrap(), r"12\:30");
    /// ```
    pub fn deny_warnings(&mut self, yes: bool) -> &mut Self {
        self.options.deny_warnings = yes;
        self
    }

    /// The longest pattern, in bytes: 1 MiB by default, and never above 256 MiB.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder};
    /// let error = PatternBuilder::new().max_length(2).build("abc").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::PatternTooLong);
    /// ```
    pub fn max_length(&mut self, bytes: usize) -> &mut Self {
        self.options.limits.length = bytes.min(Limits::CEILING.length);
        self
    }

    /// The deepest nesting of groups and metasequences: 100 by default, and never above 150, so
    /// that a 256 KiB stack is always enough.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder};
    /// let error = PatternBuilder::new().max_nesting(1).build("(<a>)").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::NestingTooDeep);
    /// ```
    pub fn max_nesting(&mut self, depth: usize) -> &mut Self {
        self.options.limits.nesting = depth.min(Limits::CEILING.nesting);
        self
    }

    /// The most groups: 1,000 by default, and never above 1,000,000.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder};
    /// let error = PatternBuilder::new().max_groups(1).build("(a)(b)").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::TooManyGroups);
    /// ```
    pub fn max_groups(&mut self, groups: usize) -> &mut Self {
        self.options.limits.groups = groups.min(Limits::CEILING.groups);
        self
    }

    /// The largest number in `{n,m}`: 1,000,000 by default, and never above 1,000,000,000.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, PatternBuilder};
    /// let error = PatternBuilder::new().max_count(9).build("a{10}").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::CountTooLarge);
    /// ```
    pub fn max_count(&mut self, count: usize) -> &mut Self {
        self.options.limits.count = count.min(Limits::CEILING.count);
        self
    }

    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn tuning(&mut self, tuning: Tuning) -> &mut Self {
        self.tuning = tuning;
        self
    }

    /// Compiles a pattern, in time and memory linear in its length.
    ///
    /// ```
    /// # use aardio_pattern::PatternBuilder;
    /// let builder = PatternBuilder::new();
    /// assert!(builder.build(b"\xFF+").is_ok() && builder.build("(a").is_err());
    /// ```
    pub fn build(&self, pattern: impl AsRef<[u8]>) -> Result<Pattern, Error> {
        self.options.compile(pattern.as_ref(), self.tuning)
    }
}

impl Options {
    pub fn compile(&self, source: &[u8], tuning: Tuning) -> Result<Pattern, Error> {
        let mut tree = self.parse_as_written(source)?;
        let flags =
            if self.anchors_are_flags { remove_anchors(&mut tree) } else { AnchorFlags::default() };
        let pattern =
            Pattern::from_parts(source, *self, flags, Engine::new(spell_out(tree), tuning));
        pattern.deny(Pattern::warnings)?;
        Ok(pattern)
    }

    /// The tree that the engine runs.
    pub fn parse(&self, source: &[u8]) -> Result<Tree, Error> {
        self.parse_as_written(source).map(spell_out)
    }

    pub fn parse_as_written(&self, source: &[u8]) -> Result<Tree, Error> {
        self.parse_source(source).map(|tree| self.whole.enclose(tree))
    }

    fn parse_source(&self, source: &[u8]) -> Result<Tree, Error> {
        if let Err((kind, detail)) = self.limits.check(Limit::Length, source.len()) {
            return Err(Error::new(kind)
                .detail(detail)
                .at(source, self.limits.length..source.len()));
        }
        #[cfg(feature = "regex-syntaxes")]
        {
            self.regex.check()?;
            if self.regex.syntax != crate::Syntax::Aardio {
                return syntax::regex::parse(source, self.mode, self.regex, &self.limits);
            }
        }
        syntax::aardio::parse(source, self.mode, &self.limits)
    }
}

fn remove_anchors(tree: &mut Tree) -> AnchorFlags {
    let root = &tree[tree.root()];
    let (first, last) = (root.children().next(), root.children().last());
    let mut remove = |item: Option<usize>, anchor| match item {
        Some(id)
            if !tree.is_regex && matches!(tree[id], Kind::Anchor(found) if found == anchor) =>
        {
            tree.nodes[id].kind = Kind::Sequence(Vec::new());
            true
        }
        _ => false,
    };
    AnchorFlags {
        leading: remove(first, Anchor::SearchStart),
        trailing: remove(last, Anchor::TextEnd),
    }
}
