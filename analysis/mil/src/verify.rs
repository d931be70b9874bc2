//! The verifier. In the blocks that its entry reaches, a well-formed function keeps these rules:
//!
//! 1. Every edge leads to a block that exists and is not the entry.
//! 2. The entry's parameters have the function's parameter types.
//! 3. A value is listed once. Parameters, and nothing else, have the operation `Param`.
//! 4. A definition dominates its uses. The result of a guarded instruction exists only past the
//!    normal edge.
//! 5. An edge passes one argument of the right type for each parameter of its target.
//! 6. `Invoke` guards an instruction that may throw. Its unwind edge leads to a block that starts
//!    with `Catch`; no other edge does, and `Catch` stands nowhere else.
//! 7. `Throw` is the last instruction of its block, which ends in `Unreachable` or `Invoke`.
//! 8. Operands and results have the types that their operation asks for, and a call agrees with
//!    the signature of each function that it may run.
//! 9. The keys of a switch differ.
//! 10. Every cycle is entered through one block, which dominates it.

mod typing;

use std::fmt;

use cranelift_entity::EntitySet;

use crate::{
    Block, Cfg, DefUse, Dominators, Edge, FuncId, Function, Op, Program, Terminator, Ty, Value,
};

/// A broken rule, with the text of the function that breaks it.
pub struct VerifyError {
    pub message: String,
    pub listing: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}\n{}", self.message, self.listing)
    }
}

impl fmt::Debug for VerifyError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for VerifyError {}

impl Program {
    pub fn verify(&self) -> Result<(), VerifyError> {
        self.functions.iter().try_for_each(|(id, function)| self.verify_body(id, function))
    }

    /// Checks `function` as a new body for `id`.
    pub fn verify_body(&self, id: FuncId, function: &Function) -> Result<(), VerifyError> {
        if !function.has_body() {
            return Ok(());
        }
        let error = |message, listing| VerifyError {
            message: format!("malformed MIL in {}: {message}", self.function_name(id)),
            listing,
        };
        check_ids(function).map_err(|message| error(message, String::new()))?;
        let cfg = Cfg::new(function);
        let verifier = Verifier {
            program: self,
            function,
            dominators: Dominators::new(&cfg),
            def_use: DefUse::new(function, &cfg),
            cfg,
        };
        verifier
            .run()
            .map_err(|message| error(message, self.display_body(id, function).to_string()))
    }
}

type Checked = Result<(), String>;

fn require(holds: bool, message: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(message()) }
}

/// What the graph algorithms and the printer rely on.
fn check_ids(function: &Function) -> Checked {
    for (block, data) in &function.blocks {
        let edges = data.terminator.edges();
        let exists = |value: &Value| function.values.is_valid(*value);
        let valid = edges.iter().all(|edge| function.blocks.is_valid(edge.target))
            && edges.iter().flat_map(|edge| &edge.args).all(exists)
            && data.terminator.operand().iter().all(exists)
            && data.params.iter().chain(&data.insts).all(exists)
            && data.insts.iter().all(|&inst| function.op(inst).operands().iter().all(exists));
        require(valid, || format!("{block} names a block or value that does not exist"))?;
    }
    Ok(())
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    cfg: Cfg,
    dominators: Dominators,
    def_use: DefUse,
}

