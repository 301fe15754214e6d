//! From the text of a program to its derivation, and to its behaviour.

use lsubc_stlc::{Behaviour, Surroundings};
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_file};
use lsubc_typing::{Checker, Program};

/// No `coerce` is audited here, so the program may be incoherent.
pub fn check(text: &str) -> (Program, Sources) {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let mut ast = Ast::default();
    let (commands, errors) = parse_file(&sources, file, &mut ast);
    assert!(errors.is_empty(), "{errors:?}");
    let mut checker = Checker::new(true);
    for command in &commands {
        let (_, problems) = checker.command(&ast, command);
        assert!(problems.is_empty(), "{}: {problems:?}", sources.text(command.span));
    }
    (checker.program, sources)
}

/// Verifies, translates, checks and runs.
pub fn run(program: &Program) -> Behaviour {
    assert_eq!(lsubc_typing::verify(program), Ok(()));
    let target = lsubc_penn::translate(&mut program.clone());
    lsubc_stlc::check(&target).unwrap();
    let arguments = ["first".to_owned(), "7".to_owned()];
    let input = "one\r\ntwo\nthe rest\n";
    lsubc_stlc::evaluate(&target, Surroundings { arguments: &arguments, input, steps: 2_000_000 })
}
