//! Functional interfaces, and the function types that they give lambdas.

use uma_syntax::ast::ClassKind;

use super::{Type, TypeKind, Types, Wildcard};
use crate::symbols::{ClassId, MethodId, Signature, Symbols};

pub(crate) struct FunctionType {
    /// The type that the lambda has: the target, without wildcards.
    pub ground: Type,
    /// The functional interface, then any markers.
    pub interfaces: Vec<ClassId>,
    pub method: MethodId,
    pub signature: Signature,
}

impl Symbols<'_> {
    /// The one abstract method of a functional interface.
    pub fn functional_method(&self, class: ClassId) -> Option<MethodId> {
        let data = &self[class];
        *data.functional_method.get_or_init(|| {
            if data.kind != ClassKind::Interface || data.is_sealed {
                return None;
            }
            let methods = self.unimplemented_methods(class);
            let site = self.this_type(class);
            let result = |method| self.erasure(self.member_signature(site, method, None).result);
            methods.iter().copied().find(|&method| {
                methods.iter().all(|&other| {
                    other == method
                        || self[other].name == self[method].name
                            && self.matches_in(class, method, other)
                            && self.is_subtype(result(method), result(other))
                })
            })
        })
    }

    /// `None` unless a lambda can have type `target`. The types that the lambda gives its
    /// parameters, if it does, decide what the target's wildcards stand for.
    pub fn function_type(&self, target: Type, declared: Option<&[Type]>) -> Option<FunctionType> {
        let mut main = None;
        let mut interfaces = Vec::new();
        for part in self.components_of(target).into_iter().filter(|&part| !self.is_object(part)) {
            let TypeKind::Class(class, _) = self[part] else { return None };
            match self.functional_method(class) {
                Some(method) if main.is_none() => {
                    main = Some((part, class, method));
                    interfaces.insert(0, class);
                }
                _ if self[class].is_interface() && self.unimplemented_methods(class).is_empty() => {
                    interfaces.push(class);
                }
                _ => return None,
            }
        }
        let (mut ty, class, method) = main?;
        if self.has_wildcard_argument(ty) {
            if let Some(declared) = declared {
                ty = self.fit_to_parameters(ty, class, method, declared).unwrap_or(ty);
            }
            ty = self.without_wildcards(ty, class);
        }
        let ground = if interfaces.len() == 1 { ty } else { target };
        let mut signature = self.member_signature(ty, method, None);
        if !signature.throws.is_empty() {
            let members = self.member_methods(class, self[method].name);
            signature.throws = self.common_throws(ty, &members, method, signature.throws);
        }
        Some(FunctionType { ground, interfaces, method, signature })
    }

    /// What is left of the `throws` clause of `method` where `site` also inherits other abstract
    /// methods with its parameters, among `members`: code that implements them all throws no more.
    pub fn common_throws(
        &self,
        site: Type,
        members: &[MethodId],
        method: MethodId,
        throws: Types,
    ) -> Types {
        let params = self.member_signature(site, method, None).params;
        let others = members.iter().filter(|&&other| other != method && self[other].is_abstract);
        let others = others.map(|&other| self.member_signature(site, other, None));
        others.filter(|other| self.have_same_erasures(&params, &other.params)).fold(
            throws,
            |so_far, other| {
                let within = |these: &Types, those: &Types| {
                    let is_covered = |&ty: &Type| {
                        those.iter().any(|&wider| self.probe(|| self.is_subtype(ty, wider)))
                    };
                    these.iter().copied().filter(is_covered).collect::<Types>()
                };
                within(&so_far, &other.throws)
                    .into_iter()
                    .chain(within(&other.throws, &so_far))
                    .collect()
            },
        )
    }

    /// JLS 18.5.3
    fn fit_to_parameters(
        &self,
        target: Type,
        class: ClassId,
        method: MethodId,
        declared: &[Type],
    ) -> Option<Type> {
        let params = &self[class].type_params;
        self.probe(|| {
            let unknowns: Types = params.iter().map(|&param| self.new_unknown(param)).collect();
            let open =
                self.member_signature(self.class_type(class, unknowns.clone()), method, None);
            if !open.params.iter().zip(declared).all(|(&a, &b)| self.is_same(a, b)) {
                return None;
            }
            let choose = |(&unknown, &written): (&Type, &Type)| {
                self.value_of(unknown).filter(|_| self.is_wildcard(written)).unwrap_or(written)
            };
            Some(self.class_type(
                class,
                unknowns.iter().zip(self.arguments(target)).map(choose).collect(),
            ))
        })
    }

    /// JLS 9.9
    fn without_wildcards(&self, ty: Type, class: ClassId) -> Type {
        let params = &self[class].type_params;
        let choose = |(&argument, &param): (&Type, &Type)| {
            let bound = self.upper_bound(param);
            match self[argument] {
                TypeKind::Wildcard(Wildcard::Super(lower)) => lower,
                TypeKind::Wildcard(_) => {
                    let upper = self.without_wildcard(argument);
                    if self.mentions(bound, params) || self.types.has_unknown(upper) {
                        return upper;
                    }
                    self.greatest_lower_bound(&[upper, bound]).unwrap_or(upper)
                }
                _ => argument,
            }
        };
        self.class_type(class, self.arguments(ty).iter().zip(params).map(choose).collect())
    }
}
