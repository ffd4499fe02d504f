//! What is searched.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use bstr::ByteSlice;
use tempfile::TempDir;

pub fn sample() -> Result<Vec<u8>> {
    let names = ["sherlock.txt", "opensubtitles/en-sampled.txt"];
    let (Some(novel), Some(subtitles)) = (real(names[0])?, real(names[1])?) else {
        println!("text: generated, since APAT_HAYSTACKS is not set");
        return Ok(generated());
    };
    println!("text: copies of {}", names.join(" and "));
    Ok([novel, subtitles].concat())
}

/// A file of the folder of real texts, if the environment names one.
pub fn real(name: &str) -> Result<Option<Vec<u8>>> {
    let Some(folder) = std::env::var_os("APAT_HAYSTACKS") else { return Ok(None) };
    // Cargo runs a benchmark in its package's folder, not where the user typed the path.
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join(name);
    fs::read(&path).map(Some).with_context(|| path.display().to_string())
}

fn generated() -> Vec<u8> {
    let common: Vec<_> =
        "the of and a to in was that it said upon little door Street".split(' ').collect();
    let rare = ["Sherlock Holmes", "Irene Adler", "1887", "Watson"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < 1_000_000 {
        let words = if rng.u8(..100) == 0 { &rare[..] } else { &common };
        text += words[rng.usize(..words.len())];
        text += if rng.u8(..10) == 0 { ".\n" } else { " " };
    }
    (text + "\n").into()
}

pub fn write_copies(sample: &[u8], least_len: usize, to: &mut impl Write) -> Result<usize> {
    let copies = least_len.div_ceil(sample.len());
    (0..copies).try_for_each(|_| to.write_all(sample))?;
    Ok(copies)
}

/// Files of 1 to 100 lines, fifty to a folder, two folders deep.
pub fn folder(sample: &[u8], files: usize) -> Result<TempDir> {
    let root = TempDir::new()?;
    let mut lines = sample.lines_with_terminator().cycle();
    for index in 0..files {
        let folder = root.path().join(format!("{}/{}", index / 1_000, index / 50 % 20));
        fs::create_dir_all(&folder)?;
        let text: Vec<_> = lines.by_ref().take(1 + index % 100).collect();
        fs::write(folder.join(format!("{index}.txt")), text.concat())?;
    }
    Ok(root)
}

/// One line of the numbers from 1 on.
pub fn write_numbers(count: usize, to: impl Write) -> Result<()> {
    let mut to = std::io::BufWriter::new(to);
    (1..=count).try_for_each(|number| write!(to, "{number} "))?;
    Ok(to.flush()?)
}
