//! The small functions between compiled code and the runtime.

use cranelift_codegen::ir::{InstBuilder, MemFlagsData, types};
use uma_mil::FuncId;
use uma_runtime::Routine;

use super::clif_type;
use super::emitter::Emitter;
use crate::symbol::{Symbol, Unit};

/// Calls `function` with arguments from an array of words, and returns its result as a word.
pub fn entry(out: &mut Emitter, function: FuncId) {
    let words = out.start()[0];
    let params = &out.plan.program.functions[function].params;
    let load =
        |(index, &ty)| out.ins().load(clif_type(ty), MemFlagsData::trusted(), words, 8 * index);
    let args: Vec<_> = (0..).zip(params).map(load).collect();
    let callee = out.unit(Unit::Function(function));
    let call = out.ins().call(callee, &args);
    let result = match out.inst_results(call).first() {
        Some(&result) => out.as_word(result),
        None => out.word(0),
    };
    out.ins().return_(&[result]);
}

/// Calls `routine` with the thread, the stub's frame and its arguments.
pub fn stub(out: &mut Emitter, routine: Routine) {
    let words = out.start();
    let mut args = vec![out.thread(), out.ins().get_frame_pointer(types::I64)];
    args.extend(words);
    out.call_runtime(Symbol::Routine(routine), &args, None);
    out.ins().return_(&[]);
}
