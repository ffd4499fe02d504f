//! Warnings fire on the habits they name, stay quiet on correct patterns, and tell the truth.

use crate::support::generate;
use crate::support::manual::{self, Role};
use aardio_pattern::{ErrorKind, Pattern, PatternBuilder, Syntax, Warning, WarningKind};
use bstr::ByteSlice;
use fastrand::Rng;

const DOCS: &str = include_str!("../../docs/warnings.md");

fn warnings(pattern: &str) -> Vec<Warning> {
    Pattern::new(pattern).unwrap_or_else(|error| panic!("{error}")).warnings()
}

fn assert_quiet(pattern: &str) {
    if let Some(warning) = warnings(pattern).first() {
        panic!("a false alarm: {warning}");
    }
}

/// The code spans of each cell of each row, in the tables whose first heading is `heading`.
fn documented(heading: &str) -> Vec<Vec<Vec<String>>> {
    let tables = DOCS.split("\n\n").filter(|table| table.starts_with(&format!("| {heading} |")));
    let spans = |cell: &str| {
        cell.split('`').skip(1).step_by(2).map(|span| span.replace('\0', "|")).collect()
    };
    let cells =
        |row: &str| row.replace(r"\|", "\0").trim_matches('|').split('|').map(spans).collect();
    let rows: Vec<_> = tables.flat_map(|table| table.lines().skip(2)).map(cells).collect();
    assert!(!rows.is_empty(), "no table under {heading}");
    rows
}

#[test]
fn documented_examples_warn() {
    let two_groups = Pattern::new("(a)(b)").unwrap();
    for row in documented("Kind") {
        let (kind, example, mended) = (&row[0][0], &row[1][0], row[3].first());
        let check = |source: &str| match kind.as_str() {
            "TemplateGroup" => two_groups.template_warnings(source),
            _ => warnings(source),
        };
        let found = check(example);
        assert!(!found.is_empty(), "{example}");
        for warning in found {
            assert_eq!(format!("{:?}", warning.kind()), *kind, "{warning}");
            assert_eq!(warning.suggestion().map(|s| s.to_string()).as_ref(), mended, "{warning}");
        }
        assert!(mended.is_none_or(|mended| check(mended).is_empty()), "{mended:?}");
    }
}

fn regex(literal: &str) -> Pattern {
    PatternBuilder::new().syntax(Syntax::EcmaScript).build_literal(literal).unwrap()
}

#[test]
fn documented_regular_expressions_warn() {
    for row in documented("Regular expression") {
        let (example, kind, mended) = (&row[0][0], &row[1][0], &row[3][0]);
        let [warning] = &regex(&format!("/{example}/")).warnings()[..] else { panic!("{example}") };
        assert_eq!(format!("{:?}", warning.kind()), *kind, "{warning}");
        assert_eq!(warning.suggestion().unwrap(), mended, "{warning}");
        let denied =
            PatternBuilder::new().syntax(Syntax::EcmaScript).deny_warnings(true).build(example);
        assert_eq!(denied.unwrap_err().kind(), ErrorKind::DeniedWarning);
    }
    for literal in [r"/[\uD800-\uDBFF]\uDC00/", r"/(?:\uD83D)[\uDE00-\uDE4F]/"] {
        assert_eq!(regex(literal).warnings()[0].suggestion(), None, "{literal}");
    }
}

#[test]
fn regular_expressions_that_mean_the_same_here_are_quiet() {
    for literal in [
        r"/\uD83D\uDE00/",
        r"/[\uD800-\uDBFF](?![\uDC00-\uDFFF])/",
        r"/[\u0080-\uFFFF]/u",
        r"/[\uE000-\uFFFF]/",
        r"/[\u0080-\uFFFF\u{10000}-\u{10FFFF}]/",
        r"/[^\0-\uFFFF]/",
        r"/\\pL\p{L}\Program/",
    ] {
        assert!(regex(literal).warnings().is_empty(), "{literal}");
    }
}

