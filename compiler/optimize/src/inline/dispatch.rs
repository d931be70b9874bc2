//! Turns a virtual call with few targets into tests of the receiver's class and direct calls, which
//! can then be inlined.

use uma_mil::{
    Block, Callee, Cfg, ClassId, Edge, FuncId, Function, Op, Program, SelectorId, Terminator, Ty,
};

use super::{cold_blocks, splice};

const MOST_TARGETS: usize = 3;

pub(crate) fn expand_virtual_calls(program: &Program, function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let cold = cold_blocks(function, &cfg);
    let mut changed = false;
    for &block in cfg.reverse_postorder().iter().filter(|&&block| !cold.contains(block)) {
        // From the back, so that splitting the block leaves the earlier indices valid.
        for index in (0..function.blocks[block].insts.len()).rev() {
            if let Op::Call(Callee::Virtual(selector), _) =
                *function.op(function.blocks[block].insts[index])
                && let Some(cases) = cases(program, selector)
            {
                expand(function, block, index, &cases);
                changed = true;
            }
        }
    }
    changed
}

/// Each target with a class to test for, in an order in which the first test that passes is right.
fn cases(program: &Program, selector: SelectorId) -> Option<Vec<(ClassId, FuncId)>> {
    let mut targets = program.targets(Callee::Virtual(selector));
    if !(2..=MOST_TARGETS).contains(&targets.len())
        || targets.iter().all(|&id| program.is_opaque(id))
    {
        return None;
    }
    let (mut rows, mut cases) = (program.selectors[selector].rows.clone(), Vec::new());
    while let Some(position) = targets.iter().position(|&target| {
        let owner = program.functions[target].owner;
        targets.len() == 1
            || rows.iter().all(|row| program.is_subtype(row.0, owner) == (row.1 == target))
    }) {
        let target = targets.remove(position);
        rows.retain(|row| row.1 != target);
        cases.push((program.functions[target].owner, target));
    }
    targets.is_empty().then_some(cases)
}

fn expand(function: &mut Function, mut block: Block, index: usize, cases: &[(ClassId, FuncId)]) {
    let call = function.blocks[block].insts[index];
    let (ty, loc) = (function.values[call].ty, function.values[call].loc);
    let splice::Removed { args, after, unwind, .. } = splice::remove_call(function, block, index);
    for (position, &(class, target)) in cases.iter().enumerate() {
        let mut arm = block;
        if position + 1 < cases.len() {
            let condition = function.append(
                block,
                Op::InstanceOf { object: args[0], class },
                Some(Ty::I32),
                loc,
            );
            let [then, otherwise] = [(); 2].map(|()| Edge::new(function.add_block(), []));
            let tested = block;
            (arm, block) = (then.target, otherwise.target);
            function.blocks[tested].terminator = Terminator::Branch { condition, then, otherwise };
        }
        let result = function.append(arm, Op::Call(Callee::Direct(target), args.clone()), ty, loc);
        function.blocks[arm].terminator = Terminator::Jump(Edge::new(after, ty.map(|_| result)));
        if let Some(unwind) = &unwind {
            let normal = Edge::new(function.split_block(arm, function.blocks[arm].insts.len()), []);
            function.blocks[arm].terminator = Terminator::Invoke { normal, unwind: unwind.clone() };
        }
    }
}
