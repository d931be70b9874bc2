//! Loading a program into the runtime, and answering the runtime's questions about its code.
//!
//! What `main` reaches by calls is compiled before it starts. A function that only the runtime
//! calls, such as a task or the builder of a fault's exception, is compiled when it is asked for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use uma_mil::{Fault, FuncId, Loc, Program};
use uma_runtime::object::ClassNumber;
use uma_runtime::{CodeTable, CompiledProgram, Description, Entry, HeapOptions, Memory, Runtime};

use crate::linker::Linker;
use crate::symbol::{Unit, entry_of};
use crate::translate::Plan;
use crate::{Error, target, trace};

/// Compiles `program` for this machine, ready to run.
pub fn load(program: Program, options: HeapOptions) -> Result<Runtime, Error> {
    let mut plan = Plan::new(program, target::host()?);
    let mut memory = Memory::reserve(plan.layout.image.bytes(), options).map_err(Error::new)?;
    plan.layout.image.base = memory.image_address();
    plan.layout.write_image(&plan.program, memory.image_mut());
    let description = describe(&plan);
    let functions = 0..plan.program.functions.len();
    let loaded = Loaded {
        linker: Mutex::new(Linker::new(&plan)?),
        turnstile: Mutex::default(),
        entries: functions.clone().map(|_| OnceLock::new()).collect(),
        tables: functions.map(|_| OnceLock::new()).collect(),
        table_count: AtomicUsize::new(0),
        plan,
    };
    loaded.link(description.main)?;
    // SAFETY: the description, the image and the code all come from one layout.
    Ok(unsafe { Runtime::new(memory, description, Box::new(loaded)) })
}

fn describe(Plan { program, layout, .. }: &Plan) -> Description {
    let known = &program.known;
    Description {
        shapes: layout.objects.shapes().to_vec(),
        static_references: layout.image.static_references(),
        string: layout.hierarchy.number(known.string),
        string_value_offset: layout.objects.offset(known.string_value),
        char_array: layout.hierarchy.number(known.char_array),
        string_array: layout.hierarchy.number(known.string_array),
        main: entry_of(known.entry),
        report_uncaught: entry_of(known.report_uncaught),
        out_of_memory: entry_of(known.faults[Fault::OutOfMemory as usize]),
        no_class_definition: entry_of(known.faults[Fault::NoClassDefinition as usize]),
    }
}

struct Loaded {
    plan: Plan,
    linker: Mutex<Linker>,
    /// Held while waiting for the linker, so that a thread which compiles ahead cannot keep it.
    turnstile: Mutex<()>,
    /// For each function, the address of its entry once that has been called.
    entries: Vec<OnceLock<usize>>,
    /// One for each batch, in order of address. A signal handler can read them while one is added.
    tables: Vec<OnceLock<CodeTable>>,
    table_count: AtomicUsize,
}

impl Loaded {
    fn link(&self, entry: Entry) -> Result<usize, Error> {
        let unit = Unit::Entry(FuncId::from_u32(entry.0 as u32));
        let turn = self.turnstile.lock();
        let mut linker = self.linker.lock().unwrap_or_else(PoisonError::into_inner);
        drop(turn);
        if let Some(table) = linker.link(&self.plan, unit)? {
            self.tables[self.table_count.load(Ordering::Relaxed)].get_or_init(|| table);
            self.table_count.fetch_add(1, Ordering::Release);
        }
        Ok(linker.address(unit))
    }
}

// SAFETY: the code is what `translate` made, and the linker never frees it.
unsafe impl CompiledProgram for Loaded {
    fn address(&self, entry: Entry) -> usize {
        let link = || self.link(entry).unwrap_or_else(|error| panic!("{error}"));
        *self.entries[entry.0].get_or_init(link)
    }

    fn code_at(&self, pc: usize) -> Option<&CodeTable> {
        let tables = &self.tables[..self.table_count.load(Ordering::Acquire)];
        let is_below =
            |table: &OnceLock<CodeTable>| table.get().is_some_and(|it| it.range().end <= pc);
        tables.get(tables.partition_point(is_below))?.get().filter(|it| it.range().contains(&pc))
    }

    fn stack_trace(&self, locations: &mut dyn Iterator<Item = u32>) -> String {
        trace::stack_trace(&self.plan.program, locations.map(Loc::from_u32))
    }

    fn is_subtype(&self, class: ClassNumber, of: usize) -> bool {
        let (image, hierarchy) = (&self.plan.layout.image, &self.plan.layout.hierarchy);
        let of = hierarchy.classes()[(of - image.class_object(1)) / image.class_object_bytes()];
        hierarchy.members(of).binary_search(&class).is_ok()
    }
}
