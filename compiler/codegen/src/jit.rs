//! Linking compiled code into this process, and describing it to the runtime.
//!
//! There are two batches. What `main` reaches is compiled before it starts. The library code that
//! builds and reports the exceptions of faults is compiled when the first of them happens.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cranelift_codegen::isa::CallConv;
use cranelift_codegen::{CompiledCode, FinalizedMachExceptionHandler, ir};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{self as module, Linkage, Module, ModuleReloc, ModuleRelocTarget};
use rustc_hash::FxHashMap;
use uma_mil::{Fault, FuncId, Loc, Program};
use uma_runtime::object::ClassNumber;
use uma_runtime::{
    CodeTable, CompiledProgram, Description, Entry, FaultId, Handler, HeapOptions, Memory, Runtime,
    Site,
};

use crate::batch::{Batch, Covered, Piece};
use crate::symbol::{Symbol, Unit};
use crate::translate::Plan;
use crate::{Error, target, trace};

/// A direct call on aarch64 reaches this far.
const CODE_BYTES: usize = 128 << 20;
const FUNCTION_ALIGNMENT: u64 = 32;

/// Compiles `program` for this machine, ready to run.
pub fn load(program: Program, options: HeapOptions) -> Result<Runtime, Error> {
    let mut plan = Plan::new(program, target::host()?);
    let mut memory = Memory::reserve(plan.layout.image.bytes(), options).map_err(Error::new)?;
    plan.layout.image.base = memory.image_address();
    plan.layout.write_image(&plan.program, memory.image_mut());
    let mut linker = Linker::new(&plan)?;
    let main = linker.link(&plan, &[plan.program.known.entry])?;
    let description = describe(&plan);
    let loaded = Loaded { plan, linker: Mutex::new(linker), main, faults: OnceLock::new() };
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
        out_of_memory: FaultId(Fault::OutOfMemory as u8),
        no_class_definition: FaultId(Fault::NoClassDefinition as u8),
    }
}

struct Loaded {
    plan: Plan,
    linker: Mutex<Linker>,
    main: Linked,
    faults: OnceLock<Linked>,
}

/// A batch that is ready to run.
struct Linked {
    /// One for each root.
    entries: Vec<Entry>,
    table: CodeTable,
}

impl Loaded {
    /// The entries of the faults' functions, and then that of the reporter.
    fn fault_entries(&self) -> &[Entry] {
        let link = || {
            let known = &self.plan.program.known;
            let roots = [&known.faults[..], &[known.report_uncaught]].concat();
            let mut linker = self.linker.lock().unwrap_or_else(PoisonError::into_inner);
            linker.link(&self.plan, &roots).expect("the library's code compiles")
        };
        &self.faults.get_or_init(link).entries
    }
}

// SAFETY: the code is what `translate` made, and the linker that owns it is never freed.
unsafe impl CompiledProgram for Loaded {
    fn main(&self) -> Entry {
        self.main.entries[0]
    }

    fn fault(&self, fault: FaultId) -> Entry {
        self.fault_entries()[usize::from(fault.0)]
    }

    fn report_uncaught(&self) -> Entry {
        self.fault_entries()[Fault::ALL.len()]
    }

