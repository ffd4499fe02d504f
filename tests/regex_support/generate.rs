//! Seeded regular expressions in ECMAScript's spelling, and texts that they are likely to match.

use fastrand::Rng;

/// The characters that one pattern and its texts are made of. Few, so that they meet often.
pub type Alphabet = &'static str;

pub const ASCII: [Alphabet; 5] = ["ab", "aab", "abc", "aAbB 1", "ab_ \n-1"];
/// JavaScript reads these the same with and without its `u` flag, and OX reads them so too.
pub const WIDE: [Alphabet; 3] = ["aé中", "aéÉ中文 ", "яЯσςΣb\n"];
/// For these, JavaScript without `u` is the model.
pub const ODD: [Alphabet; 3] = ["a\r\n\u{2028}\u{2029}—\u{A0}", "sSſkK\u{212A}ßẞ", "µΜμǄǅǆÿŸiİı"];
/// For these, JavaScript with `u` is.
pub const ASTRAL: [Alphabet; 2] = ["a😀😁é", "𐐀𐐨中b "];

pub struct Generator<'a> {
    rng: &'a mut Rng,
    letters: Vec<char>,
    /// No backreference.
    pub linear: bool,
    /// Only what JavaScript allows under its `u` flag.
    pub strict: bool,
    /// Unicode's properties.
    pub properties: bool,
    /// The sets of the `v` flag.
    pub nested_sets: bool,
    groups: usize,
    named: Vec<usize>,
}

impl<'a> Generator<'a> {
    pub fn new(rng: &'a mut Rng, alphabet: Alphabet) -> Self {
        let letters = alphabet.chars().collect();
        Self {
            rng,
            letters,
            linear: false,
            strict: false,
            properties: false,
            nested_sets: false,
            groups: 0,
            named: Vec::new(),
        }
    }

    pub fn regex(&mut self) -> String {
        let depth = self.rng.usize(..4);
        let draft = self.alternatives(depth);
        draft.chars().map(|c| if c == REFERENCE { self.reference() } else { c.into() }).collect()
    }

    /// Random letters, or stretches of a repeated word that are long enough to cross vectors.
    pub fn text(&mut self) -> String {
        if self.rng.u8(..4) > 0 {
            return self.word(12);
        }
        let mut text = String::new();
        for _ in 0..self.rng.usize(1..4) {
            text += &(self.word(3).repeat(self.rng.usize(..50)) + &self.word(6));
        }
        text
    }

    pub fn word(&mut self, longest: usize) -> String {
        (0..self.rng.usize(..=longest)).map(|_| self.letter()).collect()
    }

    fn pick(&mut self, choices: &str) -> String {
        let choices: Vec<_> = choices.split(' ').collect();
        choices[self.rng.usize(..choices.len())].into()
    }

    fn letter(&mut self) -> char {
        self.letters[self.rng.usize(..self.letters.len())]
    }

    fn alternatives(&mut self, depth: usize) -> String {
        let sides = match self.rng.u8(..40) {
            0 => return (0..self.rng.usize(9..14)).map(|_| self.side()).collect::<String>() + "a",
            1..4 => 3,
            4..12 => 2,
            _ => 1,
        };
        (0..sides).map(|_| self.sequence(depth)).collect::<Vec<_>>().join("|")
    }

    /// One of many short alternatives, with its bar.
    fn side(&mut self) -> String {
        self.term(0) + &self.word(3) + "|"
    }

    fn sequence(&mut self, depth: usize) -> String {
        let terms = [0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4][self.rng.usize(..12)];
        (0..terms).map(|_| self.term(depth)).collect()
    }

    fn term(&mut self, depth: usize) -> String {
        let atom = match self.rng.u8(..if depth == 0 { 12 } else { 22 }) {
            0 => return self.pick(r"^ $ $ \b \B"),
            1 => return self.word(5),
            2 if !self.linear => REFERENCE.into(),
            3 if self.properties => self.property(),
            8..=11 if self.nested_sets => self.nested_set(2, true),
            2..=7 => self.character(),
            8 | 9 => self.pick(r". . . \w \W \s \S \d \D [^] []"),
            10 | 11 => self.set(),
            12..=14 => format!("(?:{})", self.alternatives(depth - 1)),
            15..=18 => self.capture(depth - 1),
            _ => {
                let kind = self.pick("= ! <= <!");
                let body = self.alternatives(depth - 1);
                if self.strict || kind.starts_with('<') || self.rng.u8(..4) > 0 {
                    return format!("(?{kind}{body})");
                }
                format!("(?{kind}{body})")
            }
        };
        if self.rng.bool() {
            return atom;
        }
        let count =
            self.pick("* * * * + + + + ? ? ? {0} {1} {2} {3} {0,2} {1,2} {2,4} {2,} {1,35}");
        atom + &count + if self.rng.u8(..3) == 0 { "?" } else { "" }
    }

