//! Builds patterns construct by construct.

use fastrand::Rng;

use super::fragment::Fragment;
use super::pick;

/// Subpatterns of one byte, each with some bytes that it matches.
#[rustfmt::skip]
const CLASSES: &[(&str, &[u8])] = &[
    (".", b"ab1 \n\xE4"), (".", b"ab,"), (r"\w", b"abA1_"), (r"\w", b"ab"), (r"\d", b"120"),
    (r"\d", b"1"), (r"\a", b"abAZ"), (r"\s", b"  \n\t\x0B"), (r"\l", b"abz"), (r"\u", b"ABZ"),
    (r"\p", b",(_@"), (r"\x", b"a1F"), (r"\c", b"\n\x7F"), (r"\i", b"a \x7F"), (r"\n", b"\n"),
    (r"\r", b"\r"), (r"\t", b"\t"), (r"\v", b"\x0B"), (r"\f", b"\x0C"), (r"\z", b"\0"),
    (r"\W", b" ,\xFF"), (r"\D", b"a ,"), (r"\S", b"ab1,"), (r"\N", b"ab "), (r"\A", b"1 "),
    (r"\I", b"\xE4\xB8\xAD"), (r"\U", b"a1"), (r"\L", b"A1"), (r"\P", b"a "), (r"\X", b"z,"),
    (r"\C", b"a\x80"), (r"\Z", b"ab"), ("[ab]", b"ab"), ("[a-c]", b"abc"), ("[^a]", b"bA1"),
    ("[^,]", b"ab "), ("[^ab]", b"cB,"), (r"[\d,]", b"1,"), (r"[\w.-]", b"a.-"), ("[X-b]", b"Z_a"),
    (r"[^\s,]", b"ab1"), ("[]a]", b"]a"), (r"[^\l1]", b"A2"), (r"[\Ia]", b"a\x80\xFF"),
    (r"[!1Ba~\n\z ]", b"!1Ba~\n\0 "), (r"[^\w\W]", b"a"), ("a", b"a"), (" ", b" "),
];

/// Subpatterns that know about characters, each with some that it matches.
#[rustfmt::skip]
const WIDE_CLASSES: &[(&str, &str)] = &[
    (":", "中文é😀"), (":", "中"), (r"[\w:]", "a1中é"), ("[^，]", "a中！ "), (r"[\S中]", "a中文"),
    ("[中文]", "中文"), ("[a中é]", "a中é"), ("[^:]", "ab "), ("[^中文,]", "a丁é"), (r"[\I:]", "中é"),
    (r"[^\s:]", "ab"), ("<中>", "中"), ("[😀，]", "😀，"),
];

pub struct Grammar<'r> {
    rng: &'r mut Rng,
    /// How many metasequences are open.
    depth: usize,
    /// The groups so far; those that a backreference may name have their contents.
    groups: Vec<Option<Fragment>>,
    /// The class of the latest run.
    run_class: Fragment,
}

impl<'r> Grammar<'r> {
    pub fn new(rng: &'r mut Rng) -> Self {
        Self { rng, depth: 0, groups: Vec::new(), run_class: Fragment::default() }
    }

    pub fn pattern(&mut self) -> Fragment {
        let start = match self.rng.u8(..16) {
            0 | 1 => Fragment::syntax("^"),
            2 => self.side().wrap("^|", ""),
            _ => Fragment::default(),
        };
        let body = self.sequence(5);
        let end = match self.rng.u8(..16) {
            0 | 1 => Fragment::syntax("$"),
            2 => self.side().wrap("", "|$"),
            3 => Fragment::syntax("!"),
            _ => Fragment::default(),
        };
        start + body + end
    }

