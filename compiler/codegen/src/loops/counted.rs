//! Recognises a loop whose trip count is known on entry, and decides the form of its fast copy.

use uma_mil::{Block, Comparison, Dominators, Edge, Function, LoopData, Op, Terminator, Value};

use super::roles::{Access, Linear, Role, Roles, instructions, int};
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
        let insts: Vec<Value> = instructions(function, &data.blocks).collect();
        let calls = |&inst: &Value| {
            matches!(
                function.op(inst),
                Op::Call(..) | Op::Native(..) | Op::Service(..) | Op::Frame { .. }
            )
        };
        if insts.len() > LONGEST_BODY || insts.iter().any(calls) {
            return None;
        }
        let spine: Vec<Block> = data
            .blocks
            .iter()
            .copied()
            .filter(|&block| dominators.dominates(block, latch))
            .collect();
        let roles = Roles::sort(function, &data.blocks, &spine, latch)?;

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
        let length = 1 + counted.count(function, |role| {
            matches!(role, Role::Varying | Role::Stream(_) | Role::Cached(_))
        });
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
        let saved = self.count(function, |role| {
            matches!(role, Role::Invariant | Role::RangeCheck(_) | Role::Cached(_))
        });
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
        self.roles.is_in_loop(value)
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