    fn code_at(&self, pc: usize) -> Option<&CodeTable> {
        let batches = std::iter::once(&self.main).chain(self.faults.get());
        batches.map(|batch| &batch.table).find(|table| table.contains(pc))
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

struct Linker {
    module: JITModule,
    covered: Covered,
    declared: FxHashMap<Symbol, module::FuncId>,
    /// The addresses of the runtime's symbols, by name, for the module to look up.
    imports: Arc<Mutex<FxHashMap<String, usize>>>,
}

impl Linker {
    fn new(plan: &Plan) -> Result<Linker, Error> {
        let mut builder = JITBuilder::with_isa(plan.isa.clone(), module::default_libcall_names());
        let arena = ArenaMemoryProvider::new_with_size(CODE_BYTES)
            .map_err(|error| Error::new(format!("cannot reserve memory for code: {error}")))?;
        builder.memory_provider(Box::new(arena));
        let imports: Arc<Mutex<FxHashMap<String, usize>>> = Arc::default();
        let known = Arc::clone(&imports);
        builder.symbol_lookup_fn(Box::new(move |name| {
            Some(*known.lock().ok()?.get(name)? as *const u8)
        }));
        Ok(Linker {
            module: JITModule::new(builder),
            covered: Covered::default(),
            declared: FxHashMap::default(),
            imports,
        })
    }

    fn link(&mut self, plan: &Plan, roots: &[FuncId]) -> Result<Linked, Error> {
        let roots = || roots.iter().map(|&root| Unit::Entry(root));
        let mut batch = Batch::translate(plan, roots(), &mut self.covered);
        let codes = batch.compile(plan, false)?;
        for (piece, code) in batch.pieces.iter().zip(&codes) {
            self.define(&plan.program, piece, code)?;
        }
        self.module.finalize_definitions().map_err(Error::new)?;

        for &selector in &batch.selectors {
            for &(class, function) in &plan.program.selectors[selector].rows {
                let slot =
                    plan.layout.image.dispatch_slot(selector, plan.layout.hierarchy.number(class));
                // SAFETY: the slot is in the image, and no code that reads it has run yet.
                unsafe { (slot as *mut usize).write(self.address(Unit::Function(function))) };
            }
        }
        let (mut sites, mut start, mut end) = (Vec::new(), usize::MAX, 0);
        for (piece, code) in batch.pieces.iter().zip(&codes) {
            let address = self.address(piece.unit);
            (start, end) = (start.min(address), end.max(address + code.code_buffer().len()));
            sites.extend(call_sites(code, address).chain(trap_sites(piece, code, address)));
        }
        let entries = roots().map(|root| Entry(self.address(root))).collect();
        Ok(Linked { entries, table: CodeTable::new(start..end, sites) })
    }

    fn address(&self, unit: Unit) -> usize {
        self.module.get_finalized_function(self.declared[&Symbol::Unit(unit)]) as usize
    }

    fn declare(&mut self, program: &Program, symbol: Symbol) -> Result<module::FuncId, Error> {
        if let Some(&id) = self.declared.get(&symbol) {
            return Ok(id);
        }
        let name = symbol.name(program);
        let linkage = if let Symbol::Unit(_) = symbol { Linkage::Local } else { Linkage::Import };
        // The module only compares signatures, and the code already follows the real one.
        let signature = ir::Signature::new(CallConv::Tail);
        let id = self.module.declare_function(&name, linkage, &signature).map_err(Error::new)?;
        if linkage == Linkage::Import {
            let address =
                symbol.runtime_address().ok_or_else(|| Error::new(format!("no {name}")))?;
            self.imports.lock().unwrap_or_else(PoisonError::into_inner).insert(name, address);
        }
        self.declared.insert(symbol, id);
        Ok(id)
    }

    fn define(
        &mut self,
        program: &Program,
        piece: &Piece,
        code: &CompiledCode,
    ) -> Result<(), Error> {
        let id = self.declare(program, Symbol::Unit(piece.unit))?;
        let mut relocations = Vec::new();
        for relocation in code.buffer.relocs() {
            let mut relocation = ModuleReloc::from_mach_reloc(relocation, &piece.function, id);
            if let ModuleRelocTarget::User { index, .. } = &mut relocation.name {
                *index = self.declare(program, piece.uses.symbols[*index as usize])?.as_u32();
            }
            relocations.push(relocation);
        }
        let alignment = FUNCTION_ALIGNMENT.max(code.buffer.alignment.into());
        self.module
            .define_function_bytes(id, alignment, code.code_buffer(), &relocations)
            .map_err(Error::new)
    }
}

fn call_sites(code: &CompiledCode, address: usize) -> impl Iterator<Item = Site> {
    let positions = code.buffer.get_srclocs_sorted();
    code.buffer.call_sites().map(move |call| {
        let position = positions.get(positions.partition_point(|at| at.end < call.ret_addr));
        let position = position.filter(|at| at.start < call.ret_addr && !at.loc.is_default());
        let handler = match (call.exception_handlers, call.frame_offset) {
            (&[FinalizedMachExceptionHandler::Default(offset)], Some(frame_bytes)) => {
                Some(Handler { pc: address + offset as usize, frame_bytes })
            }
            _ => None,
        };
        let location = position.map(|at| at.loc.bits());
        Site { pc: address + call.ret_addr as usize, location, handler, fault: None }
    })
}

fn trap_sites(piece: &Piece, code: &CompiledCode, address: usize) -> impl Iterator<Item = Site> {
    code.buffer.traps().iter().filter_map(move |trap| {
        let &(fault, loc) = piece.uses.traps.get(usize::from(trap.code.as_raw().get()) - 1)?;
        let (location, fault) = (Some(loc.as_u32()), Some(FaultId(fault as u8)));
        Some(Site { pc: address + trap.offset as usize + 1, location, handler: None, fault })
    })
}
