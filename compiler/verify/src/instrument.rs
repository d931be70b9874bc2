//! Makes every function report its entry and return, its calls, allocations and accesses.

use uma_mil::{Args, Cfg, Native, Op, Program, Terminator, Ty, Value};

use crate::planter::{Planter, Spot};
use crate::probe::{Action, Instruction, Probe};

/// The instrumented program and its probes. `plant_more` adds those of the checks.
pub fn program(
    program: &Program,
    mut plant_more: impl FnMut(&mut Planter),
) -> (Program, Vec<Probe>) {
    let (mut instrumented, mut probes) = (program.clone(), Vec::new());
    for (id, function) in program.functions.iter().filter(|(_, function)| function.has_body()) {
        let cfg = Cfg::new(function);
        let mut planter = Planter::new(id, function, cfg.reverse_postorder(), &mut probes);
        plant_entries(program, &mut planter);
        plant_more(&mut planter);
        for &block in cfg.reverse_postorder() {
            let data = &function.blocks[block];
            data.insts.iter().for_each(|&inst| plant_action(program, &mut planter, inst));
            if let Terminator::Return(result) = data.terminator {
                planter.plant(Spot::End(block), Probe::Return, result);
            }
        }
        instrumented.functions[id] = planter.finish();
    }
    if uma_mil::checks_itself()
        && let Err(error) = instrumented.verify()
    {
        panic!("after instrumentation: {error}");
    }
    (instrumented, probes)
}

/// Where control comes into the function from another: at its start, and at its handlers.
fn plant_entries(program: &Program, planter: &mut Planter) {
    let function = planter.original;
    let start = Spot::Start(function.entry());
    let params = &function.blocks[function.entry()].params;
    planter.plant(start, Probe::Enter(planter.id), params.iter().copied());
    if planter.id == program.known.entry {
        let instruction = Instruction { value: params[0], user_loc: None };
        let probe = Probe::Action(instruction, Action::New(program.known.string_array));
        let length = planter.compute(Op::Length(params[0]), Ty::I32);
        planter.plant(start, probe, [params[0], length]);
    }
    for &block in planter.blocks.iter().filter(|&&block| function.is_handler(block)) {
        let catch = function.blocks[block].insts[0];
        planter.plant(Spot::Start(block), Probe::Catch(block, function.values[catch].loc), [catch]);
    }
}

fn plant_action(program: &Program, planter: &mut Planter, inst: Value) {
    let data = &planter.original.values[inst];
    let is_immutable = |field| program.classes[program.fields[field].owner].is_immutable;
    let mut words = data.op.operands();
    let action = match data.op {
        Op::Call(..) | Op::InitClass(_) => {
            words.clear();
            Action::Call
        }
        Op::New(class) | Op::NewArray { class, .. } => {
            words.insert(0, inst);
            Action::New(class)
        }
        Op::SetField { field, .. } if field == program.known.string_value => {
            words.remove(0);
            Action::Freeze
        }
        Op::GetField { field, .. } | Op::SetField { field, .. } if is_immutable(field) => return,
        Op::GetField { field, .. } => Action::GetField(field),
        Op::SetField { field, .. } => Action::SetField(field),
        Op::GetStatic(id) => Action::GetStatic(id),
        Op::SetStatic(id, _) => Action::SetStatic(id),
        Op::GetElement { .. } => Action::GetElement,
        Op::SetElement { .. } => Action::SetElement,
        Op::Native(native, _) => match native_action(program, planter, inst, native, &mut words) {
            Some(action) => action,
            None => return,
        },
        _ => return,
    };
    let spot = if words.first() == Some(&inst) { Spot::After(inst) } else { Spot::Before(inst) };
    let user_loc = program.user_location(data.loc).map(|_| data.loc);
    planter.plant(spot, Probe::Action(Instruction { value: inst, user_loc }, action), words);
}

/// `words` start as the native's arguments.
fn native_action(
    program: &Program,
    planter: &mut Planter,
    inst: Value,
    native: Native,
    words: &mut Args,
) -> Option<Action> {
    Some(match native {
        Native::ArrayCopy => Action::CopyElements,
        Native::Write => Action::Print,
        Native::Read | Native::NanoTime | Native::CurrentTimeMillis => Action::Input,
        Native::Exit => Action::Exit,
        Native::Clone | Native::NewArrayLike => {
            let length = Op::Native(Native::ArrayLength, [inst].into_iter().collect());
            *words = [inst, planter.compute(length, Ty::I32), words[0]].into_iter().collect();
            if native == Native::Clone { Action::Clone } else { Action::NewLike }
        }
        Native::StackTrace | Native::DoubleToString | Native::FloatToString => {
            let characters = Op::GetField { object: inst, field: program.known.string_value };
            *words = [inst, planter.compute(characters, Ty::Ref)].into_iter().collect();
            Action::NewString
        }
        _ => return None,
    })
}
