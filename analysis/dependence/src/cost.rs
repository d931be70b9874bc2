//! A rough static measure of work. It decides which calls are worth a site, what may run ahead, and
//! whether a tail or a head counts as small.

use cranelift_entity::SecondaryMap;
use uma_mil::{
    BinaryOp, CallGraph, Cfg, Comparison, Dominators, FuncId, Function, LoopData, LoopForest,
    Native, Op, Program, UnaryOp,
};
use uma_shape::{comparison_towards, integer_constant};

const LOOP_FACTOR: u64 = 10;
const RECURSION_FACTOR: u64 = 100;
const FEW_ITERATIONS: i64 = 8;
const CALL: u64 = 4;
const SLOW_OPERATION: u64 = 8;
/// A call of the library from a tail, such as an append, is taken to be amortised constant time.
const LIBRARY_IN_TAIL: u64 = 8;
const MOST: u64 = 1 << 40;

pub struct Costs {
    of_function: SecondaryMap<FuncId, u64>,
    /// It is recursive, or has a loop of the user's, itself or in what it calls.
    is_heavy: SecondaryMap<FuncId, bool>,
    /// It is heavy other than by loops of a few steps, such as those over a vector's coordinates.
    is_long: SecondaryMap<FuncId, bool>,
}

pub fn repeated(cost: u64, depth: u32) -> u64 {
    cost.saturating_mul(LOOP_FACTOR.saturating_pow(depth)).min(MOST)
}

/// Whether the loop runs while something is below a small constant.
fn is_short(function: &Function, data: &LoopData) -> bool {
    let test = data.blocks.get(1).and_then(|&next| comparison_towards(function, data.header, next));
    let bound = test
        .filter(|test| matches!(test.0, Comparison::Lt | Comparison::Le))
        .and_then(|test| integer_constant(function, test.2));
    bound.is_some_and(|bound| (1..=FEW_ITERATIONS).contains(&bound))
}

impl Costs {
    pub fn new(program: &Program, calls: &CallGraph) -> Costs {
        let mut costs = Costs {
            of_function: SecondaryMap::new(),
            is_heavy: SecondaryMap::new(),
            is_long: SecondaryMap::new(),
        };
        for id in calls.bottom_up().filter(|&id| program.functions[id].has_body()) {
            let function = &program.functions[id];
            let cfg = Cfg::new(function);
            let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
            let mut total = 0;
            for &block in cfg.reverse_postorder() {
                let own: u64 = function.blocks[block]
                    .insts
                    .iter()
                    .map(|&inst| costs.of(program, function.op(inst)))
                    .sum();
                total += repeated(own, loops.enclosing(block).count() as u32);
            }
            let is_recursive = calls.is_recursive(id) && !program.is_library(id);
            costs.of_function[id] =
                total.saturating_mul(if is_recursive { RECURSION_FACTOR } else { 1 }).min(MOST);
            costs.is_heavy[id] = is_recursive
                || function.blocks.values().any(|block| block.loop_site.is_some())
                || calls.callees(id).iter().any(|&callee| costs.is_heavy[callee]);
            let is_long = |data: &LoopData| {
                function.blocks[data.header].loop_site.is_some() && !is_short(function, data)
            };
            costs.is_long[id] = is_recursive
                || loops.iter().any(|(_, data)| is_long(data))
                || calls.callees(id).iter().any(|&callee| costs.is_long[callee]);
        }
        costs
    }

    pub fn is_heavy(&self, function: FuncId) -> bool {
        self.is_heavy[function]
    }

    pub fn is_long(&self, function: FuncId) -> bool {
        self.is_long[function]
    }

    pub fn of(&self, program: &Program, op: &Op) -> u64 {
        match op {
            Op::Param
            | Op::Const(_)
            | Op::Check(_)
            | Op::Length(_)
            | Op::InitClass(_)
            | Op::Catch
            | Op::Watch(..) => 0,
            Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..) | Op::Unary(UnaryOp::Sqrt, _) => {
                SLOW_OPERATION
            }
            Op::Native(Native::Math(_), _) => 3 * SLOW_OPERATION,
            Op::Native(..) | Op::New(_) | Op::NewArray { .. } => CALL,
            Op::Call(callee, _) => {
                CALL + program
                    .targets(*callee)
                    .iter()
                    .map(|&target| self.of_function[target])
                    .max()
                    .unwrap_or(0)
            }
            _ => 1,
        }
    }

    pub fn of_serial(&self, program: &Program, op: &Op) -> u64 {
        let is_light = |target: &FuncId| program.is_library(*target) && !self.is_heavy[*target];
        match op {
            Op::Call(callee, _) if program.targets(*callee).iter().all(is_light) => {
                self.of(program, op).min(LIBRARY_IN_TAIL)
            }
            _ => self.of(program, op),
        }
    }
}
