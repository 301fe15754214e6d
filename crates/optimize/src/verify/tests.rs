//! The verifier rejects each way in which a pass can leave the IR ill-formed.

use lsubc_base::{EntityRef, Failure, Literal, Primitive, Span, Symbol};

use super::*;
use crate::ir::{Atoms, FunctionId, Global, Join, Loop, Try};
use crate::provenance::Provenance;

const ONE: Atom = Atom::Literal(Literal::Int(1));
const TRUE: Atom = Atom::Literal(Literal::Bool(true));

/// The function under test. Its one parameter is `variable0`.
fn itself() -> FunctionId {
    FunctionId::new(0)
}

fn variable(number: usize) -> Atom {
    Variable::new(number).into()
}

fn variables(numbers: &[usize]) -> Vec<Variable> {
    numbers.iter().map(|&number| Variable::new(number)).collect()
}

fn bind(number: usize, operator: Operator, operands: &[Atom]) -> Statement {
    let (variable, operands) = (Variable::new(number), Atoms::from_slice(operands));
    let (span, provenance) = (Span::default(), Provenance::default());
    Statement::Let(Let { variable, operator, operands, span, provenance })
}

fn copy(number: usize, atom: Atom) -> Statement {
    bind(number, Operator::Copy, &[atom])
}

fn join(label: usize, parameters: &[usize], body: Block) -> Statement {
    Statement::Join(Join { label: Label::new(label), parameters: variables(parameters), body })
}

fn block(statements: impl Into<Vec<Statement>>, tail: Tail) -> Block {
    Block { statements: statements.into(), tail }
}

fn jump(label: usize, arguments: &[Atom]) -> Tail {
    Tail::Jump(Label::new(label), Atoms::from_slice(arguments))
}

fn returning(atom: Atom) -> Tail {
    Tail::jump(Label::RETURN, atom)
}

fn repeat(label: usize, parameters: &[usize], initial: &[Atom], tail: Tail) -> Tail {
    let (label, parameters) = (Label::new(label), variables(parameters));
    Tail::Loop(Box::new(Loop { label, parameters, initial: initial.into(), body: Block::of(tail) }))
}

fn switch(subject: Atom, patterns: &[Pattern]) -> Tail {
    let arm = |&pattern| Arm { pattern, body: Block::default() };
    Tail::Switch(subject, patterns.iter().map(arm).collect())
}

fn program(body: Block) -> Program {
    let mut function = Function::new(Symbol::new("f"), Span::default());
    (0..8).for_each(|_| _ = function.variables.push(None));
    (function.parameters, function.body) = (variables(&[0]), body);
    let mut program = Program::default();
    program.functions.push(function);
    program.globals.push(Symbol::new("g"));
    program
}

#[track_caller]
fn rejects(statements: impl Into<Vec<Statement>>, tail: Tail, complaint: &str) {
    let verdict = check(&program(block(statements, tail)));
    assert_eq!(verdict, Err(format!("`f`: {complaint}")));
}

#[track_caller]
fn clashes(statements: impl Into<Vec<Statement>>, tail: Tail, complaint: &str) {
    let found = check(&program(block(statements, tail))).expect_err(complaint);
    assert!(found.starts_with("the types: in `f`, ") && found.contains(complaint), "{found}");
}

#[test]
fn a_well_formed_function_passes() {
    let joined = join(1, &[2], block([copy(1, variable(0))], jump(1, &[variable(1)])));
    let again = join(1, &[], Block::of(jump(1, &[])));
    let tail = repeat(2, &[3], &[variable(2)], jump(2, &[variable(3)]));
    assert_eq!(check(&program(block([joined, again], tail))), Ok(()));
}

