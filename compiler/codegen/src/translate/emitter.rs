//! Cranelift's function builder, with what all of our code needs: symbols, words and memory flags.

use std::ops::{Deref, DerefMut};

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;
use uma_mil::FuncId;

use super::{Plan, Uses};
use crate::symbol::{Symbol, Unit, entry_of};

/// The last trap code that Cranelift leaves to us. Those below it report faults.
pub const UNREACHABLE: u8 = 250;
/// Cranelift keeps a state for each region in each block, so many fields share these.
const MEMBER_REGIONS: u32 = 48;

/// Accesses to different regions never touch the same memory.
#[derive(Clone, Copy)]
pub enum Region {
    Header,
    Thread,
    Tables,
    /// The elements of arrays, told apart by their type.
    Elements(u32),
    /// A field or a static, by its index.
    Member(u32),
}

pub fn signature(
    convention: CallConv,
    params: impl IntoIterator<Item = ir::Type>,
    result: Option<ir::Type>,
) -> ir::Signature {
    let mut signature = ir::Signature::new(convention);
    signature.params.extend(params.into_iter().map(AbiParam::new));
    signature.returns.extend(result.map(AbiParam::new));
    signature
}

pub struct Emitter<'a> {
    builder: FunctionBuilder<'a>,
    pub plan: &'a Plan,
    pub uses: Uses,
    imports: FxHashMap<Symbol, ir::FuncRef>,
}

impl<'a> Deref for Emitter<'a> {
    type Target = FunctionBuilder<'a>;

    fn deref(&self) -> &Self::Target {
        &self.builder
    }
}

impl DerefMut for Emitter<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.builder
    }
}

impl<'a> Emitter<'a> {
    pub fn new(plan: &'a Plan, builder: FunctionBuilder<'a>) -> Emitter<'a> {
        Emitter { builder, plan, uses: Uses::default(), imports: FxHashMap::default() }
    }

    pub fn finish(mut self) -> Uses {
        self.builder.seal_all_blocks();
        self.builder.finalize(self.plan.isa.frontend_config());
        self.uses
    }

    /// Starts the entry block, and gives the function's parameters.
    pub fn start(&mut self) -> Vec<ir::Value> {
        let entry = self.create_block();
        self.append_block_params_for_function_params(entry);
        self.switch_to_block(entry);
        self.block_params(entry).to_vec()
    }

    pub fn cold_block(&mut self) -> ir::Block {
        let block = self.create_block();
        self.set_cold_block(block);
        block
    }

    pub fn unreachable(&mut self) {
        self.ins().trap(ir::TrapCode::unwrap_user(UNREACHABLE));
    }

    pub fn type_of(&self, value: ir::Value) -> ir::Type {
        self.func.dfg.value_type(value)
    }

    pub fn int(&mut self, number: i32) -> ir::Value {
        self.ins().iconst(types::I32, i64::from(number as u32))
    }

    pub fn word(&mut self, word: usize) -> ir::Value {
        self.ins().iconst(types::I64, word as i64)
    }

    /// The bits of `value` in the low end of a word.
    pub fn as_word(&mut self, value: ir::Value) -> ir::Value {
        let ty = self.type_of(value);
        let bits = if ty.is_float() { self.bitcast(ty.as_int(), value) } else { value };
        if ty.bits() < 64 { self.ins().uextend(types::I64, bits) } else { bits }
    }

    pub fn bitcast(&mut self, to: ir::Type, value: ir::Value) -> ir::Value {
        self.ins().bitcast(to, MemFlagsData::new(), value)
    }

    /// `base + index * bytes`, for a 32-bit index that is not negative and a power of two.
    pub fn indexed(&mut self, base: ir::Value, index: ir::Value, bytes: usize) -> ir::Value {
        let index = self.ins().uextend(types::I64, index);
        let offset = self.scaled(index, bytes as i64);
        self.ins().iadd(base, offset)
    }

    /// `word * factor`, in a form that the processor's addressing can take in.
    pub fn scaled(&mut self, word: ir::Value, factor: i64) -> ir::Value {
        if factor.count_ones() != 1 {
            return self.ins().imul_imm_s(word, factor);
        }
        // If this count were the same value as that which expands a reference, Cranelift would add
        // first and shift the sum, which takes two more instructions for each access.
        let count = self.ins().iconst(types::I8, i64::from(factor.ilog2()));
        self.ins().ishl(word, count)
    }

    /// The flags of an access that cannot trap.
    pub fn access(&mut self, region: Region) -> MemFlagsData {
        let (user_id, description) = match region {
            Region::Member(index) => (index % MEMBER_REGIONS, "members"),
            Region::Header => (MEMBER_REGIONS, "headers"),
            Region::Thread => (MEMBER_REGIONS + 1, "thread"),
            Region::Tables => (MEMBER_REGIONS + 2, "tables"),
            Region::Elements(kind) => (MEMBER_REGIONS + 3 + kind, "elements"),
        };
        let data = ir::AliasRegionData { user_id, description: description.into() };
        MemFlagsData::trusted().with_alias_region(Some(self.func.dfg.alias_regions.insert(data)))
    }

    /// Reads entry `index` of a table in the image.
    pub fn table_entry(&mut self, ty: ir::Type, table: usize, index: ir::Value) -> ir::Value {
        let table = self.word(table);
        let address = self.indexed(table, index, ty.bytes() as usize);
        let flags = self.access(Region::Tables);
        self.ins().load(ty, flags, address, 0)
    }

    pub fn thread(&mut self) -> ir::Value {
        self.ins().get_pinned_reg(types::I64)
    }

    pub fn thread_field(&mut self, ty: ir::Type, thread: ir::Value, offset: i32) -> ir::Value {
        let flags = self.access(Region::Thread);
        self.ins().load(ty, flags, thread, offset)
    }

    pub fn set_thread_field(&mut self, thread: ir::Value, offset: i32, value: ir::Value) {
        let flags = self.access(Region::Thread);
        self.ins().store(flags, value, thread, offset);
    }

    fn import(&mut self, symbol: Symbol, signature: impl FnOnce() -> ir::Signature) -> ir::FuncRef {
        *self.imports.entry(symbol).or_insert_with(|| {
            let name = ir::UserExternalName::new(0, self.uses.symbols.len() as u32);
            self.uses.symbols.push(symbol);
            let data = ir::ExtFuncData {
                name: ir::ExternalName::User(
                    self.builder.func.declare_imported_user_function(name),
                ),
                signature: self.builder.import_signature(signature()),
                colocated: matches!(symbol, Symbol::Unit(_)),
                patchable: false,
            };
            self.builder.import_function(data)
        })
    }

    pub fn unit(&mut self, unit: Unit) -> ir::FuncRef {
        let plan = self.plan;
        self.import(Symbol::Unit(unit), || plan.signature(unit))
    }

    /// What the runtime knows `function` by.
    pub fn entry(&mut self, function: FuncId) -> ir::Value {
        self.word(entry_of(function).0)
    }

    /// Calls a C function of the runtime, which always gets arguments of these types.
    pub fn call_runtime(
        &mut self,
        symbol: Symbol,
        args: &[ir::Value],
        result: Option<ir::Type>,
    ) -> Option<ir::Value> {
        let params = args.iter().map(|&arg| self.type_of(arg));
        let signature = signature(self.plan.isa.default_call_conv(), params, result);
        let callee = self.import(symbol, || signature);
        let call = self.ins().call(callee, args);
        self.inst_results(call).first().copied()
    }
}
