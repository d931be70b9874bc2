//! The unknowns of type inference, and their bounds (JLS 18.1 to 18.3).
//!
//! Each new bound is at once held against the others. An equation gives an unknown its value, so
//! only upper and lower bounds are stored. Every change is logged, so that a trial can be undone.

use std::cell::{Cell, RefCell};

use super::{Fit, Type, TypeKind, Types, UnknownId};
use crate::symbols::Symbols;

/// Subtyping with wildcards is undecidable, so a question that takes more than this is answered no.
const DEEPEST_QUESTION: u32 = 4000;
const LONGEST_QUESTION: u32 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

struct Unknown {
    /// The type parameter that it is the argument for.
    param: Type,
    /// Indexed by `Side`.
    bounds: [Vec<Type>; 2],
    value: Option<Type>,
    is_thrown: bool,
}

enum Change {
    Bound(UnknownId, Side),
    Value(UnknownId),
}

#[derive(Default)]
pub(crate) struct Solver {
    unknowns: RefCell<Vec<Unknown>>,
    log: RefCell<Vec<Change>>,
    depth: Cell<u32>,
    steps: Cell<u32>,
}

impl Solver {
    pub(super) fn within_limits(&self, question: impl FnOnce() -> bool) -> bool {
        let depth = self.depth.get();
        let steps = if depth == 0 { 0 } else { self.steps.get() };
        if depth == DEEPEST_QUESTION || steps >= LONGEST_QUESTION {
            self.steps.set(LONGEST_QUESTION);
            return false;
        }
        self.steps.set(steps + 1);
        self.depth.set(depth + 1);
        let answer = question();
        self.depth.set(depth);
        answer
    }

    fn mark(&self) -> (usize, usize) {
        (self.log.borrow().len(), self.unknowns.borrow().len())
    }

    fn undo_to(&self, (changes, count): (usize, usize)) {
        let mut unknowns = self.unknowns.borrow_mut();
        for change in self.log.borrow_mut().drain(changes..).rev() {
            match change {
                Change::Bound(id, side) => {
                    unknowns[id.0 as usize].bounds[side as usize].pop();
                }
                Change::Value(id) => unknowns[id.0 as usize].value = None,
            }
        }
        unknowns.truncate(count);
    }
}