#[test]
fn a_variable_is_bound_once() {
    let twice = "variable0 is bound twice";
    rejects([copy(0, ONE)], Tail::Unreachable, twice);
    rejects([join(1, &[0], Block::default())], Tail::Unreachable, twice);
    rejects([], repeat(1, &[0], &[ONE], Tail::Unreachable), twice);
    let closed = join(1, &[], block([copy(1, ONE)], Tail::Unreachable));
    rejects([closed, copy(1, ONE)], Tail::Unreachable, "variable1 is bound twice");

    let mut repeated = program(Block::default());
    repeated.functions[itself()].parameters = variables(&[0, 0]);
    assert_eq!(check(&repeated), Err(format!("`f`: {twice}")));
}

#[test]
fn a_variable_is_used_only_in_its_scope() {
    let (stray, complaint) = (variable(1), "variable1 is not in scope");
    let uses_it = || Block::of(returning(stray));
    let binds_it = || block([copy(1, ONE)], Tail::Unreachable);
    rejects([copy(1, stray)], Tail::Unreachable, complaint);
    rejects([join(1, &[1], uses_it())], Tail::Unreachable, complaint);
    rejects([join(1, &[], binds_it())], returning(stray), complaint);
    let arm = |body| Arm { pattern: Pattern::Any, body };
    for tail in [
        returning(stray),
        switch(stray, &[Pattern::Any]),
        Tail::Switch(variable(0), vec![arm(uses_it())]),
        Tail::Fail(Failure::Error, Some(stray), Span::default()),
        repeat(1, &[1], &[stray], Tail::Unreachable),
        repeat(1, &[], &[], returning(stray)),
        Tail::Try(Box::new(Try { body: uses_it(), handler: Block::default() })),
        Tail::Try(Box::new(Try { body: binds_it(), handler: uses_it() })),
        Tail::Uncatchable(Box::new(uses_it())),
    ] {
        rejects([], tail, complaint);
    }
}

#[test]
fn a_jump_names_a_label_in_scope_and_passes_all_its_parameters() {
    let no_label = "no label1 with 0 parameters is in scope";
    rejects([], jump(1, &[]), no_label);
    rejects([join(1, &[], Block::default())], jump(1, &[]), no_label);
    rejects([join(1, &[1], Block::of(jump(1, &[])))], Tail::Unreachable, no_label);
    rejects([], repeat(1, &[1], &[ONE], jump(1, &[])), no_label);
    rejects([], jump(0, &[ONE, ONE]), "no label0 with 2 parameters is in scope");
}

#[test]
fn a_label_is_not_bound_within_its_own_scope() {
    rejects([join(0, &[1], Block::default())], Tail::Unreachable, "label0 is bound twice");
    let inner = repeat(1, &[], &[], Tail::Unreachable);
    rejects([], repeat(1, &[], &[], inner), "label1 is bound twice");
}

#[test]
fn an_operator_has_its_number_of_operands() {
    let pair =
        Operator::Record(["a", "b"].map(|label| (Symbol::new(label), ())).into_iter().collect());
    let successor = Operator::Primitive(Primitive::Successor);
    for (operator, needed) in [
        (Operator::CurrentThread, 0),
        (Operator::Read, 1),
        (successor, 1),
        (pair, 2),
        (Operator::Apply, 2),
        (Operator::SetElement, 3),
    ] {
        for given in (0..5).filter(|&given| given != needed) {
            let complaint = format!("variable1 has {given} operands, and needs {needed}");
            rejects([bind(1, operator.clone(), &vec![ONE; given])], Tail::Unreachable, &complaint);
        }
    }
}

#[test]
fn the_patterns_of_a_switch_are_of_one_kind_and_end_with_any_default() {
    let (truth, case) = (Pattern::Truth(true), Pattern::Case(Symbol::new("a")));
    rejects([], switch(TRUE, &[Pattern::Any, truth]), "an arm follows the default of a switch");
    rejects([], switch(TRUE, &[truth, case]), "a switch tests both a truth and a case");
}

