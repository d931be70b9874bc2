//! Which members a class has once inheritance is counted, and which methods override which.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Access, ClassId, FieldId, MethodId, Signature, Symbols};
use crate::types::Type;

pub(crate) enum FieldLookup {
    Found(FieldId),
    /// A superclass has it, but does not pass it on.
    NotInherited(FieldId),
    Ambiguous(FieldId, FieldId),
    Missing,
}

impl<'a> Symbols<'a> {
    /// What `declared` finds in `class`, or else in the nearest ancestor along each path.
    fn nearest<T>(
        &self,
        class: ClassId,
        declared: impl Fn(ClassId) -> Option<T>,
    ) -> SmallVec<[T; 2]> {
        let mut found = SmallVec::new();
        let mut pending: SmallVec<[ClassId; 8]> = smallvec::smallvec![class];
        let mut seen_interfaces = FxHashSet::default();
        while let Some(next) = pending.pop() {
            if let Some(member) = declared(next) {
                found.push(member);
                continue;
            }
            let parents = self.parents(next);
            pending
                .extend(parents.interfaces.iter().copied().filter(|&i| seen_interfaces.insert(i)));
            pending.extend(parents.superclass.filter(|_| !self[next].is_interface()));
        }
        found
    }

    /// The member classes of this name that `class` declares or finds above it.
    pub fn member_class(&self, class: ClassId, name: &str) -> SmallVec<[ClassId; 2]> {
        let mut found = self.nearest(class, |owner| self.member_classes(owner).get(name).copied());
        if found.len() > 1 {
            found.retain(|member| self[*member].access != Access::Private);
        }
        found
    }

    pub fn find_field(&self, class: ClassId, name: &str) -> FieldLookup {
        let found = self.nearest(class, |owner| self.field_named(owner, name));
        let is_member = |&&f: &&FieldId| self.is_inherited(class, self[f].owner, self[f].access);
        let mut members = found.iter().filter(is_member);
        match (members.next(), members.next()) {
            (Some(&first), Some(&second)) => FieldLookup::Ambiguous(first, second),
            (Some(&field), None) => FieldLookup::Found(field),
            _ => found.first().map_or(FieldLookup::Missing, |&f| FieldLookup::NotInherited(f)),
        }
    }

    /// The methods of this name in `class` and above it that are not overridden or hidden. Those
    /// that are not inherited for want of access are among them.
    pub fn member_methods(&self, class: ClassId, name: &'a str) -> Rc<[MethodId]> {
        if let Some(known) = self.member_methods.borrow().get(&(class, name)) {
            return known.clone();
        }
        let own = self.methods_named(class, name);
        let mut inherited: Vec<MethodId> = Vec::new();
        for parent in self.parents(class).all() {
            for &method in self.member_methods(parent, name).iter() {
                let data = &self[method];
                let stays_behind = data.is_static && self[data.owner].is_interface()
                    || self[class].is_interface() && data.access != Access::Public;
                if !stays_behind
                    && !inherited.contains(&method)
                    && !own.iter().any(|&mine| self.matches_in(class, mine, method))
                {
                    inherited.push(method);
                }
            }
        }
        let is_displaced = |method| inherited.iter().any(|&by| self.displaces(class, by, method));
        let kept = inherited.iter().filter(|&&method| !is_displaced(method));
        let all: Rc<[MethodId]> = own.iter().chain(kept).copied().collect();
        self.member_methods.borrow_mut().insert((class, name), all.clone());
        all
    }

    /// Whether `class`, which could inherit both, inherits `by` in place of `method`.
    fn displaces(&self, class: ClassId, by: MethodId, method: MethodId) -> bool {
        let (winner, loser) = (self[by].owner, self[method].owner);
        winner != loser
            && self[loser].is_interface()
            && self.is_inherited(class, winner, self[by].access)
            && (self.is_subclass(winner, loser)
                || !self[winner].is_interface() && !self[by].is_abstract)
            && self.matches_in(class, by, method)
    }

