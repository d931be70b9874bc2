//! The types of fields and methods, as seen through a type that has them.

use super::{Type, Types};
use crate::symbols::{ClassId, FieldId, MethodId, Signature, Symbols};

/// Replaces type parameters, all at once.
#[derive(Default)]
pub(crate) struct Substitution {
    from: Types,
    to: Types,
    /// The member belongs to a raw type, so its types are erased instead.
    erases: bool,
}

impl Symbols<'_> {
    fn site_substitution(&self, site: Type, owner: ClassId) -> Substitution {
        let params = &self[owner].type_params;
        if params.is_empty() {
            return Substitution::default();
        }
        match self.as_super(site, owner).map_or(&[][..], |seen| self.arguments(seen)) {
            [] => Substitution { erases: true, ..Substitution::default() },
            given => Substitution { from: params[..].into(), to: given.into(), erases: false },
        }
    }

    /// How the types of `method` look in `site`, given arguments for its own type parameters.
    pub fn member_substitution(
        &self,
        site: Type,
        method: MethodId,
        type_arguments: Option<&[Type]>,
    ) -> Substitution {
        let mut substitution = match self[method].is_static {
            true => Substitution::default(),
            false => self.site_substitution(site, self[method].owner),
        };
        if let Some(arguments) = type_arguments {
            substitution.from.extend_from_slice(&self.signature(method).type_params);
            substitution.to.extend_from_slice(arguments);
        }
        substitution
    }

    /// Whether `method` is reached through a raw type, which erases its signature.
    pub fn is_erased_in(&self, site: Type, method: MethodId) -> bool {
        self.member_substitution(site, method, None).erases
    }

    pub fn apply(&self, substitution: &Substitution, ty: Type) -> Type {
        if substitution.erases {
            self.erasure(ty)
        } else {
            self.substitute(ty, &substitution.from, &substitution.to)
        }
    }

    pub fn member_signature(
        &self,
        site: Type,
        method: MethodId,
        type_arguments: Option<&[Type]>,
    ) -> Signature {
        let substitution = self.member_substitution(site, method, type_arguments);
        let declared = self.signature(method);
        let apply_all =
            |types: &Types| types.iter().map(|&t| self.apply(&substitution, t)).collect();
        Signature {
            type_params: if substitution.erases {
                Types::new()
            } else {
                declared.type_params.clone()
            },
            params: apply_all(&declared.params),
            result: self.apply(&substitution, declared.result),
            throws: apply_all(&declared.throws),
        }
    }

    pub fn member_field_type(&self, site: Type, field: FieldId) -> Type {
        let declared = self.field_type(field);
        if self[field].is_static {
            return declared;
        }
        self.apply(&self.site_substitution(site, self[field].owner), declared)
    }
}
