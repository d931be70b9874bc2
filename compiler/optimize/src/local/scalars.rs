//! Scalar replacement: an object that is only ever loaded from and stored to becomes one variable
//! for each field. So does a short array whose indices are all constants.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{Cfg, Constant, FieldId, Function, Op, Program, SsaBuilder, Ty, Value, Variable};

use crate::rewrite::{Constants, Substitution};

const LONGEST_ARRAY: i32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Field(FieldId),
    Element(i32),
}

/// A load, or a store of `stored`.
struct Access {
    object: Value,
    slot: Slot,
    stored: Option<Value>,
}

impl Access {
    fn of(function: &Function, inst: Value) -> Option<Access> {
        let element = |index| match function.constant(index)? {
            Constant::I32(index) => Some(Slot::Element(index)),
            _ => None,
        };
        let (object, slot, stored) = match *function.op(inst) {
            Op::GetField { object, field } => (object, Slot::Field(field), None),
            Op::SetField { object, field, value } => (object, Slot::Field(field), Some(value)),
            Op::GetElement { array, index, .. } => (array, element(index)?, None),
            Op::SetElement { array, index, value, .. } => (array, element(index)?, Some(value)),
            _ => return None,
        };
        Some(Access { object, slot, stored })
    }
}

pub(crate) fn replace_scalars(program: &Program, function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let local = local_objects(function, &cfg);
    if local.iter().next().is_none() {
        return false;
    }
    let local_access = |function: &Function, inst| {
        Access::of(function, inst).filter(|access| local.contains(access.object))
    };
    let insts: Vec<_> = (cfg.reverse_postorder().iter())
        .flat_map(|&block| function.blocks[block].insts.iter().map(move |&inst| (block, inst)))
        .filter(|&(_, inst)| local.contains(inst) || local_access(function, inst).is_some())
        .collect();

    let mut ssa = SsaBuilder::new(&cfg);
    let mut variables: FxHashMap<(Value, Slot), Variable> = FxHashMap::default();
    let mut slots_of: SecondaryMap<Value, Vec<(Variable, Ty)>> = SecondaryMap::new();
    for &(_, inst) in &insts {
        let Some(access) = local_access(function, inst) else { continue };
        let Some(ty) = function.values[access.stored.unwrap_or(inst)].ty else { continue };
        variables.entry((access.object, access.slot)).or_insert_with(|| {
            let variable = ssa.declare(ty, function.values[access.object].loc);
            slots_of[access.object].push((variable, ty));
            variable
        });
    }

    let mut constants = Constants::default();
    let mut substitution = Substitution::default();
    let mut loads_from_outside = Vec::new();
    for &(block, inst) in &insts {
        for &(variable, ty) in &slots_of[inst] {
            ssa.define(variable, block, constants.get(function, Constant::zero(ty)));
        }
        let Some(access) = local_access(function, inst) else { continue };
        let variable = variables[&(access.object, access.slot)];
        match (access.stored, ssa.defined_in(variable, block)) {
            (Some(value), _) => ssa.define(variable, block, value),
            (None, Some(value)) => substitution.replace(function, inst, value),
            (None, None) => loads_from_outside.push((block, inst, variable, access)),
        }
    }
    let mut merged = Vec::new();
    for (block, load, variable, access) in loads_from_outside {
        let value = ssa.value_at_entry(function, variable, block);
        substitution.replace(function, load, value);
        merged.push((value, access));
    }
    ssa.finish(function);
    for (value, access) in merged {
        name_after_slot(program, function, value, &access);
    }

    let mut removed = EntitySet::new();
    removed.extend(insts.iter().map(|&(_, inst)| inst));
    for &block in cfg.reverse_postorder() {
        function.retain_insts(block, |inst| !removed.contains(inst));
    }
    substitution.apply(function, &cfg);
    constants.place(function);
    true
}

/// The allocations that are used only as the object of an [`Access`].
fn local_objects(function: &Function, cfg: &Cfg) -> EntitySet<Value> {
    let mut local = EntitySet::new();
    for &block in cfg.reverse_postorder() {
        let data = &function.blocks[block];
        for &inst in &data.insts {
            let op = function.op(inst);
            let mut escape = |value| {
                local.remove(value);
            };
            match Access::of(function, inst) {
                Some(access) => access.stored.into_iter().for_each(escape),
                None => op.for_each_operand(&mut escape),
            }
            let is_small = match *op {
                Op::NewArray { length, .. } => {
                    matches!(function.constant(length), Some(Constant::I32(0..=LONGEST_ARRAY)))
                }
                _ => matches!(op, Op::New(_)),
            };
            if is_small {
                local.insert(inst);
            }
        }
        data.terminator.for_each_use(|value| {
            local.remove(value);
        });
    }
    local
}

/// Calls a nameless parameter `object.field`, if the source has a name for the object.
fn name_after_slot(program: &Program, function: &mut Function, value: Value, access: &Access) {
    let data = &function.values[value];
    if let (Op::Param, None, Some(object)) =
        (&data.op, &data.name, &function.values[access.object].name)
    {
        let name = match access.slot {
            Slot::Field(field) => format!("{object}.{}", program.fields[field].name),
            Slot::Element(index) => format!("{object}[{index}]"),
        };
        function.values[value].name = Some(name.into());
    }
}
