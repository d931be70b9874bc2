//! The sets of variables that hold exactly one object.
