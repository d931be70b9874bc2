//! Stack traces as Java prints them, of the frames in the user's files.

use std::fmt::Write;

use uma_mil::{Loc, Location, Program};

/// Where the JVM cuts a trace off.
const MAX_FRAMES: usize = 1024;

/// `calls` has a position for each frame of machine code, the innermost first.
pub fn stack_trace(program: &Program, calls: impl Iterator<Item = Loc>) -> String {
    let builds_exception = |at: &&Location| {
        let method = &program.functions[at.method];
        method.name == "<init>" && program.is_subtype(method.owner, program.known.throwable)
    };
    let frames = calls
        .flat_map(|call| program.inlining_chain(call))
        .map(|loc| &program.locations[loc])
        .take(2 * MAX_FRAMES)
        .filter(|at| {
            !program.files[at.file].is_library && !program.functions[at.method].is_synthetic
        })
        .skip_while(builds_exception)
        .take(MAX_FRAMES);
    let mut text = String::new();
    for at in frames {
        let method = &program.functions[at.method];
        let class = &program.classes[method.owner].name;
        let path = &program.files[at.file].path;
        let file = path.rsplit_once('/').map_or(path.as_str(), |(_, name)| name);
        let _ = writeln!(text, "\tat {class}.{}({file}:{})", method.name, at.line);
    }
    text
}
