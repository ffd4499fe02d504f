//! A binding of Hyperscan. It is loaded when the benchmark runs, so that building needs none.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

use libloading::Library;

type Handle = *mut c_void;
type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, *mut Vec<usize>) -> c_int;
type Compile = unsafe extern "C" fn(
    *const *const c_char,
    *const c_uint,
    *const c_uint,
    c_uint,
    c_uint,
    *const c_void,
    *mut Handle,
    *mut Handle,
) -> c_int;
type Allocate = unsafe extern "C" fn(Handle, *mut Handle) -> c_int;
type Scan = unsafe extern "C" fn(
    Handle,
    *const u8,
    c_uint,
    c_uint,
    Handle,
    OnMatch,
    *mut Vec<usize>,
) -> c_int;

static FUNCTIONS: LazyLock<Option<(Compile, Allocate, Scan)>> = LazyLock::new(|| {
    // SAFETY: these are the types of `hs.h`, and the library is never unloaded.
    unsafe {
        let library = Box::leak(Box::new(Library::new("libhs.so.5").ok()?));
        Some((
            *library.get(b"hs_compile_multi").ok()?,
            *library.get(b"hs_alloc_scratch").ok()?,
            *library.get(b"hs_scan").ok()?,
        ))
    }
});

/// Its memory is never freed.
pub struct Hyperscan {
    database: Handle,
    scratch: Handle,
    scan: Scan,
}

impl Hyperscan {
    pub fn is_installed() -> bool {
        FUNCTIONS.is_some()
    }

    /// `None` also if it refuses a rule.
    pub fn new(rules: &[String]) -> Option<Self> {
        const SINGLEMATCH_ALLOWEMPTY_PREFILTER: c_uint = 8 | 16 | 128;
        const BLOCK_MODE: c_uint = 1;

        let (compile, allocate, scan) = (*FUNCTIONS)?;
        let sources: Vec<_> = rules.iter().map(|rule| CString::new(&rule[..]).unwrap()).collect();
        let pointers: Vec<_> = sources.iter().map(|source| source.as_ptr()).collect();
        let count = c_uint::try_from(rules.len()).ok()?;
        let (flags, ids) =
            (vec![SINGLEMATCH_ALLOWEMPTY_PREFILTER; rules.len()], Vec::from_iter(0..count));
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the three arrays have `count` entries, and outlive the call.
        let is_ready = unsafe {
            let (sources, flags, ids) = (pointers.as_ptr(), flags.as_ptr(), ids.as_ptr());
            compile(sources, flags, ids, count, BLOCK_MODE, null(), &mut database, &mut error) == 0
                && allocate(database, &mut scratch) == 0
        };
        is_ready.then_some(Self { database, scratch, scan })
    }

    /// The rules that may match, in order.
    pub fn pick(&mut self, text: &[u8], rules: &mut Vec<usize>) {
        extern "C" fn note(
            rule: c_uint,
            _: u64,
            _: u64,
            _: c_uint,
            rules: *mut Vec<usize>,
        ) -> c_int {
            // SAFETY: it is the vector that `pick` lends for the scan.
            unsafe { (*rules).push(rule as usize) };
            0
        }

        rules.clear();
        let length = c_uint::try_from(text.len()).unwrap();
        // SAFETY: the scratch is this database's, and `&mut self` keeps it to one scan.
        let status = unsafe {
            (self.scan)(self.database, text.as_ptr(), length, 0, self.scratch, note, rules)
        };
        assert_eq!(status, 0, "Hyperscan failed");
        rules.sort_unstable();
    }
}
