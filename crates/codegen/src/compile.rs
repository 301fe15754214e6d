//! Runs Cranelift on each function, on several threads if there is enough to do.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::print_errors::pretty_error;
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, ModuleReloc};
use lsubc_base::{EntityRef, PrimaryMap};
use lsubc_machine::{FunctionId, Program};

use crate::lower::{CompilationUnit, lower};
use crate::tables::{self, CallSite};
use crate::{Error, loops};

/// With fewer instructions than this, a thread costs more to start than it saves.
const INSTRUCTIONS_PER_THREAD: usize = 400;
const MOST_THREADS: usize = 8;

pub struct CompiledFunction {
    pub code: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<ModuleReloc>,
    pub calls: Vec<CallSite>,
}

pub type CompiledFunctions = PrimaryMap<FunctionId, CompiledFunction>;

/// Compiles every function. The result does not depend on which thread takes which function.
pub fn compile(unit: CompilationUnit) -> Result<CompiledFunctions, Error> {
    let next = AtomicUsize::new(0);
    let work = || take_functions(unit, &next);
    let mut results = thread::scope(|scope| {
        // If a thread cannot be started, the others do its share.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads_for(unit.program)).filter_map(spawn).collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(function, _)| function);
    results.into_iter().map(|(_, result)| result).collect()
}

fn threads_for(program: &Program) -> usize {
    let blocks = program.functions.values().flat_map(|function| function.blocks.values());
    let size: usize = blocks.map(|block| 1 + block.instructions.len()).sum();
    match (size / INSTRUCTIONS_PER_THREAD).min(program.functions.len()).min(MOST_THREADS) {
        0 | 1 => 1,
        wanted => wanted.min(thread::available_parallelism().map_or(1, usize::from)),
    }
}

/// Compiles functions until none is left, or one fails.
fn take_functions(
    unit: CompilationUnit,
    next: &AtomicUsize,
) -> Vec<(FunctionId, Result<CompiledFunction, Error>)> {
    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let mut results = Vec::new();
    loop {
        let function = FunctionId::new(next.fetch_add(1, Ordering::Relaxed));
        if !unit.program.functions.is_valid(function) || matches!(results.last(), Some((_, Err(_))))
        {
            return results;
        }
        results.push((function, compile_function(unit, function, &mut context, &mut scratch)));
    }
}

fn compile_function(
    unit: CompilationUnit,
    function: FunctionId,
    context: &mut Context,
    scratch: &mut FunctionBuilderContext,
) -> Result<CompiledFunction, Error> {
    context.clear();
    let metadata = lower(unit, &unit.program.functions[function], &mut context.func, scratch)?;
    let CompiledCode { buffer, .. } = generate(unit, context)?;
    let id = FuncId::new(function.index());
    let relocations = buffer.relocs().iter();
    Ok(CompiledFunction {
        code: buffer.data().to_vec(),
        alignment: buffer.alignment.max(unit.host.isa.function_alignment().preferred),
        relocations: relocations
            .map(|relocation| ModuleReloc::from_mach_reloc(relocation, &context.func, id))
            .collect(),
        calls: tables::call_sites(&buffer, &metadata),
    })
}

/// Machine code for the function in `context`.
pub fn generate(unit: CompilationUnit, context: &mut Context) -> Result<CompiledCode, Error> {
    loops::keep_bodies_together(context);
    let outcome = context.compile(unit.host.isa_for(&context.func), &mut ControlPlane::default());
    outcome.map_err(|error| Error::Cranelift(pretty_error(error.func, error.inner)))?;
    Ok(context.take_compiled_code().expect("the function was just compiled"))
}
