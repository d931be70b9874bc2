//! The object model, heap, scheduler and native methods.
