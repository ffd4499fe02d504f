//! A stream's speed in chunks of 64 KiB against that of a search in memory, and its memory on a
//! text of 10 GB.

#[allow(dead_code, reason = "each benchmark uses its own part")]
mod support;

use std::hint::black_box;
use std::time::{Duration, Instant};

use aardio_pattern::Pattern;
use support::{Model, Tally};

const CHUNK: usize = 64 << 10;

/// Each job's text is repeated to this length: a stream is for texts that outgrow the caches.
const LENGTH: usize = 32 << 20;

fn in_memory(pattern: &Pattern, text: &[u8]) -> Tally {
    if pattern.captures_len() == 1 {
        return pattern.find_iter(text).map(|found| found.len()).collect();
    }
    pattern.captures_iter(text).map(|found| black_box(&found).whole().len()).collect()
}

fn streamed<'a>(pattern: &Pattern, chunks: impl Iterator<Item = &'a [u8]>) -> Tally {
    let (mut stream, mut tally) = (pattern.stream(), Tally::default());
    for chunk in chunks.map(Some).chain([None]) {
        match chunk {
            Some(chunk) => stream.feed(chunk).unwrap(),
            None => stream.finish(),
        }
        while let Some(found) = stream.next_match().unwrap() {
            tally.matches += 1;
            tally.bytes += found.as_bytes().len();
        }
    }
    tally
}

/// Prints a row, and gives the ratio of the speeds, each the best of a few rounds in turn.
fn race(name: &str, source: &str, text: &[u8]) -> f64 {
    let (pattern, text) = (Pattern::new(source).unwrap(), text.repeat(LENGTH.div_ceil(text.len())));
    let (began, mut best) = (Instant::now(), [Duration::MAX; 2]);
    for round in 0.. {
        let start = Instant::now();
        let expected = in_memory(&pattern, &text);
        let middle = Instant::now();
        assert_eq!(streamed(&pattern, text.chunks(CHUNK)), expected, "{name}");
        best = [best[0].min(middle - start), best[1].min(middle.elapsed())];
        if round >= 2 && began.elapsed() > Duration::from_millis(300) {
            break;
        }
    }
    let [whole, chunked] = best.map(|time| text.len() as f64 / 1e6 / time.as_secs_f64());
    println!("| {name} | {whole:.0} | {chunked:.0} | {:.2} |", chunked / whole);
    chunked / whole
}

/// This project's own source, less the lines whose parentheses do not pair up.
fn balanced_source() -> Vec<u8> {
    let is_balanced = |line: &&str| {
        let step = |depth: usize, c| match c {
            '(' => Some(depth + 1),
            ')' => depth.checked_sub(1),
            _ => Some(depth),
        };
        line.chars().try_fold(0, step) == Some(0)
    };
    let files = [include_str!("../src/api/pattern.rs"), include_str!("../src/search/run.rs")];
    let lines = files.iter().flat_map(|file| file.split_inclusive('\n'));
    lines.filter(is_balanced).collect::<String>().into()
}

fn main() {
    // `cargo test --all-targets` runs this too, without optimisation.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let is_wanted = |name: &str| filter.as_ref().is_none_or(|filter| name.contains(filter));
    let (source, jobs) =
        (balanced_source(), support::load(support::WORKLOADS, support::haystacks().as_ref()));

    println!("| job | in memory, MB/s | streamed, MB/s | ratio |\n| --- | ---: | ---: | ---: |");
    let jobs = jobs.iter().filter(|job| job.model != Model::Lines);
    let jobs = jobs.map(|job| (job.name(), job.source(), job.text));
    let ratios: Vec<_> = (jobs.chain([("calls", r"\w+%()", &source[..])]))
        .filter(|(name, ..)| is_wanted(&format!("speed/{name}")))
        .map(|(name, source, text)| race(name, source, text))
        .collect();
    if !ratios.is_empty() {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("| geometric mean of {} | | | {:.2} |", ratios.len(), mean.exp());
    }

    if is_wanted("memory") {
        let (pattern, text) = (Pattern::new(r"\w+%()").unwrap(), source.repeat(100));
        let copies = 10_000_000_000_u64.div_ceil(text.len() as u64) as usize;
        let expected = in_memory(&pattern, &text).matches as u64 * copies as u64;
        let allocated = allocation_counter::measure(|| {
            let chunks = std::iter::repeat_n(&text, copies).flat_map(|text| text.chunks(CHUNK));
            assert_eq!(streamed(&pattern, chunks).matches as u64, expected);
        });
        println!("\n`\\w+%()` on 10 GB of balanced source: {} bytes at most", allocated.bytes_max);
    }
}
