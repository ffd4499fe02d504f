//! A regular expression as one of aardio's patterns.

use super::Pattern;
use crate::error::{Error, ErrorKind};
use crate::syntax::regex::Syntax;
use crate::translate::{self, Spelled};

/// An aardio pattern that does what a regular expression does, from [`Pattern::to_aardio`].
///
/// ```
/// # use aardio_pattern::{PatternBuilder, Syntax};
/// let regex = PatternBuilder::new().syntax(Syntax::EcmaScript).build(r"\b(jpe?g|png)\b")?;
/// let translation = regex.to_aardio()?;
/// assert_eq!(translation.source(), r"!\w(<jpe?g>|<png>)!\W");
/// let pattern = PatternBuilder::new().unicode(translation.needs_unicode()).build(translation.source())?;
/// assert_eq!(&pattern.captures("cat.png").unwrap()[1], b"png");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translation {
    spelled: Spelled,
    simpler: Option<Box<Self>>,
}

impl Translation {
    /// The pattern. It needs no option but [`Translation::needs_unicode`]: the flags are spelled out.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let regex = PatternBuilder::new().syntax(Syntax::EcmaScript).build_literal("/select/i")?;
    /// assert_eq!(regex.to_aardio()?.source(), "<@@select@>");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn source(&self) -> &str {
        &self.spelled.source
    }

    /// Whether it is for character mode or for bytes: the argument of
    /// [`PatternBuilder::unicode`](crate::PatternBuilder::unicode).
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let regex = PatternBuilder::new().syntax(Syntax::EcmaScript).build("[一-龥]")?;
    /// assert!(regex.to_aardio()?.needs_unicode());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn needs_unicode(&self) -> bool {
        self.spelled.needs_unicode
    }

    /// JavaScript's `\s`, `.`, `^` and `$` know spaces and line breaks beyond ASCII, which a pattern
    /// can only list as they are, invisible. If it lists some, this is the pattern without them,
    /// which is exact on texts that have none.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let translation = PatternBuilder::new().syntax(Syntax::EcmaScript).build(r"\s+")?.to_aardio()?;
    /// assert!(translation.source().contains('\u{3000}'));
    /// assert_eq!(translation.with_ascii_spaces().unwrap().source(), r"\s+");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn with_ascii_spaces(&self) -> Option<&Self> {
        self.simpler.as_deref()
    }
}

impl Pattern {
    /// The aardio pattern that has the same matches and groups as this expression of ECMAScript or
    /// PCRE, in a search of any UTF-8 text from its start. Named groups keep only their numbers.
    /// ECMAScript is read as this engine reads it: by code points, with or without the flag `u`.
    ///
    /// Where it finds none, the error is [`ErrorKind::NoExactPattern`], with the part and the reason.
    ///
    /// ```
    /// # use aardio_pattern::{PatternBuilder, Syntax};
    /// let mut builder = PatternBuilder::new();
    /// builder.syntax(Syntax::EcmaScript);
    /// assert_eq!(builder.build("(?:ab)+")?.to_aardio()?.source(), "<ab>+");
    /// assert_eq!(builder.build("x(ab)+")?.to_aardio().unwrap_err().span(), 1..5);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn to_aardio(&self) -> Result<Translation, Error> {
        let (options, analysis) = (self.options(), &self.engine().matcher.analysis);
        let is_known = matches!(options.regex.syntax, Syntax::EcmaScript | Syntax::Pcre);
        if !is_known || options.whole != Default::default() {
            let detail =
                "only ECMAScript and PCRE are translated, and not with whole_words or whole_lines";
            return Err(Error::new(ErrorKind::Unsupported).detail(detail.to_owned()));
        } else if analysis.tree.is_pcre {
            let spelled = translate::translate_pcre(analysis, self.source())?;
            return Ok(Translation { spelled, simpler: None });
        }
        let [spelled, simpler] = translate::translate(&analysis.tree, self.source())?;
        if options.mode.fold && options.mode.unicode && !options.regex.unicode_sets {
            self.check_folding(&spelled)?;
        }
        let simpler =
            (simpler != spelled).then(|| Box::new(Translation { spelled: simpler, simpler: None }));
        Ok(Translation { spelled, simpler })
    }

    /// Under `iu` this engine ignores case as JavaScript does without `u`. Inside `(?i:...)` it does
    /// as JavaScript does, and a translation must be right for both.
    fn check_folding(&self, spelled: &Spelled) -> Result<(), Error> {
        let (source, mut options) = ([&b"(?i:"[..], self.source(), b")"].concat(), *self.options());
        options.mode.fold = false;
        let other = options.parse(&source).and_then(|tree| translate::translate(&tree, &source));
        if other.is_ok_and(|[other, _]| other == *spelled) {
            return Ok(());
        }
        let detail = "with `i` and `u`, JavaScript has more cases here, such as the Kelvin sign for `k`; \
                      drop `u`, or give `v` for those";
        Err(Error::new(ErrorKind::NoExactPattern).detail(detail.to_owned()))
    }
}
