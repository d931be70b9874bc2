//! The lattice laws. They hold exactly where names do not depend on the rest of the graph; with any
//! names, the upper bound describes whatever its inputs do.

use proptest::prelude::*;
use uma_mil::FieldId;

use super::statements::{detail, program};
use super::{check, lockstep};
use crate::domain::{Detail, Heap, Labels, Routes};

const FIXED_NAMES: Detail = Detail { reachability: false, sites: false, pins: true };

fn join(a: &Heap, b: &Heap) -> Heap {
    Heap::join(&[a, b], FIXED_NAMES)
}

/// Folding can show that a region is single or on no cycle, which the next fold then uses.
fn settled(mut heap: Heap) -> Heap {
    while let Some(next) =
        Some(heap.normalised(FIXED_NAMES)).filter(|next| !next.says_the_same_as(&heap))
    {
        heap = next;
    }
    heap
}

fn heaps<const N: usize>() -> impl Strategy<Value = [Heap; N]> {
    let heap =
        |_| program().prop_map(|program| settled(lockstep::run(&program).unwrap().heap.unwrap()));
    std::array::from_fn::<_, N, _>(heap)
}

#[test]
fn join_is_idempotent() {
    check(40, heaps(), |[a]| {
        prop_assert!(a.widened_by(&a, FIXED_NAMES).is_none());
        Ok(())
    });
}

#[test]
fn join_is_commutative() {
    check(40, heaps(), |[a, b]| {
        prop_assert!(join(&a, &b).says_the_same_as(&join(&b, &a)));
        Ok(())
    });
}

#[test]
fn join_is_associative() {
    check(40, heaps(), |[a, b, c]| {
        prop_assert!(join(&join(&a, &b), &c).says_the_same_as(&join(&a, &join(&b, &c))));
        Ok(())
    });
}

#[test]
fn join_is_above_its_inputs() {
    check(40, heaps(), |[a, b]| {
        let joined = join(&a, &b);
        prop_assert!(
            joined.widened_by(&a, FIXED_NAMES).is_none()
                && joined.widened_by(&b, FIXED_NAMES).is_none()
        );
        Ok(())
    });
}

#[test]
fn join_describes_what_its_inputs_do() {
    check(40, (program(), program(), detail()), |(first, second, detail)| {
        let (a, b) = (lockstep::run(&first)?, lockstep::run(&second)?);
        let joined = Heap::join(&[&a.heap.unwrap(), &b.heap.unwrap()], detail);
        for run in a.runs.iter().chain(&b.runs) {
            prop_assert_eq!(joined.admits(&run.snapshot(|_| true)), Ok(()));
        }
        Ok(())
    });
}

#[test]
fn routes_allow_whatever_was_added() {
    let labels = || {
        prop::collection::vec(0..8u32, 0..4).prop_map(|fields| {
            fields
                .into_iter()
                .map(|field| Labels::field(FieldId::from_u32(field)))
                .collect::<Labels>()
        })
    };
    check(
        300,
        (prop::collection::vec(labels(), 0..12), prop::collection::vec(labels(), 0..4)),
        |(ours, theirs)| {
            let (a, b): (Routes, Routes) =
                (ours.iter().copied().collect(), theirs.iter().copied().collect());
            for &path in &ours {
                prop_assert!(
                    a.allows(path) && theirs.iter().all(|&rest| a.and(b).allows(path | rest))
                );
            }
            prop_assert_eq!(a.is_none(), ours.is_empty());
            Ok(())
        },
    );
}
