//! Turns the instructions of each reached function into rules for the solver.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, Callee, Cfg, Check, ClassId, Constant, Dominators, Fault, FieldId, FuncId, Function,
    Native, Op, Program, StaticId, Storage, Terminator, Value,
};

use super::TypeFlow;
use super::sets::ClassSet;
use super::solver::{Node, Ports, Rule, Solver};
use crate::identity::hashed_object;

pub(super) fn solve(program: &Program) -> TypeFlow {
    let mut solver = Solver::new(program);
    let mut flow = Constraints {
        program,
        fields: program.fields.keys().map(|_| solver.node()).collect(),
        statics: program.statics.keys().map(|_| solver.node()).collect(),
        thrown: solver.node(),
        solver,
        values: SecondaryMap::new(),
        params: SecondaryMap::new(),
        subjects: Vec::new(),
        stored: Vec::new(),
        identified: Vec::new(),
        hashed: Vec::new(),
        cloned: Vec::new(),
    };
    flow.add_runtime();
    let mut reached = EntitySet::new();
    while !flow.solver.unvisited.is_empty() {
        while let Some(id) = flow.solver.unvisited.pop() {
            reached.insert(id);
            flow.add_function(id);
        }
        flow.solver.propagate();
    }
    let Constraints { solver, .. } = &flow;
    let solved = |list: &[((FuncId, Value), Node)]| -> FxHashMap<_, _> {
        list.iter().map(|&(inst, node)| (inst, solver.classes(node))).collect()
    };
    let classes = |nodes: &[Node]| {
        let mut classes = EntitySet::new();
        for &node in nodes {
            classes.extend(solver.sets.members(solver.classes(node)).iter().copied());
        }
        classes
    };
    let arrived = |nodes: &[Node]| {
        let mut classes = EntitySet::new();
        for &node in nodes {
            classes.extend(solver.sets.arrived_members(solver.classes(node)));
        }
        classes
    };
    TypeFlow {
        reached,
        subjects: solved(&flow.subjects),
        stored: solved(&flow.stored),
        identified: arrived(&flow.identified),
        hashed: arrived(&flow.hashed),
        cloned: classes(&flow.cloned),
        sets: flow.solver.sets,
    }
}

struct Constraints<'a> {
    program: &'a Program,
    solver: Solver<'a>,
    fields: PrimaryMap<FieldId, Node>,
    statics: PrimaryMap<StaticId, Node>,
    thrown: Node,
    /// The nodes of the current function's references. Below a cast, a narrower one takes over.
    values: SecondaryMap<Value, Option<Node>>,
    /// The nodes of its blocks' parameters, which no cast narrows.
    params: SecondaryMap<Value, Option<Node>>,
    subjects: Vec<((FuncId, Value), Node)>,
    stored: Vec<((FuncId, Value), Node)>,
    identified: Vec<Node>,
    hashed: Vec<Node>,
    cloned: Vec<Node>,
}

