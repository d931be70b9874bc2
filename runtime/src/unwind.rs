//! Throwing and stack traces, both by walking the frame pointers of compiled code.

use crate::call::{Boundary, Entry, Escape};
use crate::code::Site;
use crate::console::Stream;
use crate::platform;
use crate::thread::Thread;

/// An activation of a compiled function.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// The `pc` of the [`Site`] at which it is waiting.
    pub pc: usize,
    pub pointer: usize,
}

impl Frame {
    /// # Safety
    /// `pointer` is the frame pointer of an active compiled function.
    pub unsafe fn caller_of(pointer: usize) -> Frame {
        // SAFETY: on both processors it points at the caller's frame pointer and the return address.
        let [pointer, pc] = unsafe { *(pointer as *const [usize; 2]) };
        Frame { pc, pointer }
    }
}

impl Thread {
    /// The frames from `first` up to the call from Rust that they are in.
    ///
    /// # Safety
    /// `first` stays active while the result is in use.
    unsafe fn frames(&self, first: Frame) -> impl Iterator<Item = (Frame, &Site)> {
        let with_site = |frame: Frame| Some((frame, self.runtime().site(frame.pc)?));
        std::iter::successors(with_site(first), move |(frame, _)| {
            // SAFETY: a frame with a site is compiled code, and is active as its callee is.
            with_site(unsafe { Frame::caller_of(frame.pointer) })
        })
    }

    /// Continues at the nearest handler of an exception, or else ends the innermost call.
    ///
    /// # Safety
    /// `from` is the innermost frame of compiled code, and no frame below it has anything to drop.
    pub(crate) unsafe fn throw(&self, from: Frame, escape: Escape) -> ! {
        // SAFETY: the caller's promise.
        unsafe {
            if let Escape::Thrown(exception) = escape
                && let Some((frame, handler)) =
                    self.frames(from).find_map(|(frame, site)| Some((frame, site.handler?)))
            {
                let context = std::ptr::from_ref(self).cast();
                let stack = frame.pointer - handler.frame_bytes as usize;
                platform::resume(exception.address(), context, handler.pc, stack, frame.pointer)
            }
            self.leave(escape)
        }
    }

    /// Has the library build the exception for `fault`, and throws it.
    ///
    /// # Safety
    /// As for [`Thread::throw`], and the fault takes `arguments`, or the first so many of them.
    pub(crate) unsafe fn throw_fault(&self, from: Frame, fault: Entry, arguments: [u64; 2]) -> ! {
        // SAFETY: the caller's promise.
        let outcome =
            self.with_reserves(|| unsafe { self.enter(fault, &arguments, None, Some(from)) });
        // SAFETY: the caller's promise.
        unsafe { self.throw(from, outcome.expect_err("a fault's function throws")) }
    }

    /// # Safety
    /// As for [`Thread::throw`].
    pub(crate) unsafe fn throw_out_of_memory(&self, from: Frame) -> ! {
        let runtime = self.runtime();
        // SAFETY: the caller's promise.
        unsafe {
            if self.uses_reserves.get() {
                // There is no room even for the error.
                runtime
                    .console
                    .write(Stream::Error, b"java.lang.OutOfMemoryError: Java heap space\n");
                self.leave(Escape::Exited(1));
            }
            self.throw_fault(from, runtime.description.out_of_memory, [0, 0])
        }
    }

    /// # Safety
    /// `from` is the innermost frame of compiled code.
    pub(crate) unsafe fn stack_trace(&self, from: Frame) -> String {
        // SAFETY: each outer boundary is further up this stack.
        let outer = |call: &&Boundary| unsafe { call.outer.as_ref() };
        let callers =
            std::iter::successors(self.innermost_call(), outer).map_while(|call| call.caller);
        let mut locations = std::iter::once(from)
            .chain(callers)
            // SAFETY: each of them is waiting for the one before.
            .flat_map(|first| unsafe { self.frames(first) })
            .filter_map(|(_, site)| site.location);
        self.runtime().program.stack_trace(&mut locations)
    }
}
