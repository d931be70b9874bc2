//! A group of calls. Behind the gate at one of its calls, the code from there to the last call is
//! copied twice:
//!
//! 1. The *early* copy has only what the later calls need. It notes them, and then they are forked.
//!    If it throws, nothing has been forked yet, and the original code runs instead.
//! 2. The *main* copy has the rest, and joins each later call where it stood.

mod region;

use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};
use uma_dependence::CallsPlan;
use uma_mil::{
    BinaryOp, Block, Cfg, Constant, Dominators, Edge, FuncId, Function, Op, Program, Redefinitions,
    Terminator, Ty, Value,
};
use uma_runtime::schedule::protocol::{NO_CALL, TRANSFER_WORDS, symbol};

use self::region::Pieces;
use crate::builder::Builder;
use crate::cost::Costs;
use crate::gates::Gate;
use crate::mapping::Ids;
use crate::{Accepted, Refusal};

/// Each gate has copies of its own, so a long group of conditional calls gets only a few.
const MOST_GATES: usize = 4;

pub(crate) struct CallsSite<'a> {
    pub plan: &'a CallsPlan,
    /// Of each call but the first.
    pub arities: Vec<usize>,
}

impl<'a> CallsSite<'a> {
    pub fn new(
        program: &Program,
        costs: Option<&Costs>,
        plan: &'a CallsPlan,
    ) -> Result<CallsSite<'a>, Refusal> {
        let function = &program.functions[plan.function];
        let arities: Vec<usize> =
            plan.calls[1..].iter().map(|&call| function.op(call).operands().len()).collect();
        let is_large = |&&call: &&Value| {
            costs.is_none_or(|costs| costs.of_op(program, function.op(call)).is_none())
        };
        if plan.calls.iter().filter(is_large).count() < 2 {
            Err(Refusal::TooSmall)
        } else if arities.iter().sum::<usize>() + arities.len() > TRANSFER_WORDS {
            Err(Refusal::TooWide)
        } else if plan.blocks.iter().any(|&block| function.guarded(block).is_some()) {
            Err(Refusal::Entangled)
        } else {
            Ok(CallsSite { plan, arities })
        }
    }
}

/// A site in the ids of the function that gets its gates.
pub(crate) struct Group<'a> {
    site: &'a Accepted<'a>,
    code: &'a CallsSite<'a>,
    calls: Vec<Value>,
    /// What the scheduler runs for each call but the first.
    tasks: Vec<FuncId>,
    blocks: Vec<Block>,
    early: FxHashSet<Value>,
    early_branches: FxHashSet<Block>,
}

impl<'a> Group<'a> {
    pub fn new(
        site: &'a Accepted,
        code: &'a CallsSite,
        ids: Ids,
        tasks: Vec<FuncId>,
    ) -> Option<Group<'a>> {
        let plan = code.plan;
        Some(Group {
            site,
            code,
            calls: ids.values(&plan.calls)?,
            tasks,
            blocks: ids.blocks(&plan.blocks)?,
            early: plan.early.values.iter().filter_map(|&value| ids.value(value)).collect(),
            early_branches: ids.blocks(&plan.early.branches)?,
        })
    }

    /// Where a later call starts in the buffer, and its task.
    fn later_call(&self, inst: Value) -> Option<(usize, FuncId)> {
        let index = self.calls[1..].iter().position(|&call| call == inst)?;
        Some((index + self.code.arities[..index].iter().sum::<usize>(), self.tasks[index]))
    }
}

