//! Recognises a loop whose trip count is known on entry, and sorts its instructions by how they
//! change from one iteration to the next.

use rustc_hash::FxHashMap;
use uma_mil::{
    BinaryOp, Block, Check, Comparison, Constant, Dominators, Edge, Function, LoopData, Op,
    Storage, Terminator, Ty, Value,
};

use super::vector;

/// A longer body gains too little from a copy to pay for compiling it.
const LONGEST_BODY: usize = 160;
/// Bodies are repeated until they are about this long.
const UNROLLED_LENGTH: usize = 48;
const MOST_COPIES: usize = 4;
/// The iterations that a round leaves over run in the plain loop, so rounds stay short.
const LONGEST_VECTOR_ROUND: usize = 8;
/// For fewer iterations the guards would cost more than they save.
pub const FEWEST_ITERATIONS: usize = 8;
const LEAST_SAVED_IN_SEARCH: usize = 5;
/// Keeps strides and offsets, times the size of an element, well inside 32 bits.
const LARGEST_COEFFICIENT: i64 = 1 << 20;

/// An `int` that is `root + offset`, and grows by `stride` with each iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Linear {
    pub root: Value,
    pub offset: i64,
    pub stride: i64,
}

/// A load or a store in an invariant array, at a linear index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub array: Value,
    pub index: Linear,
    pub element: Storage,
    pub is_store: bool,
}

impl Access {
    /// Whether the two are always as many elements apart as their offsets differ.
    pub fn is_abreast_of(&self, other: &Access) -> bool {
        (self.array, self.index.root) == (other.array, other.index.root)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has the same outcome in every iteration. Values from outside the loop are so too.
    Invariant,
    Linear(Linear),
    /// A bounds check that holds throughout if it holds for the first and the last iteration.
    RangeCheck(Linear),
    Stream(Access),
    Varying,
}

pub struct CountedLoop {
    /// In reverse postorder, from the header to the latch.
    pub blocks: Vec<Block>,
    pub latch: Block,
    /// The header's edge into the body.
    pub body: Edge,
    /// The loop goes on while this has not reached `bound`, or passed it if `is_inclusive`.
    pub counter: Linear,
    pub bound: Value,
    pub is_inclusive: bool,
    /// How many iterations one copy of the body does at once.
    pub lanes: usize,
    pub copies: usize,
    roles: Roles,
}

#[derive(Default)]
struct Roles(FxHashMap<Value, Role>);

impl Roles {
    fn of(&self, value: Value) -> Role {
        self.0.get(&value).copied().unwrap_or(Role::Invariant)
    }

    fn linear(&self, value: Value) -> Option<Linear> {
        if let Role::Linear(linear) = self.of(value) { Some(linear) } else { None }
    }

    fn is_invariant(&self, value: Value) -> bool {
        self.of(value) == Role::Invariant
    }
}

impl CountedLoop {
    pub fn recognise(
        function: &Function,
        dominators: &Dominators,
        data: &LoopData,
    ) -> Option<CountedLoop> {
        let (latch, header) = (data.latch()?, &function.blocks[data.header]);
        let Terminator::Branch { condition, then, otherwise } = &header.terminator else {
            return None;
        };
        let ops: Vec<&Op> =
            instructions(function, &data.blocks).map(|inst| function.op(inst)).collect();
        let calls = |op: &&Op| {
            matches!(op, Op::Call(..) | Op::Native(..) | Op::Service(..) | Op::Frame { .. })
        };
        if ops.len() > LONGEST_BODY || ops.iter().any(calls) {
            return None;
        }
        let mut sorter = Sorter { function, ops, roles: Roles::default() };
        sorter.sort_header(data.header, latch);
        for &block in &data.blocks {
            sorter.sort_block(block, dominators.dominates(block, latch));
        }
        let roles = sorter.into_roles()?;

        let stays = [then, otherwise].map(|edge| data.blocks.contains(&edge.target));
        let body = if stays[0] { then } else { otherwise }.clone();
        let (counter, bound, is_inclusive) = test(function, &roles, *condition, stays)?;
        let mut blocks = data.blocks.clone();
        blocks.sort_by_key(|&block| block == latch);
        let mut counted = CountedLoop {
            blocks,
            latch,
            body,
            counter,
            bound,
            is_inclusive,
            lanes: 1,
            copies: 1,
            roles,
        };
        counted.lanes = vector::lanes(function, &counted).unwrap_or(1);
        let length =
            1 + counted.count(function, |role| matches!(role, Role::Varying | Role::Stream(_)));
        let most = MOST_COPIES.min(LONGEST_VECTOR_ROUND / counted.lanes).max(1);
        counted.copies = 1 << (UNROLLED_LENGTH / length).clamp(1, most).ilog2();
        Some(counted)
    }

