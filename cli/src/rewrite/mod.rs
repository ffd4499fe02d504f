//! `--diff` and `--in-place`: a file with its matches replaced.

mod atomic;
mod commit;
mod diff;
mod interrupt;
mod recode;

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::ops::{ControlFlow, Range};

use anyhow::{Context, Result, anyhow, bail, ensure};
use bstr::ByteSlice;
use memchr::memchr;

use crate::find::{Detail, Finder, Hits, line, split};
use crate::input::{Format, GbkSuspicion, LIKELY_GBK, NOT_UTF8, Source, unmarked_utf16};
use crate::job::Job;
use crate::output::Output;
use crate::stats::Stats;
use atomic::Draft;
pub use commit::Committer;
use diff::Diff;
use recode::Encoder;

const UNCHANGED: &str = "left as it was";

/// Previews or writes the replacements, and says whether anything matched.
pub fn rewrite(
    job: &Job,
    source: &Source,
    committer: &mut Committer,
    output: &mut Output,
    stats: &mut Stats,
) -> Result<bool> {
    let Some((bytes, metadata)) = read(job, source)? else { return Ok(false) };
    let format = Format::detect(job.args.input.encoding, &bytes)?;
    let (mark, body) = bytes.split_at(format.mark_len);
    let text = &recode::decode(format, body);
    let is_binary = memchr(0, text).is_some();
    if is_binary && !job.args.input.text {
        return pass_over_binary(job, source, text).map(|()| false);
    }
    job.note_line_ends(text);
    let old = Old { job, source, format, mark, text, is_binary };
    if !old.is_fit_to_edit()? {
        return Ok(false);
    }
    let loss = recode::check_round_trip(format, body, text).err().map(|error| error.to_string());
    let ensure_lossless = || loss.as_ref().map_or(Ok(()), |loss| Err(anyhow!("{loss}")));
    match source.path().zip(metadata).filter(|_| job.args.replacing.in_place) {
        Some((path, metadata)) => {
            let open = || ensure_lossless().and_then(|()| Draft::new(path, metadata.clone()));
            if let Some(draft) = old.edit(open, None, stats).context(UNCHANGED)? {
                committer.commit(source, draft.stage().context(UNCHANGED)?);
            }
        }
        None => {
            let mut diff = Diff::new(job, text, if format.is_utf8() { mark } else { &[] });
            let open = || ensure_lossless().map(|()| io::sink());
            if old.edit(open, Some(&mut diff), stats).context(UNCHANGED)?.is_some() {
                diff.print(source, output)?;
            }
        }
    }
    let has_matches = stats.files_with_matches > 0;
    if let (Some(loss), false) = (loss, has_matches) {
        job.warn(source, &loss);
    }
    Ok(has_matches)
}

/// A file as it is.
struct Old<'a> {
    job: &'a Job<'a>,
    source: &'a Source,
    format: Format,
    mark: &'a [u8],
    text: &'a [u8],
    is_binary: bool,
}

