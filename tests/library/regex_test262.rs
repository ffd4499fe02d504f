//! The regular expressions of test262, with Node's results, if a checkout has them beside it.
//!
//! For records elsewhere, name their file in `APAT_TEST262` and pass `--include-ignored`.

use std::path::{Path, PathBuf};

use aardio_pattern::{Error, Pattern, PatternBuilder, Syntax};
use serde_json::{Value, json};

/// Not as a literal, since a source may have a bare `/`.
fn compile(source: &str, flags: &str) -> Result<Pattern, Error> {
    let mut builder = PatternBuilder::new();
    builder.syntax(Syntax::EcmaScript).build_literal(format!("/a/{flags}"))?;
    (builder.case_insensitive(flags.contains('i')))
        .multi_line(flags.contains('m'))
        .dot_all(flags.contains('s'))
        .sticky(flags.contains('y'))
        .unicode(flags.contains('u'))
        .unicode_sets(flags.contains('v'))
        .build(source)
}

/// Our result, in the form of the record's `expected`.
fn result(record: &Value) -> Value {
    let field = |key: &str| record[key].as_str();
    let Ok(pattern) = compile(field("source").unwrap(), field("flags").unwrap()) else {
        return json!("error");
    };
    let Some(text) = field("text") else { return json!("ok") };
    let found = pattern.captures_at(text, record["start"].as_u64().unwrap() as usize);
    found.map_or(Value::Null, |found| {
        let spans = (0..found.len()).map(|group| found.get(group).map(|m| [m.start(), m.end()]));
        spans.map(|span| json!(span)).collect()
    })
}

/// Without `u`, JavaScript's `.` takes half of a character past U+FFFF, and ours takes all of it.
fn expected(record: &Value) -> Value {
    let field = |key: &str| record[key].as_str().unwrap_or_default();
    let is_one_pair = field("text").len() == 4 && field("text").chars().count() == 1;
    if is_one_pair && field("source").contains("^.$") && !field("flags").contains(['u', 'v']) {
        return json!([[0, 4]]);
    }
    record["expected"].clone()
}

#[needs_file::test("../shared/test262/records.jsonl")]
fn records_hold_but_for_the_unit() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/test262/records.jsonl");
    let named = std::env::var_os("APAT_TEST262").map(PathBuf::from);
    let records = std::fs::read_to_string(named.unwrap_or(beside)).unwrap();
    let fault = |line| {
        let record: Value = serde_json::from_str(line).unwrap();
        let ours = result(&record);
        (ours != expected(&record)).then(|| format!("{line}\n  ours: {ours}"))
    };
    let faults: Vec<_> = records.lines().filter_map(fault).collect();
    let shown = faults[..faults.len().min(40)].join("\n");
    assert!(faults.is_empty(), "{} records differ:\n{shown}", faults.len());
    assert!(records.lines().count() > 9_000, "the file is cut short");
}
