//! What local classes and lambdas take from the code around them.
//!
//! Each keeps its own copy of the variables that it uses, and of those that the classes which it
//! creates or extends need. A lambda also keeps each enclosing instance that it uses.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check;
use crate::symbols::{ClassId, LocalId, Nesting, Symbols};
use crate::tree::{ExprKind, Lambda, New, StmtKind};
use crate::types::Type;
use crate::walk::{Node, Walk};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Capture {
    Instance(ClassId),
    Local(LocalId),
}

impl Capture {
    pub fn name(self, symbols: &Symbols) -> String {
        match self {
            Capture::Instance(class) if symbols[class].name.is_empty() => "this".to_owned(),
            Capture::Instance(class) => format!("{}.this", symbols[class].name),
            Capture::Local(local) => symbols[local].name.to_owned(),
        }
    }

    pub fn ty(self, symbols: &Symbols) -> Type {
        match self {
            Capture::Instance(class) => symbols.raw(class),
            Capture::Local(local) => symbols[local].ty,
        }
    }
}

/// What a stretch of code mentions.
#[derive(Default)]
struct Mentions {
    used: BTreeSet<LocalId>,
    declared: FxHashSet<LocalId>,
    instances: BTreeSet<ClassId>,
    constructed: BTreeSet<ClassId>,
}

impl Mentions {
    fn note(&mut self, symbols: &Symbols, node: Node) {
        let mut construct = |new: &New| self.constructed.insert(symbols[new.constructor].owner);
        match node {
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::ConstructorCall(new) => _ = construct(new),
                StmtKind::Local(local, _) => _ = self.declared.insert(*local),
                StmtKind::Try(guarded) => {
                    self.declared.extend(guarded.resources.iter().map(|resource| resource.local));
                    self.declared.extend(guarded.catches.iter().map(|catch| catch.local));
                }
                _ => {}
            },
            Node::Expr(expr) => match &expr.kind {
                ExprKind::New(new) => _ = construct(new),
                ExprKind::Local(local) => _ = self.used.insert(*local),
                ExprKind::This(class) => _ = self.instances.insert(*class),
                ExprKind::InstanceOf { binding, .. } => self.declared.extend(binding),
                ExprKind::Lambda(lambda) => {
                    self.declared.extend(&lambda.params);
                    self.declared.extend(lambda.bound.iter().map(|bound| bound.0));
                }
                _ => {}
            },
        }
    }
}

pub(super) struct Captures<'s, 'a> {
    symbols: &'s Symbols<'a>,
    of_classes: FxHashMap<ClassId, Rc<[LocalId]>>,
}

impl<'s, 'a> Captures<'s, 'a> {
    pub fn new(symbols: &'s Symbols<'a>) -> Self {
        Captures { symbols, of_classes: FxHashMap::default() }
    }

    pub fn of_lambda(&mut self, lambda: &Lambda) -> Vec<Capture> {
        let mut mentions = Mentions::default();
        mentions.declared.extend(&lambda.params);
        Walk(|node| mentions.note(self.symbols, node)).block(&lambda.body);
        for &class in &mentions.constructed {
            mentions.used.extend(self.of_class(class).iter());
        }
        let locals = mentions.used.into_iter().filter(|local| !mentions.declared.contains(local));
        mentions
            .instances
            .into_iter()
            .map(Capture::Instance)
            .chain(locals.map(Capture::Local))
            .collect()
    }

    /// Sorted. Each constructor of the class takes them as its last parameters.
    pub fn of_class(&mut self, class: ClassId) -> Rc<[LocalId]> {
        if !self.of_classes.contains_key(&class) {
            self.solve(class);
        }
        self.of_classes[&class].clone()
    }

    /// Local classes can create each other, so those that `root` reaches are settled together.
    fn solve(&mut self, root: ClassId) {
        let symbols = self.symbols;
        let mut open: Vec<(ClassId, Mentions)> = Vec::new();
        let mut found = vec![root];
        while let Some(class) = found.pop() {
            if self.of_classes.contains_key(&class) {
                continue;
            }
            self.of_classes.insert(class, Rc::default());
            if is_inside_code(symbols, class) {
                let mentions = mentions_of(symbols, class);
                found.extend(&mentions.constructed);
                open.push((class, mentions));
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (class, mentions) in open.iter_mut().rev() {
                for other in &mentions.constructed {
                    mentions.used.extend(self.of_classes[other].iter());
                }
                mentions.used.retain(|&local| symbols[local].class != *class);
                if mentions.used.len() > self.of_classes[class].len() {
                    self.of_classes.insert(*class, mentions.used.iter().copied().collect());
                    has_grown = true;
                }
            }
        }
    }
}

fn is_inside_code(symbols: &Symbols, class: ClassId) -> bool {
    symbols
        .with_enclosing(class)
        .any(|class| matches!(symbols[class].nesting, Nesting::Local | Nesting::Anonymous))
}

fn mentions_of(symbols: &Symbols, class: ClassId) -> Mentions {
    let mut mentions = Mentions::default();
    let mut walk = Walk(|node| mentions.note(symbols, node));
    for initialiser in check::initialisers(symbols, class, false) {
        walk.initialiser(initialiser);
    }
    let methods = symbols.constructors(class).iter().chain(&symbols.members(class).methods);
    for body in methods.filter_map(|&method| check::body(symbols, method)) {
        walk.block(&body.block);
    }
    mentions
}
