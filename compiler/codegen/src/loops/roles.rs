//! Sorts the instructions of a loop by how they change from one iteration to the next.

use rustc_hash::FxHashMap;
use uma_mil::{
    BinaryOp, Block, Check, Constant, FieldId, Function, Op, StaticId, Storage, Ty, Value,
};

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
    /// An access to a variable that the loop writes through no other name. Loads can take what was
    /// last stored from a register. The variable is known by the loop's first store to it.
    Cached(Value),
    Varying,
}

#[derive(Default)]
pub struct Roles(FxHashMap<Value, Role>);

impl Roles {
    /// `blocks` are in reverse postorder, and those of `spine` dominate the latch. Fails if the loop
    /// might run a class's initialiser even after a guard, since that could write anything.
    pub fn sort(
        function: &Function,
        blocks: &[Block],
        spine: &[Block],
        latch: Block,
    ) -> Option<Roles> {
        let [insts, always_run] =
            [blocks, spine].map(|blocks| instructions(function, blocks).collect());
        let mut sorter = Sorter { function, insts, always_run, roles: Roles::default() };
        sorter.sort_header(blocks[0], latch);
        blocks.iter().for_each(|&block| sorter.sort_block(block, spine.contains(&block)));
        let initialises = |&inst: &Value| {
            matches!(function.op(inst), Op::InitClass(_)) && !sorter.roles.is_invariant(inst)
        };
        (!sorter.insts.iter().any(initialises)).then_some(sorter.roles)
    }

    pub fn is_in_loop(&self, value: Value) -> bool {
        self.0.contains_key(&value)
    }

    pub fn of(&self, value: Value) -> Role {
        self.0.get(&value).copied().unwrap_or(Role::Invariant)
    }

    pub fn linear(&self, value: Value) -> Option<Linear> {
        if let Role::Linear(linear) = self.of(value) { Some(linear) } else { None }
    }

    pub fn is_invariant(&self, value: Value) -> bool {
        self.of(value) == Role::Invariant
    }
}

/// A field, a static or an element, as a load or a store names it.
#[derive(Clone, Copy, PartialEq)]
struct Variable {
    kind: Kind,
    operands: [Option<Value>; 2],
}

/// Variables of different kinds are never the same.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Field(FieldId),
    Static(StaticId),
    Element(Ty),
}

impl Variable {
    fn of(op: &Op) -> Option<Variable> {
        let (kind, operands) = match *op {
            Op::GetField { object, field } | Op::SetField { object, field, .. } => {
                (Kind::Field(field), [Some(object), None])
            }
            Op::GetStatic(field) | Op::SetStatic(field, _) => (Kind::Static(field), [None, None]),
            Op::GetElement { array, index, element }
            | Op::SetElement { array, index, element, .. } => {
                (Kind::Element(element.ty()), [Some(array), Some(index)])
            }
            _ => return None,
        };
        Some(Variable { kind, operands })
    }
}

pub fn stored_value(op: &Op) -> Option<Value> {
    match *op {
        Op::SetField { value, .. } | Op::SetStatic(_, value) | Op::SetElement { value, .. } => {
            Some(value)
        }
        _ => None,
    }
}

pub fn instructions<'a>(
    function: &'a Function,
    blocks: &'a [Block],
) -> impl Iterator<Item = Value> + Clone + 'a {
    blocks.iter().flat_map(|&block| function.blocks[block].insts.iter().copied())
}

pub fn int(function: &Function, value: Value) -> Option<i64> {
    if let Constant::I32(number) = function.constant(value)? { Some(number.into()) } else { None }
}

struct Sorter<'a> {
    function: &'a Function,
    /// All that the loop does.
    insts: Vec<Value>,
    /// What each whole iteration does.
    always_run: Vec<Value>,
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
        if let Some(store) = self.sole_store(op) {
            return Role::Cached(store);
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

    /// The loop's stores that may write what `op` accesses.
    fn stores_like(&self, op: &Op) -> impl Iterator<Item = Value> {
        let kind = Variable::of(op).map(|variable| variable.kind);
        self.insts.iter().copied().filter(move |&inst| {
            let op = self.function.op(inst);
            stored_value(op).is_some() && Variable::of(op).map(|variable| variable.kind) == kind
        })
    }

    /// The first store to what `op` accesses, if that is one variable which all such stores name.
    fn sole_store(&self, op: &Op) -> Option<Value> {
        let variable = Variable::of(op)?;
        let is_fixed =
            variable.operands.iter().flatten().all(|&operand| self.roles.is_invariant(operand));
        // A store that the fast loop would translate in the plain way must not bypass the register.
        let is_same = |store| {
            Variable::of(self.function.op(store)) == Some(variable)
                && self.always_run.contains(&store)
        };
        self.stores_like(op).next().filter(|_| is_fixed && self.stores_like(op).all(is_same))
    }

    /// Whether `op` does the same each time that the loop runs it on the same operands.
    fn is_repeatable(&self, op: &Op) -> bool {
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
            Op::GetField { .. } | Op::GetStatic(_) | Op::GetElement { .. } => {
                self.stores_like(op).next().is_none()
            }
            _ => false,
        }
    }
}

fn bounded(linear: Linear) -> Option<Linear> {
    let is_small = linear.stride.abs().max(linear.offset.abs()) <= LARGEST_COEFFICIENT;
    (is_small && linear.stride != 0).then_some(linear)
}
