//! Seeded generators of patterns, texts and templates.

mod fragment;
mod grammar;

use fastrand::Rng;

use fragment::Fragment;
use grammar::Grammar;

/// A pattern, and texts that it is likely to match.
pub struct Generated {
    pub pattern: Vec<u8>,
    samples: Vec<Vec<u8>>,
}

impl From<Fragment> for Generated {
    fn from(fragment: Fragment) -> Self {
        Self { pattern: fragment.source, samples: fragment.samples.into() }
    }
}

/// The shapes that the engine's shortcuts look for, in the letters of [`Grammar::shape`].
#[rustfmt::skip]
const SHAPES: &[&str] = &[
    // Literals.
    "w", "w", "W", "W", "W", "(W)", "@", "@", "(w)", "wi", "wr", "Wi",
    // One run.
    "r", "r", "R", "(r)", "u", "u", "m", "br",
    // Rare bytes at fixed offsets.
    "cw", "ccwc", "fwf", "fwfwi", "cwr", "(f)w(f)", "bfw", "kfw",
    // A required literal after leading runs.
    "rw", "rwr", "(r)w(r)", "rrw", "crwi", "rwrw", "brw", "lw", "uw", "mw", "rcw", "(r)wi1",
    // Alternatives of literals.
    "a", "a", "A", "(a)i", "bab", "ra", "ca", "<", "<i", "a$",
    "H", "H", "bHb", "cH", "rH", "(H)i",
    // Long minimum runs.
    "Ri", "bRb", "iR", "Rw", "Rc", "(R)k", "cR", "bR",
    // Anchors.
    "^i", "^ii$", "^rw", "^(r)w(r)$", "r$", "w$", "ii$", "rwr$", "wr$", "u$", "m$", "^a", "rb$",
    "l$", "wl$", "(l)r$", "^r(l)r$", "lw$", "wlc$", "(l)c$", "^(l)w$", "lo$", "lrc$",
    "(l)(r)$", "clf$", "lr$",
    // What follows a run.
    "rs", "rs", "rss", "wrs", "rsc", "rsw", "(r)(s)i", "rsS", "rS", "lS",
    "rc", "rr", "rb", "rbi", "rk", "rki", "ron", "roc", "r(o)b",
    "wlw", "wrw", "lc", "lb", "lk", "ui", "uu", "uc", "iu", "mi", "mm", "r%", "r!",
    // Wildcards.
    "w*w", "w*w*w", "*c*w", "c*w*c*i", "(*)w*c", "w*(w)*c", "w*w(*)c", "b*k*i", "*w*$", "^*c*w",
    // Boundaries, balance and backreferences.
    "bwb", "bi", "Bi", "iB", "%", "%", "w%", "%i", "(r)(%)", "(c)l1", "(r)w1", "(r)1", "(i)i1i",
];

/// A well-formed pattern, but for the odd clash between neighbours.
pub fn pattern(rng: &mut Rng) -> Generated {
    if rng.bool() { shaped_pattern(rng) } else { free_pattern(rng) }
}

/// A pattern built freely from every construct.
pub fn free_pattern(rng: &mut Rng) -> Generated {
    Grammar::new(rng).pattern().into()
}

/// A pattern of a shape that some shortcut applies to, or nearly applies to.
pub fn shaped_pattern(rng: &mut Rng) -> Generated {
    let shape = pick(rng, SHAPES);
    Grammar::new(rng).shape(shape).into()
}

/// Syntax characters in any order. Many of these patterns are errors.
pub fn soup(rng: &mut Rng) -> Generated {
    const PUNCTUATION: &[u8] = br"()<>[]{}|&!%?*+-^$.:=,@\";
    #[rustfmt::skip]
    const TOKENS: &[&str] = &[
        "a", "a", "b", "z", "A", "1", "2", "中", "é", r"\d", r"\a", r"\W", r"\n", r"\.", r"\1", r"\2",
        r"\0", r"\中", "(a)", "()", "<a>", "[a]", "{2}", "{1,}", "{,2}", "{2,1}", "?=", "?!", "<@",
        "@>", "<^", "[^", "%()", "-", "|", "&",
    ];
    let tokens: Vec<Vec<u8>> = (0..rng.usize(1..=7))
        .map(|_| match rng.u8(..40) {
            0 => vec![rng.u8(..)],
            1..20 => vec![pick(rng, PUNCTUATION)],
            _ => pick(rng, TOKENS).into(),
        })
        .collect();
    let (before, after) = pick(rng, &[("", ""), ("", ""), ("<", ">"), ("[", "]"), ("(.)", "")]);
    let pattern = [before.as_bytes(), &tokens.concat(), after.as_bytes()].concat();
    let samples = [vec![tokens.concat(); 3], tokens].concat();
    Generated { pattern, samples }
}

