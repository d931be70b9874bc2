//! The generated code as text, for any target.

use std::fmt::Write;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::binemit::Reloc;
use uma_mil::{Op, Program};

use crate::batch::{Batch, Covered, Piece};
use crate::symbol::{Symbol, Unit};
use crate::translate::Plan;
use crate::{Error, target};

/// Where a listing supposes the image to be. A run puts it wherever it finds room.
const IMAGE_ADDRESS: usize = 0x6_0000_0000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Cranelift's IR, after its optimizer.
    Clif,
    Assembly,
}

/// The code of `main` and the tasks, for the target that `triple` names or else for this machine.
pub fn listing(program: Program, form: Form, triple: Option<&str>) -> Result<String, Error> {
    let mut plan = Plan::new(program, triple.map_or_else(target::host, target::named)?);
    plan.layout.image.base = IMAGE_ADDRESS;
    let as_task = |op: &Op| if let Op::FunctionAddress(task) = *op { Some(task) } else { None };
    let values = plan.program.functions.values().flat_map(|function| function.values.values());
    let tasks = values.filter_map(|value| as_task(&value.op));
    let roots = [plan.program.known.entry].into_iter().chain(tasks).map(Unit::Function);
    let mut batch = Batch::translate(&plan, roots, &mut Covered::default());
    let codes = batch.compile(&plan, form == Form::Assembly)?;
    let mut text = format!("; target {}\n", plan.isa.triple().architecture);
    for (piece, code) in batch.pieces.iter().zip(codes) {
        let name = Symbol::Unit(piece.unit).name(&plan.program);
        let body = match &code.vcode {
            Some(assembly) => {
                with_names(&plan.program, piece, &with_callees(assembly, &code), ASSEMBLY_REFERENCE)
            }
            None => with_names(&plan.program, piece, &piece.function.to_string(), CLIF_REFERENCE),
        };
        let _ = write!(text, "\n; {} bytes\n{name}:\n{body}", code.buffer.total_size());
    }
    Ok(text)
}

/// On aarch64 Cranelift prints each direct call as `bl 0`. Its relocation tells the callee.
fn with_callees(assembly: &str, code: &CompiledCode) -> String {
    let calls =
        code.buffer.relocs().iter().filter(|relocation| relocation.kind == Reloc::Arm64Call);
    let mut callees = calls.map(|call| call.target.display(None));
    let mut stretches = assembly.split("bl 0");
    let first = stretches.next().unwrap_or_default().to_string();
    stretches.fold(first, |text, after| text + "bl " + &callees.next().unwrap_or_default() + after)
}

/// What Cranelift prints before and after the index of an external name.
type Reference = &'static [(&'static str, &'static str)];

const ASSEMBLY_REFERENCE: Reference = &[("User(userextname", ")"), ("userextname", "")];
const CLIF_REFERENCE: Reference = &[(" u0:", "")];

fn with_names(program: &Program, piece: &Piece, text: &str, spellings: Reference) -> String {
    let rename = |line: &str, (before, after): (&str, &str)| {
        let (head, tail) = line.split_once(before)?;
        let rest = tail.trim_start_matches(|c: char| c.is_ascii_digit());
        let symbol = if line.starts_with("function") {
            Symbol::Unit(piece.unit)
        } else {
            *piece.uses.symbols.get(tail[..tail.len() - rest.len()].parse::<usize>().ok()?)?
        };
        Some(format!("{} {}{}", head.trim_end(), symbol.name(program), rest.strip_prefix(after)?))
    };
    let renamed = |line: &str| spellings.iter().find_map(|&spelling| rename(line, spelling));
    text.lines().map(|line| renamed(line).unwrap_or_else(|| line.into()) + "\n").collect()
}
