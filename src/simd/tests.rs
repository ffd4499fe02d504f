//! Each routine against a naive twin: at every length up to four vectors, every alignment and every
//! start, on each instruction set.

use super::block::Strictness;
use super::*;
use crate::text::CharSet;

const ALPHABET: &[u8] = b"aaaaabB0 \x00\x7F\x80\xFF";

fn sets() -> [ByteSet; 7] {
    let cased = ByteSet::cased(b'b', true);
    [
        ByteSet::of(0),
        cased,
        !ByteSet::of(b'a'),
        ByteSet::range(0x7F, 0x80),
        ByteSet::WORD,
        ByteSet::ALPHA,
        ByteSet::ASCII,
    ]
}

/// Under an emulator `APAT_TEST_SCALE` is a fraction, and only one case in so many is tried.
fn stride() -> usize {
    let scale = std::env::var("APAT_TEST_SCALE").map_or(1.0, |scale| scale.parse().unwrap());
    f64::recip(scale).ceil() as usize
}

/// The bytes around each text are random too, so that reading them changes the result.
fn for_every_text(mut check: impl FnMut(Level, &[u8], &mut fastrand::Rng)) {
    #[repr(align(32))]
    struct Aligned([u8; 6 * LANES]);

    let mut rng = fastrand::Rng::with_seed(1);
    for level in Level::available() {
        for length in 0..=4 * LANES + 1 {
            for alignment in (length % stride()..LANES).step_by(stride()) {
                let buffer =
                    Aligned(std::array::from_fn(|_| ALPHABET[rng.usize(..ALPHABET.len())]));
                check(level, &buffer.0[alignment..alignment + length], &mut rng);
            }
        }
    }
}

/// Or all the other tests could pass without a vector instruction.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
#[test]
fn neon_is_chosen_with_no_build_flag() {
    assert!(matches!(Level::best().0, Instructions::Neon(_)));
}

#[test]
fn a_quick_set_has_the_members_of_its_set() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut few = 0;
    for level in Level::available().flat_map(|level| [level; 200]) {
        let set =
            (0..rng.usize(..6)).fold(ByteSet::EMPTY, |set, _| set | ByteSet::of(rng.u8(..140)));
        few += usize::from(Few::new(&set).is_some());
        for first in (0..=u8::MAX).step_by(LANES) {
            let bytes: [u8; LANES] = std::array::from_fn(|at| first + at as u8);
            let bits = with_simd!(level, |simd| simd
                .bits(QuickSet::new(set).members(simd, simd.load(&bytes))));
            assert_eq!(
                bits,
                bytes.iter().rfold(0, |bits, &byte| bits << 1 | u32::from(set.contains(byte)))
            );
            assert!(Few::new(&set).is_none_or(|few| {
                bytes.iter().all(|&byte| few.contains(byte) == set.contains(byte))
            }));
        }
    }
    assert!(few > 100, "{few}");
}

#[test]
fn each_lane_has_its_own_bit() {
    for (level, lane) in
        Level::available().flat_map(|level| (0..LANES).map(move |lane| (level, lane)))
    {
        let only = |byte| std::array::from_fn(|index| if index == lane { byte } else { 0 });
        with_simd!(level, |simd| {
            let (one, none) = (simd.load(&only(0xFF)), simd.splat(0));
            assert_eq!(simd.bits(one), 1 << lane);
            assert_eq!(simd.wide_bits(one, none), 1 << lane);
            assert_eq!(simd.wide_bits(none, one), 1 << (LANES + lane));
            assert!(simd.any(simd.load(&only(1))) && !simd.any(none));
        });
    }
}

#[test]
fn membership_of_every_byte() {
    let text = &(0..=255).collect::<Vec<u8>>()[..];
    for level in Level::available() {
        for byte in 0..=255 {
            let set = ByteSet::of(byte);
            assert_eq!(with_simd!(level, |simd| find(simd, &set, text, 0, 256)), byte.into());
            assert_eq!(
                with_simd!(level, |simd| rfind(simd, &set, text, 0, 256)),
                Some(byte.into())
            );
        }
    }
}

