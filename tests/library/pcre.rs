//! The PCRE syntax, beyond its fixed cases. `tools/pcre2-oracle` compares it with PCRE2.

use aardio_pattern::{ErrorKind, Pattern, PatternSet, Syntax, WarningKind};

use crate::regex_support::{builder, tunings};

fn pcre(source: &str) -> Pattern {
    builder(Syntax::Pcre).build(source).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn a_wrong_template_is_an_error_at_its_place() {
    use ErrorKind::{InvalidGroupReference, Unsupported};

    for (template, part, kind) in [
        ("a$2", "$2", InvalidGroupReference),
        ("$10", "$10", InvalidGroupReference),
        (r"\2", r"\2", InvalidGroupReference),
        (r"\g<m>", r"\g<m>", InvalidGroupReference),
        ("$n_", "$n_", InvalidGroupReference),
        ("${1:-a}", "${1:-a}", InvalidGroupReference),
        ("${}", "${}", InvalidGroupReference),
        ("${n", "${", Unsupported),
        (r"\U$1", r"\U", Unsupported),
        (r"C:\dir", r"\d", Unsupported),
        (r"\x{100}", r"\x{100}", Unsupported),
        (r"a\", r"\", Unsupported),
    ] {
        let error = pcre("(?<n>a)").replace("a", template).unwrap_err();
        assert_eq!((error.kind(), &template[error.span()]), (kind, part), "{error}");
    }
}

fn warnings(syntax: Syntax, source: &str) -> Vec<(WarningKind, &str)> {
    let all = builder(syntax).build(source).unwrap().warnings();
    assert!(all.iter().all(|one| syntax == Syntax::Pcre || one.meaning().contains("`pcre`")));
    all.iter().map(|warning| (warning.kind(), &source[warning.span()])).collect()
}

#[test]
fn its_habits_get_a_warning_in_the_other_syntaxes() {
    use WarningKind::{EarlyBracket, OpenCount, PcreEscape, PosixClass, Slashes};

    for syntax in [Syntax::EcmaScript, Syntax::Ox] {
        for escape in r"\A \Z \z \h \H \K \G \Q \R \e \x{41}".split(' ') {
            assert_eq!(warnings(syntax, &format!("a{escape}b")), [(PcreEscape, escape)]);
        }
        let both = [(PosixClass, "[:alpha:]"), (PosixClass, "[:^digit:]")];
        assert_eq!(warnings(syntax, "[_[:alpha:][:^digit:]]"), both);
        for source in ["[^]]", "[^]a]", "[]a]", "[][]", "[^][]", r"[^]\]]"] {
            assert_eq!(warnings(syntax, source), [(EarlyBracket, "]")], "{source}");
        }
        assert_eq!(warnings(syntax, "(ab){,3}"), [(OpenCount, "{,3}")]);
        for source in ["/a/g", "/foo/i", r"/\d+[/]/gi", "/^a$/"] {
            assert_eq!(warnings(syntax, source), [(Slashes, source)]);
        }
    }
}

#[test]
fn correct_javascript_gets_none() {
    let sources = r"[^]* [^]+?] \[[^]*] [^] [] a[]|b ([^])] [^][a] [^]\] [^]a[b] \\A [\A\z] [:alpha:] [[:a:]] \{,2} [{,2}] a{,} \x41{2} /usr/ /static/img /users/id /a/b/g \/a\/g";
    for source in sources.split(' ') {
        assert_eq!(warnings(Syntax::EcmaScript, source), [], "{source}");
    }
    assert_eq!(warnings(Syntax::Ox, r"\a"), []);
    assert_eq!(warnings(Syntax::Pcre, r"\A[^]][[:alpha:]]{,2}\x{41}\\pL\Q\pL"), []);
}

#[test]
fn a_property_of_bytes_gets_one() {
    assert_eq!(warnings(Syntax::Pcre, r"a[\d\p{Han}]"), [(WarningKind::PropertyOfByte, r"\p")]);
    assert!(builder(Syntax::Pcre).build_literal(r"/\p{Han}/u").unwrap().warnings().is_empty());
}

#[test]
fn its_groups_in_another_syntaxs_template_get_one() {
    let pattern = builder(Syntax::EcmaScript).build("(?<n>x)").unwrap();
    for (template, mended) in [(r"[\1]", "[$1]"), (r"\g<1>0", "$010"), (r"\g<n>\g<0>", "$<n>$&")] {
        let warning = &pattern.template_warnings(template)[0];
        assert_eq!(warning.suggestion().unwrap(), mended);
        assert!(warning.meaning().contains("`pcre`"), "{warning}");
        assert_eq!(pattern.replace("x", template).unwrap().as_bstr(), template);
    }
    for template in [r"\2", r"C:\10", r"\\1", r"\g", "$1"] {
        assert!(pattern.template_warnings(template).is_empty(), "{template}");
    }
    assert!(pcre("(x)").template_warnings(r"\1$1").is_empty());
}

#[test]
fn translations() {
    for (source, expected) in [
        (r"\Afoo\z", "^foo$"),
        (r"\A[[:alpha:]]+", r"^\a+"),
        (r"\A(?i)id=[[:xdigit:]]++\z", r"^<@@id=@><\x+>$"),
        (r"\[([^]]+)\]", r"\[([^\]]+)\]"),
        (r"(?>\d+\.\d+|x).", r"<<\d+\.\d+>|<x>>\N"),
        ("(?:中文)+[^,]", "<中文>+[^,]"),
    ] {
        let translation = pcre(source).to_aardio().unwrap_or_else(|error| panic!("{error}"));
        assert_eq!((translation.source(), translation.needs_unicode()), (expected, false));
    }
    for (source, part, why) in [
        (r"a\Kb", r"\K", "capture what follows"),
        (r"(?:\G|a)b", r"\G", r"`\G`"),
        ("(?>a*ab)c", "(?>a*ab)", "backtrack inside"),
        ("(?:|a)*b", "(?:|a)*", "empty repetition"),
        ("a*?", "a*?", "empty match"),
        (r"a\h", r"\h", "lone byte"),
    ] {
        let error = pcre(source).to_aardio().unwrap_err();
        assert_eq!((error.kind(), &source[error.span()]), (ErrorKind::NoExactPattern, part));
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[test]
fn comparisons() {
    let difference = |a, b| pcre(a).compare(&pcre(b)).unwrap().map(|one| one.text().to_string());
    assert_eq!(difference(r"a$\n?", r"a\n?"), None);
    assert_eq!(difference(r"(?m)a\n^", r"a\n").unwrap(), "a\n");
    assert_eq!(difference("(?>a|ab)c", "(?:a|ab)c").unwrap(), "abc");
    assert_eq!(pcre("a++b?").compare(&Pattern::new("<a+>b?").unwrap()).unwrap(), None);
    let error = pcre("(?>a*ab)").compare(&pcre("a+b")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotComparable);
}

#[test]
fn a_set_of_any_size_may_move_a_start_or_ask_where_it_resumed() {
    for (sleepers, gap) in [(0, 1), (200, 1), (200, 5_000)] {
        let others = (0..sleepers).map(|number| pcre(&format!("word{number};")));
        let rules = [pcre(r"\Gkey|zzz"), pcre(r"key=\K\d+"), pcre("=")].into_iter().chain(others);
        let (set, text) =
            (PatternSet::from_patterns(rules).unwrap(), " ".repeat(gap) + "key=12key");
        assert_eq!(set.matches(&text), [1, 2]);
        let (rule, found) = set.first(&text).unwrap();
        assert_eq!((rule, found.whole().range()), (1, gap + 4..gap + 6));
        let all = Vec::from_iter(set.find_iter(&text).map(|(rule, found)| (rule, found.start())));
        assert_eq!(all, [(1, gap + 4), (0, gap + 6)]);
    }
}

#[test]
fn sets_keep_its_rules() {
    let set = PatternSet::from_patterns([pcre(r"(?:(a)|b)++$"), pcre(r"(x)?\1y|c")]).unwrap();
    assert_eq!(set.matches("y ab\n"), [0]);
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    for (open, close) in [
        ("(?>", ")"),
        ("(?>b|a?", "c?)++"),
        ("(b|a?a?", "){1,2}+"),
        ("(?>b|xa", "){0,2}+"),
        ("(?:b|xa", "){0,2}+"),
        ("(?=b|a?", ")?+"),
    ] {
        let source = format!("{}^{}", open.repeat(150), close.repeat(150));
        let work = move || {
            for tuning in tunings(5) {
                let mut builder = builder(Syntax::Pcre);
                let pattern = builder.max_nesting(150).tuning(tuning).build(&source).unwrap();
                let (text, mut stream) = ("xa".repeat(150), pattern.stream());
                assert!(pattern.explain_match(&text).is_ok() && !pattern.explain().is_empty());
                stream.feed("xa").unwrap();
                stream.finish();
                assert_eq!(stream.next_match().unwrap().is_some(), pattern.is_match("xa"));
            }
        };
        let thread = std::thread::Builder::new().name(open.into()).stack_size(256 << 10);
        thread.spawn(work).unwrap().join().unwrap();
    }
}
