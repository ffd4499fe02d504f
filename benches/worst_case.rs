//! Time and peak memory on hostile input, and memory on a very large ordinary text.

#[path = "../tests/support/hostile.rs"]
mod hostile;

use std::time::Instant;

use aardio_pattern::{Budget, Pattern};

/// Iterates over all matches under the default budget: the seconds, and the most bytes allocated.
fn measure(source: &str, text: &[u8]) -> (f64, u64) {
    let (pattern, budget) = (Pattern::new(source).unwrap(), Budget::new());
    let start = Instant::now();
    let allocated = allocation_counter::measure(|| {
        let search = pattern.with_budget(&budget);
        if pattern.captures_len() > 1 {
            search.captures_iter(text).for_each(|found| drop(found.unwrap()));
        } else {
            search.find_iter(text).for_each(|found| _ = found.unwrap());
        }
    });
    (start.elapsed().as_secs_f64(), allocated.bytes_max)
}

fn main() {
    // `cargo test --all-targets` runs this too, without optimisation.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let cell = |text: &str| format!("`{}`", text.replace('|', r"\|"));
    println!("| pattern | text of 10 MB (`*` repeats) | seconds | bytes for each text byte |");
    println!("| --- | --- | ---: | ---: |");
    for (source, pieces) in hostile::CASES {
        let text = hostile::text(pieces, 10_000_000);
        let (seconds, bytes) = measure(source, &text);
        let (pieces, share) = (cell(&format!("{pieces:?}")), bytes as f64 / text.len() as f64);
        println!("| {} | {pieces} | {seconds:.3} | {share:.2} |", cell(source));
    }

    println!(
        "\n| pattern, on 1 GB of ordinary lines | seconds | bytes allocated |\n| --- | ---: | ---: |"
    );
    let text =
        hostile::text(&["*Call Mr Holmes (at 221b), said Watson, waiting.\n"], 1_000_000_000);
    for source in
        ["Holmes", r"\w+", r"(\w+)\s+Holmes", r"\a+ing!\W", "%()", r"\w*\d", r"^.*?xyz", r".*\d"]
    {
        let (seconds, bytes) = measure(source, &text);
        println!("| {} | {seconds:.2} | {bytes} |", cell(source));
    }
}
