//! What the analysis does with each value of a function: most need no place in the graph, and few
//! need an object of their own.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, Cfg, DefUse, Dominators, FuncId, Function, Loop, LoopForest, Native, Op, Program,
    Terminator, Value,
};

use super::usage::{Usage, pointer_slot};
use crate::counter::{Counter, split_offset};
use crate::domain::Segment;
use crate::request::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    #[default]
    Ignored,
    /// It is a variable of the graph.
    Tracked,
    /// It is stored. If the slot that it came from is overwritten or dropped, it has only moved, and
    /// to see that, the object that it is loaded from is pinned.
    Moved,
    /// Pointers are changed through it, so it is pinned where it is loaded.
    Pinned,
}

pub struct Roles {
    pub cfg: Cfg,
    pub loops: LoopForest,
    pub role: SecondaryMap<Value, Role>,
    /// The counters that divide arrays, each with its loop and whether it counts up.
    pub counters: FxHashMap<Value, (Loop, bool)>,
    /// The two stores of each exchange of two elements of one array.
    pub swaps: Vec<Value>,
}

impl Roles {
    pub fn new(
        program: &Program,
        id: FuncId,
        usages: &SecondaryMap<FuncId, Usage>,
        points: &FxHashMap<Point, Vec<Value>>,
    ) -> Roles {
        let function = &program.functions[id];
        let cfg = Cfg::new(function);
        let def_use = DefUse::new(function, &cfg);
        let dominators = Dominators::new(&cfg);
        let loops = LoopForest::new(&cfg, &dominators);
        let mut roles = Roles {
            cfg,
            loops,
            role: SecondaryMap::new(),
            counters: FxHashMap::default(),
            swaps: Vec::new(),
        };
        let mut pending: Vec<(Value, Role)> =
            points.values().flatten().map(|&value| (value, Role::Tracked)).collect();
        let mut changing: Vec<Block> = Vec::new();
        for &block in roles.cfg.reverse_postorder() {
            let data = &function.blocks[block];
            for &inst in &data.insts {
                let operands = operand_roles(program, function, inst, usages);
                if operands.iter().any(|operand| operand.1 > Role::Tracked) {
                    changing.push(block);
                }
                pending.extend(operands);
            }
            if let Terminator::Return(Some(value)) = data.terminator {
                pending.push((
                    value,
                    if usages[id].changes_pointers { Role::Moved } else { Role::Tracked },
                ));
            }
            roles.swaps.extend(swaps(program, function, &data.insts));
        }
        roles.propagate(program, function, &def_use, usages, pending);
        for (natural, data) in roles.loops.iter() {
            if changing.iter().any(|&block| roles.loops.contains(natural, block)) {
                for &param in &function.blocks[data.header].params {
                    let counter = Counter::of(function, &def_use, &dominators, data, param);
                    if let Some(Counter { step: step @ (1 | -1), never_wraps: true }) = counter {
                        roles.counters.insert(param, (natural, step == 1));
                    }
                }
            }
        }
        roles
    }

    /// Gives each value's role to those that it is computed from.
    fn propagate(
        &mut self,
        program: &Program,
        function: &Function,
        def_use: &DefUse,
        usages: &SecondaryMap<FuncId, Usage>,
        mut pending: Vec<(Value, Role)>,
    ) {
        while let Some((value, role)) = pending.pop() {
            if role <= self.role[value] || !may_be_object(program, function, value, usages) {
                continue;
            }
            self.role[value] = role;
            match function.op(value) {
                Op::Param => pending
                    .extend(def_use.incoming(value).iter().map(|incoming| (incoming.1, role))),
                Op::Catch => {
                    let throwers = def_use
                        .block_of(value)
                        .into_iter()
                        .flat_map(|block| self.cfg.predecessors(block));
                    for &thrower in
                        throwers.filter_map(|&block| function.blocks[block].insts.last())
                    {
                        if matches!(function.op(thrower), Op::Call(..) | Op::Throw(_)) {
                            function
                                .op(thrower)
                                .for_each_operand(|operand| pending.push((operand, Role::Tracked)));
                        }
                    }
                }
                Op::Call(_, args) | Op::Native(_, args) => {
                    pending.extend(args.iter().map(|&arg| (arg, Role::Tracked)))
                }
                op => {
                    let role = if role >= Role::Moved { Role::Pinned } else { role };
                    op.for_each_operand(|operand| pending.push((operand, role)));
                }
            }
        }
    }

