//! The contract between parallelized code and the scheduler.
//!
//! Code finds three things in its thread's context: its *fuel*, the table of *gates*, and its
//! *transfer buffer*. It enters a site only if the site's gate is open, and passes what the
//! services need in the buffer, a word for each value.

use crate::{Entry, Thread};

pub(super) const FUEL_WORD: usize = 0;
pub(super) const GATES_WORD: usize = 1;
pub(super) const TRANSFER_WORD: usize = 2;
pub(super) const BYPASS_WORD: usize = 3;

/// A 64-bit count. While it is not zero, a recursive function runs its splitting version.
pub const FUEL_OFFSET: i32 = Thread::SCRATCH_OFFSET + 8 * FUEL_WORD as i32;
/// The address of a 32-bit gate for each account. A counted loop passes if its counter has at least
/// that far to go, and any other site if the gate is zero.
pub const GATES_OFFSET: i32 = Thread::SCRATCH_OFFSET + 8 * GATES_WORD as i32;
/// The address of [`TRANSFER_WORDS`] words, which the collector scans.
pub const TRANSFER_OFFSET: i32 = Thread::SCRATCH_OFFSET + 8 * TRANSFER_WORD as i32;
/// A 64-bit flag. A loop stays in its plain copy until this is zero.
pub const BYPASS_OFFSET: i32 = Thread::SCRATCH_OFFSET + 8 * BYPASS_WORD as i32;

/// The states of a loop that has a plain copy. Any other is the scheduler's own.
pub const BYPASS_UNTRIED: i64 = -1;
pub const BYPASS_STARTS: i64 = -2;
pub const BYPASS_ENDED: i64 = -3;

pub const TRANSFER_WORDS: usize = 128;
/// The most variables that a loop may carry.
pub const MOST_VARIABLES: usize = 24;

/// The symbols of the services.
pub mod symbol {
    /// `(i32 site, i32 guards_hold) -> i32`, may throw. Either runs nothing of the loop in the
    /// buffer and gives 0, or runs every iteration that reaches the latch and leaves the variables
    /// in the buffer. Unless the loop is counted or stops itself, a failing check also ends it.
    pub const LOOP: &str = "uma_loop";
    /// `(i32 site) -> i32 mark`. Offers the calls in the buffer: for each, its entry or
    /// [`super::NO_CALL`], and its arguments.
    pub const FORK: &str = "uma_fork";
    /// `() -> i32`, may throw. For the next call that was offered: 1 if it has run, with its result
    /// in the buffer's first word, or 0 if the caller is to make it.
    pub const JOIN: &str = "uma_join";
    /// `(i32 account) -> i32 mark`, on entering a recursion from outside. The buffer's first word
    /// is then zero if the plain version is to run.
    pub const ENTER: &str = "uma_enter";
    /// `(i32 mark)`. Ends what a fork or an entry began, and cancels the calls not yet joined.
    pub const LEAVE: &str = "uma_leave";
    /// `(i32 account) -> i32`, at the start of a splitting version. Zero means that the stack is
    /// too deep for anything but the plain one.
    pub const DESCEND: &str = "uma_descend";
    /// `(i64 state) -> i64 state`, every so many iterations of a loop that has a plain copy, and on
    /// coming back from that. The loop goes into the copy on [`super::BYPASS_STARTS`].
    pub const BYPASS: &str = "uma_bypass";
    /// `(i64 log, i32 words)`, may throw. Makes room for a record.
    pub const LOG_GROW: &str = "uma_log_grow";
    /// `(i64 log) -> i32`. Finds more records to read, or gives zero at the end of the log.
    pub const LOG_MORE: &str = "uma_log_more";
}

/// The offset in a log of the address of its next record.
pub const LOG_CURSOR_OFFSET: i32 = 0;
/// The offset in a log of the address at which its room, or its records, end for now.
pub const LOG_LIMIT_OFFSET: i32 = 8;

/// In place of the entry of a call that is not going to be made.
pub const NO_CALL: i64 = -1;

/// What a guard's function writes beside an integer key.
pub const INTEGER_KEY: i64 = 1;
/// What it writes beside a reference.
pub const REFERENCE_KEY: i64 = 2;

#[derive(Clone, Debug, Default)]
pub struct Sites {
    pub sites: Vec<Site>,
    /// For each account, the value of its gate when that is as wide open as it gets.
    pub gates: Vec<i32>,
    /// The entries that are worth compiling while the program starts, the likeliest first.
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub struct Site {
    /// The sites of one recursion share an account. Every other site has its own.
    pub account: usize,
    /// Whether the site's work can enter its function again.
    pub is_recursive: bool,
    /// Whether the work that is shared out prints.
    pub prints: bool,
    pub kind: SiteKind,
}

#[derive(Clone, Debug)]
pub enum SiteKind {
    Loop(Loop),
    /// The number of arguments of each call but the first.
    Calls(Vec<usize>),
}

/// The functions of a loop, whose entries start the buffer in this order. Each takes the
/// addresses of the inputs and of the variables, and a count of iterations, and updates the
/// variables. Integer variables are stored sign-extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Runs whole iterations, and returns how many.
    Run,
    /// As `Run`, with the sites inside it.
    RunNested,
    /// Also takes a log, to which it writes what the tail needs. It returns a negative count if
    /// the tail is going to throw.
    Bulk,
    BulkNested,
    /// Advances the head alone, and returns by how many iterations.
    Walk,
    /// Also takes a log, and runs the tail to that log's end, whatever the count.
    Replay,
}

impl Role {
    pub const COUNT: usize = Role::Replay as usize + 1;
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub variables: Vec<Variable>,
    pub counting: Option<Counting>,
    /// How many values it takes from outside.
    pub inputs: usize,
    /// How many functions check distinctness. Each is like [`Role::Walk`], but also takes the
    /// address of two zeroed words for each iteration, where it puts a key and the key's kind.
    pub guards: usize,
    pub has_tail: bool,
    /// Whether [`Role::Run`] can be given more iterations than the loop has left.
    pub stops_itself: bool,
}

/// Where the parts of a loop lie in the buffer, in words.
impl Loop {
    /// For a counted loop, the counter's bound.
    pub const BOUND_AT: usize = Role::COUNT;
    pub const VARIABLES_AT: usize = Loop::BOUND_AT + 1;

    /// For a counted loop, one word for each variable, of which those for counters are set.
    pub fn steps_at(&self) -> usize {
        Loop::VARIABLES_AT + self.variables.len()
    }

    pub fn guards_at(&self) -> usize {
        self.steps_at() + self.counting.map_or(0, |_| self.variables.len())
    }

    pub fn inputs_at(&self) -> usize {
        self.guards_at() + self.guards
    }

    pub fn words(&self) -> usize {
        self.inputs_at() + self.inputs
    }
}

/// The loop goes on until one of its counters reaches a bound, and its head has only counters.
#[derive(Clone, Copy, Debug)]
pub struct Counting {
    pub variable: usize,
    pub is_inclusive: bool,
    pub is_long: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Head,
    Reduction(Reduction),
    Tail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Add,
    Mul,
    Xor,
    And,
    Or,
    Min,
    Max,
    /// Only one constant is ever assigned.
    Flag,
}
