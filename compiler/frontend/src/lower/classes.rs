//! The classes and fields of the MIL program, made when they are first named.

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;
use uma_mil as mil;
use uma_mil::{Op, Storage, Ty};
use uma_syntax::ast::{ClassKind, Primitive};

use super::Lowering;
use super::captures::Capture;
use crate::symbols::{ClassId, FieldId};
use crate::types::{Type, TypeKind};

const IMMUTABLE: [&str; 10] = [
    "String",
    "Class",
    "Boolean",
    "Byte",
    "Character",
    "Short",
    "Integer",
    "Long",
    "Float",
    "Double",
];

#[derive(Default)]
pub(super) struct Classes {
    pub table: PrimaryMap<mil::ClassId, mil::Class>,
    pub fields: PrimaryMap<mil::FieldId, mil::Field>,
    pub statics: PrimaryMap<mil::StaticId, mil::Static>,
    declared: FxHashMap<ClassId, mil::ClassId>,
    arrays: FxHashMap<Storage, mil::ClassId>,
    field_ids: FxHashMap<FieldId, mil::FieldId>,
    static_ids: FxHashMap<FieldId, mil::StaticId>,
    /// The hidden fields of inner classes and lambdas.
    captured: FxHashMap<(mil::ClassId, Capture), mil::FieldId>,
    outer_fields: Vec<mil::FieldId>,
    lambda_count: usize,
}

pub(super) fn value_type(ty: Type) -> Ty {
    ty.primitive().map_or(Ty::Ref, |primitive| primitive_storage(primitive).ty())
}

pub(super) fn result_type(ty: Type) -> Option<Ty> {
    (ty != Type::VOID).then(|| value_type(ty))
}

fn primitive_storage(primitive: Primitive) -> Storage {
    match primitive {
        Primitive::Boolean => Storage::Boolean,
        Primitive::Byte => Storage::Byte,
        Primitive::Char => Storage::Char,
        Primitive::Short => Storage::Short,
        Primitive::Int => Storage::Int,
        Primitive::Long => Storage::Long,
        Primitive::Float => Storage::Float,
        Primitive::Double => Storage::Double,
    }
}

impl Lowering<'_, '_> {
    pub(super) fn class(&mut self, class: ClassId) -> mil::ClassId {
        if let Some(&id) = self.classes.declared.get(&class) {
            return id;
        }
        let (data, parents) = (&self.symbols[class], self.symbols.parents(class));
        let kind = match (data.is_interface(), data.is_abstract) {
            (true, _) => mil::ClassKind::Interface,
            (false, true) => mil::ClassKind::Abstract,
            (false, false) => mil::ClassKind::Concrete,
        };
        let lowered = mil::Class {
            name: data.binary_name.clone(),
            simple_name: data.name.to_owned(),
            kind,
            superclass: parents.superclass.map(|parent| self.class(parent)),
            interfaces: parents.interfaces.iter().map(|&parent| self.class(parent)).collect(),
            fields: Vec::new(),
            initialiser: None,
            is_library: data.is_library,
            is_immutable: data.is_library
                && data
                    .binary_name
                    .strip_prefix("java.lang.")
                    .is_some_and(|name| IMMUTABLE.contains(&name)),
        };
        let id = self.classes.table.push(lowered);
        self.classes.declared.insert(class, id);
        self.dispatch.note_declaration(id, class);
        id
    }

    /// Those that have been named so far.
    pub(super) fn enums(&self) -> Vec<ClassId> {
        let mut enums: Vec<ClassId> = self.classes.declared.keys().copied().collect();
        enums.retain(|&class| {
            self.symbols[class].declaration.is_some_and(|it| it.kind == ClassKind::Enum)
        });
        enums.sort_unstable();
        enums
    }

    /// The class of a reference type's erasure.
    pub(super) fn class_of_type(&mut self, ty: Type) -> mil::ClassId {
        let symbols = self.symbols;
        match self.element_type(ty) {
            Some(element) => self.array_class(element),
            None => self.class(symbols.class_of(ty).unwrap_or_else(|| symbols.lang("Object"))),
        }
    }

    /// Erased. `None` unless `ty` is an array type.
    pub(super) fn element_type(&self, ty: Type) -> Option<Type> {
        match self.symbols[self.symbols.erasure(ty)] {
            TypeKind::Array(element) => Some(element),
            _ => None,
        }
    }

    pub(super) fn storage(&mut self, ty: Type) -> Storage {
        ty.primitive().map_or_else(|| Storage::Ref(self.class_of_type(ty)), primitive_storage)
    }