#[test]
fn masks_and_searches() {
    let sets = sets();
    for_every_text(|level, text, rng| {
        let set = sets[rng.usize(..sets.len())];
        let member = |at: &usize| text.get(*at).is_some_and(|&byte| set.contains(byte));
        for from in 0..=text.len() {
            let to = rng.usize(from..=text.len());
            let bits = (from..from + 64).filter(member).fold(0, |bits, at| bits | 1 << (at - from));
            with_simd!(level, |simd| {
                assert_eq!(wide_mask(simd, &set, text, from), bits);
                let pairs = (bits & bits >> 1) as u32;
                assert!(pairs == 0 || !lacks_pair(simd, text, [(&set, from), (&set, from + 1)]));
                assert_eq!(find(simd, &set, text, from, to), (from..to).find(member).unwrap_or(to));
                assert_eq!(rfind(simd, &set, text, from, to), (from..to).rfind(member));
            });
        }
    });
}

fn check_scanner(level: Level, scanner: &Scanner, text: &[u8], passes: impl Fn(usize) -> bool) {
    let block = &mut Block::default();
    let mut expected = 0;
    for from in 0..=text.len() {
        if from == 0 || expected < from {
            expected = (from..=text.len()).find(|&at| passes(at)).unwrap_or(text.len() + 1);
        }
        let block = &mut *block;
        let found = with_simd!(level, |simd| scanner.next(simd, text, from, block));
        assert_eq!(found.min(text.len() + 1), expected, "{level:?} {scanner:?} {text:?} {from}");
    }
}

fn holds(column: &Column, text: &[u8], at: usize) -> bool {
    text.get(at.wrapping_add_signed(column.offset)).is_none_or(|&byte| column.set.contains(byte))
}

#[test]
fn scanners_of_columns() {
    let sets = sets();
    for_every_text(|level, text, rng| {
        let columns: Vec<Column> = (0..rng.usize(1..=3))
            .map(|_| Column { offset: rng.isize(-4..28), set: sets[rng.usize(..sets.len())] })
            .collect();
        let scanner = Scanner::of_columns(&columns, columns.len());
        check_scanner(level, &scanner, text, |at| {
            columns.iter().all(|column| holds(column, text, at))
        });
    });
}

/// Long enough for a scanner to look ahead, and to leap.
#[test]
fn scanners_on_long_texts() {
    let mut rng = fastrand::Rng::with_seed(3);
    for level in Level::available() {
        for rarity in [2, 40, 900, 5_000] {
            let byte = |_| if rng.u32(..rarity) == 0 { 0 } else { b"ab"[rng.usize(..2)] };
            let text: Vec<u8> = (0..5_000 + 15_000 / stride().pow(2)).map(byte).collect();
            let columns = [(1, 0), (-2, b'a')]
                .map(|(offset, byte)| Column { offset, set: ByteSet::of(byte) });
            let scanner = Scanner::of_columns(&columns, columns.len());
            check_scanner(level, &scanner, &text, |at| {
                columns.iter().all(|column| holds(column, &text, at))
            });
        }
    }
}

#[test]
fn scanners_of_stretches() {
    for_every_text(|level, text, rng| {
        let column = Column { offset: rng.isize(-4..4), set: !ByteSet::of(b'0') };
        let length = rng.usize(2..=LANES);
        check_scanner(level, &Scanner::of_stretch(column, length), text, |at| {
            let stretch = text
                .get(at.wrapping_add_signed(column.offset)..)
                .and_then(|rest| rest.get(..length));
            stretch.is_some_and(|stretch| !stretch.contains(&b'0'))
        });
    });
}

/// Where a scanner need not be exact, it must still miss nothing, and turn something away.
fn check_loose_scanner(make: impl Fn(&[[u8; 6]]) -> Scanner) {
    let mut rng = fastrand::Rng::with_seed(4);
    for (level, is_strict) in Level::available().flat_map(|level| [(level, false), (level, true)]) {
        let (mut places, mut stops) = (0, 0);
        for length in (0..700).step_by(stride()) {
            let text: &[u8] =
                &Vec::from_iter((0..length).map(|_| *rng.choice(b"abcQ\xE4\x00").unwrap()));
            let words = text.windows(6).step_by(97).take(8).map(|word| word.try_into().unwrap());
            let words: Vec<[u8; 6]> = words.chain([*b"QQQQQQ"]).take(8).collect();
            let (scanner, mut block) = (&make(&words), Block::default());
            block.strictness = if is_strict { Strictness::Utmost } else { Strictness::Usual };
            for from in 0..length {
                let block = &mut block;
                let stops_here =
                    with_simd!(level, |simd| scanner.next(simd, text, from, block)) == from;
                assert!(
                    stops_here || !words.iter().any(|word| text[from..].starts_with(word)),
                    "{level:?} {text:?} {from}"
                );
                (places, stops) = (places + 1, stops + usize::from(stops_here));
            }
        }
        assert!(stops < places / 2, "{stops} of {places}");
    }
}

