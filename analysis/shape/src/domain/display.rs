//! A heap as text, region by region, for debugging and for the messages of failed tests.

use std::fmt::{Debug, Formatter, Result};

use super::Heap;
use super::heap::roots;

impl Debug for Heap {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        for region in [roots()].into_iter().chain(self.regions()) {
            let data = &self.graph[region];
            let cycles: Vec<_> = data.cycles.iter().collect();
            let size = if data.is_single { "1" } else { "#" };
            writeln!(
                out,
                "r{} {size} {:?} entry {:?} cycles {cycles:x?}",
                region.index(),
                data.classes,
                data.entry
            )?;
            for edge in self.outgoing(region) {
                let pointers = &self.graph[edge];
                let [shares, excludes] = [&pointers.shares, &pointers.excludes]
                    .map(|set| set.iter().collect::<Vec<_>>());
                let pin = if pointers.is_pinned { "!" } else { "" };
                let (slot, target) = (pointers.slot, self.target(edge).index());
                writeln!(
                    out,
                    "  e{} {slot:?}{pin} -> r{target} shares {shares:?} excludes {excludes:?}",
                    edge.index()
                )?;
            }
        }
        self.bounds.iter().try_for_each(|bound| {
            writeln!(
                out,
                "{:?} to {:?}: {:x?}",
                bound.from,
                bound.to,
                bound.routes.iter().collect::<Vec<_>>()
            )
        })
    }
}
