//! The matcher's first try, and every small pattern on every small text.

use aardio_pattern::internals::{Level, Shortcut, Tuning};
use aardio_pattern::{Budget, Captures, Cursor, ErrorKind, Pattern, PatternBuilder, Syntax};

type Spans = Vec<Option<(usize, usize)>>;

fn spans(found: Captures) -> Spans {
    found.iter().map(|group| group.map(|group| (group.start(), group.end()))).collect()
}

/// All sequences of up to so many of the pieces.
fn every(pieces: &[&str], longest: usize) -> Vec<String> {
    let (mut all, mut shorter) = (vec![String::new()], 0);
    for _ in 0..longest {
        let longer = all[shorter..]
            .iter()
            .flat_map(|start| pieces.iter().map(move |end| format!("{start}{end}")));
        let longer = Vec::from_iter(longer);
        shorter = all.len();
        all.extend(longer);
    }
    all
}

/// Gives the number of patterns that it compared, each on one instruction set.
fn compare_all(syntax: Syntax, unicode: bool, items: &str, letters: &[&str]) -> usize {
    let (levels, texts, mut compared) = (Vec::from_iter(Level::available()), every(letters, 4), 0);
    for source in every(&Vec::from_iter(items.split(' ')), 3) {
        let mut fast = Tuning::default();
        fast.level = levels[compared % levels.len()];
        let build = |tuning| {
            PatternBuilder::new().syntax(syntax).unicode(unicode).tuning(tuning).build(&source)
        };
        let (Ok(plain), Ok(fast)) = (build(Tuning::plain()), build(fast)) else { continue };
        for text in &texts {
            let expected = Vec::from_iter(plain.captures_iter(text).map(spans));
            let is_same = fast.captures_iter(text).map(spans).eq(expected.iter().cloned())
                && fast.captures(text).map(spans).as_ref() == expected.first()
                && fast
                    .find_iter(text)
                    .map(|m| Some((m.start(), m.end())))
                    .eq(expected.iter().map(|m| m[0]));
            assert!(is_same, "{source} on {text:?}: expected {expected:?}");
        }
        compared += 1;
    }
    compared
}

#[test]
fn every_small_pattern_on_every_small_text() {
    let items = r"a (a?) (.*) (.+?) ([^b]+) <ab>* <a>|<ab> \z b?= !a \1 () ^ $";
    assert!(compare_all(Syntax::Aardio, false, items, &["a", "b", "\0"]) > 2000);
}

#[test]
fn the_same_in_character_mode() {
    let items = r"a 中 (.*) (.+?) (:+) ([^a]{2,}) !: .? $";
    assert!(compare_all(Syntax::Aardio, true, items, &["a", "中", "é"]) > 700);
}

#[test]
fn the_same_for_regular_expressions() {
    let items = r"a (a*)? (a|ab) (?:a*|bb)* (?:(a)|b)+ (.b?){2} (?<!a) \b | $";
    for syntax in [Syntax::EcmaScript, Syntax::Pcre] {
        assert!(compare_all(syntax, false, items, &["a", "b", "\n"]) > 1000);
    }
}

#[test]
fn the_same_for_lazy_runs_before_a_landmark() {
    let items = r"(.+?) ([^a]*?) (.{1,2}?) \s*; (\s+)a <\s?>*a; \s*;$";
    assert!(compare_all(Syntax::Aardio, false, items, &["a", " ", ";"]) > 300);
    assert!(compare_all(Syntax::Aardio, true, items, &["中", " ", ";"]) > 300);
    assert!(
        compare_all(Syntax::Pcre, false, r"(.+?) \s*; (\s+)a (?:\s|a;)*;", &["a", "\n", " ", ";"])
            > 80
    );
}

#[test]
fn a_lazy_run_does_not_stop_at_each_space_before_its_landmark() {
    let text = format!("{}; end", "a few words ".repeat(100));
    let [on, off] = [true, false].map(|is_on| {
        let tuning = Tuning::default().with(Shortcut::Landmark, is_on);
        let mut cursor =
            Cursor::new(&PatternBuilder::new().tuning(tuning).build(r"^(.+?)\s*;").unwrap());
        assert_eq!(cursor.next_captures(&text).unwrap().unwrap()[1].len(), 1199);
        cursor.steps()
    });
    assert!(5 * on < off, "{on} steps, and {off} without it");
}

