//! The first release had no library, so its users call the crates of the stages directly. These
//! calls must go on compiling as they stand, which is why this test alone does not use the front
//! end.

use std::io;

use lsubc_reference::{Evaluator, Host};
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_file};
use lsubc_typing::{Checker, Program, TypeId};

fn checked(text: &str) -> Program {
    let (mut sources, mut ast, mut checker) = (Sources::new(), Ast::default(), Checker::new(true));
    let file = sources.add(String::from("test"), String::from(text));
    let (commands, syntax_errors) = parse_file(&sources, file, &mut ast);
    assert!(syntax_errors.is_empty());
    for command in &commands[..] {
        let (id, problems) = checker.command(&ast, command);
        assert!(problems.is_empty(), "{id:?}");
    }
    checker.program
}

/// A host needs no method but `write`.
struct Pieces(Vec<String>);

impl Host for Pieces {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.0.push(text.to_owned());
        Ok(())
    }
}

#[test]
fn the_evaluator_runs_a_checked_command() {
    let (program, mut host) = (checked("[3, 4] as List Float;"), Pieces(Vec::new()));
    let command = program.commands.keys().next().unwrap();
    assert!(Evaluator::new().run(&program, command, &mut host).is_ok());
    assert_eq!(host.0.concat(), "[3.0, 4.0] : List Float\n");
}

#[test]
fn the_relation_answers_with_no_budget() {
    let mut program = checked("");
    assert!(program.relation.subtype(TypeId::NAT, TypeId::INT).is_some());
    assert!(program.relation.subtype(TypeId::STRING, TypeId::FLOAT).is_none());
    let join: TypeId = program.relation.join(TypeId::INT, TypeId::FLOAT);
    let meet: TypeId = program.relation.meet(TypeId::NAT, TypeId::FLOAT);
    assert_eq!(program.types().show(join), "Float");
    assert_eq!(program.types().show(meet), "Nat");
}

#[test]
fn the_translation_checks_and_prints() {
    let target = lsubc_penn::translate(&mut checked("7 as Int;"));
    assert!(lsubc_stlc::check(&target).is_ok());
    assert!(lsubc_stlc::print(&target, 80).contains("natToInt"));
}