    fn count(&self, function: &Function, test: impl Fn(Role) -> bool) -> usize {
        self.instructions(function).filter(|&inst| test(self.role(inst))).count()
    }

    /// Whether a fast copy is worth its guards. A loop that may leave early is often over soon.
    pub fn pays(&self, function: &Function, preheader: Block, leaves_early: bool) -> bool {
        let params = &function.blocks[self.header()].params;
        let mut entry = params.iter().zip(&function.blocks[preheader].terminator.edges()[0].args);
        let start = entry.find(|&(&param, _)| param == self.counter.root).map(|(_, &start)| start);
        let int = |value| int(function, value);
        let distance =
            start.and_then(int).zip(int(self.bound)).map(|(start, bound)| start.abs_diff(bound));
        let saved =
            self.count(function, |role| matches!(role, Role::Invariant | Role::RangeCheck(_)));
        distance.is_none_or(|distance| distance >= FEWEST_ITERATIONS as u64)
            && (self.lanes > 1 || saved >= if leaves_early { LEAST_SAVED_IN_SEARCH } else { 1 })
    }

    pub fn header(&self) -> Block {
        self.blocks[0]
    }

    pub fn role(&self, value: Value) -> Role {
        self.roles.of(value)
    }

    pub fn defines(&self, value: Value) -> bool {
        self.roles.0.contains_key(&value)
    }

    /// Whether an instruction of the loop has `value` as an operand.
    pub fn uses(&self, function: &Function, value: Value) -> bool {
        self.instructions(function).any(|inst| function.op(inst).operands().contains(&value))
    }

    pub fn accesses<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = (Value, Access)> + Clone + 'a {
        self.instructions(function).filter_map(|inst| match self.role(inst) {
            Role::Stream(access) => Some((inst, access)),
            _ => None,
        })
    }

    pub fn instructions<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = Value> + Clone + 'a {
        instructions(function, &self.blocks)
    }
}

fn instructions<'a>(
    function: &'a Function,
    blocks: &'a [Block],
) -> impl Iterator<Item = Value> + Clone + 'a {
    blocks.iter().flat_map(|&block| function.blocks[block].insts.iter().copied())
}

fn int(function: &Function, value: Value) -> Option<i64> {
    if let Constant::I32(number) = function.constant(value)? { Some(number.into()) } else { None }
}

/// The counter, the bound, and whether the counter may equal it, if the loop goes on for sure
/// until the one reaches the other. `stays` tells which edges of the branch stay in the loop.
fn test(
    function: &Function,
    roles: &Roles,
    condition: Value,
    stays: [bool; 2],
) -> Option<(Linear, Value, bool)> {
    let Op::Compare(comparison, left, right) = *function.op(condition) else { return None };
    let (counter, bound) = if roles.is_invariant(right) { (left, right) } else { (right, left) };
    let linear =
        roles.linear(counter).filter(|_| roles.is_invariant(bound) && stays[0] != stays[1])?;
    let goes_on = |left: i32, right: i32| {
        let holds = match comparison {
            Comparison::Eq => left == right,
            Comparison::Ne => left != right,
            Comparison::Lt => left < right,
            Comparison::Le => left <= right,
            Comparison::Gt => left > right,
            Comparison::Ge => left >= right,
        };
        holds == stays[0]
    };
    let is_left_lower = (linear.stride > 0) == (counter == left);
    let goes_on_before_bound = if is_left_lower { goes_on(0, 1) } else { goes_on(1, 0) };
    goes_on_before_bound.then_some((linear, bound, goes_on(0, 0)))
}

struct Sorter<'a> {
    function: &'a Function,
    /// All that the loop does.
    ops: Vec<&'a Op>,
    roles: Roles,
}

