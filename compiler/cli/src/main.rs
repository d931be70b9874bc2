//! The `uma` command.

fn main() {}
