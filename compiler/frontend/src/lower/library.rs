//! Finds the library members that lowered code refers to. They are embedded, so they exist.

use uma_mil as mil;

use super::Lowering;
use crate::symbols::{ClassId, MethodId};
use crate::types::Type;

impl Lowering<'_, '_> {
    /// The first method with this name in a class of `java.lang`.
    pub(super) fn library_method(&self, class: &'static str, name: &str) -> MethodId {
        self.symbols.methods_named(self.symbols.lang(class), name)[0]
    }

    /// The method whose parameters erase to `params`.
    pub(super) fn overload(&self, class: ClassId, name: &str, params: &[Type]) -> MethodId {
        let symbols = self.symbols;
        let fits = |&method: &MethodId| {
            let declared = symbols.signature(method).params.iter();
            declared.map(|&param| symbols.erasure(param)).eq(params.iter().copied())
        };
        let found = symbols.methods_named(class, name).iter().copied().find(fits);
        found.unwrap_or_else(|| panic!("the library lacks {}.{name}", symbols[class].name))
    }

    pub(super) fn library_field(&mut self, class: ClassId, name: &str) -> mil::FieldId {
        self.field(self.symbols.field_named(class, name).expect("the library declares the field"))
    }
}
