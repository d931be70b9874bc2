//! Holds the alias sets against the references that the user's functions really hold.

use uma_alias::{Aliases, Point};
use uma_mil::{FuncId, Program, Value};

use crate::names;
use crate::planter::{Planter, Spot};
use crate::probe::Probe;
use crate::report::{Finding, Tally};

/// A point with more live references than this gets no probe.
const MOST_VARIABLES: usize = 48;
/// After this many visits to a point, one in every so many is checked.
const STRIDE: u64 = 61;

struct Watched {
    function: FuncId,
    point: Point,
    visits: u64,
    has_failed: bool,
}

pub struct AliasCheck<'a> {
    program: &'a Program,
    /// In the order of their functions.
    points: Vec<Watched>,
    tally: Tally,
}

impl<'a> AliasCheck<'a> {
    pub fn new(program: &'a Program) -> AliasCheck<'a> {
        AliasCheck { program, points: Vec::new(), tally: Tally::new("alias snapshots") }
    }

    pub fn watch(&mut self, aliases: &Aliases) {
        let program = self.program;
        for (id, function) in program.functions.iter().filter(|it| !program.is_library(it.0)) {
            let mut points = aliases.points(id);
            points.dedup_by(|a, b| (a.block, &a.variables) == (b.block, &b.variables));
            points.retain(|point| {
                (2..=MOST_VARIABLES).contains(&point.variables.len())
                    && (point.before.is_some() || function.guarded(point.block).is_none())
            });
            self.points.extend(points.into_iter().map(|point| Watched {
                function: id,
                point,
                visits: 0,
                has_failed: false,
            }));
        }
    }

    pub fn plant(&self, planter: &mut Planter) {
        let id = planter.id;
        let first = self.points.partition_point(|it| it.function < id);
        for (Watched { point, .. }, index) in
            self.points[first..].iter().take_while(|it| it.function == id).zip(first..)
        {
            let spot = point.before.map_or(Spot::End(point.block), Spot::Before);
            planter.plant(spot, Probe::Aliases(index), point.variables.iter().copied());
        }
    }

    pub fn finish(self) -> Tally {
        self.tally
    }

    pub fn observe(&mut self, index: usize, words: &[u64]) {
        let Watched { function, point, visits, has_failed } = &mut self.points[index];
        *visits += 1;
        if *has_failed || *visits > STRIDE && *visits % STRIDE != 0 {
            return;
        }
        self.tally.checked += 1;
        let holders = |object: &u64| -> Vec<Value> {
            point.variables.iter().zip(words).filter(|it| it.1 == object).map(|it| *it.0).collect()
        };
        let mut sets = words.iter().filter(|&&word| word != 0).map(holders);
        if let Some(set) = sets.find(|set| !point.admits(set)) {
            *has_failed = true;
            let function = &self.program.functions[*function];
            let at = point
                .before
                .map_or(function.blocks[point.block].terminator_loc, |it| function.values[it].loc);
            let names: Vec<String> =
                set.iter().map(|&value| names::variable(function, value)).collect();
            let what = format!(
                "an object is held by exactly {}, and no alias set says so",
                names.join(" and ")
            );
            self.tally.findings.push((at, Finding::new(what, [])));
        }
    }
}
