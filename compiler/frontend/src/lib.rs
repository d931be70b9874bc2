//! Names, types, flow checks and lowering to MIL.

mod units;

use uma_mil::Program;
use uma_syntax::Diagnostic;
pub use uma_syntax::{Diagnostics, Sources};
use units::Units;

/// Room for every walk over the deepest tree that the parser accepts. Only what is used is mapped.
const STACK_BYTES: usize = 512 << 20;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Picks among several classes with a `main` method, by simple or qualified name.
    pub main_class: Option<String>,
    /// An end of a file's path, and a line. The first statement that starts there gets an
    /// [`uma_mil::Op::Watch`] before it.
    pub watch: Option<(String, u32)>,
}

/// Finds the errors in a program, which need not have a `main` method.
pub fn check(sources: &Sources) -> Result<(), Diagnostics> {
    with_units(sources, |_| Ok(()))
}

/// Lowers every method of the user's, and as much of the library as they reach.
pub fn compile(sources: &Sources, _options: &Options) -> Result<Program, Diagnostics> {
    with_units(sources, |_| Err(vec![Diagnostic::general("this build only parses")]))
}

/// Parses the program and runs `job` on it, all on a thread with a large stack.
fn with_units<T: Send>(
    user: &Sources,
    job: impl FnOnce(&Units) -> Result<T, Vec<Diagnostic>> + Send,
) -> Result<T, Diagnostics> {
    let sources = units::with_library(user);
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("frontend".into()).stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, || job(&Units::parse(&sources)?)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => Err(vec![Diagnostic::general(format!(
                "cannot start the compiler's thread: {error}"
            ))]),
        }
    });
    outcome.map_err(|errors| Diagnostics::new(sources, errors))
}
