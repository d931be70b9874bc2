//! The names of nodes. Within one method, nodes of one kind with equal labels are one node.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::{Bound, Cloning};

/// A hash of whatever identifies a node. A collision would only merge two nodes, which is sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name(u64);

impl Name {
    pub fn of(key: impl Hash) -> Name {
        let mut hasher = FxHasher::default();
        key.hash(&mut hasher);
        Name(hasher.finish() & !1)
    }

    /// The name of a node that stands for a whole class of others, in terms of one method's roots.
    pub fn folded(key: impl Hash) -> Name {
        Name(Name::of(key).0 | 1)
    }

    fn is_folded(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub name: Name,
    /// The name that it had in the method that created it.
    pub origin: Name,
    pub bound: Bound,
}

impl Label {
    pub fn new(name: Name, bound: Bound) -> Label {
        Label { name, origin: name, bound }
    }

    /// The label of a callee's node in the caller: the paper's `Alloc` and `Load` at a call.
    /// Recursive calls keep names, so that there are finitely many and walks fold into cycles.
    pub fn at_call(self, call: Name, cloning: Cloning, is_recursive: bool) -> Label {
        let name = match cloning {
            _ if self.name.is_folded() => {
                return Label::new(Name::of((call, self.name)), self.bound);
            }
            _ if is_recursive => self.name,
            Cloning::None => self.origin,
            Cloning::OneLevel => Name::of((call, self.origin)),
            Cloning::Full => Name::of((call, self.name)),
        };
        Label { name, ..self }
    }
}
