//! The library's tests, as one binary. `cargo test --test library stream::` runs one module.

#[path = "../regex_support/mod.rs"]
mod regex_support;
#[path = "../support/mod.rs"]
mod support;

mod api;
mod automaton;
mod budget;
mod cases;
mod characters;
mod cursor;
mod deciding;
mod differential;
mod explain;
mod first_try;
mod growth;
mod heap;
mod limits;
mod lists;
mod manual;
mod pcre;
mod reference;
mod regex;
mod regex_growth;
mod regex_node;
mod regex_test262;
mod regex_unicode;
mod rules;
mod sets;
mod stream;
mod string;
mod warnings;
mod whole;
