//! Numbers the classes so that most subtype tests are a comparison with a range.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use uma_mil::{ClassId, ClassKind, Program, Storage};
use uma_runtime::object::ClassNumber;

/// Concrete classes come first, each before its subclasses; then the rest, with arrays last.
pub struct Hierarchy {
    /// The class with the number `n` is at `n - 1`.
    classes: Vec<ClassId>,
    numbers: SecondaryMap<ClassId, ClassNumber>,
    /// For each type, the numbers that its instances can have, in order.
    members: SecondaryMap<ClassId, Vec<ClassNumber>>,
    /// Every class, each after its superclass.
    top_down: Vec<ClassId>,
    first_array: ClassNumber,
    /// The element type of each array class, which sorts them.
    elements: Vec<Storage>,
}

impl Hierarchy {
    pub fn new(program: &Program) -> Hierarchy {
        let top_down = preorder(program);
        let element = |class: ClassId| match program.classes[class].kind {
            ClassKind::Array(element) => Some(element),
            _ => None,
        };
        let mut classes = top_down.clone();
        classes.sort_by_key(|&class| {
            (element(class), program.classes[class].kind != ClassKind::Concrete)
        });
        let mut numbers = SecondaryMap::new();
        for (number, &class) in (1..).zip(&classes) {
            numbers[class] = number;
        }
        let elements: Vec<Storage> = classes.iter().filter_map(|&class| element(class)).collect();
        let first_array = (classes.len() - elements.len()) as ClassNumber + 1;
        let mut hierarchy = Hierarchy {
            classes,
            numbers,
            members: SecondaryMap::new(),
            top_down,
            first_array,
            elements,
        };
        hierarchy.find_members(program);
        hierarchy
    }

    fn find_members(&mut self, program: &Program) {
        let arrays = &self.classes[self.first_array as usize - 1..];
        for (number, &class) in (1..).zip(&self.classes) {
            let mut open = match program.classes[class].kind {
                ClassKind::Abstract | ClassKind::Interface => continue,
                ClassKind::Array(Storage::Ref(_)) => {
                    arrays.iter().copied().filter(|&of| program.is_subtype(class, of)).collect()
                }
                ClassKind::Concrete | ClassKind::Array(_) => vec![class],
            };
            while let Some(supertype) = open.pop() {
                if self.members[supertype].last() != Some(&number) {
                    self.members[supertype].push(number);
                    let data = &program.classes[supertype];
                    open.extend(data.superclass.iter().chain(&data.interfaces));
                }
            }
        }
    }

    /// One more than the highest number.
    pub fn number_count(&self) -> usize {
        self.classes.len() + 1
    }

    pub fn number(&self, class: ClassId) -> ClassNumber {
        self.numbers[class]
    }

    /// In the order of their numbers.
    pub fn classes(&self) -> &[ClassId] {
        &self.classes
    }

    pub fn top_down(&self) -> &[ClassId] {
        &self.top_down
    }

    /// This number and all above it are those of arrays.
    pub fn first_array(&self) -> ClassNumber {
        self.first_array
    }

    /// The arrays of `element`s, or all arrays of references if they are references.
    pub fn arrays_of(&self, element: Storage) -> Range<ClassNumber> {
        let is_like = |other: &Storage| *other == element || other.is_ref() && element.is_ref();
        let start = self.elements.partition_point(|other| *other < element && !is_like(other));
        let count = self.elements[start..].partition_point(is_like);
        self.first_array + start as ClassNumber..self.first_array + (start + count) as ClassNumber
    }

    pub fn members(&self, class: ClassId) -> &[ClassNumber] {
        &self.members[class]
    }

    /// The members of `class`, if no other number lies between them.
    pub fn range(&self, class: ClassId) -> Option<Range<ClassNumber>> {
        let members = self.members(class);
        let range = members.first().map_or(0..0, |&first| first..members[members.len() - 1] + 1);
        (range.len() == members.len()).then_some(range)
    }
}

fn preorder(program: &Program) -> Vec<ClassId> {
    let mut subclasses: SecondaryMap<ClassId, Vec<ClassId>> = SecondaryMap::new();
    for (class, data) in program.classes.iter().rev() {
        if let Some(superclass) = data.superclass {
            subclasses[superclass].push(class);
        }
    }
    let (mut order, mut open) = (Vec::new(), vec![program.known.object]);
    while let Some(class) = open.pop() {
        order.push(class);
        open.extend(&subclasses[class]);
    }
    order
}
