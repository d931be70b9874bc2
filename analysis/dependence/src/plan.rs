//! How a site that is not serial may be run: the contract between the proofs and the parallelizer.
//!
//! A plan names blocks and values of the function as the analysis saw it. An instruction whose
//! result is a plain function of its operands may be recomputed wherever it is needed.

use uma_mil::{Block, ClassId, Edge, FieldId, FuncId, StaticId, Value};

#[derive(Clone, Debug)]
pub enum Plan {
    Loop(LoopPlan),
    Calls(CallsPlan),
}

/// Splits each iteration into three stages, which run in this order:
///
/// 1. The *head* finds the next iteration's cursors and whether it runs to the latch. It changes
///    nothing, so it can run ahead on one thread and be repeated by the bulk.
/// 2. The *bulk* is everything else. Iterations' bulks may run in any order and side by side.
/// 3. The *tail* runs in program order, each iteration's after the bulks up to its own.
///
/// The head may call library methods that change nothing and cannot throw.
///
/// Only iterations that the head follows to the latch are shared out. Where the head leaves the
/// loop or fails a check, the original loop resumes at its header and runs that iteration itself.
///
/// The first failure in program order is the loop's. A tail that fails comes before the rest of its
/// iteration, even if the bulk then fails too or never ends.
#[derive(Clone, Debug)]
pub struct LoopPlan {
    pub function: FuncId,
    pub header: Block,
    /// The loop's blocks in reverse postorder, with those outside it that can only end by throwing
    /// and that only the loop leads to. A bulk that reaches `Unreachable` has left its failure to
    /// the tail.
    pub blocks: Vec<Block>,
    /// One for each parameter of the header.
    pub carried: Vec<Carried>,
    /// Holds the branch of every edge that leaves `blocks`, unwind edges apart.
    pub head: Stage,
    /// No bulk instruction or branch depends on it, by data or by control.
    pub tail: Stage,
    /// Set if the head is nothing but counters and one test in the header.
    pub trip_count: Option<TripCount>,
    /// All must hold on entry, or else the loop runs serially.
    pub guards: Vec<Guard>,
    /// Whether the bulk prints. Its output is then kept in iteration order; the tail neither prints
    /// nor throws.
    pub prints: bool,
    /// Where every unwind edge that leaves `blocks` goes. Its arguments do not vary in the loop.
    pub unwind: Option<Edge>,
}

/// A part of an iteration, closed under what it needs.
///
/// To run a stage alone, follow the control-flow graph and skip other stages' instructions. A head
/// or a guard has every branch that decides whether its values are computed, so at any other branch
/// it may skip to the immediate post-dominator, paths that can only throw not counted. A tail takes
/// the branches and values that it lacks from the bulk.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stage {
    /// Instructions and block parameters. A head or a guard also has the checks that make its
    /// loads and divisions safe.
    pub values: Vec<Value>,
    /// The blocks whose terminators it decides.
    pub branches: Vec<Block>,
}

impl Stage {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.branches.is_empty()
    }
}

/// How a variable passes from one iteration to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carried {
    /// An integer that changes by the same amount each time, wrapping. It is in the head.
    Counter(Step),
    /// Moves along a chain of fields, or trails a variable that does. It is in the head.
    Cursor,
    /// Any other variable of the head.
    Head,
    /// Each share of the iterations folds its own partial result in the bulk.
    Reduction(Reduction),
    Tail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Constant(i64),
    /// Plus a value defined outside the loop.
    Invariant(Value),
}

/// How partial results of type `I32` or `I64` combine, in any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// For these three, a share starts from the operation's identity.
    Add,
    Mul,
    Xor,
    /// For the rest, a share starts from the variable's value on entry.
    And,
    Or,
    Min,
    Max,
    /// Only one constant is ever assigned: a partial result that differs from the start wins.
    Flag,
}

