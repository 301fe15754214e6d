//! Calls: of compiled functions, and through the context, of the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self, AbiParam, BlockArg, ExceptionTableData, ExceptionTableItem, ExtFuncData, ExternalName,
    InstBuilder, MemFlagsData, Signature, SourceLoc, UserExternalName, types,
};
use cranelift_codegen::isa::CallConv;
use lsubc_base::{EntityRef, Failure, LONGEST_DESCRIPTION, MathFunction, Span};
use lsubc_machine::{Block, FunctionId, Service, Value, Word};
use lsubc_runtime::Service as RuntimeService;
use lsubc_runtime::context::Context;
use lsubc_runtime::object::WORD;

use super::{CallInfo, FUNCTION_NAMESPACE, FailureMessage, Lowering, signature, value_type};
use crate::liveness::Safepoint;

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        results: &[Value],
        function: FunctionId,
        arguments: &[Value],
        safepoint: Option<&Safepoint>,
        span: Span,
    ) {
        let (callee, arguments) = (self.callee(function), self.read_all(arguments));
        self.spill(safepoint);
        let (call, returned) = match self.handler {
            Some(handler) => self.try_call(callee, &arguments, results, handler),
            None => {
                let call = self.builder.ins().call(callee, &arguments);
                (call, self.builder.inst_results(call).to_vec())
            }
        };
        self.record_call(call, safepoint, span, None);
        results.iter().zip(returned).for_each(|(&result, value)| self.define(result, value));
    }

    /// Emits a call inside a `try`. The handler is only an entry in a table, so it costs nothing
    /// until a failure looks for it.
    fn try_call(
        &mut self,
        callee: ir::FuncRef,
        arguments: &[ir::Value],
        results: &[Value],
        handler: Block,
    ) -> (ir::Inst, Vec<ir::Value>) {
        let next = self.builder.create_block();
        let types = results.iter().map(|&result| value_type(self.function.values[result]));
        let returned = types.map(|kind| self.builder.append_block_param(next, kind)).collect();
        let passed: Vec<_> = (0..results.len() as u32).map(BlockArg::TryCallRet).collect();
        let handler = self.edge(handler, &[]);

        let graph = &mut self.builder.func.dfg;
        let on_return = graph.block_call(next, &passed);
        let on_failure =
            ExceptionTableItem::Default(graph.block_call(handler.block, &handler.arguments));
        let table =
            ExceptionTableData::new(graph.ext_funcs[callee].signature, on_return, [on_failure]);
        let table = graph.exception_tables.push(table);

        let call = self.builder.ins().try_call(callee, arguments, table);
        self.builder.switch_to_block(next);
        (call, returned)
    }

    pub(super) fn tail_call(&mut self, function: FunctionId, arguments: &[Value]) {
        let (callee, arguments) = (self.callee(function), self.read_all(arguments));
        self.builder.ins().return_call(callee, &arguments);
    }

    fn callee(&mut self, function: FunctionId) -> ir::FuncRef {
        *self.callees.entry(function).or_insert_with(|| {
            let name = UserExternalName::new(FUNCTION_NAMESPACE, function.index() as u32);
            let name = ExternalName::user(self.builder.func.declare_imported_user_function(name));
            let signature = signature(&self.unit.program.functions[function]);
            let signature = self.builder.import_signature(signature);
            let data = ExtFuncData { name, signature, colocated: true, patchable: false };
            self.builder.import_function(data)
        })
    }

    pub(super) fn service(
        &mut self,
        result: Option<Value>,
        service: Service,
        arguments: &[Value],
        safepoint: Option<&Safepoint>,
        span: Span,
    ) {
        let mut arguments: Vec<_> = arguments.iter().map(|&argument| self.bits(argument)).collect();
        if service == Service::Abridge {
            arguments.push(self.integer(LONGEST_DESCRIPTION as i64));
        }
        let mut returned = match runtime_service(service) {
            Some(service) => self.call_runtime(service, &arguments, safepoint, span),
            None if service == Service::Suspend => return self.suspend(safepoint, span),
            None => self.string_equal(arguments[0], arguments[1]),
        };
        if service.result() == Some(Word::Float) {
            returned = self.builder.ins().bitcast(types::F64, MemFlagsData::new(), returned);
        }
        if let Some(result) = result {
            self.define(result, returned);
        }
    }

    /// Only a service that may collect needs a safepoint.
    pub(super) fn call_runtime(
        &mut self,
        service: RuntimeService,
        arguments: &[ir::Value],
        safepoint: Option<&Safepoint>,
        span: Span,
    ) -> ir::Value {
        self.spill(safepoint);
        let call = self.call_trampoline(service, arguments);
        self.record_call(call, safepoint, span, None);
        self.builder.inst_results(call)[0]
    }

    /// Suspends the thread. The call's entry in the tables holds the message for a deadlock, which
    /// is reported where the main thread waits.
    fn suspend(&mut self, safepoint: Option<&Safepoint>, span: Span) {
        self.spill(safepoint);
        let context = self.context();
        let suspend = self.load_context(context, offset_of!(Context, suspend));
        let signature = self.import_once(Signature::new(self.unit.host.isa.default_call_conv()));
        let call = self.builder.ins().call_indirect(signature, suspend, &[]);
        self.record_call(
            call,
            safepoint,
            span,
            Some(FailureMessage::Details(Failure::Deadlock, Vec::new())),
        );
    }

    fn bits(&mut self, argument: Value) -> ir::Value {
        let value = self.read(argument);
        match self.function.values[argument] {
            Word::Float => self.builder.ins().bitcast(types::I64, MemFlagsData::new(), value),
            Word::Int | Word::Pointer => value,
        }
    }

    pub(super) fn call_trampoline(
        &mut self,
        service: RuntimeService,
        arguments: &[ir::Value],
    ) -> ir::Inst {
        let context = self.context();
        let trampoline = self.load_context(context, offset_of!(Context, trampoline));
        let service =
            self.load_context(context, offset_of!(Context, services) + service as usize * WORD);
        let word = AbiParam::new(types::I64);
        let signature = self.import_once(Signature {
            params: vec![word; 1 + arguments.len()],
            returns: vec![word],
            call_conv: self.unit.host.isa.default_call_conv(),
        });
        self.builder.ins().call_indirect(signature, trampoline, &[&[service], arguments].concat())
    }

    /// Calls the collector. That routine preserves every register, so the register allocator treats
    /// the code around it as if there were no call.
    pub(super) fn call_refill(&mut self, context: ir::Value, span: Span) -> ir::Inst {
        let refill = self.load_context(context, offset_of!(Context, refill));
        let signature = self.import_once(Signature::new(CallConv::PreserveAll));
        let call = self.builder.ins().call_indirect(signature, refill, &[]);
        self.record_call(call, None, span, None);
        call
    }

    /// Imports each signature only once, because Cranelift lays out the arguments of every
    /// signature that it is given.
    fn import_once(&mut self, signature: Signature) -> ir::SigRef {
        let import = |signature: &Signature| self.builder.import_signature(signature.clone());
        *self.signatures.entry(signature).or_insert_with_key(import)
    }

    /// Records what the runtime's tables must say about a call, and attaches its stack map.
    pub(super) fn record_call(
        &mut self,
        call: ir::Inst,
        safepoint: Option<&Safepoint>,
        span: Span,
        raises: Option<FailureMessage>,
    ) {
        self.builder.func.set_srcloc(call, SourceLoc::new(self.call_infos.len() as u32));
        self.call_infos.push(CallInfo { span, raises, fatal: self.fatal, command: self.command });
        if let Some(safepoint) = safepoint {
            self.map_stack(call, &safepoint.live);
        }
    }
}

