//! Patterns and texts that take a plain backtracking matcher quadratic time or worse. The growth
//! tests count their steps, and the worst-case benchmark times them.

/// A pattern, and the pieces of its text. Those marked with a `*` in front are repeated to fill the
/// length, in equal shares.
pub type Case = (&'static str, &'static [&'static str]);

const TEN_RUNS: &str = r"a.*a.*a.*a.*a.*a.*a.*a.*a.*a.*b\d";
const THIRTY_OPTIONS: &str = "a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a?a{30}";

/// Each comes with and without the literals that a match needs, since those can hide the cost.
pub const CASES: &[Case] = &[
    (r"\s+$", &["* ", "x"]),
    (r"\s+$", &["* ", "x "]),
    (r"(.*)test\d", &["*a"]),
    (r"(.*)test\d", &["*test "]),
    (r"(.*)test\d", &["*test ", "test1", "*test "]),
    (r".*.*=.*;\d", &["*x"]),
    (r".*.*=.*;\d", &["*x=;"]),
    (r".*.*=.*;\d", &["*x;", ";1", "*=;"]),
    (r"(\S+)\:\s*(\S+)", &["*w"]),
    (r"(\S+)\:\s*(\S+)", &["*w", ":"]),
    (r"(\S+)\:\s*(\S+)", &["*w", " :"]),
    (TEN_RUNS, &["*a"]),
    (TEN_RUNS, &["*ab"]),
    (TEN_RUNS, &["aaaaaaaaab1", "*a", "b"]),
    (r"a(.*)a(.*)a(.*)b\d", &["aab1", "*a", "b"]),
    (THIRTY_OPTIONS, &["*a"]),
    (THIRTY_OPTIONS, &["*aaaaaaaaaaaaaaaaaaaaaaaaaaaaab"]),
    (THIRTY_OPTIONS, &["*aaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"]),
    (r"<ab>+c\d", &["*ab", "c"]),
    (r"<ab>+c\d", &["*ab", "bc1"]),
    (r"<<a*b>|<a>>*c\d", &["*a", "c"]),
    (r"<<a*b>|<a>>*c\d", &["*a", "c1"]),
    (r"<<a*b>|<a>>*c\d", &["*a", "cc1"]),
    (r"<\w+;>?=", &["*w"]),
    (r"<\w+;>?=", &["*w", " ;"]),
    (r"<\w+;>?=", &["*w", ";"]),
    ("%()", &["*("]),
    ("%()", &["*f(a, (b)) :( and so on "]),
    ("%()", &["*(", ")"]),
    (r"%()x\d", &["*(", "*)", "x"]),
    (r"%()x\d", &["*(", "*)", " x1"]),
    ("%<begin><end>", &["*begin", "end"]),
    (r"%<begin><end>x\d", &["*begin ", "*end   ", " x1"]),
    ("%()?", &["*(", ")"]),
    (r"%()?x\d", &["*(", "*)", " x1"]),
    ("<.*;>|a", &["*a"]),
    (r"<\w*;>|a", &["*a", " ;"]),
];

/// A text of about `length` bytes.
pub fn text(pieces: &[&str], length: usize) -> Vec<u8> {
    let share = length / pieces.iter().filter(|piece| piece.starts_with('*')).count();
    let spell = |piece: &&str| {
        piece.strip_prefix('*').map_or(piece.to_string(), |unit| unit.repeat(share / unit.len()))
    };
    pieces.iter().map(spell).collect::<String>().into_bytes()
}