/// The loop goes on while `counter < bound` (`>` if it counts down; or equal, if `inclusive`).
/// If the counter would wrap before that, the loop must run serially.
#[derive(Clone, Copy, Debug)]
pub struct TripCount {
    /// A header parameter with a constant step.
    pub counter: Value,
    /// Defined outside the loop, or in the header from values and memory that the loop leaves alone.
    pub bound: Value,
    pub inclusive: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard {
    /// No two of the shared-out iterations give `value` the same integer or the same object; nulls
    /// do not count. `slice` computes it, includes the head and changes nothing. The walk may be
    /// endless, if the values repeat. If a check in `slice` fails, so does the guard.
    Distinct {
        value: Value,
        slice: Stage,
    },
    /// Two references defined outside the loop are not the same object.
    Differ(Value, Value),
    /// The class's initialiser has already run.
    Initialised(ClassId),
    /// Indices that move by this stride in each iteration do not wrap around and meet: worked out
    /// without overflow, `stride >= 1` and `stride * trip count < 2^31`. The plan has a trip count.
    Fits(Stride),
    Bounded(Span),
}

impl Guard {
    /// The values from outside the site that its gate reads for it.
    pub fn inputs(&self) -> Vec<Value> {
        match self {
            Guard::Distinct { .. } | Guard::Initialised(_) => Vec::new(),
            Guard::Differ(a, b) => vec![*a, *b],
            Guard::Bounded(span) => vec![span.low, span.high],
            Guard::Fits(stride) => {
                stride.0.iter().flat_map(|term| &term.1).filter_map(Quantity::root).collect()
            }
        }
    }
}

/// Two parameters that bound a recursion's indices. No sum of two of those overflows if `0 <= low`,
/// `low + least_gap <= high` and `high <= HIGHEST`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: Value,
    pub high: Value,
    pub least_gap: i32,
}

impl Span {
    pub const HIGHEST: i32 = (1 << 30) - 2;
}

/// A sum of products, each of a constant and at most three quantities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stride(pub Vec<(i32, Vec<Quantity>)>);

/// An integer that can be read before the loop and that the loop does not change. A guard that
/// meets null on the way to one fails.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// Defined outside the loop. It is a reference if it is the base of another quantity.
    Value(Value),
    /// A static of a class that may not be initialised yet is read as it stands.
    Static(StaticId),
    Field(Box<Quantity>, FieldId),
    Length(Box<Quantity>),
}

impl Quantity {
    fn root(&self) -> Option<Value> {
        match self {
            Quantity::Value(value) => Some(*value),
            Quantity::Static(_) => None,
            Quantity::Field(base, _) | Quantity::Length(base) => base.root(),
        }
    }
}

/// Calls in one function that may run side by side.
///
/// When control reaches one of `calls`, the `early` stage can be run from there to find which of the
/// later ones will be made, and with what arguments. Those may then start at once. The code between
/// the calls stays in program order on the caller's thread, and waits for a call where it stood. If
/// that code or an earlier call throws, the calls after it are cancelled and their output dropped.
#[derive(Clone, Debug)]
pub struct CallsPlan {
    pub function: FuncId,
    /// `Op::Call` instructions in reverse postorder, at least two, none guarded by an `Invoke`.
    pub calls: Vec<Value>,
    /// The blocks on paths from a call to a later one, in reverse postorder. They hold no cycle,
    /// and `early` has the branch of every edge that leaves them before the last call, except
    /// edges to code that can only throw.
    pub blocks: Vec<Block>,
    /// What the later calls need from the code after the first. It writes only to objects that it
    /// allocates, so it can be abandoned if it throws. Otherwise the objects that it made are the
    /// ones to keep: it must not be run twice for one call.
    pub early: Stage,
    /// Only `Guard::Initialised`, and outside loops `Guard::Bounded`.
    pub guards: Vec<Guard>,
    /// Whether any of the calls prints.
    pub prints: bool,
}
