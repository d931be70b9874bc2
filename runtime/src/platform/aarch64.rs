//! Entering and leaving compiled code on aarch64, where `x21` holds the thread's context.

use std::arch::{asm, naked_asm};

use super::Departure;

macro_rules! push_preserved {
    () => {
        "stp x29, x30, [sp, #-160]!
         mov x29, sp
         stp x19, x20, [sp, #16]
         stp x21, x22, [sp, #32]
         stp x23, x24, [sp, #48]
         stp x25, x26, [sp, #64]
         stp x27, x28, [sp, #80]
         stp d8, d9, [sp, #96]
         stp d10, d11, [sp, #112]
         stp d12, d13, [sp, #128]
         stp d14, d15, [sp, #144]"
    };
}

macro_rules! pop_preserved_and_return {
    () => {
        "ldp x19, x20, [sp, #16]
         ldp x21, x22, [sp, #32]
         ldp x23, x24, [sp, #48]
         ldp x25, x26, [sp, #64]
         ldp x27, x28, [sp, #80]
         ldp d8, d9, [sp, #96]
         ldp d10, d11, [sp, #112]
         ldp d12, d13, [sp, #128]
         ldp d14, d15, [sp, #144]
         ldp x29, x30, [sp], #160
         ret"
    };
}

/// Calls `entry(arguments)` with `context` pinned, after storing in `mark` what [`leave`] needs.
///
/// # Safety
/// `entry` is compiled code that takes these arguments and this context.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(
    arguments: *const u64,
    entry: usize,
    context: *const (),
    mark: *mut usize,
) -> Departure {
    naked_asm!(
        push_preserved!(),
        "str x29, [x3]",
        "mov x21, x2",
        "blr x1",
        "mov x1, #0",
        pop_preserved_and_return!(),
    )
}

/// Makes the [`enter`] that stored `mark` return at once.
///
/// # Safety
/// That call is still active on this thread, and no frame below it has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn leave(mark: usize, value: u64, status: u64) -> ! {
    naked_asm!("mov sp, x0", "mov x0, x1", "mov x1, x2", pop_preserved_and_return!())
}

/// Continues at a handler of compiled code, which expects nothing of the other registers.
///
/// # Safety
/// The handler's frame is active on this thread, and no frame below it has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn resume(
    exception: usize,
    context: *const (),
    pc: usize,
    stack_pointer: usize,
    frame_pointer: usize,
) -> ! {
    naked_asm!("mov x21, x1", "mov sp, x3", "mov x29, x4", "br x2")
}

/// Calls `body(data, top)`, with every callee-saved register stored on the stack above `top`.
#[unsafe(naked)]
pub unsafe extern "C" fn save_registers(data: *mut (), body: unsafe extern "C" fn(*mut (), usize)) {
    naked_asm!(push_preserved!(), "mov x2, x1", "mov x1, sp", "blr x2", pop_preserved_and_return!())
}

#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch has no effect that a program can see, whatever the address.
    unsafe {
        asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
    }
}
