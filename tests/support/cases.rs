//! Reads case files. Their format is described in `tests/cases/README.md`.

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use serde_json::Value;

use super::reference::Span;

pub struct Case {
    /// The file, line number and line, for failure messages.
    pub origin: String,
    pub pattern: Vec<u8>,
    pub ignore_case: bool,
    pub text: Vec<u8>,
    pub expected: Expected,
}

pub enum Expected {
    Matches { start: usize, spans: Vec<Vec<Span>> },
    Replacement { template: Vec<u8>, limit: Option<usize>, result: Vec<u8>, count: usize },
    BadPattern { kind: String, span: Option<Span>, suggestion: Option<Option<String>> },
    BadTemplate { template: Vec<u8>, kind: String },
}

/// Every case in `tests/cases`.
pub fn own() -> Vec<Case> {
    in_folder("tests/cases")
}

pub fn in_folder(folder: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "jsonl"))
        .collect();
    paths.sort();
    assert!(!paths.is_empty(), "no case files");
    paths.iter().flat_map(|path| read(path)).collect()
}

/// The cases in `../shared/cases.jsonl`, which a checkout need not have.
pub fn shared() -> Option<Vec<Case>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases.jsonl");
    path.exists().then(|| read(&path))
}

/// Runs `check` on every case, going on after a failure so that one run shows them all.
pub fn check_all(cases: &[Case], check: fn(&Case)) {
    let failed = cases.iter().filter(|case| catch_unwind(|| check(case)).is_err());
    let origins: Vec<_> = failed.map(|case| case.origin.as_str()).collect();
    assert!(origins.is_empty(), "failed:\n{}", origins.join("\n"));
}

fn read(path: &Path) -> Vec<Case> {
    let name = path.file_name().unwrap().to_string_lossy();
    let lines = fs::read_to_string(path).unwrap();
    let cases = lines.lines().zip(1..).map(|(line, number)| {
        let origin = format!("{name}:{number}: {line}");
        let json = serde_json::from_str(line).unwrap_or_else(|error| panic!("{origin}: {error}"));
        parse(&json, origin)
    });
    cases.collect()
}

fn parse(json: &Value, origin: String) -> Case {
    let string = |key: &str| json[key].as_str().map(String::from);
    let required = |key| bytes(json, key).unwrap_or_else(|| panic!("{origin}: no {key}"));
    let expected = match (bytes(json, "template"), string("error")) {
        (None, None) => Expected::Matches {
            start: json.get("start").map_or(0, number),
            spans: list(&json["spans"], |groups| list(groups, span)),
        },
        (Some(template), None) => Expected::Replacement {
            template,
            limit: json.get("limit").map(number),
            result: required("result"),
            count: number(&json["count"]),
        },
        (None, Some(kind)) => Expected::BadPattern {
            kind,
            span: json.get("span").map(span),
            suggestion: json.get("suggestion").map(|_| string("suggestion")),
        },
        (Some(template), Some(kind)) => Expected::BadTemplate { template, kind },
    };
    Case {
        pattern: required("pattern"),
        ignore_case: json["ignore_case"] == true,
        text: match expected {
            Expected::BadPattern { .. } => Vec::new(),
            _ => required("text"),
        },
        expected,
        origin,
    }
}

fn bytes(json: &Value, key: &str) -> Option<Vec<u8>> {
    if let Some(text) = json[key].as_str() {
        return Some(text.into());
    }
    let hex = json[format!("{key}_hex")].as_str()?;
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    Some((0..hex.len()).step_by(2).map(byte).collect())
}

fn number(json: &Value) -> usize {
    json.as_u64().unwrap().try_into().unwrap()
}

fn span(json: &Value) -> Span {
    (number(&json[0]), number(&json[1]))
}

fn list<T>(json: &Value, each: impl Fn(&Value) -> T) -> Vec<T> {
    json.as_array().unwrap().iter().map(each).collect()
}
