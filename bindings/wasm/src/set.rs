//! The operations on sets. A set is compiled a pattern at a time, so that an error has its source.

use std::collections::HashMap;

use aardio_pattern::hosting::SetCursor;
use aardio_pattern::{Budget, Captures, Error, Pattern, PatternSet};

use crate::reply::Reply;

#[derive(Default)]
pub struct Sets {
    unfinished: Vec<Pattern>,
    slots: HashMap<usize, PatternSet>,
}

impl Sets {
    pub fn begin(&mut self) {
        self.unfinished.clear();
    }

    pub fn add(&mut self, pattern: Pattern) {
        self.unfinished.push(pattern);
    }

    pub fn finish(&mut self, slot: usize) -> Result<(), Error> {
        self.slots.insert(slot, PatternSet::from_patterns(std::mem::take(&mut self.unfinished))?);
        Ok(())
    }

    pub fn first(
        &self,
        slot: usize,
        text: &[u8],
        budget: &Budget,
        reply: &mut Reply,
    ) -> Result<(), Error> {
        if let Some(found) = self.slots[&slot].with_budget(budget).first(text)? {
            give(&found, reply);
        }
        Ok(())
    }

    pub fn matches(
        &self,
        slot: usize,
        text: &[u8],
        budget: &Budget,
        reply: &mut Reply,
    ) -> Result<(), Error> {
        for index in self.slots[&slot].with_budget(budget).matches(text)? {
            reply.number(index);
        }
        Ok(())
    }

    pub fn find(
        &self,
        slot: usize,
        text: &[u8],
        (start, limit): (usize, usize),
        budget: &Budget,
        reply: &mut Reply,
    ) -> Result<(), Error> {
        let mut cursor = SetCursor::new(&self.slots[&slot], budget, start);
        for _ in 0..limit {
            let Some(found) = cursor.next_captures(text)?.filter(|_| !reply.is_full) else { break };
            give(&found, reply);
        }
        Ok(())
    }
}

fn give((index, found): &(usize, Captures), reply: &mut Reply) {
    reply.number(*index).groups(found);
}
