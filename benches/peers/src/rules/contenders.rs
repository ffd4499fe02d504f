//! The ways to run a rule file. Each gives the job's total.

use std::hint::black_box;

use aardio_pattern::{Captures, PatternBuilder, PatternSet, Syntax};

use super::hyperscan::Hyperscan;
use super::jobs::Job;
use crate::timing::Work;

pub fn compile(rules: &[String]) -> PatternSet {
    let mut builder = PatternBuilder::new();
    builder.syntax(Syntax::EcmaScript);
    PatternSet::from_patterns(rules.iter().map(|rule| builder.build(rule).unwrap())).unwrap()
}

pub fn compile_filtered(rules: &[String]) -> Option<regex_filtered::Regexes> {
    regex_filtered::Builder::new().push_all(rules).ok()?.build().ok()
}

fn score((rule, found): (usize, Captures)) -> usize {
    1 + rule + black_box(&found).whole().len()
}

fn total<'a>(job: &'a Job, mut of_record: impl FnMut(&[u8]) -> usize + 'a) -> Work<'a, usize> {
    Box::new(move || job.records.iter().map(|record| of_record(record)).sum())
}

pub fn our_set<'a>(job: &'a Job, set: &'a PatternSet) -> Work<'a, usize> {
    let count = |text: &[u8], rule: usize| set.patterns()[rule].find_iter(text).count();
    match job.counts_all {
        true => {
            total(job, move |text| set.matches(text).iter().map(|&rule| count(text, rule)).sum())
        }
        false => total(job, |text| set.first(text).map_or(0, score)),
    }
}

pub fn our_loop<'a>(job: &'a Job, set: &'a PatternSet) -> Work<'a, usize> {
    let rules = || set.patterns().iter();
    match job.counts_all {
        true => total(job, move |text| rules().map(|rule| rule.find_iter(text).count()).sum()),
        false => total(job, move |text| {
            let found = rules().enumerate().find_map(|(at, rule)| Some((at, rule.captures(text)?)));
            found.map_or(0, score)
        }),
    }
}

pub fn regex_loop(job: &Job) -> Option<Work<'_, usize>> {
    let build = |rule: &String| regex::bytes::RegexBuilder::new(rule).unicode(false).build().ok();
    let rules: Vec<_> = job.rules.iter().map(build).collect::<Option<_>>()?;
    let mut groups: Vec<_> = rules.iter().map(|rule| rule.capture_locations()).collect();
    Some(total(job, move |text| match job.counts_all {
        true => rules.iter().map(|rule| rule.find_iter(text).count()).sum(),
        false => (rules.iter().zip(&mut groups).enumerate())
            .find_map(|(at, (rule, groups))| Some(1 + at + rule.captures_read(groups, text)?.len()))
            .unwrap_or(0),
    }))
}

/// PCRE2's JIT, on the rules that something else has picked.
struct Jit(Vec<(pcre2::bytes::Regex, pcre2::bytes::CaptureLocations)>);

impl Jit {
    fn new(job: &Job) -> Self {
        let build =
            |rule: &String| pcre2::bytes::RegexBuilder::new().jit(true).build(rule).unwrap();
        let with_groups = |rule: pcre2::bytes::Regex| {
            let groups = rule.capture_locations();
            (rule, groups)
        };
        Self(job.rules.iter().map(build).map(with_groups).collect())
    }

    fn confirm(
        &mut self,
        job: &Job,
        text: &[u8],
        mut picked: impl Iterator<Item = usize>,
    ) -> usize {
        if job.counts_all {
            return picked.map(|at| self.0[at].0.find_iter(text).count()).sum();
        }
        let score = |at: usize| {
            let (rule, groups) = &mut self.0[at];
            Some(1 + at + rule.captures_read(groups, text).unwrap()?.as_bytes().len())
        };
        picked.find_map(score).unwrap_or(0)
    }
}

pub fn jit_loop(job: &Job) -> Work<'_, usize> {
    let mut jit = Jit::new(job);
    total(job, move |text| jit.confirm(job, text, 0..job.rules.len()))
}

pub fn filtered(job: &Job, filter: regex_filtered::Regexes) -> Work<'_, usize> {
    let mut jit = Jit::new(job);
    total(job, move |text| {
        let string = String::from_utf8_lossy(text);
        jit.confirm(job, text, filter.matching(&string).map(|pair| pair.0))
    })
}

pub fn hyperscan(job: &Job, mut filter: Hyperscan) -> Work<'_, usize> {
    let (mut jit, mut picked) = (Jit::new(job), Vec::new());
    total(job, move |text| {
        filter.pick(text, &mut picked);
        jit.confirm(job, text, picked.iter().copied())
    })
}
