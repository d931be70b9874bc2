//! The image: the statics, tables and constant objects of a program, at addresses that code knows.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use uma_mil::{ClassId, ClassKind, FieldId, Program, SelectorId, StaticId, Storage, StringId};
use uma_runtime::object::{
    ALIGNMENT, ClassNumber, ELEMENTS_OFFSET, LENGTH_OFFSET, REFERENCE_BYTES, compress, header,
    padded,
};

use super::{Hierarchy, Layout, Objects, storage_bytes};

const WORD_BYTES: usize = 8;

/// All of its places are offsets from `base`, and the methods give addresses.
#[derive(Default)]
pub struct Image {
    pub base: usize,
    bytes: usize,
    statics: SecondaryMap<StaticId, usize>,
    static_references: Range<usize>,
    /// A byte for each class number: how far its initialiser has got.
    class_states: usize,
    /// For the types that need one, a byte for each class number: whether it is a member.
    member_rows: SecondaryMap<ClassId, Option<usize>>,
    /// 32 bits for each class number: the place of the member row of an array's element type.
    element_rows: usize,
    /// For each selector, where the code address for class number 0 would be.
    dispatch_tables: SecondaryMap<SelectorId, usize>,
    class_objects: usize,
    class_object_bytes: usize,
    string_bytes: usize,
    literals: SecondaryMap<StringId, usize>,
    /// The strings for the name and the simple name of each class.
    class_names: SecondaryMap<ClassId, [usize; 2]>,
}

impl Image {
    pub fn new(program: &Program, hierarchy: &Hierarchy, objects: &Objects) -> Image {
        let bytes_of = |class| objects.shapes()[hierarchy.number(class) as usize].bytes(0);
        let mut image = Image {
            // The first word stays zero.
            bytes: WORD_BYTES,
            class_object_bytes: bytes_of(program.known.class),
            string_bytes: bytes_of(program.known.string),
            ..Image::default()
        };
        image.place_statics(program);
        image.place_tables(program, hierarchy);
        image.class_objects =
            image.take(hierarchy.number_count() * image.class_object_bytes, ALIGNMENT);
        for (id, text) in &program.strings {
            image.literals[id] = image.take_string(text.len());
        }
        for (id, class) in &program.classes {
            let names = [&class.name, &class.simple_name];
            image.class_names[id] =
                names.map(|name| image.take_string(name.encode_utf16().count()));
        }
        image
    }

    fn take(&mut self, bytes: usize, alignment: usize) -> usize {
        let place = self.bytes.next_multiple_of(alignment);
        self.bytes = place + bytes;
        place
    }

    /// A string, with its array of characters right behind it.
    fn take_string(&mut self, length: usize) -> usize {
        self.take(self.string_bytes + padded(ELEMENTS_OFFSET + 2 * length), ALIGNMENT)
    }

    fn place_statics(&mut self, program: &Program) {
        let start = self.bytes;
        for (id, _) in program.statics.iter().filter(|(_, field)| field.storage.is_ref()) {
            self.statics[id] = self.take(REFERENCE_BYTES, REFERENCE_BYTES);
        }
        self.static_references = start..self.bytes;
        for (id, field) in program.statics.iter().filter(|(_, field)| !field.storage.is_ref()) {
            let bytes = storage_bytes(field.storage);
            self.statics[id] = self.take(bytes, bytes);
        }
        // Writing a static must not evict the tables from the caches of other cores.
        self.take(0, 128);
    }

