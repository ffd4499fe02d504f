//! What can go wrong, and how it is shown.

use std::fmt;
use std::ops::Range;

use bstr::{BStr, BString, ByteSlice};

use crate::text::caret::{Caret, printable};

/// A wrong pattern or template, or a search that met its [`Budget`](crate::Budget).
///
/// ```
/// use aardio_pattern::{ErrorKind, Pattern};
///
/// let error = Pattern::new("(ab)+").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OperatorOnCapture);
/// assert!(error.to_string().contains("    (ab)+\n        ^\n"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Report>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
struct Report {
    kind: ErrorKind,
    /// Says more than the kind does, such as the value of a limit.
    detail: Option<String>,
    /// The pattern or template, and the place in it.
    place: Option<(BString, Range<usize>)>,
    suggestion: Option<BString>,
    pattern_index: Option<usize>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind) -> Self {
        Self(Box::new(Report {
            kind,
            detail: None,
            place: None,
            suggestion: None,
            pattern_index: None,
        }))
    }

    /// The system refused an allocation.
    #[cold]
    pub(crate) fn no_memory_for(what: &str) -> Self {
        Self::new(ErrorKind::OutOfMemory).detail(format!("not enough memory for {what}"))
    }

    pub(crate) fn at(mut self, source: &[u8], span: Range<usize>) -> Self {
        self.0.place = Some((source.into(), span));
        self
    }

    /// The same error, for a source that stands at `offset` in a longer one.
    #[cfg(feature = "regex-syntaxes")]
    pub(crate) fn within(mut self, whole: &[u8], offset: usize) -> Self {
        if let Some((source, span)) = &mut self.0.place {
            (*source, *span) = (whole.into(), span.start + offset..span.end + offset);
        }
        self
    }

    pub(crate) fn detail(mut self, detail: impl Into<Option<String>>) -> Self {
        self.0.detail = detail.into();
        self
    }

    pub(crate) fn in_set(mut self, index: usize) -> Self {
        self.0.pattern_index = Some(index);
        self
    }

    pub(crate) fn suggesting(mut self, spelling: Option<Vec<u8>>) -> Self {
        self.0.suggestion = spelling.map(BString::from);
        self
    }

    /// What went wrong.
    ///
    /// ```
    /// # use aardio_pattern::{ErrorKind, Pattern};
    /// assert_eq!(Pattern::new("[a").unwrap_err().kind(), ErrorKind::UnclosedSet);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes at fault in the pattern or the template; `0..0` for an error of a search.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("x[z-a]").unwrap_err().span(), 2..5);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.0.place.as_ref().map_or(0..0, |(_, span)| span.clone())
    }

    /// Which pattern of a [`PatternSet`](crate::PatternSet) is at fault.
    ///
    /// ```
    /// # use aardio_pattern::PatternSet;
    /// assert_eq!(PatternSet::new(["a", "(b"]).unwrap_err().pattern_index(), Some(1));
    /// ```
    pub fn pattern_index(&self) -> Option<usize> {
        self.0.pattern_index
    }

    /// The whole pattern as it was probably meant, if there is a good guess.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let error = Pattern::new("(jpg|png)").unwrap_err();
    /// assert_eq!(error.suggestion().unwrap(), "(<jpg>|<png>)");
    /// ```
    pub fn suggestion(&self) -> Option<&BStr> {
        self.0.suggestion.as_ref().map(|spelling| spelling.as_bstr())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A longer suggestion would bury the message.
        const LONGEST_SHOWN: usize = 400;

        write!(f, "{}", self.kind)?;
        if let Some(detail) = &self.detail {
            write!(f, ": {detail}")?;
        }
        if let Some((source, span)) = &self.place {
            if let Some(index) = self.pattern_index {
                write!(f, " (in the set's pattern at index {index})")?;
            }
            write!(f, "\n{}", Caret { source, span: span.clone() })?;
        }
        if let Some(help) = self.kind.help() {
            write!(f, "\nhelp: {help}")?;
        }
        match &self.suggestion {
            Some(spelling) if spelling.len() <= LONGEST_SHOWN => {
                write!(f, "\ntry:  {}", printable(spelling))
            }
            _ => Ok(()),
        }
    }
}

