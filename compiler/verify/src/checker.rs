//! Takes in what the probes report, and hands it to each check.

use uma_dependence::Analysis;
use uma_mil::{ClassId, FuncId, Program};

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
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis, assumed: &[usize]) -> Checker<'a> {
        Checker {
            program,
            stack: Stack::new(program.functions[program.known.entry].loc),
            mirror: Mirror::new(program),
            plans: PlanCheck::new(program, &analysis.sites, assumed),
            shapes: ShapeCheck::new(program, &analysis.shapes),
        }
    }

    pub fn plant(&self, planter: &mut Planter) {
        self.shapes.plant(planter);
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
            others: vec![self.shapes.finish()],
        }
    }

    pub fn observe(&mut self, probe: &Probe, words: &[u64]) {
        if self.mirror.is_full() {
            return;
        }
        let frame = words.as_ptr().addr();
        match *probe {
            Probe::Enter(function) => self.enter(function, frame),
            Probe::Return => {
                let caller = self.stack.depth() - 1;
                self.plans.unwind(caller, None);
                self.stack.resume(caller);
            }
            Probe::Catch(handler, loc) => {
                let depth = self.stack.find(frame);
                self.plans.unwind(depth, Some((handler, loc)));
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
        }
    }

    fn enter(&mut self, function: FuncId, frame: usize) {
        let owner = self.program.functions[function].owner;
        if function == self.program.known.report_uncaught {
            self.plans.unwind(0, None);
            self.stack.resume(0);
        } else if self.program.classes[owner].initialiser == Some(function) {
            self.plans.affect(Effect::Initialisation, &self.stack);
        }
        self.stack.enter(frame);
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
                self.plans.affect(Effect::Output, &self.stack);
            }
            Action::Input => self.plans.affect(Effect::Input, &self.stack),
            Action::Exit => self.plans.affect(Effect::Exit, &self.stack),
        }
    }

    /// Of the objects that the runtime makes, only a string's characters can be copied.
    fn class_of(&self, object: u64) -> ClassId {
        self.mirror.object(object).map_or(self.program.known.char_array, |object| object.class)
    }

    fn allocate(&mut self, object: u64, class: ClassId, length: u64) {
        let serial = self.mirror.allocate(object, class, length);
        self.plans.allocate(serial, &self.stack);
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
        cell.value
    }

    fn write(&mut self, address: Address, value: u64) {
        let Some((location, cell)) = self.mirror.cell(address) else { return };
        self.plans.access(location, &mut cell.history, true, &self.stack);
        cell.value = value;
    }
}
