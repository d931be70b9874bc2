//! Holds effect summaries against calls. Purity is checked on every call, and everything else on a
//! `sample` of each function's calls.

mod sample;

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;
use uma_effects::{Effects, Instance, Purity, Slot};
use uma_mil::{ClassKind, FuncId, Program, Ty};

use self::sample::{Before, Sample};
use crate::mirror::{Location, Member, Mirror};
use crate::names;
use crate::plans::Effect;
use crate::report::{Finding, Tally};
use crate::stack::Stack;

const UNIT: &str = "calls against summaries";
/// The most calls that are sampled at one time.
const MOST_SAMPLES: usize = 12;
/// Once a function's samples have cost this much, one is taken each time that its calls double.
const ALLOWANCE: usize = 20_000;

#[derive(Clone, Default)]
struct Calls {
    count: u64,
    cost: usize,
}

/// A call that must change nothing up to the serial `born_after`.
#[derive(Clone, Copy)]
struct PureCall {
    function: FuncId,
    born_after: u64,
}

pub struct EffectCheck<'a> {
    program: &'a Program,
    effects: &'a Effects,
    pure: EntitySet<FuncId>,
    /// For each depth, the innermost pure call, unless a class initialiser has begun since.
    pure_calls: Vec<Option<PureCall>>,
    samples: Vec<Sample<'a>>,
    calls: SecondaryMap<FuncId, Calls>,
    /// The serial of the newest object.
    newest: u64,
    /// The serials of the wrappers' caches, which summaries leave out as they do the wrappers.
    constants: FxHashSet<u64>,
    failed: EntitySet<FuncId>,
    tally: Tally,
}

