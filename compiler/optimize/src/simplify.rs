//! One walk down the dominator tree that folds constants and branches, numbers values, forwards
//! loads, removes checks that must pass, and calls directly where the receiver's class is known.

mod facts;
mod memory;
mod rules;

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;
use uma_mil::{Block, Cfg, Constant, Dominators, Edge, Function, Op, Program, Terminator, Value};

use self::facts::Facts;
use self::memory::Memory;
use self::rules::{Rewrite, Rules};
use crate::rewrite::{Constants, Substitution};
use crate::summary::{Place, Summaries};

/// Tells whether it removed an edge, after which a second walk may find more.
pub(crate) fn simplify(program: &Program, summaries: &Summaries, function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut walk = Walk {
        program,
        summaries,
        memory: Memory::new(program, summaries, function, &cfg, &dominators),
        function,
        cfg: &cfg,
        facts: Facts::default(),
        constants: Constants::default(),
        substitution: Substitution::default(),
        arrivals: SecondaryMap::new(),
        pruned: false,
    };
    let mut open: Vec<(Block, facts::Mark)> = Vec::new();
    for &block in dominators.preorder() {
        if block != walk.function.entry() && walk.arrivals[block].is_empty() {
            continue;
        }
        while let Some((_, mark)) = open.pop_if(|top| !dominators.dominates(top.0, block)) {
            walk.facts.undo(mark);
        }
        open.push((block, walk.facts.mark()));
        walk.enter(block);
        walk.insts(block);
        walk.terminator(block);
    }
    let Walk { constants, pruned, .. } = walk;
    constants.place(function);
    pruned
}

struct Walk<'a> {
    program: &'a Program,
    summaries: &'a Summaries,
    function: &'a mut Function,
    cfg: &'a Cfg,
    facts: Facts,
    memory: Memory,
    constants: Constants,
    substitution: Substitution,
    /// The edges that can be taken into each block: their sources and indices.
    arrivals: SecondaryMap<Block, SmallVec<[(Block, usize); 2]>>,
    pruned: bool,
}

