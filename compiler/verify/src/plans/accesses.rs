//! Finds the accesses and outside effects whose order a plan's stages would change.
//!
//! An access is tested only against its variable's history. The time of an earlier access tells
//! which activation holds both, so the cost does not grow with the depth of nesting.

use uma_mil::{Loc, Program};

use super::PlanCheck;
use super::activation::{Activation, Suspicion};
use super::claim::Stage;
use super::history::{History, Stamp, Time};
use crate::mirror::Location;
use crate::names;
use crate::report::Finding;
use crate::stack::Stack;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Output,
    Input,
    Exit,
    Initialisation,
}

/// Where an access was made, and whether it wrote.
type Touch = (Loc, bool);

fn conflict(
    program: &Program,
    who: &str,
    location: Location,
    earlier: Touch,
    later: Touch,
) -> Suspicion {
    let what = format!("{who} conflict over {}", names::member(program, location.member));
    let earlier = (earlier.0, if earlier.1 { "written here" } else { "read here" });
    let later = (later.0, if later.1 { "then written here" } else { "then read here" });
    Suspicion { finding: Finding::new(what, [earlier, later]), is_heap_conflict: true }
}

/// How many of the activations had started by `time`.
fn level(live: &[Activation], time: Time) -> usize {
    live.partition_point(|activation| activation.start <= time)
}

impl PlanCheck<'_> {
    fn stage(&self, index: usize, stack: &Stack) -> Stage {
        let activation = &self.live[index];
        self.claims[activation.claim].stage(stack.current(activation.depth))
    }

    /// The indices of those of the first `count` activations that are in the same frame as the last.
    fn frame_below(&self, count: usize) -> std::ops::Range<usize> {
        let Some(last) = self.live[..count].last() else { return 0..0 };
        let outer = self.live[..count].iter().rposition(|other| other.depth != last.depth);
        outer.map_or(0, |index| index + 1)..count
    }

    pub fn allocate(&mut self, serial: u64, stack: &Stack) {
        for index in self.frame_below(self.live.len()) {
            if self.stage(index, stack) == Stage::Ahead {
                self.live[index].private.push(serial);
            }
        }
    }

    pub fn access(
        &mut self,
        location: Location,
        history: &mut History,
        is_write: bool,
        stack: &Stack,
    ) {
        let Some(innermost_start) = self.live.last().map(|activation| activation.start) else {
            return;
        };
        let touch = (stack.place(), is_write);
        self.test_pair(location, history.write, true, touch, stack);
        if is_write {
            history
                .reads
                .iter()
                .for_each(|&read| self.test_pair(location, read, false, touch, stack));
        }
        self.test_tails(location, touch, stack);
        if self.is_set_up_ahead(location, touch, stack) {
            return;
        }
        let stamp = Stamp::new(self.now, touch.0);
        if is_write {
            history.add_write(stamp);
        } else {
            history.add_read(stamp, innermost_start, |time| level(&self.live, time));
        }
    }

    /// An activation in an outer frame has both accesses under one instruction, so it is left out.
    fn test_pair(
        &mut self,
        location: Location,
        earlier: Stamp,
        was_write: bool,
        later: Touch,
        stack: &Stack,
    ) {
        for index in self.frame_below(level(&self.live, earlier.time())) {
            let stage = self.stage(index, stack);
            let activation = &mut self.live[index];
            let is_across = earlier.time() < activation.boundary;
            if stage == Stage::Ahead || stage == Stage::Bulk && is_across {
                let claim = &self.claims[activation.claim];
                activation.suspect(stage == Stage::Ahead, || {
                    let who = match stage {
                        Stage::Ahead if !is_across => {
                            "what runs ahead and the work before it".into()
                        }
                        _ => format!("two {}", claim.parts()),
                    };
                    conflict(self.program, &who, location, (earlier.loc(), was_write), later)
                });
            }
        }
    }

    /// An iteration's tail runs after its bulk, wherever it stands in the code.
    fn test_tails(&mut self, location: Location, touch: Touch, stack: &Stack) {
        for &index in &self.tailed {
            let stage = self.stage(index, stack);
            let activation = &mut self.live[index];
            if stage == Stage::InOrder {
                let known = activation.tail.entry(location).or_insert(touch);
                *known = if touch.1 { touch } else { *known };
            } else if let Some(&earlier) =
                activation.tail.get(&location).filter(|it| it.1 || touch.1)
            {
                let who = "an iteration's tail and its later work";
                activation.suspect(stage == Stage::Ahead, || {
                    conflict(self.program, who, location, earlier, touch)
                });
            }
        }
    }

    /// Whether what runs ahead is using an object of its own. It may write to no other.
    fn is_set_up_ahead(
        &mut self,
        location: Location,
        (at, is_write): Touch,
        stack: &Stack,
    ) -> bool {
        let mut is_private = false;
        for index in self.frame_below(self.live.len()) {
            if self.stage(index, stack) != Stage::Ahead {
                continue;
            }
            let activation = &mut self.live[index];
            if activation.private.binary_search(&location.object).is_ok() {
                is_private = true;
            } else if is_write {
                activation.complain(true, || {
                    let member = names::member(self.program, location.member);
                    Finding::new(
                        format!("what runs ahead changes {member}"),
                        [(at, "written here")],
                    )
                });
            }
        }
        is_private
    }

    pub fn affect(&mut self, effect: Effect, stack: &Stack) {
        let at = stack.place();
        for index in 0..self.live.len() {
            let stage = self.stage(index, stack);
            let activation = &mut self.live[index];
            let claim = &self.claims[activation.claim];
            let what = match effect {
                _ if stage == Stage::InOrder && claim.as_loop().is_none() => continue,
                Effect::Output | Effect::Input if claim.is_pretence => {
                    let first = &mut activation.effects[usize::from(effect == Effect::Input)];
                    if first.time() == 0 {
                        *first = Stamp::new(self.now, at);
                    }
                    let places = [(first.loc(), "here"), (at, "then here")];
                    let verb =
                        if effect == Effect::Input { "read input or the clock" } else { "print" };
                    if first.time() < activation.boundary {
                        activation.complain(false, || {
                            Finding::new(format!("two {} {verb}", claim.parts()), places)
                        });
                    }
                    continue;
                }
                Effect::Initialisation if claim.is_pretence => continue,
                Effect::Output
                    if stage == if claim.prints() { Stage::Bulk } else { Stage::InOrder } =>
                {
                    continue;
                }
                Effect::Output => "something is printed that would not be kept in order",
                Effect::Input => "input or the clock is read meanwhile",
                Effect::Exit => "the program is ended meanwhile",
                Effect::Initialisation => "a class is initialised meanwhile",
            };
            activation.complain(stage == Stage::Ahead, || Finding::new(what, [(at, "here")]));
        }
    }
}
