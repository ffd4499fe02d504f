//! The face for `str`, and the conveniences that both faces have.

use std::borrow::Cow;
use std::collections::BTreeMap;

use aardio_pattern::utf8::{self, Captures};
use aardio_pattern::{Budget, ErrorKind, NoExpand, Pattern, PatternBuilder, Syntax, string};
use bstr::ByteSlice;

use super::script::Script;
use crate::support::{generate, rounds, scaled};

/// Every method gives the text of what the face for bytes gives, from any start.
fn check_against_bytes(pattern: &utf8::Pattern, text: &str, start: usize) {
    let (bytes, budget): (&Pattern, _) = (pattern, Budget::new());
    let budgeted = pattern.with_budget(&budget);
    let of_bytes = |found: aardio_pattern::Captures| -> Vec<_> {
        found
            .iter()
            .map(|group| Some((group?.range(), group?.to_str().unwrap().to_owned())))
            .collect()
    };
    let of_text = |found: Captures| -> Vec<_> {
        found.iter().map(|group| Some((group?.range(), group?.to_string()))).collect()
    };
    let Ok(first) = budgeted.captures_at(text, start) else { return };
    let Ok(all) = budgeted.captures_iter(text).collect::<Result<Vec<_>, _>>() else { return };
    assert_eq!(pattern.is_match_at(text, start), first.is_some());
    assert_eq!(pattern.find_at(text, start), first.as_ref().map(Captures::whole));
    assert_eq!(first.map(of_text), bytes.captures_at(text, start).map(of_bytes));
    assert!(pattern.find_iter(text).eq(all.iter().map(Captures::whole)));
    assert!(all.into_iter().map(of_text).eq(bytes.captures_iter(text).map(of_bytes)));
    assert!(pattern.split(text).map(str::as_bytes).eq(bytes.split(text)));
    assert!(budgeted.splitn(text, 2).map(Result::unwrap).eq(pattern.splitn(text, 2)));
    let template = r"\é\0$&";
    let expected = bytes.replace(text, template).unwrap();
    assert_eq!(pattern.replace(text, template).unwrap().as_bytes(), expected.as_bytes());
    assert_eq!(budgeted.replace(text, |found: &Captures| found[0].to_owned()).unwrap(), text);
}

#[test]
fn no_text_and_no_start_splits_a_character() {
    let mut matched = 0;
    for mut rng in rounds(26, 4000) {
        let (generated, script) = (generate::pattern(&mut rng), Script::any(&mut rng));
        let syntax =
            [Syntax::Aardio, Syntax::Aardio, Syntax::EcmaScript, Syntax::Ox][rng.usize(..4)];
        let mut builder = PatternBuilder::new();
        builder.syntax(syntax).case_insensitive(rng.bool());
        let Ok(pattern) = builder.build_utf8(script.pattern(&generated).to_str().unwrap()) else {
            continue;
        };
        let text = script.text(&generated, &mut rng, true).to_str_lossy().into_owned();
        check_against_bytes(&pattern, &text, rng.usize(..text.len() + 2));
        matched += usize::from(!text.is_ascii() && pattern.is_match(&text));
    }
    assert!(matched > scaled(700), "{matched}");
}

#[test]
fn replacements() {
    let any = utf8::Pattern::new(".").unwrap();
    assert_eq!(utf8::Pattern::new(r"\d*").unwrap().replace("中文", "-").unwrap(), "-中-文-");
    assert!(matches!(any.replace("中", r"\0"), Ok(Cow::Borrowed("中"))));
    assert_eq!(any.replacen("中文", 1, NoExpand(String::from(r"\1"))).unwrap(), r"\1文");
    let names = BTreeMap::from([("中".to_owned(), Cow::from("zh"))]);
    assert_eq!(any.replace("中文", &names).unwrap(), "zh文");
    let only_ascii = |found: &Captures| found[0].is_ascii().then_some("_");
    assert_eq!(any.replace("a中", only_ascii).unwrap(), "_中");
    assert_eq!(any.replace("", r"\2").unwrap_err().kind(), ErrorKind::InvalidGroupReference);
    let error = any.with_budget(&Budget::new().memory(5)).replace("中", r"\0\0").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
}

#[test]
fn plain_text_is_never_warned_of_or_expanded() {
    let strict = PatternBuilder::new().deny_warnings(true).build("(a)").unwrap();
    assert_eq!(strict.replace("a", NoExpand(b"$1\\2\xFF")).unwrap().as_bytes(), b"$1\\2\xFF");
    let replaced = string::reduce_replace("(a)", ["%()", "a"], NoExpand(r"\0")).unwrap();
    assert_eq!(replaced.as_bstr(), r"(\0)");
}

#[test]
fn a_group_that_took_no_part_is_empty() {
    let either = PatternBuilder::new().syntax(Syntax::EcmaScript).build_utf8("(é)|(ü)").unwrap();
    let found = either.captures("ü").unwrap();
    assert_eq!((&found[1], found.get(1), found.extract()), ("", None, ("ü", ["", "ü"])));
}

#[test]
#[should_panic(expected = "1 groups were asked for, and the pattern has 2")]
fn extracting_the_wrong_number_of_groups_says_so() {
    let (_, [_]) = Pattern::new("(a)(b)").unwrap().captures("ab").unwrap().extract();
}

#[test]
fn patterns_and_matches_convert_and_display() {
    let (bytes, text) = (Pattern::try_from(":.").unwrap(), utf8::Pattern::try_from(":.").unwrap());
    let (by_byte, by_character) = (bytes.find("中文").unwrap(), text.find("中文").unwrap());
    assert_eq!(format!("{bytes:>3}|{text:3}|{by_byte}|{by_character:.1}"), " :.|:. |中\u{FFFD}|中");
    assert_eq!(Pattern::new(b"a\xFF").unwrap().to_string(), "a\u{FFFD}");
    assert_eq!(
        utf8::Pattern::try_from("(".to_owned()).unwrap_err().kind(),
        ErrorKind::UnclosedGroup
    );
}

#[test]
fn escaped_texts_join_into_a_pattern_for_either_face() {
    for mut rng in rounds(27, 1000) {
        let [a, b] = [(); 2].map(|()| generate::soup(&mut rng).pattern.to_str_lossy().into_owned());
        let (source, text) = (format!("^{}$", [&a, &b].map(|s| utf8::escape(s)).concat()), a + &b);
        assert!(utf8::Pattern::new(&source).unwrap().is_match(&text), "{source}");
        assert!(Pattern::new(&source).unwrap().is_match(&text), "{source}");
    }
}

#[test]
fn serde_keeps_a_pattern_or_refuses_it() {
    use serde_json::{from_str, to_string};

    for (source, json) in [(&br"\d+"[..], r#""\\d+""#), (b"a\xFF", "[97,255]")] {
        assert_eq!(to_string(&Pattern::new(source).unwrap()).unwrap(), json);
        assert_eq!(from_str::<Pattern>(json).unwrap().source(), source);
    }
    let han: utf8::Pattern = from_str(r#""[一-龥]""#).unwrap();
    assert_eq!(to_string(&han).unwrap(), r#""[一-龥]""#);
    assert!(
        from_str::<Pattern>(r#""[一-龥]""#).unwrap_err().to_string().contains("a range cannot")
    );

    let folding = PatternBuilder::new().case_insensitive(true).build_utf8("a").unwrap();
    for refusal in [to_string(&folding), to_string(&*han)] {
        assert!(refusal.unwrap_err().to_string().contains("options that change what it matches"));
    }
    assert!(to_string(&PatternBuilder::new().max_count(9).build("a").unwrap()).is_ok());
}
