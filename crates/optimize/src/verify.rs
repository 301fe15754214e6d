//! Checks the IR between passes in debug builds: scopes here, and types by the flow analysis.

use lsubc_base::{SecondaryMap, descend};

use crate::flow;
use crate::ir::{Atom, Block, Function, Label, Program, Statement, Tail, Variable};

type Verdict = Result<(), String>;

/// Panics, naming the pass, if it has left the program ill-formed.
pub fn after(pass: &str, program: &Program) {
    if cfg!(debug_assertions) {
        program.functions.values().for_each(|function| scopes_after(pass, function));
        if let Err(error) = flow::infer(program) {
            panic!("the pass `{pass}` broke the types: {error}");
        }
    }
}

/// The part of [`after`] that needs no other function.
pub fn scopes_after(pass: &str, function: &Function) {
    if cfg!(debug_assertions)
        && let Err(error) = Scopes::check(function)
    {
        panic!("the pass `{pass}` broke `{}`: {error}", function.name);
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visibility {
    #[default]
    Unbound,
    InScope,
    OutOfScope,
}

#[derive(Default)]
struct Scopes {
    variables: SecondaryMap<Variable, Visibility>,
    in_scope: Vec<Variable>,
    /// The number of parameters of each label that is in scope.
    labels: SecondaryMap<Label, Option<usize>>,
}

impl Scopes {
    fn check(function: &Function) -> Verdict {
        let mut scopes = Scopes::default();
        scopes.bind(&function.parameters)?;
        scopes.labelled(Label::RETURN, 1, &function.body)
    }

    fn bind(&mut self, variables: &[Variable]) -> Verdict {
        for &variable in variables {
            if self.variables[variable] != Visibility::Unbound {
                return Err(format!("{variable} is bound twice"));
            }
            self.variables[variable] = Visibility::InScope;
            self.in_scope.push(variable);
        }
        Ok(())
    }

    fn uses(&self, atoms: &[Atom]) -> Verdict {
        let mut variables = atoms.iter().filter_map(|atom| atom.variable());
        match variables.find(|&variable| self.variables[variable] != Visibility::InScope) {
            Some(variable) => Err(format!("{variable} is not in scope")),
            None => Ok(()),
        }
    }

    fn labelled(&mut self, label: Label, arity: usize, body: &Block) -> Verdict {
        self.labels[label] = Some(arity);
        self.block(body)?;
        self.labels[label] = None;
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Verdict {
        let outer = self.in_scope.len();
        descend(|| {
            block.statements.iter().try_for_each(|statement| self.statement(statement))?;
            self.tail(&block.tail)
        })?;
        for variable in self.in_scope.drain(outer..) {
            self.variables[variable] = Visibility::OutOfScope;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        match statement {
            Statement::Let(binding) => {
                self.uses(&binding.operands)?;
                self.bind(&[binding.variable])
            }
            Statement::Join(join) => {
                self.labelled(join.label, join.parameters.len(), &join.body)?;
                self.bind(&join.parameters)
            }
        }
    }

    fn tail(&mut self, tail: &Tail) -> Verdict {
        self.uses(tail.operands())?;
        match tail {
            Tail::Jump(label, arguments) if self.labels[*label] != Some(arguments.len()) => {
                Err(format!("no {label} with {} parameters is in scope", arguments.len()))
            }
            Tail::Loop(repeated) => {
                self.bind(&repeated.parameters)?;
                self.labelled(repeated.label, repeated.parameters.len(), &repeated.body)
            }
            _ => tail.blocks().into_iter().try_for_each(|block| self.block(block)),
        }
    }
}
