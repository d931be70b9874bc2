//! Typed indices into the tables of a program and of a function.

use cranelift_entity::entity_impl;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    )*};
}

ids! {
    /// A class, an interface or an array type.
    ClassId "class";
    /// An instance field.
    FieldId "field";
    /// A static field.
    StaticId "static";
    FuncId "fn";
    /// A dispatch table for virtual calls.
    SelectorId "selector";
    /// An interned string literal.
    StringId "string";
    FileId "file";
    /// A source position, with the calls it was inlined through.
    Loc "loc";
    /// A loop statement in one of the user's files.
    LoopId "loop";
    /// A basic block of one function.
    Block "b";
    /// An instruction or block parameter of one function, and the value it yields, if any.
    Value "v";
}
