//! Times this library on the shared jobs, after checking each one's counts.

mod support;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Pattern, PatternBuilder};
use criterion::{Criterion, Throughput};
use std::time::Duration;

fn search(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("search");
    group
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(20);
    for job in support::load(support::WORKLOADS, support::haystacks().as_ref()) {
        let pattern = Pattern::new(job.source()).unwrap();
        // A generated text has no recorded counts, so the engine without shortcuts gives them.
        let plain =
            || job.run(&PatternBuilder::new().tuning(Tuning::plain()).build(job.source()).unwrap());
        assert_eq!(job.run(&pattern), job.recorded.unwrap_or_else(plain), "{}", job.name());
        group.throughput(Throughput::BytesDecimal(job.text.len() as u64));
        group.bench_function(job.name(), |bencher| bencher.iter(|| job.run(&pattern)));
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    search(&mut criterion);
    criterion.final_summary();
}