impl Walk<'_> {
    fn rules(&mut self) -> Rules<'_> {
        Rules {
            program: self.program,
            function: self.function,
            facts: &mut self.facts,
            constants: &mut self.constants,
        }
    }

    /// Learns what the edges into `block` have in common. Back edges have not been seen yet.
    fn enter(&mut self, block: Block) {
        let arrivals = std::mem::take(&mut self.arrivals[block]);
        self.memory.enter(block, arrivals.iter().map(|arrival| arrival.0));
        let edge = |function: &Function, (from, index): (Block, usize)| -> Edge {
            function.blocks[from].terminator.edges()[index].clone()
        };
        if !self.cfg.is_loop_header(block) && !self.function.blocks[block].params.is_empty() {
            let edges: SmallVec<[Edge; 2]> =
                arrivals.iter().map(|&arrival| edge(self.function, arrival)).collect();
            for (index, &arg) in edges.first().iter().flat_map(|first| &first.args).enumerate() {
                if edges.iter().all(|edge| edge.args[index] == arg) {
                    let param = self.function.blocks[block].params[index];
                    self.substitution.replace(self.function, param, arg);
                }
            }
        }
        if let [(from, index)] = arrivals[..] {
            match (&self.function.blocks[from].terminator, self.function.guarded(from)) {
                (&Terminator::Branch { condition, .. }, _) => {
                    self.rules().assume(condition, index == 0);
                }
                (_, Some(guarded)) if index == 0 => self.record(guarded),
                _ => {}
            }
        }
    }

    fn insts(&mut self, block: Block) {
        let guarded = self.function.guarded(block);
        let mut kept = Vec::with_capacity(self.function.blocks[block].insts.len());
        let mut completes = true;
        for index in 0..self.function.blocks[block].insts.len() {
            let inst = self.function.blocks[block].insts[index];
            self.function.values[inst].op.map_operands(|value| self.substitution.resolve(value));
            match self.rewrite(inst) {
                Rewrite::Remove => {}
                Rewrite::Replace(value) if value == inst => {}
                Rewrite::Replace(value) => self.substitution.replace(self.function, inst, value),
                outcome => {
                    kept.push(inst);
                    let op = self.function.op(inst);
                    self.memory.execute(self.program, self.summaries, op);
                    if outcome == Rewrite::Fails || self.summaries.never_completes(self.program, op)
                    {
                        completes = false;
                        break;
                    }
                    if guarded != Some(inst) {
                        self.record(inst);
                    }
                }
            }
        }
        self.function.set_insts(block, kept);
        self.pruned |= guarded.is_some() && self.function.guarded(block).is_none();
        if !completes {
            self.cut_off(block);
        }
        self.memory.leave(block);
    }

    fn rewrite(&mut self, inst: Value) -> Rewrite {
        if let Some(constant) = self.function.constant(inst) {
            self.function.values[inst].name = None;
            return Rewrite::Replace(self.constants.intern(constant, || inst));
        }
        let outcome = self.rules().apply(inst);
        let op = self.function.op(inst);
        if outcome != Rewrite::Keep || !is_repeatable(op) {
            return outcome;
        }
        let data = &self.function.values[inst];
        match self.facts.available(op, data.ty, self.memory.version(op)) {
            Some(_) if data.ty.is_none() => Rewrite::Remove,
            Some(earlier) => Rewrite::Replace(earlier),
            None => Rewrite::Keep,
        }
    }

    /// Notes what holds once `inst` has completed.
    fn record(&mut self, inst: Value) {
        let data = &self.function.values[inst];
        let (op, value) = match data.op {
            Op::SetField { object, field, value } => (Op::GetField { object, field }, value),
            Op::SetStatic(field, value) => (Op::GetStatic(field), value),
            Op::SetElement { array, index, element, value } => {
                (Op::GetElement { array, index, element }, value)
            }
            ref op if is_repeatable(op) => (op.clone(), inst),
            _ => return,
        };
        let version = self.memory.version(&op);
        if let Op::Check(check) = op {
            self.rules().assume_passed(check);
        }
        self.facts.make_available(op, self.function.values[value].ty, version, value);
    }

    /// The block's last instruction never completes.
    fn cut_off(&mut self, block: Block) {
        let is_dead_end = |function: &Function, block: Block| {
            let data = &function.blocks[block];
            data.insts.is_empty() && data.terminator == Terminator::Unreachable
        };
        match self.function.take_terminator(block) {
            Terminator::Invoke { mut normal, unwind } => {
                if !is_dead_end(self.function, normal.target) {
                    normal = Edge::new(self.function.add_block(), []);
                    self.pruned = true;
                }
                self.function.blocks[block].terminator = Terminator::Invoke { normal, unwind };
            }
            other => self.pruned |= !other.edges().is_empty(),
        }
    }

    fn terminator(&mut self, block: Block) {
        let mut terminator = self.function.take_terminator(block);
        terminator.map_values(|value| self.substitution.resolve(value));
        if let Some(edge) = self.only_edge(&mut terminator) {
            terminator = Terminator::Jump(edge);
            self.pruned = true;
        }
        for (index, edge) in terminator.edges().into_iter().enumerate() {
            self.arrivals[edge.target].push((block, index));
        }
        self.function.blocks[block].terminator = terminator;
    }

    /// The one edge that a branch or switch amounts to, if so.
    fn only_edge(&mut self, terminator: &mut Terminator) -> Option<Edge> {
        match terminator {
            Terminator::Branch { condition, then, otherwise } => {
                while let Some(inner) = self.rules().negated(*condition) {
                    *condition = inner;
                    std::mem::swap(then, otherwise);
                }
                match self.rules().truth(*condition) {
                    Some(holds) => Some(if holds { then } else { otherwise }.clone()),
                    None => self.rules().merged_edge(*condition, then, otherwise),
                }
            }
            Terminator::Switch { value, cases, default } => {
                cases.retain(|case| case.1 != *default);
                match self.function.constant(*value) {
                    Some(Constant::I32(key)) => {
                        let case = cases.iter().find(|case| case.0 == key);
                        Some(case.map_or(&*default, |case| &case.1).clone())
                    }
                    _ => cases.is_empty().then(|| default.clone()),
                }
            }
            _ => None,
        }
    }
}

/// Whether a second run on the same operands and memory gives the same result and does no more.
fn is_repeatable(op: &Op) -> bool {
    match op {
        Op::Unary(..)
        | Op::Binary(..)
        | Op::Compare(..)
        | Op::Select { .. }
        | Op::InstanceOf { .. }
        | Op::Check(_)
        | Op::Length(_)
        | Op::InitClass(_)
        | Op::Context => true,
        Op::Native(native, _) => native.is_pure(),
        _ => Place::read_by(op).is_some(),
    }
}
