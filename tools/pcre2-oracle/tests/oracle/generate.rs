//! Random expressions and texts, over few letters so that they meet.

use fastrand::Rng;

const ALPHABETS: [&[&str]; 7] = [
    &["a", "b"],
    &["a", "a", "b", "c"],
    &["a", "b", "\n"],
    &["a", "A", "1", " ", "\n", "-"],
    &["a", "\r", "\n", "\t", "_"],
    &["é", "É", "a", "中", " ", "٣"],
    &["k", "K", "\u{212A}", "ſ", "s", "\u{85}", "\u{A0}", "😀"],
];

const CLASSES: &str =
    r". . \w \W \d \D \s \S \h \H \v \V \N \R \pL \p{Lu} \P{Ll} \p{Han} \p{^N} \x61 \141";
const MEMBERS: &str =
    r"\w \W \d \s \S \h \V \n a-c A-Z [:alpha:] [:^lower:] [:upper:] [:space:] \p{Lu} \PL";
const ANCHORS: &str = r"^ $ ^ $ \A \z \Z \b \B \b \K";
const FLAGS: &str = "i m s U x -i im-s n a ^ aW -m";
const COUNTS: &str = "* + ? * + ? {2} {0,2} {1,3} {2,} {,2} {0} {1} {3,}";

