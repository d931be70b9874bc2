//! Sets of the fields that a path follows, which make layouts depend on the field set.

use std::ops::BitOr;

use uma_mil::FieldId;

/// A set of fields, and perhaps array elements. Fields 63 apart count as one, which can only make a
/// cycle seem possible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Labels(u64);

impl Labels {
    pub const NONE: Labels = Labels(0);
    pub(crate) const ALL: Labels = Labels(u64::MAX);
    pub(crate) const ELEMENT: Labels = Labels(1 << 63);

    pub fn field(field: FieldId) -> Labels {
        Labels(1 << (field.as_u32() % 63))
    }

    pub(crate) fn is_within(self, other: Labels) -> bool {
        self.0 & !other.0 == 0
    }

    pub(crate) fn meets(self, other: Labels) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn without(self, other: Labels) -> Labels {
        Labels(self.0 & !other.0)
    }

    /// Its members, one at a time.
    pub(crate) fn each(self) -> impl Iterator<Item = Labels> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| Labels(rest & rest.wrapping_neg()))
    }
}

impl BitOr for Labels {
    type Output = Labels;

    fn bitor(self, other: Labels) -> Labels {
        Labels(self.0 | other.0)
    }
}

impl FromIterator<Labels> for Labels {
    fn from_iter<I: IntoIterator<Item = Labels>>(sets: I) -> Labels {
        sets.into_iter().fold(Labels::NONE, Labels::bitor)
    }
}

const MAX_ALTERNATIVES: usize = 5;

/// Bounds some paths from below: each of them follows every label of one of these sets.
/// A doubly linked list's cycles are `{next, prev}`. With no sets there is no path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Routes {
    /// Sorted, none within another, and padded with empty sets.
    sets: [Labels; MAX_ALTERNATIVES],
    len: u8,
}

impl Routes {
    pub const NONE: Routes = Routes { sets: [Labels::NONE; MAX_ALTERNATIVES], len: 0 };
    /// Says nothing about the paths.
    pub const ANY: Routes = Routes { len: 1, ..Routes::NONE };

    pub fn is_none(&self) -> bool {
        self.len == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = Labels> + use<> {
        self.sets.into_iter().take(self.len.into())
    }

    /// Whether one of the paths may follow only these labels.
    pub fn allows(&self, labels: Labels) -> bool {
        self.iter().any(|set| set.is_within(labels))
    }

    /// Returns whether that allowed anything new.
    pub fn add(&mut self, labels: Labels) -> bool {
        if self.allows(labels) {
            return false;
        }
        let mut kept = Routes::NONE;
        for set in self.iter().filter(|&set| !labels.is_within(set)) {
            kept.sets[usize::from(kept.len)] = set;
            kept.len += 1;
        }
        if usize::from(kept.len) == MAX_ALTERNATIVES {
            let common = kept.iter().map(|set| set.0 & labels.0).max_by_key(|set| set.count_ones());
            return self.add(Labels(common.unwrap_or(0)));
        }
        kept.sets[usize::from(kept.len)] = labels;
        kept.len += 1;
        kept.sets[..kept.len.into()].sort_unstable();
        *self = kept;
        true
    }

    pub fn add_all(&mut self, other: Routes) -> bool {
        other.iter().fold(false, |grew, set| self.add(set) | grew)
    }

    pub fn map(self, change: impl Fn(Labels) -> Labels) -> Routes {
        self.iter().map(change).collect()
    }

    /// For paths that both bound, or that are one of ours followed by one of theirs.
    pub fn and(self, other: Routes) -> Routes {
        self.iter().flat_map(|ours| other.iter().map(move |theirs| ours | theirs)).collect()
    }
}

impl FromIterator<Labels> for Routes {
    fn from_iter<I: IntoIterator<Item = Labels>>(sets: I) -> Routes {
        let mut routes = Routes::NONE;
        for set in sets {
            routes.add(set);
        }
        routes
    }
}
