//! Everything that depends on the operating system or the processor.

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod system;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use std::mem::ManuallyDrop;

#[cfg(target_arch = "aarch64")]
use aarch64 as processor;
pub use processor::{enter, leave, prefetch, resume};
pub use system::*;
#[cfg(target_arch = "x86_64")]
use x86_64 as processor;

#[cfg(not(all(
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
compile_error!("uma runs on Linux and macOS, on x86-64 and aarch64");

/// What [`enter`] returns. The status is 0 unless [`leave`] gave another.
#[repr(C)]
pub struct Departure {
    pub value: u64,
    pub status: u64,
}

/// Runs `body` with an address on the stack, above which lies every value that its callers hold.
pub fn with_saved_registers<F: FnOnce(usize) -> R, R>(body: F) -> R {
    union Slot<F, R> {
        body: ManuallyDrop<F>,
        result: ManuallyDrop<R>,
    }

    unsafe extern "C" fn run<F: FnOnce(usize) -> R, R>(slot: *mut (), top: usize) {
        // SAFETY: `slot` is the one below, which holds the body until this one call.
        unsafe {
            let slot = &mut *slot.cast::<Slot<F, R>>();
            slot.result = ManuallyDrop::new(ManuallyDrop::take(&mut slot.body)(top));
        }
    }

    let mut slot = Slot::<F, R> { body: ManuallyDrop::new(body) };
    // SAFETY: `run` gets the slot that it expects, and has filled in the result when it returns.
    unsafe {
        processor::save_registers((&raw mut slot).cast(), run::<F, R>);
        ManuallyDrop::into_inner(slot.result)
    }
}

/// An address in the caller's frame, or just below it.
#[inline(always)]
pub fn stack_position() -> usize {
    let marker = 0u64;
    std::hint::black_box(&raw const marker) as usize
}
