//! A thread that runs Java code: its context, and whether a collection has to wait for it.
//!
//! An attached thread is *running* while it may touch Java objects, and *blocked* otherwise. A
//! collection waits only for running threads. Of a blocked one it scans the stack above the point
//! at which it blocked.

use std::cell::{Cell, RefCell};
use std::mem::offset_of;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::call::{Abort, Boundary};
use crate::console::Printer;
use crate::heap::LocalHoles;
use crate::platform::{self, SystemThread};
use crate::program::Runtime;

/// How deep a serial run may recurse: over 30 times the JVM's default.
pub(crate) const SERIAL_DEPTH_BYTES: usize = 32 << 20;
/// How deep a worker may recurse. The excess is for the scheduler's frames.
pub(crate) const WORKER_DEPTH_BYTES: usize = 38 << 20;
/// The stack that a worker needs. The excess is for the frames that do not check it.
pub const WORKER_STACK_BYTES: usize = 40 << 20;
/// How much deeper the code that builds a fault's exception may go.
const FAULT_STACK_BYTES: usize = 512 << 10;

thread_local! {
    static CURRENT: Cell<*const Thread> = const { Cell::new(std::ptr::null()) };
}

/// The context of one thread. Compiled code keeps its address in the pinned register.
#[repr(C, align(128))]
pub struct Thread {
    /// The zeroed memory that the next objects take.
    pub(crate) cursor: Cell<usize>,
    pub(crate) limit: Cell<usize>,
    stack_limit: Cell<usize>,
    /// The object that a routine has made, until compiled code takes it.
    pub(crate) result: Cell<usize>,
    /// Whether `raised` holds something.
    pub(crate) is_raising: Cell<bool>,
    /// The words that the scheduler shares with compiled code: see `schedule::protocol`.
    pub(crate) scratch: [AtomicU64; 8],
    zero: u64,

    runtime: *const Runtime,
    pub(crate) system: SystemThread,
    pub(crate) is_running: AtomicBool,
    pub(crate) stack_base: usize,
    /// The lowest address that a collection scans while the thread is blocked.
    pub(crate) stack_top: Cell<usize>,
    pub(crate) uses_reserves: Cell<bool>,
    pub(crate) boundary: Cell<*const Boundary<'static>>,
    pub(crate) raised: Cell<Option<Abort>>,
    pub(crate) holes: RefCell<LocalHoles>,
    pub(crate) printer: RefCell<Printer>,
}

impl Runtime {
    /// Lets this thread run the program's code during `body`, with `depth_bytes` of stack for it.
    /// The real stack is 2 MB longer than that. The thread starts blocked.
    pub(crate) fn attach<R>(&self, depth_bytes: usize, body: impl FnOnce(&Thread) -> R) -> R {
        struct Attachment<'a>(&'a Thread);

        impl Drop for Attachment<'_> {
            fn drop(&mut self) {
                self.0.runtime().world.remove(self.0);
                CURRENT.set(std::ptr::null());
            }
        }

        assert!(CURRENT.get().is_null(), "a thread is attached to one runtime at a time");
        // Going through a call keeps every frame of `body` below the base.
        platform::with_saved_registers(|stack_base| {
            let thread = Thread::new(self, stack_base, depth_bytes);
            CURRENT.set(&thread);
            self.world.add(&thread);
            let attachment = Attachment(&thread);
            body(attachment.0)
        })
    }
}

impl Thread {
    pub const CURSOR_OFFSET: i32 = offset_of!(Thread, cursor) as i32;
    pub const LIMIT_OFFSET: i32 = offset_of!(Thread, limit) as i32;
    pub const STACK_LIMIT_OFFSET: i32 = offset_of!(Thread, stack_limit) as i32;
    pub const RESULT_OFFSET: i32 = offset_of!(Thread, result) as i32;
    pub const IS_RAISING_OFFSET: i32 = offset_of!(Thread, is_raising) as i32;
    /// A word that is always zero.
    pub const ZERO_OFFSET: i32 = offset_of!(Thread, zero) as i32;
    pub(crate) const SCRATCH_OFFSET: i32 = offset_of!(Thread, scratch) as i32;

