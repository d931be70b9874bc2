//! Starts the analysis at the program's entry, and gathers the heaps that the client asked for.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use uma_mil::{FuncId, Ty};

use super::{ContextId, Solver, Visit};
use crate::domain::{Heap, Region, Var};
use crate::interpreter::calls::refine_actuals;
use crate::interpreter::instructions::origin;
use crate::request::Shapes;

impl Solver<'_> {
    /// Walks down from the program's entry through the contexts that the fixed point really uses.
    pub(super) fn collect(mut self) -> Shapes {
        let mut shapes = Shapes::default();
        let known = &self.program.known;
        let mut start = Heap::empty();
        let arguments =
            origin(self.program, known.string_array, self.program.functions[known.entry].loc);
        start.allocate(
            Var::Argument(0),
            Region::fresh(smallvec::smallvec![known.string_array], arguments),
        );
        let mut pending: Vec<(FuncId, Option<ContextId>)> =
            vec![(known.entry, self.context(known.entry, start, false))];
        let handlers = self.program.roots().skip(1).filter(|&root| self.usages[root].has_points);
        let mut unknown: Vec<FuncId> = handlers.collect();
        let (mut seen, mut seen_unknown) = (FxHashSet::default(), FxHashSet::default());
        while !pending.is_empty() || !unknown.is_empty() {
            while let Some(function) = unknown.pop() {
                if seen_unknown.insert(function) {
                    let params = (0..)
                        .zip(&self.program.functions[function].params)
                        .filter(|param| *param.1 == Ty::Ref);
                    let entry =
                        self.unknown_heap(function, params.map(|(index, _)| Var::Argument(index)));
                    pending.push((function, self.context(function, entry, false)));
                }
            }
            while let Some((function, context)) = pending.pop() {
                match context.filter(|&id| !self.contexts[id].is_abandoned) {
                    Some(id) if seen.insert(id) => {
                        self.gather(id, &mut shapes, &mut pending, &mut unknown)
                    }
                    Some(_) => {}
                    None if shapes.limited.insert(function) => {
                        self.give_up(function, &mut shapes);
                        unknown.extend(
                            self.calls
                                .callees(function)
                                .iter()
                                .filter(|&&callee| self.usages[callee].has_points),
                        );
                    }
                    None => {}
                }
            }
        }
        shapes.limited.extend(seen_unknown);
        shapes.visible =
            self.request.points.keys().map(|&id| (id, self.usages[id].visible.clone())).collect();
        for (&function, points) in &self.request.points {
            shapes.points.extend(
                points.iter().map(|(&point, variables)| (function, point, variables.clone())),
            );
        }
        shapes.points.sort_unstable();
        shapes
    }

    fn gather(
        &mut self,
        id: ContextId,
        shapes: &mut Shapes,
        pending: &mut Vec<(FuncId, Option<ContextId>)>,
        unknown: &mut Vec<FuncId>,
    ) {
        let function = self.contexts[id].function;
        for (&point, state) in &self.contexts[id].points {
            let heap = state.for_client(&self.request.points[&function][&point]);
            let heaps = shapes.heaps.entry((function, point)).or_default();
            if !heaps.iter().any(|known| known.says_the_same_as(&heap)) {
                heaps.push(Rc::new(heap));
            }
        }
        for ((_, callee), visit) in std::mem::take(&mut self.contexts[id].visits) {
            match visit {
                Visit::Entered(context) => pending.push((callee, Some(context))),
                Visit::Unknown => unknown.push(callee),
                Visit::Passed(mut heap) => {
                    heap.forget(|var| !matches!(var, Var::Actual(_)));
                    if refine_actuals(&mut heap, self.program.functions[callee].params.len())
                        .is_ok()
                    {
                        let is_recursive =
                            self.calls.component_of(callee) == self.calls.component_of(function);
                        let (_, mut entry) = self.divide(heap, callee, is_recursive);
                        entry.exposed = Default::default();
                        self.charge(callee, entry.size());
                        pending.push((callee, self.context(callee, entry, false)));
                    }
                }
            }
        }
    }

    fn unknown_heap(&self, function: FuncId, vars: impl IntoIterator<Item = Var>) -> Heap {
        let origin =
            origin(self.program, self.program.known.object, self.program.functions[function].loc);
        Heap::unknown(vars, &self.usages[function].visible, origin)
    }

    fn give_up(&self, function: FuncId, shapes: &mut Shapes) {
        for (&point, variables) in self.request.points.get(&function).into_iter().flatten() {
            let variables: BTreeSet<Var> =
                variables.iter().map(|&value| Var::Value(value)).collect();
            shapes
                .heaps
                .entry((function, point))
                .or_default()
                .push(Rc::new(self.unknown_heap(function, variables)));
        }
    }
}
