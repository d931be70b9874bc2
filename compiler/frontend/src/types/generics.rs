//! Building types from types: bounds, erasure, substitution and supertypes.

use uma_syntax::ast;

use super::{Origin, Type, TypeKind, Types, Wildcard};
use crate::symbols::{ClassId, ScopeId, Symbols};

impl<'a> Symbols<'a> {
    pub fn class_type(&self, class: ClassId, arguments: Types) -> Type {
        if arguments.contains(&Type::ERROR) {
            return Type::ERROR;
        }
        self.types.intern(TypeKind::Class(class, arguments))
    }

    pub fn raw(&self, class: ClassId) -> Type {
        self.class_type(class, Types::new())
    }

    /// The type of `this` in a class.
    pub fn this_type(&self, class: ClassId) -> Type {
        self.class_type(class, Types::from_slice(&self[class].type_params))
    }

    pub fn object(&self) -> Type {
        self.raw(self.lang("Object"))
    }

    pub fn string(&self) -> Type {
        self.raw(self.lang("String"))
    }

    pub fn is_object(&self, ty: Type) -> bool {
        matches!(self[ty], TypeKind::Class(class, _) if self.is_library_class(class, "java.lang.Object"))
    }

    /// Whether `ty` is `String`, or a variable that can only be.
    pub fn is_string(&self, ty: Type) -> bool {
        self.class_of(ty).is_some_and(|class| self.is_library_class(class, "java.lang.String"))
    }

    pub fn array_of(&self, element: Type) -> Type {
        if element == Type::ERROR { element } else { self.types.intern(TypeKind::Array(element)) }
    }

    /// The element type of an array type, or of a variable whose bound is one.
    pub fn element_of(&self, ty: Type) -> Option<Type> {
        match self[ty] {
            TypeKind::Array(element) => Some(element),
            TypeKind::Variable(_) => self.element_of(self.upper_bound(ty)),
            _ => None,
        }
    }

    /// A wildcard as the bound, which substitution can give, is merged into the result.
    pub fn wildcard(&self, wildcard: Wildcard) -> Type {
        let (Wildcard::Extends(bound) | Wildcard::Super(bound)) = wildcard else {
            return Type::ANY;
        };
        match (wildcard, &self[bound]) {
            (_, TypeKind::Error) => Type::ERROR,
            (Wildcard::Extends(_), TypeKind::Wildcard(Wildcard::Extends(_)))
            | (Wildcard::Super(_), TypeKind::Wildcard(Wildcard::Super(_))) => bound,
            (_, TypeKind::Wildcard(_)) => Type::ANY,
            (Wildcard::Extends(_), _) if self.is_object(bound) => Type::ANY,
            _ => self.types.intern(TypeKind::Wildcard(wildcard)),
        }
    }

