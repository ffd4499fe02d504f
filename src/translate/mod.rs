//! From an expression of ECMAScript or PCRE to an aardio pattern with the same matches and groups.
//!
//! The tree is rewritten in steps, each of which keeps its meaning as a regular expression: `places`
//! respells the assertions, and `choices` removes what would have to backtrack inside `<>`. Then
//! `spell` writes it, with `sets`, and `unit` tells whether bytes will do. `draft` keeps it tidy.
//! For PCRE, `pcre` comes first.

mod choices;
mod draft;
mod pcre;
mod places;
mod sets;
mod spell;
mod unit;

use crate::analysis::Analysis;
use crate::error::{Error, ErrorKind};
use crate::exact::{TooLarge, Work};
use crate::syntax::{self, Kind, Limits, Mode, NodeId, Span, Tree};
use sets::Style;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spelled {
    pub source: String,
    pub needs_unicode: bool,
}

enum Refusal {
    /// This part has no exact spelling, for this reason.
    Part(Span, &'static str),
    TooLarge,
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl Refusal {
    fn in_source(self, source: &[u8]) -> Error {
        match self {
            Self::Part(span, why) => {
                Error::new(ErrorKind::NoExactPattern).detail(why.to_owned()).at(source, span)
            }
            Self::TooLarge => TooLarge.into(),
        }
    }
}

/// The exact pattern, and the one for texts with no space or line break beyond ASCII.
pub(crate) fn translate(regex: &Tree, source: &[u8]) -> Result<[Spelled; 2], Error> {
    let tree = check(regex).and_then(|()| rewrite(regex, regex.root()));
    let tree = tree.map_err(|refusal| refusal.in_source(source))?;
    Ok([spelled(&tree, false)?, spelled(&tree, true)?])
}

pub(crate) fn translate_pcre(analysis: &Analysis, source: &[u8]) -> Result<Spelled, Error> {
    let regex = &analysis.tree;
    let tree = check(regex).and_then(|()| rewrite(&pcre::redraft(analysis)?, regex.root()));
    let tree = tree.map_err(|refusal| refusal.in_source(source))?;
    if regex.by_code_point {
        return spelled(&tree, false);
    }
    let style = Style { by_character: false, ascii_spaces: false, has_only_bytes: true };
    let source = pcre::as_bytes(&spell::spell(&tree, style));
    parse(&source, false)?;
    Ok(Spelled { source, needs_unicode: false })
}

fn rewrite(regex: &Tree, root: NodeId) -> Result<Tree, Refusal> {
    let mut work = Work::ALL;
    let tree = places::respell(draft::tidy(regex, root)?, &mut work)?;
    choices::settle(tree, work)
}

fn parse(source: &str, unicode: bool) -> Result<Tree, Error> {
    let limits = Limits::default();
    let too_long = |(kind, detail)| Error::new(kind).detail(format!("as translated; {detail}"));
    limits.check(syntax::Limit::Length, source.len()).map_err(too_long)?;
    syntax::aardio::parse(source.as_bytes(), Mode { fold: false, unicode }, &limits)
}

fn spelled(tree: &Tree, ascii_spaces: bool) -> Result<Spelled, Error> {
    let style = Style { by_character: false, ascii_spaces, has_only_bytes: false };
    let source = spell::spell(tree, style);
    if parse(&source, false).is_ok_and(unit::bytes_will_do) {
        return Ok(Spelled { source, needs_unicode: false });
    }
    let source = spell::spell(tree, Style { by_character: true, ..style });
    parse(&source, true)?;
    Ok(Spelled { source, needs_unicode: true })
}

/// aardio's groups stand outside all operators, so each takes part in every match, once.
fn check(tree: &Tree) -> Result<(), Refusal> {
    if tree.sticky {
        let why = if tree.is_pcre { pcre::RESUMED } else { "aardio has nothing like the flag `y`" };
        return Err(Refusal::Part(0..0, why));
    }
    let operators = draft::operators_above(tree);
    let mut is_closed = vec![false; tree.groups + 1];
    for (id, node) in tree.nodes.iter().enumerate() {
        let why = match (&node.kind, operators[id].map(|operator| &tree[operator])) {
            (Kind::Group { number, .. }, None) => {
                is_closed[*number] = true;
                continue;
            }
            (Kind::Group { .. }, Some(Kind::Repeat { count, .. })) if count.max > 1 => {
                "a group cannot be repeated; capture all the repetitions, as in `((?:ab)+)`, or none"
            }
            (Kind::Group { .. }, Some(Kind::Repeat { .. })) => {
                "a group cannot be optional; `((?:ab)?)` gives an empty text in place of none"
            }
            (Kind::Group { .. }, Some(Kind::Or { .. })) => {
                "a group cannot be in one alternative; capture them all, as in `(a|b)`, or none"
            }
            (Kind::Group { .. }, _) => "a group cannot be in a lookaround",
            (Kind::Backreference { fold: true, .. }, _) => {
                "a backreference cannot ignore case by itself"
            }
            (Kind::Backreference { group, .. }, _) if *group > 9 || !is_closed[*group] => {
                "a backreference needs one of the first nine groups, closed before it"
            }
            _ => continue,
        };
        return Err(Refusal::Part(node.span.clone(), why));
    }
    Ok(())
}
