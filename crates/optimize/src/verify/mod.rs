//! Checks the IR between passes in debug builds: scopes and arities here, and types by the flow
//! analysis.

#[cfg(test)]
mod tests;

use lsubc_base::{SecondaryMap, descend};

use crate::flow;
use crate::ir::{
    Arm, Atom, Block, Function, Label, Let, Operator, Pattern, Program, Statement, Tail, Variable,
};

type Verdict = Result<(), String>;

/// Panics, naming the pass, if it has left the program ill-formed.
pub fn after(pass: &str, program: &Program) {
    blame(pass, || check(program));
}

/// The part of [`after`] that needs no other function.
pub fn scopes_after(pass: &str, function: &Function) {
    blame(pass, || check_function(function));
}

fn blame(pass: &str, verifier: impl FnOnce() -> Verdict) {
    if cfg!(debug_assertions)
        && let Err(complaint) = verifier()
    {
        panic!("the pass `{pass}` broke {complaint}");
    }
}

/// The flow analysis comes last, because it relies on all the other checks.
fn check(program: &Program) -> Verdict {
    program.functions.values().try_for_each(check_function)?;
    let mut entries = program.entries.iter().map(|&entry| &program.functions[entry]);
    if let Some(entry) = entries.find(|entry| !entry.parameters.is_empty()) {
        return Err(format!("`{}`: it is an entry, but has parameters", entry.name));
    }
    flow::infer(program).map(drop).map_err(|conflict| format!("the types: {conflict}"))
}

fn check_function(function: &Function) -> Verdict {
    Scopes::check(function).map_err(|complaint| format!("`{}`: {complaint}", function.name))
}

fn check_operands(binding: &Let) -> Verdict {
    let (variable, given) = (binding.variable, binding.operands.len());
    match arity(&binding.operator) {
        Some(needed) if needed != given => {
            Err(format!("{variable} has {given} operands, and needs {needed}"))
        }
        _ => Ok(()),
    }
}

/// The number of operands that an operator needs, if it is fixed. A case of a variant takes any
/// number, and the flow analysis counts the arguments of a function.
fn arity(operator: &Operator) -> Option<usize> {
    use Operator::*;
    match operator {
        Inject(_) | Closure(_) | Call(_) | Spawn(_) => None,
        Record(labels) => Some(labels.len()),
        Primitive(primitive) | Unchecked(primitive) => Some(primitive.signature().0.len()),
        Hole | CurrentThread | Suspend | BeginCommand | Unwind(_) | SpendStep | AbandonText => {
            Some(0)
        }
        Project(_) | Payload(..) | Open | Copy | LocalCell | NewCell | Read | Length
        | Define(_) | Wake => Some(1),
        Apply | Fill(_) | Write | NewArray | CheckIndex | Element => Some(2),
        SetElement => Some(3),
    }
}

fn check_patterns(arms: &[Arm]) -> Verdict {
    let patterns = || arms.iter().map(|arm| arm.pattern);
    if patterns().rev().skip(1).any(|pattern| pattern == Pattern::Any) {
        return Err("an arm follows the default of a switch".to_owned());
    }
    if patterns().any(|pattern| matches!(pattern, Pattern::Truth(_)))
        && patterns().any(|pattern| matches!(pattern, Pattern::Case(_)))
    {
        return Err("a switch tests both a truth and a case".to_owned());
    }
    Ok(())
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
        if self.labels[label].replace(arity).is_some() {
            return Err(format!("{label} is bound twice"));
        }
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
                check_operands(binding)?;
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
        if let Tail::Switch(_, arms) = tail {
            check_patterns(arms)?;
        }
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
