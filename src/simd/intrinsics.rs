//! What the back ends that use a CPU's own instructions share.

/// For each of 16 lanes, or each nibble, its bit in a byte.
pub(super) const LANE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// Defines methods that only compute on registers.
macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and none touches memory.
            unsafe { $body }
        }
    )*};
}
pub(super) use operations;
