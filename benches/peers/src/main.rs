//! Times this library beside its peers, interleaved in one run, and checks every count.
//!
//! `cargo peers [SECTION...] [JOB...] [--chart FILE]`. With no section it runs all but `alone`.

mod chart;
#[cfg(feature = "regex-syntaxes")]
mod ecmascript;
mod engines;
mod search;
mod special;
#[path = "../../support/mod.rs"]
mod support;
mod timing;

const MORE_WORKLOADS: &str = include_str!("../../more-workloads.json");

const SECTIONS: [&str; 8] =
    ["search", "more", "compile", "match", "replace", "threads", "ecmascript", "alone"];

type Report = fn(&[support::Job]);

fn main() {
    let mut words: Vec<String> = std::env::args().skip(1).collect();
    let chart = words.iter().position(|word| word == "--chart").map(|at| {
        assert!(at + 1 < words.len(), "--chart needs a file name");
        words.drain(at..at + 2).next_back().unwrap()
    });
    let (sections, names): (Vec<_>, Vec<_>) =
        words.into_iter().partition(|word| SECTIONS.contains(&&**word));
    let wanted = |section| {
        if sections.is_empty() { section != "alone" } else { sections.iter().any(|s| s == section) }
    };
    let folder = support::haystacks();
    let [mut jobs, mut more] =
        [support::WORKLOADS, MORE_WORKLOADS].map(|list| support::load(list, folder.as_ref()));
    for name in &names {
        assert!(
            jobs.iter().chain(&more).any(|job| job.name() == name),
            "{name} is no job, nor one of {SECTIONS:?}"
        );
    }
    for list in [&mut jobs, &mut more] {
        list.retain(|job| names.is_empty() || names.iter().any(|name| name == job.name()));
    }

    if wanted("search") {
        let rows = search::report("The shared jobs", &jobs);
        if let Some(path) = chart {
            std::fs::write(&path, chart::draw(&rows))
                .unwrap_or_else(|error| panic!("{path}: {error}"));
        }
    }
    if wanted("more") {
        search::report("Ten more jobs", &more);
    }
    let others: [(_, Report); _] = [
        ("compile", special::compile),
        ("match", special::string_match),
        ("replace", special::replace),
        ("threads", special::threads),
        #[cfg(feature = "regex-syntaxes")]
        ("ecmascript", ecmascript::report),
        ("alone", search::alone),
    ];
    others.iter().filter(|(section, _)| wanted(section)).for_each(|(_, report)| report(&jobs));
}
