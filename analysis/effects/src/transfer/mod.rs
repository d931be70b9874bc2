//! The abstract semantics: turns one unit's instructions into constraints, and solves them.

mod calls;
mod natives;

use cranelift_entity::{SecondaryMap, packed_option::PackedOption};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uma_mil::{
    Block, Callee, Cfg, ClassId, ClassKind, FieldId, FuncId, Function, Loc, Op, Program,
    SelectorId, StaticId, Storage, Terminator, Ty, Value,
};

use crate::{
    Bound, Effects, Flow, Merging, NodeId, Slot, Summary, Witness,
    dispatch::Dispatcher,
    hierarchy::{is_leaf_array, mutable_bound},
    naming::{Label, Name},
    overwrites::Overwrites,
    solver::{Detail, Load, OutOfSteps, Solver, Var},
    timeline::{Moment, Timeline},
};

/// A unit's transformer graph at its exit, before any simplification, and what its clients need.
#[derive(Default)]
pub(crate) struct Solution {
    pub graph: Summary,
    /// Nodes that share a variable. Only unification asks for them.
    pub shared: Vec<(NodeId, NodeId)>,
    /// The unit's own allocations, each with its node unless the object is immutable.
    pub allocations: Vec<(Value, Option<NodeId>)>,
    pub callees: Vec<Callee>,
}

/// The instruction that constraints are being made for.
#[derive(Clone, Copy)]
struct Site {
    name: Name,
    /// Absent in a selector, which has no code of its own.
    loc: Option<Loc>,
    moment: Moment,
    /// Where its exceptions go, unless they leave the method.
    handler: Option<Var>,
}

pub(crate) struct Transfer<'a> {
    program: &'a Program,
    effects: &'a Effects,
    dispatcher: &'a mut Dispatcher,
    unit: Callee,
    solver: Solver<'a>,
    solution: Solution,
    returned: Var,
    thrown: Var,
    virtual_calls: Vec<calls::VirtualCall>,
    initialised: FxHashSet<ClassId>,
}

/// The function being read, and the variable of each of its values.
struct Body<'a> {
    id: FuncId,
    function: &'a Function,
    overwrites: Overwrites<'a>,
    vars: SecondaryMap<Value, PackedOption<Var>>,
    /// The statics whose values are known at this point, if the instance follows the flow.
    known_statics: FxHashMap<StaticId, Var>,
}

impl Body<'_> {
    fn var(&self, value: Value) -> Var {
        self.vars[value].expand().unwrap_or(Var::EMPTY)
    }

    fn vars(&self, values: &[Value]) -> SmallVec<[Var; 4]> {
        values.iter().map(|&value| self.var(value)).collect()
    }
}

