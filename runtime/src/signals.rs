//! What a signal does to a thread that it finds in compiled code.
//!
//! Such a thread holds no lock and is inside no library, so a handler may do anything at all.

use std::sync::Once;

use crate::platform::{self, Registers, SignalHandlers};
use crate::thread::Thread;
use crate::unwind::Frame;

pub fn install() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(platform::install_signal_handlers::<Handlers>);
}

struct Handlers;

impl SignalHandlers for Handlers {
    fn interrupted(at: Registers) {
        Thread::if_attached(|thread| {
            if thread.runtime().program.code_at(at.pc).is_some() {
                thread.safepoint();
                // SAFETY: only compiled code and this handler lie below the innermost call.
                unsafe { thread.leave_if_cancelled() };
            }
        });
    }

    fn trapped(at: Registers) {
        Thread::if_attached(|thread| {
            let frame = Frame { pc: at.pc + 1, pointer: at.frame_pointer };
            if let Some(fault) = thread.runtime().site(frame.pc).and_then(|site| site.fault) {
                // SAFETY: the frame is the one that trapped, and such faults take no arguments.
                unsafe { thread.throw_fault(frame, fault, [0, 0]) }
            }
        });
    }
}
