//! Which casts between reference types could succeed, and which can be checked at run time.

use rustc_hash::FxHashSet;

use super::{Type, TypeKind, Types, Wildcard};
use crate::symbols::{ClassId, Symbols};

impl Symbols<'_> {
    /// Whether a cast from one type to the other is allowed.
    pub fn is_castable(&self, from: Type, to: Type) -> bool {
        match (from.is_primitive(), to.is_primitive()) {
            _ if from == Type::ERROR || to == Type::ERROR => true,
            _ if from == Type::VOID => false,
            _ if from == to => true,
            (true, true) => from.is_numeric() == to.is_numeric(),
            (true, false) => self.is_subtype(self.boxed(from), to),
            (false, true) => {
                self.is_subtype(self.unboxed(from), to)
                    || self.is_subtype(self.boxed(to), self.outermost_bound(from))
            }
            (false, false) => self.solver.within_limits(|| self.may_overlap(from, to)),
        }
    }

    /// The first bound of a type variable that is not itself a variable.
    pub fn outermost_bound(&self, ty: Type) -> Type {
        match self[ty] {
            TypeKind::Variable(_) => self.outermost_bound(self.upper_bound(ty)),
            _ => ty,
        }
    }

    fn may_overlap(&self, a: Type, b: Type) -> bool {
        match (&self[a], &self[b]) {
            (TypeKind::Null, _) | (_, TypeKind::Null) => true,
            (TypeKind::Variable(_), _) => self.is_castable(self.upper_bound(a), b),
            (_, TypeKind::Variable(_)) => self.is_castable(a, self.upper_bound(b)),
            (TypeKind::Intersection(parts), _) => parts.iter().all(|&p| self.is_castable(p, b)),
            (_, TypeKind::Intersection(parts)) => parts.iter().all(|&p| self.is_castable(a, p)),
            (&TypeKind::Array(x), &TypeKind::Array(y)) if x.is_primitive() || y.is_primitive() => {
                x == y
            }
            (&TypeKind::Array(x), &TypeKind::Array(y)) => self.is_castable(x, y),
            (TypeKind::Array(_), _) => self.is_subtype(a, b),
            (_, TypeKind::Array(_)) => self.is_subtype(b, a),
            (&TypeKind::Class(x, _), &TypeKind::Class(y, _)) => {
                self.may_share_instances(x, y) && !self.disagree_on_arguments(a, b)
            }
            _ => false,
        }
    }

    fn may_share_instances(&self, a: ClassId, b: ClassId) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (first, second) = (&self[a], &self[b]);
            if self.is_subclass(a, b) || self.is_subclass(b, a) {
                return true;
            }
            if !first.is_interface() && !second.is_interface() || first.is_final || second.is_final
            {
                continue;
            }
            let (sealed, other) = match (first.is_sealed, second.is_sealed) {
                (true, _) => (a, b),
                (_, true) => (b, a),
                _ => return true,
            };
            let pairs = self.permitted_subclasses(sealed).iter().map(|&below| (below, other));
            pending.extend(pairs.filter(|&pair| seen.insert(pair)));
        }
        false
    }

    /// Whether the two give provably different arguments to a generic class above both.
    fn disagree_on_arguments(&self, a: Type, b: Type) -> bool {
        self.shared_generic_forms(a, b).into_iter().any(|(x, y)| {
            self.arguments(x).iter().zip(self.arguments(y)).any(|(&p, &q)| self.are_distinct(p, q))
        })
    }

    fn are_distinct(&self, a: Type, b: Type) -> bool {
        let ((lower_a, upper_a), (lower_b, upper_b)) = (self.range_of(a), self.range_of(b));
        let is_outside = |lower: Option<Type>, upper| {
            lower.is_some_and(|lower| {
                match self.types.has_variable(upper) || self.types.has_variable(lower) {
                    true => !self.is_subtype(self.erasure(lower), self.erasure(upper)),
                    false => !self.is_subtype(lower, upper),
                }
            })
        };
        is_outside(lower_a, upper_b)
            || is_outside(lower_b, upper_a)
            || !self.erasures_overlap(upper_a, upper_b)
    }

    fn erasures_overlap(&self, a: Type, b: Type) -> bool {
        match (self.class_of(a), self.class_of(b)) {
            (Some(x), Some(y)) => self.may_share_instances(x, y),
            _ => self.is_castable(self.erasure(a), self.erasure(b)),
        }
    }

    /// What a type argument is known to be above and below.
    fn range_of(&self, argument: Type) -> (Option<Type>, Type) {
        match self[argument] {
            TypeKind::Wildcard(Wildcard::Super(bound)) => (self.range_of(bound).0, self.object()),
            TypeKind::Wildcard(_) => (None, self.range_of(self.without_wildcard(argument)).1),
            TypeKind::Variable(_) => {
                let lower = self.lower_bound(argument).and_then(|lower| self.range_of(lower).0);
                (lower, self.outermost_bound(argument))
            }
            _ => (Some(argument), argument),
        }
    }

    /// Whether testing the erasure of `to` proves that a value of type `from` has type `to`.
    pub fn is_checked_cast(&self, from: Type, to: Type) -> bool {
        if self.is_reifiable(to) || self.is_subtype(from, to) {
            return true;
        }
        let class = match (self.element_of(from), &self[to]) {
            (Some(element), &TypeKind::Array(wanted)) => {
                return self.is_checked_cast(element, wanted);
            }
            (_, &TypeKind::Class(class, _)) => class,
            _ => return false,
        };
        self.probe(|| {
            let unknowns: Types =
                self[class].type_params.iter().map(|&p| self.new_unknown(p)).collect();
            let open = self.class_type(class, unknowns.clone());
            let from = self.capture(self.outermost_bound(from));
            for (known, mine) in self.shared_generic_forms(open, from) {
                self.attempt(|| self.is_same(mine, known));
            }
            let implied =
                unknowns.iter().map(|&unknown| self.value_of(unknown).unwrap_or(Type::ANY));
            self.is_subtype(self.class_type(class, implied.collect()), to)
        })
    }
}
