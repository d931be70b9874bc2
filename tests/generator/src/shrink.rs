//! Makes a program smaller, by whole statements and blocks, for as long as it shows its fault.

use crate::layout;

/// `source` is set out as generated programs are. `shows_fault` gets programs that may not compile.
pub fn shrink(source: &str, mut shows_fault: impl FnMut(&str) -> bool) -> String {
    let mut lines: Vec<&str> = source.lines().collect();
    let mut size = usize::MAX;
    while lines.len() < size {
        size = lines.len();
        // Uses come after declarations, and a block is tried before what is in it.
        for depth in 1..lines.iter().map(|line| indent(line)).max().unwrap_or(0) + 1 {
            for index in (0..lines.len()).rev() {
                if lines.get(index).is_some_and(|line| indent(line) == depth) {
                    let mut candidates = smaller(&lines, index).into_iter();
                    lines =
                        candidates.find(|lines| shows_fault(&lines.join("\n"))).unwrap_or(lines);
                }
            }
        }
    }
    layout::lines(&lines.join("\n"))
}

fn indent(line: &str) -> usize {
    (line.len() - line.trim_start().len()) / 4
}

/// The program without the statement that starts at `index`, and with each of its blocks in its place.
fn smaller<'a>(lines: &[&'a str], index: usize) -> Vec<Vec<&'a str>> {
    if lines[index].trim_start().starts_with('}') {
        return Vec::new();
    }
    let mut bounds = vec![index];
    let mut depth = usize::from(lines[index].ends_with('{'));
    for (at, line) in lines.iter().enumerate().skip(index + 1) {
        if depth == 0 {
            break;
        }
        depth -= usize::from(line.trim_start().starts_with('}'));
        bounds.extend((depth == 0).then_some(at));
        depth += usize::from(line.ends_with('{'));
    }
    let (before, after) = (&lines[..index], &lines[bounds[bounds.len() - 1] + 1..]);
    let blocks = bounds.windows(2).map(|ends| &lines[ends[0] + 1..ends[1]]);
    let kept = [&[][..]].into_iter().chain(blocks.filter(|block| !block.is_empty()));
    kept.map(|kept| [before, kept, after].concat()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_statements_that_show_the_fault_are_left() {
        let source = "class A { void f() { a(); if (x) { b(); } else { for (;;) { bad(); c(); } } worse(); } int d; }";
        let shows_fault =
            |source: &str| ["void f", "bad", "worse"].iter().all(|it| source.contains(it));
        let expected = "class A {\n    void f() {\n        bad();\n        worse();\n    }\n}\n";
        assert_eq!(shrink(&layout::lines(source), shows_fault), expected);
    }
}
