//! Algorithms on graphs whose nodes are the numbers below a count. None of them recurses.

pub(crate) const NONE: u32 = u32::MAX;

/// The nodes that node 0 reaches. Earlier successors come first where the edges allow it.
pub(crate) fn reverse_postorder<I: DoubleEndedIterator<Item = u32>>(
    count: usize,
    successors: impl Fn(u32) -> I,
) -> Vec<u32> {
    let mut order = Vec::with_capacity(count);
    if count == 0 {
        return order;
    }
    let mut seen = vec![false; count];
    seen[0] = true;
    let mut stack = vec![(0, successors(0))];
    while let Some((node, rest)) = stack.last_mut() {
        match rest.rfind(|&next| !seen[next as usize]) {
            Some(next) => {
                seen[next as usize] = true;
                stack.push((next, successors(next)));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

/// The immediate dominator of each node, for nodes numbered in reverse postorder, by the iteration
/// of Cooper, Harvey and Kennedy. Node 0 is its own. Listing the latest predecessors first keeps
/// a join of many edges linear.
pub(crate) fn immediate_dominators<I: Iterator<Item = u32>>(
    count: usize,
    predecessors: impl Fn(u32) -> I,
) -> Vec<u32> {
    let mut parents = vec![NONE; count];
    if let Some(root) = parents.first_mut() {
        *root = 0;
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for node in 1..count {
            let parent = predecessors(node as u32)
                .filter(|&from| parents[from as usize] != NONE)
                .reduce(|a, b| common_ancestor(&parents, a, b))
                .unwrap_or(NONE);
            changed |= std::mem::replace(&mut parents[node], parent) != parent;
        }
    }
    parents
}

fn common_ancestor(parents: &[u32], mut a: u32, mut b: u32) -> u32 {
    while a != b {
        if a > b {
            a = parents[a as usize];
        } else {
            b = parents[b as usize];
        }
    }
    a
}

/// For a tree in which each parent has a lower number than its children: the range of preorder
/// numbers that each node's subtree takes.
pub(crate) fn subtree_ranges(parents: &[u32]) -> Vec<std::ops::Range<u32>> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    let mut next_child = vec![1; parents.len()];
    let mut ranges = Vec::with_capacity(parents.len());
    for (node, &parent) in parents.iter().enumerate() {
        let start = if node == 0 { 0 } else { next_child[parent as usize] };
        next_child[parent as usize] = start + sizes[node];
        next_child[node] = start + 1;
        ranges.push(start..start + sizes[node]);
    }
    ranges
}
