//! `--diff` and `--in-place`: a file with its matches replaced.

mod atomic;
mod diff;
mod recode;

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::ops::{ControlFlow, Range};

use anyhow::{Context, Result, bail, ensure};
use memchr::memchr;

use crate::find::{Detail, Finder, line};
use crate::input::{Format, NOT_UTF8, Source, unmarked_utf16};
use crate::job::Job;
use crate::output::Output;

const UNCHANGED: &str = "left as it was";

/// Whole lines of the old text, and what stands for them in the new.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

struct Edited {
    text: Vec<u8>,
    changes: Vec<Change>,
}

/// Previews or writes the replacements, and says whether anything matched.
pub fn rewrite(job: &Job, source: &Source, output: &mut Output) -> Result<bool> {
    let Some((bytes, metadata)) = read(job, source)? else { return Ok(false) };
    let format = Format::detect(job.args.input.encoding, &bytes)?;
    let (mark, body) = bytes.split_at(format.mark_len);
    let text = recode::decode(format, body);
    let is_binary = memchr(0, &text).is_some();
    if is_binary && !job.args.input.text {
        return pass_over_binary(job, source, &text);
    }
    // In an unknown encoding, a match may be half of a character.
    let wants_utf8 = format.is_utf8() && !is_binary;
    let is_misread = wants_utf8 && str::from_utf8(&text).is_err();
    // As one line, it would lose everything after a match of `#.*`.
    let is_one_line = !job.args.matching.multiline && !is_binary && line::has_only_cr_ends(&text);
    let Some(edited) = edit(job, &text).context(UNCHANGED)? else {
        if is_misread && job.needs_utf8 {
            job.warn(source, NOT_UTF8);
        } else if is_one_line {
            job.warn(source, line::CR_ONLY);
        } else if let Err(error) = recode::check_round_trip(format, body, &text) {
            job.warn(source, &error.to_string());
        }
        return Ok(false);
    };
    ensure!(!is_misread, "{UNCHANGED}: {NOT_UTF8}");
    ensure!(!is_one_line, "{UNCHANGED}: {}", line::CR_ONLY);
    if edited.changes.is_empty() {
        return Ok(true);
    }
    recode::check_round_trip(format, body, &text).context(UNCHANGED)?;
    let new_body = recode::encode(format, &edited.text, wants_utf8).context(UNCHANGED)?;
    match (source.path(), metadata) {
        (Some(path), Some(metadata)) if job.args.replacing.in_place => {
            atomic::replace(path, &metadata, &[mark, &new_body]).context(UNCHANGED)?;
        }
        _ => {
            let mark = if format.is_utf8() { mark } else { &[] };
            diff::Diff { job, old: &text, edited: &edited, mark }.print(source, output)?;
        }
    }
    Ok(true)
}

/// A file's bytes, and its metadata from before they were read. `None` for a file in a folder
/// whose start shows it to be binary, however large it is.
fn read(job: &Job, source: &Source) -> Result<Option<(Vec<u8>, Option<Metadata>)>> {
    let mut bytes = Vec::new();
    let Some(path) = source.path() else {
        ensure!(!job.args.replacing.in_place, "--in-place cannot write to standard input");
        io::stdin().read_to_end(&mut bytes)?;
        return Ok(Some((bytes, None)));
    };
    let metadata = fs::metadata(path)?;
    ensure!(
        metadata.is_file() || !job.args.replacing.in_place,
        "--in-place writes only to regular files"
    );
    let mut file = File::open(path)?;
    if source.was_found() && !job.args.input.text {
        file.by_ref().take(4 << 10).read_to_end(&mut bytes)?;
        let format = Format::detect(job.args.input.encoding, &bytes)?;
        let head = recode::decode(format, &bytes);
        if memchr(0, &head).is_some() {
            return pass_over_binary(job, source, &head).map(|_| None);
        }
    }
    file.read_to_end(&mut bytes)?;
    Ok(Some((bytes, Some(metadata))))
}

fn pass_over_binary(job: &Job, source: &Source, text: &[u8]) -> Result<bool> {
    if let Some(advice) = unmarked_utf16(text) {
        job.warn(source, &advice);
    } else if !source.was_found() && edit(job, text)?.is_some() {
        bail!("{UNCHANGED}: the file is binary; -a replaces in it all the same");
    }
    Ok(false)
}

/// `None` if nothing matches.
fn edit(job: &Job, old: &[u8]) -> Result<Option<Edited>> {
    let (mut text, mut changes, mut done) = (Vec::new(), Vec::new(), None);
    let mut finder = Finder::new(job.patterns, job.args.matching.multiline, Detail::Replacements);
    let _ = finder.each_block(old, 0, 0, |block, hits| {
        text.extend_from_slice(&old[done.unwrap_or(0)..block.start]);
        done = Some(block.end);
        let start = text.len();
        hits.replace(old, block.clone(), &mut text, |_| {});
        if text[start..] != old[block.clone()] {
            changes.push(Change { old: block, new: start..text.len() });
        }
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(done.map(|done| {
        text.extend_from_slice(&old[done..]);
        Edited { text, changes }
    }))
}