impl<'a> EffectCheck<'a> {
    pub fn new(program: &'a Program, effects: &'a Effects) -> EffectCheck<'a> {
        let purity = Purity::new(program, effects);
        let mut pure = EntitySet::new();
        // What a constructor may set is checked against its summary.
        for (id, _) in program
            .functions
            .iter()
            .filter(|it| !it.1.name.starts_with('<') && purity.is_pure(it.0))
        {
            pure.insert(id);
        }
        EffectCheck {
            program,
            effects,
            pure,
            pure_calls: vec![None],
            samples: Vec::new(),
            calls: SecondaryMap::new(),
            newest: 0,
            constants: FxHashSet::default(),
            failed: EntitySet::new(),
            tally: Tally::new(UNIT),
        }
    }

    /// The sum over the checks of several instances.
    pub fn tally(checks: Vec<EffectCheck>) -> Tally {
        let mut sum = Tally::new(UNIT);
        for check in checks {
            sum.checked += check.tally.checked;
            sum.findings.extend(check.tally.findings);
        }
        sum
    }

    /// `stack` has the new frame.
    pub fn enter(&mut self, function: FuncId, arguments: &[u64], stack: &Stack, mirror: &Mirror) {
        let depth = stack.depth();
        self.leave(depth - 1, None, stack, mirror);
        let mut pure_call = self.pure_calls[depth - 1];
        let owner = self.program.functions[function].owner;
        if self.program.classes[owner].initialiser == Some(function) {
            pure_call = None;
            self.samples.iter_mut().for_each(Sample::allow_everything);
        } else if self.pure.contains(function) {
            pure_call = Some(PureCall { function, born_after: self.newest });
        }
        self.pure_calls.push(pure_call);

        let calls = &mut self.calls[function];
        calls.count += 1;
        if self.samples.len() < MOST_SAMPLES
            && (calls.cost < ALLOWANCE || calls.count.is_power_of_two())
        {
            let summary = self.effects.summary(function);
            self.samples.push(Sample::new(
                function,
                summary,
                depth,
                self.newest,
                Before { program: self.program, mirror, arguments },
            ));
            self.tally.checked += 1;
        }
    }

    /// The running function returns, with `result` if it has one.
    pub fn give_back(&mut self, result: Option<u64>, stack: &Stack, mirror: &Mirror) {
        if let Some(sample) = self.samples.last().filter(|sample| sample.depth == stack.depth()) {
            let is_reference = self.program.functions[sample.function].result == Some(Ty::Ref);
            let result = result.filter(|_| is_reference);
            if self.serial(result, mirror).is_some_and(|serial| !sample.may_return(serial)) {
                self.fail(sample.function, "returned an object that its summary lacks", stack);
            }
            return self.leave(stack.depth() - 1, result, stack, mirror);
        }
        self.leave(stack.depth() - 1, None, stack, mirror);
    }

    /// Ends the calls above `depth`. The caller gets `handle`, a result or an exception.
    pub fn leave(&mut self, depth: usize, handle: Option<u64>, stack: &Stack, mirror: &Mirror) {
        self.pure_calls.truncate(depth + 1);
        while let Some(sample) = self.samples.pop_if(|sample| sample.depth > depth) {
            self.calls[sample.function].cost += sample.cost;
            let handle = self.serial(handle, mirror);
            if let Some(inst) = sample.survivor(handle) {
                let at = self.program.functions[sample.function].values[inst].loc;
                let what = format!(
                    "kept alive an object from {} that is local to it",
                    names::line(self.program, at)
                );
                self.fail(sample.function, &what, stack);
            }
        }
    }

    pub fn allocate(&mut self, serial: u64, stack: &Stack) {
        self.newest = serial;
        if let Some(sample) = self.samples.last_mut().filter(|sample| sample.depth == stack.depth())
        {
            let mut allocations = self.effects.allocations(self.program, sample.function);
            let made = allocations.find(|it| Some(it.inst) == stack.current(sample.depth));
            made.filter(|it| it.is_local)
                .into_iter()
                .for_each(|it| sample.add_local(serial, it.inst));
        }
    }

    /// A read, or a write of `stored`.
    pub fn access(
        &mut self,
        location: Location,
        stored: Option<u64>,
        stack: &Stack,
        mirror: &Mirror,
    ) {
        let slot = self.slot(location.member);
        if let Member::Static(id) = location.member
            && let data = &self.program.statics[id]
            && data.is_final
            && self.program.classes[data.owner].is_immutable
        {
            let table = mirror.object(stored.unwrap_or(0));
            let is_array = |class| matches!(self.program.classes[class].kind, ClassKind::Array(_));
            self.constants.extend(table.filter(|it| is_array(it.class)).map(|it| it.serial));
            return;
        } else if self.constants.contains(&location.object) {
            return;
        }
        let verb = if stored.is_some() { "wrote" } else { "read" };
        let describe =
            |why| format!("{verb} {}, {why}", names::member(self.program, location.member));
        let mut failure = self.pure_calls[stack.depth()]
            .filter(|call| stored.is_some() && location.object <= call.born_after)
            .map(|call| (call.function, describe("though it is pure")));
        let pointer = stored.filter(|_| slot.holds_pointers(self.program));
        let target = self.serial(pointer, mirror);
        for sample in &mut self.samples {
            if pointer.is_some() {
                sample.note_store(location, target);
            }
            let is_covered = sample.may_access(location.object, slot, stored.is_some())
                && target.is_none_or(|target| sample.may_store(location.object, slot, target));
            if !is_covered && failure.is_none() {
                failure = Some((sample.function, describe("which its summary lacks")));
            }
        }
        if let Some((function, what)) = failure {
            self.fail(function, &what, stack);
        }
    }

    pub fn affect(&mut self, effect: Effect, stack: &Stack) {
        let pure = self.pure_calls[stack.depth()].map(|call| call.function);
        let silent = self.samples.iter().find(|sample| !sample.may_affect(effect));
        if let Some(function) = pure.or(silent.map(|sample| sample.function)) {
            self.fail(function, "printed, read input or exited, which its summary lacks", stack);
        }
    }

    /// Of an object that summaries have nodes for.
    fn serial(&self, address: Option<u64>, mirror: &Mirror) -> Option<u64> {
        mirror.object(address?).filter(|object| !object.is_immutable).map(|object| object.serial)
    }

    fn slot(&self, member: Member) -> Slot {
        match member {
            Member::Static(id) => Slot::Static(id),
            Member::Field(id) => Slot::Field(id),
            Member::Element(class, _) => match self.program.classes[class].kind {
                ClassKind::Array(element) => Slot::of_element(element),
                _ => Slot::Any,
            },
        }
    }

    fn fail(&mut self, function: FuncId, what: &str, stack: &Stack) {
        if self.failed.insert(function) {
            let what = format!("`{}` {what}", self.program.function_name(function));
            let presets = Instance::PRESETS.iter().skip(1);
            let variant = presets.filter(|preset| preset.1 == self.effects.instance());
            let what = variant.fold(what, |what, preset| format!("{what} under `{}`", preset.0));
            let finding = Finding::new(what, [(stack.place(), "here")]);
            self.tally.findings.push((self.program.functions[function].loc, finding));
        }
    }
}