    fn new(runtime: &Runtime, stack_base: usize, depth_bytes: usize) -> Thread {
        Thread {
            cursor: Cell::new(0),
            limit: Cell::new(0),
            stack_limit: Cell::new(stack_base - depth_bytes),
            result: Cell::new(0),
            is_raising: Cell::new(false),
            scratch: Default::default(),
            zero: 0,
            runtime,
            system: SystemThread::current(),
            is_running: AtomicBool::new(false),
            stack_base,
            stack_top: Cell::new(stack_base),
            uses_reserves: Cell::new(false),
            boundary: Cell::new(std::ptr::null()),
            raised: Cell::new(None),
            holes: RefCell::default(),
            printer: RefCell::default(),
        }
    }

    pub(crate) fn if_attached<R>(body: impl FnOnce(&Thread) -> R) -> Option<R> {
        // SAFETY: the pointer is set only while `attach`, further up this stack, owns the context.
        unsafe { CURRENT.get().as_ref() }.map(body)
    }

    pub(crate) fn runtime(&self) -> &Runtime {
        // SAFETY: `attach` borrows the runtime for longer than the context lives.
        unsafe { &*self.runtime }
    }

    /// How much deeper this thread may go before it gets a `StackOverflowError`.
    pub(crate) fn stack_room(&self) -> usize {
        platform::stack_position().saturating_sub(self.stack_limit.get())
    }

    pub(crate) fn is_running(&self) -> bool {
        self.is_running.load(Ordering::Relaxed)
    }

    /// Runs `body`, which may wait for other threads but touches no Java object except inside
    /// [`Thread::running`] or [`Thread::call`]. What its callers refer to stays alive.
    pub(crate) fn blocked<R>(&self, body: impl FnOnce() -> R) -> R {
        if !self.is_running() {
            return body();
        }
        platform::with_saved_registers(|top| {
            let outer_top = self.stack_top.replace(top);
            self.block();
            let result = body();
            self.unblock();
            self.stack_top.set(outer_top);
            result
        })
    }

    /// Runs `body`, which may touch Java objects but must not wait for another thread.
    pub(crate) fn running<R>(&self, body: impl FnOnce() -> R) -> R {
        if self.is_running() {
            return body();
        }
        self.unblock();
        let result = body();
        self.block();
        result
    }

    /// Lets a collection happen now, if another thread is waiting to start one.
    #[inline]
    pub(crate) fn safepoint(&self) {
        if self.runtime().world.is_stopping() {
            self.blocked(|| ());
        }
    }

    fn block(&self) {
        // Release: a collector that sees the thread blocked also sees all that it has written.
        self.is_running.store(false, Ordering::Release);
    }

    fn unblock(&self) {
        let world = &self.runtime().world;
        loop {
            // Each side sets its flag and then reads the other's, all in one total order, so a
            // collector sees this thread running, or this thread sees the stop, or both.
            self.is_running.store(true, Ordering::SeqCst);
            if !world.is_stopping() {
                return;
            }
            self.block();
            world.wait_until_resumed();
        }
    }

    /// Runs `body` with the stack and the heap that are held back for reporting their exhaustion.
    pub(crate) fn with_reserves<R>(&self, body: impl FnOnce() -> R) -> R {
        if self.uses_reserves.replace(true) {
            return body();
        }
        self.stack_limit.set(self.stack_limit.get() - FAULT_STACK_BYTES);
        let result = body();
        self.stack_limit.set(self.stack_limit.get() + FAULT_STACK_BYTES);
        self.uses_reserves.set(false);
        self.drop_reserved_memory();
        result
    }
}
