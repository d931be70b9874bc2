//! Inlines a small recursive function into itself once. Most of its calls are near the leaves and do
//! little, so this spares them a frame.

use uma_mil::{Block, Callee, FuncId, Function, Op, Program, Terminator};

use super::{measure, splice, starts_with_service};

/// For all of the copies together.
const LARGEST_GROWTH: usize = 130;

/// The function with its calls to itself inlined, if that is worth it. It must be compact.
pub(crate) fn unfold(program: &mut Program, id: FuncId) -> Option<Function> {
    let original = &program.functions[id];
    let is_recursive = |op: &Op| matches!(*op, Op::Call(Callee::Direct(callee), _) if callee == id);
    let mut calls: Vec<(Block, usize)> = Vec::new();
    for (block, data) in &original.blocks {
        let positions =
            (0..data.insts.len()).filter(|&index| is_recursive(original.op(data.insts[index])));
        calls.extend(positions.map(|index| (block, index)));
    }
    if calls.is_empty()
        || program.is_opaque(id)
        || starts_with_service(original)
        || calls.len() * measure(original, false)?.size > LARGEST_GROWTH
    {
        return None;
    }
    let mut function = original.clone();
    skip_poll(program, id);
    for &(block, index) in calls.iter().rev() {
        splice::inline_call(program, &mut function, block, index);
    }
    Some(function)
}

/// Under `--parallelize` a recursive function first asks whether to go to its splitting twin. Either
/// way gives the same result, and asking at every other level is enough.
fn skip_poll(program: &mut Program, id: FuncId) {
    let function = &program.functions[id];
    let entry = function.entry();
    let Terminator::Branch { then, otherwise, .. } = &function.blocks[entry].terminator else {
        return;
    };
    let is_twin = |op: &Op| matches!(*op, Op::Call(Callee::Direct(callee), _) if starts_with_service(&program.functions[callee]));
    let has = |block: Block, test: &dyn Fn(&Op) -> bool| {
        function.blocks[block].insts.iter().any(|&inst| test(function.op(inst)))
    };
    if has(entry, &|op| matches!(op, Op::LoadRaw { .. })) && has(otherwise.target, &is_twin) {
        program.functions[id].blocks[entry].terminator = Terminator::Jump(then.clone());
    }
}
