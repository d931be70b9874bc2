//! A function reduced to the steps that define, store or pass references, with their liveness.

use std::ops::Range;

use cranelift_entity::{PrimaryMap, SecondaryMap, packed_option::PackedOption};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use uma_effects::{Bound, Bounds};
use uma_mil::{
    Block, Callee, Cfg, ClassId, Comparison, Constant, DefUse, Dominators, Edge, FuncId, Function,
    Liveness, Native, Op, Program, Terminator, Value,
};

use crate::sets::Var;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    /// Also a primitive.
    Null,
    /// A string or class constant. These are many and long-lived, so they get no variables.
    Literal(ClassId),
    Var(Var),
}

pub(crate) type Operands = SmallVec<[Operand; 3]>;

pub(crate) enum Action {
    Allocate(Var),
    Load(Var),
    Store(Operand),
    Select(Var, [Operand; 2]),
    /// Code that the analysis cannot see has no callee.
    Call {
        callee: Option<Callee>,
        args: Operands,
        result: Option<Var>,
    },
    /// Changes no set: a watch, or an instruction that matters only because it can throw.
    Pass,
    Return(Operand),
    Jump(SmallVec<[Jump; 1]>),
}

/// An edge, with the parallel assignment of its phi nodes.
pub(crate) struct Jump {
    pub target: Block,
    /// In ascending order of the parameters.
    pub copies: SmallVec<[(Var, Operand); 2]>,
    /// Two references that are equal on this edge, or else differ.
    pub test: Option<([Operand; 2], bool)>,
}

pub(crate) struct Step {
    pub block: Block,
    /// Absent for the terminator.
    pub inst: Option<Value>,
    /// Variables in the sets that arrive here, which neither this step nor a later one uses; sorted.
    pub dead: SmallVec<[Var; 2]>,
    pub action: Action,
    /// Where control goes if the instruction throws.
    pub unwind: Option<Box<Jump>>,
}

pub(crate) struct Variable {
    pub value: Value,
    pub bound: Bound,
    /// The first step that sees it.
    pub first_step: usize,
}

pub(crate) struct Steps {
    /// Each block's are together, and end with its terminator's.
    pub steps: Vec<Step>,
    pub of_block: SecondaryMap<Block, Range<usize>>,
    pub variables: PrimaryMap<Var, Variable>,
    pub params: Vec<Option<Var>>,
    /// Class initialisers and functions whose address is taken, which get unknown arguments.
    pub started: Vec<FuncId>,
    pub vars: SecondaryMap<Value, PackedOption<Var>>,
    liveness: Liveness,
    /// The classes of the two kinds of literal.
    string: ClassId,
    class: ClassId,
}

impl Steps {
    pub fn new(program: &Program, bounds: &Bounds, id: FuncId) -> Steps {
        let function = &program.functions[id];
        let cfg = Cfg::new(function);
        let dominators = Dominators::new(&cfg);
        let insts =
            || dominators.preorder().iter().flat_map(|&block| &function.blocks[block].insts);
        let watched: FxHashSet<Value> = insts()
            .filter(|&&inst| matches!(function.op(inst), Op::Watch(..)))
            .flat_map(|&inst| function.op(inst).operands())
            .collect();
        let is_tracked = |value| match function.constant(value) {
            Some(constant) => constant != Constant::Null && watched.contains(&value),
            None => function.is_ref(value),
        };
        let mut steps = Steps {
            steps: Vec::new(),
            of_block: SecondaryMap::new(),
            variables: PrimaryMap::new(),
            params: Vec::new(),
            started: Vec::new(),
            string: program.known.string,
            class: program.known.class,
            vars: SecondaryMap::with_capacity(function.values.len()),
            liveness: Liveness::of(function, &cfg, &DefUse::new(function, &cfg), is_tracked),
        };
        for &block in dominators.preorder() {
            let data = &function.blocks[block];
            for value in data.values().filter(|&it| is_tracked(it)) {
                let bound = bounds.of(id, value);
                steps.vars[value] =
                    steps.variables.push(Variable { value, bound, first_step: 0 }).into();
            }
        }
        let params = &function.blocks[function.entry()].params;
        steps.params = params.iter().map(|&param| steps.vars[param].expand()).collect();
        for &block in dominators.preorder() {
            steps.add_block(program, function, block);
        }
        steps
    }

    pub fn is_live_in(&self, block: Block, var: Var) -> bool {
        self.liveness.is_live_in(block, self.variables[var].value)
    }

    pub fn live_in(&self, block: Block) -> impl Iterator<Item = Var> {
        self.liveness.live_in(block).iter().filter_map(|&value| self.vars[value].expand())
    }

