//! Expands a grammar at random. An alternative that needs something not in scope is taken back,
//! and another is tried.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::grammar::{Alternative, Grammar, Piece, Selection};
use crate::layout;

const START: &str = "program";
const DEEPEST_NESTING: u32 = 4;
/// How many uses of one rule may lie inside each other. Without room, one fewer.
const DEEPEST_RECURSION: usize = 3;
/// The characters after which a program takes no more large alternatives.
const ROOM: std::ops::Range<usize> = 900..3000;
/// The rate of hazards in a program, in percent of their weights.
const HAZARD_RATES: [u32; 6] = [0, 15, 30, 60, 100, 200];
/// Each program scales each alternative's weight by one of these, so that it repeats a few idioms
/// and does without others.
const LIKINGS: [u32; 6] = [1, 1, 10, 10, 20, 50];

#[derive(Clone)]
enum Entry<'g> {
    Brace,
    Declared(&'g str, String),
    Hidden(&'g str),
}

/// All that is taken back with an alternative.
#[derive(Clone, Default)]
struct State<'g> {
    scope: Vec<Entry<'g>>,
    globals: Vec<(&'g str, String)>,
    members: String,
    length: usize,
    nesting: u32,
}

/// One use of a template.
struct Use<'g> {
    arguments: Vec<String>,
    fresh: BTreeMap<&'g str, String>,
}

struct Expander<'g> {
    grammar: &'g Grammar,
    rng: Rng,
    weights: BTreeMap<&'g str, Vec<u32>>,
    room: usize,
    identifiers: u32,
    /// The rules that are being expanded.
    open: Vec<&'g str>,
    state: State<'g>,
}

impl Grammar {
    pub fn program(&self, seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let hazard_rate = HAZARD_RATES[rng.usize(..HAZARD_RATES.len())];
        let mut weigh = |alternative: &Alternative| {
            let rate = if alternative.is_hazard { hazard_rate } else { 100 };
            alternative.weight * rate * LIKINGS[rng.usize(..LIKINGS.len())]
        };
        let weights = self
            .rules
            .iter()
            .map(|(name, all)| (name.as_str(), all.iter().map(&mut weigh).collect()));
        let weights = weights.collect();
        let (room, open, state) = (rng.usize(ROOM), Vec::new(), State::default());
        let mut expander =
            Expander { grammar: self, rng, weights, room, identifiers: 0, open, state };
        expander.rule(START, &[], &mut String::new()).expect("the start needs nothing in scope");
        layout::lines(&format!("import java.util.*; class Main {{ {} }}", expander.state.members))
    }
}

impl<'g> Expander<'g> {
    fn rule(&mut self, name: &'g str, arguments: &[String], out: &mut String) -> Option<()> {
        let alternatives = &self.grammar.rules[name];
        let has_room = self.state.nesting < DEEPEST_NESTING && self.state.length < self.room;
        let uses = self.open.iter().filter(|&&open| open == name).count();
        if uses + usize::from(!has_room) >= DEEPEST_RECURSION {
            return None;
        }
        let mut weights = self.weights[name].clone();
        for (weight, alternative) in weights.iter_mut().zip(alternatives) {
            *weight *= u32::from(has_room || !alternative.is_large);
        }
        self.open.push(name);
        let outcome = self.try_by_weight(weights, out, |expander, index, out| {
            let Alternative { is_large, template, .. } = &alternatives[index];
            let mut this = Use { arguments: arguments.to_vec(), fresh: BTreeMap::new() };
            expander.state.nesting += u32::from(*is_large);
            expander.expand(template, &mut this, out)?;
            expander.state.nesting -= u32::from(*is_large);
            Some(())
        });
        self.open.pop();
        outcome
    }

