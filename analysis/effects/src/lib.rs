//! Modular summaries of what each method reads, writes, allocates and leaks.
