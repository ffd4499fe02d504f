//! A side of `|` that an earlier side always matches in place of. Only inside `<>` is that final.

use std::collections::{HashMap, HashSet};

use super::{Finding, Scene, WarningKind};
use crate::advice::quoted;
use crate::syntax::aardio::habit::Edit;
use crate::syntax::{Kind, NodeId};
use crate::text::ByteSet;

pub(super) fn find(scene: &Scene) -> Vec<Finding> {
    let mut findings = Vec::new();
    for id in scene.ids() {
        let Kind::Or { sides, atomic: true } = &scene.tree[id] else { continue };
        let (mut earlier, mut live, mut dead) = (Earlier::new(), Vec::new(), Vec::new());
        for &side in sides {
            let Some(winner) = earlier.covering(scene, side) else {
                earlier.add(scene, side);
                live.push(side);
                continue;
            };
            let meaning = format!(
                "inside `<>` the first side that matches is kept, and {} matches wherever this does",
                winner.map_or("an earlier one".to_string(), |side| quoted(scene.text(side)))
            );
            let finding = Finding::new(WarningKind::NeverReached, scene.span(side), meaning);
            findings.push(finding.fix(Vec::new()));
            dead.push(side);
        }
        if let Some(last) = findings.last_mut().filter(|_| !dead.is_empty()) {
            last.fix = reordered(scene, id, &dead, &live).map(|edit| vec![edit]);
        }
    }
    findings
}

/// The chain with its dead sides first, and no side twice.
fn reordered(scene: &Scene, chain: NodeId, dead: &[NodeId], live: &[NodeId]) -> Option<Edit> {
    /// Chains nest, and copying each long one would multiply the pattern by its depth.
    const LONGEST: usize = 4096;

    let mut seen = HashSet::new();
    let sides = dead.iter().rev().chain(live).map(|&side| scene.text(side));
    (scene.span(chain).len() <= LONGEST).then(|| {
        (scene.span(chain), sides.filter(|side| seen.insert(*side)).collect::<Vec<_>>().join(&b'|'))
    })
}

/// Where one of the sides so far is sure to match.
struct Earlier {
    /// Literals, as a trie in which state 0 starts exact ones and state 1 those in either case.
    steps: HashMap<(usize, u8), usize>,
    ends: HashMap<usize, NodeId>,
    /// Any of these bytes is enough.
    bytes: ByteSet,
    /// A side that never fails.
    always: Option<NodeId>,
}

impl Earlier {
    fn new() -> Self {
        Self { steps: HashMap::new(), ends: HashMap::new(), bytes: ByteSet::EMPTY, always: None }
    }

    fn add(&mut self, scene: &Scene, side: NodeId) {
        let mut id = side;
        while let Kind::Sequence(items) = &scene.tree[id] {
            let [only] = items[..] else { break };
            id = only;
        }
        match &scene.tree[id] {
            Kind::Repeat { count, .. } if count.min == 0 => self.always = Some(side),
            Kind::Repeat { body, count, .. } if count.min == 1 && scene.facts[*body].is_byte => {
                self.bytes |= scene.facts[*body].first;
            }
            Kind::Literal { bytes, fold } => {
                let end = bytes.iter().fold(usize::from(*fold), |state, &byte| {
                    let fresh = self.steps.len() + 2;
                    *self.steps.entry((state, key(byte, *fold))).or_insert(fresh)
                });
                self.ends.insert(end, side);
            }
            _ => {}
        }
        if scene.facts[id].is_byte {
            self.bytes |= scene.facts[id].first;
        }
    }

    /// Whether an earlier side matches wherever this one does; and which, if that is known.
    fn covering(&self, scene: &Scene, side: NodeId) -> Option<Option<NodeId>> {
        if let Some(winner) = self.always.or_else(|| self.prefix_of(scene, side)) {
            return Some(Some(winner));
        }
        let facts = &scene.facts[side];
        let is_covered = !facts.first.is_empty() && !facts.first.overlaps(!self.bytes);
        (facts.min_len > 0 && is_covered).then_some(None)
    }

    /// An earlier literal that starts the literal that this side starts with.
    fn prefix_of(&self, scene: &Scene, mut id: NodeId) -> Option<NodeId> {
        while let Kind::Sequence(items) = &scene.tree[id] {
            id = *items.first()?;
        }
        let Kind::Literal { bytes, fold } = &scene.tree[id] else { return None };
        let walk = |folded: bool| {
            let mut state = usize::from(folded);
            for &byte in bytes {
                state = *self.steps.get(&(state, key(byte, folded)))?;
                if let Some(&winner) = self.ends.get(&state) {
                    return Some(winner);
                }
            }
            None
        };
        // An exact literal does not cover one that ignores case.
        walk(true).or_else(|| walk(false).filter(|_| !fold))
    }
}

fn key(byte: u8, fold: bool) -> u8 {
    if fold { byte.to_ascii_lowercase() } else { byte }
}