    fn capture(&mut self, depth: usize) -> String {
        self.groups += 1;
        let mut name = String::new();
        if self.rng.u8(..5) == 0 {
            self.named.push(self.groups);
            name = format!("?<n{}>", self.groups);
        }
        format!("({name}{})", self.alternatives(depth))
    }

    fn reference(&mut self) -> String {
        if self.groups == 0 {
            return ".".into();
        }
        match self.rng.usize(1..=self.groups) {
            group if self.named.contains(&group) => format!(r"\k<n{group}>"),
            group => format!(r"(?:\{group})"),
        }
    }

    fn character(&mut self) -> String {
        let letter = self.letter();
        self.spell(letter)
    }

    fn spell(&mut self, c: char) -> String {
        let code = u32::from(c);
        match self.rng.u8(..12) {
            0 if self.strict => format!(r"\u{{{code:x}}}"),
            1 => c.encode_utf16(&mut [0; 2]).iter().map(|half| format!(r"\u{half:04X}")).collect(),
            2 if code < 0x100 => format!(r"\x{code:02x}"),
            _ if c == '-' => r"\x2D".into(),
            _ => c.into(),
        }
    }

    fn set(&mut self) -> String {
        let mut set = self.pick("[ [ [^");
        for _ in 0..self.rng.usize(1..4) {
            let (a, b) = (self.letter(), self.letter());
            set += &match self.rng.u8(..6) {
                2 if self.properties => self.property(),
                0 => self.pick(r"\w \W \s \S \d \D"),
                1 => self.spell(a.min(b)) + "-" + &self.spell(a.max(b)),
                _ => self.spell(a),
            };
        }
        set + "]"
    }

    /// Never `Any`, whose complement crashes Node 20.
    fn property(&mut self) -> String {
        let name =
            self.pick("L Lu Ll gc=So P ASCII Alpha space Emoji sc=Han scx=Latn Script=Greek");
        format!("{}{{{name}}}", self.pick(r"\p \p \P"))
    }

    fn nested_set(&mut self, depth: usize, may_have_strings: bool) -> String {
        let negated = self.rng.u8(..4) == 0;
        let (operator, strings) = (self.pick("  && --"), may_have_strings && !negated);
        let operands = (0..self.rng.usize(1..4)).map(|_| match self.rng.u8(..8) {
            0 => self.pick(r"\w \W \s \S \d \D"),
            1 => self.property(),
            2 | 3 if depth > 0 => self.nested_set(depth - 1, strings),
            // Node 20 loses members of a `\q` that has two single characters.
            4 | 5 if strings => {
                format!(
                    r"\q{{{}|{}{}{}}}",
                    self.word(2),
                    self.letter(),
                    self.letter(),
                    self.word(1)
                )
            }
            6 => {
                let (a, b) = (self.letter(), self.letter());
                format!("[{}-{}]", self.spell(a.min(b)), self.spell(a.max(b)))
            }
            _ => self.character(),
        });
        let body = operands.collect::<Vec<_>>().join(&operator);
        format!("[{}{body}]", if negated { "^" } else { "" })
    }
}

/// Stands for a backreference until the groups are known, so that some point forwards.
const REFERENCE: char = '\u{E000}';

/// Pieces of syntax in any order: mostly wrong, or right only by the legacy rules.
pub fn soup(rng: &mut Rng) -> String {
    const PIECES: &str = r"( ( ) ) ) (?: (?= (?! (?<= (?<! (?<n> (?<m> (?< (? [ [ [^ ] ] - - { } {1} {1,} {,2} {2,1} , * + ? | ^ $ . \ \ \ \b \B \c \d \W \k \k<n> \x \u \0 \1 \2 \8 0 1 2 4 7 9 00 41 a A b c k n p x _ < > = ! / é";
    pieces(rng, PIECES, 8)
}

/// A text for [`soup`].
pub fn soup_text(rng: &mut Rng) -> String {
    pieces(rng, "a A b c k n p u x 0 1 2 8 - , { } < > \\ ] _ é \0 \x01 \x02 \x08 \x11 ! \n", 30)
}

pub fn template(rng: &mut Rng) -> String {
    pieces(rng, r"$& $1 $2 $3 $01 $10 $00 $0 $$ $ $` $' $<n1> $<n2> $<n> $< > \1 1 - é", 4)
}

fn pieces(rng: &mut Rng, pieces: &str, most: usize) -> String {
    let pieces: Vec<_> = pieces.split(' ').collect();
    (0..rng.usize(1..=most)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}
