//! Appends instructions to a block, in the terms of the scheduler's protocol.

use uma_mil::{
    BinaryOp, Block, Callee, Comparison, Constant, Edge, FuncId, Function, Loc, Op, Program,
    Service, Terminator, Ty, UnaryOp, Value,
};
use uma_runtime::schedule::protocol::{GATES_OFFSET, TRANSFER_OFFSET, symbol};

pub(crate) struct Builder<'a> {
    pub function: &'a mut Function,
    pub block: Block,
    loc: Loc,
}

/// A function in the same class as `like`, with an entry block and its parameters.
pub(crate) fn new_function(
    like: &Function,
    suffix: &str,
    params: Vec<Ty>,
    result: Option<Ty>,
) -> (Function, Vec<Value>) {
    let mut function = Function {
        name: format!("{}.{suffix}", like.name),
        params: params.clone(),
        result,
        has_receiver: false,
        is_synthetic: true,
        ..like.without_body()
    };
    let entry = function.add_block();
    let params = params.into_iter().map(|ty| function.add_param(entry, ty, like.loc)).collect();
    (function, params)
}

/// A position for a call that the source does not have. Stack traces leave it out, as they do all of
/// the library.
pub(crate) fn unlisted_loc(program: &Program) -> Loc {
    program.functions[program.known.report_uncaught].loc
}

impl<'a> Builder<'a> {
    pub fn at(function: &'a mut Function, block: Block, loc: Loc) -> Builder<'a> {
        Builder { function, block, loc }
    }

    pub fn in_new_block(function: &'a mut Function, loc: Loc) -> Builder<'a> {
        let block = function.add_block();
        Builder { function, block, loc }
    }

    pub fn new_block(&mut self) -> Block {
        self.function.add_block()
    }

    pub fn add_param(&mut self, block: Block, ty: Ty) -> Value {
        self.function.add_param(block, ty, self.loc)
    }

    pub fn ty(&self, value: Value) -> Ty {
        self.function.values[value].ty.expect("an operand yields a value")
    }

    pub fn emit(&mut self, op: Op, ty: impl Into<Option<Ty>>) -> Value {
        self.function.append(self.block, op, ty.into(), self.loc)
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.emit(Op::Const(constant), constant.ty())
    }

    /// The low bits of `number`, if `ty` is `I32`.
    pub fn integer(&mut self, ty: Ty, number: i64) -> Value {
        self.constant(if ty == Ty::I32 {
            Constant::I32(number as i32)
        } else {
            Constant::I64(number)
        })
    }

    pub fn index(&mut self, index: usize) -> Value {
        self.integer(Ty::I32, index as i64)
    }

    pub fn binary(&mut self, operator: BinaryOp, a: Value, b: Value) -> Value {
        self.emit(Op::Binary(operator, a, b), self.ty(a))
    }

    pub fn offset(&mut self, value: Value, by: i64) -> Value {
        let by = self.integer(self.ty(value), by);
        self.binary(BinaryOp::Add, value, by)
    }

    pub fn compare(&mut self, comparison: Comparison, a: Value, b: Value) -> Value {
        self.emit(Op::Compare(comparison, a, b), Ty::I32)
    }

    pub fn is_zero(&mut self, value: Value) -> Value {
        let zero = self.constant(Constant::zero(self.ty(value)));
        self.compare(Comparison::Eq, value, zero)
    }

    pub fn convert(&mut self, value: Value, to: Ty) -> Value {
        if self.ty(value) == to { value } else { self.emit(Op::Unary(UnaryOp::Convert, value), to) }
    }

    pub fn load_at(&mut self, address: Value, offset: i32, ty: Ty) -> Value {
        self.emit(Op::LoadRaw { address, offset }, ty)
    }

    pub fn store_at(&mut self, address: Value, offset: i32, value: Value) {
        self.emit(Op::StoreRaw { address, offset, value }, None);
    }

    pub fn load(&mut self, address: Value, word: usize, ty: Ty) -> Value {
        self.load_at(address, 8 * word as i32, ty)
    }

    /// Sign-extends a 32-bit integer.
    pub fn store(&mut self, address: Value, word: usize, value: Value) {
        let value = if self.ty(value) == Ty::I32 { self.convert(value, Ty::I64) } else { value };
        self.store_at(address, 8 * word as i32, value);
    }

    pub fn store_entry(&mut self, address: Value, word: usize, function: FuncId) {
        let entry = self.emit(Op::FunctionAddress(function), Ty::I64);
        self.store(address, word, entry);
    }

    pub fn context_word(&mut self, offset: i32) -> Value {
        let context = self.emit(Op::Context, Ty::I64);
        self.load_at(context, offset, Ty::I64)
    }

    pub fn transfer(&mut self) -> Value {
        self.context_word(TRANSFER_OFFSET)
    }

    pub fn gate(&mut self, account: usize) -> Value {
        let gates = self.context_word(GATES_OFFSET);
        self.load_at(gates, 4 * account as i32, Ty::I32)
    }

    /// For a site that is not a counted loop.
    pub fn is_gate_open(&mut self, account: usize) -> Value {
        let gate = self.gate(account);
        self.is_zero(gate)
    }

    pub fn service(&mut self, symbol: &'static str, args: &[Value]) -> Value {
        let may_throw = [symbol::LOOP, symbol::JOIN, symbol::LOG_GROW].contains(&symbol);
        let result = match symbol {
            symbol::LEAVE | symbol::LOG_GROW => None,
            symbol::BYPASS => Some(Ty::I64),
            _ => Some(Ty::I32),
        };
        let op = Op::Service(Service { symbol, may_throw }, args.into());
        self.emit(op, result)
    }

    /// Calls a function with this one's result type, and gives what to return.
    pub fn call_for_result(&mut self, callee: Callee, args: &[Value]) -> Option<Value> {
        let result = self.function.result;
        let call = self.emit(Op::Call(callee, args.into()), result);
        result.map(|_| call)
    }

    pub fn end(&mut self, terminator: Terminator) {
        let data = &mut self.function.blocks[self.block];
        (data.terminator, data.terminator_loc) = (terminator, self.loc);
    }

    pub fn jump(&mut self, target: Block, args: impl IntoIterator<Item = Value>) {
        self.end(Terminator::Jump(Edge::new(target, args)));
    }

    /// Leaves by `then` if the condition holds, and otherwise goes on in a new block.
    pub fn leave_if(&mut self, condition: Value, then: Edge) {
        let next = self.new_block();
        self.end(Terminator::Branch { condition, then, otherwise: Edge::new(next, []) });
        self.block = next;
    }

    /// Goes on in a new block if the condition holds, and otherwise leaves by `otherwise`.
    pub fn leave_unless(&mut self, condition: Value, otherwise: Edge) {
        let next = self.new_block();
        self.end(Terminator::Branch { condition, then: Edge::new(next, []), otherwise });
        self.block = next;
    }

    /// Goes on in a new handler. Gives the edge to it, and the exception.
    pub fn start_handler(&mut self) -> (Edge, Value) {
        self.block = self.new_block();
        (Edge::new(self.block, []), self.emit(Op::Catch, Ty::Ref))
    }

    /// Adds a handler that ends the visit with this mark and throws on, and gives the edge to it.
    pub fn leaving_handler(&mut self, mark: Value) -> Edge {
        let (edge, exception) = self.start_handler();
        self.service(symbol::LEAVE, &[mark]);
        self.emit(Op::Throw(exception), None);
        edge
    }
}
