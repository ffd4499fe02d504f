//! What a set holds under the `v` flag: characters, and strings.

use std::collections::BTreeSet;

use super::Class;

const LAST: u32 = char::MAX as u32;

#[derive(Clone, Default)]
pub(super) struct Members {
    pub class: Class,
    /// The members that are not one code point long.
    pub strings: BTreeSet<Vec<u32>>,
    /// Whether it could have strings, to judge by its spelling alone. Then it has no complement.
    pub may_have_strings: bool,
}

impl From<Class> for Members {
    fn from(class: Class) -> Self {
        Self { class, ..Self::default() }
    }
}

impl Members {
    pub fn insert(&mut self, string: Vec<u32>) {
        if let [only] = string[..] {
            self.class.0.push((only, only));
        } else {
            self.strings.insert(string);
            self.may_have_strings = true;
        }
    }

    pub fn union(operands: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for operand in operands {
            all.class.0.extend(operand.class.0);
            all.strings.extend(operand.strings);
            all.may_have_strings |= operand.may_have_strings;
        }
        all
    }

    pub fn intersection(mut self, others: impl Iterator<Item = Self>) -> Self {
        // What any of them lacks is gathered first, so that a long chain takes linear time.
        let mut lacking = self.class.complement(LAST);
        for other in others {
            lacking.0.extend(other.class.complement(LAST).0);
            self.strings.retain(|string| other.strings.contains(string));
            self.may_have_strings &= other.may_have_strings;
        }
        Self { class: lacking.complement(LAST), ..self }
    }

    pub fn without(mut self, other: Self) -> Self {
        let mut lacking = self.class.complement(LAST);
        lacking.0.extend(other.class.0);
        self.strings.retain(|string| !other.strings.contains(string));
        Self { class: lacking.complement(LAST), ..self }
    }
}
