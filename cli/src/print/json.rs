//! `--json`: one object a line, in the shape of ripgrep's, with groups added.

use std::ops::Range;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::{Block, Role};
use crate::find::Hit;

pub fn block(to: &mut Vec<u8>, path: &[u8], block: &Block, replaces: bool) {
    let submatches = block.hits.all().iter().map(|hit| submatch(block, hit, replaces));
    let data = json!({
        "path": text(path),
        "lines": text(&block.text[block.span.clone()]),
        "line_number": block.line_number,
        "absolute_offset": block.offset,
        "submatches": submatches.collect::<Value>(),
    });
    write(to, if block.role == Role::Selected { "match" } else { "context" }, &data);
}

pub fn binary_match(to: &mut Vec<u8>, path: &[u8]) {
    write(to, "binary", &json!({ "path": text(path) }));
}

fn write(to: &mut Vec<u8>, kind: &str, data: &Value) {
    to.extend_from_slice(format!("{{\"type\":\"{kind}\",\"data\":{data}}}\n").as_bytes());
}

fn submatch(block: &Block, hit: &Hit, replaces: bool) -> Value {
    // Lookaround can put a group outside the block, and even before it.
    let relative = |at: usize| at as i64 - block.span.start as i64;
    let stretch = |span: &Range<usize>| {
        json!({
            "match": text(&block.text[span.clone()]),
            "start": relative(span.start),
            "end": relative(span.end),
        })
    };
    let mut object = stretch(&hit.span);
    object["pattern"] = hit.pattern.into();
    object["groups"] =
        block.hits.groups(hit).iter().map(|group| group.as_ref().map(stretch)).collect();
    if replaces {
        object["replacement"] = text(block.hits.replacement(hit));
    }
    object
}

fn text(bytes: &[u8]) -> Value {
    match str::from_utf8(bytes) {
        Ok(text) => json!({ "text": text }),
        Err(_) => json!({ "bytes": BASE64_STANDARD.encode(bytes) }),
    }
}
