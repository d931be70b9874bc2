//! Sets as hash-consed lists in dominance order, the latest definition first.
//!
//! A definition conses onto the head, and leaving a region of the dominator tree drops from the
//! head, so the sets at different points share their tails and compare as integers.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sets::{Holds, Sets, Var};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct List(Option<NonZeroU32>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    var: Var,
    holds: Holds,
    tail: List,
}

#[derive(Default)]
pub struct Lists {
    cells: Vec<Cell>,
    known: FxHashMap<Cell, List>,
}

impl Lists {
    fn head(&self, list: List) -> Option<Cell> {
        list.0.map(|number| self.cells[number.get() as usize - 1])
    }

    fn walk(&self, list: List) -> impl Iterator<Item = Cell> {
        std::iter::successors(self.head(list), |cell| self.head(cell.tail))
    }
}

impl Sets for Lists {
    type Set = List;

    fn with(&mut self, &tail: &List, var: Var, holds: Holds) -> List {
        debug_assert!(self.head(tail).is_none_or(|head| head.var < var));
        if holds == Holds::No {
            return tail;
        }
        *self.known.entry(Cell { var, holds, tail }).or_insert_with_key(|&cell| {
            self.cells.push(cell);
            List(NonZeroU32::new(self.cells.len() as u32))
        })
    }

    fn without(&mut self, &list: &List, lowest: Var, is_dead: impl Fn(Var) -> bool) -> List {
        // The tail after the last dead member is shared. Only the survivors before it are copied.
        let mut survivors: SmallVec<[Cell; 8]> = SmallVec::new();
        let (mut copied, mut shared) = (0, list);
        for cell in self.walk(list).take_while(|cell| cell.var >= lowest) {
            if is_dead(cell.var) {
                (copied, shared) = (survivors.len(), cell.tail);
            } else {
                survivors.push(cell);
            }
        }
        survivors[..copied]
            .iter()
            .rfold(shared, |tail, cell| self.with(&tail, cell.var, cell.holds))
    }

    fn holds(&self, &list: &List, var: Var) -> Holds {
        let first_not_above = self.walk(list).find(|cell| cell.var <= var);
        first_not_above.filter(|cell| cell.var == var).map_or(Holds::No, |cell| cell.holds)
    }

    fn members(&self, &list: &List) -> impl Iterator<Item = (Var, Holds)> {
        self.walk(list).map(|cell| (cell.var, cell.holds))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's Figure 8: four sets with 16 members in all.
    #[test]
    fn sets_share_their_tails() {
        let mut lists = Lists::default();
        let mut build = |vars: &[u32]| {
            vars.iter()
                .fold(List::default(), |set, &var| lists.with(&set, Var::from_u32(var), Holds::Yes))
        };
        let [abd, _, abcd, _] =
            [&[0, 1, 3][..], &[0, 1, 3, 4], &[0, 1, 2, 3], &[0, 1, 2, 3, 4]].map(&mut build);
        assert_eq!(lists.cells.len(), 7);

        let c = Var::from_u32(2);
        assert!(lists.without(&abcd, c, |var| var == c) == abd);
        assert_eq!(lists.cells.len(), 7);
    }
}
