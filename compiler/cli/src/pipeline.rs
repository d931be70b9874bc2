//! From source files to MIL that is ready for code generation.

use uma_mil::Program;

use crate::arguments::Sources;
use crate::failure::Failure;

pub fn compile(sources: &Sources) -> Result<Program, Failure> {
    let options = uma_frontend::Options { main_class: sources.main.clone(), watch: None };
    let mut program = uma_frontend::compile(&sources.load()?, &options)?;
    uma_optimize::prepare(&mut program);
    uma_optimize::optimize(&mut program);
    Ok(program)
}
