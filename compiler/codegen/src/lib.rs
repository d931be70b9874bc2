//! MIL to machine code, through Cranelift.
//!
//! `layout` decides where data lives, `translate` turns each function into Cranelift's IR, `batch`
//! compiles what some roots reach, `linker` puts it in memory, and `jit` hands it to the runtime.
//! `listing` prints the same code instead.

mod batch;
mod jit;
mod layout;
mod linker;
mod listing;
mod loops;
mod stack_checks;
mod symbol;
mod target;
mod trace;
mod translate;

use std::fmt;

pub use jit::load;
pub use listing::{Form, listing};
pub use symbol::entry_of;

/// Why no code could be made: an unknown target, a limit of Cranelift's, or a lack of memory.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    fn new(message: impl fmt::Display) -> Error {
        Error(message.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
