use aardio_pattern::{ErrorKind, Pattern, PatternBuilder, Syntax, Translation};
use fastrand::Rng;

use super::all_texts;
use crate::regex_support::generate::{ASCII, ASTRAL, Generator, ODD, WIDE, soup, soup_text};
use crate::regex_support::{builder, spans};
use crate::support::rounds;

pub fn regex(source: &str, flags: &str) -> Pattern {
    build(source, flags).unwrap()
}

fn build(source: &str, flags: &str) -> Option<Pattern> {
    (builder(Syntax::EcmaScript).case_insensitive(flags.contains('i')))
        .multi_line(flags.contains('m'))
        .dot_all(flags.contains('s'))
        .sticky(flags.contains('y'))
        .unicode(flags.contains('u'))
        .unicode_sets(flags.contains('v'))
        .build(source)
        .ok()
}

/// A regular expression, its flags, and its spelling for texts with no space beyond ASCII. A `U`
/// among the flags says that this needs character mode.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str, &str)] = &[
    (r"\b(jpe?g|png)\b", "", r"!\w(<jpe?g>|<png>)!\W"),
    (r"^\s+|\s+$", "", r"<!.\s+>|<\s+!>"),
    (r"^(\d{4})-(\d\d)$", "", r"^(\d{4})-(\d\d)$"),
    (r"https?://[^/\s]+", "", r"https?\://[^\s/]+"),
    (r"#(?:[0-9a-f]{3}){1,2}\b", "i", r"#<\x{3}>{1,2}!\W"),
    (r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+", "", r"[\w+\-.]+@[\w\-]+<\.[\w\-]+>+"),
    (r#""([^"]*)""#, "", r#""([^"]*)""#),
    (r"(?:^|,)(\w*)(?:,|$)", "", r"^|<,>(\w*)<,>|$"),
    (r"(^a|^b)c", "", r"^([ab])c"),
    (r"/\*.*?\*/|//.*", "sU", r"</\*<<\*/>?!.>*\*/>|<//.*>"),
    (r"^(?=.*\d).{8,}$", "sU", r"^<\D*\d>?=.{8,}$"),
    (r"(?:[01]?\d\d?\.){3}", "", r"<<[01]\d\d?\.>|<\d\d?\.>>{3}"),
    (r"(?<![\w.])\d+(?!px)", "", r"![\w.]\d+<px>?!"),
    (r"^\w+$", "m", r"![^\n\r]\w+![\n\r]"),
    (r"select \w", "i", r"<@@select @>\w"),
    (r">ab@", "i", r"\><@@ab@>@"),
    (r"(\w+) \1", "", r"(\w+) \1"),
    (r"ab??=c?\b", "", r"ab{0,1}?\=c?<!\W>|<!\w\w?=>"),
    (r"好+[是否]", "", "<好>+[否是]"),
    (r"[\u4e00-\u9fa5]+", "U", "[一-龥]+"),
    (r"[^\x00-\x7F]+", "", ":+"),
    (r"@a<b>%!&()", "", r"\@a\<b\>\%\!\&(<>)"),
    (r"[ -~][^\t]*", "", r"[ -~][^\t]*"),
    (r"[^\x00-\xff](a){1}", "U", "[Ā-\u{10FFFF}](a)"),
    (r"ab\d", "iu", r"<@@ab@>\d"),
    (r"\d*", "U", r"\d*"),
];

#[test]
fn spellings() {
    let (mut spelled, mut wanted) = (Vec::new(), Vec::new());
    for &(source, flags, expected) in SPELLINGS {
        let (regex, texts) = (regex(source, flags), all_texts(&["a", "1", " ", "中"], 4));
        let exact = regex.to_aardio().unwrap_or_else(|error| panic!("{error}"));
        let simple = exact.with_ascii_spaces().unwrap_or(&exact);
        spelled.push((simple.source().to_owned(), simple.needs_unicode()));
        wanted.push((expected.to_owned(), flags.contains('U')));
        check(&regex, &exact, &texts);
        assert!(compile(simple).warnings().is_empty(), "{expected}");
    }
    assert_eq!(spelled, wanted);
}

#[test]
fn refusals_point_at_the_part_and_say_why() {
    let cases = [
        ("x(ab)+", "", "(ab)", "cannot be repeated"),
        ("x(a)?", "", "(a)", "cannot be optional"),
        ("(a)|b", "", "(a)", "one alternative"),
        ("(?=(a))", "", "(a)", "lookaround"),
        (r"(a)\1", "i", r"\1", "ignore case"),
        (r"\1(a)", "", r"\1", "closed before it"),
        ("(?<=ab)c", "", "(?<=ab)", "one character"),
        (r"a\w*b|c", "", r"\w*", "backtrack"),
        ("(?:a|ab)*c", "", "a|ab", "backtrack"),
        ("ask", "iu", "", "Kelvin sign"),
        ("a", "y", "", "flag `y`"),
    ];
    for (source, flags, part, why) in cases {
        let error = regex(source, flags).to_aardio().unwrap_err();
        assert_eq!((error.kind(), &source[error.span()]), (ErrorKind::NoExactPattern, part));
        assert!(error.to_string().contains(why), "{error}");
    }
    assert_eq!(Pattern::new("a").unwrap().to_aardio().unwrap_err().kind(), ErrorKind::Unsupported);
}

fn compile(translation: &Translation) -> Pattern {
    PatternBuilder::new().unicode(translation.needs_unicode()).build(translation.source()).unwrap()
}

fn check(regex: &Pattern, translation: &Translation, texts: &[Vec<u8>]) {
    let (exact, simple) = (compile(translation), translation.with_ascii_spaces().map(compile));
    for text in texts {
        let Ok(expected) = spans(regex, text, 0) else { continue };
        let shown = String::from_utf8_lossy(text);
        let is_plain = shown.chars().all(|c| c.is_ascii() || !c.is_whitespace());
        for pattern in simple.iter().filter(|_| is_plain).chain([&exact]) {
            assert_eq!(
                spans(pattern, text, 0).unwrap(),
                expected,
                "{regex:?} as {pattern} on {shown:?}"
            );
        }
    }
}

/// The share of the expressions that were translated.
fn check_generated(
    test: u64,
    count: usize,
    make: impl Fn(&mut Rng) -> (String, Vec<Vec<u8>>),
) -> f64 {
    let (mut built, mut translated) = (0, 0);
    for mut rng in rounds(test, count) {
        let (source, texts) = make(&mut rng);
        let flags = String::from_iter("imsuv".chars().filter(|_| rng.u8(..5) == 0));
        let Some(regex) = build(&source, &flags) else { continue };
        built += 1;
        match regex.to_aardio() {
            Ok(translation) => {
                check(&regex, &translation, &texts);
                translated += 1;
            }
            Err(error) => assert!(
                matches!(error.kind(), ErrorKind::NoExactPattern | ErrorKind::TooManyStates),
                "{source}: {error}"
            ),
        }
    }
    f64::from(translated) / f64::from(built)
}

#[test]
fn generated_expressions() {
    let alphabets = [&ASCII[..], &WIDE, &ODD, &ASTRAL].concat();
    let share = check_generated(62, 3000, |rng| {
        let alphabet = alphabets[rng.usize(..alphabets.len())];
        let mut generator = Generator::new(rng, alphabet);
        let texts = (0..30).map(|_| generator.word(9).into()).collect();
        (generator.regex(), texts)
    });
    assert!(share > 0.5, "{share}");
}

/// Choices inside choices, with no group to refuse, on every short text.
#[test]
fn generated_choices() {
    fn expression(rng: &mut Rng, depth: usize) -> String {
        let pick = |rng: &mut Rng, choices: &'static str| {
            rng.choice(Vec::from_iter(choices.split(' '))).unwrap()
        };
        let item = |rng: &mut Rng| {
            let atom = match rng.u8(..if depth == 0 { 7 } else { 12 }) {
                0 => return pick(rng, r"^ $ \b \B (?<=a) (?<!b) (?<=^|中) (?<![^a]) \1").into(),
                1..7 => pick(rng, r"a a b b 中 \w [^a] [^中] .").into(),
                7 => return format!("(?{}{})", pick(rng, "= !"), expression(rng, depth - 1)),
                _ => format!("(?:{})", expression(rng, depth - 1)),
            };
            atom + pick(rng, "      ? ? * + ?? *? +? {2} {1,2} {0,2}?")
        };
        let sides =
            (0..1 + rng.usize(..5) / 2).map(|_| (0..rng.usize(..4)).map(|_| item(rng)).collect());
        Vec::<String>::from_iter(sides).join("|")
    }

    let texts = all_texts(&["a", "b", "中"], 5);
    let share = check_generated(63, 1500, |rng| {
        let depth = rng.usize(..3);
        (format!("({})(?:{})", expression(rng, 0), expression(rng, depth)), texts.clone())
    });
    assert!(share > 0.4, "{share}");
}