#[test]
fn scanners_for_alternatives() {
    let column = |words: &[[u8; 6]], offset: usize| Column {
        offset: offset as isize,
        set: words.iter().fold(ByteSet::EMPTY, |set, word| set | ByteSet::of(word[offset])),
    };
    for form in Scanner::TEDDIES {
        check_loose_scanner(|words| {
            let mut tables = Teddy::default();
            for (bucket, word) in words.iter().enumerate() {
                (0..6).for_each(|offset| tables.allow(offset, bucket, &ByteSet::of(word[offset])));
            }
            Scanner::of_teddy(&std::array::from_fn(|offset| column(words, offset)), tables, form)
        });
    }
    check_loose_scanner(|words| {
        Scanner::of_columns(&[0, 1, 2, 3, 4, 5].map(|offset| column(words, offset)), 3)
    });
    check_loose_scanner(|words| {
        let prefix = |&[a, b, c, d, e, f]: &[u8; 6]| ([a, b, c, d, e, f, 0, 0], 6);
        let short = (*b"ccc\0\0\0\0\0", 3);
        let prefixes = Vec::from_iter(words.iter().cycle().take(20).map(prefix).chain([short]));
        Scanner::of_hashes(column(words, 0), Hashes::new(&prefixes))
    });
}

#[test]
fn each_comparison_tests_exactly_its_set() {
    let text = &(0..=255).collect::<Vec<u8>>()[..];
    for (first, last) in (0..=255)
        .step_by(3)
        .flat_map(|first| (first..=255).step_by(5).map(move |last| (first, last)))
    {
        let range = ByteSet::range(first, last);
        for set in [range, range.iter().fold(range, |set, byte| set | ByteSet::of(byte ^ 0x20))] {
            let lane = &column::Lane::new(set, 0);
            for (level, at) in
                Level::available().flat_map(|level| (0..8).map(move |at| (level, at * LANES)))
            {
                with_simd!(level, |simd| {
                    let passed = lane.test(simd, lane.comparison, lane.load(simd, text, at));
                    assert_eq!(simd.bits(passed), mask(simd, &set, text, at), "{set:?}");
                });
            }
        }
    }
}

#[test]
fn runs_of_characters() {
    let valid = ["é", "中", "\u{800}", "\u{D7FF}", "\u{FFFF}", "\u{80}", "a", "，", "\u{2028}"]
        .map(str::as_bytes);
    let others: [&[u8]; 7] = [
        b" ",
        b"\xC1\xBF",
        b"\xE0\x9F\xBF",
        b"\xED\xA0\x80",
        b"\xE4\xB8",
        b"\x80",
        "😀".as_bytes(),
    ];
    let every = vec![CharSet::EVERY_MULTIBYTE];
    let sets = [
        CharSet::new(ByteSet::EMPTY, every.clone(), false),
        CharSet::new(ByteSet::WORD, every.clone(), false),
        CharSet::new(ByteSet::ALL, every, false),
        CharSet::new(ByteSet::ASCII, vec![(0x81, 0x2027), (0x202A, 0x10_FFFF)], false),
        CharSet::new(ByteSet::WORD, vec![(0x4E00, 0x9FA5)], false),
        CharSet::new(ByteSet::of(b' '), vec![(0xFF0C, 0xFF0C)], true),
    ];
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 / stride() {
        let (kinds, rarity) = (rng.usize(1..=valid.len()), rng.u8(2..80));
        let pieces = (0..rng.usize(..80)).map(|_| match rng.u8(..rarity) {
            0 => others[rng.usize(..others.len())],
            _ => valid[rng.usize(..kinds)],
        });
        let text = &pieces.collect::<Vec<_>>().concat()[..];
        let set = &sets[rng.usize(..sets.len())];
        let pause = [ByteSet::EMPTY, ByteSet::of(0xEF), ByteSet::range(0x80, 0xC2)][rng.usize(..3)];
        let (limit, most) = (rng.usize(text.len() / 2..=text.len()), rng.usize(..100));
        let step =
            |&at: &usize| set.step(text, at).filter(|_| at < limit && !pause.contains(text[at]));
        let (taken, end) =
            std::iter::successors(Some(0), step).take(most + 1).enumerate().last().unwrap();
        let class = &CharClass::new(set, pause);
        for level in Level::available() {
            let found = with_simd!(level, |simd| class.run(simd, text, 0, limit, most));
            assert_eq!(found, (end, taken), "{level:?} {set:?} {pause:?} {text:?} {limit} {most}");
        }
    }
}
