//! Which group goes in which column of a table, and what the columns are called.

use std::collections::{HashMap, HashSet};

use aardio_pattern::Pattern;
use anyhow::{Result, ensure};

use crate::find::Patterns;

/// Groups of one name share a column, and so do those of one number that have no name.
pub struct Columns {
    pub names: Vec<String>,
    /// For each pattern, its pairs of column and group, in order.
    pub groups: Vec<Vec<(usize, usize)>>,
}

impl Columns {
    /// `given` is the value of `--names`.
    pub fn new(patterns: &Patterns, given: Option<&str>) -> Result<Self> {
        let (mut names, mut known) = (Vec::new(), HashMap::new());
        let mut column_of = |name: String| {
            *known.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() - 1
            })
        };
        let mut groups = Vec::new();
        for pattern in patterns.iter() {
            let mut pairs: Vec<_> =
                named_groups(pattern).map(|(name, group)| (column_of(name), group)).collect();
            pairs.sort_unstable();
            groups.push(pairs);
        }
        if let Some(given) = given {
            names = renamed(&names, given)?;
        }
        Ok(Self { names, groups })
    }
}

/// A pattern without groups has its whole match.
fn named_groups(pattern: &Pattern) -> impl Iterator<Item = (String, usize)> {
    let names: HashMap<_, _> = pattern.group_names().map(|(name, group)| (group, name)).collect();
    let count = pattern.captures_len();
    (usize::from(count > 1)..count).map(move |group| {
        (names.get(&group).map_or_else(|| group.to_string(), |&name| name.into()), group)
    })
}

fn renamed(own: &[String], given: &str) -> Result<Vec<String>> {
    let names: Vec<_> = given.split(',').map(|name| name.trim().to_string()).collect();
    let plural = |count| if count == 1 { "" } else { "s" };
    ensure!(
        names.len() == own.len(),
        "--names has {} name{}, but the groups make {} column{}: {}",
        names.len(),
        plural(names.len()),
        own.len(),
        plural(own.len()),
        own.join(","),
    );
    let mut seen = HashSet::new();
    for name in &names {
        ensure!(!name.is_empty(), "--names has an empty name");
        ensure!(seen.insert(name), "--names has `{name}` twice");
    }
    Ok(names)
}
