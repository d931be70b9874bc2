//! MIL: the typed three-address SSA form that every analysis and pass works on.
//!
//! A [`Program`] is closed: it holds every class and function that can take part in a run. Java's
//! implicit checks are explicit instructions, so loads and stores never fail. Blocks take
//! parameters in place of phi nodes.

mod call_graph;
mod cfg;
mod dominators;
mod edit;
mod function;
mod graph;
mod ids;
mod instruction;
mod liveness;
mod loops;
mod native;
mod print;
mod program;
mod source;
mod ssa;
mod types;
mod uses;
mod verify;

pub use call_graph::CallGraph;
pub use cfg::Cfg;
pub use dominators::{ControlDependence, Dominators, PostDominators};
pub use function::{BlockData, Edge, Function, Terminator, ValueData};
pub use ids::*;
pub use instruction::{Args, BinaryOp, Callee, Check, Comparison, Constant, Op, Service, UnaryOp};
pub use liveness::Liveness;
pub use loops::{Loop, LoopData, LoopForest};
pub use native::{MathFunction, Native};
pub use program::{Class, ClassKind, Fault, Field, Program, Selector, Static, WellKnown};
pub use source::{Location, LoopSite, SourceFile};
pub use ssa::{Redefinitions, SsaBuilder, Variable};
pub use types::{Storage, Ty};
pub use uses::{DefUse, Use, User};
pub use verify::{VerifyError, checks_itself};
