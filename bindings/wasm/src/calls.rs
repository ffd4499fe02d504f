//! The operations, numbered as in `js/module.ts`.

use std::collections::HashMap;

use aardio_pattern::{
    Budget, Cursor, Error, Pattern, PatternBuilder, Syntax, Warning, escape, hosting,
};

use crate::reply::Reply;
use crate::set::Sets;

const COMPILE: u32 = 0;
const ESCAPE: u32 = 1;
const FIND: u32 = 2;
const COUNT: u32 = 3;
const REPLACE: u32 = 4;
const WARNINGS: u32 = 5;
const TEMPLATE_WARNINGS: u32 = 6;
const EXPLAIN: u32 = 7;
const OUTLINE: u32 = 8;
const MISS: u32 = 9;
const TRANSLATE: u32 = 10;
const SET_BEGIN: u32 = 11;
const SET_ADD: u32 = 12;
const SET_FINISH: u32 = 13;
const SET_FIRST: u32 = 14;
const SET_MATCHES: u32 = 15;
const SET_FIND: u32 = 16;

#[derive(Default)]
pub struct State {
    /// A source or a template, and a text.
    pub arguments: [Vec<u8>; 2],
    patterns: HashMap<usize, Pattern>,
    sets: Sets,
    reply: Reply,
}

impl State {
    /// A negative `max_steps` is the default.
    pub fn call(
        &mut self,
        operation: u32,
        slot: usize,
        numbers: [usize; 2],
        max_steps: f64,
    ) -> &[u8] {
        self.reply.begin(0);
        let budget =
            if max_steps < 0.0 { Budget::new() } else { Budget::new().steps(max_steps as u64) };
        let outcome = self.perform(operation, slot, numbers, &budget);
        self.reply.finish(outcome)
    }

    fn perform(
        &mut self,
        operation: u32,
        slot: usize,
        [first, second]: [usize; 2],
        budget: &Budget,
    ) -> Result<(), Error> {
        let Self { arguments: [source, text], patterns, sets, reply } = self;
        match operation {
            COMPILE => _ = patterns.insert(slot, compile(source, first, second, reply)?),
            ESCAPE => _ = reply.raw(&escape(source)),
            FIND => find(&patterns[&slot], text, (first, second), budget, reply)?,
            COUNT => {
                let mut all = patterns[&slot].with_budget(budget).find_iter(text);
                reply.number(all.try_fold(0, |count, found| found.map(|_| count + 1))?);
            }
            REPLACE => {
                replace(&patterns[&slot], text, source, (first, second != 0), budget, reply)?
            }
            WARNINGS => warnings(&patterns[&slot].warnings(), reply),
            TEMPLATE_WARNINGS => warnings(&patterns[&slot].template_warnings(source), reply),
            EXPLAIN => _ = reply.raw(patterns[&slot].explain().as_bytes()),
            OUTLINE => {
                for (span, depth, words) in hosting::outline(&patterns[&slot])? {
                    reply.span(span).number(depth).text(words);
                }
            }
            MISS => {
                let miss = hosting::miss(&patterns[&slot], text, budget)?;
                reply
                    .span(miss.attempt)
                    .span(miss.item)
                    .text(miss.needs)
                    .number(miss.is_partial.into());
            }
            TRANSLATE => {
                let translation = patterns[&slot].to_aardio()?;
                for one in [&translation].into_iter().chain(translation.with_ascii_spaces()) {
                    reply.text(one.source()).number(one.needs_unicode().into());
                }
            }
            SET_BEGIN => sets.begin(),
            SET_ADD => sets.add(compile(source, first, second, reply)?),
            SET_FINISH => sets.finish(slot)?,
            SET_FIRST => sets.first(slot, text, budget, reply)?,
            SET_MATCHES => sets.matches(slot, text, budget, reply)?,
            SET_FIND => sets.find(slot, text, (first, second), budget, reply)?,
            _ => unreachable!("the package has no other operation"),
        }
        Ok(())
    }
}

fn compile(
    source: &[u8],
    flags: usize,
    syntax: usize,
    reply: &mut Reply,
) -> Result<Pattern, Error> {
    let has = |bit: u8| flags >> bit & 1 != 0;
    let pattern = PatternBuilder::new()
        .syntax([Syntax::Aardio, Syntax::EcmaScript, Syntax::Ox, Syntax::Pcre][syntax])
        .case_insensitive(has(0))
        .unicode(has(1))
        .multi_line(has(2))
        .dot_all(has(3))
        .unicode_sets(has(4))
        .sticky(has(5))
        .build(source)?;
    reply.number(pattern.captures_len()).number(pattern.is_linear().into());
    for (name, group) in pattern.group_names() {
        reply.text(name).number(group);
    }
    Ok(pattern)
}

fn find(
    pattern: &Pattern,
    text: &[u8],
    (start, limit): (usize, usize),
    budget: &Budget,
    reply: &mut Reply,
) -> Result<(), Error> {
    let mut cursor = Cursor::new(pattern).with_budget(budget).starting_at(start);
    for _ in 0..limit {
        let Some(found) = cursor.next_captures(text)?.filter(|_| !reply.is_full) else { break };
        reply.groups(&found);
    }
    Ok(())
}

fn replace(
    pattern: &Pattern,
    text: &[u8],
    template: &[u8],
    (limit, is_string): (usize, bool),
    budget: &Budget,
    reply: &mut Reply,
) -> Result<(), Error> {
    let template = pattern.template(template)?;
    // A position capture is written in the units of the text, counted on from the one before.
    let mut known = (0, 0);
    let width = |&byte: &u8| match byte {
        0x80..0xC0 if is_string => 0,
        0xF0.. if is_string => 2,
        _ => 1,
    };
    let count = |bytes: &[u8]| bytes.iter().map(width).sum::<u64>();
    let units = |offset: usize| {
        let (from, before) = known;
        known = (
            offset,
            before + count(&text[from..offset.max(from)]) - count(&text[offset.min(from)..from]),
        );
        known.1
    };
    let with = hosting::InUnits(&template, units);
    hosting::replace_into(reply, pattern.with_budget(budget), text, limit, with).map(drop)
}

fn warnings(warnings: &[Warning], reply: &mut Reply) {
    /// Each has its own copy of the whole pattern as a suggestion.
    const MOST: usize = 20;

    for warning in warnings.iter().take(MOST) {
        reply.remark(
            warning,
            &warning.kind(),
            warning.span(),
            warning.suggestion().map(|text| &**text),
        );
    }
}
