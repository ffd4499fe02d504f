//! Each routine against a naive twin: at every length up to four vectors, every alignment and every
//! start, on each instruction set.

use super::*;
use crate::text::utf8;

const ALPHABET: &[u8] = b"aaaaabB0 \x00\x7F\x80\xFF";

fn sets() -> [ByteSet; 5] {
    let cased = ByteSet::cased(b'b', true);
    [ByteSet::of(0), cased, !ByteSet::of(b'a'), ByteSet::range(0x7F, 0x80), ByteSet::WORD]
}

/// The bytes around each text are random too, so that reading them changes the result.
fn for_every_text(mut check: impl FnMut(Level, &[u8], &mut fastrand::Rng)) {
    #[repr(align(32))]
    struct Aligned([u8; 6 * LANES]);

    let mut rng = fastrand::Rng::with_seed(1);
    for level in Level::available() {
        for length in 0..=4 * LANES + 1 {
            for alignment in 0..LANES {
                let buffer =
                    Aligned(std::array::from_fn(|_| ALPHABET[rng.usize(..ALPHABET.len())]));
                check(level, &buffer.0[alignment..alignment + length], &mut rng);
            }
        }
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
                assert_eq!(find(simd, &set, text, from, to), (from..to).find(member).unwrap_or(to));
                assert_eq!(rfind(simd, &set, text, from, to), (from..to).rfind(member));
            });
        }
    });
}

fn check_sieve(level: Level, sieve: &Sieve, text: &[u8], passes: impl Fn(usize) -> bool) {
    let block = &mut Block::default();
    let mut expected = 0;
    for from in 0..=text.len() {
        expected =
            (expected.max(from)..=text.len()).find(|&at| passes(at)).unwrap_or(text.len() + 1);
        let block = &mut *block;
        let found = with_simd!(level, |simd| sieve.next(simd, text, from, block));
        assert_eq!(found.min(text.len() + 1), expected, "{level:?} {sieve:?} {text:?} {from}");
    }
}

fn holds(probe: &Probe, text: &[u8], at: usize) -> bool {
    text.get(at.wrapping_add_signed(probe.offset)).is_none_or(|&byte| probe.set.contains(byte))
}

#[test]
fn sieves_of_probes() {
    let sets = sets();
    for_every_text(|level, text, rng| {
        let mut probes: Vec<Probe> = (0..rng.usize(1..=3))
            .map(|_| Probe { offset: rng.isize(-4..28), set: sets[rng.usize(..sets.len())] })
            .collect();
        let sieve = Sieve::of_probes(&mut probes);
        check_sieve(level, &sieve, text, |at| probes.iter().all(|probe| holds(probe, text, at)));
    });
}

/// Long enough for a sieve to look ahead, and to leap.
#[test]
fn sieves_on_long_texts() {
    let mut rng = fastrand::Rng::with_seed(3);
    for level in Level::available() {
        for rarity in [2, 40, 900, 5_000] {
            let byte = |_| if rng.u32(..rarity) == 0 { 0 } else { b"ab"[rng.usize(..2)] };
            let text: Vec<u8> = (0..20_000).map(byte).collect();
            let mut probes =
                [(1, 0), (-2, b'a')].map(|(offset, byte)| Probe { offset, set: ByteSet::of(byte) });
            let sieve = Sieve::of_probes(&mut probes);
            check_sieve(level, &sieve, &text, |at| {
                probes.iter().all(|probe| holds(probe, &text, at))
            });
        }
    }
}

#[test]
fn sieves_of_streaks() {
    for_every_text(|level, text, rng| {
        let probe = Probe { offset: rng.isize(-4..4), set: !ByteSet::of(b'0') };
        let length = rng.usize(2..=LANES);
        check_sieve(level, &Sieve::of_streak(probe, length), text, |at| {
            let streak = text
                .get(at.wrapping_add_signed(probe.offset)..)
                .and_then(|rest| rest.get(..length));
            streak.is_some_and(|streak| !streak.contains(&b'0'))
        });
    });
}

#[test]
fn sieves_of_buckets() {
    for_every_text(|level, text, rng| {
        // Alternatives that differ in one byte only, so that the probes alone are exact too.
        let mut buckets = Buckets::default();
        let mut probes = [0, 1, 5].map(|offset| Probe { offset, set: ByteSet::EMPTY });
        for bucket in 0..8 {
            for (i, byte) in
                [b'a', ALPHABET[rng.usize(5..ALPHABET.len())], b'a'].into_iter().enumerate()
            {
                buckets.allow(i, bucket, &ByteSet::of(byte));
                probes[i].set |= ByteSet::of(byte);
            }
        }
        let sieve = Sieve::of_buckets(&probes, buckets);
        check_sieve(level, &sieve, text, |at| probes.iter().all(|probe| holds(probe, text, at)));
    });
}

#[test]
fn characters_are_those_that_are_well_formed() {
    let valid = ["é", "中", "\u{800}", "\u{D7FF}", "\u{FFFF}", "\u{80}", "a"].map(str::as_bytes);
    let others: [&[u8]; 7] = [
        b" ",
        b"\xC1\xBF",
        b"\xE0\x9F\xBF",
        b"\xED\xA0\x80",
        b"\xE4\xB8",
        b"\x80",
        "😀".as_bytes(),
    ];
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..5_000 {
        let pieces =
            (0..2 * LANES).map(|_| if rng.u8(..12) == 0 { others } else { valid }[rng.usize(..7)]);
        let text = pieces.collect::<Vec<_>>().concat();
        let blocks: &[[u8; LANES]; 2] = text.as_chunks().0.first_chunk().unwrap();
        let mut expected = 0_u64;
        for at in 0..62 {
            let width = utf8::multibyte_at(&text, at)
                .map_or(usize::from(text[at] == b'a'), |(_, width)| width.min(64 - at));
            expected |= ((1 << width) - 1) << at;
        }
        let longer = text.iter().position(|&byte| byte >= 0xF0).unwrap_or(62).min(62);
        for level in Level::available() {
            let (covered, known) =
                with_simd!(level, |simd| characters(simd, &ByteSet::WORD, blocks));
            assert_eq!(
                (known, covered & ((1 << known) - 1)),
                (longer, expected & ((1 << known) - 1))
            );
        }
    }
}
