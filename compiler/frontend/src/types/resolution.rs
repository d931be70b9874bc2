//! Choosing values for unknowns from their bounds (JLS 18.4), in the order that javac does.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::inference::Side;
use super::{Fit, Origin, Type, TypeKind, Types, Wildcard};
use crate::symbols::Symbols;

impl Symbols<'_> {
    /// Gives a value to every unknown in `types`, and to those that they depend on. The error is an
    /// unknown that no type fits.
    pub fn solve(&self, types: &[Type]) -> Result<(), Type> {
        let graph = self.dependencies(types);
        for group in tarjan_scc(&graph) {
            let mut group: Types = group.into_iter().map(|node| graph[node]).collect();
            group.sort_unstable();
            self.solve_group(&group)?;
        }
        Ok(())
    }

    /// The unknowns in `types` without a value, and all that their bounds lead to.
    pub fn reachable_unknowns(&self, types: &[Type]) -> Vec<Type> {
        self.dependencies(types).node_weights().copied().collect()
    }

    fn dependencies(&self, types: &[Type]) -> DiGraph<Type, ()> {
        let mut graph = DiGraph::new();
        let mut nodes = FxHashMap::default();
        let mut add = |graph: &mut DiGraph<Type, ()>, from: Option<NodeIndex>, ty: Type| {
            let mut found = Types::new();
            self.collect_unknowns(ty, &mut found);
            for unknown in found {
                let node = *nodes.entry(unknown).or_insert_with(|| graph.add_node(unknown));
                from.map(|from| graph.add_edge(from, node, ()));
            }
        };
        types.iter().for_each(|&ty| add(&mut graph, None, ty));
        let mut next = 0;
        while let Some(&unknown) = graph.node_weight(NodeIndex::new(next)) {
            for bound in self.all_bounds(unknown) {
                add(&mut graph, Some(NodeIndex::new(next)), bound);
            }
            next += 1;
        }
        graph
    }

    fn all_bounds(&self, unknown: Type) -> impl Iterator<Item = Type> + use<> {
        self.bounds(unknown, Side::Lower).into_iter().chain(self.bounds(unknown, Side::Upper))
    }

    fn proper_bounds(&self, unknown: Type, side: Side) -> Types {
        self.bounds(unknown, side).into_iter().filter_map(|bound| self.value_of(bound)).collect()
    }

    /// The unknowns of `group` depend on each other, and on no other that lacks a value.
    fn solve_group(&self, group: &[Type]) -> Result<(), Type> {
        let open = || group.iter().copied().filter(|&unknown| self.followed(unknown) == unknown);
        let mut culprit = None;
        let solved = self.attempt(|| {
            while open().next().is_some() {
                let mut choices: Vec<_> =
                    open().filter_map(|u| Some((u, self.value_from_below(u)?))).collect();
                if choices.is_empty() {
                    choices.extend(open().filter_map(|u| Some((u, self.value_from_above(u)?))));
                }
                culprit = choices.iter().find(|&&(u, value)| !self.is_same(u, value)).map(|c| c.0);
                if choices.is_empty() || culprit.is_some() {
                    return false;
                }
            }
            true
        });
        let open: Types = open().collect();
        if solved || self.attempt(|| self.invent_variables(&open)) {
            return Ok(());
        }
        Err(culprit.unwrap_or(open[0]))
    }

    fn value_from_below(&self, unknown: Type) -> Option<Type> {
        let lowers = self.proper_bounds(unknown, Side::Lower);
        (!lowers.is_empty()).then(|| self.least_upper_bound(&lowers))
    }

    fn value_from_above(&self, unknown: Type) -> Option<Type> {
        let uppers = self.proper_bounds(unknown, Side::Upper);
        if self.is_thrown(unknown) {
            let unchecked = self.raw(self.lang("RuntimeException"));
            if uppers.iter().all(|&upper| self.is_subtype(unchecked, upper)) {
                return Some(unchecked);
            }
        }
        let waits = |&bound: &Type| !self.is_unknown(self.followed(bound));
        if uppers.is_empty() && self.bounds(unknown, Side::Upper).iter().any(waits) {
            return None;
        }
        self.greatest_lower_bound(&uppers)
    }

    /// Solves bounds such as `T extends Comparable<T>`, which only a fresh variable meets.
    fn invent_variables(&self, unknowns: &[Type]) -> bool {
        if unknowns.iter().any(|&unknown| !self.proper_bounds(unknown, Side::Lower).is_empty()) {
            return false;
        }
        let fresh: Types = unknowns
            .iter()
            .map(|_| self.types.new_variable(Origin::Captured(Wildcard::Any)))
            .collect();
        unknowns
            .iter()
            .zip(&fresh)
            .for_each(|(&unknown, &variable)| self.set_value(unknown, variable));
        unknowns.iter().zip(&fresh).all(|(&unknown, &variable)| {
            let mut uppers = self.proper_bounds(unknown, Side::Upper);
            uppers.retain(|upper| !fresh.contains(upper));
            self.greatest_lower_bound(&uppers)
                .map(|upper| self.set_upper_bound(variable, upper))
                .is_some()
        })
    }

    /// Holds the result type of a generic call against what its context wants (JLS 18.5.2.1).
    pub fn fit_result(&self, result: Type, target: Type) -> Fit {
        let (result, target) = (self.followed(result), self.followed(target));
        if !self.is_unknown(result) {
            return self.loose_fit(self.capture(self.resolved(result)), target);
        }
        if !self.must_be_solved_first(result, target) {
            return self.is_subtype(result, self.boxed(target)).into();
        }
        match self.solve(&[result]) {
            Ok(()) => self.loose_fit(self.capture(self.resolved(result)), target),
            Err(_) => Fit::No,
        }
    }

    /// Whether the way from `unknown` to `target` may be unboxing, capture or unchecked conversion,
    /// none of which a bound can express.
    fn must_be_solved_first(&self, unknown: Type, target: Type) -> bool {
        if target.is_primitive() {
            return self.all_bounds(unknown).any(|b| self.unboxed(self.followed(b)).is_primitive());
        }
        let lowers = self.proper_bounds(unknown, Side::Lower);
        let is_raw_below = |class| {
            lowers
                .iter()
                .any(|&low| self.as_super(low, class).is_some_and(|seen| self.is_raw(seen)))
        };
        if matches!(&self[target], TypeKind::Class(class, args) if !args.is_empty() && is_raw_below(*class))
        {
            return true;
        }
        let differs_from_first = |&other: &Type| {
            self.shared_generic_forms(lowers[0], other).into_iter().any(|(a, b)| a != b)
        };
        !self.has_wildcard_argument(target)
            && (lowers.iter().any(|&lower| self.has_wildcard_argument(lower))
                || lowers.iter().skip(1).any(differs_from_first))
    }

    /// What is known of an unknown, such as "`T` has to be a subtype of `Number`".
    pub fn describe_bounds(&self, unknown: Type) -> Option<String> {
        let name = self.show(self.param_of(unknown)?);
        let listed = |relation: &str, types: &[Type]| {
            let mut shown: Vec<_> =
                types.iter().map(|&ty| format!("`{}`", self.show(ty))).collect();
            shown.retain(|text| *text != format!("`{name}`"));
            shown.dedup();
            (!shown.is_empty()).then(|| format!("{relation}{}", shown.join(" and ")))
        };
        let parts = [
            listed("", &[self.resolved(unknown)]),
            listed("a supertype of ", &self.bounds(unknown, Side::Lower)),
            listed("a subtype of ", &self.bounds(unknown, Side::Upper)),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| format!("`{name}` has to be {}", parts.join(", and ")))
    }
}
