//! Types and methods as messages show them.

use super::{Origin, Type, TypeKind, Wildcard};
use crate::symbols::{ClassId, MethodId, Nesting, Symbols, qualify};

impl<'a> Symbols<'a> {
    /// With the simple names of classes, and for an unknown the name of its type parameter.
    pub fn show(&self, ty: Type) -> String {
        match &self[ty] {
            TypeKind::Primitive(primitive) => primitive.name().to_owned(),
            TypeKind::Void => "void".to_owned(),
            TypeKind::Null => "null".to_owned(),
            TypeKind::Error => "_".to_owned(),
            TypeKind::Class(class, arguments) => self.show_class_type(*class, arguments),
            TypeKind::Array(element) => self.show(*element) + "[]",
            TypeKind::Variable(id) => match self.types.variable(*id).origin {
                Origin::Declared(param, _) => param.name.name.to_string(),
                Origin::Captured(wildcard) => {
                    format!("capture of {}", self.show_wildcard(wildcard))
                }
            },
            TypeKind::Wildcard(wildcard) => self.show_wildcard(*wildcard),
            TypeKind::Intersection(parts) => self.show_all(parts, " & "),
            TypeKind::Unknown(_) => self.show(self.param_of(ty).unwrap_or(Type::ERROR)),
        }
    }

    pub fn show_all(&self, types: &[Type], separator: &str) -> String {
        types.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(separator)
    }

    fn show_wildcard(&self, wildcard: Wildcard) -> String {
        match wildcard {
            Wildcard::Any => "?".to_owned(),
            Wildcard::Extends(bound) => format!("? extends {}", self.show(bound)),
            Wildcard::Super(bound) => format!("? super {}", self.show(bound)),
        }
    }

    fn show_class_type(&self, class: ClassId, arguments: &[Type]) -> String {
        let data = &self[class];
        if data.nesting == Nesting::Anonymous {
            let parent = self.supertypes(class).last().copied().unwrap_or(Type::ERROR);
            return format!("anonymous {}", self.show(parent));
        }
        let (outer, own) =
            arguments.split_at(arguments.len().saturating_sub(data.own_type_params().len()));
        let mut text = match data.enclosing {
            Some(enclosing) if !outer.is_empty() => self.show_class_type(enclosing, outer) + ".",
            _ => String::new(),
        };
        text += data.name;
        if !own.is_empty() {
            text += &format!("<{}>", self.show_all(own, ", "));
        }
        text
    }

    pub fn show_class(&self, class: ClassId) -> String {
        self.show_class_type(class, &[])
    }

    /// `name(int, String...)`
    pub fn show_method(&self, method: MethodId) -> String {
        let mut params = self.show_all(&self.signature(method).params, ", ");
        if self[method].is_varargs && params.ends_with("[]") {
            params.replace_range(params.len() - 2.., "...");
        }
        format!("{}({params})", self[method].name)
    }

    /// `java.util.Map.Entry`
    pub fn qualified_name(&self, class: ClassId) -> String {
        let data = &self[class];
        match (data.nesting, data.enclosing) {
            (Nesting::Member, Some(outer)) => qualify(&self.qualified_name(outer), data.name),
            (Nesting::TopLevel, _) => data.binary_name.clone(),
            _ => self.show_class(class),
        }
    }

    /// The name of a type parameter.
    pub fn variable_name(&self, ty: Type) -> &'a str {
        match self[ty] {
            TypeKind::Variable(id) => match self.types.variable(id).origin {
                Origin::Declared(param, _) => &param.name.name,
                Origin::Captured(_) => "",
            },
            _ => "",
        }
    }
}