impl Verifier<'_> {
    fn run(&self) -> Checked {
        let function = self.function;
        let entry = &function.blocks[function.entry()];
        let expected = function.params.iter().map(|&ty| Some(ty));
        require(entry.params.iter().map(|&param| self.ty(param)).eq(expected), || {
            "the entry's parameters are not the function's".into()
        })?;
        let mut listed = EntitySet::new();
        for &block in self.cfg.reverse_postorder() {
            let data = &function.blocks[block];
            for (position, value) in data.values().enumerate() {
                require(listed.insert(value), || format!("{value} is listed twice"))?;
                let is_param = position < data.params.len();
                require(is_param == (*function.op(value) == Op::Param), || {
                    format!("{value} in {block} mixes up parameters and instructions")
                })?;
                if !is_param {
                    self.inst(block, position, value)
                        .map_err(|message| format!("{value} in {block}: {message}"))?;
                }
            }
            self.terminator(block).map_err(|message| format!("end of {block}: {message}"))?;
        }
        Ok(())
    }

    fn ty(&self, value: Value) -> Option<Ty> {
        self.function.values[value].ty
    }

    fn inst(&self, block: Block, position: usize, inst: Value) -> Checked {
        let data = &self.function.blocks[block];
        let op = self.function.op(inst);
        op.operands().into_iter().try_for_each(|value| self.available(value, block, position))?;
        match op {
            Op::Catch => require(data.insts[0] == inst && block != self.function.entry(), || {
                "a catch must start a handler".into()
            })?,
            Op::Throw(_) => {
                let stops =
                    matches!(data.terminator, Terminator::Unreachable | Terminator::Invoke { .. });
                require(stops && data.insts.last() == Some(&inst), || {
                    "a throw must end its block".into()
                })?;
            }
            _ => {}
        }
        require(typing::is_well_typed(self.program, self.function, inst), || {
            "its operands or its result have the wrong types".into()
        })
    }

    /// Whether `value` can be used at this position of `block`.
    fn available(&self, value: Value, block: Block, position: usize) -> Checked {
        let holds = self.def_use.definition(value).is_some_and(|(home, defined_at)| {
            let data = &self.function.blocks[home];
            match &data.terminator {
                _ if home == block => defined_at < position,
                Terminator::Invoke { normal, .. } if data.insts.last() == Some(&value) => {
                    let past = |other| self.dominators.dominates(normal.target, other);
                    let before = self.cfg.predecessors(normal.target);
                    past(block) && before.iter().all(|&from| from == home || past(from))
                }
                _ => self.dominators.dominates(home, block),
            }
        });
        require(holds, || format!("the definition of {value} does not dominate this use"))?;
        require(self.ty(value).is_some(), || format!("{value} yields nothing"))
    }

    fn terminator(&self, block: Block) -> Checked {
        let data = &self.function.blocks[block];
        let operand = data.terminator.operand();
        operand.into_iter().try_for_each(|value| self.available(value, block, usize::MAX))?;
        let expected = match data.terminator {
            Terminator::Return(_) => self.function.result,
            _ => operand.map(|_| Ty::I32),
        };
        require(operand.and_then(|value| self.ty(value)) == expected, || {
            "its operand has the wrong type".into()
        })?;
        match &data.terminator {
            Terminator::Invoke { normal, unwind } => {
                let guarded = data.insts.last().filter(|&&inst| self.function.op(inst).may_throw());
                require(guarded.is_some_and(|inst| !unwind.args.contains(inst)), || {
                    "it guards nothing that throws, or unwinds with the result".into()
                })?;
                self.edge(block, normal, false)?;
                return self.edge(block, unwind, true);
            }
            Terminator::Switch { cases, .. } => {
                let mut keys: Vec<i32> = cases.iter().map(|case| case.0).collect();
                keys.sort_unstable();
                require(keys.is_sorted_by(|a, b| a < b), || "two cases have one key".into())?;
            }
            _ => {}
        }
        data.terminator.edges().into_iter().try_for_each(|edge| self.edge(block, edge, false))
    }

    fn edge(&self, from: Block, edge: &Edge, unwinds: bool) -> Checked {
        let to = edge.target;
        require(to != self.function.entry(), || "an edge leads to the entry".into())?;
        require(!self.cfg.is_back_edge(from, to) || self.dominators.dominates(to, from), || {
            format!("the cycle through {to} has a second entry")
        })?;
        require(self.function.is_handler(to) == unwinds, || {
            format!("{to} must start with a catch exactly if the edge to it unwinds")
        })?;
        edge.args.iter().try_for_each(|&arg| self.available(arg, from, usize::MAX))?;
        let params = self.function.blocks[to].params.iter().map(|&param| self.ty(param));
        require(edge.args.iter().map(|&arg| self.ty(arg)).eq(params), || {
            format!("the arguments do not match the parameters of {to}")
        })
    }
}

/// Whether the compiler verifies its own output after each stage: in a debug build, or with
/// `UMA_SELF_CHECK` set, as the end-to-end tests have it.
pub fn checks_itself() -> bool {
    static IS_ASKED: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("UMA_SELF_CHECK").is_some());
    cfg!(debug_assertions) || *IS_ASKED
}
