//! Appends instructions and blocks to one function. It knows MIL, and nothing of Java.

use std::sync::Arc;

use cranelift_entity::{EntitySet, PrimaryMap};
use uma_mil::{
    BinaryOp, Block, Check, Comparison, Constant, Edge, Function, Loc, LoopId, Op, Terminator, Ty,
    Value,
};

use super::ssa::{Variable, Variables};

pub(super) struct Builder {
    function: Function,
    variables: Variables,
    current: Block,
    /// The blocks that the entry reaches by the edges made so far.
    live: EntitySet<Block>,
    starts: PrimaryMap<Block, Loc>,
    /// The position of what is emitted next.
    pub loc: Loc,
    /// Where an exception goes, if not out of the function.
    pub handler: Option<Block>,
}

impl Builder {
    /// Starts the body of a function, and gives its parameters.
    pub fn new(function: Function) -> (Builder, Vec<Value>) {
        let (entry, loc, types) = (function.entry(), function.loc, function.params.clone());
        let mut builder = Builder {
            function,
            variables: Variables::default(),
            current: entry,
            live: EntitySet::new(),
            starts: PrimaryMap::new(),
            loc,
            handler: None,
        };
        builder.block();
        builder.live.insert(entry);
        let params = types.iter().map(|&ty| builder.function.add_param(entry, ty, loc)).collect();
        (builder, params)
    }

    pub fn finish(self) -> Function {
        self.variables.finish(self.function, &self.starts)
    }

    pub fn size(&self) -> usize {
        self.function.values.len() + self.function.blocks.len()
    }

    pub fn block(&mut self) -> Block {
        self.starts.push(self.loc);
        self.function.add_block()
    }

    /// Makes `block` the one that is appended to. All forward edges to it must have been made.
    pub fn enter(&mut self, block: Block) {
        self.current = block;
        self.starts[block] = self.loc;
    }

    /// Jumps to `block` and enters it.
    pub fn continue_in(&mut self, block: Block) {
        self.set_terminator(Terminator::Jump(edge(block)));
        self.enter(block);
    }

    /// Whether control can get to what is emitted next.
    pub fn is_live(&self) -> bool {
        self.live.contains(self.current)
    }

    pub fn mark_loop(&mut self, site: Option<LoopId>) {
        self.function.blocks[self.current].loop_site = site;
    }

    fn set_terminator(&mut self, terminator: Terminator) {
        if self.is_live() {
            for edge in terminator.edges() {
                self.live.insert(edge.target);
            }
        }
        let data = &mut self.function.blocks[self.current];
        (data.terminator, data.terminator_loc) = (terminator, self.loc);
    }

    /// Until a block is entered, what follows is unreachable.
    pub fn terminate(&mut self, terminator: Terminator) {
        self.set_terminator(terminator);
        self.current = self.block();
    }

    pub fn jump(&mut self, target: Block) {
        self.terminate(Terminator::Jump(edge(target)));
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.terminate(Terminator::Branch {
            condition,
            then: edge(then),
            otherwise: edge(otherwise),
        });
    }

    /// Goes on if the condition holds, and jumps to `otherwise` if not.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.branch(condition, next, otherwise);
        self.enter(next);
    }

    pub fn switch(
        &mut self,
        value: Value,
        cases: impl IntoIterator<Item = (i32, Block)>,
        default: Block,
    ) {
        let cases = cases.into_iter().map(|(key, block)| (key, edge(block))).collect();
        self.terminate(Terminator::Switch { value, cases, default: edge(default) });
    }

    pub fn emit(&mut self, op: Op, ty: Option<Ty>) -> Value {
        let handler = self.handler.filter(|_| op.may_throw());
        let value = self.function.append(self.current, op, ty, self.loc);
        if let Some(handler) = handler {
            let normal = self.block();
            self.set_terminator(Terminator::Invoke { normal: edge(normal), unwind: edge(handler) });
            self.enter(normal);
        }
        value
    }

    pub fn value(&mut self, op: Op, ty: Ty) -> Value {
        self.emit(op, Some(ty))
    }

    pub fn effect(&mut self, op: Op) {
        self.emit(op, None);
    }

    pub fn throw(&mut self, exception: Value) {
        self.effect(Op::Throw(exception));
        self.terminate(Terminator::Unreachable);
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.value(Op::Const(constant), constant.ty())
    }

    pub fn int(&mut self, value: i32) -> Value {
        self.constant(Constant::I32(value))
    }

    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        self.emit(Op::Binary(op, left, right), self.ty(left))
    }

    pub fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Value {
        self.value(Op::Compare(comparison, left, right), Ty::I32)
    }

    pub fn check(&mut self, check: Check) {
        let is_certain = match check {
            Check::NotNull(value) => self.is_surely_object(value),
            Check::NotZero(value) => {
                self.known(value).is_some_and(|it| it != Constant::zero(it.ty()))
            }
            Check::Length(value) => matches!(self.known(value), Some(Constant::I32(0..))),
            Check::Cast { object: value, .. } | Check::Store { value, .. } => {
                self.known(value) == Some(Constant::Null)
            }
            Check::Bounds { .. } => false,
        };
        if !is_certain {
            self.effect(Op::Check(check));
        }
    }

    fn is_surely_object(&self, value: Value) -> bool {
        let params = &self.function.blocks[self.function.entry()].params;
        match self.function.op(value) {
            Op::New(_) | Op::NewArray { .. } | Op::Catch => true,
            Op::Const(constant) => *constant != Constant::Null,
            _ => self.function.has_receiver && params[0] == value,
        }
    }

    fn known(&self, value: Value) -> Option<Constant> {
        self.function.constant(value)
    }

    pub fn ty(&self, value: Value) -> Option<Ty> {
        self.function.values[value].ty
    }

    pub fn name(&mut self, value: Value, name: &str) {
        self.function.values[value].name = Some(name.into());
    }

    pub fn variable(&mut self, ty: Ty, name: Option<Arc<str>>) -> Variable {
        self.variables.add(ty, name, self.function.entry())
    }

    /// A variable whose value passes only through blocks that are made after it.
    pub fn temporary(&mut self, ty: Ty) -> Variable {
        self.variables.add(ty, None, self.function.blocks.next_key())
    }

    pub fn read(&mut self, variable: Variable) -> Value {
        self.variables.read(&mut self.function, self.current, variable)
    }

    pub fn write(&mut self, variable: Variable, value: Value) {
        self.variables.write(&mut self.function, self.current, variable, value);
    }
}

/// Its arguments are added when the function is finished.
fn edge(target: Block) -> Edge {
    Edge::new(target, [])
}
