//! A function: blocks of instructions in SSA form, joined by edges that carry arguments.

use std::sync::Arc;

use cranelift_entity::PrimaryMap;
use smallvec::SmallVec;

use crate::{Args, Block, ClassId, Constant, Loc, LoopId, Op, Ty, Value};

#[derive(Clone, Debug)]
pub struct Function {
    /// As the source has it; `<init>` and `<clinit>` for constructors and class initialisers.
    pub name: String,
    pub owner: ClassId,
    /// The receiver comes first. It is never null.
    pub params: Vec<Ty>,
    pub result: Option<Ty>,
    pub has_receiver: bool,
    /// Made by the compiler, with no declaration in the source: a bridge, the entry, a task.
    pub is_synthetic: bool,
    /// It was made to have a frame and registers of its own.
    pub is_never_inlined: bool,
    pub loc: Loc,
    /// The first block is the entry: its parameters are the function's, and no edge leads to it.
    /// A function that no run can reach may have no blocks. Blocks that the entry does not reach
    /// mean nothing.
    pub blocks: PrimaryMap<Block, BlockData>,
    /// Values that no block lists mean nothing.
    pub values: PrimaryMap<Value, ValueData>,
}

#[derive(Clone, Debug)]
pub struct ValueData {
    pub op: Op,
    /// `None` for an instruction that yields nothing.
    pub ty: Option<Ty>,
    pub loc: Loc,
    /// The source variable that was first given this value.
    pub name: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct BlockData {
    /// Each has the operation [`Op::Param`].
    pub params: Vec<Value>,
    pub insts: Vec<Value>,
    pub terminator: Terminator,
    pub terminator_loc: Loc,
    /// Set on the block at which each iteration of a user's loop starts. Several blocks can have
    /// the same mark, as when a `finally` body is copied.
    pub loop_site: Option<LoopId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Block,
    pub args: Args,
}

impl BlockData {
    /// Its parameters, and then its instructions.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.params.iter().chain(&self.insts).copied()
    }
}

impl Edge {
    pub fn new(target: Block, args: impl IntoIterator<Item = Value>) -> Edge {
        Edge { target, args: args.into_iter().collect() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminator {
    Jump(Edge),
    /// Takes `then` if the `I32` condition is not zero.
    Branch {
        condition: Value,
        then: Edge,
        otherwise: Edge,
    },
    Switch {
        value: Value,
        cases: Vec<(i32, Edge)>,
        default: Edge,
    },
    Return(Option<Value>),
    /// Guards the block's last instruction, and no other: if that throws, control takes `unwind`.
    /// On that edge the instruction has no result and has established no fact, though a call may
    /// have had some of its effects. The target of `unwind` starts with [`Op::Catch`], and only
    /// such edges lead to it. An instruction that is not guarded throws out of the function.
    Invoke {
        normal: Edge,
        unwind: Edge,
    },
    /// Control never gets here, as after [`Op::Throw`].
    Unreachable,
}

impl Terminator {
    pub fn edges(&self) -> SmallVec<[&Edge; 2]> {
        match self {
            Terminator::Jump(edge) => smallvec::smallvec![edge],
            Terminator::Branch { then: first, otherwise: second, .. }
            | Terminator::Invoke { normal: first, unwind: second } => {
                smallvec::smallvec![first, second]
            }
            Terminator::Switch { cases, default, .. } => {
                cases.iter().map(|case| &case.1).chain([default]).collect()
            }
            Terminator::Return(_) | Terminator::Unreachable => SmallVec::new(),
        }
    }

    pub fn edges_mut(&mut self) -> SmallVec<[&mut Edge; 2]> {
        match self {
            Terminator::Jump(edge) => smallvec::smallvec![edge],
            Terminator::Branch { then: first, otherwise: second, .. }
            | Terminator::Invoke { normal: first, unwind: second } => {
                smallvec::smallvec![first, second]
            }
            Terminator::Switch { cases, default, .. } => {
                cases.iter_mut().map(|case| &mut case.1).chain([default]).collect()
            }
            Terminator::Return(_) | Terminator::Unreachable => SmallVec::new(),
        }
    }

    /// The value that it tests or returns. The arguments of its edges are not counted.
    pub fn operand(&self) -> Option<Value> {
        match *self {
            Terminator::Branch { condition: value, .. } | Terminator::Switch { value, .. } => {
                Some(value)
            }
            Terminator::Return(value) => value,
            Terminator::Jump(_) | Terminator::Invoke { .. } | Terminator::Unreachable => None,
        }
    }

    /// Visits its operand and the arguments of its edges.
    pub fn for_each_use(&self, visit: impl FnMut(Value)) {
        let args = self.edges().into_iter().flat_map(|edge| edge.args.iter().copied());
        self.operand().into_iter().chain(args).for_each(visit);
    }

    /// Rewrites its operand and the arguments of its edges.
    pub fn map_values(&mut self, mut replace: impl FnMut(Value) -> Value) {
        if let Terminator::Branch { condition: value, .. }
        | Terminator::Switch { value, .. }
        | Terminator::Return(Some(value)) = self
        {
            *value = replace(*value);
        }
        for edge in self.edges_mut() {
            edge.args.iter_mut().for_each(|arg| *arg = replace(*arg));
        }
    }
}

impl Function {
    pub fn entry(&self) -> Block {
        Block::from_u32(0)
    }

    pub fn has_body(&self) -> bool {
        !self.blocks.is_empty()
    }

    pub fn op(&self, value: Value) -> &Op {
        &self.values[value].op
    }

    pub fn is_ref(&self, value: Value) -> bool {
        self.values[value].ty == Some(Ty::Ref)
    }

    pub fn constant(&self, value: Value) -> Option<Constant> {
        match *self.op(value) {
            Op::Const(constant) => Some(constant),
            _ => None,
        }
    }

    /// Visits every value that the block's instructions and terminator use.
    pub fn for_each_use(&self, block: Block, mut visit: impl FnMut(Value)) {
        let data = &self.blocks[block];
        data.insts.iter().for_each(|&inst| self.op(inst).for_each_operand(&mut visit));
        data.terminator.for_each_use(visit);
    }

    /// Whether unwind edges lead to the block.
    pub fn is_handler(&self, block: Block) -> bool {
        self.blocks[block].insts.first().is_some_and(|&first| *self.op(first) == Op::Catch)
    }

    /// Adds an empty block that ends in [`Terminator::Unreachable`].
    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData {
            params: Vec::new(),
            insts: Vec::new(),
            terminator: Terminator::Unreachable,
            terminator_loc: self.loc,
            loop_site: None,
        })
    }

    /// Makes a value that no block lists yet.
    pub fn add_value(&mut self, op: Op, ty: Option<Ty>, loc: Loc) -> Value {
        self.values.push(ValueData { op, ty, loc, name: None })
    }

    pub fn add_param(&mut self, block: Block, ty: Ty, loc: Loc) -> Value {
        let param = self.add_value(Op::Param, Some(ty), loc);
        self.blocks[block].params.push(param);
        param
    }

    pub fn append(&mut self, block: Block, op: Op, ty: Option<Ty>, loc: Loc) -> Value {
        let inst = self.add_value(op, ty, loc);
        self.blocks[block].insts.push(inst);
        inst
    }
}
