//! From MIL to Cranelift's IR, one unit at a time.
//!
//! [`Emitter`] builds any unit. [`Translator`] adds what a MIL function needs, and each module
//! below gives it one family of instructions.

mod allocation;
mod arithmetic;
mod calls;
mod checks;
mod control;
mod emitter;
mod fast_loop;
mod glue;
mod guards;
mod memory;
mod natives;
mod vectors;

use cranelift_codegen::ir::{self, InstBuilder, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_entity::{EntitySet, SecondaryMap, packed_option::PackedOption};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, Constant, Dominators, Edge, Fault, FuncId, Function, Loc, LoopForest, Op, Program,
    SelectorId, Ty, Value,
};

use crate::layout::Layout;
use crate::loops::FreshCopies;
use crate::stack_checks::checked_functions;
use crate::symbol::{Symbol, Unit};
use emitter::{Emitter, signature};

/// All that translating depends on.
pub struct Plan {
    pub program: Program,
    pub layout: Layout,
    pub isa: OwnedTargetIsa,
    checks_stack: EntitySet<FuncId>,
}

impl Plan {
    pub fn new(program: Program, isa: OwnedTargetIsa) -> Plan {
        Plan {
            layout: Layout::new(&program),
            checks_stack: checked_functions(&program),
            program,
            isa,
        }
    }

    pub fn translate(
        &self,
        unit: Unit,
        context: &mut FunctionBuilderContext,
    ) -> (ir::Function, Uses) {
        let mut function = ir::Function::new();
        function.signature = self.signature(unit);
        let mut emitter = Emitter::new(self, FunctionBuilder::new(&mut function, context));
        match unit {
            Unit::Function(id) => control::function(&mut emitter, id),
            Unit::Entry(id) => glue::entry(&mut emitter, id),
            Unit::Stub(routine) => glue::stub(&mut emitter, routine),
        }
        let uses = emitter.finish();
        (function, uses)
    }

    fn signature(&self, unit: Unit) -> ir::Signature {
        match unit {
            Unit::Function(id) => {
                let function = &self.program.functions[id];
                let params = function.params.iter().copied().map(clif_type);
                signature(JAVA_CONVENTION, params, function.result.map(clif_type))
            }
            Unit::Entry(_) => {
                signature(self.isa.default_call_conv(), [types::I64], Some(types::I64))
            }
            Unit::Stub(routine) => {
                signature(CallConv::PreserveAll, vec![types::I64; routine.word_count()], None)
            }
        }
    }
}

/// What a unit's code refers to.
#[derive(Default)]
pub struct Uses {
    /// Indexed as the function's external names are.
    pub symbols: Vec<Symbol>,
    pub selectors: Vec<SelectorId>,
    /// The class initialisers that it may have the runtime call.
    pub initialisers: Vec<FuncId>,
    /// What each trap code, counted from 1, reports.
    pub traps: Vec<(Fault, Loc)>,
}

/// Under this convention a handler expects nothing in registers, so unwinding restores none.
const JAVA_CONVENTION: CallConv = CallConv::Tail;

fn clif_type(ty: Ty) -> ir::Type {
    match ty {
        Ty::I32 => types::I32,
        Ty::I64 | Ty::Ref => types::I64,
        Ty::F32 => types::F32,
        Ty::F64 => types::F64,
    }
}

struct Translator<'a, 'out> {
    out: &'a mut Emitter<'out>,
    program: &'a Program,
    layout: &'a Layout,
    function: &'a Function,
    dominators: Dominators,
    forest: LoopForest,
    cold: EntitySet<Block>,
    values: SecondaryMap<Value, PackedOption<ir::Value>>,
    variables: SecondaryMap<Value, PackedOption<Variable>>,
    blocks: SecondaryMap<Block, PackedOption<ir::Block>>,
    fresh: &'a FreshCopies,
    /// By preheader, what stands for a value inside that loop.
    copies: FxHashMap<(Block, Value), ir::Value>,
    /// Where we are in the MIL.
    block: Block,
    loc: Loc,
    /// Where an exception from the current instruction goes, if not out of the function.
    unwind: Option<&'a Edge>,
    is_in_fast_loop: bool,
    /// A null check that the next access may make for free, by trapping.
    deferred_null_check: Option<(Value, Loc)>,
    /// For each reference, a block from which on it is known not to be null.
    not_null_from: SecondaryMap<Value, PackedOption<Block>>,
}

