//! The functions that compiled code calls when it may get an exception or a collection back.
//!
//! Each is reached through a stub that saves every register and passes the thread, the stub's own
//! frame pointer, and up to three words. An object is returned in the thread's `result`.

use std::sync::atomic::{AtomicU8, Ordering};

use crate::call::{Entry, Escape};
use crate::natives::{double_text, float_text};
use crate::object::{CLASS_BYTES, Object, Shape};
use crate::thread::Thread;
use crate::unwind::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// `(exception)`
    Throw,
    /// `(first, second, entry of the fault's function)`
    Fault,
    /// `()`: passes on what a service has raised.
    Rethrow,
    /// `(status)`
    Exit,
    /// `(header)`
    Allocate,
    /// `(object)`
    Clone,
    /// `(address of the state, initialiser's entry, Class)`
    Initialise,
    /// `()`
    StackTrace,
    /// `(bits)`
    DoubleToString,
    FloatToString,
}

/// The byte that says how far a class's initialiser has got.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum ClassState {
    Fresh = 0,
    Failed,
    /// From this state on, the class may be used.
    Started,
    Finished,
}

impl Routine {
    pub fn address(self) -> usize {
        (match self {
            Routine::Throw => throw as *const (),
            Routine::Fault => fault as _,
            Routine::Rethrow => rethrow as _,
            Routine::Exit => exit as _,
            Routine::Allocate => allocate as _,
            Routine::Clone => clone as _,
            Routine::Initialise => initialise as _,
            Routine::StackTrace => stack_trace as _,
            Routine::DoubleToString => double_to_string as _,
            Routine::FloatToString => float_to_string as _,
        }) as usize
    }

    pub fn word_count(self) -> usize {
        match self {
            Routine::Rethrow | Routine::StackTrace => 0,
            Routine::Fault | Routine::Initialise => 3,
            _ => 1,
        }
    }
}

/// The frame pointer of the stub that has called a routine. Only a stub can supply one, and a
/// routine holds nothing to drop when it uses it.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Stub(usize);

impl Stub {
    fn caller(self) -> Frame {
        // SAFETY: the stub is compiled code that is waiting for this routine.
        unsafe { Frame::caller_of(self.0) }
    }

    fn throw(self, thread: &Thread, escape: Escape) -> ! {
        // SAFETY: see the type.
        unsafe { thread.throw(self.caller(), escape) }
    }

    fn give(self, thread: &Thread, object: Option<Object>) {
        match object {
            Some(object) => thread.result.set(object.address()),
            // SAFETY: see the type.
            None => unsafe { thread.throw_out_of_memory(self.caller()) },
        }
    }
}

extern "C" fn throw(thread: &Thread, stub: Stub, exception: Object) {
    stub.throw(thread, Escape::Thrown(exception))
}

extern "C" fn fault(thread: &Thread, stub: Stub, first: u64, second: u64, fault: Entry) {
    // SAFETY: see `Stub`. The code generator passes what the fault takes.
    unsafe { thread.throw_fault(stub.caller(), fault, [first, second]) }
}

extern "C" fn rethrow(thread: &Thread, stub: Stub) {
    stub.throw(thread, thread.take_raised())
}

extern "C" fn exit(thread: &Thread, stub: Stub, status: u64) {
    stub.throw(thread, Escape::Exited(status as i32))
}

extern "C" fn allocate(thread: &Thread, stub: Stub, header: u64) {
    stub.give(thread, thread.allocate(header as u32, (header >> 32) as usize));
}

extern "C" fn clone(thread: &Thread, stub: Stub, original: Object) {
    let shape = original.shape(&thread.runtime().description.shapes);
    let length = if let Shape::Array { .. } = shape { original.length() } else { 0 };
    let copy = thread.allocate(original.class(), length).inspect(|copy| {
        let (from, to) = (original.slot::<u8>(CLASS_BYTES), copy.slot(CLASS_BYTES));
        // SAFETY: they are two objects of that size.
        unsafe { from.copy_to_nonoverlapping(to, shape.bytes(length) - CLASS_BYTES) };
    });
    stub.give(thread, copy);
}

/// No class is first used inside a parallel site, so threads never compete for `state`, and
/// starting a task publishes it.
extern "C" fn initialise(thread: &Thread, stub: Stub, state: &AtomicU8, entry: Entry, class: u64) {
    let set = |new: ClassState| state.store(new as u8, Ordering::Relaxed);
    if state.load(Ordering::Relaxed) == ClassState::Failed as u8 {
        let fault = thread.runtime().description.no_class_definition;
        // SAFETY: see `Stub`. That fault takes the class.
        unsafe { thread.throw_fault(stub.caller(), fault, [class, 0]) }
    }
    set(ClassState::Started);
    // SAFETY: an initialiser takes no arguments.
    match unsafe { thread.enter(entry, &[], None, Some(stub.caller())) } {
        Ok(_) => set(ClassState::Finished),
        Err(escape) => {
            set(ClassState::Failed);
            stub.throw(thread, escape)
        }
    }
}

extern "C" fn stack_trace(thread: &Thread, stub: Stub) {
    // SAFETY: see `Stub`.
    let trace = thread.new_string(&unsafe { thread.stack_trace(stub.caller()) });
    stub.give(thread, trace);
}

extern "C" fn double_to_string(thread: &Thread, stub: Stub, bits: u64) {
    let string = thread.new_string(&double_text(f64::from_bits(bits)));
    stub.give(thread, string);
}

extern "C" fn float_to_string(thread: &Thread, stub: Stub, bits: u64) {
    let string = thread.new_string(&float_text(f32::from_bits(bits as u32)));
    stub.give(thread, string);
}