/// The runtime's number for a service, or `None` if the service is not called through the
/// trampoline.
fn runtime_service(service: Service) -> Option<RuntimeService> {
    Some(match service {
        Service::StringEqual | Service::Suspend => return None,
        Service::Spawn => RuntimeService::Spawn,
        Service::CurrentThread => RuntimeService::CurrentThread,
        Service::Wake => RuntimeService::Wake,
        Service::SpendStep => RuntimeService::SpendStep,
        Service::AbandonText => RuntimeService::AbandonText,
        Service::Print => RuntimeService::Print,
        Service::Concatenate => RuntimeService::Concatenate,
        Service::StringCompare => RuntimeService::StringCompare,
        Service::IntToString => RuntimeService::IntToString,
        Service::FloatToString => RuntimeService::FloatToString,
        Service::ShowFloat => RuntimeService::ShowFloat,
        Service::ShowString => RuntimeService::ShowString,
        Service::Slice => RuntimeService::Slice,
        Service::FromCharCode => RuntimeService::FromCharCode,
        Service::IsInt => RuntimeService::IsInt,
        Service::ParseInt => RuntimeService::ParseInt,
        Service::IsFloat => RuntimeService::IsFloat,
        Service::ParseFloat => RuntimeService::ParseFloat,
        Service::ReadAll => RuntimeService::ReadAll,
        Service::AtEnd => RuntimeService::AtEnd,
        Service::NextLine => RuntimeService::NextLine,
        Service::ArgumentCount => RuntimeService::ArgumentCount,
        Service::Argument => RuntimeService::Argument,
        Service::ByteSlice => RuntimeService::ByteSlice,
        Service::PieceEnd => RuntimeService::PieceEnd,
        Service::Abridge => RuntimeService::Abridge,
        Service::FloatToFixed => RuntimeService::FloatToFixed,
        Service::Gather => RuntimeService::Gather,
        Service::Gathered => RuntimeService::Gathered,
        Service::PrintError => RuntimeService::PrintError,
        Service::Clock => RuntimeService::Clock,
        Service::Exit => RuntimeService::Exit,
        Service::ReadFile => RuntimeService::ReadFile,
        Service::WriteFile => RuntimeService::WriteFile,
        Service::FileSucceeded => RuntimeService::FileSucceeded,
        Service::Math(function) => match function {
            MathFunction::Power => RuntimeService::Power,
            MathFunction::Exp => RuntimeService::Exp,
            MathFunction::Log => RuntimeService::Log,
            MathFunction::Log2 => RuntimeService::Log2,
            MathFunction::Log10 => RuntimeService::Log10,
            MathFunction::Sin => RuntimeService::Sin,
            MathFunction::Cos => RuntimeService::Cos,
            MathFunction::Tan => RuntimeService::Tan,
            MathFunction::Asin => RuntimeService::Asin,
            MathFunction::Acos => RuntimeService::Acos,
            MathFunction::Atan => RuntimeService::Atan,
            MathFunction::Atan2 => RuntimeService::Atan2,
            MathFunction::Ceiling => RuntimeService::Ceiling,
            MathFunction::Round => RuntimeService::Round,
            MathFunction::Truncate => RuntimeService::Truncate,
        },
    })
}
