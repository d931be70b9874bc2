//! From types as they are written to the types that they mean.

use uma_syntax::ast::{self, BoundKind};
use uma_syntax::{Diagnostic, Span};

use super::imports::Imported;
use super::{ClassId, Nesting, ScopeId, ScopeKind, Symbols, jdk, qualify};
use crate::types::{Type, TypeKind, Types, Wildcard};

/// What the name of a type means, before any type arguments.
#[derive(Clone, Copy)]
pub(crate) enum TypeName {
    /// With the type that it was found to be a member of.
    Class(ClassId, Option<Type>),
    Variable(Type),
    Error,
}

/// What the start of a dotted name means, if it is no variable.
pub(crate) enum Prefix<'a> {
    Type(TypeName),
    /// Presumably: whether it exists shows only once a class is looked for in it.
    Package(Vec<&'a ast::Ident>),
}

impl<'a> Symbols<'a> {
    pub fn resolve_type(&self, scope: ScopeId, syntax: &'a ast::Type) -> Type {
        match &syntax.kind {
            ast::TypeKind::Void => Type::VOID,
            ast::TypeKind::Primitive(primitive) => Type::of(*primitive),
            ast::TypeKind::Array(element) => self.array_of(self.resolve_type(scope, element)),
            ast::TypeKind::Named(segments) => {
                let name = self.resolve_type_name(scope, segments, true);
                self.apply_arguments(scope, name, &segments[segments.len() - 1])
            }
            ast::TypeKind::Wildcard(None) => Type::ANY,
            ast::TypeKind::Wildcard(Some((kind, bound))) => {
                let bound = self.resolve_type_argument(scope, bound);
                self.wildcard(match kind {
                    BoundKind::Extends => Wildcard::Extends(bound),
                    BoundKind::Super => Wildcard::Super(bound),
                })
            }
        }
    }

    pub fn resolve_type_argument(&self, scope: ScopeId, syntax: &'a ast::Type) -> Type {
        let ty = self.resolve_type(scope, syntax);
        let Some(primitive) = ty.primitive() else { return ty };
        let message = format!("a type argument cannot be the primitive `{}`", primitive.name());
        let wrapper = self[self.box_class(primitive)].name;
        self.report(
            Diagnostic::error(syntax.span, message).with_help(format!("write `{wrapper}`")),
        );
        Type::ERROR
    }

    /// Leaves the arguments of the last segment alone, and all of them unless `with_arguments`.
    pub fn resolve_type_name(
        &self,
        scope: ScopeId,
        segments: &'a [ast::Segment],
        with_arguments: bool,
    ) -> TypeName {
        let mut prefix = self.simple_prefix(scope, &segments[0].name);
        for (previous, segment) in segments.iter().zip(&segments[1..]) {
            prefix = match prefix {
                Prefix::Type(name) if with_arguments && previous.args.is_some() => {
                    let outer = self.apply_arguments(scope, name, previous);
                    Prefix::Type(self.select_member_type(scope, outer, &segment.name))
                }
                Prefix::Package(path) if previous.args.is_some() => {
                    Prefix::Type(self.report_missing_type(scope, &path))
                }
                prefix => self.select_prefix(scope, prefix, &segment.name),
            };
        }
        match prefix {
            Prefix::Type(name) => name,
            Prefix::Package(path) => self.report_missing_type(scope, &path),
        }
    }

    pub fn simple_prefix(&self, scope: ScopeId, name: &'a ast::Ident) -> Prefix<'a> {
        self.find_type(scope, name).map_or_else(|| Prefix::Package(vec![name]), Prefix::Type)
    }

    pub fn select_prefix(
        &self,
        scope: ScopeId,
        prefix: Prefix<'a>,
        name: &'a ast::Ident,
    ) -> Prefix<'a> {
        match prefix {
            Prefix::Type(outer) => {
                Prefix::Type(self.select_member_type(scope, self.without_arguments(outer), name))
            }
            Prefix::Package(mut path) => {
                let package =
                    path.iter().fold(String::new(), |so_far, p| qualify(&so_far, &p.name));
                let found = self.class_in_package(self.file_of(scope), &package, &name.name);
                path.push(name);
                match found {
                    Some(found) => Prefix::Type(self.use_class(scope, found, None, name.span)),
                    None => Prefix::Package(path),
                }
            }
        }
    }

    pub fn select_member_type(&self, scope: ScopeId, outer: Type, name: &ast::Ident) -> TypeName {
        let class = match self[outer] {
            TypeKind::Class(class, _) => class,
            TypeKind::Error => return TypeName::Error,
            _ => {
                self.error(name.span, format!("`{}` has no member classes", self.show(outer)));
                return TypeName::Error;
            }
        };
        if let [first, second, ..] = self.member_class(class, &name.name)[..] {
            return self.report_ambiguous(name, [Imported::Class(first), Imported::Class(second)]);
        }
        match self.class_in_class(&Imported::Class(class), &name.name) {
            Some(found) => self.use_class(scope, found, Some(outer), name.span),
            None => {
                if !self.has_incomplete_ancestor(class) {
                    self.report(self.missing_class_in(&self.qualified_name(class), name));
                }
                TypeName::Error
            }
        }
    }

    fn use_class(&self, scope: ScopeId, found: Imported, via: Option<Type>, at: Span) -> TypeName {
        match found {
            Imported::Class(class) if self.is_class_accessible(scope, class) => {
                return TypeName::Class(class, via);
            }
            Imported::Class(class) => self.report(self.inaccessible_class(class, at)),
            Imported::Lacking(name) => self.report(jdk::refusal(&name, at)),
            Imported::Broken => {}
        }
        TypeName::Error
    }

