//! Takes in what the probes report, and hands it to each check.

use uma_alias::Aliases;
use uma_dependence::Analysis;
use uma_effects::Effects;
use uma_mil::{ClassId, FuncId, Program};

use crate::aliases::AliasCheck;
use crate::effects::EffectCheck;
use crate::mirror::{Address, Mirror};
use crate::plans::{Effect, PlanCheck};
use crate::planter::Planter;
use crate::probe::{Action, Probe};
use crate::report::Report;
use crate::shapes::ShapeCheck;
use crate::stack::Stack;

pub struct Checker<'a> {
    program: &'a Program,
    stack: Stack,
    mirror: Mirror<'a>,
    plans: PlanCheck<'a>,
    shapes: ShapeCheck<'a>,
    effects: Vec<EffectCheck<'a>>,
    aliases: AliasCheck<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis, assumed: &[usize]) -> Checker<'a> {
        Checker {
            program,
            stack: Stack::new(program.functions[program.known.entry].loc),
            mirror: Mirror::new(program),
            plans: PlanCheck::new(program, &analysis.sites, assumed),
            shapes: ShapeCheck::new(program, &analysis.shapes),
            effects: Vec::new(),
            aliases: AliasCheck::new(program),
        }
    }

    pub fn also_check(&mut self, effects: &'a [Effects], aliases: &Aliases) {
        self.effects.extend(effects.iter().map(|it| EffectCheck::new(self.program, it)));
        self.aliases.watch(aliases);
    }

    pub fn plant(&self, planter: &mut Planter) {
        self.shapes.plant(planter);
        self.aliases.plant(planter);
        self.plans.plant(planter);
    }

    pub fn plant_sites(&self, planter: &mut Planter) {
        self.plans.plant(planter);
    }

    pub fn finish(mut self, status: i32) -> Report {
        self.plans.unwind(0, None);
        Report {
            status,
            is_complete: !self.mirror.is_full(),
            sites: self.plans.finish(),
            others: vec![
                self.shapes.finish(),
                EffectCheck::tally(self.effects),
                self.aliases.finish(),
            ],
        }
    }

    pub fn observe(&mut self, probe: &Probe, words: &[u64]) {
        if self.mirror.is_full() {
            return;
        }
        let frame = words.as_ptr().addr();
        match *probe {
            Probe::Enter(function) => self.enter(function, frame, words),
            Probe::Return => {
                let caller = self.stack.depth() - 1;
                self.plans.unwind(caller, None);
                for check in &mut self.effects {
                    check.give_back(words.first().copied(), &self.stack, &self.mirror);
                }
                self.stack.resume(caller);
            }
            Probe::Catch(handler, loc) => {
                let depth = self.stack.find(frame);
                self.plans.unwind(depth, Some((handler, loc)));
                for check in &mut self.effects {
                    check.leave(depth, Some(words[0]), &self.stack, &self.mirror);
                }
                self.stack.resume(depth);
            }
            Probe::Action(instruction, action) => {
                self.stack.begin(instruction);
                self.act(action, words);
                if !matches!(action, Action::Call) {
                    self.stack.resume(self.stack.depth());
                }
            }
            Probe::Plan(probe) => self.plans.observe(probe, words, &self.stack, &self.mirror),
            Probe::Snapshot(point) => self.shapes.observe(point, words, &self.mirror),
            Probe::Aliases(point) => self.aliases.observe(point, words),
        }
    }

    fn enter(&mut self, function: FuncId, frame: usize, arguments: &[u64]) {
        let owner = self.program.functions[function].owner;
        if function == self.program.known.report_uncaught {
            self.plans.unwind(0, None);
            self.stack.resume(0);
        } else if self.program.classes[owner].initialiser == Some(function) {
            self.plans.affect(Effect::Initialisation, &self.stack);
        }
        self.stack.enter(frame);
        for check in &mut self.effects {
            check.enter(function, arguments, &self.stack, &self.mirror);
        }
    }

    fn affect(&mut self, effect: Effect) {
        self.plans.affect(effect, &self.stack);
        for check in &mut self.effects {
            check.affect(effect, &self.stack);
        }
    }

    fn act(&mut self, action: Action, words: &[u64]) {
        match action {
            Action::Call => {}
            Action::New(class) => self.allocate(words[0], class, words.get(1).map_or(0, |&it| it)),
            Action::NewLike => self.allocate(words[0], self.class_of(words[2]), words[1]),
            Action::Clone => self.clone_object(words[0], words[1], words[2]),
            Action::NewString => words.iter().for_each(|&address| self.mirror.forget(address)),
            Action::Freeze => self.mirror.freeze(words[0]),
            Action::GetField(field) => drop(self.read(Address::Field(words[0], field))),
            Action::SetField(field) => self.write(Address::Field(words[0], field), words[1]),
            Action::GetStatic(id) => drop(self.read(Address::Static(id))),
            Action::SetStatic(id) => self.write(Address::Static(id), words[0]),
            Action::GetElement => drop(self.read(Address::Element(words[0], words[1]))),
            Action::SetElement => self.write(Address::Element(words[0], words[1]), words[2]),
            Action::CopyElements => self.copy((words[0], words[1]), (words[2], words[3]), words[4]),
            Action::Print => {
                self.read_elements((words[1], words[2]), words[3]);
                self.affect(Effect::Output);
            }
            Action::Input => self.affect(Effect::Input),
            Action::Exit => self.affect(Effect::Exit),
        }
    }

    /// Of the objects that the runtime makes, only a string's characters can be copied.
    fn class_of(&self, object: u64) -> ClassId {
        self.mirror.object(object).map_or(self.program.known.char_array, |object| object.class)
    }

    fn allocate(&mut self, object: u64, class: ClassId, length: u64) {
        let serial = self.mirror.allocate(object, class, length);
        self.plans.allocate(serial, &self.stack);
        for check in &mut self.effects {
            check.allocate(serial, &self.stack);
        }
    }

    fn clone_object(&mut self, copy: u64, length: u64, original: u64) {
        let class = self.class_of(original);
        self.allocate(copy, class, length);
        if length as i64 >= 0 {
            return self.copy((original, 0), (copy, 0), length);
        }
        for field in self.mirror.fields(class).to_vec() {
            let value = self.read(Address::Field(original, field));
            self.write(Address::Field(copy, field), value);
        }
    }

    fn copy(&mut self, source: (u64, u64), (target, to): (u64, u64), count: u64) {
        for (value, index) in self.read_elements(source, count).into_iter().zip(to..) {
            self.write(Address::Element(target, index), value);
        }
    }

    fn read_elements(&mut self, (array, from): (u64, u64), count: u64) -> Vec<u64> {
        (from..from + count).map(|index| self.read(Address::Element(array, index))).collect()
    }

    fn read(&mut self, address: Address) -> u64 {
        let Some((location, cell)) = self.mirror.cell(address) else { return 0 };
        self.plans.access(location, &mut cell.history, false, &self.stack);
        let value = cell.value;
        let is_text = matches!(address, Address::Element(array, _)
            if self.mirror.object(array).is_some_and(|it| it.is_immutable));
        if !is_text {
            for check in &mut self.effects {
                check.access(location, None, &self.stack, &self.mirror);
            }
        }
        value
    }

    fn write(&mut self, address: Address, value: u64) {
        let Some((location, cell)) = self.mirror.cell(address) else { return };
        self.plans.access(location, &mut cell.history, true, &self.stack);
        cell.value = value;
        for check in &mut self.effects {
            check.access(location, Some(value), &self.stack, &self.mirror);
        }
    }
}
