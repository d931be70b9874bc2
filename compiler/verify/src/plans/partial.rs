//! Gives a reduction a twin that starts afresh in every iteration, as a share of them would.

use rustc_hash::FxHashMap;
use uma_dependence::{LoopPlan, Reduction};
use uma_mil::{BinaryOp, Constant, Function, Op, Ty, Value};

use crate::planter::{Planter, Spot};

pub struct Twin {
    /// For each value that is computed from the variable, the same computed from the fresh start.
    pub values: FxHashMap<Value, Value>,
    /// Where the loop uses such a value for anything but folding.
    pub looks: Vec<(Spot, Value)>,
}

/// `first` is what `param` is on entry.
pub fn twin(
    planter: &mut Planter,
    plan: &LoopPlan,
    param: Value,
    reduction: Reduction,
    first: Value,
) -> Twin {
    let (original, function) = (planter.original, &mut planter.function);
    let identity = match reduction {
        Reduction::Add | Reduction::Xor => Some(0),
        Reduction::Mul => Some(1),
        _ => None,
    };
    let start = identity.map_or(first, |number| {
        let is_narrow = original.values[param].ty == Some(Ty::I32);
        let constant = if is_narrow { Constant::I32(number) } else { Constant::I64(number.into()) };
        let start = function.add_value(Op::Const(constant), Some(constant.ty()), function.loc);
        function.blocks[plan.header].insts.insert(0, start);
        start
    });
    let mut twin = Twin { values: FxHashMap::from_iter([(param, start)]), looks: Vec::new() };
    while twin.spread(original, function, plan) {}
    twin.write(original, function, plan, matches!(reduction, Reduction::Min | Reduction::Max));
    twin
}

fn is_arithmetic(op: &Op) -> bool {
    match op {
        Op::Binary(operation, ..) => !matches!(operation, BinaryOp::Div | BinaryOp::Rem),
        _ => matches!(op, Op::Unary(..) | Op::Select { .. }),
    }
}

impl Twin {
    pub fn of(&self, value: Value) -> Value {
        self.values.get(&value).copied().unwrap_or(value)
    }

    /// Copies what is computed from a value with a twin, and tells whether any of it is new.
    fn spread(&mut self, original: &Function, function: &mut Function, plan: &LoopPlan) -> bool {
        let before = self.values.len();
        for &block in &plan.blocks {
            let data = &original.blocks[block];
            let insts = data.insts.iter().filter(|&&inst| is_arithmetic(original.op(inst)));
            let mut flows: Vec<(Value, Value)> = Vec::new();
            for &inst in insts {
                original.op(inst).for_each_operand(|operand| flows.push((operand, inst)));
            }
            for edge in data.terminator.edges() {
                if edge.target != plan.header && plan.blocks.contains(&edge.target) {
                    let params = original.blocks[edge.target].params.iter().copied();
                    flows.extend(edge.args.iter().copied().zip(params));
                }
            }
            for (from, to) in flows {
                if self.values.contains_key(&from) {
                    self.values.entry(to).or_insert_with(|| function.copy_value(to));
                }
            }
        }
        self.values.len() > before
    }

    /// Lists the copies in their blocks. An extremum may be compared with its candidates.
    fn write(
        &mut self,
        original: &Function,
        function: &mut Function,
        plan: &LoopPlan,
        may_compare: bool,
    ) {
        let mut looks = Vec::new();
        let has_twin = |value: &Value| self.values.contains_key(value);
        for &block in &plan.blocks {
            let mut insts = Vec::new();
            for inst in std::mem::take(&mut function.blocks[block].insts) {
                if has_twin(&inst) {
                    function.values[self.of(inst)].op.map_operands(|operand| self.of(operand));
                    insts.push(self.of(inst));
                } else if !(may_compare && matches!(function.op(inst), Op::Compare(..))) {
                    let used = function.op(inst).operands().into_iter().filter(has_twin);
                    looks.extend(used.map(|value| (Spot::Before(inst), value)));
                }
                insts.push(inst);
            }
            function.blocks[block].insts = insts;
            let tested = original.blocks[block].terminator.operand().filter(has_twin);
            looks.extend(tested.map(|value| (Spot::End(block), value)));
            let params = original.blocks[block].params.iter().enumerate();
            for (index, &param) in
                params.filter(|(_, param)| block != plan.header && has_twin(param))
            {
                function.blocks[block].params.push(self.of(param));
                for &from in &plan.blocks {
                    let edges = function.blocks[from].terminator.edges_mut().into_iter();
                    for edge in edges.filter(|edge| edge.target == block) {
                        edge.args.push(self.of(edge.args[index]));
                    }
                }
            }
        }
        self.looks = looks;
    }
}
