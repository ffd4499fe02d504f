//! A warning, and the respelling that goes with it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bstr::{BStr, BString, ByteSlice};

use super::WarningKind;
use super::warnings::{self, Finding};
use crate::error::{Error, ErrorKind};
use crate::syntax::aardio::habit::{Edit, edited};
#[cfg(feature = "regex-syntaxes")]
use crate::syntax::regex::Flags;
use crate::syntax::{Limits, Mode, Span};
use crate::text::caret::{Caret, printable};

/// A place where a legal pattern or template probably does not mean what it seems to.
///
/// ```
/// use aardio_pattern::Pattern;
///
/// let warning = &Pattern::new("12:30")?.warnings()[0];
/// assert!(warning.to_string().ends_with("    12:30\n      ^\ntry:  12\\:30"));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Warning {
    span: Span,
    meaning: Cow<'static, str>,
    has_fix: bool,
    family: Arc<Family>,
}

/// What the warnings of one kind share, so that memory stays linear in the source.
struct Family {
    kind: WarningKind,
    source: Arc<[u8]>,
    subject: Subject,
    respelled: OnceLock<Option<BString>>,
}

#[derive(Clone, Copy)]
enum Subject {
    Pattern {
        mode: Mode,
        limits: Limits,
    },
    #[cfg(feature = "regex-syntaxes")]
    Regex {
        mode: Mode,
        flags: Flags,
        limits: Limits,
    },
    Template {
        groups: usize,
    },
    #[cfg(feature = "regex-syntaxes")]
    RegexTemplate {
        groups: usize,
    },
}

pub(crate) fn pattern_warnings(source: &[u8], mode: Mode, limits: Limits) -> Vec<Warning> {
    Subject::Pattern { mode, limits }.warnings(source)
}

#[cfg(feature = "regex-syntaxes")]
pub(crate) fn regex_warnings(
    source: &[u8],
    mode: Mode,
    flags: Flags,
    limits: Limits,
) -> Vec<Warning> {
    Subject::Regex { mode, flags, limits }.warnings(source)
}

pub(crate) fn template_warnings(source: &[u8], groups: usize) -> Vec<Warning> {
    Subject::Template { groups }.warnings(source)
}

#[cfg(feature = "regex-syntaxes")]
pub(crate) fn regex_template_warnings(source: &[u8], groups: usize) -> Vec<Warning> {
    Subject::RegexTemplate { groups }.warnings(source)
}

impl Subject {
    /// `None` if the source does not compile.
    fn findings(self, source: &[u8]) -> Option<Vec<Finding>> {
        match self {
            Self::Pattern { mode, limits } => warnings::in_pattern(source, mode, &limits),
            #[cfg(feature = "regex-syntaxes")]
            Self::Regex { mode, flags, limits } => warnings::in_regex(source, mode, flags, &limits),
            Self::Template { groups } => Some(warnings::in_template(source, groups)),
            #[cfg(feature = "regex-syntaxes")]
            Self::RegexTemplate { groups } => Some(warnings::in_regex_template(source, groups)),
        }
    }

    fn warnings(self, source: &[u8]) -> Vec<Warning> {
        let (shared, mut families) = (Arc::<[u8]>::from(source), HashMap::new());
        let warning = |Finding { kind, span, meaning, fix }| {
            let family = families.entry(kind).or_insert_with(|| {
                let (source, respelled) = (shared.clone(), OnceLock::new());
                Arc::new(Family { kind, source, subject: self, respelled })
            });
            Warning { span, meaning, has_fix: fix.is_some(), family: family.clone() }
        };
        self.findings(source).into_iter().flatten().map(warning).collect()
    }
}

impl Family {
    /// The source with every warning mended; failing that, with those of this kind.
    fn respell(&self) -> Option<BString> {
        self.mended(|_| true).or_else(|| self.mended(|kind| kind == self.kind)).map(BString::from)
    }

    /// Applies fixes, then those of the warnings that they uncover. The result compiles, and has
    /// no warning of this kind.
    fn mended(&self, mends: impl Fn(WarningKind) -> bool) -> Option<Vec<u8>> {
        const MOST_ROUNDS: usize = 6;

        let mut source = self.source.to_vec();
        for _ in 0..MOST_ROUNDS {
            let findings = self.subject.findings(&source)?;
            let remains = findings.iter().any(|finding| finding.kind == self.kind);
            let wanted = findings.into_iter().filter(|finding| mends(finding.kind));
            let edits = compatible(wanted.filter_map(|finding| finding.fix), source.len());
            if edits.is_empty() {
                return (!remains).then_some(source);
            }
            source = edited(&source, edits);
        }
        None
    }
}

/// The edits, in order, of each fix that touches nothing that an earlier one does.
fn compatible(fixes: impl Iterator<Item = Vec<Edit>>, source_len: usize) -> Vec<Edit> {
    let (mut touched, mut edits) = (vec![false; source_len], Vec::new());
    for fix in fixes {
        if fix.iter().all(|(span, _)| !touched[span.clone()].contains(&true)) {
            fix.iter().for_each(|(span, _)| touched[span.clone()].fill(true));
            edits.extend(fix);
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    edits
}

impl Warning {
    /// What it is about.
    ///
    /// ```
    /// # use aardio_pattern::{Pattern, WarningKind};
    /// assert_eq!(Pattern::new("好+")?.warnings()[0].kind(), WarningKind::SplitCharacter);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn kind(&self) -> WarningKind {
        self.family.kind
    }

    /// The bytes in question, in the pattern or the template.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("<end-if>")?.warnings()[0].span(), 3..6);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What those bytes really mean, in words.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new("done!")?.warnings()[0].meaning().contains("the end of the text"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn meaning(&self) -> &str {
        &self.meaning
    }

    /// The whole pattern or template as it was probably meant, if there is a good guess. It
    /// compiles and has no warning of this kind; those of other kinds are mended where they can be.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("%d+:%d+")?.warnings()[0].suggestion().unwrap(), r"\d+\:\d+");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn suggestion(&self) -> Option<&BStr> {
        let family = self.has_fix.then_some(&self.family)?;
        family.respelled.get_or_init(|| family.respell()).as_ref().map(|text| text.as_bstr())
    }

    pub(crate) fn to_error(&self) -> Error {
        Error::new(ErrorKind::DeniedWarning)
            .at(&self.family.source, self.span())
            .detail(self.meaning.to_string())
            .suggesting(self.suggestion().map(|spelling| spelling.to_vec()))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A longer suggestion would bury the message.
        const LONGEST_SHOWN: usize = 400;

        let caret = Caret { source: &self.family.source, span: self.span() };
        write!(f, "{}: {}\n{caret}", self.kind(), self.meaning)?;
        match self.suggestion().filter(|spelling| spelling.len() <= LONGEST_SHOWN) {
            Some(spelling) => write!(f, "\ntry:  {}", printable(spelling)),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warning")
            .field("kind", &self.kind())
            .field("span", &self.span)
            .field("meaning", &self.meaning)
            .finish_non_exhaustive()
    }
}