impl Old<'_> {
    fn is_utf8_text(&self) -> bool {
        self.format.is_utf8() && !self.is_binary
    }

    /// A text that is unfit is an error if it has a match.
    fn is_fit_to_edit(&self) -> Result<bool> {
        let Self { job, source, text, .. } = *self;
        let (objection, matters_without_match) = if self.is_utf8_text() && !text.is_utf8() {
            // In an unknown encoding, a match may be half of a character.
            (NOT_UTF8, job.needs_utf8)
        } else if !job.args.matching.multiline && !self.is_binary && line::has_only_cr_ends(text) {
            // As one line, it would lose everything after a match of `#.*`.
            (line::CR_ONLY, true)
        } else {
            let may_be_misread = job.needs_utf8 && self.format.is_assumed && !self.is_binary;
            if may_be_misread && GbkSuspicion::is_raised_by(text) {
                job.warn(source, LIKELY_GBK);
            }
            return Ok(true);
        };
        ensure!(!has_match(job, text).context(UNCHANGED)?, "{UNCHANGED}: {objection}");
        if matters_without_match {
            job.warn(source, objection);
        }
        Ok(false)
    }

    /// Writes the new file to what `open` gives at the first change. `None` if there is no change.
    fn edit<W: Write>(
        &self,
        open: impl Fn() -> Result<W>,
        mut diff: Option<&mut Diff>,
        stats: &mut Stats,
    ) -> Result<Option<W>> {
        let Self { job, text, .. } = *self;
        let (mut encoder, mut done) = (None, 0);
        stats.bytes_searched = text.len() as u64;
        each_selected(job, text, Detail::Replacements, |block, hits| {
            let hits = hits.context("a block came without its matches")?;
            stats.files_with_matches = 1;
            stats.matches += hits.len() as u64;
            stats.matched_lines += line::count(&text[block.clone()]);
            if !hits.changes(text, block.clone())? {
                return Ok(ControlFlow::Continue(()));
            }
            if self.is_binary && self.format.is_utf8() {
                job.check_split(self.source, || split::in_replaced(text, block.clone(), hits))?;
            }
            let encoder = match &mut encoder {
                Some(encoder) => encoder,
                None => encoder.insert(Encoder::new(
                    open()?,
                    self.format,
                    self.mark,
                    self.is_utf8_text(),
                )?),
            };
            encoder.write(&text[done..block.start])?;
            done = block.end;
            hits.replace(text, block.clone(), |piece| encoder.write(piece))?;
            if let Some(diff) = &mut diff {
                diff.add(block, hits)?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        encoder.map(|encoder| encoder.finish(&text[done..])).transpose()
    }
}

/// The blocks that match, as many as `-m` allows.
fn each_selected(
    job: &Job,
    text: &[u8],
    detail: Detail,
    mut selected: impl FnMut(Range<usize>, Option<&mut Hits>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let mut quota = job.args.input.max_count.unwrap_or(u64::MAX);
    if quota == 0 {
        return Ok(());
    }
    let mut finder = Finder::new(job.patterns, job.args.matching.multiline, detail);
    finder.each_block(text, 0, 0, |block, hits| {
        quota -= 1;
        let flow = selected(block, hits)?;
        Ok(if quota == 0 { ControlFlow::Break(()) } else { flow })
    })
}

fn has_match(job: &Job, text: &[u8]) -> Result<bool> {
    let mut is_found = false;
    each_selected(job, text, Detail::None, |_, _| {
        is_found = true;
        Ok(ControlFlow::Break(()))
    })?;
    Ok(is_found)
}

/// A file's bytes, and its metadata from before they were read. `None` for a file in a folder
/// whose start shows it to be binary, however large it is.
fn read(job: &Job, source: &Source) -> Result<Option<(Vec<u8>, Option<Metadata>)>> {
    let (mut bytes, writes) = (Vec::new(), job.args.replacing.in_place);
    let Some(path) = source.path() else {
        ensure!(!writes, "--in-place cannot write to standard input");
        io::stdin().read_to_end(&mut bytes)?;
        return Ok(Some((bytes, None)));
    };
    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file() || !writes, "--in-place writes only to regular files");
    let mut file = File::open(path)?;
    if source.was_found() && !job.args.input.text {
        Read::take(&mut file, 4 << 10).read_to_end(&mut bytes)?;
        let format = Format::detect(job.args.input.encoding, &bytes)?;
        let head = recode::decode(format, &bytes);
        if memchr(0, &head).is_some() {
            return pass_over_binary(job, source, &head).map(|()| None);
        }
    }
    file.read_to_end(&mut bytes)?;
    Ok(Some((bytes, Some(metadata))))
}

fn pass_over_binary(job: &Job, source: &Source, text: &[u8]) -> Result<()> {
    if let Some(advice) = unmarked_utf16(text) {
        job.warn(source, &advice);
    } else if !source.was_found() && has_match(job, text)? {
        bail!("{UNCHANGED}: the file is binary; -a replaces in it all the same");
    }
    Ok(())
}
