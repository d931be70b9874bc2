//! MIL to MIL passes.
