//! What a client asks of the analysis, and what it gets back.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use uma_mil::{Block, FuncId, Value};

use crate::{Heap, SlotSet, Snapshot, Violation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Point {
    Before(Value),
    /// After the block's last instruction.
    End(Block),
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub(crate) points: FxHashMap<FuncId, FxHashMap<Point, Vec<Value>>>,
    /// Hides no field or static from a callee. That is for pictures: it is slower and less precise.
    pub shows_whole_heap: bool,
    /// The functions for which the client has another way, and that get a small budget.
    pub low_priority: FxHashSet<FuncId>,
}

impl Request {
    /// Asks for the heap at a point, with these variables in it. Their definitions must dominate it.
    pub fn ask(
        &mut self,
        function: FuncId,
        point: Point,
        variables: impl IntoIterator<Item = Value>,
    ) {
        self.points.entry(function).or_default().entry(point).or_default().extend(variables);
    }
}

#[derive(Debug, Default)]
pub struct Shapes {
    pub(crate) heaps: FxHashMap<(FuncId, Point), Vec<Rc<Heap>>>,
    pub(crate) points: Vec<(FuncId, Point, Vec<Value>)>,
    pub(crate) visible: FxHashMap<FuncId, SlotSet>,
    pub(crate) limited: FxHashSet<FuncId>,
}

impl Shapes {
    /// One heap for each calling context: whenever a run gets to the point, one of them describes
    /// what the variables and visible statics reach through visible slots. None if no run does.
    pub fn at(&self, function: FuncId, point: Point) -> &[Rc<Heap>] {
        self.heaps.get(&(function, point)).map_or(&[], Vec::as_slice)
    }

    /// Each point that was asked for, with its variables, in a fixed order.
    pub fn points(&self) -> &[(FuncId, Point, Vec<Value>)] {
        &self.points
    }

    /// Whether one of the heaps at a point describes the concrete one. If none does, this gives the
    /// objection of the one that comes nearest.
    pub fn check(
        &self,
        function: FuncId,
        point: Point,
        snapshot: &Snapshot,
    ) -> Result<(), Violation> {
        let mut objection = Violation::Unreached;
        for heap in self.at(function, point) {
            match heap.admits(snapshot) {
                Ok(()) => return Ok(()),
                Err(Violation::Missing(_)) if objection != Violation::Unreached => {}
                Err(violation) => objection = violation,
            }
        }
        Err(objection)
    }

    /// The slots that the heaps of a function with a point describe: those that it or its callees use.
    pub fn visible(&self, function: FuncId) -> Option<&SlotSet> {
        self.visible.get(&function)
    }

    /// Whether the function ran past its budget, or was called from one that did.
    pub fn is_limited(&self, function: FuncId) -> bool {
        self.limited.contains(&function)
    }
}