    /// A pattern with one part for each letter of `shape`.
    pub fn shape(&mut self, shape: &str) -> Fragment {
        let Some((before, rest)) = shape.split_once('(') else {
            return shape.bytes().fold(Fragment::default(), |all, letter| all + self.part(letter));
        };
        let (inside, after) = rest.split_once(')').unwrap();
        self.shape(before) + self.group(|grammar| grammar.shape(inside)) + self.shape(after)
    }

    fn part(&mut self, letter: u8) -> Fragment {
        match letter {
            b'^' | b'$' | b'!' => Fragment::syntax([letter]),
            b'@' => {
                let prefix = pick(self.rng, &["@", "@@"]);
                let text = self.word_bytes(1, 40);
                Fragment::new(&text, || text.clone()).wrap(prefix, "")
            }
            b'w' => self.word(1, 4),
            b'W' => self.word(8, 70),
            b'a' => self.alternatives(2, 8),
            b'A' => self.alternatives(9, 80),
            b'<' => self.alternatives(2, 12).wrap("<", ">"),
            b'c' => self.class(),
            b'n' => self.subpattern(),
            b'i' => self.item(),
            b'r' | b'l' => {
                self.run_class = self.class();
                self.run(self.run_class.clone(), letter == b'l')
            }
            b's' => self.run(self.run_class.clone(), false),
            b'S' => self.run_class.clone(),
            b'f' => {
                let count = self.rng.usize(1..6);
                self.class().repeat(self.rng, &format!("{{{count}}}"), count, count)
            }
            b'R' => {
                let min = pick(self.rng, &[6, 8, 12, 16, 17, 31, 33, 65]);
                self.class().repeat(self.rng, &format!("{{{min},}}"), min, usize::MAX)
            }
            b'u' | b'm' => {
                let sub = if letter == b'u' { self.wide_class() } else { self.metasequence() };
                let lazy = self.rng.u8(..6) == 0;
                self.run(sub, lazy)
            }
            b'o' => self.subpattern().repeat(self.rng, "?", 0, 1),
            b'b' => Fragment::syntax(self.class().source).wrap("!", ""),
            b'B' => {
                let nested = self.part(b'b') + self.class();
                Fragment::syntax(nested.source).wrap("!<", ">")
            }
            b'*' => {
                let lazy = self.rng.u8(..3) == 0;
                let any = Fragment::new(".", || vec![pick(self.rng, b"ab1 ")]);
                self.run(any, lazy)
            }
            b'H' => {
                let (shortest, count) = (self.rng.usize(3..=9), self.rng.usize(64..100));
                let mut side = || {
                    let word: Vec<u8> = (0..self.rng.usize(shortest..shortest + 3))
                        .map(|_| pick(self.rng, b"aeinorst "))
                        .collect();
                    Fragment::new(&word, || word.clone()).wrap("<", ">")
                };
                let sides: Vec<_> = (0..count).map(|_| side()).collect();
                Fragment::one_of(self.rng, &sides, b'|')
            }
            b'k' => self.lookahead(),
            b'%' => self.balanced(),
            b'1' => self.backreference(),
            _ => panic!("no part is called {}", char::from(letter)),
        }
    }

    fn sequence(&mut self, most: usize) -> Fragment {
        (0..self.rng.usize(1..=most)).fold(Fragment::default(), |all, _| all + self.item())
    }

    fn item(&mut self) -> Fragment {
        let top = self.depth == 0;
        match self.rng.u8(..24) {
            0..8 => {
                let lazy = top && self.rng.u8(..4) == 0;
                let sub = self.subpattern();
                self.quantified(sub, lazy)
            }
            8 | 9 => self.lookahead(),
            10 | 11 => self.chain(),
            12 | 13 => Fragment::syntax(self.operand().source).wrap("!", ""),
            14 => self.balanced(),
            15..18 if top => self.group(|grammar| match grammar.rng.u8(..6) {
                0 => Fragment::default(),
                _ => grammar.sequence(2),
            }),
            18 => self.backreference(),
            19 => self.word(1, 3),
            _ => self.subpattern(),
        }
    }