    pub fn is_tracked(&self, value: Value) -> bool {
        self.role[value] != Role::Ignored
    }

    /// Where an index, used in `block`, lies against a counter.
    pub fn segment(&self, function: &Function, block: Block, index: Value) -> Segment {
        // Farther from the counter, an index could wrap around and land on its other side.
        let (counter, offset @ -1..=1) = split_offset(function, index) else { return Segment::Any };
        match self.counters.get(&counter) {
            Some(&(natural, _)) if self.loops.contains(natural, block) => match offset {
                -1 => Segment::Below(counter),
                0 => Segment::At(counter),
                _ => Segment::Above(counter),
            },
            _ => Segment::Any,
        }
    }
}

/// The roles that an instruction gives its operands, whatever becomes of its result.
fn operand_roles(
    program: &Program,
    function: &Function,
    inst: Value,
    usages: &SecondaryMap<FuncId, Usage>,
) -> Vec<(Value, Role)> {
    let op = function.op(inst);
    match *op {
        Op::SetField { object: base, value, .. } | Op::SetElement { array: base, value, .. }
            if pointer_slot(program, op).is_some() =>
        {
            vec![(base, Role::Pinned), (value, Role::Moved)]
        }
        Op::SetStatic(_, value) if pointer_slot(program, op).is_some() => {
            vec![(value, Role::Moved)]
        }
        Op::Native(Native::ArrayCopy, ref args) => {
            vec![(args[0], Role::Pinned), (args[2], Role::Pinned)]
        }
        Op::Call(callee, ref args) => {
            let targets = program.targets(callee);
            let role = |index: usize, usage: &Usage| match () {
                () if usage.changes_under.contains(index) => Role::Pinned,
                () if usage.changes_pointers => Role::Moved,
                () if usage.affects_heap() || usage.has_points => Role::Tracked,
                () => Role::Ignored,
            };
            let strongest = |index| {
                targets.iter().map(|&target| role(index, &usages[target])).max().unwrap_or_default()
            };
            args.iter().enumerate().map(|(index, &arg)| (arg, strongest(index))).collect()
        }
        _ => Vec::new(),
    }
}

/// False for what is surely a number, null or an immutable object.
fn may_be_object(
    program: &Program,
    function: &Function,
    value: Value,
    usages: &SecondaryMap<FuncId, Usage>,
) -> bool {
    function.is_ref(value)
        && match function.op(value) {
            Op::Const(_) => false,
            Op::New(class) => !program.classes[*class].is_immutable,
            op @ (Op::GetField { .. } | Op::GetStatic(_) | Op::GetElement { .. }) => {
                pointer_slot(program, op).is_some()
            }
            Op::Native(native, _) => matches!(native, Native::Clone | Native::NewArrayLike),
            Op::Call(callee, _) => {
                program.targets(*callee).iter().any(|&target| usages[target].returns_object)
            }
            _ => true,
        }
}

/// Finds `x = a[i]; y = a[j]; a[i] = y; a[j] = x`, which leaves the array with the same elements.
fn swaps(program: &Program, function: &Function, insts: &[Value]) -> Vec<Value> {
    let may_change_elements = |inst: &&Value| match function.op(**inst) {
        op @ (Op::GetElement { .. } | Op::SetElement { .. }) => pointer_slot(program, op).is_some(),
        op => matches!(op, Op::Call(..) | Op::Native(..) | Op::InitClass(_)),
    };
    let accesses: Vec<Value> = insts.iter().filter(may_change_elements).copied().collect();
    let is_load_since = |load: Value, store: usize, array: Value, index: Value| {
        let earlier = accesses[..store].iter().rev();
        let mut loads =
            earlier.take_while(|&&inst| matches!(function.op(inst), Op::GetElement { .. }));
        matches!(*function.op(load), Op::GetElement { array: a, index: i, .. } if (a, i) == (array, index))
            && loads.any(|&inst| inst == load)
    };
    let mut found: Vec<Value> = Vec::new();
    for (at, pair) in accesses.windows(2).enumerate() {
        if let Op::SetElement { array, index: i, value: y, .. } = *function.op(pair[0])
            && let Op::SetElement { array: same, index: j, value: x, .. } = *function.op(pair[1])
            && same == array
            && is_load_since(x, at, array, i)
            && is_load_since(y, at, array, j)
        {
            found.extend(pair);
        }
    }
    found
}
