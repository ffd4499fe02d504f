//! Compares regular expressions with Node's `RegExp`: `cargo test --test library regex_node -- --ignored`.
//!
//! `REGEX_SEED` picks other pairs than the usual ones.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::regex_support::generate::{self, ASCII, ASTRAL, Generator, ODD, WIDE};
use crate::regex_support::{builder, spans, tunings};
use aardio_pattern::internals::{Shortcut, Tuning};
use aardio_pattern::{Budget, Cursor, Error, Pattern, Syntax};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Debug)]
struct Pair {
    syntax: Syntax,
    /// In ECMAScript's spelling, whatever the syntax.
    source: String,
    flags: String,
    /// We get the flags `ims` as modifiers, which Node 20 lacks.
    as_modifiers: bool,
    text: String,
    start: usize,
    template: String,
}

impl Pair {
    fn new(source: String, flags: &str, text: String, rng: &mut Rng) -> Self {
        let start = if rng.u8(..8) == 0 { rng.usize(..=text.len()) } else { 0 };
        let start = (0..=start).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let template = generate::template(rng);
        Self {
            syntax: Syntax::EcmaScript,
            source,
            flags: flags.into(),
            as_modifiers: false,
            text,
            start,
            template,
        }
    }

    fn compile(&self, tuning: Tuning) -> Result<Pattern, Error> {
        let is_modifier = |flag| self.as_modifiers && "ims".contains(flag);
        let has = |flag| self.flags.contains(flag) && !is_modifier(flag);
        let modifiers: String = self.flags.matches(is_modifier).collect();
        let source = match &self.source {
            source if self.as_modifiers => format!("(?{modifiers}:{source})"),
            source => source.clone(),
        };
        let bracket = if self.syntax == Syntax::Ox { "(:" } else { "(?:" };
        (builder(self.syntax).tuning(tuning))
            .case_insensitive(has('i'))
            .multi_line(has('m'))
            .dot_all(has('s'))
            .sticky(has('y'))
            .unicode(has('u'))
            .unicode_sets(has('v'))
            .build(source.replace("(?:", bracket))
    }

    /// Node remembers nothing and has no budget, so it gets only what plain backtracking finishes.
    fn is_quick(&self) -> bool {
        let mut tuning = Tuning::plain();
        tuning.remember_after = Some(u32::MAX);
        let (Ok(pattern), budget) = (self.compile(tuning), Budget::new().steps(100_000)) else {
            return true;
        };
        [0, self.start].into_iter().all(|start| {
            let mut cursor = Cursor::new(&pattern).starting_at(start).with_budget(&budget);
            std::iter::from_fn(|| cursor.next_match(&self.text).transpose())
                .all(|step| step.is_ok())
        })
    }

    fn question(&self) -> Value {
        let Self { source, flags, text, template, .. } = self;
        let start = text[..self.start].encode_utf16().count();
        json!({ "source": source, "flags": flags, "text": text, "start": start, "template": template })
    }

    fn answer(&self, pattern: &Pattern) -> Result<Value, Error> {
        let spans = spans(pattern, self.text.as_bytes(), self.start)?;
        let replaced = pattern.replace(&self.text, &self.template)?;
        Ok(json!({ "spans": spans, "replaced": replaced.as_bstr().to_string() }))
    }
}

fn ask_node(pairs: &[Pair]) -> Vec<Value> {
    let mut node = Command::new("node")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/regex_support/oracle.js"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("this test needs `node`, version 20 or later");
    let questions: String = pairs.iter().map(|pair| format!("{}\n", pair.question())).collect();
    node.stdin.take().unwrap().write_all(questions.as_bytes()).unwrap();
    let output = node.wait_with_output().unwrap();
    let answers = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    let answers: Vec<Value> = answers.map(Result::unwrap).collect();
    assert!(output.status.success() && answers.len() == pairs.len(), "node failed");
    answers
}

#[derive(Debug, Default)]
struct Tally {
    pairs: usize,
    matched: usize,
    refused: usize,
    shortcuts: Vec<Shortcut>,
}

fn compare(count: usize, mut make: impl FnMut(&mut Rng) -> Pair) -> Tally {
    let seed = std::env::var("REGEX_SEED").map_or(7, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let pairs: Vec<Pair> = (0..count).map(|_| make(&mut rng)).filter(Pair::is_quick).collect();
    assert!(pairs.len() >= count / 100 * 97, "only {} pairs are quick", pairs.len());
    let (mut tally, mut faults) = (Tally { pairs: pairs.len(), ..Tally::default() }, Vec::new());
    for (pair, theirs) in pairs.iter().zip(ask_node(&pairs)) {
        tally.refused += usize::from(theirs.is_null());
        tally.matched += usize::from(!theirs["spans"][0].is_null());
        for tuning in tunings(rng.u32(1..60)) {
            let ours = pair.compile(tuning).map_or(Ok(Value::Null), |pattern| {
                // The automaton is taken only once a search has built it.
                let answer = pair.answer(&pattern);
                let is_new = |shortcut: &Shortcut| !tally.shortcuts.contains(shortcut);
                let new = Shortcut::ALL.into_iter().filter(|&shortcut| pattern.takes(shortcut));
                tally.shortcuts.extend(new.filter(is_new).collect::<Vec<_>>());
                answer
            });
            if ours.as_ref() != Ok(&theirs) {
                let ours = ours.map_or_else(|error| error.to_string(), |ours| ours.to_string());
                faults.push(format!("{pair:?}\n{tuning:?}\nours {ours}\nnode {theirs}\n"));
                break;
            }
        }
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} differ:\n{}",
        faults.len(),
        faults[..faults.len().min(6)].join("\n")
    );
    println!("{tally:?}");
    tally
}