/// What a wrong or odd expression is made of.
const TOKENS: &str = r"a b a 1 0 8 é ( ( ) ) ) [ [ ] ] [^ ^ $ - - | * + ? { } {1} {1,2} {,2} {2,1} {,} , . # : = ! < > ' _
    \ \\ \Q \E \E \d \w \h \R \N \b \B \A \Z \z \G \K \1 \2 \10 \0 \07 \377 \400 \8 \x \x4 \x41 \x{ \x{41} \x{e9} \x{100} \x{d800}
    \o \o{ \o{101} \c \ca \c? \e \a \g \g1 \g{ \g{1} \g{-1} \g-1 \g{+1} \g{n} \k \k<n> \k'n' \k{n} \k{ n} \p \pL \p{ \p{L} \P{^Lu}
    \p{l_u} \N{U+41} \N{ \y \u0041 \i \_ \- \] \# (? (?: (?> (?= (?! (?<= (?<! (?<n> (?P<n> (?'n' (?P<m> (?P=n) (?# (?#c) (?i) (?i:
    (?x) (?x) (?xx) (?-x) (?^) (?^i) (?-) (?) (?n) (?U) (?aD) (?z) (*pla: (*atomic: (*F) (?R) (?1) (?| (?(1) [:alpha:] [:^digit:]
    [: :] [:no:] [.a.] [=a=] [[:<:]]";

pub struct Generator<'a> {
    rng: &'a mut Rng,
    alphabet: &'static [&'static str],
    groups: usize,
    /// The groups that have ended, with whether each has a name.
    closed: Vec<(usize, bool)>,
}

impl<'a> Generator<'a> {
    pub fn new(rng: &'a mut Rng) -> Self {
        let alphabet = ALPHABETS[rng.usize(..ALPHABETS.len())];
        Self { rng, alphabet, groups: 0, closed: Vec::new() }
    }

    pub fn text(&mut self) -> String {
        let most = [3, 8, 8, 20, 90][self.rng.usize(..5)];
        let mut run = |_| self.letter().repeat([1, 1, 1, 2, 4][self.rng.usize(..5)]);
        let text: String = (0..most).map(&mut run).collect();
        text.chars().take(self.rng.usize(..=most)).collect()
    }

    pub fn regex(&mut self) -> String {
        let flags =
            if self.rng.u8(..3) == 0 { format!("(?{})", self.pick(FLAGS)) } else { "".into() };
        let start = if self.rng.u8(..12) == 0 {
            self.pick(r"\G \G (?:\G|b) (?!\G) (?:\G(?!^)|a)")
        } else {
            ""
        };
        let depth = self.rng.usize(1..=3);
        flags + start + &self.alternatives(depth)
    }

    /// Tokens in any order, and a text of the characters that they have.
    pub fn soup(&mut self) -> (String, String) {
        let mut token = |_| match self.rng.u8(..24) {
            0 | 1 => " ",
            2 => "\n",
            _ => self.pick(TOKENS),
        };
        let tokens = Vec::from_iter((0..7).map(&mut token));
        let source = tokens[..self.rng.usize(1..=7)].concat();
        let source = match self.rng.u8(..8) {
            0 | 1 => format!("[{source}]"),
            2 => format!("(?<n>a){source}"),
            3 => format!("(?x){source}"),
            _ => source,
        };
        let characters = Vec::from_iter(source.chars().chain("aaA\x01\x07\x08\x1B".chars()));
        let text: String =
            (0..20).map(|_| characters[self.rng.usize(..characters.len())]).collect();
        (source.clone(), text + &source.replace('\\', ""))
    }

    fn pick(&mut self, words: &'static str) -> &'static str {
        let index = self.rng.usize(..words.split_ascii_whitespace().count());
        words.split_ascii_whitespace().nth(index).unwrap()
    }

    fn letter(&mut self) -> &'static str {
        self.alphabet[self.rng.usize(..self.alphabet.len())]
    }

    fn alternatives(&mut self, depth: usize) -> String {
        let sides = [1, 1, 1, 2, 2, 3][self.rng.usize(..6)];
        let side = |_| {
            (0..[0, 1, 1, 1, 2, 2, 2, 3, 4][self.rng.usize(..9)])
                .map(|_| self.item(depth))
                .collect()
        };
        (0..sides).map(side).collect::<Vec<String>>().join("|")
    }

    fn item(&mut self, depth: usize) -> String {
        let atom = match self.rng.u8(..if depth == 0 { 22 } else { 36 }) {
            0..11 => self.letter().into(),
            11..15 => self.pick(CLASSES).into(),
            15..17 => self.set(),
            17..20 => return self.pick(ANCHORS).into(),
            20 if self.rng.u8(..3) == 0 => return format!("(?{})", self.pick(FLAGS)),
            20 | 21 => self.reference(),
            _ => self.group(depth - 1),
        };
        match self.rng.bool() {
            true => atom,
            false => atom + self.pick(COUNTS) + ["", "", "", "?", "+"][self.rng.usize(..5)],
        }
    }

    fn set(&mut self) -> String {
        let opener = self.pick("[ [ [^ [^ [] [^]");
        let member = |_| match self.rng.bool() {
            true => self.pick(MEMBERS).to_owned(),
            false => self.letter().replace('-', r"\-"),
        };
        format!("{opener}{}]", (0..2).map(member).collect::<String>())
    }

    fn reference(&mut self) -> String {
        match self.rng.choice(self.closed.clone()) {
            None if self.rng.u8(..8) == 0 => r"\g{+1}".into(),
            None => self.letter().into(),
            Some((number, true)) => {
                self.pick(r"\k<n#> (?P=n#) \g{n#}").replace('#', &number.to_string())
            }
            Some((number, false)) => format!(r"\g{{{number}}}"),
        }
    }

    fn group(&mut self, depth: usize) -> String {
        let opener =
            self.pick("( ( ( ( (?P<n#> (?: (?: (?: (?> (?> (?> (?= (?! (?<= (?<! (?i: (?s-i:");
        let captures = opener == "(" || opener.contains('#');
        self.groups += usize::from(captures);
        let number = self.groups;
        let mut body = self.alternatives(depth);
        if opener.starts_with("(?<") {
            // PCRE2 looks behind by a limited length.
            body = body.replace('*', "{0,2}").replace('+', "").replace(",}", "}");
        }
        self.closed.extend(captures.then_some((number, opener != "(")));
        format!("{}{body})", opener.replace('#', &number.to_string()))
    }
}
