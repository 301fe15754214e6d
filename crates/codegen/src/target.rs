//! Cranelift's settings for the host.

use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable, Flags};
use target_lexicon::{Architecture, BinaryFormat, HOST};

use crate::Error;

/// Where the generated code will run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputKind {
    /// This process, so every feature of this processor may be used.
    Jit,
    /// A file that may be copied to another machine, so only the architecture's baseline is used.
    Executable,
}

/// Cranelift does not optimise a function with more instructions than this. Its optimiser takes
/// more than linear time, and leaves the register allocator more than linear work.
const MOST_OPTIMIZED: usize = 20_000;

pub struct Host {
    pub isa: OwnedTargetIsa,
    unoptimizing: OwnedTargetIsa,
}

impl Host {
    pub fn new(output: OutputKind, optimize: bool) -> Result<Host, Error> {
        Ok(Host { isa: isa(output, optimize)?, unoptimizing: isa(output, false)? })
    }

    pub fn isa_for(&self, function: &Function) -> &dyn TargetIsa {
        if function.dfg.num_insts() > MOST_OPTIMIZED { &*self.unoptimizing } else { &*self.isa }
    }
}

fn isa(output: OutputKind, optimize: bool) -> Result<OwnedTargetIsa, Error> {
    let mut builder = cranelift_native::builder_with_options(output == OutputKind::Jit)
        .map_err(Error::cranelift)?;
    if let Architecture::Aarch64(_) = HOST.architecture {
        // The runtime looks up return addresses in its tables, which a signature in their high bits
        // would prevent.
        builder.set("sign_return_address", "false").map_err(Error::cranelift)?;
    }
    builder.finish(flags(output, optimize)?).map_err(Error::cranelift)
}

fn flags(output: OutputKind, optimize: bool) -> Result<Flags, Error> {
    let truth = |holds| if holds { "true" } else { "false" };
    // Code refers only to its own module, by relative addresses, so it can be loaded anywhere
    // without a global offset table. Only the linker of macOS insists on one.
    let is_pic = output == OutputKind::Executable && HOST.binary_format == BinaryFormat::Macho;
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
