//! The generated code as text, function by function.

use cranelift_codegen::Context;
use cranelift_codegen::ir::{self, ExternalName, GlobalValueData, UserFuncName};
use cranelift_frontend::FunctionBuilderContext;
use lsubc_base::{EntityRef, Span};
use lsubc_machine::{FunctionId, Program};

use crate::compile::generate;
use crate::layout::{Layout, symbol_name};
use crate::link::STATICS_SYMBOL;
use crate::lower::{CompilationUnit, lower};
use crate::target::{Host, OutputKind};
use crate::{Error, Options};

#[derive(Clone, Debug)]
pub struct Listing {
    /// The function's symbol, by which the other listings call it.
    pub name: String,
    pub span: Span,
    pub text: String,
}

/// Cranelift's IR, as it is given to Cranelift.
pub fn clif(program: &Program, options: &Options) -> Result<Vec<Listing>, Error> {
    list(program, options, |_, context| {
        // The source locations are only indices for the tables of the runtime.
        context.func.srclocs.clear();
        Ok(context.func.to_string())
    })
}

/// The instructions of an executable, as Cranelift prints them after allocating registers.
pub fn assembly(program: &Program, options: &Options) -> Result<Vec<Listing>, Error> {
    list(program, options, |unit, context| {
        context.set_disasm(true);
        let text = generate(unit, context)?.vcode.unwrap_or_default();
        Ok(plain_names(&text))
    })
}

fn list(
    program: &Program,
    options: &Options,
    show: impl Fn(CompilationUnit, &mut Context) -> Result<String, Error>,
) -> Result<Vec<Listing>, Error> {
    let host = Host::new(OutputKind::Executable, options.optimize)?;
    let unit = CompilationUnit { program, layout: &Layout::new(program)?, host: &host };
    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let listings = program.functions.iter().map(|(id, function)| {
        let name = symbol_name(program, id);
        context.clear();
        lower(unit, function, &mut context.func, &mut scratch)?;
        spell_names(program, &name, &mut context.func);
        Ok(Listing { name, span: function.span, text: show(unit, &mut context)? })
    });
    listings.collect()
}

/// Replaces the numbers of symbols with the one kind of name that Cranelift prints as text.
fn spell_names(program: &Program, name: &str, function: &mut ir::Function) {
    function.name = UserFuncName::testcase(name);
    for callee in function.stencil.dfg.ext_funcs.values_mut() {
        if let ExternalName::User(reference) = callee.name {
            let index = function.params.user_named_funcs()[reference].index as usize;
            callee.name = ExternalName::testcase(symbol_name(program, FunctionId::new(index)));
        }
    }
    for value in function.global_values.values_mut() {
        if let GlobalValueData::Symbol { name, .. } = value {
            *name = ExternalName::testcase(STATICS_SYMBOL);
        }
    }
}

/// Turns each `TestCase(%name)` into `name`.
fn plain_names(text: &str) -> String {
    let mut pieces = text.split("TestCase(%");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |plain, piece| plain + &piece.replacen(')', "", 1))
}