/// Returns the instructions of the early copies. They fill the transfer buffer as they go, so they
/// must call plain versions.
pub(crate) fn add_gates(
    program: &Program,
    function: &mut Function,
    groups: &[Group],
) -> EntitySet<Value> {
    let pieces = Pieces::isolate(function, groups);
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut copier = Copier {
        function,
        pieces: &pieces,
        redefinitions: Redefinitions::default(),
        early_insts: EntitySet::new(),
    };
    let mut forks = Vec::new();
    for group in groups {
        let homes: Vec<Block> = group.calls.iter().map(|&call| pieces.home(call)).collect();
        let is_first = |&index: &usize| {
            !homes[..index].iter().any(|&earlier| dominators.dominates(earlier, homes[index]))
        };
        let regions =
            (0..homes.len()).filter(is_first).map(|i| pieces.region(&cfg, group, &homes[i..]));
        for region in regions.filter(|region| region.len() > 1).take(MOST_GATES) {
            forks.push((group, copier.copy(group, &region)));
        }
    }
    let Copier { redefinitions, early_insts, .. } = copier;
    for (group, fork) in &forks {
        let [before] = *cfg.predecessors(fork.call_block) else { continue };
        let loc = function.values[group.calls[0]].loc;
        let original = &program.functions[group.site.function];
        let mut gate =
            Gate { code: Builder::at(function, before, loc), program, original, ids: Ids(None) };
        let is_open = gate.code.is_gate_open(group.site.account);
        let Some(is_ready) = gate.guards_hold(&group.code.plan.guards, None) else { continue };
        let condition = gate.code.binary(BinaryOp::And, is_open, is_ready);
        let (then, otherwise) = (Edge::new(fork.start, []), Edge::new(fork.call_block, []));
        gate.code.end(Terminator::Branch { condition, then, otherwise });
    }
    redefinitions.repair(function);
    for (group, fork) in forks {
        let mut code = Builder::at(function, fork.start, function.values[group.calls[0]].loc);
        let (abandon, _) = code.start_handler();
        code.jump(fork.call_block, []);
        let leave = code.leaving_handler(fork.mark);
        fork.early.iter().for_each(|&block| function.guard_block(block, &abandon));
        fork.main.iter().for_each(|&block| function.guard_block(block, &leave));
    }
    early_insts
}

/// The copies behind one gate.
struct Fork {
    /// The original block of the gate's call.
    call_block: Block,
    start: Block,
    mark: Value,
    early: Vec<Block>,
    main: Vec<Block>,
}

struct Copier<'a> {
    function: &'a mut Function,
    pieces: &'a Pieces,
    redefinitions: Redefinitions,
    early_insts: EntitySet<Value>,
}

