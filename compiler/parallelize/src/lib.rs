//! Verdicts to tasks.
