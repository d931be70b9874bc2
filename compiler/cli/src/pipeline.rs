//! From source files to MIL that is ready for code generation.

use uma_mil::Program;

use crate::arguments::Sources;
use crate::failure::Failure;

pub fn compile(sources: &Sources) -> Result<Program, Failure> {
    Err(Failure::usage(format!("no front end is linked in to compile {:?}", sources.paths)))
}
