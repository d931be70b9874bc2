//! Runs a random program on one abstract heap and on many concrete ones, and checks after every
//! statement that the first describes the others.

use proptest::prelude::*;
use uma_mil::{FieldId, Loc, Value};

use super::concrete::{CELLS, Concrete, ELEMENTS, class, the_static, variable};
use super::statements::{FIELDS, Offset, Statement, VARIABLES};
use crate::domain::{
    Bits, Call, Detail, Grouping, Heap, Impossible, Origin, Place, Region, Segment, Slot, SlotSet,
    Var, null,
};

const MAX_RUNS: usize = 24;
const ITERATIONS: usize = ELEMENTS - 2;

type Checked<T> = Result<T, TestCaseError>;

#[derive(Clone)]
pub struct States {
    /// `None` where the analysis holds that no run gets.
    pub heap: Option<Heap>,
    pub runs: Vec<Concrete>,
}

#[derive(Clone)]
struct Scope {
    visible: SlotSet,
    counter: Option<Value>,
    /// False inside a call that is not analysed.
    is_checked: bool,
}

pub fn run(program: &[Statement]) -> Checked<States> {
    let mut heap = Heap::empty();
    (0..VARIABLES).for_each(|index| heap.assign_null(variable(index)));
    let mut visible = SlotSet::default();
    let fields = (0..FIELDS).map(|field| Slot::Field(FieldId::from_u32(field)));
    fields.chain([Slot::ELEMENT, the_static()]).for_each(|slot| visible.insert(slot));
    let start: Vec<Statement> = (0..2).map(|var| Statement::New { var, site: 0 }).collect();
    let scope = Scope { visible, counter: None, is_checked: true };
    let states =
        scope.block(&start, States { heap: Some(heap), runs: vec![Concrete::default()] })?;
    scope.block(program, states)
}

fn origin(site: u32) -> Origin {
    Origin { family: class(), site: Some(Loc::from_u32(site)), context: 0 }
}

fn at() -> Loc {
    Loc::from_u32(9)
}

/// Gives a variable the value that has been put into `Var::Result`.
fn settle(heap: &mut Heap, var: usize) {
    heap.forget(|other| other == variable(var));
    heap.rename(Var::Result, variable(var));
}

fn add_slots(statements: &[Statement], slots: &mut SlotSet) {
    for statement in statements {
        match statement {
            Statement::Load { offset: Offset::Field(field), .. }
            | Statement::Store { offset: Offset::Field(field), .. } => {
                slots.insert(Slot::Field(FieldId::from_u32(*field)));
            }
            Statement::Load { .. } | Statement::Store { .. } | Statement::CopyElements { .. } => {
                slots.insert(Slot::ELEMENT)
            }
            Statement::LoadStatic(_) | Statement::StoreStatic(_) => slots.insert(the_static()),
            Statement::Clone { .. } => {
                (0..FIELDS).for_each(|field| slots.insert(Slot::Field(FieldId::from_u32(field))));
                slots.insert(Slot::ELEMENT);
            }
            Statement::IfEqual(_, _, a, b) | Statement::Either(a, b) => {
                [a, b].into_iter().for_each(|block| add_slots(block, slots))
            }
            Statement::Loop(body) | Statement::Call { body, .. } => add_slots(body, slots),
            Statement::New { .. }
            | Statement::Null(_)
            | Statement::Copy { .. }
            | Statement::Normalise(_) => {}
        }
    }
}

impl States {
    fn change(
        mut self,
        abstractly: impl FnOnce(&mut Heap) -> Result<(), Impossible>,
        concretely: impl Fn(&mut Concrete),
    ) -> States {
        self.heap = self.heap.and_then(|mut heap| abstractly(&mut heap).ok().map(|()| heap));
        self.runs.iter_mut().for_each(concretely);
        self
    }

    fn assume(
        &self,
        abstractly: impl FnOnce(&mut Heap) -> Result<(), Impossible>,
        holds: impl Fn(&Concrete) -> bool,
    ) -> States {
        let mut states = self.clone().change(abstractly, |_| {});
        states.runs.retain(holds);
        states
    }

    fn join(self, other: States) -> States {
        let heaps: Vec<&Heap> = self.heap.iter().chain(&other.heap).collect();
        let heap = (!heaps.is_empty()).then(|| Heap::join(&heaps, Detail::FULL));
        let runs = [self.runs, other.runs].concat();
        let stride = runs.len().div_ceil(MAX_RUNS).max(1);
        States { heap, runs: runs.into_iter().step_by(stride).collect() }
    }