impl Copier<'_> {
    fn copy(&mut self, group: &Group, region: &[Block]) -> Fork {
        let loc = self.function.values[group.calls[0]].loc;
        let mut code = Builder::in_new_block(self.function, loc);
        let (start, buffer, no_call) =
            (code.block, code.transfer(), code.integer(Ty::I64, NO_CALL));
        for (word, _) in group.calls.iter().filter_map(|&call| group.later_call(call)) {
            code.store(buffer, word, no_call);
        }
        // The two copies take the same path, but nothing shows it: give every value a definition.
        for &block in region {
            for value in code.function.blocks[block].values().collect::<Vec<_>>() {
                if let Some(ty) = code.function.values[value].ty {
                    self.redefinitions.add(value, block, value);
                    self.redefinitions.add(value, start, code.constant(Constant::zero(ty)));
                }
            }
        }
        let mut blocks = || -> FxHashMap<Block, Block> {
            region.iter().map(|&block| (block, code.new_block())).collect()
        };
        let (early, main) = (blocks(), blocks());
        code.jump(early[&region[1]], []);
        code.block = code.new_block();
        let (forking, index) = (code.block, code.index(group.site.index));
        let mark = code.service(symbol::FORK, &[index]);
        code.jump(main[&region[0]], []);

        // The first block holds the gate's own call and nothing else.
        for &block in &region[1..] {
            self.copy_early(group, block, &early, buffer, forking);
        }
        let first_added = self.function.blocks.len();
        for &block in region {
            self.copy_main(group, block, block == region[0], &main, mark);
        }
        let added = self.function.blocks.keys().skip(first_added);
        Fork {
            call_block: region[0],
            start,
            mark,
            early: region[1..].iter().map(|block| early[block]).collect(),
            main: region.iter().map(|block| main[block]).chain(added).collect(),
        }
    }

    /// Lists a copy of a parameter or instruction in `block`.
    fn copy_value(&mut self, value: Value, block: Block) -> Value {
        let copy = self.function.copy_value(value);
        let is_param = *self.function.op(value) == Op::Param;
        let data = &mut self.function.blocks[block];
        if is_param { &mut data.params } else { &mut data.insts }.push(copy);
        self.redefinitions.add(value, block, copy);
        copy
    }

    fn copy_early(
        &mut self,
        group: &Group,
        block: Block,
        copies: &FxHashMap<Block, Block>,
        buffer: Value,
        forking: Block,
    ) {
        let (data, copy) = (self.function.blocks[block].clone(), copies[&block]);
        for &param in &data.params {
            self.copy_value(param, copy);
        }
        for &inst in &data.insts {
            if let Some((word, task)) = group.later_call(inst) {
                let (args, loc) =
                    (self.function.op(inst).operands(), self.function.values[inst].loc);
                let mut code = Builder::at(self.function, copy, loc);
                code.store_entry(buffer, word, task);
                (word + 1..).zip(args).for_each(|(word, arg)| code.store(buffer, word, arg));
            } else if group.early.contains(&inst) {
                let copied = self.copy_value(inst, copy);
                self.early_insts.insert(copied);
            }
        }
        let mut terminator = data.terminator;
        // Any way through a branch that is not early passes the same calls.
        if !group.early_branches.contains(&self.pieces.origin(block)) {
            let stays = |edge: &&Edge| copies.contains_key(&edge.target);
            let staying = terminator.edges().into_iter().find(stays).cloned();
            terminator = Terminator::Jump(staying.unwrap_or(Edge::new(forking, [])));
        }
        for edge in terminator.edges_mut() {
            match copies.get(&edge.target) {
                Some(&target) => edge.target = target,
                None => *edge = Edge::new(forking, []),
            }
        }
        self.function.blocks[copy].terminator = terminator;
    }

    fn copy_main(
        &mut self,
        group: &Group,
        block: Block,
        is_first: bool,
        copies: &FxHashMap<Block, Block>,
        mark: Value,
    ) {
        let (data, mut copy) = (self.function.blocks[block].clone(), copies[&block]);
        for value in data.values() {
            if group.later_call(value).is_some() && !is_first {
                copy = self.join(value, copy);
            } else if !group.early.contains(&value) || data.params.contains(&value) {
                self.copy_value(value, copy);
            }
        }
        let mut terminator = data.terminator;
        for edge in terminator.edges_mut() {
            match copies.get(&edge.target) {
                Some(&target) => edge.target = target,
                None => {
                    let mut code = Builder::in_new_block(self.function, data.terminator_loc);
                    code.service(symbol::LEAVE, &[mark]);
                    let onward = std::mem::replace(edge, Edge::new(code.block, []));
                    code.end(Terminator::Jump(onward));
                }
            }
        }
        Builder::at(self.function, copy, data.terminator_loc).end(terminator);
    }

    /// Takes the call's result from the scheduler or makes the call, and returns the block after it.
    fn join(&mut self, call: Value, block: Block) -> Block {
        let data = self.function.values[call].clone();
        let mut code = Builder::at(self.function, block, data.loc);
        let (taken, done) = (code.new_block(), code.new_block());
        let has_run = code.service(symbol::JOIN, &[]);
        code.leave_if(has_run, Edge::new(taken, []));
        let result = code.emit(data.op, data.ty);
        code.jump(done, data.ty.map(|_| result));

        code.block = taken;
        let buffer = code.transfer();
        let result = data.ty.map(|ty| code.load(buffer, 0, ty));
        code.jump(done, result);
        if let Some(ty) = data.ty {
            self.redefinitions.add(call, done, code.add_param(done, ty));
        }
        done
    }
}