/// The cause of an [`Error`]. It displays as the first words of the message.
///
/// ```
/// # use aardio_pattern::{ErrorKind, Pattern};
/// let kind = Pattern::new("a{3,2}").unwrap_err().kind();
/// assert!(matches!(kind, ErrorKind::ReversedCount));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// `a\`
    #[error("the pattern ends in a backslash")]
    TrailingBackslash,
    /// `[a`
    #[error("this set has no closing `]`")]
    UnclosedSet,
    /// `[z-a]`, `<utf-8>`
    #[error("this range ends before it starts")]
    ReversedRange,
    /// `[一-龥]`, outside character mode.
    #[error("a range cannot have a multibyte character as an end")]
    MultibyteRange,
    /// `<a`
    #[error("this metasequence has no closing `>`")]
    UnclosedMetasequence,
    /// `<@a>`
    #[error("this raw text has no closing `@>`")]
    UnclosedRaw,
    /// `<a+?>`
    #[error("a quantifier inside `<>` cannot be lazy")]
    LazyInMetasequence,
    /// `a{3,2}`
    #[error("this count's minimum is above its maximum")]
    ReversedCount,
    /// `(a`
    #[error("this group has no closing `)`")]
    UnclosedGroup,
    /// `a)`
    #[error("this `)` closes no group")]
    UnopenedGroup,
    /// `(a)\2`
    #[error("this backreference names no group that it can repeat")]
    InvalidBackreference,
    /// `(ab)+`
    #[error("an operator cannot apply to a capture group")]
    OperatorOnCapture,
    /// `jpg|png`
    #[error("`|` joins only the two characters beside it, and both are literals")]
    OrBetweenLiterals,
    /// `\d+|\a+`
    #[error("`|` needs a single subpattern on each side")]
    MisplacedOr,
    /// `\d|\a+`
    #[error("an operator cannot apply to a chain of `|` or `&`")]
    OperatorOnChain,
    /// `%()+`
    #[error("an operator cannot apply to a balanced match")]
    OperatorOnBalanced,
    /// `(a)!\1`
    #[error("an operator applies to a backreference only inside `<>`")]
    OperatorOnBackreference,
    /// A regular expression that its syntax does not allow, such as `a**`.
    #[error("invalid regular expression")]
    InvalidRegex,
    /// A regular expression that needs what its syntax or this build lacks, such as `\p{L}` without
    /// the feature `unicode-properties`.
    #[error("not supported")]
    Unsupported,
    /// A warning, when the builder was told to deny them.
    #[error("the pattern probably does not mean what it seems to")]
    DeniedWarning,
    /// The template `\2`, for a pattern with one group.
    #[error("the template names a group that the pattern does not have")]
    InvalidGroupReference,
    /// Past [`PatternBuilder::max_length`](crate::PatternBuilder::max_length).
    #[error("the pattern is too long")]
    PatternTooLong,
    /// Past [`PatternBuilder::max_nesting`](crate::PatternBuilder::max_nesting).
    #[error("the pattern nests too deeply")]
    NestingTooDeep,
    /// Past [`PatternBuilder::max_groups`](crate::PatternBuilder::max_groups).
    #[error("the pattern has too many groups")]
    TooManyGroups,
    /// Past [`PatternBuilder::max_count`](crate::PatternBuilder::max_count).
    #[error("this count is too large")]
    CountTooLarge,
    /// Past [`Budget::steps`](crate::Budget::steps).
    #[error("the search used up its step budget")]
    OutOfSteps,
    /// Past [`Budget::memory`](crate::Budget::memory), or the system refused to give more.
    #[error("the search reached its memory cap, or the system's")]
    OutOfMemory,
    /// The flag of [`Budget::cancel_flag`](crate::Budget::cancel_flag) was set.
    #[error("the search was cancelled")]
    Cancelled,
    /// A [`Cursor`](crate::Cursor) was given a text of another length than before.
    #[error("the text changed between two steps of a cursor")]
    TextChanged,
    /// A repeated replacement was still changing the text at its limit of rounds or size.
    #[error("the replacement does not settle")]
    NotStable,
    /// In character mode, a pattern with bytes that are not UTF-8.
    #[error("in character mode the pattern must be UTF-8")]
    InvalidUtf8,
    /// A [`Stream`](crate::Stream) was fed after it was told that its text had ended.
    #[error("the stream was fed after its text had ended")]
    StreamFinished,
    /// [`Pattern::compare`](crate::Pattern::compare) met a part that no automaton can stand for.
    #[error("this cannot be compared exactly")]
    NotComparable,
    /// A comparison or a translation would take too much time or memory.
    #[error("deciding this needs an automaton with too many states")]
    TooManyStates,
    /// A part of a regular expression that is not translated, such as a repeated group.
    #[error("no aardio pattern was found that does exactly this")]
    NoExactPattern,
    /// A [`PatternSet`](crate::PatternSet) of more than ten million.
    #[error("the set has too many patterns")]
    TooManyPatterns,
}

impl ErrorKind {
    fn help(self) -> Option<&'static str> {
        Some(match self {
            Self::TrailingBackslash => r"`\\` is a backslash",
            Self::UnclosedSet => r"`\[` is the character, and a `]` that comes first is a member",
            Self::ReversedRange => r"`\-` is a hyphen",
            Self::MultibyteRange => {
                "list the characters, use `:` for any multibyte character, or turn on character mode"
            }
            Self::UnclosedMetasequence => r"`\<` is the character",
            Self::LazyInMetasequence => {
                "nothing inside `<>` backtracks; stop a run with a negated set such as `[^x]*`"
            }
            Self::UnclosedGroup | Self::UnopenedGroup => r"`\(` and `\)` are the characters",
            Self::OperatorOnCapture => {
                r"write `<ab>+` to repeat, `(<ab>+)` to capture that, or `\+` for the character"
            }
            Self::OrBetweenLiterals => r"write `[ab]`, `<jpg>|<png>`, or `\|` for the character",
            Self::MisplacedOr => {
                r"wrap each side, as in `<\d+>|<\a+>`, or write `\|` for the character"
            }
            Self::OperatorOnChain => {
                r"write `<\d|\a>+` for the whole chain, or `\d|<\a+>` for one side"
            }
            Self::OperatorOnBalanced => "wrap it first, as in `<%()>+`",
            Self::OperatorOnBackreference => r"wrap it first, as in `!<\1>`",
            Self::TooManyStates => "large counts multiply the states; try smaller ones",
            _ => return None,
        })
    }
}
