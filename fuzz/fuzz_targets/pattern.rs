//! Any bytes as a pattern: the parser agrees with the reference, and its errors display well.

#![no_main]

mod support;

use aardio_pattern::internals::Tuning;

use support::compare::Setup;
use support::reference::Unit;

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    for ignore_case in [false, true] {
        for unit in [Unit::Byte, Unit::Character] {
            Setup { source, ignore_case, tuning: Tuning::default() }.build_both_by(unit);
        }
    }
});
