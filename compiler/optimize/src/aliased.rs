//! Reuses a loaded or stored value across stores to the same field or kind of element, where the
//! alias sets show that those stores go to other objects.

use rustc_hash::FxHashMap;
use uma_alias::{Aliases, Relation};
use uma_mil::{Block, Cfg, Dominators, FuncId, Function, Op, Program, Value};

use crate::rewrite::Substitution;
use crate::summary::{Place, Summaries};

/// The most instructions to look through between a load and the access before it.
const LONGEST_SEARCH: usize = 400;

/// A load that is `known` if its object differs from each of `others`.
struct Candidate {
    block: Block,
    load: Value,
    object: Value,
    known: Value,
    others: Vec<Value>,
}

/// One field or element of one object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Location {
    place: Place,
    object: Value,
    index: Option<Value>,
}

/// A block and an index among its instructions.
type Position = (Block, usize);

pub(crate) fn forward_loads(program: &mut Program, summaries: &Summaries) {
    let functions = program.functions.iter().filter(|(_, function)| function.has_body());
    let candidates: Vec<(FuncId, Vec<Candidate>)> = functions
        .map(|(id, function)| (id, candidates(program, summaries, function)))
        .filter(|(_, found)| !found.is_empty())
        .collect();
    if candidates.is_empty() {
        return;
    }
    let aliases: Aliases = Aliases::analyse(program);
    for (id, candidates) in candidates {
        let function = &mut program.functions[id];
        let mut substitution = Substitution::default();
        for Candidate { block, load, object, known, others } in candidates {
            if others.iter().all(|&it| aliases.relation(id, object, it) == Relation::Distinct) {
                substitution.replace(function, load, known);
                function.retain_insts(block, |inst| inst != load);
            }
        }
        substitution.apply(function, &Cfg::new(function));
    }
}

/// Where the instruction loads or stores, and what is there afterwards.
fn access(function: &Function, inst: Value) -> Option<(Location, Value)> {
    let op = function.op(inst);
    let (object, index, content) = match *op {
        Op::GetField { object, .. } => (object, None, inst),
        Op::SetField { object, value, .. } => (object, None, value),
        Op::GetElement { array, index, .. } => (array, Some(index), inst),
        Op::SetElement { array, index, value, .. } => (array, Some(index), value),
        _ => return None,
    };
    Some((
        Location { place: Place::read_by(op).or(Place::written_by(op))?, object, index },
        content,
    ))
}

fn candidates(program: &Program, summaries: &Summaries, function: &Function) -> Vec<Candidate> {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let search = Search { program, summaries, function, cfg: &cfg };
    let mut earlier: FxHashMap<Location, Vec<(Position, Value)>> = FxHashMap::default();
    let mut found = Vec::new();
    for &block in dominators.preorder() {
        for (index, &inst) in function.blocks[block].insts.iter().enumerate() {
            let Some((location, content)) = access(function, inst) else { continue };
            let accesses = earlier.entry(location).or_default();
            while accesses.pop_if(|((above, _), _)| !dominators.dominates(*above, block)).is_some()
            {
            }
            if let Some(&(start, known)) = accesses.last().filter(|_| content == inst)
                && let Some(others) = search.objects_stored_to(location, start, (block, index))
            {
                found.push(Candidate { block, load: inst, object: location.object, known, others });
            }
            accesses.push(((block, index), content));
        }
    }
    found
}

struct Search<'a> {
    program: &'a Program,
    summaries: &'a Summaries,
    function: &'a Function,
    cfg: &'a Cfg,
}

impl Search<'_> {
    /// The other objects that get a store to the location's place on the way from `start` to
    /// `end`, which it dominates. `None` if anything else can change the location.
    fn objects_stored_to(
        &self,
        location: Location,
        start: Position,
        end: Position,
    ) -> Option<Vec<Value>> {
        let mut others = Vec::new();
        let mut seen = Vec::new();
        let mut pending = vec![end];
        let mut steps_left = LONGEST_SEARCH;
        while let Some((block, until)) = pending.pop() {
            let is_first = block == start.0;
            let insts =
                &self.function.blocks[block].insts[if is_first { start.1 + 1 } else { 0 }..until];
            steps_left = steps_left.checked_sub(insts.len() + 1)?;
            for &inst in insts {
                let op = self.function.op(inst);
                let writes = self.summaries.indirect_writes(self.program, op);
                if writes.is_some_and(|writes| writes.contains(location.place)) {
                    return None;
                } else if Place::written_by(op) == Some(location.place) {
                    let (stored, _) = access(self.function, inst)?;
                    others.push(Some(stored.object).filter(|&it| it != location.object)?);
                }
            }
            for &before in self.cfg.predecessors(block).iter().filter(|_| !is_first) {
                if !seen.contains(&before) {
                    seen.push(before);
                    pending.push((before, self.function.blocks[before].insts.len()));
                }
            }
        }
        (!others.is_empty()).then_some(others)
    }
}
