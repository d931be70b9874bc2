//! Primitive types: widening, promotion and their wrapper classes.

use uma_syntax::ast::Primitive;

use super::{PRIMITIVES, Type, TypeKind};
use crate::symbols::{ClassId, Symbols};

/// In the order of [`PRIMITIVES`].
const WRAPPERS: [&str; 8] =
    ["Boolean", "Byte", "Character", "Short", "Integer", "Long", "Float", "Double"];

/// Whether one primitive type is, or widens to, another.
pub(super) fn widens(from: Type, to: Type) -> bool {
    from == to
        || from.is_numeric()
            && to.is_numeric()
            && from < to
            && to != Type::CHAR
            && (from, to) != (Type::CHAR, Type::SHORT)
}

pub(crate) fn unary_promotion(ty: Type) -> Type {
    ty.max(Type::INT)
}

pub(crate) fn binary_promotion(left: Type, right: Type) -> Type {
    unary_promotion(left.max(right))
}

impl Symbols<'_> {
    pub fn box_class(&self, primitive: Primitive) -> ClassId {
        self.lang(WRAPPERS[primitive as usize])
    }

    /// The wrapper of a primitive type, and any other type itself.
    pub fn boxed(&self, ty: Type) -> Type {
        ty.primitive().map_or(ty, |primitive| self.raw(self.box_class(primitive)))
    }

    /// The primitive type that a value of `ty` is or unboxes to, and otherwise `ty` itself.
    pub fn unboxed(&self, ty: Type) -> Type {
        let class = match &self[ty] {
            TypeKind::Class(class, _) => Some(*class),
            TypeKind::Variable(_) | TypeKind::Intersection(_) => self.class_of(ty),
            _ => None,
        };
        class
            .map(|class| &self[class])
            .filter(|class| class.is_library && class.is_final && class.package == "java.lang")
            .and_then(|class| WRAPPERS.iter().position(|&wrapper| wrapper == class.name))
            .map_or(ty, |at| Type::of(PRIMITIVES[at]))
    }
}