    /// Whether, as members of `class`, the signature of `method` is a subsignature of `other`'s.
    pub fn matches_in(&self, class: ClassId, method: MethodId, other: MethodId) -> bool {
        if self[method].arity != self[other].arity {
            return false;
        }
        let site = self.this_type(class);
        let mine = self.member_signature(site, method, None);
        let theirs = self.adapted_signature(site, other, &mine);
        let (mine, theirs) = (&mine, &theirs);
        let is_same = |(&a, &b): (&Type, &Type)| self.is_same(a, b);
        mine.type_params.len() == theirs.type_params.len()
            && mine.params.iter().zip(&theirs.params).all(is_same)
            && self.have_same_bounds(site, method, other)
            || mine.type_params.is_empty()
                && mine
                    .params
                    .iter()
                    .zip(&theirs.params)
                    .all(|(a, &b)| is_same((a, &self.erasure(b))))
    }

    /// The signature of `method` in `site`, with the type parameters of `like` if it has as many.
    pub fn adapted_signature(&self, site: Type, method: MethodId, like: &Signature) -> Signature {
        let fits = self.signature(method).type_params.len() == like.type_params.len();
        self.member_signature(site, method, fits.then_some(&like.type_params))
    }

    fn have_same_bounds(&self, site: Type, method: MethodId, other: MethodId) -> bool {
        let params = &self.signature(method).type_params;
        let bounds = |method| {
            let substitution = self.member_substitution(site, method, Some(params));
            let own = self.signature(method).type_params.iter();
            own.map(move |&param| self.apply(&substitution, self.upper_bound(param)))
        };
        let is_same = |(a, b)| self.is_subtype(a, b) && self.is_subtype(b, a);
        params.is_empty() || bounds(method).zip(bounds(other)).all(is_same)
    }

    /// Whether `method`, declared in or inherited by `class`, overrides or hides `other` there.
    pub fn overrides_in(&self, class: ClassId, method: MethodId, other: MethodId) -> bool {
        let (owner, above) = (self[method].owner, self[other].owner);
        let is_visible = match self[other].access {
            Access::Private => false,
            Access::Package => self.in_same_package(owner, above),
            Access::Protected => !self[owner].is_interface(),
            Access::Public => true,
        };
        let is_below = self.is_subclass(owner, above);
        // An inherited method implements one of an interface that it matches only in `class`.
        let is_adopted =
            self[above].is_interface() && self[method].access != Access::Private && class != owner;
        is_visible
            && (is_below && self.matches_in(owner, method, other)
                || is_adopted && self.matches_in(class, method, other))
    }

    /// What a virtual call of `method` runs on an instance of `class`. For an interface it is what
    /// a class with no methods of its own would run. It is abstract if there is nothing to run.
    pub fn implementation(&self, class: ClassId, method: MethodId) -> MethodId {
        let name = self[method].name;
        let classes: SmallVec<[ClassId; 8]> =
            self.superclasses(class).filter(|&above| !self[above].is_interface()).collect();
        let mut overriders: SmallVec<[MethodId; 4]> = smallvec::smallvec![method];
        let mut lowest = None;
        for &owner in classes.iter().rev() {
            let takes_over = |&&candidate: &&MethodId| {
                candidate == method
                    || (self[candidate].access == Access::Public
                        || !self.is_library_class(owner, "java.lang.Object"))
                        && overriders.iter().rev().any(|&m| self.overrides_in(class, candidate, m))
            };
            if let Some(&found) = self.methods_named(owner, name).iter().find(takes_over) {
                overriders.push(found);
                lowest = Some(found);
            }
        }
        lowest.unwrap_or_else(|| {
            let members = self.member_methods(class, name);
            let mut matching = members.iter().copied().filter(|&candidate| {
                candidate == method || self.overrides_in(class, candidate, method)
            });
            matching.find(|&found| !self[found].is_abstract).unwrap_or(method)
        })
    }

    /// The abstract methods that `class` declares or inherits, and has no code for.
    pub fn unimplemented_methods(&self, class: ClassId) -> Vec<MethodId> {
        let mut found: Vec<MethodId> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![class];
        while let Some(next) = pending.pop() {
            for &method in self.members(next).methods.iter().filter(|&&m| self[m].is_abstract) {
                let runs = self.implementation(class, method);
                if self[runs].is_abstract && !found.contains(&runs) {
                    found.push(runs);
                }
            }
            let parents = self.parents(next).all();
            pending.extend(parents.filter(|&above| self[above].is_abstract && seen.insert(above)));
        }
        found
    }
}
