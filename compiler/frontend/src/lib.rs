//! Names, types, flow checks and lowering to MIL.