impl Constraints<'_> {
    /// The objects that the runtime makes, and the functions that it calls.
    fn add_runtime(&mut self) {
        let known = &self.program.known;
        self.solver.add_class(self.fields[known.string_value], known.char_array);
        self.solver.add_class(self.fields[known.class_name], known.string);
        self.solver.add_class(self.fields[known.class_simple_name], known.string);
        for args in self.solver.ports(known.entry).args.into_iter().flatten() {
            let strings = self.instance(known.string);
            self.solver.add_class(args, known.string_array);
            self.solver.add_rule(args, Rule::Store(strings));
        }
        for thrown in self.solver.ports(known.report_uncaught).args.into_iter().flatten() {
            self.solver.add_rule(self.thrown, Rule::Copy(thrown));
        }
        for fault in Fault::ALL {
            let args = self.solver.ports(known.faults[fault as usize]).args;
            for (index, arg) in args.into_iter().flatten().enumerate() {
                if index == 0 && fault != Fault::NoClassDefinition {
                    self.solver.add_classes(arg, ClassSet::ANY);
                } else {
                    self.solver.add_class(arg, known.class);
                }
            }
        }
    }

    fn instance(&mut self, class: ClassId) -> Node {
        let node = self.solver.node();
        self.solver.add_class(node, class);
        node
    }

    fn add_function(&mut self, id: FuncId) {
        let function = &self.program.functions[id];
        if !function.has_body() {
            return;
        }
        let cfg = Cfg::new(function);
        let ports = self.solver.ports(id);
        self.values.clear();
        for (&param, &node) in function.blocks[function.entry()].params.iter().zip(&ports.args) {
            self.values[param] = node;
        }
        for &block in &cfg.reverse_postorder()[1..] {
            for &param in function.blocks[block].params.iter().filter(|&&p| function.is_ref(p)) {
                self.values[param] = Some(self.solver.node());
            }
        }
        self.params.clone_from(&self.values);
        let dominators = Dominators::new(&cfg);
        // The casts in force: where each begins to hold, its object, and that object's node before.
        let mut casts: Vec<(Block, Value, Option<Node>)> = Vec::new();
        for &block in dominators.preorder() {
            while let Some(cast) = casts.pop_if(|cast| !dominators.dominates(cast.0, block)) {
                self.values[cast.1] = cast.2;
            }
            let mut passed = |this: &mut Self, inst| {
                if let Op::Check(Check::Cast { object, class }) = *function.op(inst) {
                    casts.push((block, object, this.values[object]));
                    this.values[object] = Some(this.filtered(this.node(object), class));
                }
            };
            if let &[before] = cfg.predecessors(block)
                && !function.is_handler(block)
                && let Some(guarded) = function.guarded(before)
            {
                passed(self, guarded);
            }
            for &inst in &function.blocks[block].insts {
                self.values[inst] = self.add_inst(id, function, inst);
                if function.guarded(block) != Some(inst) {
                    passed(self, inst);
                }
            }
            self.add_terminator(function, block, ports.result);
        }
    }

    fn add_terminator(&mut self, function: &Function, block: Block, result: Option<Node>) {
        let terminator = &function.blocks[block].terminator;
        if let (&Terminator::Return(Some(value)), Some(result)) = (terminator, result) {
            self.solver.add_rule(self.node(value), Rule::Copy(result));
        }
        for edge in terminator.edges() {
            for (&arg, &param) in edge.args.iter().zip(&function.blocks[edge.target].params) {
                if let Some(to) = self.params[param] {
                    self.solver.add_rule(self.node(arg), Rule::Copy(to));
                }
            }
        }
    }

    fn node(&self, value: Value) -> Node {
        self.values[value].expect("a reference is defined before it is used")
    }

    fn filtered(&mut self, from: Node, bound: ClassId) -> Node {
        let node = self.solver.node();
        self.solver.add_rule(from, Rule::Filter(node, bound));
        node
    }

    fn loaded(&mut self, array: Value) -> Node {
        let node = self.solver.node();
        self.solver.add_rule(self.node(array), Rule::Load(node));
        node
    }

    /// Gives the node of the instruction's result, if that is a reference.
    fn add_inst(&mut self, id: FuncId, function: &Function, inst: Value) -> Option<Node> {
        let (program, op) = (self.program, function.op(inst));
        if let Some(subject) = super::narrow::subject(op) {
            self.subjects.push(((id, inst), self.node(subject)));
        }
        if let Some(object) = hashed_object(program, id, inst) {
            self.hashed.push(self.node(object));
        }
        let store = |this: &mut Self, value, to, storage| {
            if let Storage::Ref(bound) = storage {
                this.solver.add_rule(this.node(value), Rule::Filter(to, bound));
            }
        };
        match *op {
            Op::SetField { field, value, .. } => {
                store(self, value, self.fields[field], program.fields[field].storage);
            }
            Op::SetStatic(field, value) => {
                store(self, value, self.statics[field], program.statics[field].storage);
            }
            Op::SetElement { array, value, element: Storage::Ref(_), .. } => {
                self.solver.add_rule(self.node(array), Rule::Store(self.node(value)));
            }
            Op::Check(Check::Store { value, .. }) => {
                self.stored.push(((id, inst), self.node(value)))
            }
            Op::Throw(value) => self.solver.add_rule(self.node(value), Rule::Copy(self.thrown)),
            Op::InitClass(class) => {
                program.classes[class].initialiser.map(|body| self.solver.ports(body));
            }
            Op::Call(callee, ref args) => {
                let result = function.is_ref(inst).then(|| self.solver.node());
                let call = Ports { args: args.iter().map(|&a| self.values[a]).collect(), result };
                match callee {
                    Callee::Direct(target) => self.solver.call_direct(target, &call),
                    Callee::Virtual(selector) => self.solver.call_virtual(selector, call),
                }
                return result;
            }
            Op::Native(Native::ArrayCopy, ref args) => {
                let elements = self.loaded(args[0]);
                self.solver.add_rule(self.node(args[2]), Rule::Store(elements));
            }
            Op::Native(Native::Identity, ref args) => self.identified.push(self.node(args[0])),
            Op::Native(Native::Clone, ref args) => self.cloned.push(self.node(args[0])),
            _ => {}
        }
        function.is_ref(inst).then(|| self.result(op))
    }

    fn result(&mut self, op: &Op) -> Node {
        let known = &self.program.known;
        match *op {
            Op::Const(Constant::Null) => self.solver.node(),
            Op::Const(Constant::Class(_)) | Op::Native(Native::ClassOf, _) => {
                self.instance(known.class)
            }
            Op::Const(Constant::String(_))
            | Op::Native(Native::StackTrace | Native::DoubleToString | Native::FloatToString, _) => {
                self.instance(known.string)
            }
            Op::New(class) | Op::NewArray { class, .. } => self.instance(class),
            Op::Native(Native::Clone | Native::NewArrayLike, ref args) => self.node(args[0]),
            Op::GetField { field, .. } => self.fields[field],
            Op::GetStatic(field) => self.statics[field],
            Op::GetElement { array, element: Storage::Ref(bound), .. } => {
                let elements = self.loaded(array);
                self.filtered(elements, bound)
            }
            Op::Catch => self.thrown,
            Op::Select { then, otherwise, .. } => {
                let node = self.solver.node();
                for from in [then, otherwise] {
                    self.solver.add_rule(self.node(from), Rule::Copy(node));
                }
                node
            }
            _ => {
                let node = self.solver.node();
                self.solver.add_classes(node, ClassSet::ANY);
                node
            }
        }
    }
}