fn generated(rng: &mut Rng, alphabets: &[&'static str], flags: &str, strict: bool) -> Pair {
    let mut flags: String =
        flags.chars().filter(|&flag| rng.u8(..if flag == 'y' { 12 } else { 4 }) == 0).collect();
    flags.extend(strict.then_some('u'));
    let alphabet = alphabets[rng.usize(..alphabets.len())];
    let mut generator = Generator::new(rng, alphabet);
    generator.strict = strict;
    let (source, text) = (generator.regex(), generator.text());
    Pair::new(source, &flags, text, rng)
}

#[test]
#[ignore = "needs Node"]
fn ecmascript_matches_as_node_does() {
    let alphabets = [&ASCII[..], &WIDE, &ODD].concat();
    let tally = compare(120_000, |rng| generated(rng, &alphabets, "imsy", false));
    assert!(tally.pairs >= 100_000 && tally.matched > tally.pairs / 2 && tally.refused == 0);
    let mut wanted = Shortcut::ALL.into_iter();
    assert!(
        wanted.all(|shortcut| tally.shortcuts.contains(&shortcut)),
        "only {:?} were taken",
        tally.shortcuts
    );
}

#[test]
#[ignore = "needs Node"]
fn code_points_match_as_under_the_u_flag() {
    let tally = compare(20_000, |rng| generated(rng, &ASTRAL, "imsy", true));
    assert!(tally.matched > tally.pairs / 2 && tally.refused == 0);
}

#[test]
#[ignore = "needs Node"]
fn modifiers_match_as_flags_do() {
    let tally = compare(10_000, |rng| {
        let unicode = rng.bool();
        let pair = std::iter::repeat_with(|| generated(rng, &ODD, "ims", unicode))
            // A documented difference: backreferences do not fold.
            .find(|pair| {
                !unicode || !pair.source.contains(r"\k") && !pair.source.contains(r"(?:\")
            });
        Pair { as_modifiers: true, ..pair.unwrap() }
    });
    assert!(tally.matched > tally.pairs / 2 && tally.refused == 0);
}

#[test]
#[ignore = "needs Node"]
fn properties_and_nested_sets_match_as_node_does() {
    // Under `v`, Node 20 is not to be trusted with `i`, or with characters past U+FFFF.
    let alphabets = [&WIDE[..], &["ab", "aAb1 "]].concat();
    let tally = compare(2_000, |rng| {
        let flags = ["u", "iu", "v", "v"][rng.usize(..4)];
        let alphabet = alphabets[rng.usize(..alphabets.len())];
        let mut generator = Generator::new(rng, alphabet);
        (generator.strict, generator.properties, generator.nested_sets) =
            (true, true, flags == "v");
        let (source, text) = (generator.regex(), generator.text());
        Pair::new(source, flags, text, rng)
    });
    assert!(tally.matched > tally.pairs / 2 && tally.refused == 0);
}

#[test]
#[ignore = "needs Node"]
fn ox_matches_as_its_ecmascript_spelling_does() {
    let tally = compare(20_000, |rng| {
        let unicode = rng.bool();
        let alphabets = if unicode { &WIDE[..] } else { &ASCII };
        Pair { syntax: Syntax::Ox, ..generated(rng, alphabets, "ims", unicode) }
    });
    assert!(tally.matched > tally.pairs / 2 && tally.refused == 0);
}

#[test]
#[ignore = "needs Node"]
fn soup_is_accepted_and_refused_as_node_does() {
    let tally = compare(100_000, |rng| {
        let source = std::iter::repeat_with(|| generate::soup(rng))
            // Documented differences.
            .filter(|source| !source.contains(r"\u{") && !source.contains(r"\p{"))
            // Node 20 lets no groups share a name.
            .find(|source| !source.contains('|') || source.matches("(?<").count() < 2);
        let (flags, text) = (if rng.bool() { "i" } else { "" }, generate::soup_text(rng));
        Pair::new(source.unwrap(), flags, text, rng)
    });
    assert!(tally.refused > tally.pairs / 4 && tally.matched > tally.pairs / 20);
}
