//! When each tracked variable can be forgotten. A variable that the client asked for at a point is
//! kept until then, which MIL's own liveness does not know.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_mil::{Block, Function, Value};

use super::roles::Roles;
use crate::domain::Bits;
use crate::request::Point;

pub struct Lifetimes {
    /// Live parameters included.
    live_in: SecondaryMap<Block, Bits>,
    /// What is dead after each instruction, having been used or defined there.
    dying: FxHashMap<Value, SmallVec<[Value; 2]>>,
}

impl Lifetimes {
    pub fn new(
        function: &Function,
        roles: &Roles,
        points: &FxHashMap<Point, Vec<Value>>,
    ) -> Lifetimes {
        let mut lifetimes = Lifetimes { live_in: SecondaryMap::new(), dying: FxHashMap::default() };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &block in roles.cfg.reverse_postorder().iter().rev() {
                let live = lifetimes.walk_back(function, roles, points, block);
                has_grown |= live != lifetimes.live_in[block];
                lifetimes.live_in[block] = live;
            }
        }
        lifetimes
    }

    fn walk_back(
        &mut self,
        function: &Function,
        roles: &Roles,
        points: &FxHashMap<Point, Vec<Value>>,
        block: Block,
    ) -> Bits {
        let data = &function.blocks[block];
        let asked = |point| points.get(&point).into_iter().flatten().copied();
        let keep =
            |live: &mut Bits, value: Value| roles.is_tracked(value) && live.insert(value.index());
        let mut live = Bits::default();
        for edge in data.terminator.edges() {
            let mut needed = self.live_in[edge.target].clone();
            function.blocks[edge.target]
                .params
                .iter()
                .for_each(|param| needed.remove(param.index()));
            live.union_with(&needed);
        }
        data.terminator.for_each_use(|value| _ = keep(&mut live, value));
        asked(Point::End(block)).for_each(|value| _ = keep(&mut live, value));
        // The operands of a comparison are refined when its branch is taken.
        if let Some(condition) = data
            .terminator
            .operand()
            .filter(|value| data.insts.contains(value) && !function.is_ref(*value))
        {
            function.op(condition).for_each_operand(|value| _ = keep(&mut live, value));
        }
        for &inst in data.insts.iter().rev() {
            let mut dying = SmallVec::new();
            if roles.is_tracked(inst) && !live.contains(inst.index()) {
                dying.push(inst);
            }
            live.remove(inst.index());
            for value in function.op(inst).operands().into_iter().chain(asked(Point::Before(inst)))
            {
                if keep(&mut live, value) {
                    dying.push(value);
                }
            }
            if dying.is_empty() {
                self.dying.remove(&inst);
            } else {
                self.dying.insert(inst, dying);
            }
        }
        live
    }

    pub fn is_live_in(&self, block: Block, value: Value) -> bool {
        self.live_in[block].contains(value.index())
    }

    pub fn dying_after(&self, inst: Value) -> &[Value] {
        self.dying.get(&inst).map_or(&[], SmallVec::as_slice)
    }
}
