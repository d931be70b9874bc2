//! Finds the *self-contained* class initialisers by running them at compile time.
//!
//! One is self-contained if it ends within a budget, throws nothing, touches nothing outside the
//! program, writes only its own statics and objects, and reads of others' only what never changes.
//! It then does the same whenever it runs, and nothing else can tell when that was.

mod memory;

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;
use uma_mil::{
    Callee, Check, ClassId, ClassKind, Comparison, Constant, FuncId, Function, Native, Op, Program,
    Storage, Terminator, Value,
};

use self::memory::{Datum, Memory};
use crate::fold;

const STEPS_FOR_ONE: usize = 100_000;
const STEPS_FOR_ALL: usize = 2_000_000;
const DEEPEST_CALL: usize = 48;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Untried,
    Running,
    SelfContained,
    Refused,
}

pub(super) struct Evaluator<'a> {
    program: &'a Program,
    /// The initialisers, with those of the library, which no class names.
    bodies: SecondaryMap<ClassId, Option<FuncId>>,
    memory: Memory<'a>,
    states: SecondaryMap<ClassId, State>,
    accepted: Vec<ClassId>,
    steps: usize,
    depth: usize,
}

/// One run of an initialiser. Its methods give `None` as soon as that is not self-contained.
#[derive(Clone, Copy)]
struct Run {
    class: ClassId,
    last_step: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program) -> Evaluator<'a> {
        let mut bodies = SecondaryMap::new();
        for (id, function) in program.functions.iter().filter(|(_, f)| f.name == "<clinit>") {
            bodies[function.owner] = Some(id);
        }
        Evaluator {
            program,
            bodies,
            memory: Memory::new(program),
            states: SecondaryMap::new(),
            accepted: Vec::new(),
            steps: 0,
            depth: 0,
        }
    }

    /// The self-contained classes that have been met, each after those that it needs.
    pub fn finish(self) -> Vec<ClassId> {
        self.accepted
    }

    pub fn is_self_contained(&mut self, class: ClassId) -> bool {
        if self.states[class] == State::Untried {
            self.states[class] = State::Running;
            let run = Run { class, last_step: (self.steps + STEPS_FOR_ONE).min(STEPS_FOR_ALL) };
            self.states[class] = match self.bodies[class].and_then(|body| self.call(run, body, &[]))
            {
                Some(_) => State::SelfContained,
                None => State::Refused,
            };
            self.accepted.extend((self.states[class] == State::SelfContained).then_some(class));
        }
        self.states[class] == State::SelfContained
    }

    /// A class that is still running is refused: what the other sees of it depends on who began.
    fn require(&mut self, run: Run, class: ClassId) -> Option<()> {
        (class == run.class || self.is_self_contained(class)).then_some(())
    }

    fn call(&mut self, run: Run, id: FuncId, args: &[Datum]) -> Option<Datum> {
        let function = &self.program.functions[id];
        if !function.has_body() || self.depth == DEEPEST_CALL {
            return None;
        }
        self.depth += 1;
        let result = self.run_body(run, function, args.into());
        self.depth -= 1;
        result
    }

    fn run_body(
        &mut self,
        run: Run,
        function: &Function,
        mut args: SmallVec<[Datum; 8]>,
    ) -> Option<Datum> {
        let mut values = vec![Datum::NOTHING; function.values.len()];
        self.steps += values.len() / 16;
        let mut block = function.entry();
        loop {
            let data = &function.blocks[block];
            self.steps += data.insts.len() + 1;
            if self.steps > run.last_step {
                return None;
            }
            data.params.iter().zip(args).for_each(|(param, arg)| values[param.index()] = arg);
            for &inst in &data.insts {
                values[inst.index()] = self.execute(run, function, inst, &values)?;
            }
            let edge = match &data.terminator {
                Terminator::Jump(edge) | Terminator::Invoke { normal: edge, .. } => edge,
                Terminator::Branch { condition, then, otherwise } => {
                    if values[condition.index()].int()? != 0 { then } else { otherwise }
                }
                Terminator::Switch { value, cases, default } => {
                    let key = values[value.index()].int()?;
                    cases.iter().find(|case| case.0 == key).map_or(default, |case| &case.1)
                }
                Terminator::Return(result) => {
                    return Some(result.map_or(Datum::NOTHING, |value| values[value.index()]));
                }
                Terminator::Unreachable => return None,
            };
            args = edge.args.iter().map(|arg| values[arg.index()]).collect();
            block = edge.target;
        }
    }

    fn execute(
        &mut self,
        run: Run,
        function: &Function,
        inst: Value,
        values: &[Datum],
    ) -> Option<Datum> {
        let get = |value: Value| values[value.index()];
        let all = |args: &[Value]| args.iter().map(|&arg| get(arg)).collect::<SmallVec<[_; 8]>>();
        let boolean = |holds| Datum::Constant(fold::boolean(holds));
        let data = &function.values[inst];
        let owner = run.class;
        match data.op {
            Op::Compare(comparison, a, b) if function.is_ref(a) => {
                Some(boolean((get(a) == get(b)) == (comparison == Comparison::Eq)))
            }
            Op::Select { condition, then, otherwise } => {
                Some(get(if get(condition).int()? != 0 { then } else { otherwise }))
            }
            Op::InstanceOf { object, class } => Some(boolean(self.is_instance(get(object), class))),
            Op::Check(check) => self.passes(check, get)?.then_some(Datum::NOTHING),
            Op::New(class) => self.memory.allocate(owner, class, 0),
            Op::NewArray { class, length } => {
                self.memory.allocate(owner, class, get(length).int()?)
            }
            Op::GetField { object, field } => self.memory.field(owner, get(object), field),
            Op::SetField { object, field, value } => {
                self.memory.set_field(owner, get(object), field, get(value))
            }
            Op::GetStatic(field) => {
                self.require(run, self.program.statics[field].owner)?;
                self.memory.static_field(owner, field)
            }
            Op::SetStatic(field, value) => self.memory.set_static(owner, field, get(value)),
            Op::Length(array) => Some(Datum::from(self.memory.length(get(array))?)),
            Op::GetElement { array, index, .. } => {
                self.memory.element(owner, get(array), get(index).int()?)
            }
            Op::SetElement { array, index, value, .. } => {
                self.memory.set_element(owner, get(array), get(index).int()?, get(value))
            }
            Op::Call(Callee::Direct(callee), ref args) => self.call(run, callee, &all(args)),
            Op::Call(Callee::Virtual(selector), ref args) => {
                let class = self.memory.class_of(get(args[0]))?;
                self.call(run, self.program.selectors[selector].target(class)?, &all(args))
            }
            Op::Native(native, ref args) => self.native(owner, native, &all(args)),
            Op::InitClass(class) => self.require(run, class).map(|()| Datum::NOTHING),
            Op::Watch(..) => Some(Datum::NOTHING),
            Op::Unary(..) | Op::Binary(..) | Op::Compare(..)
                if all(&data.op.operands()).contains(&Datum::Unknown) =>
            {
                Some(Datum::Unknown)
            }
            ref op => fold::arithmetic(op, data.ty, |v| get(v).constant()).map(Datum::Constant),
        }
    }

    fn is_instance(&self, object: Datum, of: ClassId) -> bool {
        self.memory.class_of(object).is_some_and(|class| self.program.is_subtype(class, of))
    }

    fn passes(&self, check: Check, get: impl Fn(Value) -> Datum) -> Option<bool> {
        let fits = |value, class| get(value) == Datum::NULL || self.is_instance(get(value), class);
        Some(match check {
            Check::NotNull(object) => get(object) != Datum::NULL,
            Check::Bounds { index, length } => (0..get(length).int()?).contains(&get(index).int()?),
            Check::NotZero(divisor) => fold::integer(get(divisor).constant()?)? != 0,
            Check::Length(length) => get(length).int()? >= 0,
            Check::Cast { object, class } => fits(object, class),
            Check::Store { array, value } => {
                let kind = self.program.classes[self.memory.class_of(get(array))?].kind;
                matches!(kind, ClassKind::Array(Storage::Ref(element)) if fits(value, element))
            }
        })
    }

    fn native(&mut self, owner: ClassId, native: Native, args: &[Datum]) -> Option<Datum> {
        match native {
            // The result may be stored, but nothing may be decided by it.
            Native::Math(_) => Some(Datum::Unknown),
            Native::ArrayLength => Some(Datum::from(self.memory.length(args[0]).unwrap_or(-1))),
            Native::ClassOf => {
                Some(Datum::Constant(Constant::Class(self.memory.class_of(args[0])?)))
            }
            Native::NewArrayLike => {
                self.memory.allocate(owner, self.memory.class_of(args[0])?, args[1].int()?)
            }
            Native::Clone => {
                let (class, length) =
                    (self.memory.class_of(args[0])?, self.memory.length(args[0])?);
                let copy = self.memory.allocate(owner, class, length)?;
                self.copy_elements(owner, (args[0], 0), (copy, 0), length).map(|_| copy)
            }
            Native::ArrayCopy => {
                let (source, target) = ((args[0], args[1].int()?), (args[2], args[3].int()?));
                self.copy_elements(owner, source, target, args[4].int()?)
            }
            _ => None,
        }
    }

    fn copy_elements(
        &mut self,
        owner: ClassId,
        (source, from): (Datum, i32),
        (target, to): (Datum, i32),
        count: i32,
    ) -> Option<Datum> {
        self.steps += usize::try_from(count).ok().filter(|&count| count < STEPS_FOR_ONE)?;
        let elements: Option<Vec<Datum>> =
            (from..from + count).map(|index| self.memory.element(owner, source, index)).collect();
        for (index, element) in (to..).zip(elements?) {
            self.memory.set_element(owner, target, index, element)?;
        }
        Some(Datum::NOTHING)
    }
}
