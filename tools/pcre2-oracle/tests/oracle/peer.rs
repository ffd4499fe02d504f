//! PCRE2's interpreter, iterating as `pcre2_substitute` does.

use pcre2::bytes::{Regex, RegexBuilder};

use crate::regex_support::Spans;

/// Its shortcuts have faults of their own.
const PLAINLY: &str = "(*NO_AUTO_POSSESS)(*NO_START_OPT)(*NO_DOTSTAR_ANCHOR)(*LIMIT_MATCH=300000)";

/// A side that never matches, and hides two more. PCRE2 takes `(?:a|^){0}b` to be anchored. And with
/// UTF, the `\b` of `(?<=\ba)` sees no further back from the search's start than some lookbehind goes.
const FIRST_SIDE: &str = "(*FAIL)(?<=.{200})|";

pub struct Peer {
    search: Regex,
    /// For a match that is not empty, just where an empty one was.
    retry: Regex,
    unicode: bool,
}

impl Peer {
    pub fn new(source: &str, unicode: bool) -> Result<Self, pcre2::Error> {
        let build = |source: String| RegexBuilder::new().utf(unicode).ucp(unicode).build(&source);
        let search = build(format!("{PLAINLY}{FIRST_SIDE}{source}"))?;
        // Its ending closes a `\Q` or a `#` comment.
        let retry =
            build(format!("{PLAINLY}(*NOTEMPTY_ATSTART){FIRST_SIDE}\\G(?:{source}\\E(?x)\n)"))?;
        Ok(Self { search, retry, unicode })
    }

    pub fn names(&self) -> Vec<(&str, usize)> {
        let names = self.search.capture_names().iter().enumerate();
        names.filter_map(|(number, name)| Some((name.as_deref()?, number))).collect()
    }

    /// `None` if PCRE2 gives up.
    pub fn spans(&self, text: &[u8], mut at: usize) -> Option<Spans> {
        let (mut all, mut was_empty) = (Vec::new(), false);
        while at <= text.len() {
            let regex = if was_empty { &self.retry } else { &self.search };
            let mut groups = regex.capture_locations();
            match regex.captures_read_at(&mut groups, text, at).ok()? {
                Some(found) => {
                    all.push((0..groups.len()).map(|n| groups.get(n).map(Into::into)).collect());
                    (at, was_empty) = (found.end(), found.start() == found.end());
                }
                None if was_empty => {
                    let rest = text.iter().skip(at + 1);
                    let inside = rest.take_while(|&&byte| self.unicode && byte & 0xC0 == 0x80);
                    (at, was_empty) = (at + 1 + inside.count(), false);
                }
                None => break,
            }
        }
        Some(all)
    }
}
