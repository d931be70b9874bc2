//! Random programs of pointer statements, one for each operation of the domain.

use proptest::prelude::*;

use crate::domain::{Detail, Grouping, Pins};

pub const VARIABLES: usize = 4;
pub const FIELDS: u32 = 3;

/// Every object has all the fields, and elements as well.
#[derive(Clone, Copy, Debug)]
pub enum Offset {
    Field(u32),
    /// An element that the analysis knows nothing about.
    Element(usize),
    /// The innermost loop's counter plus -1, 0 or 1.
    Counted(isize),
}

#[derive(Clone, Debug)]
pub enum Statement {
    New {
        var: usize,
        site: u32,
    },
    Null(usize),
    Copy {
        var: usize,
        from: usize,
    },
    /// A load or store does nothing if its base is null.
    Load {
        var: usize,
        base: usize,
        offset: Offset,
        pins: Pins,
    },
    Store {
        base: usize,
        offset: Offset,
        value: usize,
        refines: bool,
    },
    LoadStatic(usize),
    StoreStatic(usize),
    Clone {
        var: usize,
        from: usize,
    },
    CopyElements {
        from: usize,
        to: usize,
    },
    Normalise(Detail),
    /// Takes the first branch if the two are equal.
    IfEqual(usize, usize, Vec<Statement>, Vec<Statement>),
    Either(Vec<Statement>, Vec<Statement>),
    Loop(Vec<Statement>),
    /// The body sees the arguments as variables 0 and 1, and returns variable 0. Without a grouping
    /// it is not analysed at all.
    Call {
        result: usize,
        args: [usize; 2],
        body: Vec<Statement>,
        grouping: Option<Grouping>,
    },
}

fn var() -> impl Strategy<Value = usize> {
    0..VARIABLES
}

fn offset() -> impl Strategy<Value = Offset> {
    prop_oneof![
        4 => Just(Offset::Field(0)),
        3 => (1..FIELDS).prop_map(Offset::Field),
        1 => (0..3usize).prop_map(Offset::Element),
        2 => prop_oneof![3 => Just(0), 1 => -1..=1isize].prop_map(Offset::Counted),
    ]
}

pub fn detail() -> impl Strategy<Value = Detail> {
    any::<[bool; 3]>().prop_map(|[reachability, sites, pins]| Detail { reachability, sites, pins })
}

fn simple() -> impl Strategy<Value = Statement> {
    let pins =
        prop_oneof![Just(Pins::Neither), Just(Pins::Base), Just(Pins::Both), Just(Pins::Both)];
    prop_oneof![
        5 => (var(), 0..3u32).prop_map(|(var, site)| Statement::New { var, site }),
        1 => var().prop_map(Statement::Null),
        3 => (var(), var()).prop_map(|(var, from)| Statement::Copy { var, from }),
        8 => (var(), var(), offset(), pins).prop_map(|(var, base, offset, pins)| Statement::Load { var, base, offset, pins }),
        10 => (var(), offset(), var(), prop::bool::weighted(0.8)).prop_map(|(base, offset, value, refines)| Statement::Store { base, offset, value, refines }),
        1 => var().prop_map(Statement::LoadStatic),
        1 => var().prop_map(Statement::StoreStatic),
        1 => (var(), var()).prop_map(|(var, from)| Statement::Clone { var, from }),
        1 => (var(), var()).prop_map(|(from, to)| Statement::CopyElements { from, to }),
        2 => detail().prop_map(Statement::Normalise),
    ]
}

/// A loop that builds a list, so that most programs have a summary to work on.
fn builder() -> impl Strategy<Value = Statement> {
    (var(), 1..VARIABLES, offset(), 0..3u32).prop_map(|(head, shift, offset, site)| {
        let cell = (head + shift) % VARIABLES;
        let link = Statement::Store { base: cell, offset, value: head, refines: true };
        Statement::Loop(vec![
            Statement::New { var: cell, site },
            link,
            Statement::Copy { var: head, from: cell },
            Statement::Null(cell),
        ])
    })
}

fn statement() -> impl Strategy<Value = Statement> {
    prop_oneof![12 => simple(), 1 => builder()].prop_recursive(2, 12, 4, |inner| {
        let block = || prop::collection::vec(inner.clone(), 1..5);
        let grouping = prop::option::weighted(0.9, prop::sample::select(&[Grouping::AsTheyAre, Grouping::ByOrigin, Grouping::ByFamily][..]));
        prop_oneof![
            1 => (var(), var(), block(), block()).prop_map(|(a, b, then, otherwise)| Statement::IfEqual(a, b, then, otherwise)),
            1 => (block(), block()).prop_map(|(first, second)| Statement::Either(first, second)),
            1 => block().prop_map(Statement::Loop),
            3 => (var(), [var(), var()], block(), grouping).prop_map(|(result, args, body, grouping)| Statement::Call { result, args, body, grouping }),
        ]
    })
}

pub fn program() -> impl Strategy<Value = Vec<Statement>> {
    let statements = prop::collection::vec(prop_oneof![3 => simple(), 1 => statement()], 1..16);
    (prop::collection::vec(builder(), 0..3), statements)
        .prop_map(|(builders, rest)| [builders, rest].concat())
}
