//! Sums lopsided trees with `uma run --parallelize`, and with hand-written rayon at its best cut-off.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

const PROGRAM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../benchmarks/sites/lopsided");
/// Nodes, and the percentage of each subtree that lies to the left.
const TREES: [(u64, u64); 6] =
    [(1 << 16, 50), (1 << 22, 50), (1 << 22, 80), (1 << 22, 95), (1 << 22, 20), (1 << 22, 5)];
const DEPTH_CUTOFFS: [u32; 4] = [4, 8, 12, 24];
/// These use the size of each subtree, which uma does not know.
const SIZE_CUTOFFS: [i32; 3] = [1 << 10, 1 << 13, 1 << 16];
const ROUNDS: usize = 3;

struct Node {
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
    value: i32,
}

fn build(size: u64, percent_left: u64) -> Option<Box<Node>> {
    let left = size.checked_sub(1)? * percent_left / 100;
    let mut node = Box::new(Node { left: None, right: None, value: size as i32 });
    (node.left, node.right) = (build(left, percent_left), build(size - 1 - left, percent_left));
    Some(node)
}

fn sum(node: &Node) -> i32 {
    let side = |child: &Option<Box<Node>>| child.as_deref().map_or(0, sum);
    node.value.wrapping_add(side(&node.left)).wrapping_add(side(&node.right))
}

fn forking_sum(node: &Node, levels: u32, least_size: i32) -> i32 {
    if levels == 0 || node.value < least_size {
        return sum(node);
    }
    let side = |child: &Option<Box<Node>>| {
        child.as_deref().map_or(0, |child| forking_sum(child, levels - 1, least_size))
    };
    let (left, right) = rayon_core::join(|| side(&node.left), || side(&node.right));
    node.value.wrapping_add(left).wrapping_add(right)
}

/// In nanoseconds.
fn median_time(sums: usize, run: impl Fn() -> i32) -> u128 {
    let time = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_nanos()
    };
    let mut times: Vec<u128> = (0..sums).map(time).collect();
    times.sort_unstable();
    times[sums / 2]
}

fn rayon_time(root: &Node, sums: usize) -> u128 {
    let by_depth = DEPTH_CUTOFFS.map(|levels| (levels, 0));
    let cutoffs = by_depth.into_iter().chain(SIZE_CUTOFFS.map(|size| (u32::MAX, size)));
    let time = |(levels, size)| median_time(sums, || forking_sum(black_box(root), levels, size));
    rayon_core::scope(|_| cutoffs.map(time).min()).expect("there are cut-offs")
}

fn uma_time(flags: &[&str], arguments: [u64; 3]) -> u128 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_uma"));
    command.arg("run").args(flags).args([PROGRAM, "--"]).args(arguments.map(|n| n.to_string()));
    let said = String::from_utf8(command.output().expect("uma starts").stderr).expect("it is text");
    said.trim().parse().unwrap_or_else(|_| panic!("expected a time, not: {said}"))
}

fn main() {
    println!(
        "| nodes | left | uma serial µs | uma µs | speed-up | Rust µs | rayon µs | speed-up | uma's speed |"
    );
    println!("|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
    for (nodes, percent_left) in TREES {
        // A freed tree would leave the next one scattered, which is unfair to rayon.
        let root = Box::leak(build(nodes, percent_left).expect("the tree has nodes"));
        let sums = ((1 << 25) / nodes) | 1;
        let mut best = [u128::MAX; 4];
        for _ in 0..ROUNDS {
            let times = [
                uma_time(&[], [nodes, percent_left, sums]),
                uma_time(&["--parallelize"], [nodes, percent_left, sums]),
                median_time(sums as usize, || sum(black_box(root))),
                rayon_time(root, sums as usize),
            ];
            best = std::array::from_fn(|kind| best[kind].min(times[kind]));
        }
        let [serial, parallel, rust, rayon] = best.map(|nanos| nanos as f64 / 1000.0);
        println!(
            "| {nodes} | {percent_left}% | {serial:.0} | {parallel:.0} | {:.2} | {rust:.0} | {rayon:.0} | {:.2} | {:.0}% |",
            serial / parallel,
            rust / rayon,
            100.0 * rayon / parallel
        );
    }
}
