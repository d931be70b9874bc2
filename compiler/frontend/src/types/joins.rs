//! Least upper and greatest lower bounds of reference types.

use super::{Type, TypeKind, Types, Wildcard};
use crate::symbols::{ClassId, Symbols};

/// How deep the arguments of a least upper bound are worked out. The true one may be infinite, as
/// that of `Integer` and `String` is.
const DEEPEST_JOIN: usize = 3;

impl Symbols<'_> {
    pub fn least_upper_bound(&self, types: &[Type]) -> Type {
        self.join(types, &mut Vec::new())
    }

    /// `open` holds the pairs of type arguments that are being joined further out.
    fn join(&self, types: &[Type], open: &mut Vec<(Type, Type)>) -> Type {
        let Some(&first) = types.first() else { return self.object() };
        if types.contains(&Type::ERROR) {
            return Type::ERROR;
        }
        let widest = types.iter().fold(first, |a, &b| if self.is_subtype(b, a) { a } else { b });
        if types.iter().all(|&ty| self.is_subtype(ty, widest)) {
            return widest;
        }
        let types: Types = types.iter().copied().filter(|&ty| ty != Type::NULL).collect();
        let elements = types.iter().map(|&ty| self.element_of(ty).filter(|e| e.is_reference()));
        if let Some(elements) = elements.collect::<Option<Types>>() {
            return self.array_of(self.join(&elements, open));
        }
        let mut shared = self.classes_above(types[0]);
        shared.retain(|&class| types.iter().all(|&ty| self.as_super(ty, class).is_some()));
        let is_lowest = |&a: &ClassId| !shared.iter().any(|&b| a != b && self.is_subclass(b, a));
        let mut lowest: Vec<_> = shared.iter().copied().filter(is_lowest).collect();
        lowest.sort_by_key(|&class| self[class].is_interface());
        self.intersection(
            lowest.into_iter().map(|class| self.join_as(class, &types, open)).collect(),
        )
    }

    fn classes_above(&self, ty: Type) -> Vec<ClassId> {
        let mut above = Vec::new();
        for part in self.components_of(self.outermost_bound(ty)) {
            let classes = match self.class_of(part) {
                Some(class) => self.ancestors(class),
                None => ["java.lang.Object", "java.io.Serializable", "java.lang.Cloneable"]
                    .iter()
                    .filter_map(|name| self.library_class(name))
                    .collect(),
            };
            let new: Vec<_> = classes.into_iter().filter(|class| !above.contains(class)).collect();
            above.extend(new);
        }
        above
    }

    /// The least form of `class` that is above all of `types`.
    fn join_as(&self, class: ClassId, types: &[Type], open: &mut Vec<(Type, Type)>) -> Type {
        let forms = types.iter().filter_map(|&ty| self.as_super(ty, class));
        let arguments = forms.map(|form| Types::from_slice(self.arguments(form)));
        let joined = arguments.reduce(|these, those| {
            these.iter().zip(&those).map(|(&a, &b)| self.join_arguments(a, b, open)).collect()
        });
        self.class_type(class, joined.unwrap_or_default())
    }

    fn join_arguments(&self, a: Type, b: Type, open: &mut Vec<(Type, Type)>) -> Type {
        match (&self[a], &self[b]) {
            _ if a == b => return a,
            _ if open.len() == DEEPEST_JOIN || open.contains(&(a, b)) => return Type::ANY,
            (&TypeKind::Wildcard(Wildcard::Super(bound)), _) if self.is_subtype(bound, b) => {
                return a;
            }
            (_, &TypeKind::Wildcard(Wildcard::Super(bound))) if self.is_subtype(bound, a) => {
                return b;
            }
            _ => {}
        }
        open.push((a, b));
        let bound = self.join(&[self.without_wildcard(a), self.without_wildcard(b)], open);
        open.pop();
        self.wildcard(Wildcard::Extends(bound))
    }

    /// `None` if two of the types are unrelated classes. Of two forms of a class, it keeps the first
    /// unless the second says more.
    pub fn greatest_lower_bound(&self, types: &[Type]) -> Option<Type> {
        let mut kept = Types::new();
        for ty in types.iter().flat_map(|&ty| self.components_of(ty)) {
            if !kept.iter().any(|&earlier| self.makes_redundant(earlier, ty)) {
                kept.retain(|earlier| {
                    !self.makes_redundant(ty, *earlier) && !self.is_vaguer(*earlier, ty)
                });
                kept.push(ty);
            }
        }
        let is_interface =
            |ty: Type| matches!(self[ty], TypeKind::Class(c, _) if self[c].is_interface());
        kept.sort_by_key(|&ty| is_interface(ty));
        let is_class = |&&ty: &&Type| {
            matches!(self[ty], TypeKind::Class(..) | TypeKind::Array(_)) && !is_interface(ty)
        };
        (kept.iter().filter(is_class).count() <= 1).then(|| self.intersection(kept))
    }

    fn makes_redundant(&self, lower: Type, upper: Type) -> bool {
        match self[upper] {
            _ if lower == upper || self.is_object(upper) => true,
            TypeKind::Class(class, _) => {
                self.as_super(lower, class).is_some() && !self.is_vaguer(lower, upper)
            }
            _ if self.types.has_unknown(lower) || self.types.has_unknown(upper) => false,
            _ => self.is_subtype(lower, upper),
        }
    }

    /// Whether the two are forms of one class, and `other` is strictly the more exact.
    fn is_vaguer(&self, ty: Type, other: Type) -> bool {
        matches!((&self[ty], &self[other]), (TypeKind::Class(a, _), TypeKind::Class(b, _)) if a == b)
            && ty != other
            && self.probe(|| self.is_subtype(other, ty))
    }
}
