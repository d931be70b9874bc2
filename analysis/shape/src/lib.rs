//! The abstract heap graph and its interpreter.