    fn place_tables(&mut self, program: &Program, hierarchy: &Hierarchy) {
        let numbers = hierarchy.number_count();
        self.class_states = self.take(numbers, 1);
        self.element_rows = self.take(4 * numbers, 4);
        let scattered = program.classes.keys().filter(|&class| hierarchy.range(class).is_none());
        for class in scattered.chain(reference_arrays(program).map(|(_, element)| element)) {
            if self.member_rows[class].is_none() {
                self.member_rows[class] = Some(self.take(numbers, 1));
            }
        }
        for (id, selector) in &program.selectors {
            let numbers = selector.rows.iter().map(|row| hierarchy.number(row.0) as usize);
            let (first, last) = (numbers.clone().min().unwrap_or(0), numbers.max().unwrap_or(0));
            let table = self.take((last + 1 - first) * WORD_BYTES, WORD_BYTES);
            self.dispatch_tables[id] = table.wrapping_sub(first * WORD_BYTES);
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Reads as an object of no class.
    pub fn zero_word(&self) -> usize {
        self.base
    }

    pub fn static_field(&self, field: StaticId) -> usize {
        self.base + self.statics[field]
    }

    pub fn static_references(&self) -> Range<usize> {
        self.base + self.static_references.start..self.base + self.static_references.end
    }

    pub fn class_state(&self, class: ClassNumber) -> usize {
        self.base + self.class_states + class as usize
    }

    /// Each type whose members are not a range has one.
    pub fn member_row(&self, class: ClassId) -> Option<usize> {
        self.member_rows[class].map(|row| self.base + row)
    }

    pub fn element_rows(&self) -> usize {
        self.base + self.element_rows
    }

    pub fn dispatch_slot(&self, selector: SelectorId, class: ClassNumber) -> usize {
        self.base.wrapping_add(self.dispatch_tables[selector]) + class as usize * WORD_BYTES
    }

    pub fn class_object(&self, class: ClassNumber) -> usize {
        self.base + self.class_objects + class as usize * self.class_object_bytes
    }

    pub fn class_object_bytes(&self) -> usize {
        self.class_object_bytes
    }

    pub fn literal(&self, string: StringId) -> usize {
        self.base + self.literals[string]
    }
}

/// Each class of arrays of references, with its element type.
fn reference_arrays(program: &Program) -> impl Iterator<Item = (ClassId, ClassId)> {
    program.classes.iter().filter_map(|(id, class)| match class.kind {
        ClassKind::Array(Storage::Ref(element)) => Some((id, element)),
        _ => None,
    })
}

impl Layout {
    /// Fills in the zeroed image, all but the dispatch tables.
    pub fn write_image(&self, program: &Program, memory: &mut [u8]) {
        let (image, hierarchy) = (&self.image, &self.hierarchy);
        let mut writer = Writer { program, layout: self, memory };
        for (class, row) in
            image.member_rows.iter().filter_map(|(class, row)| Some((class, (*row)?)))
        {
            hierarchy
                .members(class)
                .iter()
                .for_each(|&member| writer.put(row + member as usize, [1]));
        }
        for (array, element) in reference_arrays(program) {
            let row = image.member_rows[element].expect("each element type has a row") as u32;
            writer
                .put(image.element_rows + 4 * hierarchy.number(array) as usize, row.to_le_bytes());
        }
        for (id, text) in &program.strings {
            writer.string(image.literals[id], text.iter().copied());
        }
        program.classes.keys().for_each(|class| writer.class_object(class));
    }
}

struct Writer<'a> {
    program: &'a Program,
    layout: &'a Layout,
    memory: &'a mut [u8],
}

impl Writer<'_> {
    fn put<const N: usize>(&mut self, place: usize, bytes: [u8; N]) {
        self.memory[place..place + N].copy_from_slice(&bytes);
    }

    fn header(&mut self, place: usize, class: ClassId, length: usize) {
        self.put(place, header(self.layout.hierarchy.number(class), length).to_le_bytes());
    }

    fn reference(&mut self, object: usize, field: FieldId, target: usize) {
        let reference = compress(self.layout.image.base + target);
        self.put(object + self.layout.objects.offset(field), reference.to_le_bytes());
    }

    fn string(&mut self, place: usize, text: impl Iterator<Item = u16> + Clone) {
        let (known, array) = (&self.program.known, place + self.layout.image.string_bytes);
        self.header(place, known.string, 0);
        self.reference(place, known.string_value, array);
        self.header(array, known.char_array, text.clone().count());
        for (index, unit) in text.enumerate() {
            self.put(array + ELEMENTS_OFFSET + 2 * index, unit.to_le_bytes());
        }
    }

    fn class_object(&mut self, class: ClassId) {
        let (known, image) = (&self.program.known, &self.layout.image);
        let (data, number) = (&self.program.classes[class], self.layout.hierarchy.number(class));
        let place = image.class_object(number) - image.base;
        self.header(place, known.class, 0);
        // Other objects are numbered upwards from zero.
        self.put(place + LENGTH_OFFSET, (!number).to_le_bytes());
        let names = [(known.class_name, &data.name), (known.class_simple_name, &data.simple_name)];
        for ((field, name), string) in names.into_iter().zip(image.class_names[class]) {
            self.string(string, name.encode_utf16());
            self.reference(place, field, string);
        }
    }
}
