//! Recovers a bound on the class of each reference value, which MIL's types do not keep.

use cranelift_entity::{EntityRef, SecondaryMap};
use uma_mil::{
    Callee, ClassId, Constant, FuncId, Function, Native, Op, Program, Storage, Terminator, Value,
};

use crate::{Bound, hierarchy::Hierarchy};

pub struct Bounds {
    /// Where each function's places start: its result, and then its values.
    starts: SecondaryMap<FuncId, usize>,
    places: Vec<Option<Bound>>,
    object: ClassId,
}

impl Bounds {
    pub fn infer(program: &Program) -> Bounds {
        Bounds::within(program, &Hierarchy::new(program))
    }

    pub(crate) fn within(program: &Program, hierarchy: &Hierarchy) -> Bounds {
        let mut flows = Flows::new(program);
        for (id, function) in program.functions.iter().filter(|it| it.1.has_body()) {
            flows.add_function(id, function);
        }
        flows.add_unknown_callers();
        flows.solve(hierarchy)
    }

    pub fn of(&self, function: FuncId, value: Value) -> Bound {
        self.places[self.starts[function] + 1 + value.index()].unwrap_or(Bound::below(self.object))
    }
}

/// Which places are copied to which, and what each is known to start with.
struct Flows<'a> {
    program: &'a Program,
    starts: SecondaryMap<FuncId, usize>,
    /// For each selector in use, where the places of its result and arguments start.
    selectors: Vec<Option<usize>>,
    count: usize,
    is_called: SecondaryMap<FuncId, bool>,
    seeds: Vec<(usize, Bound)>,
    copies: Vec<(usize, usize)>,
}

impl<'a> Flows<'a> {
    fn new(program: &'a Program) -> Flows<'a> {
        let mut starts = SecondaryMap::new();
        let mut count = 0;
        for (id, function) in &program.functions {
            starts[id] = count;
            count += 1 + function.values.len();
        }
        Flows {
            program,
            starts,
            selectors: vec![None; program.selectors.len()],
            count,
            is_called: SecondaryMap::new(),
            seeds: Vec::new(),
            copies: Vec::new(),
        }
    }

    /// The index and place of each parameter that is a reference.
    fn params(&self, id: FuncId) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let (function, start) = (&self.program.functions[id], self.starts[id]);
        let params = function.blocks.get(function.entry()).into_iter().flat_map(|it| &it.params);
        let references = params.enumerate().filter(|(_, param)| function.is_ref(**param));
        references.map(move |(index, param)| (index, start + 1 + param.index()))
    }

    fn add_function(&mut self, id: FuncId, function: &Function) {
        let result = self.starts[id];
        let place = |value: Value| result + 1 + value.index();
        for block in function.blocks.values() {
            for &inst in &block.insts {
                match *function.op(inst) {
                    Op::Call(callee, ref args) => {
                        let result = self.add_call(callee, args.iter().map(|&arg| place(arg)));
                        self.copies.extend(function.is_ref(inst).then(|| (result, place(inst))));
                    }
                    Op::FunctionAddress(target) => self.add_unknown_caller(target),
                    _ if !function.is_ref(inst) => {}
                    Op::Select { then, otherwise, .. } => {
                        self.copies.extend([then, otherwise].map(|it| (place(it), place(inst))));
                    }
                    Op::Native(Native::Clone | Native::NewArrayLike, ref args) => {
                        self.copies.push((place(args[0]), place(inst)));
                    }
                    ref op => {
                        self.seeds.extend(own_bound(self.program, op).map(|it| (place(inst), it)))
                    }
                }
            }
            if let Terminator::Return(Some(value)) = block.terminator {
                self.copies.push((place(value), result));
            }
            for edge in block.terminator.edges() {
                let pairs = edge.args.iter().zip(&function.blocks[edge.target].params);
                let references = pairs.filter(|(_, param)| function.is_ref(**param));
                self.copies.extend(references.map(|(&arg, &param)| (place(arg), place(param))));
            }
        }
    }

    /// Returns the place of the result.
    fn add_call(&mut self, callee: Callee, args: impl ExactSizeIterator<Item = usize>) -> usize {
        match callee {
            Callee::Direct(target) => {
                self.is_called[target] = true;
                let mut args = args.enumerate();
                for (index, param) in self.params(target) {
                    self.copies.extend(args.find(|arg| arg.0 == index).map(|arg| (arg.1, param)));
                }
                self.starts[target]
            }
            Callee::Virtual(selector) => {
                let start = self.selectors[selector.index()].unwrap_or_else(|| {
                    let start = self.count;
                    self.count += 1 + args.len();
                    self.add_rows(&self.program.selectors[selector].rows, start);
                    start
                });
                self.selectors[selector.index()] = Some(start);
                self.copies.extend(args.zip(start + 1..).skip(1));
                start
            }
        }
    }

    fn add_rows(&mut self, rows: &[(ClassId, FuncId)], start: usize) {
        for &(class, target) in rows {
            self.is_called[target] = true;
            self.copies.push((self.starts[target], start));
            for (index, param) in self.params(target) {
                match index {
                    0 => self.seeds.push((param, Bound::exactly(class))),
                    _ => self.copies.push((start + 1 + index, param)),
                }
            }
        }
    }

    fn add_unknown_callers(&mut self) {
        let program = self.program;
        for root in program.roots() {
            self.is_called[root] = false;
        }
        for id in program.functions.keys() {
            if !self.is_called[id] {
                self.add_unknown_caller(id);
            }
        }
    }

    fn add_unknown_caller(&mut self, id: FuncId) {
        let known = &self.program.known;
        let class = if id == known.entry { known.string_array } else { known.object };
        self.seeds.extend(self.params(id).map(|(_, param)| (param, Bound::below(class))));
    }

    fn solve(mut self, hierarchy: &Hierarchy) -> Bounds {
        self.copies.sort_unstable();
        let mut places: Vec<Option<Bound>> = vec![None; self.count];
        while let Some((place, arriving)) = self.seeds.pop() {
            let bound =
                places[place].map_or(arriving, |old| hierarchy.join(self.program, old, arriving));
            if places[place].replace(bound) != Some(bound) {
                let first = self.copies.partition_point(|copy| copy.0 < place);
                let copies = self.copies[first..].iter().take_while(|copy| copy.0 == place);
                self.seeds.extend(copies.map(|copy| (copy.1, bound)));
            }
        }
        Bounds { starts: self.starts, places, object: self.program.known.object }
    }
}

/// For an instruction that yields a reference without copying one.
fn own_bound(program: &Program, op: &Op) -> Option<Bound> {
    let known = &program.known;
    let declared = |storage| match storage {
        Storage::Ref(class) => class,
        _ => known.object,
    };
    Some(Bound::below(match *op {
        Op::Const(Constant::Null) => return None,
        Op::New(class) | Op::NewArray { class, .. } => return Some(Bound::exactly(class)),
        Op::Const(Constant::Class(_)) | Op::Native(Native::ClassOf, _) => known.class,
        Op::Const(Constant::String(_))
        | Op::Native(Native::StackTrace | Native::DoubleToString | Native::FloatToString, _) => {
            known.string
        }
        Op::GetField { field, .. } => declared(program.fields[field].storage),
        Op::GetStatic(field) => declared(program.statics[field].storage),
        Op::GetElement { element, .. } => declared(element),
        Op::Catch => known.throwable,
        _ => known.object,
    }))
}
