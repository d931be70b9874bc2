//! Runs a class's initialiser at the start of the program, where nobody could tell that from
//! running it at first use.

use cranelift_entity::EntitySet;
use uma_mil::{Callee, Function, Op, Program};

use super::evaluate::Evaluator;

pub(crate) fn run_early(program: &mut Program) {
    let mut evaluator = Evaluator::new(program);
    // The main class is initialised first anyway.
    let main = initialised_by(&program.functions[program.known.entry]);
    for (class, data) in &program.classes {
        let is_used = data.initialiser.is_some_and(|body| program.functions[body].has_body());
        if is_used && !data.is_library && !main.contains(class) {
            evaluator.is_self_contained(class);
        }
    }
    let mut early = evaluator.finish();
    early.retain(|&class| !program.classes[class].is_library);
    let bodies: Vec<_> =
        early.into_iter().filter_map(|class| program.classes[class].initialiser.take()).collect();

    let entry = &program.functions[program.known.entry];
    let sets_up_library = |op: &Op| match *op {
        Op::Call(Callee::Direct(callee), _) => program.is_library(callee),
        Op::InitClass(_) => false,
        _ => true,
    };
    let insts = &entry.blocks[entry.entry()].insts;
    let index = insts.iter().take_while(|&&inst| sets_up_library(entry.op(inst))).count();

    let entry = &mut program.functions[program.known.entry];
    let (start, loc) = (entry.entry(), entry.loc);
    let call =
        |body| entry.add_value(Op::Call(Callee::Direct(body), Default::default()), None, loc);
    let calls: Vec<_> = bodies.into_iter().map(call).collect();
    entry.blocks[start].insts.splice(index..index, calls);
}

fn initialised_by(function: &Function) -> EntitySet<uma_mil::ClassId> {
    let mut classes = EntitySet::new();
    classes.extend(function.values.values().filter_map(|data| match data.op {
        Op::InitClass(class) => Some(class),
        _ => None,
    }));
    classes
}