impl Generated {
    /// A text of up to 300 bytes, which crosses every vector width.
    pub fn text(&self, rng: &mut Rng) -> Vec<u8> {
        let longest = pick(rng, &[8, 40, 140, 300]);
        let len = rng.usize(..=longest);
        let alphabet: Vec<_> = (0..rng.usize(1..=4)).map(|_| self.letter(rng)).collect();
        let sample_share = pick(rng, &[0, 1, 4, 8]);
        let mut text = Vec::new();
        while text.len() < len {
            let letter = &alphabet[rng.usize(..alphabet.len())];
            match rng.u8(..10) {
                roll if roll < sample_share => text.extend(self.near_sample(rng)),
                9 => text.extend(letter.repeat(rng.usize(..=len / 2))),
                _ => text.extend(letter),
            }
        }
        if rng.u8(..6) == 0 {
            text = text[..text.len().min(rng.usize(1..=6))].repeat(len);
        }
        text.truncate(len);
        // Anchors need their matches at the edges.
        let sample = self.sample(rng);
        text = match rng.u8(..8) {
            0 => sample.to_vec(),
            1 | 2 => [sample, &text].concat(),
            3 | 4 => [&text[..len.min(300_usize.saturating_sub(sample.len()))], sample].concat(),
            _ => text,
        };
        text.truncate(300);
        text
    }

    fn sample(&self, rng: &mut Rng) -> &[u8] {
        &self.samples[rng.usize(..self.samples.len())]
    }

    /// A sample, sometimes spoiled so that a prefilter passes it and the match then fails.
    fn near_sample(&self, rng: &mut Rng) -> Vec<u8> {
        let mut sample = self.sample(rng).to_vec();
        if !sample.is_empty() {
            let at = rng.usize(..sample.len());
            match rng.u8(..10) {
                0 => sample.truncate(at),
                1 => drop(sample.drain(..at)),
                2 => sample[at] ^= 0x20,
                3 => drop(sample.splice(at..=at, self.letter(rng))),
                _ => {}
            }
        }
        sample
    }

    fn letter(&self, rng: &mut Rng) -> Vec<u8> {
        const MALFORMED: &[&[u8]] = &[
            b"\xFF",
            b"\x80",
            b"\xE4",
            b"\xE4\xB8",
            b"\xC0\x80",
            b"\xED\xA0\x80",
            b"\xF0\x9F\x98",
            b"\xF4\x90\x80\x80",
            b"\xE0\x80\x80",
        ];
        let sample = self.sample(rng);
        match rng.u8(..10) {
            0..4 if !sample.is_empty() => vec![pick(rng, sample)],
            4 => pick(rng, MALFORMED).into(),
            5 => pick(rng, &["中", "文", "，", "！", "é", "😀"]).into(),
            6 => vec![rng.u8(..)],
            _ => vec![pick(rng, b"aabAB1 _,\n(")],
        }
    }
}

/// The same text with some ASCII letters in the other case.
pub fn mix_case(rng: &mut Rng, text: &mut [u8]) {
    for byte in text.iter_mut().filter(|byte| byte.is_ascii_alphabetic()) {
        *byte ^= pick(rng, &[0, 0, 0x20]);
    }
}

/// A replacement template, which may name a group that is missing.
pub fn template(rng: &mut Rng) -> Vec<u8> {
    const PIECES: &[&str] =
        &[r"\0", r"\1", r"\1", r"\2", r"\\", r"\", r"\n", "$1", "-", "0", "中", "<>"];
    (0..rng.usize(..4)).flat_map(|_| pick(rng, PIECES).bytes()).collect()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