#[test]
fn any_number_of_groups_keep_their_places_in_a_short_text_and_a_long_one() {
    for (groups, rest) in
        (1..40).flat_map(|groups| [0, 65_534, 65_535, 70_000].map(|rest| (groups, rest)))
    {
        let source = format!("^{}(b)?(.*)", "(a)".repeat(groups));
        let pattern = PatternBuilder::new().syntax(Syntax::Pcre).build(source).unwrap();
        let text = "a".repeat(rest.max(groups));
        let mut expected = vec![Some((0, text.len()))];
        expected.extend(
            (0..groups).map(|at| Some((at, at + 1))).chain([None, Some((groups, text.len()))]),
        );
        assert_eq!(pattern.captures(&text).map(spans), Some(expected));
    }
}

#[test]
fn a_match_may_end_at_the_last_byte_of_a_text_of_any_length() {
    for level in Level::available() {
        let mut tuning = Tuning::default();
        tuning.level = level;
        let build = |source| PatternBuilder::new().tuning(tuning).build(source).unwrap();
        let (fields, with_nul) = (build(r"^([^=]*)=(\d+)(\z?)$"), build(r"=1\z"));
        for key in 0..140 {
            // The bytes after the text would lengthen each match.
            let around = format!("{}=1\0", "k".repeat(key));
            let text = &around[..key + 2];
            let expected = [(0, key + 2), (0, key), (key + 1, key + 2), (key + 2, key + 2)];
            assert_eq!(fields.captures(text).map(spans), Some(expected.map(Some).to_vec()));
            assert!(!with_nul.is_match(text) && with_nul.is_match(&around));
        }
    }
}

#[test]
fn an_attempt_that_fails_late_at_every_start_is_linear() {
    for (source, unit) in
        [(r"(\a)([^;]*)=(\d+);", "k=1 "), (r"k(.*?)=(.*)\d;", "k= ;"), (r"<k[^;]*;x>|k", "k")]
    {
        for tuning in [Tuning::default(), Tuning::default().with(Shortcut::Automaton, false)] {
            let [short, long] = [20_000, 200_000].map(|count| {
                let pattern = PatternBuilder::new().tuning(tuning).build(source).unwrap();
                let (mut cursor, text) = (Cursor::new(&pattern), unit.repeat(count) + ";");
                while cursor.next_captures(&text).unwrap().is_some() {}
                cursor.steps()
            });
            assert!(long <= 15 * short, "{source}: {short} steps, then {long}");
        }
    }
}

#[test]
fn it_keeps_to_a_budget() {
    let (pattern, text) =
        (Pattern::new(r"^(\a+)=([^;]*);").unwrap(), format!("k={};", "v".repeat(64_000)));
    let within = |steps| {
        pattern
            .with_budget(&Budget::new().steps(steps))
            .captures(&text)
            .map(|found| found.is_some())
    };
    assert_eq!(within(1_000).unwrap_err().kind(), ErrorKind::OutOfSteps);
    assert!(within(3_000).unwrap());
}

#[test]
fn a_cursor_may_ask_for_groups_after_it_did_not() {
    let (pattern, text) = (Pattern::new(r"(\a)(\d?)").unwrap(), "a1b2c".repeat(40));
    let expected = Vec::from_iter(pattern.captures_iter(&text).map(spans));
    let mut cursor = Cursor::new(&pattern);
    for (index, expected) in expected.iter().enumerate() {
        if index % 7 == 6 {
            assert_eq!(cursor.next_captures(&text).unwrap().map(spans).as_ref(), Some(expected));
        } else {
            assert_eq!(
                cursor.next_match(&text).unwrap().map(|m| (m.start(), m.end())),
                expected[0]
            );
        }
    }
    assert!(cursor.next_match(&text).unwrap().is_none());
}
