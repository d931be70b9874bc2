//! The transfer functions of loads, stores and bulk copies.

use smallvec::SmallVec;
use uma_mil::Loc;

use super::heap::{Edges, Version, edge_ids, edge_set, immutable, is_objects, null, roots};
use super::{
    Bits, EdgeId, Heap, Impossible, Labels, Origin, Pointers, Region, RegionId, Routes, Segment,
    Slot, Var,
};

/// A field or element of a variable's object, or a static.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub base: Option<Var>,
    pub slot: Slot,
}

/// Which variables of a load get an object of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pins {
    #[default]
    Neither,
    /// Enough to move the loaded pointer somewhere else without a trace of sharing.
    Base,
    /// Needed for strong updates through the result.
    Both,
}

/// A region that may hold the object of a [`Place`].
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub region: RegionId,
    /// The base variable's edge to it.
    pub edge: Option<EdgeId>,
}

impl Heap {
    /// Dereferences the base, which is therefore not null, refining it first if asked.
    fn holders(
        &mut self,
        place: Place,
        refines: bool,
    ) -> Result<SmallVec<[Holder; 4]>, Impossible> {
        let Some(base) = place.base else {
            return Ok(smallvec::smallvec![Holder { region: roots(), edge: None }]);
        };
        self.assume(base, |_, region| is_objects(region))?;
        if refines {
            self.refine(base, Bits::default())?;
            if let Slot::Element(segment) = place.slot
                && let Some(counter) = segment.counter()
            {
                self.refine_array(base, counter);
            }
        }
        Ok(self.holders_of(base))
    }

    fn holders_of(&self, base: Var) -> SmallVec<[Holder; 4]> {
        let edges = self.root_edges(Slot::Var(base)).into_iter();
        edges.map(|edge| Holder { region: self.target(edge), edge: Some(edge) }).collect()
    }

    /// Whether the edge, out of the holder, can hold only the pointer in `slot` of the base's object.
    fn is_definite(&self, holder: Holder, slot: Slot, edge: EdgeId) -> bool {
        let is_one_place =
            !matches!(slot, Slot::Element(Segment::Any | Segment::Below(_) | Segment::Above(_)));
        is_one_place
            && self.slot(edge) == slot
            && holder.edge.is_none_or(|base| self.graph[base].is_pinned)
    }

    fn contents(&self, holder: Holder, slot: Slot) -> Edges {
        let mut edges = self.edges_at(holder.region, slot);
        edges.retain(|edge| holder.edge.is_none_or(|base| !self.excludes(base, *edge)));
        edges
    }

    /// A pointer for `slot` with the same target as one of `original`'s.
    fn duplicate(&self, original: EdgeId, holder: Option<EdgeId>, slot: Slot) -> Pointers {
        let mut copy = Pointers {
            slot,
            is_pinned: false,
            strays: Labels::NONE,
            ..self.graph[original].clone()
        };
        copy.shares.insert(original.index());
        if let Some(holder) = holder {
            copy.excludes.union_with(&self.graph[holder].excludes);
        }
        copy.shares.subtract(&copy.excludes);
        copy
    }

    /// `result = place`
    pub(crate) fn load(
        &mut self,
        result: Var,
        place: Place,
        may_be_immutable: bool,
        pins: Pins,
    ) -> Result<(), Impossible> {
        let mut sources: SmallVec<[(EdgeId, Option<EdgeId>); 8]> = SmallVec::new();
        let mut definite = Bits::default();
        for holder in self.holders(place, pins >= Pins::Base)? {
            for edge in self.contents(holder, place.slot) {
                if self.is_definite(holder, place.slot, edge) {
                    definite.insert(edge.index());
                }
                sources.push((edge, holder.edge));
            }
        }
        self.assign_from(result, &sources, &definite, may_be_immutable);
        if let Some(base) = place.base.filter(|_| pins >= Pins::Base) {
            self.bound_loaded(result, base, place.slot.label());
        }
        if pins == Pins::Both { self.refine(result, definite) } else { Ok(()) }
    }

