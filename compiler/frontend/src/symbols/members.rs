//! Entering the fields, methods and constructors that a class declares, and resolving their types.

use std::cell::{Cell, OnceCell};

use uma_syntax::ast::{self, ClassKind, MethodKind, Modifier};

use super::data::Members;
use super::{
    Access, ClassId, Field, FieldId, FieldSource, Method, MethodId, MethodSource, Nesting,
    ScopeKind, Signature, Symbols, push,
};
use crate::types::{Type, Types};

impl<'a> Symbols<'a> {
    pub fn members(&self, class: ClassId) -> &Members<'a> {
        self[class].members.get_or_init(|| {
            let mut members = Members::default();
            self.enter_fields(class, &mut members);
            for member in &self[class].syntax.members {
                if let ast::Member::Method(syntax) = member
                    && matches!(syntax.kind, MethodKind::Method(_))
                {
                    self.add_method(&mut members, self.declared_method(class, syntax));
                }
            }
            self.enter_implicit_methods(class, &mut members);
            members
        })
    }

    /// Those that `class` itself declares.
    pub fn methods_named(&self, class: ClassId, name: &str) -> &[MethodId] {
        self.members(class).methods_by_name.get(name).map_or(&[], |methods| methods)
    }

    /// One that `class` itself declares.
    pub fn field_named(&self, class: ClassId, name: &str) -> Option<FieldId> {
        self.members(class).fields_by_name.get(name).copied()
    }

    /// Those of a record; any other class has none.
    pub fn components(&self, class: ClassId) -> &'a [ast::Param] {
        self[class].declaration.map_or(&[], |syntax| &syntax.components)
    }

    fn enter_fields(&self, owner: ClassId, members: &mut Members<'a>) {
        let class = &self[owner];
        let mut add = |name: &'a ast::Ident, access, is_static, is_final, source| {
            let field = Field {
                name: &name.name,
                span: name.span,
                owner,
                access,
                is_static,
                is_final,
                source,
                ty: OnceCell::new(),
                constant: OnceCell::new(),
                is_being_folded: Cell::new(false),
            };
            let id = push(&self.fields, field);
            members.fields.push(id);
            let first = *members.fields_by_name.entry(&name.name).or_insert(id);
            if first != id {
                self.report_duplicate("field", name, self[first].span);
            }
        };
        let constants = class.declaration.iter().flat_map(|syntax| &syntax.constants);
        for (constant, ordinal) in constants.zip(0..) {
            let source = FieldSource::EnumConstant(constant, ordinal);
            add(&constant.name, Access::Public, true, true, source);
        }
        for component in self.components(owner) {
            add(&component.name, Access::Private, false, true, FieldSource::Component(component));
        }
        for member in &class.syntax.members {
            if let ast::Member::Field(field) = member {
                let has = |modifier| class.is_interface() || field.modifiers.has(modifier);
                let access = Access::written(&field.modifiers, class.is_interface());
                let source = FieldSource::Declared(field);
                add(&field.name, access, has(Modifier::Static), has(Modifier::Final), source);
            }
        }
    }

    fn add_method(&self, members: &mut Members<'a>, method: Method<'a>) {
        let name = method.name;
        let id = push(&self.methods, method);
        members.methods.push(id);
        members.methods_by_name.entry(name).or_default().push(id);
    }

    /// A public instance method, placed at the name of its class.
    fn plain_method(
        &self,
        owner: ClassId,
        name: &'a str,
        arity: usize,
        source: MethodSource<'a>,
    ) -> Method<'a> {
        Method {
            name,
            span: self[owner].span,
            owner,
            access: Access::Public,
            is_constructor: false,
            is_static: false,
            is_abstract: false,
            is_final: false,
            is_native: false,
            is_varargs: false,
            arity,
            source,
            signature: OnceCell::new(),
            body: OnceCell::new(),
        }
    }

    /// The parameters as written, which for a compact constructor are the record's components.
    pub fn written_params(&self, owner: ClassId, syntax: &'a ast::Method) -> &'a [ast::Param] {
        match syntax.kind {
            MethodKind::CompactConstructor => self.components(owner),
            _ => &syntax.params,
        }
    }

    fn declared_method(&self, owner: ClassId, syntax: &'a ast::Method) -> Method<'a> {
        let class = &self[owner];
        let has = |modifier| syntax.modifiers.has(modifier);
        let is_constructor = !matches!(syntax.kind, MethodKind::Method(_));
        let params = self.written_params(owner, syntax);
        let has_code = has(Modifier::Default) || has(Modifier::Static) || has(Modifier::Private);
        Method {
            span: syntax.name.span,
            access: match class.kind {
                ClassKind::Enum if is_constructor => Access::Private,
                _ => Access::written(&syntax.modifiers, class.is_interface()),
            },
            is_constructor,
            is_static: has(Modifier::Static) && !is_constructor,
            is_abstract: !is_constructor
                && (has(Modifier::Abstract) || class.is_interface() && !has_code),
            is_final: has(Modifier::Final),
            is_native: has(Modifier::Native),
            is_varargs: params.last().is_some_and(|last| last.is_varargs),
            ..self.plain_method(
                owner,
                &syntax.name.name,
                params.len(),
                MethodSource::Declared(syntax),
            )
        }
    }

    fn enter_implicit_methods(&self, owner: ClassId, members: &mut Members<'a>) {
        let class = &self[owner];
        if class.kind == ClassKind::Enum && class.nesting != Nesting::Anonymous {
            let implicit = [
                ("values", 0, MethodSource::EnumValues),
                ("valueOf", 1, MethodSource::EnumValueOf),
            ];
            for (name, arity, source) in implicit {
                let method =
                    Method { is_static: true, ..self.plain_method(owner, name, arity, source) };
                self.add_method(members, method);
            }
        }
        if class.kind != ClassKind::Record {
            return;
        }
        let components = &members.fields[..self.components(owner).len()];
        let accessors =
            components.iter().map(|&f| (self[f].name, 0, MethodSource::RecordAccessor(f)));
        let implicit: Vec<_> = accessors
            .chain([
                ("toString", 0, MethodSource::RecordToString),
                ("hashCode", 0, MethodSource::RecordHashCode),
                ("equals", 1, MethodSource::RecordEquals),
            ])
            .collect();
        for (name, arity, source) in implicit {
            let is_it = |&method: &MethodId| {
                self[method].arity == arity
                    && (arity == 0 || self.signature(method).params[0] == self.object())
            };
            if !members.methods_by_name.get(name).is_some_and(|all| all.iter().any(is_it)) {
                self.add_method(members, self.plain_method(owner, name, arity, source));
            }
        }
    }

    pub fn constructors(&self, owner: ClassId) -> &[MethodId] {
        let class = &self[owner];
        let cell = &self.members(owner).constructors;
        if class.nesting == Nesting::Anonymous || class.is_interface() {
            return cell.get().map_or(&[], Vec::as_slice);
        }
        cell.get_or_init(|| {
            let declared = class.syntax.members.iter().filter_map(|member| match member {
                ast::Member::Method(syntax) if !matches!(syntax.kind, MethodKind::Method(_)) => {
                    Some(push(&self.methods, self.declared_method(owner, syntax)))
                }
                _ => None,
            });
            let mut constructors: Vec<MethodId> = declared.collect();
            let needs_implicit = match class.kind {
                ClassKind::Record => !constructors.iter().any(|&c| self.is_canonical(c)),
                _ => constructors.is_empty(),
            };
            if needs_implicit {
                let components = self.components(owner);
                let constructor = Method {
                    access: if class.kind == ClassKind::Enum {
                        Access::Private
                    } else {
                        class.access
                    },
                    is_varargs: components.last().is_some_and(|last| last.is_varargs),
                    ..self.implicit_constructor(owner, components.len())
                };
                constructors.push(push(&self.methods, constructor));
            }
            constructors
        })
    }

    fn implicit_constructor(&self, owner: ClassId, arity: usize) -> Method<'a> {
        let source = MethodSource::ImplicitConstructor;
        Method { is_constructor: true, ..self.plain_method(owner, self[owner].name, arity, source) }
    }

    pub fn add_anonymous_constructor(
        &self,
        owner: ClassId,
        params: Types,
        throws: Types,
    ) -> MethodId {
        let method = self.implicit_constructor(owner, params.len());
        let signature = Signature { type_params: Types::new(), params, result: Type::VOID, throws };
        let id = push(&self.methods, Method { signature: signature.into(), ..method });
        self.members(owner).constructors.get_or_init(|| vec![id]);
        id
    }

    fn component_types(&self, record: ClassId) -> Types {
        let fields = &self.members(record).fields[..self.components(record).len()];
        fields.iter().map(|&field| self.field_type(field)).collect()
    }

    /// Whether it is the constructor of a record that takes the components.
    pub fn is_canonical(&self, constructor: MethodId) -> bool {
        let owner = self[constructor].owner;
        self[owner].kind == ClassKind::Record
            && self[constructor].is_constructor
            && self.have_same_erasures(
                &self.signature(constructor).params,
                &self.component_types(owner),
            )
    }

    pub fn field_type(&self, id: FieldId) -> Type {
        let field = &self[id];
        *field.ty.get_or_init(|| {
            let syntax = match field.source {
                FieldSource::Declared(declared) => &declared.ty,
                FieldSource::Component(component) => &component.ty,
                FieldSource::EnumConstant(..) => return self.raw(field.owner),
            };
            self.resolve_type(self.member_scope(field.owner, field.is_static), syntax)
        })
    }

    pub fn signature(&self, id: MethodId) -> &Signature {
        let method = &self[id];
        method.signature.get_or_init(|| {
            let own = || self.raw(method.owner);
            let (params, result): (&[Type], _) = match method.source {
                MethodSource::Declared(syntax) => return self.declared_signature(id, syntax),
                MethodSource::ImplicitConstructor => {
                    (&self.component_types(method.owner), Type::VOID)
                }
                MethodSource::EnumValues => (&[], self.array_of(own())),
                MethodSource::EnumValueOf => (&[self.string()], own()),
                MethodSource::RecordAccessor(field) => (&[], self.field_type(field)),
                MethodSource::RecordToString => (&[], self.string()),
                MethodSource::RecordHashCode => (&[], Type::INT),
                MethodSource::RecordEquals => (&[self.object()], Type::BOOLEAN),
            };
            Signature {
                type_params: Types::new(),
                params: params.into(),
                result,
                throws: Types::new(),
            }
        })
    }

    fn declared_signature(&self, id: MethodId, syntax: &'a ast::Method) -> Signature {
        let method = &self[id];
        let mut scope = self.member_scope(method.owner, method.is_static);
        let type_params = self.declare_type_params(&syntax.type_params);
        if !type_params.is_empty() {
            scope = self.nest(scope, ScopeKind::TypeParams(type_params.clone()));
            self.place_type_params(&type_params, scope);
        }
        let resolve = |ty| self.resolve_type(scope, ty);
        Signature {
            type_params,
            params: self
                .written_params(method.owner, syntax)
                .iter()
                .map(|p| resolve(&p.ty))
                .collect(),
            result: match &syntax.kind {
                MethodKind::Method(result) => resolve(result),
                MethodKind::Constructor | MethodKind::CompactConstructor => Type::VOID,
            },
            throws: syntax.throws.iter().map(resolve).collect(),
        }
    }
}