    fn find_type(&self, scope: ScopeId, name: &'a ast::Ident) -> Option<TypeName> {
        let mut is_static = false;
        let variable_among = |params: &[Type], is_static: bool| {
            let &found = params.iter().find(|&&param| self.variable_name(param) == &*name.name)?;
            Some(if is_static {
                self.report_static_use("type variable", name)
            } else {
                TypeName::Variable(found)
            })
        };
        for kind in self.chain(scope) {
            let found = match kind {
                ScopeKind::LocalClass(class) if self[*class].name == &*name.name => {
                    Some(TypeName::Class(*class, None))
                }
                ScopeKind::TypeParams(params) => variable_among(params, is_static),
                ScopeKind::Member { is_static: true } => {
                    is_static = true;
                    None
                }
                &ScopeKind::Class(class) => {
                    variable_among(self[class].own_type_params(), is_static)
                        .or_else(|| self.find_member_type(class, name, is_static))
                }
                &ScopeKind::ClassHeader(class) => {
                    let found = variable_among(self[class].own_type_params(), is_static);
                    is_static |= self[class].is_static;
                    found
                }
                ScopeKind::File(file) => {
                    let mut found = self.classes_in_file(file, &name.name).into_iter();
                    found.next().map(|first| match found.next() {
                        Some(second) => self.report_ambiguous(name, [first, second]),
                        None => self.use_class(scope, first, None, name.span),
                    })
                }
                _ => None,
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn find_member_type(
        &self,
        class: ClassId,
        name: &ast::Ident,
        is_static: bool,
    ) -> Option<TypeName> {
        let mut found = self.member_class(class, &name.name);
        found.retain(|member| {
            let data = &self[*member];
            data.enclosing.is_some_and(|owner| self.is_inherited(class, owner, data.access))
        });
        let &member = found.first()?;
        Some(if let Some(&second) = found.get(1) {
            self.report_ambiguous(name, [member, second].map(Imported::Class))
        } else if is_static
            && !self[member].is_static
            && self[member].enclosing == Some(class)
            && !self[class].type_params.is_empty()
        {
            self.report_static_use("inner class", name)
        } else {
            TypeName::Class(member, Some(self.this_type(class)))
        })
    }

    fn report_static_use(&self, what: &str, name: &ast::Ident) -> TypeName {
        let message = format!("the {what} `{}` cannot be used in a static context", name.name);
        self.report(
            Diagnostic::error(name.span, message).with_note(
                "it depends on the type arguments of an instance, and there is none here",
            ),
        );
        TypeName::Error
    }

    fn report_ambiguous(&self, name: &ast::Ident, meanings: [Imported; 2]) -> TypeName {
        let [first, second] = meanings.map(|meaning| match meaning {
            Imported::Class(class) => self.qualified_name(class),
            Imported::Lacking(qualified) => qualified,
            Imported::Broken => name.name.to_string(),
        });
        self.report(
            Diagnostic::error(name.span, format!("the name `{}` is ambiguous", name.name))
                .with_label(format!("may be `{first}` or `{second}`"))
                .with_help("write the qualified name of the one that you mean"),
        );
        TypeName::Error
    }

    /// The arguments that an inner class takes from the type around it. `None` if that is raw.
    pub fn outer_arguments(&self, class: ClassId, via: Option<Type>) -> Option<Types> {
        let data = &self[class];
        if data.type_params.len() == data.own_type_params().len() {
            return Some(Types::new());
        }
        let outer = self.as_super(via?, data.enclosing?)?;
        Some(self.arguments(outer).into()).filter(|arguments: &Types| !arguments.is_empty())
    }

    pub fn without_arguments(&self, name: TypeName) -> Type {
        match name {
            TypeName::Class(class, via) if self[class].own_type_params().is_empty() => {
                self.class_type(class, self.outer_arguments(class, via).unwrap_or_default())
            }
            TypeName::Class(class, _) => self.raw(class),
            TypeName::Variable(ty) => ty,
            TypeName::Error => Type::ERROR,
        }
    }

    pub fn apply_arguments(&self, scope: ScopeId, name: TypeName, at: &'a ast::Segment) -> Type {
        if let TypeName::Class(class, Some(via)) = name
            && self[class].is_static
            && self[class].nesting == Nesting::Member
            && self.class_of(via).is_some_and(|outer| via != self.this_type(outer))
            && !self.arguments(via).is_empty()
        {
            self.error(at.name.span, "a static class cannot be selected from a generic type");
        }
        let Some(written) = &at.args else { return self.without_arguments(name) };
        let own: Types = written.iter().map(|arg| self.resolve_type_argument(scope, arg)).collect();
        let fail = |problem: String| {
            self.error(at.name.span, format!("`{}` {problem}", at.name.name));
            Type::ERROR
        };
        let (class, via) = match name {
            TypeName::Class(class, via) => (class, via),
            TypeName::Variable(_) => return fail("takes no type arguments".to_owned()),
            TypeName::Error => return Type::ERROR,
        };
        match self[class].own_type_params().len() {
            0 => return fail("takes no type arguments".to_owned()),
            wanted if wanted != own.len() => {
                let plural = if wanted == 1 { "" } else { "s" };
                return fail(format!("takes {wanted} type argument{plural}, not {}", own.len()));
            }
            _ => {}
        }
        let Some(mut arguments) = self.outer_arguments(class, via) else {
            return fail("has type arguments, so the class around it needs its own".to_owned());
        };
        arguments.extend(own);
        let ty = self.class_type(class, arguments);
        if !self.sources()[at.name.span.file].is_library {
            let spans = written.iter().map(|argument| argument.span).collect();
            self.written_types.borrow_mut().push((ty, spans));
        }
        ty
    }
}
