//! Runs one job in one way, for `.ci/platforms instructions` to count what an emulator executes.
//!
//! With no arguments it lists each job and way, with the text's length.

use std::hint::black_box;

use aardio_pattern::PatternBuilder;
use aardio_pattern::internals::{Level, Tuning};
use memchr::{memchr_iter, memchr3_iter, memmem};

const TEXT: &[u8] = include_bytes!("../LICENSE-APACHE");

type Peer = fn(&[u8]) -> usize;

const JOBS: [(&str, &str, Option<Peer>); 7] = [
    (
        "rare-byte",
        "Y",
        Some(|text| memchr_iter(b'Y', text).map(black_box).fold(0, |count, _| count + 1)),
    ),
    ("three-bytes", "[YZ;]", Some(|text| memchr3_iter(b'Y', b'Z', b';', text).count())),
    ("literal", "trademarks", Some(|text| memmem::find_iter(text, "trademarks").count())),
    ("digits", r"\d+", None),
    ("words", r"\w+", None),
    ("alternatives", "<patent>|<warranty>|<Notice>", None),
    ("lazy-run", "Definitions.*?APPENDIX", None),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [job, way, passes] = &arguments[..] else {
        for (job, _, peer) in JOBS {
            let ways = ["vector", "portable"].into_iter().chain(peer.map(|_| "memchr"));
            ways.for_each(|way| println!("{job} {way} {}", TEXT.len()));
        }
        return;
    };
    let (_, source, peer) = JOBS.into_iter().find(|known| known.0 == job).expect("a listed job");
    let mut tuning = Tuning::default();
    if way == "portable" {
        tuning.level = Level::available().last().expect("every CPU has the portable level");
    }
    let pattern = PatternBuilder::new().tuning(tuning).build(source).expect("it compiles");
    let ours = || pattern.find_iter(black_box(TEXT)).count();
    assert!(peer.is_none_or(|peer| peer(TEXT) == ours()));
    for _ in 0..passes.parse().expect("a number of passes") {
        black_box(peer.filter(|_| way == "memchr").map_or_else(ours, |peer| peer(black_box(TEXT))));
    }
}
