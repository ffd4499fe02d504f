//! Whether two patterns match the same whole texts.

use bstr::{BStr, BString, ByteSlice};

use super::{Budget, Pattern};
use crate::analysis::Analysis;
use crate::error::{Error, ErrorKind};
use crate::exact::{Builder, Exact, Id, Next, TooLarge, Work};
use crate::syntax::Kind;

/// A shortest text that one of two patterns matches as a whole and the other does not, from
/// [`Pattern::compare`].
///
/// ```
/// # use aardio_pattern::Pattern;
/// let difference = Pattern::new(r"\d+")?.compare(&Pattern::new(r"\x+")?)?.unwrap();
/// assert_eq!((difference.text(), difference.first_matches()), ("a".into(), false));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    text: BString,
    first_matches: bool,
}

impl Difference {
    /// The text. If both patterns read characters, it is UTF-8, and shortest in characters.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a*")?.compare(&Pattern::new("a+")?)?.unwrap().text(), "");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn text(&self) -> &BStr {
        self.text.as_bstr()
    }

    /// Whether it is the first pattern that matches it.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new("a*")?.compare(&Pattern::new("a+")?)?.unwrap().first_matches());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn first_matches(&self) -> bool {
        self.first_matches
    }
}

impl Pattern {
    /// `None` if the two match the same whole texts, whatever their syntaxes and options. Groups,
    /// and which part of a longer text a search would find, are not compared.
    ///
    /// It never guesses. A backreference, a balanced pair, a look back over more than one unit, and
    /// a `&` whose longest side varies are [`ErrorKind::NotComparable`]. Patterns that would take
    /// more than a few seconds or about 200 MiB are [`ErrorKind::TooManyStates`].
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert!(Pattern::new("a<ba>*")?.compare(&Pattern::new("<ab>*a")?)?.is_none());
    /// assert!(Pattern::new("a*a")?.compare(&Pattern::new("<a*a>")?)?.is_some());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn compare(&self, other: &Self) -> Result<Option<Difference>, Error> {
        let by_character = [self, other].iter().all(|one| one.analysis().tree.by_code_point);
        let mut exact = Exact::new(by_character, Work::ALL);
        let (first, second) = (self.as_whole_text(&mut exact)?, other.as_whole_text(&mut exact)?);
        let (differ, at_start) = (exact.differ(first, second), exact.at_start());
        let goal = exact.both(differ, at_start);
        let Some(units) = exact.shortest_text(goal)? else { return Ok(None) };
        let text: BString = match by_character {
            true => units.into_iter().filter_map(char::from_u32).collect(),
            false => units.into_iter().map(|unit| unit as u8).collect(),
        };
        let first_matches = self.anchored(true).with_budget(&Budget::new()).is_match(&text)?;
        Ok(Some(Difference { text, first_matches }))
    }

    fn analysis(&self) -> &Analysis {
        &self.engine().matcher.analysis
    }

    fn as_whole_text(&self, exact: &mut Exact) -> Result<Id, Error> {
        let (tree, at_end) = (&self.analysis().tree, exact.at_end());
        let mut builder = Builder::new(exact, self.analysis());
        let start = builder.node(tree.root(), Next::always(at_end));
        builder.finish()?;
        let Some(guessed) = builder.guessed else { return Ok(start) };
        let why = match tree[guessed] {
            Kind::Backreference { .. } => "no automaton can remember a group",
            Kind::Balanced { .. } => "no automaton can count nested pairs",
            Kind::Atomic(_) => "this atomic part may backtrack inside",
            Kind::And(_) => "which side of this `&` is the longest depends on the text",
            _ => "it looks back at more than one byte, or in character mode one character",
        };
        Err(Error::new(ErrorKind::NotComparable)
            .detail(why.to_owned())
            .at(self.source(), tree.span(guessed)))
    }
}

impl From<TooLarge> for Error {
    fn from(_: TooLarge) -> Self {
        Self::new(ErrorKind::TooManyStates)
    }
}