impl Translator<'_, '_> {
    fn value(&self, value: Value) -> ir::Value {
        let copy = self.fresh.preheaders[self.block].and_then(|at| self.copies.get(&(at, value)));
        copy.copied().or(self.values[value].expand()).expect("a value is defined before it is used")
    }

    fn values(&self, values: &[Value]) -> Vec<ir::Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn instruction(&mut self, inst: Value) {
        let data = &self.function.values[inst];
        self.move_to(data.loc);
        self.check_null_before(&data.op);
        if let Some(value) = self.operation(&data.op, data.ty.map(clif_type)) {
            self.define(inst, value);
        }
    }

    fn move_to(&mut self, loc: Loc) {
        self.loc = loc;
        self.out.set_srcloc(ir::SourceLoc::new(loc.as_u32()));
    }

    fn operation(&mut self, op: &Op, ty: Option<ir::Type>) -> Option<ir::Value> {
        let typed = || ty.expect("this instruction yields a value");
        match *op {
            Op::Param | Op::Watch(..) => {}
            Op::Const(constant) => return Some(self.constant(constant)),
            Op::Unary(op, operand) => return Some(self.unary(op, operand, typed())),
            Op::Binary(op, left, right) => return Some(self.binary(op, left, right)),
            Op::Compare(comparison, left, right) => {
                let flag = self.compare(comparison, left, right);
                return Some(self.out.ins().uextend(types::I32, flag));
            }
            Op::Select { condition, then, otherwise } => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|v| self.value(v));
                return Some(self.out.ins().select(condition, then, otherwise));
            }
            Op::InstanceOf { object, class } => return Some(self.instance_of(object, class)),
            Op::Check(check) => self.check(check),

            Op::New(class) => return Some(self.new_object(class)),
            Op::NewArray { class, length } => return Some(self.new_array(class, length)),
            Op::GetField { .. } | Op::GetStatic(_) | Op::GetElement { .. } => {
                let place = self.place(op);
                return Some(self.load(place));
            }
            Op::SetField { value, .. } | Op::SetStatic(_, value) | Op::SetElement { value, .. } => {
                let place = self.place(op);
                self.store(place, value);
            }
            Op::Length(array) => return Some(self.length(array)),

            Op::Call(callee, ref args) => return self.call(callee, args, ty),
            Op::Native(native, ref args) => return self.native(native, args, ty),
            Op::InitClass(class) => self.initialise(class),
            Op::IsInitialised(class) => return Some(self.is_initialised(class)),
            Op::Throw(exception) => self.throw(exception),
            Op::Catch => return Some(self.caught()),

            Op::Service(service, ref args) => return self.service(service, args, ty),
            Op::FunctionAddress(function) => return Some(self.out.entry(function)),
            Op::Frame { words } => return Some(self.frame(words)),
            Op::Context => return Some(self.out.thread()),
            Op::LoadRaw { address, offset } => {
                return Some(self.load_raw(typed(), address, offset));
            }
            Op::StoreRaw { address, offset, value } => self.store_raw(value, address, offset),
        }
        None
    }

    fn constant(&mut self, constant: Constant) -> ir::Value {
        let Layout { image, hierarchy, .. } = self.layout;
        match constant {
            Constant::I32(number) => self.out.int(number),
            Constant::I64(number) => self.out.ins().iconst(types::I64, number),
            Constant::F32(bits) => self.out.ins().f32const(f32::from_bits(bits)),
            Constant::F64(bits) => self.out.ins().f64const(f64::from_bits(bits)),
            Constant::Null => self.out.word(0),
            Constant::String(string) => self.out.word(image.literal(string)),
            Constant::Class(class) => self.out.word(image.class_object(hierarchy.number(class))),
        }
    }
}
