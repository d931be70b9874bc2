//! Translating all that some roots reach, and compiling it on every core.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::{CompiledCode, Context, ir};
use cranelift_frontend::FunctionBuilderContext;
use rustc_hash::FxHashSet;
use uma_mil::SelectorId;

use crate::Error;
use crate::symbol::{Symbol, Unit};
use crate::translate::{Plan, Uses};

/// Compiling so many instructions takes several times as long as starting a thread.
const INSTRUCTIONS_PER_THREAD: usize = 200;
const THREAD_STACK_BYTES: usize = 16 << 20;

/// What earlier batches have covered.
#[derive(Default)]
pub struct Covered {
    units: FxHashSet<Unit>,
    selectors: FxHashSet<SelectorId>,
}

pub struct Piece {
    pub unit: Unit,
    pub uses: Uses,
    pub function: ir::Function,
}

pub struct Batch {
    /// In the order in which they were reached.
    pub pieces: Vec<Piece>,
    /// The dispatch tables that are used for the first time.
    pub selectors: Vec<SelectorId>,
}

impl Batch {
    pub fn translate(
        plan: &Plan,
        roots: impl IntoIterator<Item = Unit>,
        covered: &mut Covered,
    ) -> Batch {
        let mut batch = Batch { pieces: Vec::new(), selectors: Vec::new() };
        let mut context = FunctionBuilderContext::new();
        let mut units: Vec<Unit> =
            roots.into_iter().filter(|&root| covered.units.insert(root)).collect();
        while let Some(&unit) = units.get(batch.pieces.len()) {
            let (function, uses) = plan.translate(unit, &mut context);
            let mut reach = |unit| units.extend(covered.units.insert(unit).then_some(unit));
            uses.initialisers.iter().for_each(|&function| reach(Unit::Entry(function)));
            for symbol in &uses.symbols {
                if let Symbol::Unit(callee) = *symbol {
                    reach(callee);
                }
            }
            for &selector in
                uses.selectors.iter().filter(|&&selector| covered.selectors.insert(selector))
            {
                batch.selectors.push(selector);
                plan.program.selectors[selector]
                    .rows
                    .iter()
                    .for_each(|row| reach(Unit::Function(row.1)));
            }
            batch.pieces.push(Piece { unit, uses, function });
        }
        batch
    }

    /// The code of each piece, whose function is left as Cranelift has optimized it.
    pub fn compile(
        &mut self,
        plan: &Plan,
        with_assembly: bool,
    ) -> Result<Vec<CompiledCode>, Error> {
        let size = |piece: &Piece| piece.function.dfg.num_insts();
        let wanted_threads = self.pieces.iter().map(size).sum::<usize>() / INSTRUCTIONS_PER_THREAD;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = cores.min(wanted_threads).min(self.pieces.len());

        let mut results: Vec<Option<Result<CompiledCode, Error>>> =
            self.pieces.iter().map(|_| None).collect();
        let mut jobs: Vec<_> = self.pieces.iter_mut().zip(&mut results).collect();
        jobs.sort_by_key(|(piece, _)| Reverse(size(piece)));
        let jobs = Mutex::new(jobs.into_iter());
        let work = || {
            let mut context = Context::new();
            let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
            while let Some((piece, result)) = next() {
                *result = Some(piece.compile(plan, &mut context, with_assembly));
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If the system has no thread to give, those that we have do all of the work.
                let _ = std::thread::Builder::new()
                    .stack_size(THREAD_STACK_BYTES)
                    .spawn_scoped(scope, work);
            }
            work();
        });
        results.into_iter().flatten().collect()
    }
}

impl Piece {
    fn compile(
        &mut self,
        plan: &Plan,
        context: &mut Context,
        with_assembly: bool,
    ) -> Result<CompiledCode, Error> {
        context.clear();
        context.set_disasm(with_assembly);
        std::mem::swap(&mut context.func, &mut self.function);
        let failure = context
            .compile(&*plan.isa, &mut ControlPlane::default())
            .err()
            .map(|error| error.inner);
        std::mem::swap(&mut context.func, &mut self.function);
        context.take_compiled_code().ok_or_else(|| {
            let name = Symbol::Unit(self.unit).name(&plan.program);
            Error::new(format!("cannot compile {name}: {failure:?}"))
        })
    }
}