/// Punctuation in any order, which must all be escaped where it would mean something.
#[test]
fn generated_punctuation() {
    let share = check_generated(64, 3000, |rng| {
        if rng.bool() {
            return (soup(rng), (0..10).map(|_| soup_text(rng).into()).collect());
        }
        let letters = String::from_iter(
            (0..3).map(|_| *rng.choice(b"-=@!?<>^$|&%:,]{}\\\0\n\x01k1").unwrap() as char),
        );
        let escaped = |rng: &mut Rng| format!(r"\x{:02X}", letters.as_bytes()[rng.usize(..3)]);
        let item = |rng: &mut Rng| {
            let shapes = [
                "_",
                "_",
                "_?",
                "_*?",
                "[__]",
                "[^_]+",
                "(?:___|_)",
                "(?:_?__)+",
                r"\b",
                "(?!_)",
                "(_)",
            ];
            let shape = shapes[rng.usize(..shapes.len())].chars();
            String::from_iter(shape.map(|c| if c == '_' { escaped(rng) } else { c.into() }))
        };
        let source = (0..rng.usize(1..4)).map(|_| item(rng)).collect();
        (source, all_texts(&Vec::from_iter(letters.bytes().map(|byte| [byte])), 4))
    });
    assert!(share > 0.8, "{share}");
}
