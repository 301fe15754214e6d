//! The built-in names for lists, arrays, channels and input. A generic operation gets its element
//! type from its operands, or in brackets, as in `cons[Nat]`.

use lsubc_base::{Span, Symbol};
use lsubc_syntax::ast::{TermId, TermKind};

use super::nominal::UNWRAP;
use super::{CommandChecker, Conclusion, Expected, UNKNOWN, folds};
use crate::problem::{ProblemKind, Role, TypeForm};
use crate::{Constructor, Operation, Rule, TypeId};

const NIL: &str = "nil";

const NAMED: &[(&str, Operation)] = &[
    ("cons", Operation::Cons),
    ("head", Operation::Head),
    ("tail", Operation::Tail),
    ("isnil", Operation::IsNil),
    ("array", Operation::NewArray),
    ("emptyArray", Operation::EmptyArray),
    ("length", Operation::Length),
    ("arguments", Operation::Arguments),
    ("readLine", Operation::ReadLine),
    ("split", Operation::Split),
    ("concat", Operation::Concat),
    ("chan", Operation::NewChannel),
    ("send", Operation::Send),
    ("recv", Operation::Receive),
    ("spawn", Operation::Spawn),
];

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    NAMED.iter().map(|&(name, _)| name).chain([NIL, UNWRAP]).chain(folds::NAMES).map(Symbol::new)
}

fn named(name: Symbol) -> Option<Operation> {
    NAMED.iter().find(|&&(known, _)| known == name.as_str()).map(|&(_, operation)| operation)
}

/// Whether `name` is a built-in that takes a type in brackets.
fn is_generic(name: Symbol) -> bool {
    name.as_str() == NIL
        || folds::NAMES.contains(&name.as_str())
        || named(name).is_some_and(Operation::is_generic)
}

