//! Sets of patterns. Each method gives the index of a pattern before its match.

use std::cell::Cell;
use std::rc::Rc;

use aardio_pattern::hosting::{self, SetCursor};
use aardio_pattern::string::{Found, Values};
use aardio_pattern::{Budget, Captures, PatternSet};

use crate::bridge::{Arguments, Class, Failure, Item, Object, Reply, Result, iterate, steps};
use crate::find::{give_found, give_values};
use crate::pattern::{Compiled, Options};

pub struct Set {
    patterns: PatternSet,
    budget: Budget,
}

impl Object for Set {
    fn class() -> &'static Class {
        static CLASS: Class = Class("apat.Set");
        &CLASS
    }
}

pub fn compile(arguments: Arguments, reply: &mut Reply) -> Result {
    if !arguments.is_table(1) {
        return Err(arguments.mistyped(1, "list of patterns"));
    }
    let (options, number) = (Options::read(arguments, 2)?, Cell::new(0));
    let patterns = arguments.items(1, |item| {
        number.set(number.get() + 1);
        match item.object::<Compiled>(1) {
            Some(compiled) => Ok(compiled.pattern.clone()),
            None => options.build(item.string(1, "pattern")?),
        }
    });
    let in_set = |number: usize, why: &str| Failure::Message(format!("pattern #{number}: {why}"));
    let patterns = patterns.map_err(|failure| match failure {
        Failure::Message(why) => in_set(number.get(), &why),
        raised => raised,
    })?;
    let patterns =
        PatternSet::from_patterns(patterns).map_err(|error| match error.pattern_index() {
            Some(index) => in_set(
                index + 1,
                "it differs from the one before in syntax, in its unit or in being sticky",
            ),
            None => error.into(),
        })?;
    reply.stack.push_object(Set { patterns, budget: options.budget })
}

/// A method's own object is in place 2.
fn this(arguments: Arguments) -> Result<Rc<Set>> {
    arguments.object(2).ok_or_else(|| arguments.mistyped(2, "set"))
}

pub fn first<'l>(arguments: Arguments<'l>, reply: &mut Reply<'l>) -> Result {
    let set = this(arguments)?;
    match set.patterns.with_budget(&set.budget).first(arguments.text()?)? {
        Some((index, found)) => {
            reply.add(Item::Integer(index + 1))?;
            give_values(&found.into(), reply)
        }
        None => reply.add(Item::Nil),
    }
}

pub fn matches(arguments: Arguments, reply: &mut Reply) -> Result {
    let set = this(arguments)?;
    let indices = set.patterns.with_budget(&set.budget).matches(arguments.text()?)?;
    reply.stack.push_table()?;
    indices.into_iter().try_for_each(|index| reply.stack.append_item(Item::Integer(index + 1)))
}

pub fn gmatch(arguments: Arguments, reply: &mut Reply) -> Result {
    each_match(arguments, reply, |found, reply| give_values(&Values::from(found), reply))
}

pub fn gfind(arguments: Arguments, reply: &mut Reply) -> Result {
    each_match(arguments, reply, |found, reply| {
        let found = Found::from(found);
        give_found(&found, (found.start(), found.end()), reply)
    })
}

pub fn len(arguments: Arguments, reply: &mut Reply) -> Result {
    reply.add(Item::Integer(this(arguments)?.patterns.patterns().len()))
}

fn each_match(
    arguments: Arguments,
    reply: &mut Reply,
    give: for<'t> fn(Captures<'t>, &mut Reply<'t>) -> Result,
) -> Result {
    let set = this(arguments)?;
    iterate(arguments, reply, |text| {
        let start = hosting::offset(text, arguments.start(3)?);
        let mut cursor = SetCursor::new(&set.patterns, &set.budget, start);
        let matches = std::iter::from_fn(move || cursor.next_captures(text).transpose());
        steps(matches, move |(index, found), reply| {
            reply.add(Item::Integer(index + 1))?;
            give(found.clone(), reply)
        })
    })
}
