//! Random Java programs that are well typed and end, and a way to shrink one that shows a fault.
//!
//! What the programs do is in the templates under `grammar/`. `docs/verify.md` has their notation.

mod expand;
mod grammar;
mod layout;
mod shrink;

use std::sync::LazyLock;

pub use grammar::Grammar;
pub use shrink::shrink;

/// The class that holds a program's checksums and termination tests.
pub const SUPPORT_CLASS: &str = "Support";

static BUILT_IN: LazyLock<Grammar> = LazyLock::new(|| {
    let text = [
        include_str!("../grammar/program.txt"),
        include_str!("../grammar/structures.txt"),
        include_str!("../grammar/edits.txt"),
        include_str!("../grammar/sites.txt"),
        include_str!("../grammar/work.txt"),
        include_str!("../grammar/indices.txt"),
    ];
    Grammar::parse(&text.concat()).unwrap_or_else(|error| panic!("in the grammar: {error}"))
});

/// The source of a program whose main class is `Main`.
pub fn program(seed: u64) -> String {
    BUILT_IN.program(seed)
}