impl<'a> Transfer<'a> {
    pub fn new(
        program: &'a Program,
        effects: &'a Effects,
        dispatcher: &'a mut Dispatcher,
        unit: Callee,
        detail: Detail,
    ) -> Transfer<'a> {
        let mut solver = Solver::new(program, &effects.hierarchy, effects.instance, detail);
        let (returned, thrown) = (solver.var(), solver.var());
        Transfer {
            program,
            effects,
            dispatcher,
            unit,
            solver,
            solution: Solution::default(),
            returned,
            thrown,
            virtual_calls: Vec::new(),
            initialised: FxHashSet::default(),
        }
    }

    /// If `accumulates`, the solution also covers the summary that the unit had before.
    pub fn solve(mut self, accumulates: bool) -> Result<Solution, OutOfSteps> {
        let params = match self.unit {
            Callee::Direct(function) => self.function(function),
            Callee::Virtual(selector) => self.selector(selector),
        };
        if accumulates {
            self.delegate(self.unit, &params);
        }
        self.finish()
    }

    fn finish(mut self) -> Result<Solution, OutOfSteps> {
        while let Some((call, receiver)) = self.solver.run()? {
            self.dispatch(call, Some(receiver));
        }
        let (solver, mut solution) = (&mut self.solver, self.solution);
        solver.write_graph(&mut solution.graph)?;
        solution.graph.returned = solver.nodes_of(self.returned).to_vec();
        solution.graph.thrown = solver.nodes_of(self.thrown).to_vec();
        if self.effects.instance.merging == Merging::Unification {
            let pairs = solver.sets().flat_map(|set| set.windows(2));
            solution.shared.extend(pairs.map(|pair| (pair[0], pair[1])));
        }
        Ok(solution)
    }

    fn selector(&mut self, selector: SelectorId) -> Vec<Var> {
        let targets = self.program.targets(Callee::Virtual(selector));
        let Some(&first) = targets.first() else { return Vec::new() };
        let anything = Bound::below(self.program.known.object);
        let params: Vec<Var> = (self.program.functions[first].params.iter().zip(0..))
            .map(
                |(&ty, index)| {
                    if ty == Ty::Ref { self.solver.param(index, anything) } else { Var::EMPTY }
                },
            )
            .collect();
        for target in targets {
            self.delegate(Callee::Direct(target), &params);
        }
        params
    }

    fn function(&mut self, id: FuncId) -> Vec<Var> {
        let function = &self.program.functions[id];
        let cfg = Cfg::new(function);
        let timeline =
            (self.effects.instance.flow > Flow::Insensitive).then(|| Timeline::new(function, &cfg));
        let mut body = Body {
            id,
            function,
            overwrites: Overwrites::new(function, &cfg),
            vars: SecondaryMap::with_capacity(function.values.len()),
            known_statics: FxHashMap::default(),
        };
        let params = &function.blocks[function.entry()].params;
        for (index, &param) in params.iter().enumerate().filter(|it| function.is_ref(*it.1)) {
            body.vars[param] = self.param(id, index, param).into();
        }
        for &block in cfg.reverse_postorder() {
            let data = &function.blocks[block];
            body.known_statics.clear();
            for (index, &inst) in data.insts.iter().enumerate() {
                let handler = match &data.terminator {
                    Terminator::Invoke { unwind, .. } if index + 1 == data.insts.len() => {
                        Some(self.meeting(&mut body, function.blocks[unwind.target].insts[0]))
                    }
                    _ => None,
                };
                let site = Site {
                    name: Name::of((id, inst)),
                    loc: Some(function.values[inst].loc),
                    moment: timeline
                        .as_ref()
                        .map_or_else(Moment::default, |it| it.moment(block, index)),
                    handler,
                };
                body.vars[inst] = self.instruction(&mut body, inst, site).into();
            }
            self.terminator(&mut body, block);
        }
        body.vars(params).into_vec()
    }

    /// What the callers pass counts only where it tells arrays and immutable objects from the rest.
    fn param(&mut self, id: FuncId, index: usize, param: Value) -> Var {
        let (program, function) = (self.program, &self.program.functions[id]);
        let passed = self.effects.bounds.of(id, param).class;
        let class = match program.classes[passed].kind {
            _ if index == 0 && function.has_receiver => function.owner,
            ClassKind::Array(_) => passed,
            _ if program.classes[passed].is_immutable => passed,
            _ => program.known.object,
        };
        mutable_bound(program, Storage::Ref(class))
            .map_or(Var::EMPTY, |bound| self.solver.param(index as u32, bound))
    }

    /// The variable of a value that edges bring to a block.
    fn meeting(&mut self, body: &mut Body, value: Value) -> Var {
        let var = body.vars[value].expand().unwrap_or_else(|| self.solver.var());
        body.vars[value] = var.into();
        var
    }

    fn terminator(&mut self, body: &mut Body, block: Block) {
        let function = body.function;
        let terminator = &function.blocks[block].terminator;
        if let Terminator::Return(Some(value)) = *terminator {
            self.solver.copy(body.var(value), self.returned);
        }
        for edge in terminator.edges() {
            for (&arg, &param) in edge.args.iter().zip(&function.blocks[edge.target].params) {
                if function.is_ref(param) {
                    let to = self.meeting(body, param);
                    self.solver.copy(body.var(arg), to);
                }
            }
        }
    }

    fn instruction(&mut self, body: &mut Body, inst: Value, site: Site) -> Var {
        let (program, function) = (self.program, body.function);
        let op = function.op(inst);
        if matches!(op, Op::Call(..) | Op::InitClass(_) | Op::Service(..)) {
            body.known_statics.clear();
        }
        match *op {
            Op::Select { then, otherwise, .. } if function.is_ref(inst) => {
                let result = self.solver.var();
                self.solver.copy(body.var(then), result);
                self.solver.copy(body.var(otherwise), result);
                return result;
            }
            Op::New(class) | Op::NewArray { class, .. } => {
                return self.allocate(site, inst, Bound::exactly(class));
            }
            Op::GetField { object, field } if !self.is_constant_field(field) => {
                let storage = program.fields[field].storage;
                return self.read(site, body.var(object), Slot::Field(field), storage);
            }
            Op::SetField { object, field, value } if !self.is_constant_field(field) => {
                let is_dead = matches!(function.op(object), Op::New(_))
                    && body.overwrites.is_replaced(object, field, inst);
                let value = if is_dead { Var::EMPTY } else { body.var(value) };
                self.write(site, body.var(object), Slot::Field(field), value);
            }
            Op::GetStatic(field) if !self.is_constant_static(field) => {
                let storage = program.statics[field].storage;
                let loaded = self.read(site, Var::STATICS, Slot::Static(field), storage);
                return body.known_statics.get(&field).copied().unwrap_or(loaded);
            }
            Op::SetStatic(field, value) => {
                self.write(site, Var::STATICS, Slot::Static(field), body.var(value));
                if self.effects.instance.flow > Flow::Insensitive {
                    body.known_statics.insert(field, body.var(value));
                }
            }
            Op::GetElement { array, element, .. } => {
                return self.read(site, body.var(array), Slot::of_element(element), element);
            }
            Op::SetElement { array, element, value, .. } => {
                self.write(site, body.var(array), Slot::of_element(element), body.var(value));
            }
            Op::Call(callee, ref args) => return self.call(body, inst, site, callee, args),
            Op::Native(native, ref args) => {
                let is_replaced = |field| body.overwrites.is_replaced(inst, field, inst);
                return self.native(site, (body.id, inst), native, &body.vars(args), &is_replaced);
            }
            Op::InitClass(class) if program.classes[class].initialiser.is_some() => {
                self.initialise(class, self.witness(site));
                self.throw(site, Var::EMPTY);
            }
            Op::Check(_) => self.throw(site, Var::EMPTY),
            Op::Throw(value) => self.throw(site, body.var(value)),
            Op::Catch => {
                let caught = self.meeting(body, inst);
                let unlisted = self.fresh_structure(site);
                self.solver.copy(unlisted, caught);
                return caught;
            }
            Op::Service(_, ref args) => return self.unknown_code(site, &body.vars(args)),
            Op::StoreRaw { value, .. } if function.is_ref(value) => {
                return self.unknown_code(site, &[body.var(value)]);
            }
            Op::LoadRaw { .. } if function.is_ref(inst) => return self.unknown_code(site, &[]),
            _ => {}
        }
        Var::EMPTY
    }

    fn is_constant_field(&self, field: FieldId) -> bool {
        self.program.classes[self.program.fields[field].owner].is_immutable
    }

    /// A constant of an immutable class, or its table of cached instances.
    fn is_constant_static(&self, field: StaticId) -> bool {
        let field = &self.program.statics[field];
        field.is_final
            && self.program.classes[field.owner].is_immutable
            && mutable_bound(self.program, field.storage)
                .is_none_or(|bound| is_leaf_array(self.program, bound.class))
    }

    fn allocate(&mut self, site: Site, inst: Value, bound: Bound) -> Var {
        let is_mutable = !self.program.classes[bound.class].is_immutable;
        let made =
            is_mutable.then(|| self.solver.allocate(self.loc(site), Label::new(site.name, bound)));
        self.solution.allocations.push((inst, made.map(|made| made.1)));
        made.map_or(Var::EMPTY, |made| made.0)
    }

    /// Any number of fresh objects that point to each other, such as an exception with its causes.
    fn fresh_structure(&mut self, site: Site) -> Var {
        let label = Label::new(site.name, Bound::below(self.program.known.object));
        let (var, _) = self.solver.allocate(self.loc(site), label);
        self.solver.store(var, Slot::Any, var, 0);
        var
    }

    fn read(&mut self, site: Site, base: Var, slot: Slot, storage: Storage) -> Var {
        self.solver.access(base, slot, false, self.witness(site));
        mutable_bound(self.program, storage).map_or(Var::EMPTY, |bound| {
            let label = Label::new(Name::of((site.name, slot)), bound);
            self.solver.load(base, Load { slot, label, time: site.moment.of_load(0) })
        })
    }

    fn write(&mut self, site: Site, base: Var, slot: Slot, value: Var) {
        self.solver.access(base, slot, true, self.witness(site));
        if slot.holds_pointers(self.program) {
            self.solver.store(base, slot, value, site.moment.of_store(0));
        }
    }

    fn throw(&mut self, site: Site, exception: Var) {
        self.solution.graph.may_throw |= site.handler.is_none();
        self.solver.copy(exception, site.handler.unwrap_or(self.thrown));
    }

    fn initialise(&mut self, class: ClassId, witness: Witness) {
        /// Keeps a long chain of calls through many classes linear.
        const MOST_LISTED: usize = 128;
        let graph = &mut self.solution.graph;
        if !self.initialised.insert(class) {
        } else if graph.initialises.len() < MOST_LISTED {
            graph.initialises.push((class, witness));
        } else {
            graph.initialises_more.get_or_insert(witness);
        }
    }

    fn loc(&self, site: Site) -> Loc {
        site.loc.unwrap_or(self.program.functions[self.program.known.entry].loc)
    }

    fn witness(&self, site: Site) -> Witness {
        let through = self.loc(site);
        Witness { at: self.program.user_loc(through).unwrap_or(through), through }
    }
}
