//! A loaded program: what the code generator tells the runtime, and running its `main`.

use std::ops::Range;
use std::sync::Arc;

use crate::call::{Abort, Entry};
use crate::code::{CodeTable, Site};
use crate::console::{Console, Stream};
use crate::heap::{Heap, Memory};
use crate::interrupt::Interrupter;
use crate::object::{ClassNumber, Object, Shape, compress};
use crate::roots::Registry;
use crate::thread::{SERIAL_DEPTH_BYTES, Thread};
use crate::world::World;

/// The exit status after an uncaught exception.
const UNCAUGHT: i32 = 1;

/// The facts about a program that the runtime relies on.
pub struct Description {
    /// Indexed by class number.
    pub shapes: Vec<Shape>,
    /// The addresses of the static fields that hold references, which lie side by side.
    pub static_references: Range<usize>,
    pub string: ClassNumber,
    pub string_value_offset: usize,
    pub char_array: ClassNumber,
    pub string_array: ClassNumber,
    /// Takes a `String[]`.
    pub main: Entry,
    /// Takes the exception that ended `main`.
    pub report_uncaught: Entry,
    /// Takes no arguments, and throws.
    pub out_of_memory: Entry,
    /// Takes the `Class` whose initialiser has failed, and throws.
    pub no_class_definition: Entry,
}

/// The questions about a program's code that the runtime asks while it runs.
///
/// # Safety
/// The entries and tables describe code that keeps to [`crate::object`], and the code stays mapped
/// for as long as this value lives.
pub unsafe trait CompiledProgram: Send + Sync {
    /// The address of a C function that takes the entry's arguments as an array of words, and
    /// returns a word.
    fn address(&self, entry: Entry) -> usize;
    /// The table that covers `pc`. Signal handlers call this, so it must not lock or allocate.
    fn code_at(&self, pc: usize) -> Option<&CodeTable>;
    /// The text of a stack trace through these locations, the innermost first.
    fn stack_trace(&self, locations: &mut dyn Iterator<Item = u32>) -> String;
    /// Whether `class` is a subtype of the type whose `Class` object is at `of`.
    fn is_subtype(&self, class: ClassNumber, of: usize) -> bool;
}

/// One program with its heap. Its `main` runs once.
pub struct Runtime {
    pub(crate) description: Description,
    pub(crate) program: Box<dyn CompiledProgram>,
    pub(crate) heap: Heap,
    pub(crate) world: Arc<World>,
    pub(crate) roots: Arc<Registry>,
    pub(crate) interrupter: Interrupter,
    pub(crate) console: Console,
}

impl Runtime {
    /// # Safety
    /// `description` is true of `program` and of the image in `memory`.
    pub unsafe fn new(
        memory: Memory,
        description: Description,
        program: Box<dyn CompiledProgram>,
    ) -> Runtime {
        crate::signals::install();
        Runtime {
            description,
            program,
            heap: Heap::new(memory),
            world: Arc::default(),
            roots: Arc::default(),
            interrupter: Interrupter::default(),
            console: Console::default(),
        }
    }

    /// Drops whatever the program prints from now on.
    pub fn mute(&self) {
        self.console.mute();
    }

    /// Runs the program on this thread, which has [`crate::WORKER_STACK_BYTES`] of stack to spare,
    /// and gives its exit status.
    pub fn run(&self, arguments: &[String]) -> i32 {
        self.attach(SERIAL_DEPTH_BYTES, |thread| thread.run_main(arguments))
    }

    pub(crate) fn site(&self, pc: usize) -> Option<&Site> {
        self.program.code_at(pc)?.site(pc)
    }
}

impl Thread {
    /// Runs the program on this thread, and gives its exit status.
    pub(crate) fn run_main(&self, arguments: &[String]) -> i32 {
        let status = self.running(|| self.main_status(arguments));
        self.runtime().console.flush();
        status
    }

    fn main_status(&self, arguments: &[String]) -> i32 {
        let runtime = self.runtime();
        let Some(arguments) = self.new_strings(arguments) else {
            runtime.console.write(Stream::Error, b"error: the arguments do not fit in the heap\n");
            return UNCAUGHT;
        };
        // SAFETY: `main` takes an array of strings.
        match unsafe { self.call(runtime.description.main, &[arguments.address() as u64]) } {
            Ok(_) | Err(Abort::Cancelled) => 0,
            Err(Abort::Exited(status)) => status,
            Err(Abort::Thrown(exception)) => {
                let report = runtime.description.report_uncaught;
                // SAFETY: the reporter takes the exception.
                let reported =
                    self.with_reserves(|| unsafe { self.call(report, &[exception.address()]) });
                if let Err(Abort::Exited(status)) = reported { status } else { UNCAUGHT }
            }
        }
    }

    fn new_strings(&self, texts: &[String]) -> Option<Object> {
        let array = self.allocate(self.runtime().description.string_array, texts.len())?;
        for (index, text) in texts.iter().enumerate() {
            let string = self.new_string(text)?;
            // SAFETY: it is a fresh array of references.
            unsafe { array.elements_mut()[index] = compress(string.address()) };
        }
        Some(array)
    }
}