    /// `result` becomes null, or a copy of a pointer of one of the edges, each of which comes with
    /// the edge of the variable that it is read through. A `definite` edge holds no other pointer.
    pub(crate) fn assign_from(
        &mut self,
        result: Var,
        sources: &[(EdgeId, Option<EdgeId>)],
        definite: &Bits,
        may_be_immutable: bool,
    ) {
        let slot = Slot::Var(result);
        let mut choices: SmallVec<[(RegionId, Pointers); 4]> = SmallVec::new();
        for &(edge, base) in sources {
            let (target, loaded) = (self.target(edge), self.duplicate(edge, base, slot));
            match choices.iter_mut().find(|choice| choice.0 == target) {
                Some((_, choice)) => {
                    choice.absorb(&loaded);
                    choice.shares.union_with(&loaded.shares);
                    choice.excludes.intersect_with(&loaded.excludes);
                }
                None => choices.push((target, loaded)),
            }
        }
        choices.push((null(), Pointers::new(slot)));
        if may_be_immutable {
            choices.push((immutable(), Pointers::new(slot)));
        }
        let mut added = Edges::new();
        for (target, mut choice) in choices {
            choice.is_new = false;
            choice.excludes.union_with(&edge_set(
                edge_ids(definite).filter(|&edge| self.target(edge) != target),
            ));
            added.push(self.add_edge(roots(), target, choice));
        }
        self.exclude_each_other(&added);
    }

    /// `place = value`: a strong update wherever the base is pinned.
    pub(crate) fn store(
        &mut self,
        place: Place,
        value: Var,
        at: Loc,
        refines: bool,
    ) -> Result<(), Impossible> {
        let holders = self.holders(place, refines)?;
        for &holder in &holders {
            let overwritten = self.contents(holder, place.slot);
            self.remember_dropped(&overwritten);
            for edge in self.edges_at(holder.region, place.slot) {
                if self.is_definite(holder, place.slot, edge) {
                    self.remove_edge(edge);
                }
            }
        }
        if let Some(base) = place.base {
            self.bound_unreached(base, value);
        }
        let mut added = Edges::new();
        for &holder in &holders {
            for held in self.root_edges(Slot::Var(value)) {
                if holder.edge.is_some_and(|base| self.excludes(base, held)) {
                    continue;
                }
                let mut stored = self.duplicate(held, holder.edge, place.slot);
                stored.excludes.union_with(&edge_set(added.iter().copied()));
                if let (Some(base), Some(edge)) = (place.base, holder.edge) {
                    let way_back = self.bound(value, base).map(|path| path | place.slot.label());
                    self.close_cycles(held, edge, &stored.excludes, way_back, at);
                }
                if let (Slot::Field(_), Some(base)) = (place.slot, holder.edge) {
                    stored.strays = self.strays_from(self.target(held), base);
                }
                added.push(self.add_stored(holder.region, self.target(held), stored, at));
            }
        }
        for &holder in holders.iter().filter(|_| matches!(place.slot, Slot::Field(_))) {
            self.note_strays(holder, &added);
        }
        if let (Some(base), false) = (place.base, added.is_empty()) {
            self.bound_stored(base, value, place.slot.label());
        }
        Ok(())
    }

    /// Adds pointers that a statement has just written, noting whether it made their targets shared.
    fn add_stored(
        &mut self,
        source: RegionId,
        target: RegionId,
        mut stored: Pointers,
        at: Loc,
    ) -> EdgeId {
        stored.shares.subtract(&stored.excludes);
        let rivals = || edge_ids(&stored.shares).map(|edge| self.slot(edge).whole());
        let is_repeated = rivals().any(|slot| slot == stored.slot.whole());
        let is_shared = rivals().any(|slot| !matches!(slot, Slot::Var(_) | Slot::Dropped));
        stored.repeated_at = is_repeated.then_some(at);
        stored.shared_at = is_shared.then_some(at);
        stored.is_new = true;
        self.add_edge(source, target, stored)
    }

