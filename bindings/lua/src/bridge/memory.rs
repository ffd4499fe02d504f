//! Tells Lua's collector of the memory that this module holds for it.
//!
//! To Lua a pattern or an iterator is a few bytes, so it would see no reason to collect them. The
//! allocator counts what each call leaves allocated, whatever that is, and the collector is charged
//! for it as if Lua had allocated it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_int;

use mlua::ffi;

/// Less than this many bytes are not worth a call.
const LEAST_CHARGED: usize = 16 << 10;

/// An object with a finalizer is freed late, so its bytes count several times.
const WEIGHT: usize = 3;

/// A smaller heap is taken as this large.
const LEAST_HEAP: usize = 4 << 20;

/// Bytes allocated on one thread.
struct Account {
    held: Cell<usize>,
    /// What calls have left allocated since the last charge.
    uncharged: Cell<usize>,
    /// The least that was held at a charge since the last full collection that we asked for.
    least_held: Cell<usize>,
}

thread_local! {
    static ACCOUNT: Account = const {
        Account { held: Cell::new(0), uncharged: Cell::new(0), least_held: Cell::new(0) }
    };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[inline]
fn count(block: *mut u8, freed: usize, taken: usize) -> *mut u8 {
    if !block.is_null() {
        ACCOUNT.with(|account| {
            for bytes in [&account.held, &account.uncharged] {
                bytes.set(bytes.get().saturating_add(taken).saturating_sub(freed));
            }
        });
    }
    block
}

// SAFETY: each method is `System`'s, and counting neither allocates nor panics.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        count(unsafe { System.alloc(layout) }, 0, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        count(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        count(unsafe { System.realloc(block, layout, size) }, layout.size(), size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(count(block, layout.size(), 0), layout) }
    }
}

/// Drops what the collector has found dead. That was charged long ago, and earns no credit.
pub(super) fn drop_collected<T>(dead: T) {
    ACCOUNT.with(|account| {
        let uncharged = account.uncharged.get();
        drop(dead);
        account.uncharged.set(uncharged);
    });
}

/// Charges the collector, which may then take a step, unless the program has stopped it.
///
/// # Safety
///
/// The state is live, and finalizers may run here.
#[inline(always)]
pub(super) unsafe fn charge(state: *mut ffi::lua_State) {
    if ACCOUNT.with(|account| account.uncharged.get()) >= LEAST_CHARGED {
        // SAFETY: the caller's promise.
        ACCOUNT.with(|account| unsafe { account.settle(state) });
    }
}

impl Account {
    /// # Safety
    ///
    /// As for [`charge`].
    #[cold]
    unsafe fn settle(&self, state: *mut ffi::lua_State) {
        let kibibytes = (self.uncharged.take() >> 10).saturating_mul(WEIGHT).min(1 << 20);
        // SAFETY: the caller's promise; an error in a finalizer is a warning, and is not raised.
        unsafe {
            if ffi::lua_gc(state, ffi::LUA_GCISRUNNING) != 1 {
                return;
            }
            ffi::lua_gc(state, ffi::LUA_GCSTEP, kibibytes as c_int);
            // In generational mode no step frees what died old: only Lua's own growth leads to that.
            let heap = (ffi::lua_gc(state, ffi::LUA_GCCOUNT) as usize).saturating_mul(1 << 10);
            let least = self.least_held.get().min(self.held.get());
            let has_piled_up = self.held.get() - least > least + heap.max(LEAST_HEAP) / 4 * 3;
            if has_piled_up {
                ffi::lua_gc(state, ffi::LUA_GCCOLLECT);
            }
            self.least_held.set(if has_piled_up { self.held.get() } else { least });
        }
    }
}
