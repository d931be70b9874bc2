//! The processor to compile for, and Cranelift's settings.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable, Flags};
use target_lexicon::{Architecture, Triple};

use crate::Error;

/// This machine, with every feature that it has.
pub fn host() -> Result<OwnedTargetIsa, Error> {
    let mut builder = cranelift_native::builder().map_err(Error::new)?;
    if cfg!(target_arch = "aarch64") {
        // The unwinder reads return addresses straight from the stack.
        builder.set("sign_return_address", "false").map_err(Error::new)?;
    }
    finish(&builder)
}

/// The machine that a triple such as `aarch64-unknown-linux-gnu`, or just `aarch64`, names.
pub fn named(name: &str) -> Result<OwnedTargetIsa, Error> {
    let unsupported =
        || Error::new(format!("unknown target `{name}`: the architectures are x86_64 and aarch64"));
    let triple: Triple = name.parse().map_err(|_| unsupported())?;
    let is_x86 = triple.architecture == Architecture::X86_64;
    if !is_x86 && !matches!(triple.architecture, Architecture::Aarch64(_)) {
        return Err(unsupported());
    }
    let mut builder = isa::lookup(triple).map_err(|_| unsupported())?;
    if is_x86 {
        builder.enable("haswell").map_err(Error::new)?;
    }
    finish(&builder)
}

fn finish(builder: &isa::Builder) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_verifier", if uma_mil::checks_itself() { "true" } else { "false" }),
    ] {
        flags.set(name, value).map_err(Error::new)?;
    }
    builder.finish(Flags::new(flags)).map_err(Error::new)
}
