//! How each peer compiles and runs a job. Each reuses its capture buffers.

use std::hint::black_box;

use aardio_pattern::Pattern;
use mlua::{Function, Lua, Table};

use crate::support::{Job, Model, Tally};
use crate::timing::Work;

pub const NAMES: [&str; 5] = ["ours", "regex", "PCRE2 JIT", "PCRE2", "Lua"];

/// One for each of [`NAMES`] that can say the job's pattern.
pub fn contenders<'a>(job: &'a Job, lua: &Lua) -> [Option<Work<'a, Tally>>; 5] {
    let ours = Pattern::new(job.source()).unwrap();
    [
        Some(Box::new(move || job.run(&ours))),
        job.field("regex").map(|source| with_regex(job, compile_regex(source))),
        job.field("pcre2").map(|source| with_pcre2(job, compile_pcre2(source, true))),
        job.field("pcre2").map(|source| with_pcre2(job, compile_pcre2(source, false))),
        job.field("lua").map(|source| with_lua(job, source, lua)),
    ]
}

pub fn compile_regex(source: &str) -> regex::bytes::Regex {
    regex::bytes::RegexBuilder::new(source)
        .unicode(false)
        .dot_matches_new_line(true)
        .build()
        .unwrap()
}

pub fn compile_pcre2(source: &str, jit: bool) -> pcre2::bytes::Regex {
    pcre2::bytes::RegexBuilder::new().dotall(true).jit(jit).build(source).unwrap()
}

/// Runs a job through a function that gives the span of the next match from an offset.
fn drive(job: &Job, mut next: impl FnMut(&[u8], usize) -> Option<(usize, usize)>) -> Tally {
    if job.model == Model::Lines {
        return job
            .lines
            .iter()
            .filter_map(|line| next(line, 0))
            .map(|(start, end)| end - start)
            .collect();
    }
    let mut at = 0;
    std::iter::from_fn(|| {
        let (start, end) = (at <= job.text.len()).then(|| next(job.text, at))??;
        at = end + usize::from(start == end);
        Some(end - start)
    })
    .collect()
}

fn with_regex(job: &Job, regex: regex::bytes::Regex) -> Work<'_, Tally> {
    let mut groups = regex.capture_locations();
    Box::new(move || match job.model {
        Model::Find => regex.find_iter(job.text).map(|found| found.len()).collect(),
        _ => drive(job, |text, at| {
            regex
                .captures_read_at(black_box(&mut groups), text, at)
                .map(|found| (found.start(), found.end()))
        }),
    })
}

fn with_pcre2(job: &Job, regex: pcre2::bytes::Regex) -> Work<'_, Tally> {
    let mut groups = regex.capture_locations();
    Box::new(move || {
        drive(job, |text, at| {
            regex
                .captures_read_at(&mut groups, text, at)
                .unwrap()
                .map(|found| (found.start(), found.end()))
        })
    })
}

/// The loop runs inside Lua, so that no crossing is timed.
fn with_lua<'a>(job: &Job, source: &str, lua: &Lua) -> Work<'a, Tally> {
    const FIND: &str = "
        local texts, pattern, once = ...
        local find, matches, bytes = string.find, 0, 0
        for _, text in ipairs(texts) do
            local first, last = find(text, pattern)
            while first do
                matches, bytes = matches + 1, bytes + last - first + 1
                if once then break end
                first, last = find(text, pattern, math.max(first, last) + 1)
            end
        end
        return matches, bytes";
    let once = job.model == Model::Lines;
    let texts = lua_strings(lua, if once { &job.lines } else { std::slice::from_ref(&job.text) });
    let find = lua_function(lua, FIND).bind((texts, source, once)).unwrap();
    Box::new(move || find.call(()).map(|(matches, bytes)| Tally { matches, bytes }).unwrap())
}

pub fn lua_function(lua: &Lua, body: &str) -> Function {
    lua.load(body).into_function().unwrap()
}

pub fn lua_strings(lua: &Lua, texts: &[&[u8]]) -> Table {
    lua.create_sequence_from(texts.iter().map(|text| lua.create_string(text).unwrap())).unwrap()
}
