//! Entering and leaving compiled code on x86-64, where `r15` holds the thread's context.

use std::arch::{asm, naked_asm};

use super::Departure;

macro_rules! push_preserved {
    () => {
        "push rbp; mov rbp, rsp; push rbx; push r12; push r13; push r14; push r15; push 0"
    };
}

macro_rules! pop_preserved_and_return {
    () => {
        "add rsp, 8; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp; ret"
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
        "mov [rcx], rsp",
        "mov r15, rdx",
        "call rsi",
        "xor edx, edx",
        pop_preserved_and_return!(),
    )
}

/// Makes the [`enter`] that stored `mark` return at once.
///
/// # Safety
/// That call is still active on this thread, and no frame below it has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn leave(mark: usize, value: u64, status: u64) -> ! {
    naked_asm!("mov rsp, rdi", "mov rax, rsi", pop_preserved_and_return!())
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
    naked_asm!("mov rax, rdi", "mov r15, rsi", "mov rsp, rcx", "mov rbp, r8", "jmp rdx")
}

/// Calls `body(data, top)`, with every callee-saved register stored on the stack above `top`.
#[unsafe(naked)]
pub unsafe extern "C" fn save_registers(data: *mut (), body: unsafe extern "C" fn(*mut (), usize)) {
    naked_asm!(
        push_preserved!(),
        "mov rax, rsi",
        "mov rsi, rsp",
        "call rax",
        pop_preserved_and_return!(),
    )
}

#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch has no effect that a program can see, whatever the address.
    unsafe { asm!("prefetcht0 [{}]", in(reg) address, options(nostack, readonly, preserves_flags)) }
}
