//! `--json`.

use bstr::ByteSlice;
use serde_json::{Value, json};

use crate::support::pipe;

pub fn objects(input: impl AsRef<[u8]>, args: &[&str]) -> Vec<Value> {
    let outcome = pipe(input, &[args, &["--json"]].concat());
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    outcome.stdout.lines().map(|line| serde_json::from_slice(line).unwrap()).collect()
}

#[test]
fn gives_spans_and_groups() {
    let found = objects("\"\n中 a=1\r\n", &["-B1", r"(\a)=()\d", "-r", r"\1"]);
    let submatch = json!({
        "match": {"text": "a=1"}, "start": 4, "end": 7, "pattern": 0, "replacement": {"text": "a"},
        "groups": [
            {"match": {"text": "a"}, "start": 4, "end": 5},
            {"match": {"text": ""}, "start": 6, "end": 6},
        ],
    });
    let object = |kind, lines, number, offset, submatches| {
        json!({"type": kind, "data": {
            "path": {"text": "<stdin>"}, "lines": {"text": lines},
            "line_number": number, "absolute_offset": offset, "submatches": submatches,
        }})
    };
    let context = object("context", "\"\n", 1, 0, json!([]));
    assert_eq!(found, [context, object("match", "中 a=1\r\n", 2, 2, json!([submatch]))]);
}

#[test]
fn bytes_that_are_not_utf8_are_base64() {
    let data = &objects(b"a\xFF\n", &["a(.)"])[0]["data"];
    assert_eq!(data["lines"], json!({"bytes": "Yf8K"}));
    assert_eq!(data["submatches"][0]["groups"][0]["match"], json!({"bytes": "/w=="}));
    assert_eq!(objects("a\0", &["a"])[0]["type"], "binary");
}

#[test]
fn a_match_over_lines_is_one_object() {
    let found = objects("x\n(a\nb)\n", &["-U", "-e", "z", "-e", "%()"]);
    let (data, submatch) = (&found[0]["data"], &found[0]["data"]["submatches"][0]);
    assert_eq!((found.len(), &data["line_number"]), (1, &json!(2)));
    assert_eq!([&submatch["start"], &submatch["end"], &submatch["pattern"]], [0, 5, 1]);
}
