//! The stated effects of native methods, and of code that the analysis cannot see.

use uma_mil::{FieldId, FuncId, Native, Op, Storage, Value};

use super::{Site, Solution, Transfer};
use crate::{
    Bound, Slot,
    naming::{Label, Name},
    solver::{Load, OutOfSteps, Var},
    timeline::Moment,
};

impl Transfer<'_> {
    /// Solves one native instruction as if it were a method, with its operands as parameters.
    pub fn solve_native(mut self, id: FuncId, inst: Value) -> Result<Solution, OutOfSteps> {
        let function = &self.program.functions[id];
        if let Op::Native(native, args) = function.op(inst) {
            let mut params = vec![Var::EMPTY; args.len()];
            for (index, &arg) in args.iter().enumerate().filter(|it| function.is_ref(*it.1)) {
                params[index] = self.solver.param(index as u32, self.effects.bounds.of(id, arg));
            }
            let loc = Some(function.values[inst].loc);
            let site = Site { name: Name::of(inst), loc, moment: Moment::default(), handler: None };
            let result = self.native(site, (id, inst), *native, &params, &|_| false);
            self.solver.copy(result, self.returned);
        }
        self.finish()
    }

    /// `is_replaced` tells the fields of the result that are overwritten before any use.
    pub(super) fn native(
        &mut self,
        site: Site,
        (id, inst): (FuncId, Value),
        native: Native,
        args: &[Var],
        is_replaced: &dyn Fn(FieldId) -> bool,
    ) -> Var {
        let (program, effects, witness) = (self.program, self.effects, self.witness(site));
        let bound =
            |index: usize| effects.bounds.of(id, program.functions[id].op(inst).operands()[index]);
        let flags = &mut self.solution.graph;
        match native {
            Native::ArrayCopy => {
                for slot in effects.hierarchy.element_slots(program, bound(0)) {
                    if effects.hierarchy.may_have(program, bound(2), slot) {
                        let element = self.read_slot(site, args[0], slot);
                        self.write(site, args[2], slot, element);
                    }
                }
            }
            Native::Clone => {
                let copy = self.allocate(site, inst, bound(0));
                for slot in effects.hierarchy.cloned_slots(program, bound(0)) {
                    let content = self.read_slot(site, args[0], slot);
                    if !matches!(slot, Slot::Field(field) if is_replaced(field)) {
                        self.write(site, copy, slot, content);
                    }
                }
                return copy;
            }
            Native::NewArrayLike => return self.allocate(site, inst, bound(0)),
            Native::Write => {
                flags.prints.get_or_insert(witness);
                self.solver.access(args[1], Slot::Element(Storage::Char), false, witness);
            }
            Native::Read => {
                flags.reads_outside.get_or_insert(witness);
                self.solver.access(args[0], Slot::Element(Storage::Char), true, witness);
            }
            Native::Exit => _ = flags.exits.get_or_insert(witness),
            Native::NanoTime | Native::CurrentTimeMillis => {
                flags.reads_outside.get_or_insert(witness);
            }
            // These see only numbers, immutable objects, and what is fixed when an object is made.
            Native::Math(_)
            | Native::ArrayLength
            | Native::ClassOf
            | Native::IsInstance
            | Native::Identity
            | Native::SetIdentity
            | Native::StackTrace
            | Native::DoubleToString
            | Native::FloatToString
            | Native::ParseDouble
            | Native::ParseFloat
            | Native::CharacterKind
            | Native::ToUpperCase
            | Native::ToLowerCase => {}
        }
        Var::EMPTY
    }

    fn read_slot(&mut self, site: Site, base: Var, slot: Slot) -> Var {
        let storage = match slot {
            Slot::Field(field) => self.program.fields[field].storage,
            Slot::Element(element) => element,
            _ => Storage::Ref(self.program.known.object),
        };
        self.read(site, base, slot, storage)
    }

    /// Anything at all may happen to the statics, the arguments and whatever they reach.
    pub(super) fn unknown_code(&mut self, site: Site, args: &[Var]) -> Var {
        let (all, fresh) = (self.solver.var(), self.fresh_structure(site));
        args.iter().chain([&fresh]).for_each(|&arg| self.solver.copy(arg, all));
        let label = Label::new(site.name, Bound::below(self.program.known.object));
        let witness = self.witness(site);
        for base in [Var::STATICS, all] {
            self.solver.load_into(base, Load { slot: Slot::Any, label, time: u64::MAX }, all);
            self.solver.access(base, Slot::Any, false, witness);
            self.write(site, base, Slot::Any, all);
        }
        self.throw(site, all);
        let flags = &mut self.solution.graph;
        for flag in [
            &mut flags.prints,
            &mut flags.reads_outside,
            &mut flags.exits,
            &mut flags.initialises_more,
        ] {
            flag.get_or_insert(witness);
        }
        all
    }
}
