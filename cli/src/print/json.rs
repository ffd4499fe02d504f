//! `--json`: one object a line, in the shape of ripgrep's, with groups added. Each is written as
//! it goes, with its keys in alphabetical order.

use std::io::{self, Write};
use std::ops::Range;

use anyhow::Result;
use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;

use super::{Block, Role};
use crate::find::{Hit, Hits};

pub fn block(
    to: &mut impl Write,
    path: &[u8],
    block: &Block,
    hits: Option<&mut Hits>,
    replaces: bool,
) -> Result<()> {
    let kind = if block.role == Role::Selected { "match" } else { "context" };
    write!(to, r#"{{"type":"{kind}","data":{{"#)?;
    number(to, r#""absolute_offset":"#, block.offset)?;
    number(to, r#","line_number":"#, block.line_number)?;
    text(to, r#","lines":"#, block.bytes())?;
    text(to, r#","path":"#, path)?;
    to.write_all(br#","submatches":["#)?;
    if let Some(hits) = hits {
        let (mut pass, mut comma) = (hits.pass(), "");
        while let Some(hit) = pass.next()? {
            to.write_all(std::mem::replace(&mut comma, ",").as_bytes())?;
            submatch(to, block, &hit, replaces)?;
        }
    }
    Ok(to.write_all(b"]}}\n")?)
}

pub fn binary_match(to: &mut impl Write, path: &[u8]) -> io::Result<()> {
    text(to, r#"{"type":"binary","data":{"path":"#, path)?;
    to.write_all(b"}}\n")
}

fn submatch(to: &mut impl Write, block: &Block, hit: &Hit, replaces: bool) -> io::Result<()> {
    number(to, r#"{"end":"#, relative(block, hit.span.end))?;
    to.write_all(br#","groups":["#)?;
    for (index, span) in hit.groups.iter().enumerate() {
        to.write_all(if index > 0 { b"," } else { b"" })?;
        match span {
            Some(span) => group(to, block, span)?,
            None => to.write_all(b"null")?,
        }
    }
    text(to, r#"],"match":"#, &block.text[hit.span.clone()])?;
    number(to, r#","pattern":"#, hit.pattern)?;
    if replaces {
        text(to, r#","replacement":"#, hit.replacement)?;
    }
    number(to, r#","start":"#, relative(block, hit.span.start))?;
    to.write_all(b"}")
}

fn group(to: &mut impl Write, block: &Block, span: &Range<usize>) -> io::Result<()> {
    number(to, r#"{"end":"#, relative(block, span.end))?;
    text(to, r#","match":"#, &block.text[span.clone()])?;
    number(to, r#","start":"#, relative(block, span.start))?;
    to.write_all(b"}")
}

/// Lookaround can put a group outside the block, and even before it.
fn relative(block: &Block, at: usize) -> i64 {
    at as i64 - block.span.start as i64
}

fn number(to: &mut impl Write, lead: &str, value: impl itoa::Integer) -> io::Result<()> {
    to.write_all(lead.as_bytes())?;
    to.write_all(itoa::Buffer::new().format(value).as_bytes())
}

fn text(to: &mut impl Write, lead: &str, bytes: &[u8]) -> io::Result<()> {
    to.write_all(lead.as_bytes())?;
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        to.write_all(br#"{"text":"#)?;
        serde_json::to_writer(&mut *to, text)?;
        return to.write_all(b"}");
    }
    to.write_all(br#"{"bytes":""#)?;
    let mut encoder = EncoderWriter::new(to, &BASE64_STANDARD);
    // It may take nothing while it empties its buffer, which `write_all` would call an error.
    let mut rest = bytes;
    while !rest.is_empty() {
        rest = &rest[encoder.write(rest)?..];
    }
    encoder.finish()?.write_all(br#""}"#)
}
