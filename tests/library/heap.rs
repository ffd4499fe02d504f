//! What a piece of work allocates. With MinGW, the allocator that counts calls itself for ever, so on
//! Windows it is not linked, and the tests that need it are ignored.

#[cfg(not(windows))]
pub use allocation_counter::measure;

#[cfg(windows)]
#[derive(Debug)]
pub struct Allocated {
    pub count_total: u64,
    pub bytes_total: u64,
    pub bytes_current: i64,
    pub bytes_max: u64,
}

#[cfg(windows)]
pub fn measure(_: impl FnOnce()) -> Allocated {
    panic!("allocations cannot be counted on Windows")
}
