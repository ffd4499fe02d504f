//! The patterns as the user wrote them: on the command line, and in the files of `-f`.

use std::fs;
use std::io::{self, Read};

use anyhow::{Context, Result, ensure};
use bstr::ByteSlice;

use super::line;
use crate::args::Args;
use crate::input::{Charset, Format, GbkSuspicion, Source, unmarked_utf16};
use crate::status::Status;

pub struct Written<'a> {
    pub source: Vec<u8>,
    /// Its file and line number.
    pub place: Option<(&'a Source, usize)>,
}

pub fn gather<'a>(args: &'a Args, status: &Status) -> Result<Vec<Written<'a>>> {
    let given = args.patterns().iter().map(|source| source.as_encoded_bytes().to_vec());
    let mut all: Vec<_> = given.map(|source| Written { source, place: None }).collect();
    for file in &args.matching.file {
        let text = read(file, args.input.encoding, status).with_context(|| format!("-f {file}"))?;
        let lines = text.lines().zip(1..);
        warn_of_empty_lines(&text, file, status);
        all.extend(
            lines.map(|(line, n)| Written { source: line.to_vec(), place: Some((file, n)) }),
        );
    }
    Ok(all)
}

/// As in grep, such a line is a pattern. It is seldom meant to be.
fn warn_of_empty_lines(text: &[u8], file: &Source, status: &Status) {
    let mut empty = text.lines().zip(1..).filter(|(line, _)| line.is_empty());
    // Alone in its file, it can only be meant.
    let Some((_, first)) = empty.next().filter(|_| text.lines().nth(1).is_some()) else { return };
    let others = match empty.count() {
        0 => String::new(),
        more => format!(", as do {more} more in this file"),
    };
    status.warn(format_args!(
        "{file}:{first}: this empty line is a pattern that matches everywhere{others}; remove it \
         unless that is meant"
    ));
}

fn read(file: &Source, charset: Charset, status: &Status) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match file.path() {
        Some(path) => bytes = fs::read(path)?,
        None => _ = io::stdin().read_to_end(&mut bytes)?,
    }
    // `-E` names the encoding of the files to search, and patterns are UTF-8 whatever that is.
    let format =
        Format::detect(if charset == Charset::Raw { charset } else { Charset::Auto }, &bytes)?;
    if let Some(encoding) = format.encoding {
        let text =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[format.mark_len..]);
        let text = text.filter(|text| unmarked_utf16(text.as_bytes()).is_none()).context(
            "patterns must be UTF-8, or UTF-16 with a byte-order mark; convert the file, as with \
             `iconv -f gbk -t utf-8`, or take its bytes as they are with -E none",
        )?;
        bytes = text.into_owned().into_bytes();
    }
    if format.is_assumed && GbkSuspicion::is_raised_by(&bytes) {
        status.warn(format_args!(
            "-f {file}: patterns must be UTF-8, and these look like GBK; if they are, convert the \
             file with `iconv -f gbk -t utf-8`"
        ));
    }
    ensure!(
        !line::has_only_cr_ends(&bytes),
        r"its lines end with CR alone; convert it with `tr '\r' '\n'`"
    );
    Ok(bytes)
}
