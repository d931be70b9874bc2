//! What compiled code runs on: the object model, the heap, threads, exceptions and native methods.
//!
//! The runtime knows nothing of MIL. A code generator describes a program to it with a
//! [`Description`] and a [`CompiledProgram`], and reaches it through [`Routine`]s and [`Leaf`]s.
//! [`Runtime::run`] runs a program on one thread, and [`schedule::run`] runs a parallelized one.

mod call;
mod code;
mod console;
mod heap;
mod interrupt;
mod natives;
pub mod object;
mod observer;
mod platform;
mod program;
mod roots;
mod routines;
pub mod schedule;
mod services;
mod signals;
mod thread;
mod unwind;
mod world;

pub(crate) use call::Abort;
pub use call::Entry;
pub use code::{CodeTable, Handler, Site};
pub(crate) use console::Captured;
pub use heap::{HeapOptions, Memory, MemoryError};
pub(crate) use interrupt::Interruption;
pub use natives::Leaf;
pub use observer::OBSERVE;
pub use program::{CompiledProgram, Description, Runtime};
pub(crate) use roots::Roots;
pub use routines::{ClassState, Routine};
pub use services::service_address;
pub(crate) use thread::WORKER_DEPTH_BYTES;
pub use thread::{Thread, WORKER_STACK_BYTES};
