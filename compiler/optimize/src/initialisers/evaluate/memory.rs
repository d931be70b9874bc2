//! The heap and statics of the compile-time evaluator. Each access names the class whose
//! initialiser makes it, and gives `None` if that class may not.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use uma_mil::{ClassId, ClassKind, Constant, FieldId, Program, StaticId, Storage, StringId};

/// Array elements that all early initialisers together may allocate, perhaps for nothing.
const MOST_ELEMENTS: i64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Datum {
    Constant(Constant),
    Object(usize),
    /// The array inside a string literal.
    Characters(StringId),
    /// A number that has not been worked out.
    Unknown,
}

impl Datum {
    pub const NULL: Datum = Datum::Constant(Constant::Null);
    pub const NOTHING: Datum = Datum::Unknown;

    pub fn constant(self) -> Option<Constant> {
        match self {
            Datum::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub fn int(self) -> Option<i32> {
        match self {
            Datum::Constant(Constant::I32(number)) => Some(number),
            _ => None,
        }
    }

    fn zero(storage: Storage) -> Datum {
        Datum::Constant(Constant::zero(storage.ty()))
    }
}

impl From<i32> for Datum {
    fn from(number: i32) -> Datum {
        Datum::Constant(Constant::I32(number))
    }
}

struct Object {
    class: ClassId,
    length: i32,
    /// The class whose initialiser made it.
    maker: ClassId,
}

pub(super) struct Memory<'a> {
    program: &'a Program,
    objects: Vec<Object>,
    /// Keyed by object, and by field or index. A missing entry is zero.
    slots: FxHashMap<(usize, usize), Datum>,
    statics: FxHashMap<StaticId, Datum>,
    elements: i64,
}

impl<'a> Memory<'a> {
    pub fn new(program: &'a Program) -> Memory<'a> {
        let (slots, statics) = Default::default();
        Memory { program, objects: Vec::new(), slots, statics, elements: 0 }
    }

    pub fn allocate(&mut self, maker: ClassId, class: ClassId, length: i32) -> Option<Datum> {
        self.elements = Some(self.elements + i64::from(length)).filter(|&n| n <= MOST_ELEMENTS)?;
        self.objects.push(Object { class, length, maker });
        Some(Datum::Object(self.objects.len() - 1))
    }

    /// `None` for null.
    pub fn class_of(&self, object: Datum) -> Option<ClassId> {
        let known = &self.program.known;
        match object {
            Datum::Object(index) => Some(self.objects[index].class),
            Datum::Characters(_) => Some(known.char_array),
            Datum::Constant(Constant::String(_)) => Some(known.string),
            Datum::Constant(Constant::Class(_)) => Some(known.class),
            _ => None,
        }
    }

    /// `None` for anything but an array.
    pub fn length(&self, array: Datum) -> Option<i32> {
        self.element_type(array)?;
        match array {
            Datum::Object(index) => Some(self.objects[index].length),
            Datum::Characters(text) => i32::try_from(self.program.strings[text].len()).ok(),
            _ => None,
        }
    }

    fn element_type(&self, array: Datum) -> Option<Storage> {
        match self.program.classes[self.class_of(array)?].kind {
            ClassKind::Array(element) => Some(element),
            _ => None,
        }
    }

    pub fn static_field(&self, reader: ClassId, field: StaticId) -> Option<Datum> {
        let data = &self.program.statics[field];
        let held = self.statics.get(&field).copied().unwrap_or(Datum::zero(data.storage));
        (data.owner == reader || data.is_final).then_some(held)
    }

    pub fn set_static(&mut self, writer: ClassId, field: StaticId, value: Datum) -> Option<Datum> {
        (self.program.statics[field].owner == writer).then(|| {
            self.statics.insert(field, value);
            Datum::NOTHING
        })
    }

    pub fn field(&self, reader: ClassId, object: Datum, field: FieldId) -> Option<Datum> {
        let data = &self.program.fields[field];
        match object {
            Datum::Constant(Constant::String(text)) => Some(Datum::Characters(text)),
            _ => self.read(object, field.index(), data.storage, |maker| {
                maker == reader || data.is_final
            }),
        }
    }

    /// The library's own tables, such as that of small integers, never change.
    pub fn element(&self, reader: ClassId, array: Datum, index: i32) -> Option<Datum> {
        match array {
            Datum::Characters(text) => {
                Some(i32::from(*self.program.strings[text].get(index as usize)?).into())
            }
            _ => self.read(array, index as usize, self.element_type(array)?, |maker| {
                maker == reader || self.program.classes[maker].is_immutable
            }),
        }
    }

    fn read(
        &self,
        object: Datum,
        slot: usize,
        storage: Storage,
        may_read: impl Fn(ClassId) -> bool,
    ) -> Option<Datum> {
        let Datum::Object(index) = object else { return None };
        let held = self.slots.get(&(index, slot)).copied().unwrap_or(Datum::zero(storage));
        may_read(self.objects[index].maker).then_some(held)
    }

    pub fn set_field(
        &mut self,
        writer: ClassId,
        object: Datum,
        field: FieldId,
        value: Datum,
    ) -> Option<Datum> {
        self.write(writer, object, field.index(), value)
    }

    pub fn set_element(
        &mut self,
        writer: ClassId,
        array: Datum,
        index: i32,
        value: Datum,
    ) -> Option<Datum> {
        self.write(writer, array, index as usize, value)
    }

    fn write(
        &mut self,
        writer: ClassId,
        object: Datum,
        slot: usize,
        value: Datum,
    ) -> Option<Datum> {
        let Datum::Object(index) = object else { return None };
        (self.objects[index].maker == writer).then(|| {
            self.slots.insert((index, slot), value);
            Datum::NOTHING
        })
    }
}
