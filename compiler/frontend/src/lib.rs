//! Names, types, flow checks and lowering to MIL.

mod check;
mod flow;
mod lower;
mod request;
mod symbols;
mod tree;
mod types;
mod units;
mod walk;

use symbols::Symbols;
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
    with_units(sources, |units| flow::program(&typed(units)?, None).map(drop))
}

/// Lowers every method of the user's, and as much of the library as they reach.
pub fn compile(sources: &Sources, options: &Options) -> Result<Program, Diagnostics> {
    with_units(sources, |units| {
        let watch = options.watch.as_ref();
        let line = watch.map(|(file, line)| request::line(units.sources, file, *line));
        let line = line.transpose().map_err(|error| vec![error])?;
        let symbols = typed(units)?;
        let watched = flow::program(&symbols, line)?;
        if let (Some(line), None) = (line, &watched) {
            return Err(vec![Diagnostic::error(line, "no statement starts on this line")]);
        }
        let main =
            request::main(&symbols, options.main_class.as_deref()).map_err(|error| vec![error])?;
        let program = lower::program(&symbols, units.sources, main, watched)?;
        if uma_mil::checks_itself() {
            program.verify().expect("lowering gives well-formed MIL");
        }
        Ok(program)
    })
}

fn typed<'a>(units: &'a Units) -> Result<Symbols<'a>, Vec<Diagnostic>> {
    let symbols = Symbols::new(units);
    check::program(&symbols);
    let errors = symbols.take_diagnostics();
    if errors.is_empty() { Ok(symbols) } else { Err(errors) }
}

/// Parses the program and runs `job` on it, all on a thread with a large stack.
fn with_units<T: Send>(
    user: &Sources,
    job: impl FnOnce(&Units) -> Result<T, Vec<Diagnostic>> + Send,
) -> Result<T, Diagnostics> {
    let sources = units::with_library(user);
    let run = || {
        let units = Units::parse(&sources)?;
        let outcome = job(&units);
        // A library file that does not parse explains whatever else went wrong.
        let broken = units.library_errors();
        if broken.is_empty() { outcome } else { Err(broken) }
    };
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("frontend".into()).stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, run) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => Err(vec![Diagnostic::general(format!(
                "cannot start the compiler's thread: {error}"
            ))]),
        }
    });
    outcome.map_err(|errors| Diagnostics::new(sources, errors))
}
