//! Switch statements and expressions.

use std::collections::BTreeMap;

use uma_mil::{Block, Value};

use super::Emitter;
use super::exceptions::{Scope, Target};
use crate::lower::ssa::Variable;
use crate::tree::{Constant, Switch};

impl<'s> Emitter<'_, 's, '_> {
    /// An expression leaves its value in `result`.
    pub(super) fn switch(&mut self, switch: &'s Switch, result: Option<Variable>) {
        let end = self.code.block();
        let blocks: Vec<Block> = switch.cases.iter().map(|_| self.code.block()).collect();
        let cases = || switch.cases.iter().zip(blocks.iter().copied());
        // An expression without a default covers every value, so any case can stand in.
        let fallback = result.and(blocks.last().copied()).unwrap_or(end);
        let default =
            cases().find(|(case, _)| case.is_default).map_or(fallback, |(_, block)| block);
        let labels =
            cases().flat_map(|(case, block)| case.labels.iter().map(move |label| (label, block)));
        if switch.selector.ty.is_reference() {
            let text = self.non_null(&switch.selector);
            self.select_string(text, labels, default);
        } else {
            let value = self.expr(&switch.selector);
            self.code.switch(
                value,
                labels.map(|(label, block)| (hash_code(label), block)),
                default,
            );
        }
        let target = Target { id: switch.target, end, next_iteration: None, result };
        self.within(Scope::Target(target), |this| {
            for (case, block) in cases() {
                this.code.continue_in(block);
                this.stmts(&case.statements);
                if case.breaks {
                    this.code.jump(end);
                }
            }
        });
        self.code.continue_in(end);
    }

    fn select_string<'c>(
        &mut self,
        text: Value,
        labels: impl Iterator<Item = (&'c Constant, Block)>,
        default: Block,
    ) {
        let mut buckets = BTreeMap::new();
        for label in labels {
            let bucket = buckets
                .entry(hash_code(label.0))
                .or_insert_with(|| (self.code.block(), Vec::new()));
            bucket.1.push(label);
        }
        let hash = self.call_direct(self.lowering.library_method("String", "hashCode"), [text]);
        self.code.switch(hash, buckets.iter().map(|(&hash, bucket)| (hash, bucket.0)), default);
        for (start, candidates) in buckets.into_values() {
            self.code.enter(start);
            for (label, block) in candidates {
                let (label, next) = (self.constant(label), self.code.block());
                let is_equal = self
                    .call_direct(self.lowering.library_method("String", "equals"), [text, label]);
                self.code.branch(is_equal, block, next);
                self.code.enter(next);
            }
            self.code.jump(default);
        }
    }
}

/// That of an `int` is itself.
fn hash_code(label: &Constant) -> i32 {
    match label {
        Constant::Int(value) => *value,
        Constant::String(text) => {
            text.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
        }
        _ => unreachable!("a case label is an int or a string"),
    }
}