impl Sorter<'_> {
    fn int(&self, value: Value) -> Option<i64> {
        int(self.function, value)
    }

    /// `value` as another value and a constant that is added to it.
    fn as_offset(&self, value: Value) -> Option<(Value, i64)> {
        match *self.function.op(value) {
            Op::Binary(BinaryOp::Add, x, y) => {
                self.int(y).map(|y| (x, y)).or_else(|| Some((y, self.int(x)?)))
            }
            Op::Binary(BinaryOp::Sub, x, y) => Some((x, -self.int(y)?)),
            _ => None,
        }
    }

    fn sort_header(&mut self, header: Block, latch: Block) {
        let blocks = &self.function.blocks;
        for (&param, &next) in
            blocks[header].params.iter().zip(&blocks[latch].terminator.edges()[0].args)
        {
            let peel = |&(value, sum): &(Value, i64)| {
                self.as_offset(value).map(|(x, added)| (x, sum + added))
            };
            let step =
                std::iter::successors(Some((next, 0)), peel).find(|&(value, _)| value == param);
            let linear =
                step.and_then(|(_, stride)| bounded(Linear { root: param, offset: 0, stride }));
            self.roles.0.insert(param, linear.map_or(Role::Varying, Role::Linear));
        }
    }

    fn sort_block(&mut self, block: Block, runs_always: bool) {
        let data = &self.function.blocks[block];
        for &param in &data.params {
            self.roles.0.entry(param).or_insert(Role::Varying);
        }
        for &inst in &data.insts {
            let role = if runs_always { self.role(inst) } else { Role::Varying };
            self.roles.0.insert(inst, role);
        }
    }

    fn role(&self, inst: Value) -> Role {
        let (op, roles) = (self.function.op(inst), &self.roles);
        if op.operands().iter().all(|&operand| roles.is_invariant(operand))
            && self.is_repeatable(op)
        {
            return Role::Invariant;
        }
        let role = match *op {
            Op::Check(Check::Bounds { index, length }) if roles.is_invariant(length) => {
                roles.linear(index).map(Role::RangeCheck)
            }
            Op::GetElement { array, index, element }
            | Op::SetElement { array, index, element, .. }
                if roles.is_invariant(array) =>
            {
                let is_store = matches!(op, Op::SetElement { .. });
                roles
                    .linear(index)
                    .map(|index| Role::Stream(Access { array, index, element, is_store }))
            }
            Op::Binary(op, x, y) if self.function.values[inst].ty == Some(Ty::I32) => {
                self.linear(inst, op, x, y).and_then(bounded).map(Role::Linear)
            }
            _ => None,
        };
        role.unwrap_or(Role::Varying)
    }

    fn linear(&self, inst: Value, op: BinaryOp, x: Value, y: Value) -> Option<Linear> {
        if let Some((base, added)) = self.as_offset(inst) {
            return self
                .roles
                .linear(base)
                .map(|base| Linear { offset: base.offset + added, ..base });
        }
        let stride = |value| {
            self.roles
                .linear(value)
                .map(|it| it.stride)
                .or(self.roles.is_invariant(value).then_some(0))
        };
        let scaled = |value, factor| Some(stride(value)? * self.int(factor)?);
        let stride = match op {
            BinaryOp::Add => stride(x)? + stride(y)?,
            BinaryOp::Sub => stride(x)? - stride(y)?,
            BinaryOp::Mul => scaled(x, y).or_else(|| scaled(y, x))?,
            BinaryOp::Shl => stride(x)? << (self.int(y)? & 31),
            _ => return None,
        };
        Some(Linear { root: inst, offset: 0, stride })
    }

    /// Whether `op` does the same each time that the loop runs it on the same operands.
    fn is_repeatable(&self, op: &Op) -> bool {
        let is_never = |writes: &dyn Fn(&Op) -> bool| !self.ops.iter().any(|op| writes(op));
        match *op {
            Op::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) => {
                self.int(divisor).is_some_and(|it| it != 0)
            }
            Op::Const(_) | Op::Unary(..) | Op::Binary(..) | Op::Compare(..) | Op::Select { .. } => {
                true
            }
            Op::InstanceOf { .. } | Op::Length(_) | Op::InitClass(_) => true,
            Op::Check(check) => matches!(
                check,
                Check::NotNull(_) | Check::NotZero(_) | Check::Bounds { .. } | Check::Cast { .. }
            ),
            Op::GetField { field: read, .. } => {
                is_never(&|op| matches!(*op, Op::SetField { field, .. } if field == read))
            }
            Op::GetStatic(read) => {
                is_never(&|op| matches!(*op, Op::SetStatic(field, _) if field == read))
            }
            Op::GetElement { element: read, .. } => is_never(
                &|op| matches!(*op, Op::SetElement { element, .. } if element.ty() == read.ty()),
            ),
            _ => false,
        }
    }

    /// Fails if the fast loop might still run a class's initialiser, which could write anything.
    fn into_roles(self) -> Option<Roles> {
        let initialises = |(&value, &role): (&Value, &Role)| {
            role == Role::Varying && matches!(self.function.op(value), Op::InitClass(_))
        };
        (!self.roles.0.iter().any(initialises)).then_some(self.roles)
    }
}

fn bounded(linear: Linear) -> Option<Linear> {
    let is_small = linear.stride.abs().max(linear.offset.abs()) <= LARGEST_COEFFICIENT;
    (is_small && linear.stride != 0).then_some(linear)
}
