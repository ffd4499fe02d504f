//! From a source to its bytes.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read};

use anyhow::{Result, ensure};
use same_file::Handle;

use crate::args::Mode;
use crate::input::{Source, gzip};
use crate::job::Job;

pub type Reader = Box<dyn Read + Send>;

pub fn open(job: &Job, source: &Source) -> Result<Reader> {
    let file = source.path().map(File::open).transpose()?;
    // Its own lines would be found again without end. The walk leaves it out of folders.
    let may_feed_itself = job.args.mode() == Mode::Lines && !source.was_found();
    if let Some(output) = job.output_file.as_ref().filter(|_| may_feed_itself) {
        let input = match &file {
            Some(file) => Handle::from_file(file.try_clone()?),
            None => Handle::stdin(),
        };
        ensure!(input.ok().as_ref() != Some(output), "this file is also the output");
    }
    let reader: Reader = match file {
        Some(file) => Box::new(file),
        None => Box::new(io::stdin()),
    };
    if job.args.input.search_zip { unpacked(reader, source) } else { Ok(reader) }
}

/// `None` for a pipe or a device, whose next bytes may have to be waited for.
pub fn len_on_disk(source: &Source) -> Option<u64> {
    let metadata = match source.path() {
        Some(path) => fs::metadata(path),
        // Windows calls a pipe a file.
        None if cfg!(windows) => return None,
        None => Handle::stdin().and_then(|stdin| stdin.as_file().metadata()),
    };
    metadata.ok().filter(|data| data.is_file()).map(|data| data.len())
}

/// Its first bytes tell a gzip file, since a rotated log may have any name.
fn unpacked(mut reader: Reader, source: &Source) -> Result<Reader> {
    const PIECE: usize = 64 << 10;

    let (mut head, mut len) = (vec![0; PIECE], 0);
    while gzip::is_undecided(&head[..len]) {
        match reader.read(&mut head[len..])? {
            0 => break,
            more => len += more,
        }
    }
    head.truncate(len);
    if gzip::is_gzip(&head) {
        let packed = BufReader::with_capacity(PIECE, Cursor::new(head).chain(reader));
        return Ok(Box::new(gzip::Gunzip::new(packed)));
    }
    if source.path().and_then(|path| path.extension()).is_some_and(|end| end == "gz") {
        ensure!(!gzip::is_undecided(&head), "the gzip data is cut short");
        ensure!(!head.contains(&0), "the gzip data is damaged: it has no gzip header");
    }
    // A terminal would wait again after its end.
    Ok(if head.is_empty() {
        Box::new(io::empty())
    } else {
        Box::new(Cursor::new(head).chain(reader))
    })
}
