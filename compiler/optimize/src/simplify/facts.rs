//! What is known at a point of the walk, with a log to forget it on leaving a subtree.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use uma_mil::{Comparison, Op, Ty, Value};

/// The ways in which two values may still compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Outcomes(u8);

impl Outcomes {
    const LESS: u8 = 1;
    const EQUAL: u8 = 2;
    const GREATER: u8 = 4;
    /// With a NaN.
    const UNORDERED: u8 = 8;
    const ANY: Outcomes = Outcomes(15);

    /// Those for which `comparison` has the result `holds`.
    pub fn of(comparison: Comparison, holds: bool, ty: Ty) -> Outcomes {
        let satisfying = match comparison {
            Comparison::Eq => Self::EQUAL,
            Comparison::Ne => Self::LESS | Self::GREATER | Self::UNORDERED,
            Comparison::Lt => Self::LESS,
            Comparison::Le => Self::LESS | Self::EQUAL,
            Comparison::Gt => Self::GREATER,
            Comparison::Ge => Self::GREATER | Self::EQUAL,
        };
        let possible = if ty.is_float() { Self::ANY.0 } else { Self::ANY.0 & !Self::UNORDERED };
        Outcomes(possible & if holds { satisfying } else { !satisfying })
    }

    fn swapped_if(self, swap: bool) -> Outcomes {
        let same = self.0 & (Self::EQUAL | Self::UNORDERED);
        let swapped = same | (self.0 & Self::LESS) << 2 | (self.0 & Self::GREATER) >> 2;
        if swap { Outcomes(swapped) } else { self }
    }
}

struct ScopedMap<K, V> {
    entries: FxHashMap<K, V>,
    log: Vec<(K, Option<V>)>,
}

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        ScopedMap { entries: FxHashMap::default(), log: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> ScopedMap<K, V> {
    fn insert(&mut self, key: K, value: V) {
        self.log.push((key.clone(), self.entries.insert(key, value)));
    }

    fn undo(&mut self, length: usize) {
        for (key, before) in self.log.drain(length..).rev() {
            match before {
                Some(value) => self.entries.insert(key, value),
                None => self.entries.remove(&key),
            };
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize);

#[derive(Default)]
pub(super) struct Facts {
    /// Keyed by the operation, its type, and the version of the memory that it reads.
    available: ScopedMap<(Op, Option<Ty>, u32), Value>,
    relations: ScopedMap<(Value, Value), Outcomes>,
}

impl Facts {
    pub fn mark(&self) -> Mark {
        Mark(self.available.log.len(), self.relations.log.len())
    }

    pub fn undo(&mut self, mark: Mark) {
        self.available.undo(mark.0);
        self.relations.undo(mark.1);
    }

    pub fn available(&self, op: &Op, ty: Option<Ty>, version: u32) -> Option<Value> {
        self.available.entries.get(&(op.clone(), ty, version)).copied()
    }

    pub fn make_available(&mut self, op: Op, ty: Option<Ty>, version: u32, value: Value) {
        self.available.insert((op, ty, version), value);
    }

    pub fn may_compare(&self, a: Value, b: Value, outcomes: Outcomes) -> bool {
        self.relation(a, b).0 & outcomes.0 != 0
    }

    pub fn restrict(&mut self, a: Value, b: Value, outcomes: Outcomes) {
        let left = Outcomes(self.relation(a, b).0 & outcomes.0);
        self.relations.insert((a.min(b), a.max(b)), left.swapped_if(a > b));
    }

    fn relation(&self, a: Value, b: Value) -> Outcomes {
        let known = self.relations.entries.get(&(a.min(b), a.max(b)));
        known.map_or(Outcomes::ANY, |outcomes| outcomes.swapped_if(a > b))
    }
}