    fn group(&mut self, contents: impl FnOnce(&mut Self) -> Fragment) -> Fragment {
        let index = self.groups.len();
        self.groups.push(None);
        let contents = contents(self);
        self.groups[index] = (!contents.source.is_empty()).then(|| contents.clone());
        contents.wrap("(", ")")
    }

    fn backreference(&mut self) -> Fragment {
        let index = self.rng.usize(..self.groups.len().clamp(1, 9));
        match self.groups.get(index) {
            Some(Some(group)) => Fragment {
                source: format!(r"\{}", index + 1).into(),
                samples: group.samples.clone(),
            },
            _ => self.class(),
        }
    }

    fn run(&mut self, sub: Fragment, lazy: bool) -> Fragment {
        let (quantifier, min) = match self.rng.u8(..8) {
            0..4 => ("+", 1),
            4 | 5 => ("*", 0),
            6 => ("{2,}", 2),
            _ => return self.quantified(sub, lazy),
        };
        sub.repeat(self.rng, quantifier, min, usize::MAX).wrap("", if lazy { "?" } else { "" })
    }

    fn quantified(&mut self, sub: Fragment, lazy: bool) -> Fragment {
        let low = self.rng.usize(..4);
        let high = low + pick(self.rng, &[0, 1, 2, 3, 20, 40]);
        let (quantifier, min, max) = match self.rng.u8(..12) {
            0..3 => ("*".into(), 0, usize::MAX),
            3..6 => ("+".into(), 1, usize::MAX),
            6 | 7 if !lazy => ("?".into(), 0, 1),
            8 => (format!("{{{low}}}"), low, low),
            9 => (format!("{{{low},}}"), low, usize::MAX),
            10 => (format!("{{,{high}}}"), 0, high),
            _ => (format!("{{{low},{high}}}"), low, high),
        };
        sub.repeat(self.rng, &quantifier, min, max).wrap("", if lazy { "?" } else { "" })
    }

    fn lookahead(&mut self) -> Fragment {
        Fragment::syntax(self.subpattern().source).wrap("", pick(self.rng, &["?=", "?!"]))
    }

    fn chain(&mut self) -> Fragment {
        let sides: Vec<_> = (0..self.rng.usize(1..=3))
            .map(|_| match self.rng.u8(..4) {
                0 if self.depth == 0 => {
                    let both = [self.side(), self.side()];
                    Fragment::one_of(self.rng, &both, b'&')
                }
                _ => self.side(),
            })
            .collect();
        Fragment::one_of(self.rng, &sides, b'|')
    }

    /// A subpattern that is not a bare literal, so that it may stand beside any other.
    fn side(&mut self) -> Fragment {
        match self.subpattern() {
            sub if sub.source.len() == 1 || !sub.source[0].is_ascii() => sub.wrap("<", ">"),
            sub => sub,
        }
    }

    fn alternatives(&mut self, fewest: usize, most: usize) -> Fragment {
        let shortest = self.rng.usize(1..=4);
        let sides: Vec<_> = (0..self.rng.usize(fewest..=most))
            .map(|_| self.word(shortest, shortest + 4).wrap("<", ">"))
            .collect();
        Fragment::one_of(self.rng, &sides, b'|')
    }