    fn add_block(&mut self, program: &Program, function: &Function, block: Block) {
        let data = &function.blocks[block];
        let start = self.steps.len();
        // Pairs of a variable and a step whose arriving sets must still have it.
        let mut last_needs: Vec<(Var, usize)> =
            self.live_in(block).map(|var| (var, start)).collect();
        let mut define = |steps: &mut Steps, value: Value| {
            if let Some(var) = steps.vars[value].expand() {
                steps.variables[var].first_step = steps.steps.len();
                last_needs.push((var, steps.steps.len()));
            }
        };
        data.params.iter().for_each(|&param| define(self, param));
        let mut uses = Vec::new();
        for (index, &inst) in data.insts.iter().enumerate() {
            let op = function.op(inst);
            if matches!(op, Op::InitClass(_) | Op::FunctionAddress(_)) {
                self.started.extend(program.callees(op));
            }
            let unwind = match &data.terminator {
                Terminator::Invoke { unwind, .. } if index + 1 == data.insts.len() => {
                    Some(Box::new(self.jump(function, unwind, None)))
                }
                _ => None,
            };
            let action = self.action(function, inst).or(unwind.as_ref().map(|_| Action::Pass));
            if let Some(action) = action {
                self.steps.push(Step {
                    block,
                    inst: Some(inst),
                    dead: SmallVec::new(),
                    action,
                    unwind,
                });
            }
            op.for_each_operand(|value| uses.push((value, self.steps.len())));
            define(self, inst);
        }
        let action = self.terminator(function, block);
        self.steps.push(Step { block, inst: None, dead: SmallVec::new(), action, unwind: None });
        let end = self.steps.len();
        self.of_block[block] = start..end;

        let edges = data.terminator.edges();
        let tested = tested_references(function, block);
        let at_end = (edges.iter().flat_map(|edge| edge.args.iter().copied()))
            .chain(data.terminator.operand())
            .chain(tested.into_iter().flat_map(|test| test.0))
            .chain(self.liveness.live_out(block).iter().copied());
        uses.extend(at_end.map(|value| (value, end)));
        last_needs.extend(
            uses.iter().filter_map(|&(value, step)| Some((self.vars[value].expand()?, step))),
        );
        last_needs.sort_unstable();
        for needs in last_needs.chunk_by(|a, b| a.0 == b.0) {
            if let Some(&(var, step)) = needs.last().filter(|need| need.1 < end) {
                self.steps[step].dead.push(var);
            }
        }
    }

    fn operand(&self, function: &Function, value: Value) -> Operand {
        match (self.vars[value].expand(), function.constant(value)) {
            (Some(var), _) => Operand::Var(var),
            (None, Some(Constant::String(_))) => Operand::Literal(self.string),
            (None, Some(Constant::Class(_))) => Operand::Literal(self.class),
            (None, _) => Operand::Null,
        }
    }

    fn action(&self, function: &Function, inst: Value) -> Option<Action> {
        let operand = |value| self.operand(function, value);
        let result = self.vars[inst].expand();
        let call = |callee, args: &[Value]| Action::Call {
            callee,
            args: args.iter().map(|&arg| operand(arg)).collect(),
            result,
        };
        match *function.op(inst) {
            Op::New(_)
            | Op::NewArray { .. }
            | Op::Native(Native::Clone | Native::NewArrayLike, _) => result.map(Action::Allocate),
            Op::SetField { value, .. }
            | Op::SetElement { value, .. }
            | Op::SetStatic(_, value)
            | Op::StoreRaw { value, .. }
            | Op::Throw(value) => {
                self.vars[value].expand().map(|var| Action::Store(Operand::Var(var)))
            }
            Op::Select { then, otherwise, .. } => {
                result.map(|result| Action::Select(result, [then, otherwise].map(operand)))
            }
            Op::Call(callee, ref args) => Some(call(Some(callee), args)),
            Op::Service(_, ref args) => Some(call(None, args)),
            Op::Watch(..) => Some(Action::Pass),
            _ => result.map(Action::Load),
        }
    }

    fn terminator(&self, function: &Function, block: Block) -> Action {
        let terminator = &function.blocks[block].terminator;
        match terminator {
            Terminator::Return(value) => {
                Action::Return(value.map_or(Operand::Null, |value| self.operand(function, value)))
            }
            Terminator::Invoke { normal, .. } => {
                Action::Jump([self.jump(function, normal, None)].into())
            }
            Terminator::Branch { then, otherwise, .. } => {
                let test = tested_references(function, block).map(|(pair, is_equal)| {
                    (pair.map(|value| self.operand(function, value)), is_equal)
                });
                let opposite = test.map(|(pair, is_equal)| (pair, !is_equal));
                let jumps =
                    [self.jump(function, then, test), self.jump(function, otherwise, opposite)];
                Action::Jump(jumps.into_iter().collect())
            }
            _ => Action::Jump(
                terminator.edges().iter().map(|edge| self.jump(function, edge, None)).collect(),
            ),
        }
    }

    fn jump(&self, function: &Function, edge: &Edge, test: Option<([Operand; 2], bool)>) -> Jump {
        let pairs = function.blocks[edge.target].params.iter().zip(&edge.args);
        let copies = pairs.filter_map(|(&param, &arg)| {
            Some((self.vars[param].expand()?, self.operand(function, arg)))
        });
        Jump { target: edge.target, copies: copies.collect(), test }
    }

    /// Whether the sets that arrive at the step know about the variable.
    pub fn is_present(&self, var: Var, step: usize) -> bool {
        let block = self.steps[step].block;
        let start = self.of_block[block].start;
        let is_defined = (start..=step).contains(&self.variables[var].first_step);
        (is_defined || self.is_live_in(block, var))
            && self.steps[start..step].iter().all(|earlier| !earlier.dead.contains(&var))
    }
}

/// The references that the block compares and branches on, and whether it asks for equality.
fn tested_references(function: &Function, block: Block) -> Option<([Value; 2], bool)> {
    let data = &function.blocks[block];
    let condition = data.terminator.operand()?;
    match *function.op(condition) {
        Op::Compare(comparison, a, b) if function.is_ref(a) && data.insts.contains(&condition) => {
            Some(([a, b], comparison == Comparison::Eq))
        }
        _ => None,
    }
}
