//! Copies small objects next to each other, in the order in which a depth-first walk meets them.
//!
//! A list that was built bit by bit is spread over the heap, and a walk along it waits for memory
//! at every cell. Objects that a stack or a register may refer to stay where they are, so compiled
//! code needs neither barriers nor stack maps.

use std::ops::Range;

use super::holes::Holes;
use super::space::{LINE_BYTES, Tables};
use crate::object::{
    ClassNumber, ELEMENTS_OFFSET, Object, REFERENCE_BYTES, Shape, compress, expand, header,
};

/// In place of the class of an object that has moved. Its length is then its new reference.
const MOVED: ClassNumber = ClassNumber::MAX;
const LARGEST_MOVED: usize = LINE_BYTES;
/// Smaller holes would scatter the copies again.
const LEAST_ROOM: usize = 4 << 10;
const MOST_ROOM: usize = 64 << 10;

struct Compactor<'a> {
    tables: Tables,
    shapes: &'a [Shape],
    holes: &'a mut Holes,
    room: Range<usize>,
    top: usize,
    is_full: bool,
    /// The references that are still to be followed, the next one last.
    slots: Vec<*mut u32>,
}

/// Marks what the roots reach, moving what it can into `holes`. Gives the end of the highest copy.
///
/// # Safety
/// The world is stopped, the tables are clear, and nothing in `holes` is reachable. `pinned` has
/// every object whose address is known outside the heap and the `statics`, which hold references.
pub unsafe fn compact(
    tables: Tables,
    shapes: &[Shape],
    holes: &mut Holes,
    pinned: &[usize],
    statics: Range<usize>,
) -> usize {
    let slots = statics.step_by(REFERENCE_BYTES).map(|slot| slot as *mut u32).collect();
    let mut compactor =
        Compactor { tables, shapes, holes, room: 0..0, top: 0, is_full: false, slots };
    // SAFETY: the caller's promise, and what a reachable object refers to is an object too.
    unsafe {
        pinned.iter().for_each(|&object| compactor.keep(Object::at(object)));
        while let Some(slot) = compactor.slots.pop() {
            compactor.follow(slot);
        }
    }
    compactor.top
}

impl Compactor<'_> {
    /// # Safety
    /// The slot holds a reference to an object, to one that has moved, or below the heap.
    unsafe fn follow(&mut self, slot: *mut u32) {
        // SAFETY: the caller's promise. A copy goes to free memory of its size.
        unsafe {
            let object = Object::at(expand(*slot));
            if self.tables.is_marked(object.address()) {
                return;
            }
            if object.class() == MOVED {
                return slot.write(object.length() as u32);
            }
            let bytes = object.bytes(self.shapes);
            let Some(place) = self.place_for(bytes) else { return self.keep(object) };
            object.slot::<u8>(0).copy_to_nonoverlapping(place as *mut u8, bytes);
            object.slot::<u64>(0).write(header(MOVED, compress(place) as usize));
            slot.write(compress(place));
            self.keep(Object::at(place));
        }
    }

    fn place_for(&mut self, bytes: usize) -> Option<usize> {
        if bytes > LARGEST_MOVED || self.is_full {
            return None;
        }
        if self.room.len() < bytes {
            let hole = self.holes.take(LEAST_ROOM, MOST_ROOM);
            self.is_full = hole.is_none();
            self.room = hole?;
            self.top = self.top.max(self.room.end);
        }
        self.room.start += bytes;
        Some(self.room.start - bytes)
    }

    /// Marks an object where it is, and lists its references.
    fn keep(&mut self, object: Object) {
        if !self.tables.try_mark(object.address()) {
            return;
        }
        let tables = self.tables;
        tables.keep(object.address(), object.bytes(self.shapes));
        // SAFETY: it is given only the places of references.
        let is_open = |slot: &*mut u32| !tables.is_marked(expand(unsafe { **slot }));
        match object.shape(self.shapes) {
            Shape::Instance { references, .. } => {
                let slots = references.iter().rev().map(|&offset| object.slot(offset as usize));
                self.slots.extend(slots.filter(is_open));
            }
            Shape::Array { holds_references: true, .. } => {
                let element = |index| object.slot(ELEMENTS_OFFSET + index * REFERENCE_BYTES);
                self.slots.extend((0..object.length()).rev().map(element).filter(is_open));
            }
            Shape::Array { .. } => {}
        }
    }
}
