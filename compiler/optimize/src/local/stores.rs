//! Removes stores to a new object that nothing can see: those that a later one in the block
//! overwrites before the object escapes, and those of the zero that the field already holds.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use uma_mil::{Cfg, Constant, FieldId, Function, Op, Value};

pub(crate) fn remove_overwritten_stores(function: &mut Function) {
    let mut dead = EntitySet::new();
    for &block in Cfg::new(function).reverse_postorder() {
        // The objects that nothing but stores has touched, with the last store to each field.
        let mut unseen: FxHashMap<Value, FxHashMap<FieldId, Value>> = FxHashMap::default();
        for &inst in &function.blocks[block].insts {
            match *function.op(inst) {
                Op::New(_) => {
                    unseen.insert(inst, FxHashMap::default());
                }
                Op::SetField { object, field, value } => {
                    unseen.remove(&value);
                    let Some(stores) = unseen.get_mut(&object) else { continue };
                    dead.extend(stores.insert(field, inst));
                    if function.constant(value).is_some_and(|c| c == Constant::zero(c.ty())) {
                        dead.insert(inst);
                    }
                }
                ref op => op.for_each_operand(|operand| {
                    unseen.remove(&operand);
                }),
            }
        }
        function.retain_insts(block, |inst| !dead.contains(inst));
    }
}
