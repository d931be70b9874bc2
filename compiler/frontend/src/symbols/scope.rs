//! Scopes: a chain from any point in the code out to its file, one link for each thing in force.
//!
//! A link never changes, so a lambda whose check is put off needs to keep only a `ScopeId`.

use super::imports::File;
use super::{ClassId, LocalId, ScopeId, Symbols, push};
use crate::tree::TargetId;
use crate::types::Types;

/// Persistent, so that a method with thousands of variables finds each quickly.
pub(crate) type LocalMap<'a> = rpds::RedBlackTreeMap<&'a str, LocalId>;

pub(crate) struct Scope<'a> {
    parent: Option<ScopeId>,
    kind: ScopeKind<'a>,
}

pub(crate) enum ScopeKind<'a> {
    File(Box<File<'a>>),
    /// Where a class's supertypes are named: its type parameters are known, its members are not.
    ClassHeader(ClassId),
    Class(ClassId),
    Member {
        is_static: bool,
    },
    TypeParams(Types),
    /// The arguments of `this(..)` or `super(..)`.
    Prologue,
    /// Variables that were declared one after the other.
    Locals(LocalMap<'a>),
    /// The initialiser of a variable declared with `var`, which cannot use it.
    Inferring(&'a str),
    LocalClass(ClassId),
    Lambda,
    Loop(TargetId),
    Switch(TargetId),
    SwitchExpression(TargetId),
    Label {
        name: &'a str,
        target: TargetId,
        is_on_loop: bool,
    },
}

/// Why the instance of an enclosing class is out of reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Static,
    Prologue,
}

impl<'a> Symbols<'a> {
    pub fn nest(&self, parent: ScopeId, kind: ScopeKind<'a>) -> ScopeId {
        push(&self.scopes, Scope { parent: Some(parent), kind })
    }

    /// `scope` with one more variable.
    pub fn with_local(&self, scope: ScopeId, local: LocalId) -> ScopeId {
        let name = self[local].name;
        match &self[scope] {
            Scope { parent: Some(parent), kind: ScopeKind::Locals(earlier) } => {
                self.nest(*parent, ScopeKind::Locals(earlier.insert(name, local)))
            }
            _ => self.nest(scope, ScopeKind::Locals(LocalMap::new().insert(name, local))),
        }
    }

    pub(super) fn file_scope(&self, file: File<'a>) -> ScopeId {
        push(&self.scopes, Scope { parent: None, kind: ScopeKind::File(Box::new(file)) })
    }

    /// From the innermost outwards.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = &ScopeKind<'a>> {
        std::iter::successors(Some(&self[scope]), |link| link.parent.map(|parent| &self[parent]))
            .map(|link| &link.kind)
    }

    pub(super) fn file_of(&self, scope: ScopeId) -> &File<'a> {
        match self.chain(scope).last() {
            Some(ScopeKind::File(file)) => file,
            _ => unreachable!("every chain of scopes ends at a file"),
        }
    }

    /// The classes around `scope`, innermost first, each with what keeps its instance out of reach.
    pub fn classes_around(
        &self,
        scope: ScopeId,
    ) -> impl Iterator<Item = (ClassId, Option<Obstacle>)> {
        let mut obstacle = None;
        self.chain(scope).filter_map(move |kind| {
            match *kind {
                ScopeKind::Prologue => obstacle = obstacle.or(Some(Obstacle::Prologue)),
                ScopeKind::Member { is_static: true } => obstacle = Some(Obstacle::Static),
                ScopeKind::ClassHeader(class) if self[class].is_static => {
                    obstacle = Some(Obstacle::Static);
                }
                ScopeKind::Class(class) => {
                    let found = (class, obstacle);
                    obstacle = obstacle.filter(|&kept| kept == Obstacle::Static);
                    return Some(found);
                }
                _ => {}
            }
            None
        })
    }

    /// The scope of a member of `class`, without its parameters.
    pub fn member_scope(&self, class: ClassId, is_static: bool) -> ScopeId {
        self.nest(self[class].scope, ScopeKind::Member { is_static })
    }

    /// Where the supertypes of `class` are named.
    pub fn header_scope(&self, class: ClassId) -> ScopeId {
        self[self[class].scope].parent.expect("a class's scope lies within its header's")
    }
}
