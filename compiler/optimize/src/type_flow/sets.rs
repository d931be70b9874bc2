//! Interned sets of classes. A set that outgrows a limit stands for every class, so no set changes
//! more than that many times and the analysis stays linear.

use std::rc::Rc;

use cranelift_entity::{EntitySet, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use uma_mil::{ClassId, Op, Program};

const LIMIT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClassSet(u32);
entity_impl!(ClassSet);

impl ClassSet {
    pub const EMPTY: ClassSet = ClassSet(0);
    /// Every class that the program instantiates.
    pub const ANY: ClassSet = ClassSet(1);
}

pub(super) struct ClassSets {
    /// Sorted.
    members: PrimaryMap<ClassSet, Rc<[ClassId]>>,
    interned: FxHashMap<Rc<[ClassId]>, ClassSet>,
    unions: FxHashMap<(ClassSet, ClassSet), ClassSet>,
    filtered: FxHashMap<(ClassSet, ClassId), ClassSet>,
    /// The classes that have gone into a set which outgrew the limit.
    overflowed: EntitySet<ClassId>,
}

impl ClassSets {
    pub fn new(program: &Program) -> ClassSets {
        let known = &program.known;
        let mut all = vec![known.string, known.char_array, known.string_array, known.class];
        for data in program.functions.values().flat_map(|function| function.values.values()) {
            if let Op::New(class) | Op::NewArray { class, .. } = data.op {
                all.push(class);
            }
        }
        all.sort_unstable();
        all.dedup();
        ClassSets {
            members: [Rc::from([]), Rc::from(all)].into_iter().collect(),
            interned: FxHashMap::default(),
            unions: FxHashMap::default(),
            filtered: FxHashMap::default(),
            overflowed: EntitySet::new(),
        }
    }

    pub fn members(&self, set: ClassSet) -> Rc<[ClassId]> {
        self.members[set].clone()
    }

    /// As [`ClassSets::members`], but of a set past the limit only the classes that have gone into
    /// one. An object of the program gets into such a set in no other way.
    pub fn arrived_members(&self, set: ClassSet) -> Vec<ClassId> {
        let members = self.members[set].iter().copied();
        members.filter(|&class| set != ClassSet::ANY || self.overflowed.contains(class)).collect()
    }

    pub fn single(&mut self, class: ClassId) -> ClassSet {
        self.intern(&[class])
    }

    fn intern(&mut self, classes: &[ClassId]) -> ClassSet {
        if classes.is_empty() {
            return ClassSet::EMPTY;
        }
        if classes.len() > LIMIT {
            return ClassSet::ANY;
        }
        self.interned.get(classes).copied().unwrap_or_else(|| {
            let set = self.members.push(classes.into());
            self.interned.insert(self.members(set), set);
            set
        })
    }

    pub fn union(&mut self, a: ClassSet, b: ClassSet) -> ClassSet {
        match (a, b) {
            (ClassSet::EMPTY, other) | (other, ClassSet::EMPTY) => other,
            (ClassSet::ANY, other) | (other, ClassSet::ANY) => {
                if other != ClassSet::ANY {
                    self.overflowed.extend(self.members[other].iter().copied());
                }
                ClassSet::ANY
            }
            _ if a == b => a,
            _ => self.unions.get(&(a, b)).copied().unwrap_or_else(|| {
                let mut both = [&self.members[a][..], &self.members[b][..]].concat();
                both.sort();
                both.dedup();
                let union = self.intern(&both);
                if union == ClassSet::ANY {
                    self.overflowed.extend(both);
                }
                self.unions.insert((a, b), union);
                union
            }),
        }
    }

    /// The members that are subtypes of `bound`.
    pub fn filter(&mut self, program: &Program, set: ClassSet, bound: ClassId) -> ClassSet {
        if set == ClassSet::EMPTY || bound == program.known.object {
            return set;
        }
        self.filtered.get(&(set, bound)).copied().unwrap_or_else(|| {
            let members = self.members[set].iter().copied();
            let kept: Vec<ClassId> = members.filter(|&c| program.is_subtype(c, bound)).collect();
            let result = self.intern(&kept);
            self.filtered.insert((set, bound), result);
            result
        })
    }
}
