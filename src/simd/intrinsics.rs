//! What the back ends that use a CPU's own instructions share.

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
