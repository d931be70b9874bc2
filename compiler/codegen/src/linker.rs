//! Placing batches of compiled code in this process's memory, and listing their calls and traps.

use std::sync::{Arc, Mutex, PoisonError};

use cranelift_codegen::isa::CallConv;
use cranelift_codegen::{CompiledCode, FinalizedMachExceptionHandler, ir};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{self as module, Linkage, Module, ModuleReloc, ModuleRelocTarget};
use rustc_hash::FxHashMap;
use uma_mil::Program;
use uma_runtime::{CodeTable, Handler, Site};

use crate::Error;
use crate::batch::{Batch, Covered, Piece};
use crate::symbol::{Symbol, Unit, entry_of};
use crate::translate::Plan;

/// A direct call on aarch64 reaches this far.
const CODE_BYTES: usize = 128 << 20;
/// A cache line, so that a function's speed does not depend on what lies before it.
const FUNCTION_ALIGNMENT: u64 = 64;

/// Each batch lies above those before it, and its code is never freed.
pub struct Linker {
    module: JITModule,
    covered: Covered,
    declared: FxHashMap<Symbol, module::FuncId>,
    /// The addresses of the runtime's symbols, by name, for the module to look up.
    imports: Arc<Mutex<FxHashMap<String, usize>>>,
}

impl Linker {
    pub fn new(plan: &Plan) -> Result<Linker, Error> {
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

    /// Makes `root` ready to run, and gives the table of the new code if any was needed.
    pub fn link(&mut self, plan: &Plan, root: Unit) -> Result<Option<CodeTable>, Error> {
        let mut batch = Batch::translate(plan, [root], &mut self.covered);
        if batch.pieces.is_empty() {
            return Ok(None);
        }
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
            sites.extend(call_sites(code, address).chain(trap_sites(
                &plan.program,
                piece,
                code,
                address,
            )));
        }
        Ok(Some(CodeTable::new(start..end, sites)))
    }

    pub fn address(&self, unit: Unit) -> usize {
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

fn trap_sites(
    program: &Program,
    piece: &Piece,
    code: &CompiledCode,
    address: usize,
) -> impl Iterator<Item = Site> {
    code.buffer.traps().iter().filter_map(move |trap| {
        let &(fault, loc) = piece.uses.traps.get(usize::from(trap.code.as_raw().get()) - 1)?;
        let (location, fault) =
            (Some(loc.as_u32()), Some(entry_of(program.known.faults[fault as usize])));
        Some(Site { pc: address + trap.offset as usize + 1, location, handler: None, fault })
    })
}
