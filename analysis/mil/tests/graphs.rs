//! Holds the graph algorithms against their definitions, on random control flow.

use proptest::prelude::*;
use uma_mil::{
    Block, Cfg, ClassId, ControlDependence, Dominators, Edge, Function, Loc, LoopForest, Op,
    PostDominators, Terminator, Ty,
};

/// Block `n` leads to each of `successors[n]`, and returns if there are none.
fn function(successors: &[Vec<usize>]) -> Function {
    let loc = Loc::from_u32(0);
    let mut function = Function {
        name: "f".into(),
        owner: ClassId::from_u32(0),
        params: vec![Ty::I32],
        result: None,
        has_receiver: false,
        is_synthetic: false,
        is_never_inlined: false,
        loc,
        blocks: Default::default(),
        values: Default::default(),
    };
    let blocks: Vec<Block> = successors.iter().map(|_| function.add_block()).collect();
    let value = function.add_value(Op::Param, Some(Ty::I32), loc);
    for (&block, targets) in blocks.iter().zip(successors) {
        let mut edges = targets.iter().map(|&target| Edge::new(blocks[target], []));
        function.blocks[block].terminator = match edges.next() {
            None => Terminator::Return(None),
            Some(default) => {
                Terminator::Switch { value, default, cases: (0..).zip(edges).collect() }
            }
        };
    }
    function
}

fn graphs() -> impl Strategy<Value = Vec<Vec<usize>>> {
    (2..12_usize)
        .prop_flat_map(|count| prop::collection::vec(prop::collection::vec(1..count, 0..4), count))
}

/// The blocks that `start` reaches without entering `avoided`.
fn reached(cfg: &Cfg, start: Block, avoided: Option<Block>) -> Vec<Block> {
    let (mut seen, mut pending) = (Vec::new(), vec![start]);
    while let Some(block) = pending.pop() {
        if Some(block) != avoided && !seen.contains(&block) {
            seen.push(block);
            pending.extend(cfg.successors(block));
        }
    }
    seen
}

fn pairs(cfg: &Cfg) -> impl Iterator<Item = (Block, Block)> {
    let blocks = cfg.reverse_postorder();
    blocks.iter().flat_map(move |&a| blocks.iter().map(move |&b| (a, b)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_dominator_lies_on_every_path(graph in graphs()) {
        let function = function(&graph);
        let cfg = Cfg::new(&function);
        let dominators = Dominators::new(&cfg);
        let rank = |block| dominators.preorder().iter().position(|&other| other == block);
        for (a, b) in pairs(&cfg) {
            let is_unavoidable = !reached(&cfg, function.entry(), Some(a)).contains(&b);
            prop_assert_eq!(dominators.dominates(a, b), is_unavoidable);
            prop_assert!(!is_unavoidable || rank(a) <= rank(b));
        }
    }

    #[test]
    fn a_branch_controls_what_only_some_of_its_edges_must_reach(graph in graphs()) {
        let function = function(&graph);
        let cfg = Cfg::new(&function);
        let post = PostDominators::new(&function, &cfg);
        let control = ControlDependence::new(&cfg, &post);
        let returns = |from, avoided| {
            reached(&cfg, from, avoided).iter().any(|&block| cfg.successors(block).is_empty())
        };
        let follows = |a, b| returns(b, None) && !returns(b, Some(a));
        for (a, b) in pairs(&cfg) {
            let mut above = std::iter::successors(Some(b), |&block| post.immediate(block));
            prop_assert_eq!(post.reaches_end(b) && above.any(|block| block == a), follows(a, b));
            if returns(a, None) {
                let some_edge_must = cfg.successors(b).iter().any(|&next| follows(a, next));
                let chooses = cfg.successors(b).len() > 1 && (a == b || !follows(a, b));
                prop_assert_eq!(control.controllers(a).contains(&b), some_edge_must && chooses);
            }
        }
    }

    #[test]
    fn a_loop_holds_what_reaches_a_latch_without_its_header(graph in graphs()) {
        let cfg = Cfg::new(&function(&graph));
        let dominators = Dominators::new(&cfg);
        let loops = LoopForest::new(&cfg, &dominators);
        for (header, block) in pairs(&cfg) {
            let is_latch = |&from: &Block| {
                cfg.successors(from).contains(&header) && dominators.dominates(header, from)
            };
            let belongs = match block == header {
                true => cfg.reverse_postorder().iter().any(is_latch),
                false => reached(&cfg, block, Some(header)).iter().any(is_latch),
            };
            let found = loops.headed_by(header);
            prop_assert_eq!(found.is_some_and(|it| loops.contains(it, block)), belongs);
            prop_assert_eq!(found.is_some_and(|it| loops[it].blocks.contains(&block)), belongs);
        }
    }
}

#[test]
fn a_very_long_function_needs_no_stack() {
    let length = 300_000;
    let mut graph: Vec<Vec<usize>> = (1..length).map(|next| vec![next, length - 1]).collect();
    graph.push(Vec::new());
    let function = function(&graph);
    let cfg = Cfg::new(&function);
    let [middle, last] = [length / 2, length - 1].map(|index| Block::from_u32(index as u32));
    assert_eq!(Dominators::new(&cfg).immediate(last), Some(function.entry()));
    assert_eq!(PostDominators::new(&function, &cfg).immediate(middle), Some(last));
}