    /// Applies `change` where none of the variables is null.
    fn unless_null(self, vars: &[usize], change: impl FnOnce(States) -> States) -> States {
        let Some((&var, rest)) = vars.split_first() else { return change(self) };
        let side = |is_null| {
            self.assume(
                |heap| heap.assume(variable(var), |_, region| (region == null()) == is_null),
                |run| run.variables[var].is_none() == is_null,
            )
        };
        let (skipped, changed) = (side(true), side(false).unless_null(rest, change));
        if skipped.heap.is_none() && skipped.runs.is_empty() {
            changed
        } else {
            skipped.join(changed)
        }
    }
}

impl Scope {
    fn block(&self, statements: &[Statement], mut states: States) -> Checked<States> {
        for statement in statements {
            states = self.execute(statement, states)?;
            for run in states.runs.iter().filter(|_| self.is_checked) {
                let verdict = states
                    .heap
                    .as_ref()
                    .map(|heap| heap.admits(&run.snapshot(|slot| self.visible.contains(slot))));
                prop_assert!(
                    verdict == Some(Ok(())),
                    "{verdict:?} after {statement:?}\n{run:?}\n{:?}",
                    states.heap
                );
            }
        }
        Ok(states)
    }

    fn place(&self, base: usize, offset: Offset) -> Place {
        let slot = match (offset, self.counter) {
            (Offset::Field(field), _) => Slot::Field(FieldId::from_u32(field)),
            (Offset::Counted(shift), Some(counter)) => {
                Slot::Element([Segment::Below, Segment::At, Segment::Above][(shift + 1) as usize](
                    counter,
                ))
            }
            _ => Slot::ELEMENT,
        };
        Place { base: Some(variable(base)), slot }
    }

    fn execute(&self, statement: &Statement, states: States) -> Checked<States> {
        let statics = Place { base: None, slot: the_static() };
        let assign = |states: States,
                      var: usize,
                      abstractly: &dyn Fn(&mut Heap) -> Result<(), Impossible>,
                      value: &dyn Fn(&mut Concrete) -> Option<usize>| {
            states.change(
                |heap| abstractly(heap).map(|()| settle(heap, var)),
                |run| run.variables[var] = value(run),
            )
        };
        Ok(match *statement {
            Statement::New { var, site } => {
                let region = || Region::fresh(smallvec::smallvec![class()], origin(site));
                assign(
                    states,
                    var,
                    &|heap| {
                        heap.allocate(Var::Result, region());
                        Ok(())
                    },
                    &|run| run.allocate([None; CELLS]),
                )
            }
            Statement::Null(var) => assign(
                states,
                var,
                &|heap| {
                    heap.assign_null(Var::Result);
                    Ok(())
                },
                &|_| None,
            ),
            Statement::Copy { var, from } => assign(
                states,
                var,
                &|heap| {
                    heap.copy(Var::Result, variable(from));
                    Ok(())
                },
                &|run| run.variables[from],
            ),
            Statement::Load { var, base, offset, pins } => states.unless_null(&[base], |states| {
                assign(
                    states,
                    var,
                    &|heap| heap.load(Var::Result, self.place(base, offset), false, pins),
                    &|run| *run.cell(base, offset),
                )
            }),
            Statement::Store { base, offset, value, refines } => {
                states.unless_null(&[base], |states| {
                    states.change(
                        |heap| heap.store(self.place(base, offset), variable(value), at(), refines),
                        |run| *run.cell(base, offset) = run.variables[value],
                    )
                })
            }
            Statement::LoadStatic(var) => assign(
                states,
                var,
                &|heap| heap.load(Var::Result, statics, false, crate::domain::Pins::Both),
                &|run| run.the_static,
            ),
            Statement::StoreStatic(var) => states.change(
                |heap| heap.store(statics, variable(var), at(), true),
                |run| run.the_static = run.variables[var],
            ),
            Statement::Clone { var, from } => states.unless_null(&[from], |states| {
                let copy =
                    |run: &mut Concrete| run.allocate(run.objects[run.variables[from].unwrap()]);
                assign(
                    states,
                    var,
                    &|heap| {
                        heap.allocate_like(Var::Result, variable(from), at(), true);
                        Ok(())
                    },
                    &copy,
                )
            }),
            Statement::CopyElements { from, to } => states.unless_null(&[from, to], |states| {
                let shift = |run: &mut Concrete| {
                    (0..3).rev().for_each(|index| {
                        *run.cell(to, Offset::Element(index + 1)) =
                            *run.cell(from, Offset::Element(index))
                    })
                };
                states.change(|heap| heap.copy_elements(variable(from), variable(to), at()), shift)
            }),
            Statement::Normalise(detail) => states.change(
                |heap| {
                    *heap = heap.normalised(detail);
                    Ok(())
                },
                |_| {},
            ),
            Statement::IfEqual(a, b, ref then, ref otherwise) => {
                let equal = states.assume(
                    |heap| heap.assume_equal(variable(a), variable(b)),
                    |run| run.variables[a] == run.variables[b],
                );
                let different = states.assume(
                    |heap| heap.assume_different(variable(a), variable(b)),
                    |run| run.variables[a] != run.variables[b],
                );
                self.block(then, equal)?.join(self.block(otherwise, different)?)
            }
            Statement::Either(ref first, ref second) => {
                self.block(first, states.clone())?.join(self.block(second, states)?)
            }
            Statement::Loop(ref body) => self.repeat(body, states)?,
            Statement::Call { result, args, ref body, grouping } => {
                self.call(result, args, body, grouping, states)?
            }
        })
    }