    fn balanced(&mut self) -> Fragment {
        #[rustfmt::skip]
        const PAIRS: &[(&str, &str, &str)] = &[
            ("()", "(", ")"), ("()", "(", ")"), ("{}", "{", "}"), ("ab", "a", "b"), (",,", ",", ","),
            (r"\[\]", "[", "]"), ("<ab><ba>", "ab", "ba"), ("<aa><a>", "aa", "a"), ("<“><”>", "“", "”"),
        ];
        let (open, close) = if self.rng.u8(..3) == 0 {
            (self.operand(), self.operand())
        } else {
            let (source, open, close) = pick(self.rng, PAIRS);
            (Fragment::new(source, || open.into()), Fragment::new("", || close.into()))
        };
        let pair = Fragment::new([&open.source[..], &close.source].concat(), || {
            let (mut text, mut depth) = (open.sample(self.rng), 1);
            while depth > 0 {
                match self.rng.u8(..6) {
                    0 => (text, depth) = ([text, open.sample(self.rng)].concat(), depth + 1),
                    1..4 => (text, depth) = ([text, close.sample(self.rng)].concat(), depth - 1),
                    _ => text.extend(b"x".repeat(pick(self.rng, &[1, 1, 2, 35]))),
                }
            }
            text
        });
        pair.wrap("%", pick(self.rng, &["", "", "?"]))
    }

    fn operand(&mut self) -> Fragment {
        match self.rng.u8(..10) {
            0 => {
                let byte = pick(self.rng, b"(){}!%+*?|&^$-");
                Fragment::new([byte], || vec![byte])
            }
            _ => self.subpattern(),
        }
    }

    fn subpattern(&mut self) -> Fragment {
        let nested = self.depth > 0;
        match self.rng.u8(..20) {
            0..5 if self.depth < 3 => self.metasequence(),
            5..9 => {
                let byte = pick(self.rng, b"aaabbA1, \0\xFF\xE4(.");
                Fragment::new(escape(&[byte]), || vec![byte])
            }
            9 | 10 => self.wide_class(),
            11 => {
                let text = self.word_bytes(0, 3);
                Fragment::new(&text, || text.clone()).wrap(pick(self.rng, &["<@", "<@@"]), "@>")
            }
            12 if nested => Fragment::new("a-c", || vec![self.rng.u8(b'a'..=b'c')]),
            13 if nested => Fragment::new("中", || "中".into()),
            14 if nested => self.backreference(),
            _ => self.class(),
        }
    }

    fn metasequence(&mut self) -> Fragment {
        self.depth += 1;
        let body = self.sequence(if self.depth == 1 { 3 } else { 2 });
        self.depth -= 1;
        match self.rng.u8(..30) {
            0..4 => body.wrap("<^", ">"),
            4 | 5 => body.wrap("<", "!>"),
            6 => Fragment::syntax("<>"),
            _ => body.wrap("<", ">"),
        }
    }

    fn class(&mut self) -> Fragment {
        // The commonest classes come first, and overlap most.
        let choices = if self.rng.bool() { &CLASSES[..8] } else { CLASSES };
        let (source, members) = pick(self.rng, choices);
        Fragment::new(source, || vec![pick(self.rng, members)])
    }

    fn wide_class(&mut self) -> Fragment {
        let (source, members) = pick(self.rng, WIDE_CLASSES);
        let members: Vec<_> = members.chars().collect();
        Fragment::new(source, || pick(self.rng, &members).to_string().into())
    }

    fn word(&mut self, shortest: usize, longest: usize) -> Fragment {
        let text = self.word_bytes(shortest, longest);
        Fragment::new(escape(&text), || text.clone())
    }

    fn word_bytes(&mut self, shortest: usize, longest: usize) -> Vec<u8> {
        const ALPHABETS: &[&str] = &[
            "ab",
            "ab",
            "abAB1 ,",
            "etaoinsQZ",
            "=;#.,/(",
            "a中文é",
            "abcdefghijklmnopqrstuvwxyz",
        ];
        let letters: Vec<_> = pick(self.rng, ALPHABETS).chars().collect();
        let len = self.rng.usize(shortest..=longest);
        (0..len).map(|_| pick(self.rng, &letters)).collect::<String>().into()
    }
}

fn escape(text: &[u8]) -> Vec<u8> {
    let backslash = |byte: &u8| b"(.".contains(byte).then_some(b'\\');
    text.iter().flat_map(|byte| backslash(byte).into_iter().chain([*byte])).collect()
}