#[test]
fn documented_errors_name_the_habit() {
    for row in documented("Error") {
        let error = Pattern::new(&row[1][0]).unwrap_err();
        assert_eq!(format!("{:?}", error.kind()), row[0][0], "{error}");
        assert_eq!(error.suggestion().map(|s| s.to_string()).as_ref(), row[2].first(), "{error}");
    }
    let message = |pattern| Pattern::new(pattern).unwrap_err().to_string();
    assert!(message("(%a)").contains("Lua"));
    assert!(message("(?<=a)b").contains("looks behind"));
    assert!(message("(?:").contains("`(?:a)` is `<a>`"));
    assert!(message("(?=").contains("`(?=a)` is `<a>?=`"));
    assert_eq!(Pattern::new("a{3,2}(?i)").unwrap_err().suggestion().unwrap(), "a{2,3}(?i)");
    // `<(\w),>+` would compile, with literal parentheses.
    assert_eq!(Pattern::new(r"(?:(\w),)+").unwrap_err().suggestion(), None);
}

#[test]
fn a_warning_displays_as_documented() {
    let shown = warnings("时间 12:30")[0].to_string();
    assert!(DOCS.contains(&format!("```text\n{shown}\n```")), "{shown}");
}

#[test]
fn spans_and_suggestions() {
    #[rustfmt::skip]
    let cases: &[(&str, &[&str], &str)] = &[
        ("12:30:45", &[":", ":"], r"12\:30\:45"),
        ("std::vector", &["::"], r"std\:\:vector"),
        (r"(\w+):\s*(.+)", &[":"], r"(\w+)\:\s*(.+)"),
        ("^文件名称:$", &[":"], r"^文件名称\:$"),
        ("<://>", &[":"], r"<\://>"),
        (r"C:\Program Files\Git", &[":", r"\P", r"\G"], r"C\:\\Program Files\\Git"),
        (r"\Microsoft\Windows\Run", &[r"\M", r"\W", r"\R"], r"\\Microsoft\\Windows\\Run"),
        (r"(\l+)\d*!\w", &[r"\l+)\d*!\w"], r"(\l+)\d*\w?!"),
        ("</b>", &["</b>"], r"\</b\>"),
        ("<!--.*-->", &["<!--.*-->"], r"\<\!--.*--\>"),
        (r"<(\w+)>(.*?)</\1>", &[r"<(\w+)>", r"</\1>"], r"\<(\w+)\>(.*?)\</\1\>"),
        ("<a - b>", &[" - "], r"<a \- b>"),
        ("^%s*(.-)%s*$", &["%s", ".-", "%s"], r"^\s*(.*?)\s*$"),
        ("%f[%a]%a+", &["%f", "%a", "%a"], r"![\a]\a+"),
        ("%.txt$", &["%."], r"\.txt$"),
        ("%APPDATA%", &["%AP"], r"\%APPDATA%"),
        ("50%的人", &["%的"], r"50\%的人"),
        ("你好!世界", &["!世"], r"你好\!世界"),
        (r"\b(\w+)\b", &[r"\b", r"\b"], r"!\w(\w+)!\W"),
        ("(?:a)", &["(?:"], "a"),
        ("(?:<a>|<b>)c", &["(?:"], "<<a>>|<<b>>c"),
        ("a(?!bc)", &["(?!"], "a<bc>?!"),
        (r"(?<year>\d+)", &["(?<year>"], r"(\d+)"),
        (r"\u4e00+", &[r"\u4e00"], "<一>+"),
        (r"[\u4e00-\u9fa5]+", &[r"\u4e00-\u9fa5"], "[:]+"),
        (r"[^\x00-\x7F]", &[r"\x00-\x7F"], r"[^\i]"),
        (r"\x2E\x0A", &[r"\x2E", r"\x0A"], r"\.\n"),
        (r"(\s|$)", &["$"], r"(\s|<!>)"),
        (r"\s|^a", &["^"], r"^|\sa"),
        (r"\d|好", &["好"], r"\d|<好>"),
        ("!好.", &["好"], "!<好>."),
        ("c++", &["++"], r"c\+\+"),
        ("<a.*bc>", &[".*bc"], "<a<<bc>?!.>*bc>"),
        ("<“.+”>", &[".+”"], "<“[^”]+”>"),
        (r"(<\d+>)(\d)", &[r"\d+>)(\d"], r"(\d+)(\d)"),
        ("<<a>|<ab>|<abc>>", &["<ab>", "<abc>"], "<<abc>|<ab>|<a>>"),
        ("<.|:>", &[":"], "<:|.>"),
        ("<<@@ab@>|<ABC>>", &["<ABC>"], "<<ABC>|<@@ab@>>"),
    ];
    for &(pattern, marked, mended) in cases {
        let found = warnings(pattern);
        assert_eq!(found.iter().map(|w| &pattern[w.span()]).collect::<Vec<_>>(), marked);
        assert!(found.iter().all(|w| w.suggestion() == Some(mended.into())), "{}", found[0]);
    }
}

