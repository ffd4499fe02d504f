//! Unicode's properties and the sets of the `v` flag: their tables, and their limits.

use aardio_pattern::{Error, ErrorKind, Pattern, PatternBuilder, Syntax};

fn builder() -> PatternBuilder {
    let mut builder = PatternBuilder::new();
    builder.syntax(Syntax::EcmaScript).unicode_sets(true);
    builder
}

fn build(source: &str) -> Result<Pattern, Error> {
    builder().build(source)
}

#[test]
fn properties_agree_with_the_standard_library() {
    // Unicode has not changed these lately, so its version does not matter.
    let text: String = ('\0'..'\u{250}').chain('\u{2000}'..'\u{2070}').collect();
    type Test = fn(char) -> bool;
    let properties: [(_, Test); 5] = [
        ("Alphabetic", char::is_alphabetic),
        ("Upper", char::is_uppercase),
        ("space", char::is_whitespace),
        ("gc=Cc", char::is_control),
        ("N", char::is_numeric),
    ];
    for (name, has) in properties {
        let rest = build(&format!(r"\P{{{name}}}")).unwrap().replace(&text, "").unwrap();
        assert_eq!(rest.to_str().unwrap(), text.matches(has).collect::<String>(), "{name}");
    }
}

#[test]
fn each_emoji_is_of_one_kind() {
    let kinds = [
        ("Basic_Emoji", "😀 🏽 🦰 ©\u{FE0F}"),
        ("Emoji_Keycap_Sequence", "#\u{FE0F}\u{20E3}"),
        ("RGI_Emoji_Flag_Sequence", "🇳🇴"),
        ("RGI_Emoji_Modifier_Sequence", "👍🏽 🤝🏿"),
        ("RGI_Emoji_Tag_Sequence", "🏴\u{E0067}\u{E0062}\u{E0077}\u{E006C}\u{E0073}\u{E007F}"),
        ("RGI_Emoji_ZWJ_Sequence", "👩\u{200D}🚀 👩🏽\u{200D}🚀 🫱🏻\u{200D}🫲🏿"),
        ("", "© # 🇳 🇦🇦 😀🏽"),
    ];
    let whole = |name| build(&format!(r"^\p{{{name}}}$")).unwrap();
    for name in kinds.iter().map(|kind| kind.0).filter(|name| !name.is_empty()).chain(["RGI_Emoji"])
    {
        let pattern = whole(name);
        for (kind, examples) in kinds {
            let belongs = kind == name || name == "RGI_Emoji" && !kind.is_empty();
            assert!(examples.split(' ').all(|e| pattern.is_match(e) == belongs), "{name}: {kind}");
        }
    }
}

#[test]
fn nested_sets_count_as_nesting() {
    let error = builder().max_nesting(2).build("([[a]][[[a]]])").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::NestingTooDeep, 8..9));
    assert_eq!(build(&"[".repeat(100_000)).unwrap_err().kind(), ErrorKind::NestingTooDeep);
}

#[test]
fn a_short_source_cannot_stand_for_a_huge_pattern() {
    let shared = "(?<n>a)|".repeat(900) + &r"\k<n>".repeat(2_000);
    for source in [r"\p{L}".repeat(2_000), r"\p{RGI_Emoji}".repeat(100), shared] {
        let error = build(&source).unwrap_err();
        assert!(
            error.kind() == ErrorKind::PatternTooLong && error.to_string().contains("max_length")
        );
    }
    assert!(builder().max_length(2 << 20).build(r"\p{L}".repeat(2_000)).is_ok());
    assert!(builder().max_length(5).build(r"\p{L}").is_ok());
}

#[test]
fn long_chains_of_operators_compile() {
    let many: String = ('\u{10000}'..).step_by(2).take(30_000).collect();
    for link in ["--a", r"&&\D", r"\q{ab}"] {
        let pattern = build(&format!("[[{many}]{}]", link.repeat(30_000))).unwrap();
        assert!(pattern.is_match("\u{10002}") && !pattern.is_match("\u{10003}"), "{link}");
    }
}

#[test]
fn a_set_of_strings_is_explained() {
    let pattern = build(r"x[\q{ab|cd|}\p{Lu}]y").unwrap();
    assert!(pattern.explain().contains("the text `cd`"));
    assert!(pattern.explain_match("xab!").unwrap().starts_with("No match"));
}
