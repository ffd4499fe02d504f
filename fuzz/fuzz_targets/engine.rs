//! Any pattern on any text: every span and group is the reference's, however the engine is tuned.
//!
//! An input is eight bytes of tuning, a byte of flags, the start, the pattern, a LF and the text.

#![no_main]

mod support;

use aardio_pattern::internals::Tuning;

use support::compare::{Setup, tuning_from};
use support::reference::Unit;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    compare(input);
});

fn compare(input: &[u8]) -> Option<()> {
    let (bits, rest) = input.split_first_chunk()?;
    let ([flags, start], rest) = rest.split_first_chunk()?;
    let mut parts = rest.splitn(2, |&byte| byte == b'\n');
    // Repeating the text lets a short input cross vector widths.
    let (source, text) = (parts.next()?, parts.next()?.repeat(1 + usize::from(flags >> 5)));
    let start = if flags & 2 == 0 { 0 } else { usize::from(*start) };
    let unit = if flags & 4 == 0 { Unit::Byte } else { Unit::Character };

    let setup = Setup { source, ignore_case: flags & 1 == 1, tuning: Tuning::default() };
    let (pattern, reference) = setup.build_both_by(unit)?;
    let spans = reference.with_fuel(20_000).matches(&text, start).ok()?;
    setup.check_matches(&pattern, &text, start, &spans);

    let tuned = Setup { tuning: tuning_from(u64::from_le_bytes(*bits)), ..setup };
    tuned.check_matches(&tuned.build_by(unit).expect("it compiled before"), &text, start, &spans);
    Some(())
}
