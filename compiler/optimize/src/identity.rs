//! Identity hashes that do not depend on addresses or on the schedule.
//!
//! Each object whose identity hash may be asked for takes a number from a static counter when it is
//! made. The proofs see that counter like any other variable. Almost any object may seem to reach
//! `Object.toString`, so those that are hashed only there all get the same number.

use uma_mil::{
    BinaryOp, Callee, Constant, FuncId, Function, Native, Op, Program, Static, StaticId, Storage,
    Ty, Value,
};

use crate::rewrite::{self, Constants};
use crate::type_flow::TypeFlow;

/// The object whose identity hash an instruction may ask for, unless only to show it.
pub(crate) fn hashed_object(program: &Program, id: FuncId, inst: Value) -> Option<Value> {
    let is_method = |id: FuncId, class: &str, name: &str| {
        let function = &program.functions[id];
        function.name == name && program.classes[function.owner].name == class
    };
    let is_hash = |id| {
        is_method(id, "java.lang.Object", "hashCode")
            || is_method(id, "java.lang.System", "identityHashCode")
    };
    let data = &program.functions[id].values[inst];
    let object = match data.op {
        Op::Native(Native::Identity, ref args) => args[0],
        Op::Call(Callee::Direct(target), ref args) if is_hash(target) => args[0],
        Op::Call(Callee::Virtual(selector), ref args)
            if program.selectors[selector].name.contains("hashCode") =>
        {
            args[0]
        }
        _ => return None,
    };
    let mut frames = program.inlining_chain(data.loc);
    let is_shown =
        frames.any(|at| is_method(program.locations[at].method, "java.lang.Object", "toString"));
    (!is_shown && !is_hash(id)).then_some(object)
}

pub(crate) fn number_objects(program: &mut Program, flow: &TypeFlow) {
    let numbers_clones = flow.clones_identified(program);
    let is_numbered = |op: &Op| match *op {
        Op::New(class) => flow.needs_number(class),
        Op::Native(Native::Clone, _) => numbers_clones,
        _ => false,
    };
    let has_identity =
        |op: &Op| is_numbered(op) || matches!(*op, Op::New(class) if flow.needs_identity(class));
    let mut counter = None;
    for function in program.functions.values_mut() {
        if !function.values.values().any(|data| has_identity(&data.op)) {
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
        rewrite::insert_after(function, |function, object| match function.op(object) {
            op if is_numbered(op) => take_number(function, object, counter, one),
            op if has_identity(op) => vec![set_identity(function, object, one)],
            _ => Vec::new(),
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
    let store = function.add_value(Op::SetStatic(counter, next), None, loc);
    vec![number, next, store, set_identity(function, object, number)]
}

fn set_identity(function: &mut Function, object: Value, number: Value) -> Value {
    let (args, loc) = ([object, number].into_iter().collect(), function.values[object].loc);
    function.add_value(Op::Native(Native::SetIdentity, args), None, loc)
}
