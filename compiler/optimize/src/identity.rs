//! Identity hashes that do not depend on addresses or on the schedule.
//!
//! Each object whose identity hash may be asked for takes a number from a static counter when it is
//! made. The proofs see that counter like any other variable.

use uma_mil::{
    BinaryOp, Constant, Function, Native, Op, Program, Static, StaticId, Storage, Ty, Value,
};

use crate::rewrite::{self, Constants};
use crate::type_flow::TypeFlow;

pub(crate) fn number_objects(program: &mut Program, flow: &TypeFlow) {
    let numbers_clones = flow.clones_identified(program);
    let is_numbered = |op: &Op| match *op {
        Op::New(class) => flow.needs_identity(class),
        Op::Native(Native::Clone, _) => numbers_clones,
        _ => false,
    };
    let mut counter = None;
    for function in program.functions.values_mut() {
        if !function.values.values().any(|data| is_numbered(&data.op)) {
            continue;
        }
        let counter = *counter.get_or_insert_with(|| {
            program.statics.push(Static {
                name: "identityHashCounter".into(),
                owner: program.known.object,
                storage: Storage::Int,
                is_final: false,
            })
        });
        let mut constants = Constants::default();
        let one = constants.get(function, Constant::I32(1));
        rewrite::insert_after(function, |function, object| {
            if is_numbered(function.op(object)) {
                take_number(function, object, counter, one)
            } else {
                Vec::new()
            }
        });
        constants.place(function);
    }
}

fn take_number(
    function: &mut Function,
    object: Value,
    counter: StaticId,
    one: Value,
) -> Vec<Value> {
    let loc = function.values[object].loc;
    let number = function.add_value(Op::GetStatic(counter), Some(Ty::I32), loc);
    let next = function.add_value(Op::Binary(BinaryOp::Add, number, one), Some(Ty::I32), loc);
    let args = [object, number].into_iter().collect();
    vec![
        number,
        next,
        function.add_value(Op::SetStatic(counter, next), None, loc),
        function.add_value(Op::Native(Native::SetIdentity, args), None, loc),
    ]
}