    fn try_by_weight(
        &mut self,
        mut weights: Vec<u32>,
        out: &mut String,
        mut attempt: impl FnMut(&mut Self, usize, &mut String) -> Option<()>,
    ) -> Option<()> {
        let (state, length) = (self.state.clone(), out.len());
        loop {
            let mut ticket = self.rng.choice(0..weights.iter().sum::<u32>())?;
            let index = weights.iter().position(|&weight| {
                let is_drawn = ticket < weight;
                ticket = ticket.saturating_sub(weight);
                is_drawn
            })?;
            if attempt(self, index, out).is_some() {
                return Some(());
            }
            weights[index] = 0;
            self.state = state.clone();
            out.truncate(length);
        }
    }

    fn text(&mut self, template: &'g [Piece], this: &mut Use<'g>) -> Option<String> {
        let mut text = String::new();
        self.expand(template, this, &mut text)?;
        Some(text.trim().into())
    }

    fn expand(
        &mut self,
        template: &'g [Piece],
        this: &mut Use<'g>,
        out: &mut String,
    ) -> Option<()> {
        template.iter().try_for_each(|piece| self.piece(piece, this, out))
    }

    fn piece(&mut self, piece: &'g Piece, this: &mut Use<'g>, out: &mut String) -> Option<()> {
        match piece {
            Piece::Text(text) => self.write(text, out),
            Piece::Fresh(stem) => out.push_str(this.fresh.entry(stem).or_insert_with(|| {
                self.identifiers += 1;
                format!("{stem}{}", self.identifiers)
            })),
            Piece::Argument(number) => out.push_str(&this.arguments[number - 1]),
            Piece::Rule(name, arguments) => {
                let arguments: Option<Vec<_>> =
                    arguments.iter().map(|it| self.text(it, this)).collect();
                self.rule(name, &arguments?, out)?;
            }
            Piece::Pick(kind, selection) => out.push_str(&self.pick(kind, *selection)?),
            Piece::Declare { kind, text, is_global } => match (self.text(text, this)?, is_global) {
                (text, true) => self.state.globals.push((kind, text)),
                (text, false) => self.state.scope.push(Entry::Declared(kind, text)),
            },
            Piece::Hide(kind) => self.state.scope.push(Entry::Hidden(kind)),
            Piece::Choice(choices) => {
                self.try_by_weight(vec![1; choices.len()], out, |expander, index, out| {
                    expander.text(&choices[index], this).map(|text| out.push_str(&text))
                })?;
            }
            Piece::Member(template) => {
                let outer = std::mem::take(&mut self.state.scope);
                let member = self.text(template, this)?;
                self.state.members += &member;
                self.state.scope = outer;
            }
            Piece::IfUsed(word, template) => {
                if self
                    .state
                    .members
                    .split(|c: char| !c.is_ascii_alphanumeric())
                    .any(|it| it == word)
                {
                    self.expand(template, this, out)?;
                }
            }
        }
        Some(())
    }

    fn write(&mut self, text: &str, out: &mut String) {
        for brace in text.matches(['{', '}']) {
            let scope = &mut self.state.scope;
            if brace == "{" {
                scope.push(Entry::Brace);
            } else {
                scope.truncate(
                    scope.iter().rposition(|entry| matches!(entry, Entry::Brace)).unwrap_or(0),
                );
            }
        }
        self.state.length += text.len();
        out.push_str(text);
    }

    fn pick(&mut self, kind: &str, selection: Selection) -> Option<String> {
        let locals = self.state.scope.iter().rev();
        let locals =
            locals.take_while(|entry| !matches!(entry, Entry::Hidden(hidden) if *hidden == kind));
        let locals = locals.filter_map(|entry| match entry {
            Entry::Declared(own, text) => Some((*own, text)),
            Entry::Brace | Entry::Hidden(_) => None,
        });
        let all = locals.chain(self.state.globals.iter().rev().map(|(own, text)| (*own, text)));
        let found: Vec<&str> =
            all.filter(|entry| entry.0 == kind).map(|entry| entry.1.as_str()).collect();
        let mut any = || self.rng.choice(0..found.len());
        Some(match selection {
            Selection::Any => found[any()?.min(any()?)].into(),
            Selection::Newest => found.first()?.to_string(),
            Selection::All => found.concat(),
        })
    }
}