impl Symbols<'_> {
    /// Runs `trial`, then forgets the bounds and unknowns that it made.
    pub fn probe<T>(&self, trial: impl FnOnce() -> T) -> T {
        let mark = self.solver.mark();
        let result = trial();
        self.solver.undo_to(mark);
        result
    }

    /// Runs `trial`, and keeps the bounds that it made only if it succeeds.
    pub fn attempt(&self, trial: impl FnOnce() -> bool) -> bool {
        let mark = self.solver.mark();
        let succeeded = trial();
        if !succeeded {
            self.solver.undo_to(mark);
        }
        succeeded
    }

    pub fn new_unknown(&self, param: Type) -> Type {
        let mut unknowns = self.solver.unknowns.borrow_mut();
        unknowns.push(Unknown { param, bounds: <_>::default(), value: None, is_thrown: false });
        self.types.intern(TypeKind::Unknown(UnknownId(unknowns.len() as u32 - 1)))
    }

    fn with_unknown<T>(&self, ty: Type, read: impl FnOnce(&mut Unknown) -> T) -> Option<T> {
        let TypeKind::Unknown(id) = self[ty] else { return None };
        Some(read(&mut self.solver.unknowns.borrow_mut()[id.0 as usize]))
    }

    pub fn is_unknown(&self, ty: Type) -> bool {
        matches!(self[ty], TypeKind::Unknown(_))
    }

    /// Notes that `ty`, if it is an unknown, stands in a `throws` clause.
    pub fn mark_thrown(&self, ty: Type) {
        self.with_unknown(ty, |unknown| unknown.is_thrown = true);
    }

    pub(super) fn is_thrown(&self, ty: Type) -> bool {
        self.with_unknown(ty, |unknown| unknown.is_thrown) == Some(true)
    }

    pub(super) fn param_of(&self, ty: Type) -> Option<Type> {
        self.with_unknown(ty, |unknown| unknown.param)
    }

    pub(super) fn bounds(&self, ty: Type, side: Side) -> Types {
        self.with_unknown(ty, |unknown| unknown.bounds[side as usize][..].into())
            .unwrap_or_default()
    }

    /// The value of an unknown that has one, and otherwise `ty`.
    pub fn followed(&self, ty: Type) -> Type {
        self.with_unknown(ty, |unknown| unknown.value).flatten().map_or(ty, |v| self.followed(v))
    }

    /// `ty` with every unknown that has a value replaced by it.
    pub fn resolved(&self, ty: Type) -> Type {
        if !self.types.has_unknown(ty) {
            return ty;
        }
        self.map_parts(self.followed(ty), |part| self.resolved(part))
    }

    /// `ty` resolved, if no unknown is left in it.
    pub fn value_of(&self, ty: Type) -> Option<Type> {
        Some(self.resolved(ty)).filter(|&value| !self.types.has_unknown(value))
    }

    /// Adds the unknowns in `ty` that have no value, and are not yet in `found`.
    pub fn collect_unknowns(&self, ty: Type, found: &mut Types) {
        if !self.types.has_unknown(ty) {
            return;
        }
        let ty = self.followed(ty);
        if self.is_unknown(ty) && !found.contains(&ty) {
            found.push(ty);
        }
        self[ty].parts().iter().for_each(|&part| self.collect_unknowns(part, found));
    }

    /// Gives an unknown its value, if that agrees with its bounds.
    pub(super) fn bind(&self, unknown: Type, value: Type) -> bool {
        let value = self.resolved(value);
        if !value.is_reference() || self.is_wildcard(value) || self.mentions(value, &[unknown]) {
            return false;
        }
        self.set_value(unknown, value);
        if self.is_thrown(unknown) {
            self.mark_thrown(value);
        }
        self.solver.within_limits(|| {
            self.bounds(unknown, Side::Lower).iter().all(|&lower| self.fit(lower, value) != Fit::No)
                && self
                    .bounds(unknown, Side::Upper)
                    .iter()
                    .all(|&up| self.fit(value, up) != Fit::No)
        })
    }

    pub(super) fn set_value(&self, unknown: Type, value: Type) {
        if let TypeKind::Unknown(id) = self[unknown] {
            self.with_unknown(unknown, |unknown| unknown.value = Some(value));
            self.solver.log.borrow_mut().push(Change::Value(id));
        }
    }

    pub(super) fn add_bound(&self, unknown: Type, side: Side, bound: Type) -> bool {
        let TypeKind::Unknown(id) = self[unknown] else { return false };
        if side == Side::Upper {
            if let TypeKind::Intersection(parts) = &self[bound] {
                return parts.iter().all(|&part| self.is_subtype(unknown, part));
            }
            if self.is_object(bound) {
                return true;
            }
        }
        let is_new = self.with_unknown(unknown, |unknown| {
            let bounds = &mut unknown.bounds[side as usize];
            (!bounds.contains(&bound)).then(|| bounds.push(bound)).is_some()
        });
        if is_new != Some(true) {
            return true;
        }
        self.solver.log.borrow_mut().push(Change::Bound(id, side));
        let uppers = self.bounds(unknown, Side::Upper);
        match side {
            Side::Lower => uppers.iter().all(|&upper| self.fit(bound, upper) != Fit::No),
            Side::Upper => {
                self.bounds(unknown, Side::Lower).iter().all(|&low| self.fit(low, bound) != Fit::No)
                    && uppers
                        .iter()
                        .all(|&other| other == bound || self.equate_arguments(bound, other))
            }
        }
    }

    /// Two upper bounds of one unknown must give the same arguments to a class above both.
    fn equate_arguments(&self, a: Type, b: Type) -> bool {
        self.shared_generic_forms(self.followed(a), self.followed(b)).into_iter().all(|(x, y)| {
            let mut pairs = self.arguments(x).iter().zip(self.arguments(y));
            pairs.all(|(&p, &q)| self.is_wildcard(p) || self.is_wildcard(q) || self.is_same(p, q))
        })
    }

    /// What each of two types is as a subtype of each generic class that is above both.
    pub fn shared_generic_forms(&self, a: Type, b: Type) -> Vec<(Type, Type)> {
        let ancestors = self.class_of(a).map(|class| self.ancestors(class)).unwrap_or_default();
        let generic = ancestors.into_iter().filter(|&class| !self[class].type_params.is_empty());
        generic
            .filter_map(|class| Some((self.as_super(b, class)?, self.as_super(a, class)?)))
            .collect()
    }
}