    /// Joins the first few iterations, whose joined heap is what each of them starts from.
    fn repeat(&self, body: &[Statement], states: States) -> Checked<States> {
        let counter = Value::from_u32(self.counter.map_or(100, |outer| outer.as_u32() + 1));
        let inner = Scope { counter: Some(counter), ..self.clone() };
        let mut latest = states.change(
            |_| Ok(()),
            |run| run.callers.push(([None; VARIABLES], std::mem::take(&mut run.counter))),
        );
        let mut all = latest.clone();
        for _ in 0..ITERATIONS {
            latest = inner.block(body, States { heap: all.heap.clone(), runs: latest.runs })?;
            latest = latest.change(
                |heap| {
                    heap.step_counter(counter, true);
                    Ok(())
                },
                |run| run.counter += 1,
            );
            all = all.join(latest.clone());
        }
        let forget =
            |part: Segment| if part.counter() == Some(counter) { Segment::Any } else { part };
        Ok(all.change(
            |heap| {
                heap.relabel_segments(forget);
                Ok(())
            },
            |run| run.counter = run.callers.pop().unwrap().1,
        ))
    }

    fn call(
        &self,
        result: usize,
        args: [usize; 2],
        body: &[Statement],
        grouping: Option<Grouping>,
        states: States,
    ) -> Checked<States> {
        let mut visible = SlotSet::default();
        add_slots(body, &mut visible);
        let bind = |heap: &mut Heap| {
            heap.refine(variable(args[0]), Bits::default())?;
            (0..).zip(args).for_each(|(index, arg)| heap.copy(Var::Actual(index), variable(arg)));
            heap.forget(|var| var == variable(result));
            *heap = heap.normalised(Detail::FULL);
            Ok(())
        };
        let enter = |run: &mut Concrete| {
            run.callers.push((run.variables, std::mem::take(&mut run.counter)));
            run.variables =
                std::array::from_fn(|index| args.get(index).and_then(|&arg| run.variables[arg]));
        };
        let States { heap, runs } = states.change(bind, enter);
        let divided = heap.map(|heap| {
            Call::new(heap, &visible, |_, _| true, grouping.unwrap_or(Grouping::AllInOne))
        });
        let start = divided.as_ref().filter(|_| grouping.is_some()).map(|(_, entry)| {
            let mut heap = entry.clone();
            (0..VARIABLES).for_each(|index| {
                if index < 2 {
                    heap.copy(variable(index), Var::Argument(index as u32))
                } else {
                    heap.assign_null(variable(index))
                }
            });
            heap.forget_unexposed_arguments();
            heap
        });
        let inner = Scope {
            visible: visible.clone(),
            counter: None,
            is_checked: self.is_checked && grouping.is_some(),
        };
        let mut after = inner.block(body, States { heap: start, runs })?;
        after.heap = divided.and_then(|(call, entry)| {
            let exit = match after.heap.take() {
                _ if grouping.is_none() => Heap::unknown_exit(&entry, &visible, origin(8)),
                exit => {
                    let mut exit = exit?;
                    exit.copy(Var::Result, variable(0));
                    exit.forget(|var| matches!(var, Var::Value(_)));
                    exit.normalised(Detail::FULL)
                }
            };
            let mut heap = call.finish(&exit, at(), true);
            settle(&mut heap, result);
            Some(heap)
        });
        for run in &mut after.runs {
            let returned = run.variables[0];
            (run.variables, run.counter) = run.callers.pop().unwrap();
            run.variables[result] = returned;
        }
        Ok(after)
    }
}
