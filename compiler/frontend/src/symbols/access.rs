//! Access control: who may use a class or a member.

use uma_syntax::ast::{self, Modifier};
use uma_syntax::{Diagnostic, Span};

use super::{Access, ClassId, FieldId, MethodId, ScopeId, ScopeKind, Symbols};

impl Access {
    pub(super) fn written(modifiers: &ast::Modifiers, is_in_interface: bool) -> Access {
        if modifiers.has(Modifier::Private) {
            Access::Private
        } else if modifiers.has(Modifier::Public) || is_in_interface {
            Access::Public
        } else if modifiers.has(Modifier::Protected) {
            Access::Protected
        } else {
            Access::Package
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Access::Private => "private",
            Access::Package => "package-private",
            Access::Protected => "protected",
            Access::Public => "public",
        }
    }
}

impl Symbols<'_> {
    pub fn in_same_package(&self, a: ClassId, b: ClassId) -> bool {
        self[a].is_library == self[b].is_library && self[a].package == self[b].package
    }

    /// Whether a member that `owner` declares is a member of its subclass `class`.
    pub fn is_inherited(&self, class: ClassId, owner: ClassId, access: Access) -> bool {
        class == owner
            || match access {
                Access::Private => false,
                Access::Package => self
                    .superclasses(class)
                    .take_while(|&between| between != owner)
                    .all(|between| self.in_same_package(between, owner)),
                Access::Protected | Access::Public => true,
            }
    }

    /// Whether code in `user` may use a member of `owner`. For an instance member, `receiver` is
    /// the class of the object, unless that is `this` or `super`.
    pub fn can_access(
        &self,
        user: ClassId,
        owner: ClassId,
        access: Access,
        receiver: Option<ClassId>,
    ) -> bool {
        match access {
            Access::Public => true,
            Access::Private => {
                self.with_enclosing(user).last() == self.with_enclosing(owner).last()
            }
            _ if self.in_same_package(user, owner) => true,
            Access::Package => false,
            Access::Protected => self.with_enclosing(user).any(|class| {
                self.is_subclass(class, owner)
                    && !self[class].is_interface()
                    && receiver.is_none_or(|receiver| self.is_subclass(receiver, class))
            }),
        }
    }

    pub fn is_class_accessible(&self, scope: ScopeId, class: ClassId) -> bool {
        let data = &self[class];
        if data.access == Access::Public {
            return true;
        }
        let user = self.chain(scope).find_map(|kind| match kind {
            ScopeKind::ClassHeader(user) => Some(*user),
            _ => None,
        });
        let owner = data.enclosing.unwrap_or(class);
        user.is_none_or(|user| self.can_access(user, owner, data.access, None))
    }

    pub fn inaccessible_class(&self, class: ClassId, span: Span) -> Diagnostic {
        let data = &self[class];
        let message = format!("class `{}` is {}", self.qualified_name(class), data.access.name());
        self.inaccessible(span, message, data.span)
    }

    pub fn inaccessible_field(&self, field: FieldId, span: Span) -> Diagnostic {
        let data = &self[field];
        let (access, owner) = (data.access.name(), self.show_class(data.owner));
        self.inaccessible(
            span,
            format!("field `{}` is {access} in `{owner}`", data.name),
            data.span,
        )
    }

    pub fn inaccessible_method(&self, method: MethodId, span: Span) -> Diagnostic {
        let (data, shown) = (&self[method], self.show_method(method));
        let (access, owner) = (data.access.name(), self.show_class(data.owner));
        self.inaccessible(span, format!("`{shown}` is {access} in `{owner}`"), data.span)
    }

    fn inaccessible(&self, span: Span, message: String, declared: Span) -> Diagnostic {
        let refusal = Diagnostic::error(span, message).with_label("cannot be used from here");
        self.with_declaration(refusal, declared)
    }

    /// Shows where something is declared, if that is in the user's code.
    pub fn with_declaration(&self, diagnostic: Diagnostic, declared: Span) -> Diagnostic {
        if self.sources()[declared.file].is_library {
            diagnostic
        } else {
            diagnostic.with_related(declared, "declared here")
        }
    }
}