    /// Keeps hold of what overwritten pointers led to, if a caller may need it after the return.
    fn remember_dropped(&mut self, overwritten: &[EdgeId]) {
        let wanted =
            overwritten.iter().filter(|&&edge| self.graph[edge].via.intersects(&self.exposed));
        let ghost = |&of: &EdgeId| Version {
            of,
            source: roots(),
            slot: Slot::Dropped,
            target: self.target(of),
        };
        let ghosts: Vec<Version> = wanted.map(ghost).collect();
        for ghost in self.add_versions(&ghosts) {
            self.graph[ghost].is_new = false;
        }
    }

    /// Copies some elements of one array into another, or along the same one.
    pub(crate) fn copy_elements(&mut self, from: Var, to: Var, at: Loc) -> Result<(), Impossible> {
        let sources = self.root_edges(Slot::Var(from));
        let has_elements =
            |heap: &Heap, &array: &EdgeId| heap.outgoing(heap.target(array)).next().is_some();
        let targets = self.root_edges(Slot::Var(to));
        if !sources.iter().chain(&targets).any(|array| has_elements(self, array)) {
            return Ok(());
        }
        self.refine(to, Bits::default())?;
        let holders = self.holders_of(to);
        let overwritten: Edges =
            holders.iter().flat_map(|&holder| self.contents(holder, Slot::ELEMENT)).collect();
        self.remember_dropped(&overwritten);
        let copied = self.held_by(from);
        for holder in holders {
            for &edge in &copied {
                if let Some(array) = holder.edge {
                    let any_way_back = Routes::ANY.map(|path| path | Slot::ELEMENT.label());
                    self.close_cycles(edge, array, &Bits::default(), any_way_back, at);
                }
            }
            self.copy_edges(&copied, holder, at);
        }
        self.loosen_bounds(Slot::ELEMENT.label());
        Ok(())
    }

    /// `result` becomes a new object with the class of `original`'s, and its contents too if asked.
    pub(crate) fn allocate_like(&mut self, result: Var, original: Var, site: Loc, copies: bool) {
        let originals = self.root_edges(Slot::Var(original));
        let mut regions = originals.iter().map(|&edge| &self.graph[self.target(edge)]);
        let Some(mut like) = regions.next().cloned() else {
            let origin = Origin { site: Some(site), ..self.graph[immutable()].origin };
            self.allocate(result, Region::fresh(SmallVec::new(), origin));
            return;
        };
        regions.for_each(|region| like.absorb(region));
        if self.points_to(original, immutable()) {
            like.classes.clear();
        }
        let origin = Origin { site: Some(site), context: 0, ..like.origin };
        let copied = if copies { self.held_by(original) } else { Edges::new() };
        let region = self.allocate(result, Region::fresh(like.classes, origin));
        self.copy_edges(&copied, Holder { region, edge: None }, site);
    }

    /// The edges out of the regions that the variable points to.
    fn held_by(&self, var: Var) -> Edges {
        let regions = self.root_edges(Slot::Var(var)).into_iter().map(|edge| self.target(edge));
        regions.flat_map(|region| self.outgoing(region)).collect()
    }

    /// Gives the holder at most one copy of each pointer of the edges.
    fn copy_edges(&mut self, originals: &[EdgeId], holder: Holder, at: Loc) {
        for &original in originals {
            // The copies made so far are in the original's relation, so this one inherits them.
            let mut pointers = self.duplicate(original, holder.edge, self.slot(original).whole());
            if matches!(pointers.slot, Slot::Field(_)) {
                pointers.strays = Labels::ALL;
            }
            if pointers.excludes.contains(original.index()) {
                continue;
            }
            let copy = self.add_stored(holder.region, self.target(original), pointers, at);
            let is_repeated = self.may_share(original, original);
            if is_repeated {
                self.share(copy, copy);
            }
            if is_repeated || self.source(original) != holder.region {
                self.graph[copy].repeated_at = self.graph[original].repeated_at;
            }
        }
    }
}