    /// The type arguments of a class type. Any other type has none.
    pub fn arguments(&self, ty: Type) -> &[Type] {
        match &self[ty] {
            TypeKind::Class(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn is_wildcard(&self, ty: Type) -> bool {
        matches!(self[ty], TypeKind::Wildcard(_))
    }

    pub fn has_wildcard_argument(&self, ty: Type) -> bool {
        self.arguments(ty).iter().any(|&argument| self.is_wildcard(argument))
    }

    /// Whether `ty` is a generic class without its arguments.
    pub fn is_raw(&self, ty: Type) -> bool {
        matches!(&self[ty], TypeKind::Class(class, arguments)
            if arguments.is_empty() && !self[*class].type_params.is_empty())
    }

    /// The members of an intersection, or else the type alone.
    pub fn components_of(&self, ty: Type) -> Types {
        match &self[ty] {
            TypeKind::Intersection(parts) => parts.clone(),
            _ => smallvec::smallvec![ty],
        }
    }

    pub fn intersection(&self, parts: Types) -> Type {
        match parts[..] {
            [] => self.object(),
            [only] => only,
            _ if parts.contains(&Type::ERROR) => Type::ERROR,
            _ => self.types.intern(TypeKind::Intersection(parts)),
        }
    }

    /// The bound of a type variable. Any other type is its own.
    pub fn upper_bound(&self, ty: Type) -> Type {
        let TypeKind::Variable(id) = self[ty] else { return ty };
        let variable = self.types.variable(id);
        match (&variable.origin, variable.upper.get()) {
            (_, Some(&upper)) => self.resolved(upper),
            (Origin::Declared(param, scope), None) => {
                let scope = *scope.get().expect("a type parameter is placed when it is declared");
                *variable.upper.get_or_init(|| self.resolve_bounds(ty, param, scope))
            }
            (Origin::Captured(Wildcard::Extends(bound)), None) => *bound,
            (Origin::Captured(_), None) => self.object(),
        }
    }

    fn resolve_bounds(&self, variable: Type, param: &'a ast::TypeParam, scope: ScopeId) -> Type {
        let bounds: Types = param.bounds.iter().map(|ty| self.resolve_type(scope, ty)).collect();
        let known_bound = |&ty: &Type| match self[ty] {
            TypeKind::Variable(id) => self.types.variable(id).upper.get().copied(),
            _ => None,
        };
        let problem = if std::iter::successors(bounds.first().copied(), known_bound)
            .any(|bound| bound == variable)
        {
            Some((param.name.span, "a type parameter cannot be its own bound"))
        } else {
            bounds.iter().zip(&param.bounds).enumerate().find_map(|(at, (&bound, written))| {
                Some((written.span, self.problem_with_bound(bound, &bounds[..at], bounds.len())?))
            })
        };
        match problem {
            Some((span, message)) => {
                self.error(span, message);
                Type::ERROR
            }
            None => self.intersection(bounds),
        }
    }

    /// What is wrong with one of the `count` members of a written intersection.
    pub fn problem_with_bound(
        &self,
        ty: Type,
        before: &[Type],
        count: usize,
    ) -> Option<&'static str> {
        match self[ty] {
            TypeKind::Error => None,
            TypeKind::Variable(_) => {
                (count > 1).then_some("a type variable cannot be one of several bounds")
            }
            TypeKind::Class(class, _) if !before.is_empty() && !self[class].is_interface() => {
                Some("only the first of several bounds can be a class")
            }
            TypeKind::Class(class, _) => before
                .iter()
                .any(|&earlier| self.class_of(earlier) == Some(class))
                .then_some("this interface is listed twice"),
            _ => Some("a bound must be a class, an interface or a type variable"),
        }
    }

    /// What a captured `? super T` is known to be above.
    pub fn lower_bound(&self, ty: Type) -> Option<Type> {
        let TypeKind::Variable(id) = self[ty] else { return None };
        match self.types.variable(id).origin {
            Origin::Captured(Wildcard::Super(bound)) => Some(self.resolved(bound)),
            _ => None,
        }
    }

    pub fn erasure(&self, ty: Type) -> Type {
        match &self[ty] {
            TypeKind::Class(class, arguments) if !arguments.is_empty() => self.raw(*class),
            TypeKind::Array(element) => self.array_of(self.erasure(*element)),
            TypeKind::Variable(_) => self.erasure(self.upper_bound(ty)),
            TypeKind::Intersection(parts) => self.erasure(parts[0]),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => self.erasure(*bound),
            TypeKind::Wildcard(_) | TypeKind::Unknown(_) => self.object(),
            _ => ty,
        }
    }

    pub fn have_same_erasures(&self, these: &[Type], those: &[Type]) -> bool {
        these.len() == those.len()
            && these.iter().zip(those).all(|(&a, &b)| self.erasure(a) == self.erasure(b))
    }

    /// The class of the erasure of `ty`, unless that is an array or a primitive type.
    pub fn class_of(&self, ty: Type) -> Option<ClassId> {
        match &self[ty] {
            TypeKind::Class(class, _) => Some(*class),
            TypeKind::Variable(_) => self.class_of(self.upper_bound(ty)),
            TypeKind::Intersection(parts) => self.class_of(parts[0]),
            _ => None,
        }
    }

    /// Rebuilds `ty` with each type that it is directly made of changed.
    pub fn map_parts(&self, ty: Type, mut change: impl FnMut(Type) -> Type) -> Type {
        match &self[ty] {
            TypeKind::Class(class, parts) => {
                self.class_type(*class, parts.iter().map(|&part| change(part)).collect())
            }
            TypeKind::Array(element) => self.array_of(self.without_wildcard(change(*element))),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => {
                self.wildcard(Wildcard::Extends(change(*bound)))
            }
            TypeKind::Wildcard(Wildcard::Super(bound)) => {
                self.wildcard(Wildcard::Super(change(*bound)))
            }
            TypeKind::Intersection(parts) => {
                self.intersection(parts.iter().map(|&p| self.without_wildcard(change(p))).collect())
            }
            _ => ty,
        }
    }

    /// The upper bound of a wildcard, and any other type itself.
    pub fn without_wildcard(&self, ty: Type) -> Type {
        match self[ty] {
            TypeKind::Wildcard(Wildcard::Extends(bound)) => bound,
            TypeKind::Wildcard(_) => self.object(),
            _ => ty,
        }
    }

    pub fn substitute(&self, ty: Type, from: &[Type], to: &[Type]) -> Type {
        if from.is_empty() || !self.types.has_variable(ty) {
            return ty;
        }
        match from.iter().position(|&param| param == ty) {
            Some(at) => to[at],
            None => self.map_parts(ty, |part| self.substitute(part, from, to)),
        }
    }

    /// Whether `ty` is, or is made with, one of `variables`.
    pub fn mentions(&self, ty: Type, variables: &[Type]) -> bool {
        variables.contains(&ty)
            || self[ty].parts().iter().any(|&part| self.mentions(part, variables))
    }

    /// The supertype of `ty` whose class is `class`.
    pub fn as_super(&self, ty: Type, class: ClassId) -> Option<Type> {
        match &self[ty] {
            TypeKind::Class(own, _) if *own == class => Some(ty),
            TypeKind::Class(own, _) if !self.is_subclass(*own, class) => None,
            TypeKind::Class(..) if self[class].type_params.is_empty() || self.is_raw(ty) => {
                Some(self.raw(class))
            }
            TypeKind::Class(own, arguments) => {
                let found =
                    self.supertypes(*own).iter().find_map(|&up| self.as_super(up, class))?;
                Some(self.substitute(found, &self[*own].type_params, arguments))
            }
            TypeKind::Array(_) => self.is_above_arrays(class).then(|| self.raw(class)),
            TypeKind::Variable(_) => self.as_super(self.upper_bound(ty), class),
            TypeKind::Intersection(parts) => parts.iter().find_map(|&p| self.as_super(p, class)),
            _ => None,
        }
    }

    fn is_above_arrays(&self, class: ClassId) -> bool {
        let names = ["java.lang.Object", "java.lang.Cloneable", "java.io.Serializable"];
        names.iter().any(|name| self.is_library_class(class, name))
    }
}
