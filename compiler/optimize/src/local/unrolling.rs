//! Replaces a short loop of a few known iterations with that many copies of its body. Indices become
//! constants, so that small arrays can dissolve.

use rustc_hash::FxHashMap;
use uma_mil::{
    Block, BlockData, Cfg, Constant, Dominators, Function, LoopData, LoopForest, Op, Redefinitions,
    Terminator, Value,
};

use crate::fold;

const MOST_ITERATIONS: usize = 8;
/// In instructions, for all copies of one loop.
const LONGEST_RESULT: usize = 200;

/// Unrolls innermost loops. It leaves the tests in the copies for `simplify` to decide.
pub(crate) fn unroll_loops(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    if !cfg.reverse_postorder().iter().any(|&block| cfg.is_loop_header(block)) {
        return false;
    }
    let forest = LoopForest::new(&cfg, &Dominators::new(&cfg));
    let is_innermost =
        |id, data: &LoopData| data.blocks.iter().all(|&block| forest.innermost(block) == Some(id));
    // A loop that is entered straight from another waits for the next round.
    let is_apart =
        |data: &LoopData| data.entries.iter().all(|&entry| forest.innermost(entry) == data.parent);
    let chosen: Vec<_> = (forest.iter())
        .filter(|&(id, data)| is_innermost(id, data) && is_apart(data))
        .filter_map(|(_, data)| Some((data, iterations(function, data)?)))
        .collect();
    let mut redefinitions = Redefinitions::default();
    for &(data, iterations) in &chosen {
        let mut next = data.header;
        // One more copy holds the test that fails.
        for _ in 0..=iterations {
            next = copy_iteration(function, data, next, &mut redefinitions);
        }
        data.entries.iter().for_each(|&entry| function.redirect(entry, data.header, next));
        for &block in &data.blocks {
            function.blocks[block]
                .values()
                .for_each(|value| redefinitions.add(value, block, value));
        }
    }
    if !chosen.is_empty() {
        redefinitions.repair(function);
    }
    !chosen.is_empty()
}

/// How often the body runs at most, if that is known and the copies would be short.
fn iterations(function: &Function, data: &LoopData) -> Option<usize> {
    let header = &function.blocks[data.header];
    let Terminator::Branch { condition, then, otherwise } = &header.terminator else { return None };
    let insts = || data.blocks.iter().flat_map(|&block| &function.blocks[block].insts);
    let calls = insts().any(|&inst| matches!(function.op(inst), Op::Call(..) | Op::Service(..)));
    let most = MOST_ITERATIONS.min(LONGEST_RESULT / insts().count().max(1));
    let arguments = |from: Block| {
        let mut edges = function.blocks[from]
            .terminator
            .edges()
            .into_iter()
            .filter(|edge| edge.target == data.header);
        edges.next().filter(|_| edges.next().is_none()).map(|edge| &edge.args)
    };
    let (entry, back) =
        (arguments(data.preheader().filter(|_| !calls)?)?, arguments(data.latch()?)?);

    let mut params: Vec<Option<Constant>> =
        entry.iter().map(|&arg| function.constant(arg)).collect();
    for done in 0..=most {
        let of_param = |value: Value| {
            let position = header.params.iter().position(|&param| param == value);
            position.map_or(function.constant(value), |position| params[position])
        };
        let evaluate = |value: Value| {
            fold::arithmetic(function.op(value), function.values[value].ty, of_param)
        };
        let taken = if evaluate(*condition)? == Constant::I32(0) { otherwise } else { then };
        if !data.blocks.contains(&taken.target) {
            return Some(done);
        }
        params = back.iter().map(|&arg| evaluate(arg)).collect();
    }
    None
}

/// Copies the loop's blocks, with their back edges leading to `next`. Gives the header's copy.
fn copy_iteration(
    function: &mut Function,
    data: &LoopData,
    next: Block,
    redefinitions: &mut Redefinitions,
) -> Block {
    let copies: FxHashMap<Block, Block> =
        data.blocks.iter().map(|&block| (block, function.add_block())).collect();
    for &block in &data.blocks {
        let mut copy = BlockData { loop_site: None, ..function.blocks[block].clone() };
        for value in copy.params.iter_mut().chain(&mut copy.insts) {
            let original = std::mem::replace(value, function.copy_value(*value));
            redefinitions.add(original, copies[&block], *value);
        }
        for edge in copy.terminator.edges_mut() {
            edge.target = if edge.target == data.header {
                next
            } else {
                *copies.get(&edge.target).unwrap_or(&edge.target)
            };
        }
        function.blocks[copies[&block]] = copy;
    }
    copies[&data.header]
}
