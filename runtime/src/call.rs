//! Calls from Rust into compiled code. Nothing unwinds past one: it returns how the code ended.

use std::cell::Cell;

use crate::object::Object;
use crate::platform::{self, Departure};
use crate::roots::Roots;
use crate::thread::Thread;
use crate::unwind::Frame;

/// A function that can be called from Rust, as the code generator numbers them. It is compiled when
/// it is first called, if nothing else has needed it.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Entry(pub usize);

/// Says whether a call should be given up. It runs in a signal handler.
pub(crate) type Cancellation<'a> = &'a (dyn Fn() -> bool + Sync);

/// A Java exception on its way, which this keeps alive.
pub(crate) struct Exception(Roots);

impl Exception {
    pub fn address(&self) -> u64 {
        self.0.words()[0]
    }
}

/// Why a call did not return.
pub(crate) enum Abort {
    Thrown(Exception),
    Cancelled,
    /// `System.exit` was called with this status.
    Exited(i32),
}

/// An [`Abort`] that needs no dropping, so that it can be held in a frame that is jumped over.
#[derive(Clone, Copy)]
pub(crate) enum Escape {
    Thrown(Object),
    Cancelled,
    Exited(i32),
}

const RETURNED: u64 = 0;
const THROWN: u64 = 1;
const CANCELLED: u64 = 2;
const EXITED: u64 = 3;

/// One active call, on the stack of its caller.
pub(crate) struct Boundary<'a> {
    mark: Cell<usize>,
    cancellation: Option<Cancellation<'a>>,
    /// The frame of compiled code that a stack trace goes on with.
    pub caller: Option<Frame>,
    pub outer: *const Boundary<'static>,
}

impl Thread {
    /// Runs `entry`. A reference that it returns to a blocked thread is not kept alive.
    ///
    /// # Safety
    /// `entry` belongs to this thread's program and takes `arguments`: one word each, with a 32-bit
    /// value in its low half.
    pub(crate) unsafe fn call(&self, entry: Entry, arguments: &[u64]) -> Result<u64, Abort> {
        // SAFETY: the caller's promise.
        self.running(|| self.keep(unsafe { self.enter(entry, arguments, None, None) }))
    }

    /// As [`Thread::call`], but gives up once `is_cancelled` holds, running no Java handler. That
    /// is tested at the start, and during a [`crate::Interruption`] if no other call is inside.
    ///
    /// # Safety
    /// As for [`Thread::call`].
    pub(crate) unsafe fn call_until(
        &self,
        entry: Entry,
        arguments: &[u64],
        is_cancelled: Cancellation,
    ) -> Result<u64, Abort> {
        if is_cancelled() {
            return Err(Abort::Cancelled);
        }
        self.running(|| {
            // SAFETY: the caller's promise.
            self.keep(unsafe { self.enter(entry, arguments, Some(is_cancelled), None) })
        })
    }

    /// Makes the service that is running end in `abort` once it returns.
    pub(crate) fn raise(&self, abort: Abort) {
        self.raised.set(Some(abort));
        self.is_raising.set(true);
    }

    pub(crate) fn take_raised(&self) -> Escape {
        self.is_raising.set(false);
        match self.raised.take().expect("a service has raised something") {
            Abort::Thrown(thrown) => {
                // SAFETY: the exception was kept alive until now, and from now the stack holds it.
                Escape::Thrown(unsafe { Object::at(thrown.address() as usize) })
            }
            Abort::Cancelled => Escape::Cancelled,
            Abort::Exited(status) => Escape::Exited(status),
        }
    }

    fn keep(&self, outcome: Result<u64, Escape>) -> Result<u64, Abort> {
        outcome.map_err(|escape| match escape {
            Escape::Thrown(exception) => {
                let mut roots = Roots::new(self);
                roots.words_mut(self).push(exception.address() as u64);
                Abort::Thrown(Exception(roots))
            }
            Escape::Cancelled => Abort::Cancelled,
            Escape::Exited(status) => Abort::Exited(status),
        })
    }

    pub(crate) fn innermost_call(&self) -> Option<&Boundary<'static>> {
        // SAFETY: the pointer is set only while `enter`, further up this stack, owns the boundary.
        unsafe { self.boundary.get().as_ref() }
    }

    /// # Safety
    /// As for [`Thread::call`], and the thread is running.
    pub(crate) unsafe fn enter(
        &self,
        entry: Entry,
        arguments: &[u64],
        cancellation: Option<Cancellation>,
        caller: Option<Frame>,
    ) -> Result<u64, Escape> {
        let code = self.runtime().program.address(entry);
        let outer = self.boundary.get();
        let boundary = Boundary { mark: Cell::new(0), cancellation, caller, outer };
        self.boundary.set((&raw const boundary).cast());
        let context = std::ptr::from_ref(self).cast();
        // SAFETY: the caller's promise.
        let Departure { value, status } =
            unsafe { platform::enter(arguments.as_ptr(), code, context, boundary.mark.as_ptr()) };
        self.boundary.set(outer);
        match status {
            RETURNED => Ok(value),
            // SAFETY: `leave` was given an object.
            THROWN => Err(Escape::Thrown(unsafe { Object::at(value as usize) })),
            CANCELLED => Err(Escape::Cancelled),
            _ => Err(Escape::Exited(value as i32)),
        }
    }

    /// Ends the innermost call.
    ///
    /// # Safety
    /// No frame below that call has anything to drop.
    pub(crate) unsafe fn leave(&self, escape: Escape) -> ! {
        let (value, status) = match escape {
            Escape::Thrown(exception) => (exception.address() as u64, THROWN),
            Escape::Cancelled => (0, CANCELLED),
            Escape::Exited(status) => (status as u64, EXITED),
        };
        let boundary = self.innermost_call().expect("compiled code runs inside a call");
        // SAFETY: the caller's promise.
        unsafe { platform::leave(boundary.mark.get(), value, status) }
    }

    /// # Safety
    /// As for [`Thread::leave`].
    pub(crate) unsafe fn leave_if_cancelled(&self) {
        if self.innermost_call().and_then(|call| call.cancellation).is_some_and(|test| test()) {
            // An allocation may be half done, with its header written where the next would start.
            self.drop_allocation_buffer();
            self.result.set(0);
            // SAFETY: the caller's promise.
            unsafe { self.leave(Escape::Cancelled) }
        }
    }
}