#[test]
fn ignoring_case_changes_what_is_dead() {
    let kinds = |pattern: &str, fold| -> Vec<_> {
        let pattern = PatternBuilder::new().case_insensitive(fold).build(pattern).unwrap();
        pattern.warnings().iter().map(Warning::kind).collect()
    };
    assert_eq!(kinds(r"\u&a", false), [WarningKind::NeverMatches]);
    assert_eq!(kinds(r"\u&a", true), []);
    assert_eq!(kinds("<<ab>|<ABC>>", false), []);
    assert_eq!(kinds("<<ab>|<ABC>>", true), [WarningKind::NeverReached]);
}

#[test]
fn correct_patterns_are_quiet() {
    include_str!("../warnings/correct.txt").lines().for_each(assert_quiet);
    documented("Pattern").iter().flat_map(|row| &row[0]).for_each(|pattern| assert_quiet(pattern));
}

#[test]
fn benchmark_patterns_are_quiet() {
    let jobs: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../benches/workloads.json")).unwrap();
    assert!(jobs.len() >= 27);
    jobs.iter().for_each(|job| assert_quiet(job["pattern"].as_str().unwrap()));
}

#[test]
fn the_manual_recommends_only_quiet_patterns() {
    let mut examples = manual::examples();
    examples.retain(|example| example.role == Role::Recommended);
    assert!(examples.len() > 100);
    for example in examples {
        assert_quiet(&example.pattern);
        let template = example.template.unwrap_or_default();
        assert!(Pattern::new(&example.pattern).unwrap().template_warnings(template).is_empty());
    }
}

#[test]
fn templates_that_mean_their_dollars_are_quiet() {
    let pattern = Pattern::new("(a)(b)").unwrap();
    for template in ["$100", "$1.50", "$3", r"\$1", r"$\1", "%20", "%2F", "$", "50%", r"\"] {
        assert!(pattern.template_warnings(template).is_empty(), "{template}");
    }
    assert!(Pattern::new("@a").unwrap().template_warnings("$1").is_empty());
    assert_eq!(pattern.template_warnings(r"\\$1")[0].span(), 2..4);
}

#[test]
fn a_backslash_that_a_template_drops_is_pointed_out() {
    let pattern = Pattern::new("x").unwrap();
    for row in documented("Template") {
        let (template, written, mended) = (&row[0][0], &row[1][0], row[2].first());
        assert_eq!(pattern.replace("x", template).unwrap().as_bstr(), written);
        let warning = &pattern.template_warnings(template)[0];
        assert_eq!(warning.kind(), WarningKind::TemplateEscape);
        assert_eq!(warning.suggestion().map(|s| s.to_string()).as_ref(), mended);
    }
    assert!(pattern.template_warnings(r"\t")[0].meaning().contains("for a tab give a real one"));
    assert!(pattern.template_warnings(r"C:\\Users\\\0\.\ ").is_empty());
}

