//! Holds the front end against javac's recorded verdicts on what is an error, and where.
//!
//! With `UMA_JAVAC=1` the tests ask the installed javac and record its answers first.

mod cases;
mod mutants;
mod program;
