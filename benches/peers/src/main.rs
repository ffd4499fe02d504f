//! Times this library beside its peers, interleaved in one run, and checks every count.
//!
//! `cargo peers [SECTION...] [JOB...] [--chart FILE]`. With no section it runs all but `shortcuts`
//! and `alone`. A job is named by the start of its name.

mod characters;
mod chart;
mod ecmascript;
mod engines;
mod faces;
mod rules;
mod search;
mod sets;
mod special;
#[path = "../../support/mod.rs"]
mod support;
mod timing;
mod wide;
mod wide_report;

const MORE_WORKLOADS: &str = include_str!("../../more-workloads.json");
const RECORDS: &str = include_str!("../../extraction-workloads.json");

const USUAL_SECTIONS: [&str; 16] = [
    "records",
    "faces",
    "wide",
    "extraction",
    "search",
    "more",
    "compile",
    "match",
    "replace",
    "threads",
    "ecmascript",
    "characters",
    "sets",
    "rules",
    "few-rules",
    "many-rules",
];
const OTHER_SECTIONS: [&str; 2] = ["shortcuts", "alone"];

fn main() {
    let mut words: Vec<String> = std::env::args().skip(1).collect();
    let chart = words.iter().position(|word| word == "--chart").map(|at| {
        assert!(at + 1 < words.len(), "--chart needs a file name");
        words.drain(at..at + 2).next_back().unwrap()
    });
    let (mut sections, names): (Vec<_>, Vec<_>) = (words.iter().map(String::as_str))
        .partition(|word| USUAL_SECTIONS.contains(word) || OTHER_SECTIONS.contains(word));
    if sections.is_empty() {
        sections = USUAL_SECTIONS.into();
    }
    let folder = support::haystacks();
    let [mut jobs, mut more, mut records] = [support::WORKLOADS, MORE_WORKLOADS, RECORDS]
        .map(|list| support::load(list, folder.as_ref()));
    let prose = jobs[0].text;
    let mut rules = rules::load(folder.as_deref(), prose);
    let [mut wide, mut extraction] = ["wide.json", "extraction.json"]
        .map(|list| folder.as_ref().map(|folder| wide::load(folder, list)).unwrap_or_default());
    for name in &names {
        let shared = jobs.iter().chain(&more).chain(&records).map(support::Job::name);
        let shared = shared.chain(rules.iter().map(|job| &job.name[..]));
        let mut known = shared.chain(wide.iter().chain(&extraction).map(wide::Job::name));
        assert!(known.any(|known| known.starts_with(name)), "{name} is no job, and no section");
    }
    let is_wanted = |job: &str| names.is_empty() || names.iter().any(|name| job.starts_with(name));
    jobs.retain(|job| is_wanted(job.name()));
    more.retain(|job| is_wanted(job.name()));
    records.retain(|job| is_wanted(job.name()));
    rules.retain(|job| is_wanted(&job.name));
    wide.retain(|job| is_wanted(job.name()));
    extraction.retain(|job| is_wanted(job.name()));
    let outside: Vec<_> = wide.iter().chain(&extraction).collect();

    let shared: Vec<_> = jobs.iter().chain(&more).chain(&records).collect();
    for section in sections {
        match section {
            "wide" if wide.is_empty() => println!("Skipped: the wide set needs APAT_HAYSTACKS.\n"),
            "extraction" if extraction.is_empty() => {
                println!("Skipped: the extraction set needs APAT_HAYSTACKS.\n")
            }
            "extraction" => {
                wide_report::beside_peers("Extraction", &extraction, &wide_report::EXTRACTION);
            }
            "wide" => {
                let rows = wide_report::beside_peers("The wide set", &wide, &wide_report::WIDE);
                if let Some(path) = &chart {
                    std::fs::write(path, chart::draw(&rows))
                        .unwrap_or_else(|error| panic!("{path}: {error}"));
                }
            }
            "search" => search::report("The first 27 jobs", &jobs),
            "more" => search::report("Ten jobs on generated texts", &more),
            "records" => search::report("Taking lines apart", &records),
            "faces" => faces::report(&records),
            "compile" => special::compile(&jobs),
            "match" => special::string_match(&jobs),
            "replace" => special::replace(&jobs),
            "threads" => special::threads(&jobs),
            "ecmascript" => ecmascript::report(&jobs),
            "characters" => characters::report(&shared, &wide),
            "sets" => sets::report(&jobs),
            "rules" => rules::beside_peers(&rules),
            "few-rules" => rules::beside_a_loop(&rules),
            "many-rules" => rules::growth(prose),
            "shortcuts" => wide_report::without_each_shortcut(&outside, &shared),
            _ => search::alone(&shared, &outside),
        }
    }
}
