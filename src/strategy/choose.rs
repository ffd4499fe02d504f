//! All that is chosen for a pattern when it is compiled, and the same in words.
//!
//! One choice is left to the searches: whether the automaton takes over. `waste` has that.

use super::bounds::Bounds;
use super::first_try::Terms;
use super::general::{self, General};
use super::glance::Glance;
use super::literal::Literal;
use super::runs::Runs;
use super::{Engine, Goal, Strategy};
use crate::analysis::Analysis;
use crate::program;
use crate::search::Matcher;
use crate::syntax::{Anchor, Tree};
use crate::tuning::{Shortcut, Taken, Tuning};

impl Strategy {
    fn choose(matcher: &Matcher, taken: &mut Taken) -> Self {
        let Matcher { analysis, tuning, .. } = matcher;
        let is_plain = !analysis.tree.sticky && !analysis.tree.moves_start;
        let mut allows = |shortcut| taken.take(tuning, shortcut, is_plain);
        if let Some(runs) = Runs::new(analysis).filter(|_| allows(Shortcut::Runs)) {
            Self::Runs(Box::new(runs))
        } else if let Some(literal) =
            Literal::new(analysis, tuning).filter(|_| allows(Shortcut::Literal))
        {
            Self::Literal(Box::new(literal))
        } else {
            Self::General(Box::new(General::new(matcher, taken)))
        }
    }
}

impl Engine {
    pub fn new(tree: Tree, tuning: Tuning) -> Self {
        let mut taken = Taken::default();
        let analysis = Analysis::new(tree, &tuning);
        let program = program::compile(&analysis, &tuning, &mut taken);
        let matcher = Matcher { analysis, program, tuning };
        let strategy = Strategy::choose(&matcher, &mut taken);
        let whole_groups = match strategy {
            Strategy::General(_) => 0,
            _ => matcher.analysis.tree.groups,
        };
        let (bounds, glance) = match tuning.allows(Shortcut::Glance) {
            true => (
                Bounds::new(&matcher.analysis),
                Glance::new(&strategy, matcher.analysis.whole().min_len, tuning.level),
            ),
            false => (Bounds::OPEN, None),
        };
        taken.take(&tuning, Shortcut::Glance, glance.is_some());
        let goals = match matcher.analysis.tree {
            // Only the matcher can tell which pattern matched, or where a `\K` was.
            Tree { is_union: true, .. } | Tree { moves_start: true, .. } => [Goal::Groups; 2],
            Tree { groups: 0, .. } => [Goal::Span; 2],
            _ => [Goal::Span, Goal::Groups],
        };
        let tree = &matcher.analysis.tree;
        let notes_matches = tree.is_pcre
            && (tree.moves_start
                || tree.retries_empty
                || tree.nodes.iter().any(|node| node.kind.is(Anchor::Resumed)));
        let terms = Terms::new(&matcher, &strategy, notes_matches, &mut taken);
        let anchor = if let Strategy::General(general) = &strategy { general.anchor } else { None };
        Self {
            anchor,
            terms,
            notes_matches,
            goals,
            matcher,
            bounds,
            glance,
            strategy,
            whole_groups,
            taken,
        }
    }

    #[cfg(feature = "internals")]
    pub fn takes(&self, shortcut: Shortcut) -> bool {
        match (&self.strategy, shortcut) {
            (Strategy::General(general), Shortcut::Automaton) => general.automaton.is_built(),
            _ => self.taken.contains(shortcut),
        }
    }

    /// How a text is searched, and why: a sentence for each measure, in the order of a search.
    pub fn describe(&self) -> Vec<String> {
        let mut measures = Vec::new();
        if self.glance.is_some() {
            measures.push(
                "turns a short text away by one test, as every match has certain bytes".into(),
            );
        }
        let general = match &self.strategy {
            Strategy::General(general) => general,
            Strategy::Literal(literal) => {
                measures.push(format!("{}, as it is plain text", literal.describe()));
                return measures;
            }
            Strategy::Runs(runs) => {
                measures.push(format!("{}, as it has nothing but that class", runs.describe()));
                return measures;
            }
        };
        measures.extend(match self.anchor {
            Some(general::Anchor::EachSearch) => {
                vec!["tried only where the search starts, as it is sticky".into()]
            }
            Some(_) => vec!["tried only where the search starts, as it is anchored there".into()],
            None => general.plan.describe(),
        });
        if self.terms.applies() {
            measures.push(
                "matches a line with no set-up, as it needs only marks and a few choices".into(),
            );
        }
        measures.push(match general.automaton.is_regular {
            true => {
                "where that is slow, an automaton finds the matches, as it can say the same".into()
            }
            false => {
                "where that is slow, an automaton skips what cannot match, as it can say no more"
                    .into()
            }
        });
        measures
    }
}
