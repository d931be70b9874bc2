//! The results: alias sets at each point, and how two values relate.

use rustc_hash::FxHashMap;
use uma_mil::{Block, FuncId, Op, Program, Value};

use crate::{
    Lists, Sets,
    fact::Fact,
    sets::{Holds, Var},
    solver::{Solved, Solver},
};

pub struct Aliases<S: Sets = Lists> {
    sets: S,
    functions: FxHashMap<FuncId, Solved<S::Set>>,
}

/// What holds between two references wherever both are live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are one object, or both null.
    Same,
    /// They are never one object, though both may be null.
    Distinct,
    Unknown,
}

/// Stands for an object that is in all of `sure`, in any of `maybe`, and in no other variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AliasSet {
    pub sure: Vec<Value>,
    pub maybe: Vec<Value>,
}

/// The claim for one place: each object that any of the variables holds has one of the sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub block: Block,
    /// The instruction that is about to run, unless the terminator is.
    pub before: Option<Value>,
    /// The live references, and some that have just died. Their definitions dominate the place.
    pub variables: Vec<Value>,
    pub sets: Vec<AliasSet>,
}

impl Point {
    /// Whether an object may be in exactly these of the variables.
    pub fn admits(&self, holders: &[Value]) -> bool {
        self.sets.iter().any(|set| {
            set.sure.iter().all(|value| holders.contains(value))
                && holders.iter().all(|value| set.sure.contains(value) || set.maybe.contains(value))
        })
    }
}

impl<S: Sets> Aliases<S> {
    /// Follows objects across the whole program. A function that has a watch and is never called
    /// is taken to get any arguments.
    pub fn analyse(program: &Program) -> Aliases<S> {
        let mut solver: Solver<S> = Solver::new(program);
        program.roots().for_each(|root| solver.start(root));
        solver.run();
        for (id, function) in &program.functions {
            if !solver.functions.contains_key(&id)
                && function.values.values().any(|value| matches!(value.op, Op::Watch(..)))
            {
                solver.start(id);
                solver.run();
            }
        }
        Aliases { sets: solver.sets, functions: solver.functions }
    }

    /// In SSA form this is settled at the later of the two definitions.
    pub fn relation(&self, function: FuncId, a: Value, b: Value) -> Relation {
        if a == b {
            return Relation::Same;
        }
        let Some(Solved { steps, facts, .. }) = self.functions.get(&function) else {
            return Relation::Unknown;
        };
        let Some((a, b)) = steps.vars[a].expand().zip(steps.vars[b].expand()) else {
            return Relation::Unknown;
        };
        let step = steps.variables[a.max(b)].first_step;
        if !steps.is_present(a.min(b), step) {
            return Relation::Unknown;
        }
        let mut pairs =
            facts[step].iter().map(|fact| [a, b].map(|var| fact.holds(&self.sets, var)));
        if pairs.clone().all(|pair| pair.contains(&Holds::No)) {
            Relation::Distinct
        } else if pairs.all(|pair| pair == [Holds::Yes; 2] || pair == [Holds::No; 2]) {
            Relation::Same
        } else {
            Relation::Unknown
        }
    }

    /// Every place at which the function's sets can have changed, and each watch.
    pub fn points(&self, function: FuncId) -> Vec<Point> {
        let Some(Solved { steps, facts, .. }) = self.functions.get(&function) else {
            return Vec::new();
        };
        let mut points = Vec::new();
        let mut defined = steps.variables.iter().peekable();
        let mut present: Vec<Var> = Vec::new();
        for (index, step) in steps.steps.iter().enumerate() {
            if steps.of_block[step.block].start == index {
                present = steps.live_in(step.block).collect();
            }
            while let Some((var, _)) = defined.next_if(|it| it.1.first_step == index) {
                present.push(var);
            }
            let value = |&var: &Var| steps.variables[var].value;
            let describe = |fact: &Fact<S::Set>| {
                let with = |holds| {
                    let members =
                        present.iter().filter(|&&var| fact.holds(&self.sets, var) == holds);
                    members.map(value).collect()
                };
                AliasSet { sure: with(Holds::Yes), maybe: with(Holds::Maybe) }
            };
            let mut sets: Vec<AliasSet> = facts[index].iter().map(describe).collect();
            sets.sort_unstable();
            sets.dedup();
            let variables = present.iter().map(value).collect();
            points.push(Point { block: step.block, before: step.inst, variables, sets });
            present.retain(|var| !step.dead.contains(var));
        }
        points
    }
}
