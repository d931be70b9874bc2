//! What the user calls classes, methods and variables, without the names that the class library or
//! the compiler made up.

use rustc_hash::FxHashSet;
use uma_mil::{ClassId, FuncId, Program};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Random,
    Collection,
    Iterator,
    Other,
}

/// The library's types by which its objects are known, the more specific first.
const KNOWN_AS: [(&str, &str, Kind); 13] = [
    ("java.util.Random", "`Random`", Kind::Random),
    ("java.util.Iterator", "iterator", Kind::Iterator),
    ("java.util.Enumeration", "enumeration", Kind::Iterator),
    ("java.util.MapCursor", "iterator", Kind::Iterator),
    ("java.util.List", "list", Kind::Collection),
    ("java.util.Set", "set", Kind::Collection),
    ("java.util.Queue", "queue", Kind::Collection),
    ("java.util.Map", "map", Kind::Collection),
    ("java.util.Map$Entry", "map entry", Kind::Collection),
    ("java.util.Collection", "collection", Kind::Collection),
    ("java.util.BitSet", "`BitSet`", Kind::Collection),
    ("java.util.StringJoiner", "`StringJoiner`", Kind::Collection),
    ("java.lang.AbstractStringBuilder", "string builder", Kind::Collection),
];

/// What a user calls an object of a library class.
pub(crate) fn known_as(program: &Program, class: ClassId) -> Option<(&'static str, Kind)> {
    let mut ancestors = vec![class];
    let mut next = 0;
    while let Some(&ancestor) = ancestors.get(next) {
        let data = &program.classes[ancestor];
        ancestors.extend(data.superclass.iter().chain(&data.interfaces));
        next += 1;
    }
    let is_a = |name: &str| ancestors.iter().any(|&it| program.classes[it].name == name);
    KNOWN_AS.iter().find(|known| is_a(known.0)).map(|known| (known.1, known.2))
}

/// The names of the fields that the user declared.
pub(crate) struct OwnNames<'a>(FxHashSet<&'a str>);

impl<'a> OwnNames<'a> {
    pub fn new(program: &'a Program) -> OwnNames<'a> {
        let own = program.fields.values().filter(|field| !program.classes[field.owner].is_library);
        OwnNames(own.map(|field| field.name.as_str()).filter(|name| !name.contains('$')).collect())
    }

    /// A variable's name, up to the first part of it that is not the user's. The fields of a
    /// dissolved object have names such as `totals.table`.
    pub fn variable<'n>(&self, name: &'n str) -> Option<&'n str> {
        let is_made_up = |&dot: &usize| {
            !self.0.contains(name[dot + 1..].split(['.', '[']).next().unwrap_or_default())
        };
        let end = name.match_indices('.').map(|(dot, _)| dot).find(is_made_up);
        Some(&name[..end.unwrap_or(name.len())])
            .filter(|name| !name.is_empty() && !name.contains('$'))
    }
}

pub(crate) fn class_name(program: &Program, class: ClassId) -> &str {
    let class = &program.classes[class];
    match class.simple_name.as_str() {
        "" => class.name.rsplit('.').next().unwrap_or_default(),
        name => name,
    }
}

/// `Class.method`, where the class of a lambda has the name that the compiler gave it.
pub(crate) fn full_name(program: &Program, function: FuncId) -> String {
    let function = &program.functions[function];
    format!("{}.{}", class_name(program, function.owner), function.name)
}

/// `Class.method`, or `Class.<lambda>`.
pub fn method_name(program: &Program, method: FuncId) -> String {
    let name = full_name(program, method);
    name.split_once("$$Lambda").map(|(class, _)| format!("{class}.<lambda>")).unwrap_or(name)
}
