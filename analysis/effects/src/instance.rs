//! The parameters of the framework, and the presets that have names.

/// Which external node stands for what a load finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// One for each load instruction.
    CreationSite,
    /// One for each path from a root with at most this many fields. The last covers all below it.
    AccessPath(u8),
}

/// How much of the call string renames a callee's nodes in its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cloning {
    None,
    /// The call in the method at hand.
    OneLevel,
    /// Every call on the way down that is not recursive.
    Full,
}

/// How much of the order of a method's reads and writes counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flow {
    /// None. Local variables are exact all the same, because the program is in SSA form.
    Insensitive,
    /// A load sees only the stores that can come before it in the same method.
    Sensitive,
    /// Summaries also keep that order, so it holds where a caller makes their nodes alias.
    HappensBefore,
}

/// Which nodes become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merging {
    None,
    /// At the exit, nodes that no caller can tell apart. This loses nothing.
    Equivalent,
    /// At the exit, the targets of a node's loads of one field, and those of its stores.
    ByField,
    /// As `ByField`, but while the method's own temporaries are still in the graph.
    QuasiUnification,
    /// All that one variable or field can point to. Loads and stores are not told apart.
    Unification,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(crate) naming: Naming,
    pub(crate) cloning: Cloning,
    pub(crate) flow: Flow,
    pub(crate) merging: Merging,
}

impl Instance {
    /// What the proofs use.
    pub const BASE: Instance =
        Instance { cloning: Cloning::Full, merging: Merging::Equivalent, ..Instance::SEAL };

    /// The configuration that the paper's chapter 8 starts from, and varies in six ways.
    const SEAL: Instance = Instance {
        naming: Naming::CreationSite,
        cloning: Cloning::None,
        flow: Flow::Insensitive,
        merging: Merging::ByField,
    };

    const WSR: Instance =
        Instance { flow: Flow::Sensitive, merging: Merging::None, ..Instance::SEAL };

    pub const PRESETS: [(&'static str, Instance); 12] = [
        ("base", Instance::BASE),
        ("wsr", Instance::WSR),
        ("flow-aware", Instance { flow: Flow::HappensBefore, ..Instance::WSR }),
        ("dsa", Instance { merging: Merging::Unification, ..Instance::BASE }),
        (
            "access-path",
            Instance { naming: Naming::AccessPath(2), merging: Merging::None, ..Instance::SEAL },
        ),
        ("no-cloning", Instance::SEAL),
        ("one-level-cloning", Instance { cloning: Cloning::OneLevel, ..Instance::SEAL }),
        ("full-cloning", Instance { cloning: Cloning::Full, ..Instance::SEAL }),
        ("flow-sensitive", Instance { flow: Flow::Sensitive, ..Instance::SEAL }),
        ("happens-before", Instance { flow: Flow::HappensBefore, ..Instance::SEAL }),
        ("no-merging", Instance { merging: Merging::None, ..Instance::SEAL }),
        ("quasi-unification", Instance { merging: Merging::QuasiUnification, ..Instance::SEAL }),
    ];

    /// The preset with this name, or each of them for `all`.
    pub fn selected(name: &str) -> impl Iterator<Item = (&'static str, Instance)> {
        Instance::PRESETS.into_iter().filter(move |preset| name == "all" || name == preset.0)
    }

    pub fn named(name: &str) -> Option<Instance> {
        Instance::PRESETS.iter().find(|preset| preset.0 == name).map(|preset| preset.1)
    }
}
