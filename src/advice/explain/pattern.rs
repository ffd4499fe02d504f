//! A pattern by itself: its tree, warnings, worst case and search plan.

use super::words::describe;
use crate::advice::{Warning, excerpt, quoted};
use crate::analysis::Analysis;
use crate::strategy::Engine;
use crate::syntax::{Kind, Span, Tree};
use crate::text::caret::columns;

/// The most warnings, and causes of slowness, that are spelled out.
const MOST_LISTED: usize = 20;

pub(crate) fn explain_pattern(
    source: &[u8],
    written: &Tree,
    engine: &Engine,
    warnings: &[Warning],
) -> String {
    let analysis = &engine.matcher.analysis;
    let title =
        if written.is_in_character_mode() { "Pattern, in character mode" } else { "Pattern" };
    let sections = [
        (title, tree_lines(source, written)),
        ("Warnings", capped(warnings.iter(), Warning::to_string)),
        ("Time", worst_case(source, analysis)),
        ("Search", engine.describe()),
    ];
    let section = |(title, entries): (&str, Vec<String>)| {
        let lines = entries.iter().flat_map(|entry| entry.lines());
        let body: String = lines.map(|line| format!("  {line}\n")).collect();
        format!("{title}:\n{}", if body.is_empty() { "  none\n" } else { &body })
    };
    sections.map(section).join("\n")
}

fn capped<T>(items: impl ExactSizeIterator<Item = T>, show: impl Fn(T) -> String) -> Vec<String> {
    let more = items.len().saturating_sub(MOST_LISTED);
    let listed = items.take(MOST_LISTED).map(show);
    listed.chain((more > 0).then(|| format!("and {more} more"))).collect()
}

/// Each node that is worth a line, in the order of the source: its span, depth and meaning.
pub(crate) fn outline(tree: &Tree) -> Vec<(Span, usize, String)> {
    let mut pending: Vec<_> = match &tree[tree.root()] {
        Kind::Sequence(items) if !items.is_empty() => items.iter().rev().map(|&i| (i, 0)).collect(),
        _ => vec![(tree.root(), 0)],
    };
    let mut rows = Vec::new();
    while let Some((id, depth)) = pending.pop() {
        let (words, children) = describe(tree, id);
        rows.push((tree.span(id), depth, words + if children.is_empty() { "" } else { ":" }));
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    rows
}

/// A line for each node: its source, indented by its depth, and then its meaning.
fn tree_lines(source: &[u8], tree: &Tree) -> Vec<String> {
    /// A longer source pushes its own words aside, not those of every line.
    const WIDEST: usize = 32;

    let row = |(span, depth, words): (Span, usize, String)| {
        let (indent, written) = ("  ".repeat(depth), excerpt(source.get(span).unwrap_or_default()));
        (format!("{indent}{written}"), format!("{indent}{words}"))
    };
    let rows = Vec::from_iter(outline(tree).into_iter().map(row));
    let widths = rows.iter().map(|(written, _)| columns(written));
    let width = widths.max().unwrap_or(0).min(WIDEST);
    let line = |(written, words): (String, String)| {
        format!("{written}{}   {words}", " ".repeat(width.saturating_sub(columns(&written))))
    };
    rows.into_iter().map(line).collect()
}

fn worst_case(source: &[u8], analysis: &Analysis) -> Vec<String> {
    let Analysis { tree, facts, .. } = analysis;
    if analysis.whole().is_linear {
        return vec!["linear in the text, whatever it holds".into()];
    }
    let is_cause = |&id: &usize| {
        !facts[id].is_linear && tree[id].children().all(|child| facts[child].is_linear)
    };
    let causes: Vec<_> = (0..facts.len()).filter(is_cause).collect();
    let mut lines = vec!["not promised to be linear, so search under a budget:".to_string()];
    lines.extend(capped(causes.into_iter(), |id| {
        let why = match tree[id] {
            Kind::Backreference { .. } => "is a backreference",
            _ => "is a boundary whose subpattern has no greatest length",
        };
        format!("  {} {why}", quoted(source.get(tree.span(id)).unwrap_or_default()))
    }));
    lines
}
