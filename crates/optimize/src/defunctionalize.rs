//! Closure conversion by defunctionalisation.
//!
//! If only `λx. x + n` and `λx. x * 2` can reach the call `f 10`, then `f` becomes a variant with
//! two cases, and the first case holds `n`. The call goes to a *dispatcher*, a function that tests
//! the case and calls that lambda directly. There is one variant and one dispatcher for each class
//! of functions that the flow analysis finds.

use lsubc_base::{EntityRef, HashMap, IndexSet, PrimaryMap, Span, Symbol};

use crate::flow::{self, ClassType, Tag};
use crate::ir::{
    Arm, Atoms, Block, Function, FunctionId, Label, Let, Operator, Pattern, Program, Statement,
    Tail, Variable,
};
use crate::provenance::Provenance;

pub fn defunctionalize(program: &mut Program) {
    let flow = flow::infer(program).expect("every pass keeps the program well typed");
    let labels = case_labels(program);
    let first_dispatcher = program.functions.len();
    let mut applied = IndexSet::default();
    for (id, function) in &mut program.functions {
        function.body.visit_mut(&mut |block| {
            for binding in block.lets_mut() {
                match binding.operator {
                    Operator::Closure(lambda) => {
                        binding.operator = Operator::Inject(labels[lambda])
                    }
                    Operator::Apply => {
                        let (index, _) = applied.insert_full(flow.atom(id, binding.operands[0]));
                        binding.operator =
                            Operator::Call(FunctionId::new(first_dispatcher + index));
                    }
                    _ => {}
                }
            }
        });
    }
    for class in applied {
        let lambdas = lambdas(flow.class_type(class));
        program.functions.push(dispatcher(program, &labels, &lambdas));
    }
}

/// A distinct label for each function, made from its name.
fn case_labels(program: &Program) -> PrimaryMap<FunctionId, Symbol> {
    let mut counts = HashMap::<Symbol, usize>::default();
    let label = |function: &Function| {
        let count = counts.entry(function.name).or_default();
        *count += 1;
        Symbol::new(&format!("λ{}.{count}", function.name))
    };
    program.functions.values().map(label).collect()
}

/// Whether a case stands for a lambda. No label of the source starts with `λ`.
pub fn is_lambda(label: Symbol) -> bool {
    label.as_str().starts_with('λ')
}

fn lambdas(class_type: &ClassType) -> Vec<FunctionId> {
    let ClassType::Data(data) = class_type else { unreachable!("what is applied is a function") };
    let lambda = |(tag, _)| if let Tag::Closure(id) = tag { Some(id) } else { None };
    let mut lambdas: Vec<_> = data.built().filter_map(lambda).collect();
    lambdas.sort();
    lambdas
}

/// `apply(closure, argument)`, which finds the lambda and makes a tail call of it.
fn dispatcher(
    program: &Program,
    labels: &PrimaryMap<FunctionId, Symbol>,
    lambdas: &[FunctionId],
) -> Function {
    let mut dispatcher = match *lambdas {
        [only] => Function::new(program.functions[only].name, program.functions[only].span),
        _ => Function::new(Symbol::new("apply"), Span::default()),
    };
    dispatcher.parameters = ["closure", "argument"]
        .map(|name| dispatcher.variables.push(Some(Symbol::new(name))))
        .into();
    let arm = |&id: &FunctionId| Arm {
        pattern: Pattern::Case(labels[id]),
        body: enter(&mut dispatcher, id, &program.functions[id], labels[id]),
    };
    let arms = lambdas.iter().map(arm).collect();
    dispatcher.body = Block::of(Tail::Switch(dispatcher.parameters[0].into(), arms));
    dispatcher
}

/// The arm of a dispatcher that unpacks the closure of one lambda and calls it.
fn enter(dispatcher: &mut Function, id: FunctionId, lambda: &Function, label: Symbol) -> Block {
    let (closure, argument) = (dispatcher.parameters[0], dispatcher.parameters[1]);
    let mut statements = Vec::new();
    let mut emit = |name, operator, operands: &[Variable]| {
        let variable = dispatcher.variables.push(name);
        let operands: Atoms = operands.iter().map(|&operand| operand.into()).collect();
        statements.push(Statement::Let(Let {
            variable,
            operator,
            operands,
            span: Span::default(),
            provenance: Provenance::default(),
        }));
        variable
    };
    let captured = &lambda.parameters[..lambda.parameters.len() - 1];
    let mut arguments: Vec<_> = (captured.iter().enumerate())
        .map(|(index, &each)| {
            emit(lambda.variables[each], Operator::Payload(label, index), &[closure])
        })
        .collect();
    arguments.push(argument);
    let result = emit(None, Operator::Call(id), &arguments);
    Block { statements, tail: Tail::jump(Label::RETURN, result) }
}
