//! Rewrites a program with what type flow has found.

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{
    Callee, Check, ClassId, ClassKind, Comparison, Constant, FuncId, Function, Native, Op, Program,
    Selector, SelectorId, Storage, Value,
};

use super::TypeFlow;
use super::sets::ClassSet;
use crate::rewrite::{self, Constants};

/// The object on whose class the instruction depends.
pub(super) fn subject(op: &Op) -> Option<Value> {
    match *op {
        Op::InstanceOf { object, .. }
        | Op::Check(Check::Cast { object, .. } | Check::Store { array: object, .. }) => {
            Some(object)
        }
        Op::Call(Callee::Virtual(_), ref args) | Op::Native(Native::Clone, ref args) => {
            Some(args[0])
        }
        _ => None,
    }
}

impl TypeFlow {
    /// Gives each virtual call a selector with just its receivers, or makes it direct. Folds type
    /// tests, spells out clones of one class, and drops the bodies of functions that cannot run.
    /// Returns the functions in which other passes may now find more to do.
    pub fn narrow(&self, program: &mut Program) -> EntitySet<FuncId> {
        let mut changed = EntitySet::new();
        let mut selectors = Selectors { new: PrimaryMap::new(), known: FxHashMap::default() };
        for id in program.functions.keys() {
            let declaration = program.functions[id].without_body();
            let mut function = std::mem::replace(&mut program.functions[id], declaration);
            if !self.reached.contains(id) {
                continue;
            }
            let mut narrowing = Narrowing { program, flow: self, id, selectors: &mut selectors };
            if narrowing.run(&mut function) {
                changed.insert(id);
            }
            program.functions[id] = function;
        }
        program.selectors = selectors.new;
        changed
    }
}

struct Selectors {
    new: PrimaryMap<SelectorId, Selector>,
    known: FxHashMap<(SelectorId, ClassSet), Callee>,
}

struct Narrowing<'a> {
    program: &'a Program,
    flow: &'a TypeFlow,
    id: FuncId,
    selectors: &'a mut Selectors,
}

impl Narrowing<'_> {
    fn run(&mut self, function: &mut Function) -> bool {
        let mut changed = false;
        let mut constants = Constants::default();
        let mut passing = EntitySet::new();
        let mut clones = FxHashMap::default();
        for inst in function.values.keys() {
            if subject(function.op(inst)).is_none() {
                continue;
            }
            let Some(&set) = self.flow.subjects.get(&(self.id, inst)) else {
                // It is in no reachable block, and must not keep a stale selector.
                function.values[inst].op = Op::Param;
                continue;
            };
            let classes = self.flow.sets.members(set);
            let count = |of| classes.iter().filter(|&&c| self.program.is_subtype(c, of)).count();
            let op = match *function.op(inst) {
                Op::Call(Callee::Virtual(selector), ref args) => {
                    let callee = self.callee(selector, set);
                    changed |= self.is_sharper(selector, callee);
                    function.values[inst].op = Op::Call(callee, args.clone());
                    continue;
                }
                _ if set == ClassSet::ANY => continue,
                Op::InstanceOf { class, .. } if count(class) == 0 => Op::Const(Constant::I32(0)),
                Op::InstanceOf { object, class } if count(class) == classes.len() => {
                    Op::Compare(Comparison::Ne, object, constants.get(function, Constant::Null))
                }
                Op::Check(Check::Cast { class, .. }) if count(class) == classes.len() => {
                    passing.insert(inst);
                    continue;
                }
                Op::Check(Check::Store { .. }) if self.store_passes(inst, &classes) => {
                    passing.insert(inst);
                    continue;
                }
                Op::Native(Native::Clone, ref args) if self.is_one_object_class(&classes) => {
                    clones.insert(inst, (args[0], classes[0]));
                    Op::New(classes[0])
                }
                _ => continue,
            };
            function.values[inst].op = op;
            changed = true;
        }
        for block in function.blocks.keys() {
            changed |= function.retain_insts(block, |inst| !passing.contains(inst));
        }
        if !clones.is_empty() {
            rewrite::insert_after(function, |function, copy| match clones.get(&copy) {
                Some(&(original, class)) => self.copy_fields(function, class, original, copy),
                None => Vec::new(),
            });
        }
        if changed {
            constants.place(function);
        }
        changed
    }

    fn callee(&mut self, selector: SelectorId, receivers: ClassSet) -> Callee {
        *self.selectors.known.entry((selector, receivers)).or_insert_with(|| {
            let old = &self.program.selectors[selector];
            let classes = self.flow.sets.members(receivers);
            let rows: Vec<(ClassId, FuncId)> =
                classes.iter().filter_map(|&class| Some((class, old.target(class)?))).collect();
            match rows.first() {
                Some(&(_, only)) if rows.iter().all(|row| row.1 == only) => Callee::Direct(only),
                _ => Callee::Virtual(
                    self.selectors.new.push(Selector { name: old.name.clone(), rows }),
                ),
            }
        })
    }

    /// Whether the call has become direct, or impossible.
    fn is_sharper(&self, old: SelectorId, new: Callee) -> bool {
        match new {
            Callee::Direct(_) => true,
            Callee::Virtual(new) => {
                self.selectors.new[new].rows.is_empty()
                    && !self.program.selectors[old].rows.is_empty()
            }
        }
    }

    fn store_passes(&self, check: Value, arrays: &[ClassId]) -> bool {
        let stored = self.flow.stored[&(self.id, check)];
        let values = self.flow.sets.members(stored);
        arrays.iter().all(|&array| match self.program.classes[array].kind {
            ClassKind::Array(Storage::Ref(element)) if element != self.program.known.object => {
                stored != ClassSet::ANY
                    && values.iter().all(|&value| self.program.is_subtype(value, element))
            }
            _ => true,
        })
    }

    fn is_one_object_class(&self, classes: &[ClassId]) -> bool {
        matches!(*classes, [class] if self.program.classes[class].kind == ClassKind::Concrete)
    }

    fn copy_fields(
        &self,
        function: &mut Function,
        class: ClassId,
        original: Value,
        copy: Value,
    ) -> Vec<Value> {
        let loc = function.values[copy].loc;
        let copy_field = |field| {
            let ty = self.program.fields[field].storage.ty();
            let value = function.add_value(Op::GetField { object: original, field }, Some(ty), loc);
            [value, function.add_value(Op::SetField { object: copy, field, value }, None, loc)]
        };
        self.program.all_fields(class).into_iter().flat_map(copy_field).collect()
    }
}
