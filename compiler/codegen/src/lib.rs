//! MIL to machine code, through Cranelift.