#[test]
fn an_entry_has_no_parameters() {
    let mut program = program(Block::default());
    program.entries.push(itself());
    assert_eq!(check(&program), Err("`f`: it is an entry, but has parameters".to_owned()));
}

#[test]
fn a_function_or_a_loop_gets_all_its_arguments() {
    let complaint = "the number of arguments is wrong";
    clashes([bind(1, Operator::Call(itself()), &[ONE, ONE])], Tail::Unreachable, complaint);
    clashes([bind(1, Operator::Closure(itself()), &[ONE])], Tail::Unreachable, complaint);
    clashes([], repeat(1, &[1], &[], Tail::Unreachable), complaint);
}

#[test]
fn values_of_different_types_never_meet() {
    let (call, global) = (Operator::Call(itself()), Operator::Define(Global::new(0)));
    let cell = || bind(1, Operator::NewCell, &[ONE]);
    let array = || bind(1, Operator::NewArray, &[ONE, ONE]);
    let payload = Operator::Payload(Symbol::new("a"), 0);
    let not = |number, atom| bind(number, Operator::Primitive(Primitive::Not), &[atom]);
    for statements in [
        vec![not(1, ONE)],
        vec![copy(1, ONE), not(2, variable(1))],
        vec![bind(1, call.clone(), &[ONE]), bind(2, call, &[TRUE])],
        vec![bind(1, global.clone(), &[ONE]), bind(2, global, &[TRUE])],
        vec![cell(), bind(2, Operator::Write, &[variable(1), TRUE])],
        vec![cell(), bind(2, Operator::Read, &[variable(1)]), not(3, variable(2))],
        vec![array(), bind(2, Operator::Element, &[variable(1), TRUE])],
        vec![array(), bind(2, Operator::SetElement, &[variable(1), ONE, TRUE])],
        vec![bind(1, Operator::CheckIndex, &[ONE, TRUE])],
        vec![bind(1, Operator::Wake, &[TRUE])],
        vec![
            bind(1, Operator::Inject(Symbol::new("a")), &[ONE]),
            bind(2, payload, &[variable(1)]),
            not(3, variable(2)),
        ],
        vec![
            bind(1, Operator::Apply, &[variable(0), ONE]),
            bind(2, Operator::Apply, &[variable(0), TRUE]),
        ],
        vec![join(1, &[1], Block::of(jump(1, &[ONE]))), not(2, variable(1))],
        vec![bind(1, Operator::Read, &[ONE])],
    ] {
        clashes(statements, Tail::Unreachable, " flows with ");
    }
    let returns_a_number = join(1, &[], Block::of(returning(ONE)));
    clashes([returns_a_number], returning(TRUE), " flows with ");
    clashes([], switch(ONE, &[Pattern::Truth(true), Pattern::Any]), " flows with ");
    clashes([], Tail::Fail(Failure::Error, Some(ONE), Span::default()), " flows with ");
}

#[test]
fn a_number_is_not_taken_apart_or_applied() {
    let complaint = "Scalar(Int) is used as data";
    clashes([bind(1, Operator::Project(Symbol::new("a")), &[ONE])], Tail::Unreachable, complaint);
    clashes([bind(1, Operator::Apply, &[ONE, ONE])], Tail::Unreachable, complaint);
    clashes([], switch(ONE, &[Pattern::Case(Symbol::new("a"))]), complaint);
}

#[cfg(debug_assertions)]
#[test]
#[should_panic = "the pass `inline` broke the types: in `f`, Scalar(Int) is used as data"]
fn a_debug_build_panics_with_the_name_of_the_pass() {
    after("inline", &program(block([bind(1, Operator::Apply, &[ONE, ONE])], Tail::Unreachable)));
}

#[cfg(debug_assertions)]
#[test]
#[should_panic = "the pass `inline` broke `f`: variable1 is not in scope"]
fn a_debug_build_checks_the_scopes_of_a_single_function() {
    scopes_after("inline", &program(Block::of(returning(variable(1)))).functions[itself()]);
}