impl CommandChecker<'_> {
    /// Checks a call whose `head` names an operation, and has a type or enough operands. Returns the
    /// conclusion and the number of arguments that it used.
    pub(super) fn operation_call(
        &mut self,
        head: TermId,
        calls: &[(TermId, Span)],
        expected: Expected,
    ) -> Option<(Conclusion, usize)> {
        let TermKind::Variable(name) = self.ast.terms[head].kind else { return None };
        if self.scope.lookup(name).is_some() {
            return None;
        }
        let element =
            is_generic(name).then(|| self.element_type(head, named(name), calls)).flatten();
        let (brackets, arguments) = calls.split_at(usize::from(element.is_some()));
        let Some(operation) = named(name).filter(|operation| operation.arity() <= arguments.len())
        else {
            return Some((self.value_at(name, element?, brackets[0].1)?, 1));
        };
        let terms: Vec<_> = arguments[..operation.arity()].iter().map(|&(term, _)| term).collect();
        let expected = expected.filter(|_| terms.len() == arguments.len());
        let conclusion = match operation {
            Operation::NewArray if let Some(element) = element => {
                self.typed_array(terms[0], terms[1], element)
            }
            _ if let Some(element) = element => self.at_element(operation, element, &terms),
            // These are not generic, so any element type will do.
            Operation::Arguments
            | Operation::ReadLine
            | Operation::Split
            | Operation::Concat
            | Operation::Spawn => self.at_element(operation, TypeId::BOT, &terms),
            Operation::NewChannel | Operation::EmptyArray => return None,
            Operation::Send => self.send(terms[0], terms[1]),
            Operation::Receive => self.receive(terms[0]),
            Operation::Cons => self.cons([terms[0], terms[1]], expected),
            Operation::NewArray => self.new_array(terms[0], terms[1], expected),
            Operation::Length => {
                self.unary_operation(operation, terms[0], Constructor::Array, TypeForm::Array)
            }
            Operation::Head | Operation::Tail | Operation::IsNil => {
                self.unary_operation(operation, terms[0], Constructor::List, TypeForm::List)
            }
            Operation::Index | Operation::Update => unreachable!("these have syntax, and no name"),
        };
        Some((conclusion, brackets.len() + terms.len()))
    }

    fn signature(&mut self, operation: Operation, element: TypeId) -> (Vec<TypeId>, TypeId) {
        let integer = if self.program.relation.has_tower() { TypeId::INT } else { TypeId::NAT };
        operation.signature(self.types(), element, integer)
    }

    /// Checks the operands against the operation's signature at a known element type. `chan` and
    /// `spawn` are always checked in this way.
    ///
    /// ```text
    ///       Γ ⊢ t : Unit                 Γ ⊢ t : S    S <: Unit
    /// ──────────────────────── T-Chan   ──────────────────────── TA-Chan
    ///  Γ ⊢ chan[T] t : Chan T            Γ ⊢ chan[T] t : Chan T
    ///
    ///  Γ ⊢ t : Unit → Top             Γ ⊢ t : S    S <: Unit → Top
    /// ──────────────────── T-Spawn   ────────────────────────────── TA-Spawn
    ///  Γ ⊢ spawn t : Unit                  Γ ⊢ spawn t : Unit
    /// ```
    fn at_element(
        &mut self,
        operation: Operation,
        element: TypeId,
        terms: &[TermId],
    ) -> Conclusion {
        let (parameters, result) = self.signature(operation, element);
        let operands =
            terms.iter().zip(parameters).map(|(&t, ty)| self.check(t, ty, Role::Argument));
        (Rule::Operation { operation, operands: operands.collect() }, result)
    }

    /// The operations whose only operand gives the element type.
    ///
    /// ```text
    ///  Γ ⊢ t : List T                       Γ ⊢ t : List T
    /// ──────────────── T-Head, TA-Head   ───────────────────── T-Tail, TA-Tail
    ///  Γ ⊢ head t : T                     Γ ⊢ tail t : List T
    ///
    ///    Γ ⊢ t : List T                          Γ ⊢ t : Array T
    /// ──────────────────── T-IsNil, TA-IsNil   ──────────────────── T-Length, TA-Length
    ///  Γ ⊢ isnil t : Bool                       Γ ⊢ length t : Nat
    /// ```
    fn unary_operation(
        &mut self,
        operation: Operation,
        operand: TermId,
        constructor: Constructor,
        form: TypeForm,
    ) -> Conclusion {
        let operand = self.infer(operand, None);
        let (operand, element) = self.expect_constructor(operand, constructor, form);
        let result = if operation == Operation::Tail && element != TypeId::UNKNOWN {
            self.type_of(operand)
        } else {
            self.signature(operation, element).1
        };
        (Rule::Operation { operation, operands: vec![operand] }, result)
    }

    /// The name of an operation as a value, with no type in brackets.
    pub(super) fn operation_value(&mut self, name: Symbol, span: Span) -> Option<Conclusion> {
        let is_generic = match name.as_str() {
            NIL => false,
            UNWRAP => true,
            name if folds::NAMES.contains(&name) => true,
            _ => named(name)?.is_generic(),
        };
        if is_generic {
            self.report(span, ProblemKind::NeedsInstance(name));
            return Some(UNKNOWN);
        }
        self.value_at(name, TypeId::BOT, span)
    }

    fn value_at(&mut self, name: Symbol, element: TypeId, span: Span) -> Option<Conclusion> {
        if name.as_str() == NIL {
            return Some((Rule::List(Vec::new()), self.types().apply(Constructor::List, element)));
        }
        let Some(operation) = named(name) else { return self.fold_at(name, element, span) };
        let (parameters, result) = self.signature(operation, element);
        let body = |_: &mut Self, operands| (Rule::Operation { operation, operands }, result);
        let expansion = self.eta_expand(&parameters, span, body);
        Some((Rule::Constant(expansion), self.type_of(expansion)))
    }
}
