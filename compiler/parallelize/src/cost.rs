//! Rough upper bounds on work, in simple instructions, to rule out sites that can never gain.

use cranelift_entity::SecondaryMap;
use uma_mil::{
    BinaryOp, Block, CallGraph, Cfg, FuncId, Function, Native, Op, PostDominators, Program,
    UnaryOp, Value,
};

/// A microsecond or two. Sharing less than this never pays.
pub(crate) const WORTH_SHARING: u64 = 4000;

/// `None` stands for work without a bound.
pub(crate) type Cost = Option<u64>;

pub(crate) struct Costs(SecondaryMap<FuncId, Cost>);

impl Costs {
    pub fn new(program: &Program, calls: &CallGraph) -> Costs {
        let mut costs = Costs(SecondaryMap::new());
        for id in calls.bottom_up().filter(|&id| !calls.is_recursive(id)) {
            let function = &program.functions[id];
            let cfg = Cfg::new(function);
            let post = PostDominators::new(function, &cfg);
            let blocks = cfg.reverse_postorder().iter().copied().filter(|&b| post.reaches_end(b));
            costs.0[id] = costs.of_blocks(program, function, &cfg, blocks, |_| true);
        }
        costs
    }

    /// The cost of the instructions that `counts` picks. There is no bound if one is in a loop.
    pub fn of_blocks(
        &self,
        program: &Program,
        function: &Function,
        cfg: &Cfg,
        blocks: impl Iterator<Item = Block>,
        counts: impl Fn(Value) -> bool,
    ) -> Cost {
        let mut total = 0_u64;
        for block in blocks {
            let data = &function.blocks[block];
            if cfg.is_loop_header(block) && data.values().any(&counts) {
                return None;
            }
            for &inst in data.insts.iter().filter(|&&inst| counts(inst)) {
                total = total.saturating_add(self.of_op(program, function.op(inst))?);
            }
        }
        (total < WORTH_SHARING).then_some(total)
    }

    pub fn of_op(&self, program: &Program, op: &Op) -> Cost {
        Some(match *op {
            Op::Const(_) | Op::Check(_) | Op::Watch(..) => 0,
            Op::GetField { .. } | Op::GetElement { .. } => 2,
            Op::New(_)
            | Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..)
            | Op::Unary(UnaryOp::Sqrt, _) => 10,
            Op::Native(Native::Math(_), _) => 60,
            Op::Native(native, _) if native.is_pure() => 10,
            Op::Native(..) | Op::NewArray { .. } => return None,
            Op::Call(callee, _) => {
                let mut targets = program.targets(callee).into_iter();
                5 + targets.try_fold(0, |most, target| Some(self.0[target]?.max(most)))?
            }
            _ => 1,
        })
    }
}