#[test]
fn denied_warnings_are_errors() {
    let mut builder = PatternBuilder::new();
    let error = builder.deny_warnings(true).build("at 12:30").unwrap_err();
    let warning = &warnings("at 12:30")[0];
    assert_eq!((error.kind(), error.span()), (ErrorKind::DeniedWarning, 5..6));
    assert_eq!(error.suggestion().unwrap(), r"at 12\:30");
    assert!(error.to_string().contains(warning.meaning()));

    let pattern = builder.build(r"(\d)").unwrap();
    let error = pattern.replace("no digit", "<$1>").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::DeniedWarning, 1..3));
    assert_eq!(error.suggestion().unwrap(), r"<\1>");
    assert_eq!(pattern.replace("7", r"<\1>").unwrap().as_bstr(), "<7>");

    let lenient = builder.deny_warnings(false).build(r"(\d)").unwrap();
    assert_eq!(lenient.replace("7", "$1").unwrap().as_bstr(), "$1");
}

/// Pieces of every habit, in any order.
fn habit_soup(rng: &mut Rng) -> Vec<u8> {
    const PIECES: &str = r"( ) ( ) < > < > [ ] | & ! % : . - + * ? ^ $ @ \ a b d 1 / = 好 “ ” %d %b() %f[ %] .-
        (?: (?= (?! (?<n> (?i) \b \x41 \u4e00 \d \w \1 (a) <b> </b> <@@ @> <ab> .* [:alpha:] {2} ?=";
    let pieces: Vec<_> = PIECES.split_whitespace().collect();
    (0..rng.usize(1..9)).flat_map(|_| rng.choice(&pieces).unwrap().bytes()).collect()
}

#[test]
fn suggestions_compile_and_cure() {
    let (mut rng, mut checked) = (Rng::with_seed(6), 0);
    for round in 0..60_000 {
        let source = match round % 4 {
            0 => generate::pattern(&mut rng).pattern,
            1 => generate::soup(&mut rng).pattern,
            _ => habit_soup(&mut rng),
        };
        let found = match Pattern::new(&source) {
            Ok(pattern) => pattern.warnings(),
            Err(error) => {
                assert!(error.suggestion().is_none_or(|s| Pattern::new(s).is_ok()), "{error}");
                continue;
            }
        };
        assert!(found.is_sorted_by_key(|warning| warning.span().start));
        for warning in found {
            assert!(!source[warning.span()].is_empty() && warning.to_string().contains('^'));
            assert!(source.to_str().ok().is_none_or(|text| text.get(warning.span()).is_some()));
            let Some(mended) = warning.suggestion() else { continue };
            let left = Pattern::new(mended).unwrap().warnings();
            assert!(left.iter().all(|other| other.kind() != warning.kind()), "{warning}");
            checked += 1;
        }
    }
    assert!(checked > 3_000, "{checked}");
}

/// Every text of up to four bytes from a small alphabet.
fn short_texts() -> Vec<Vec<u8>> {
    let mut texts = vec![Vec::new()];
    for index in 0..(0..4).map(|length| 5_usize.pow(length)).sum() {
        let longer = b"abA1 ".map(|byte| [&texts[index][..], &[byte]].concat());
        texts.extend(longer);
    }
    texts
}

/// Items that often starve or cover each other.
fn clashing_items(rng: &mut Rng, most: usize) -> String {
    const ATOMS: &str = r"a a b 1 A . \d \a \w \l \W [ab] [^a] <ab> <a> <@@a@> <@@ab@> <^a> <^ab> <a|\d> <a*> <\a+> <!>";
    const FORMS: &str = "# # # # #+ #* #? #{2} #{2,} #{0} #{,2} #?= #?! !# %#b";
    let mut pick = |list: &'static str| rng.choice(list.split(' ').collect::<Vec<_>>()).unwrap();
    let items: Vec<_> = (0..most).map(|_| pick(FORMS).replace('#', pick(ATOMS))).collect();
    items[..rng.usize(1..=most)].concat()
}

/// The warnings of a kind, and the pattern, if it compiles.
fn compiled(source: &[u8], fold: bool, kind: WarningKind) -> Option<(Vec<Warning>, Pattern)> {
    let pattern = PatternBuilder::new().case_insensitive(fold).build(source).ok()?;
    Some((pattern.warnings().into_iter().filter(|w| w.kind() == kind).collect(), pattern))
}

#[test]
fn what_never_matches_never_does() {
    let (mut rng, texts, mut checked) = (Rng::with_seed(7), short_texts(), 0);
    for _ in 0..6_000 {
        let (first, second) = (clashing_items(&mut rng, 2), clashing_items(&mut rng, 2));
        let source = match rng.u8(..4) {
            0 => format!("<{first}{second}>"),
            1 => format!("(<{first}>){second}"),
            2 => format!("<{first}>&<{second}>"),
            _ => format!(r"({first}){second}\1"),
        };
        let Some((found, pattern)) =
            compiled(source.as_bytes(), rng.bool(), WarningKind::NeverMatches)
        else {
            continue;
        };
        // No atom is dead alone, so the dead part is one that every match needs.
        if let Some(warning) = found.first() {
            assert!(!texts.iter().any(|text| pattern.is_match(text)), "{warning}");
            checked += 1;
        }
    }
    assert!(checked > 500, "{checked}");
}

#[test]
fn generated_dead_parts_never_match() {
    let (mut rng, mut checked) = (Rng::with_seed(8), 0);
    for _ in 0..20_000 {
        let generated = generate::pattern(&mut rng);
        let Some((found, _)) = compiled(&generated.pattern, false, WarningKind::NeverMatches)
        else {
            continue;
        };
        for warning in found {
            // Under an operator a dead part does not kill the pattern, so try it by itself.
            let part = &generated.pattern[warning.span()];
            let is_row = |source: &Vec<u8>| {
                compiled(source, false, WarningKind::NeverMatches)
                    .filter(|(again, _)| again.iter().any(|w| source[w.span()] == *part))
            };
            let forms =
                [[b"", part, b""], [b"<", part, b">"], [b"<", part, b""]].map(|f| f.concat());
            let Some((_, alone)) = forms.iter().find_map(is_row) else { continue };
            assert!((0..30).all(|_| !alone.is_match(&generated.text(&mut rng))), "{warning}");
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

#[test]
fn what_is_never_reached_is_covered_by_the_sides_before() {
    let (mut rng, texts, mut checked) = (Rng::with_seed(9), short_texts(), 0);
    for _ in 0..6_000 {
        let mut side = || format!("<{}>", clashing_items(&mut rng, 2));
        let (earlier, last, fold) = (format!("{}|{}", side(), side()), side(), rng.bool());
        let source = format!("<{earlier}|{last}>");
        let compile = |source: &str| compiled(source.as_bytes(), fold, WarningKind::NeverReached);
        let Some((found, _)) = compile(&source) else { continue };
        if found.iter().any(|warning| warning.span().end == source.len() - 1) {
            let [earlier, last] = [earlier, last].map(|s| compile(&format!("^<{s}>")).unwrap().1);
            for (text, at) in texts.iter().flat_map(|text| [(text, 0), (text, 1)]) {
                let is_covered =
                    last.find_at(text, at).is_none() || earlier.find_at(text, at).is_some();
                assert!(is_covered, "{source} on {:?} at {at}", text.as_bstr());
            }
            checked += 1;
        }
    }
    assert!(checked > 500, "{checked}");
}

/// Work or memory that grew with the square of the pattern would not finish.
#[test]
fn a_huge_pattern_full_of_warnings() {
    let filled = |piece: &str, length: usize| piece.repeat(length / piece.len());
    let habits = filled(r"a:b <b>x</b> %d+ 好+ \b <.*a> \x41 x! y", 900 << 10);
    let found = warnings(&format!("{habits}<{}<a>>", filled("<ab>|", 120 << 10)));
    assert!(found.len() > 200_000, "{}", found.len());
    let mut colons = found.iter().filter(|warning| warning.kind() == WarningKind::BareColon);
    assert!(colons.all(|warning| warning.to_string().len() < 1_000));
}
