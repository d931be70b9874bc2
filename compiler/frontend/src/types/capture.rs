//! Capture, which turns wildcards into variables (JLS 5.1.10), and the projection that undoes it.

use super::{Origin, Type, TypeKind, Types, Wildcard};
use crate::symbols::Symbols;

impl Symbols<'_> {
    /// Gives each wildcard among the arguments of `ty` a fresh variable.
    pub fn capture(&self, ty: Type) -> Type {
        let (class, arguments) = match &self[ty] {
            TypeKind::Class(class, arguments) if self.has_wildcard_argument(ty) => {
                (*class, arguments)
            }
            TypeKind::Intersection(_) => return self.map_parts(ty, |part| self.capture(part)),
            _ => return ty,
        };
        let fresh = |&argument: &Type| match self[argument] {
            TypeKind::Wildcard(wildcard) => self.types.new_variable(Origin::Captured(wildcard)),
            _ => argument,
        };
        let captured: Types = arguments.iter().map(fresh).collect();
        let params = &self[class].type_params;
        for ((&argument, &variable), &param) in arguments.iter().zip(&captured).zip(params) {
            if variable != argument {
                let declared = self.substitute(self.upper_bound(param), params, &captured);
                let bounds = [self.without_wildcard(argument), declared];
                let upper = self.greatest_lower_bound(&bounds).unwrap_or(bounds[0]);
                self.set_upper_bound(variable, upper);
            }
        }
        self.class_type(class, captured)
    }

    pub(super) fn set_upper_bound(&self, variable: Type, upper: Type) {
        if let TypeKind::Variable(id) = self[variable] {
            self.types.variable(id).upper.get_or_init(|| upper);
        }
    }

    /// The nearest supertype of `ty` with no captured variable in it: what `var` gives.
    pub fn project_upward(&self, ty: Type) -> Type {
        self.project(ty, &mut Vec::new())
    }

    fn project(&self, ty: Type, open: &mut Vec<Type>) -> Type {
        if !self.types.has_variable(ty) {
            return ty;
        }
        match &self[ty] {
            TypeKind::Variable(id) => match self.types.variable(*id).origin {
                Origin::Declared(..) => ty,
                Origin::Captured(_) if open.contains(&ty) => self.object(),
                Origin::Captured(_) => {
                    open.push(ty);
                    let projected = self.project(self.upper_bound(ty), open);
                    open.pop();
                    projected
                }
            },
            TypeKind::Class(..) => self.map_parts(ty, |part| self.project_argument(part, open)),
            _ => self.map_parts(ty, |part| self.project(part, open)),
        }
    }

    fn project_argument(&self, argument: Type, open: &mut Vec<Type>) -> Type {
        let (projected, lower) = match self[argument] {
            TypeKind::Wildcard(Wildcard::Super(bound)) if self.project(bound, open) != bound => {
                (self.object(), self.lower_bound(bound))
            }
            TypeKind::Wildcard(Wildcard::Super(_)) => return argument,
            _ => (self.project(argument, open), self.lower_bound(argument)),
        };
        match lower {
            _ if projected == argument => argument,
            Some(lower) if self.project(lower, open) == lower => {
                self.wildcard(Wildcard::Super(lower))
            }
            _ => self.wildcard(Wildcard::Extends(projected)),
        }
    }
}