    fn array_class(&mut self, element: Type) -> mil::ClassId {
        let storage = self.storage(element);
        if let Some(&id) = self.classes.arrays.get(&storage) {
            return id;
        }
        let (descriptor, simple_name) = match storage {
            Storage::Ref(class) => {
                let mil::Class { name, simple_name, .. } = &self.classes.table[class];
                (
                    if name.starts_with('[') { name.clone() } else { format!("L{name};") },
                    &**simple_name,
                )
            }
            _ => {
                let name = element.primitive().map_or("", Primitive::name);
                let letter = match storage {
                    Storage::Boolean => "Z",
                    Storage::Long => "J",
                    _ => &name[..1],
                };
                (letter.to_uppercase(), name)
            }
        };
        let names = (format!("[{descriptor}"), format!("{simple_name}[]"));
        let interfaces = ["java.lang.Cloneable", "java.io.Serializable"];
        let interfaces = interfaces.map(|name| self.symbols.library_class(name).expect("embedded"));
        let id = self.unnamed_class(names, mil::ClassKind::Array(storage), &interfaces, true);
        self.classes.arrays.insert(storage, id);
        id
    }

    pub(super) fn lambda_class(
        &mut self,
        enclosing: ClassId,
        interfaces: &[ClassId],
    ) -> mil::ClassId {
        let host = &self.symbols[enclosing];
        self.classes.lambda_count += 1;
        let name = format!("{}$$Lambda${}", host.binary_name, self.classes.lambda_count);
        let simple_name = name.rsplit('.').next().unwrap_or_default().to_owned();
        self.unnamed_class(
            (name, simple_name),
            mil::ClassKind::Concrete,
            interfaces,
            host.is_library,
        )
    }

    /// A subclass of `Object` that no source declares.
    fn unnamed_class(
        &mut self,
        (name, simple_name): (String, String),
        kind: mil::ClassKind,
        interfaces: &[ClassId],
        is_library: bool,
    ) -> mil::ClassId {
        let class = mil::Class {
            name,
            simple_name,
            kind,
            superclass: Some(self.class(self.symbols.lang("Object"))),
            interfaces: interfaces.iter().map(|&interface| self.class(interface)).collect(),
            fields: Vec::new(),
            initialiser: None,
            is_library,
            is_immutable: false,
        };
        self.classes.table.push(class)
    }

    pub(super) fn field(&mut self, field: FieldId) -> mil::FieldId {
        if let Some(&id) = self.classes.field_ids.get(&field) {
            return id;
        }
        let data = &self.symbols[field];
        let owner = self.class(data.owner);
        let id = self.add_field(
            owner,
            data.name.to_owned(),
            self.symbols.field_type(field),
            data.is_final,
        );
        self.classes.field_ids.insert(field, id);
        id
    }

    pub(super) fn static_field(&mut self, field: FieldId) -> mil::StaticId {
        if let Some(&id) = self.classes.static_ids.get(&field) {
            return id;
        }
        let data = &self.symbols[field];
        let lowered = mil::Static {
            name: data.name.to_owned(),
            owner: self.class(data.owner),
            storage: self.storage(self.symbols.field_type(field)),
            is_final: data.is_final,
        };
        self.use_statics_of(data.owner);
        let id = self.classes.statics.push(lowered);
        self.classes.static_ids.insert(field, id);
        id
    }

    /// The hidden field in which `owner` keeps something from around its declaration.
    pub(super) fn captured_field(&mut self, owner: mil::ClassId, capture: Capture) -> mil::FieldId {
        if let Some(&id) = self.classes.captured.get(&(owner, capture)) {
            return id;
        }
        let id = self.add_field(owner, capture.name(self.symbols), capture.ty(self.symbols), true);
        self.classes.captured.insert((owner, capture), id);
        if let Capture::Instance(_) = capture {
            self.classes.outer_fields.push(id);
        }
        id
    }

    fn add_field(
        &mut self,
        owner: mil::ClassId,
        name: String,
        ty: Type,
        is_final: bool,
    ) -> mil::FieldId {
        let storage = self.storage(ty);
        let id = self.classes.fields.push(mil::Field { name, owner, storage, is_final });
        self.classes.table[owner].fields.push(id);
        id
    }

    /// An inner class that never uses its outer instance, such as a list's node, then takes less
    /// room and does not point back at its owner.
    pub(super) fn drop_unread_outer_fields(&mut self) {
        let mut unread = EntitySet::new();
        unread.extend(self.classes.outer_fields.iter().copied());
        for data in self.functions.values().flat_map(|function| function.values.values()) {
            if let Op::GetField { field, .. } = data.op {
                unread.remove(field);
            }
        }
        for class in self.classes.table.values_mut() {
            class.fields.retain(|&field| !unread.contains(field));
        }
        for mil::Function { blocks, values, .. } in self.functions.values_mut() {
            for block in blocks.values_mut() {
                block.insts.retain(|&inst| {
                    !matches!(values[inst].op, Op::SetField { field, .. } if unread.contains(field))
                });
            }
        }
    }
}
