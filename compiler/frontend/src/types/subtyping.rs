//! Subtyping and type equality. A question about an unknown is answered by bounding it.

use super::inference::Side;
use super::primitives::widens;
use super::{Type, TypeKind, Wildcard};
use crate::symbols::{Nesting, Symbols};

/// How a value of one type fits where another is wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    No,
    /// Only by the unchecked conversion of a raw type.
    Unchecked,
    Yes,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Fit {
        if fits { Fit::Yes } else { Fit::No }
    }
}

impl Symbols<'_> {
    pub fn is_subtype(&self, sub: Type, sup: Type) -> bool {
        let (sub, sup) = (self.followed(sub), self.followed(sup));
        if sub == sup {
            return true;
        }
        match (&self[sub], &self[sup]) {
            (TypeKind::Error, TypeKind::Unknown(_)) => self.bind(sup, sub),
            (TypeKind::Error, _) | (_, TypeKind::Error) => true,
            _ if !sub.is_reference() || !sup.is_reference() => widens(sub, sup),
            (TypeKind::Null, _) => true,
            _ => self.solver.within_limits(|| self.is_reference_subtype(sub, sup)),
        }
    }

    fn is_reference_subtype(&self, sub: Type, sup: Type) -> bool {
        match (&self[sub], &self[sup]) {
            (TypeKind::Unknown(_), TypeKind::Unknown(_)) => {
                self.add_bound(sub, Side::Upper, sup) && self.add_bound(sup, Side::Lower, sub)
            }
            (TypeKind::Unknown(_), _) => self.add_bound(sub, Side::Upper, sup),
            (_, TypeKind::Unknown(_)) => self.add_bound(sup, Side::Lower, sub),
            (_, TypeKind::Intersection(parts)) => parts.iter().all(|&p| self.is_subtype(sub, p)),
            (_, TypeKind::Variable(_))
                if self
                    .lower_bound(sup)
                    .is_some_and(|lower| self.attempt(|| self.is_subtype(sub, lower))) =>
            {
                true
            }
            (TypeKind::Variable(_), _) => self.is_subtype(self.upper_bound(sub), sup),
            (TypeKind::Intersection(parts), _) => {
                parts.iter().any(|&part| self.attempt(|| self.is_subtype(part, sup)))
            }
            (TypeKind::Array(from), TypeKind::Array(to)) => {
                from.is_reference() && to.is_reference() && self.is_subtype(*from, *to)
            }
            (TypeKind::Class(own, _), TypeKind::Class(class, wanted)) if wanted.is_empty() => {
                self.is_subclass(*own, *class)
            }
            (_, TypeKind::Class(class, wanted)) => {
                self.as_super(self.capture(sub), *class).is_some_and(|seen| {
                    let given = self.arguments(seen);
                    given.len() == wanted.len()
                        && wanted.iter().zip(given).all(|(&w, &g)| self.contains(w, g))
                })
            }
            _ => false,
        }
    }

    /// Whether the type argument `outer` admits `inner`, which is no wildcard.
    fn contains(&self, outer: Type, inner: Type) -> bool {
        match self[outer] {
            TypeKind::Wildcard(Wildcard::Any) => true,
            TypeKind::Wildcard(Wildcard::Extends(bound)) => self.is_subtype(inner, bound),
            TypeKind::Wildcard(Wildcard::Super(bound)) => self.is_subtype(
                bound,
                self.lower_bound(inner).filter(|_| bound != inner).unwrap_or(inner),
            ),
            _ => self.is_same(outer, inner),
        }
    }

    pub fn is_same(&self, a: Type, b: Type) -> bool {
        let (a, b) = (self.followed(a), self.followed(b));
        if a == b {
            return true;
        }
        match (&self[a], &self[b]) {
            (TypeKind::Unknown(_), _) => self.bind(a, b),
            (_, TypeKind::Unknown(_)) => self.bind(b, a),
            (TypeKind::Error, _) | (_, TypeKind::Error) => true,
            (TypeKind::Class(this, these), TypeKind::Class(that, those)) => {
                let params = self[*this].type_params.iter();
                this == that
                    && these.len() == those.len()
                    && params.zip(these).zip(those).all(|((&param, &x), &y)| {
                        self.is_same(x, y) || self.admits_any(param, x) && self.admits_any(param, y)
                    })
            }
            (TypeKind::Array(x), TypeKind::Array(y))
            | (TypeKind::Wildcard(Wildcard::Super(x)), TypeKind::Wildcard(Wildcard::Super(y)))
            | (
                TypeKind::Wildcard(Wildcard::Extends(x)),
                TypeKind::Wildcard(Wildcard::Extends(y)),
            ) => self.is_same(*x, *y),
            (TypeKind::Wildcard(Wildcard::Any), TypeKind::Wildcard(Wildcard::Extends(bound)))
            | (TypeKind::Wildcard(Wildcard::Extends(bound)), TypeKind::Wildcard(Wildcard::Any)) => {
                self.is_same(*bound, self.object())
            }
            (TypeKind::Intersection(these), TypeKind::Intersection(those)) => {
                let is_among =
                    |&x: &Type| those.iter().any(|&y| self.attempt(|| self.is_same(x, y)));
                these.len() == those.len() && these.iter().all(is_among)
            }
            _ => false,
        }
    }

    /// Whether `argument` is a wildcard that asks no more than the bound of `param` does.
    fn admits_any(&self, param: Type, argument: Type) -> bool {
        match self[argument] {
            TypeKind::Wildcard(Wildcard::Extends(bound)) => bound == self.upper_bound(param),
            _ => argument == Type::ANY,
        }
    }

    /// Subtyping, or the unchecked conversion from a raw type.
    pub fn fit(&self, from: Type, to: Type) -> Fit {
        let (from, to) = (self.followed(from), self.followed(to));
        match (&self[from], &self[to]) {
            (TypeKind::Array(a), TypeKind::Array(b)) if a.is_reference() && b.is_reference() => {
                self.fit(*a, *b)
            }
            (_, TypeKind::Class(class, wanted))
                if !wanted.is_empty()
                    && self.as_super(from, *class).is_some_and(|seen| self.is_raw(seen)) =>
            {
                if self.is_reifiable(to) { Fit::Yes } else { Fit::Unchecked }
            }
            (_, TypeKind::Intersection(parts)) if !matches!(self[from], TypeKind::Unknown(_)) => {
                parts.iter().all(|&part| self.fit(from, part) != Fit::No).into()
            }
            _ => self.is_subtype(from, to).into(),
        }
    }

    /// As [`Self::fit`], with boxing and unboxing.
    pub fn loose_fit(&self, from: Type, to: Type) -> Fit {
        match (from.is_primitive(), to.is_primitive()) {
            (true, false) if to != Type::ERROR => self.is_subtype(self.boxed(from), to).into(),
            (false, true) => self.is_subtype(self.unboxed(from), to).into(),
            _ => self.fit(from, to),
        }
    }

    /// Whether the JVM can tell at run time that an object has this type.
    pub fn is_reifiable(&self, ty: Type) -> bool {
        match &self[ty] {
            TypeKind::Class(class, _)
                if self[*class].nesting == Nesting::Local
                    && self[*class].type_params.is_empty() =>
            {
                self[*class].outer_instance.is_none_or(|outer| self[outer].type_params.is_empty())
            }
            TypeKind::Class(_, arguments) => {
                arguments.iter().all(|&argument| argument == Type::ANY)
            }
            TypeKind::Array(element) => self.is_reifiable(*element),
            TypeKind::Variable(_) | TypeKind::Intersection(_) => false,
            _ => true,
        }
    }

    pub fn is_throwable(&self, ty: Type) -> bool {
        self.is_subtype(ty, self.raw(self.lang("Throwable")))
    }

    /// Whether a method that can throw `ty` has to declare it.
    pub fn is_checked_exception(&self, ty: Type) -> bool {
        !["RuntimeException", "Error"]
            .iter()
            .any(|name| self.is_subtype(ty, self.raw(self.lang(name))))
    }
}
