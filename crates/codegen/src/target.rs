//! Cranelift's settings for the host.

use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable, Flags};
use target_lexicon::{Architecture, BinaryFormat, HOST};

use crate::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// This process, so every feature of this processor may be used.
    Jit,
    /// A file that may be copied to another machine.
    Executable,
}

/// Cranelift's optimiser takes more than linear time on a function, and leaves its register
/// allocator more than linear work. So it is not given one with more instructions than this.
const MOST_OPTIMIZED: usize = 20_000;

pub struct Host {
    pub isa: OwnedTargetIsa,
    unoptimizing: OwnedTargetIsa,
}

impl Host {
    pub fn new(destination: Destination, optimize: bool) -> Result<Host, Error> {
        Ok(Host { isa: isa(destination, optimize)?, unoptimizing: isa(destination, false)? })
    }

    pub fn isa_for(&self, function: &Function) -> &dyn TargetIsa {
        if function.dfg.num_insts() > MOST_OPTIMIZED { &*self.unoptimizing } else { &*self.isa }
    }
}

fn isa(destination: Destination, optimize: bool) -> Result<OwnedTargetIsa, Error> {
    let mut builder = cranelift_native::builder_with_options(destination == Destination::Jit)
        .map_err(Error::cranelift)?;
    match HOST.architecture {
        // Below this level, `floor` would be a call to the C library.
        Architecture::X86_64 => builder.enable("x86-64-v2"),
        // The runtime looks return addresses up as they stand.
        Architecture::Aarch64(_) => builder.set("sign_return_address", "false"),
        _ => Ok(()),
    }
    .map_err(Error::cranelift)?;
    builder.finish(flags(destination, optimize)?).map_err(Error::cranelift)
}

fn flags(destination: Destination, optimize: bool) -> Result<Flags, Error> {
    let truth = |holds| if holds { "true" } else { "false" };
    // Code refers only to its own module, by relative addresses, so it can be loaded anywhere
    // without a global offset table. Only the linker of macOS insists on one.
    let is_pic =
        destination == Destination::Executable && HOST.binary_format == BinaryFormat::Macho;
    let mut builder = settings::builder();
    for (name, value) in [
        ("opt_level", if optimize { "speed" } else { "none" }),
        ("enable_verifier", truth(cfg!(debug_assertions))),
        ("is_pic", truth(is_pic)),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        // A large frame must not step over the guard.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
    ] {
        builder.set(name, value).map_err(Error::cranelift)?;
    }
    Ok(Flags::new(builder))
}
