//! The built-in names for lists, arrays, channels and input. Those that work at any element type find it
//! from their operands, or are given it in brackets, as in `cons[Nat]`.

use lsubc_base::{Span, Symbol};
use lsubc_syntax::ast::{self, Name, TermId, TermKind};

use super::nominal::UNWRAP;
use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind, Role};
use crate::{Constructor, Operation, Rule, TypeId};

const NIL: &str = "nil";

const NAMED: &[(&str, Operation)] = &[
    ("cons", Operation::Cons),
    ("head", Operation::Head),
    ("tail", Operation::Tail),
    ("isnil", Operation::IsNil),
    ("array", Operation::NewArray),
    ("length", Operation::Length),
    ("arguments", Operation::Arguments),
    ("readLine", Operation::ReadLine),
    ("split", Operation::Split),
    ("chan", Operation::NewChannel),
    ("send", Operation::Send),
    ("recv", Operation::Receive),
    ("spawn", Operation::Spawn),
];

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    NAMED.iter().map(|&(name, _)| name).chain([NIL, UNWRAP]).map(Symbol::new)
}

fn named(name: Symbol) -> Option<Operation> {
    NAMED.iter().find(|&&(known, _)| known == name.as_str()).map(|&(_, operation)| operation)
}

/// Whether it is a built-in name that takes a type in brackets.
pub(super) fn is_generic(name: Symbol) -> bool {
    name.as_str() == NIL || named(name).is_some_and(Operation::is_generic)
}

impl Context<'_> {
    /// If `head` names an operation, and has enough arguments: the rule for it, and how many it
    /// took.
    pub(super) fn operation_call(
        &mut self,
        head: TermId,
        calls: &[(TermId, Span)],
        expected: Expected,
    ) -> Option<(Conclusion, usize)> {
        let (name, element) = match self.ast.terms[head].kind {
            TermKind::Variable(name) => (name, None),
            TermKind::Instantiate { name, ty } => (name.symbol, Some(ty)),
            _ => return None,
        };
        let operation = named(name).filter(|_| self.scope.lookup(name).is_none())?;
        let terms: Vec<_> = calls.get(..operation.arity())?.iter().map(|&(term, _)| term).collect();
        let expected = expected.filter(|_| terms.len() == calls.len());
        let conclusion = match (operation, element.map(|ty| self.resolve(ty))) {
            (Operation::NewArray, Some(element)) => self.typed_array(terms[0], terms[1], element),
            (_, Some(element)) => self.at_element(operation, element, &terms),
            _ if !operation.is_generic() => self.at_element(operation, TypeId::BOT, &terms),
            (Operation::NewChannel, _) => return None,
            (Operation::Send, _) => self.send(terms[0], terms[1]),
            (Operation::Receive, _) => self.receive(terms[0]),
            (Operation::Cons, _) => self.cons([terms[0], terms[1]], expected),
            (Operation::NewArray, _) => self.new_array(terms[0], terms[1], expected),
            (Operation::Length, _) => {
                self.inspection(operation, terms[0], Constructor::Array, Form::Array)
            }
            _ => self.inspection(operation, terms[0], Constructor::List, Form::List),
        };
        Some((conclusion, terms.len()))
    }

    fn signature(&mut self, operation: Operation, element: TypeId) -> (Vec<TypeId>, TypeId) {
        let integer = if self.program.relation.has_tower() { TypeId::INT } else { TypeId::NAT };
        operation.signature(self.types(), element, integer)
    }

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

    /// T-Head, T-Tail, T-IsNil and T-Length, whose one operand gives the element type.
    fn inspection(
        &mut self,
        operation: Operation,
        operand: TermId,
        constructor: Constructor,
        form: Form,
    ) -> Conclusion {
        let operand = self.infer(operand, None);
        let (operand, element) = self.open(operand, constructor, form);
        let result = match operation {
            Operation::Tail if element != TypeId::UNKNOWN => self.type_of(operand),
            _ => self.signature(operation, element).1,
        };
        (Rule::Operation { operation, operands: vec![operand] }, result)
    }

    /// The name of an operation as a value, with no type in brackets.
    pub(super) fn operation_value(&mut self, name: Symbol, span: Span) -> Option<Conclusion> {
        let is_generic = match name.as_str() {
            NIL => false,
            UNWRAP => true,
            _ => named(name)?.is_generic(),
        };
        if is_generic {
            self.report(span, Kind::NeedsInstance(name));
            return Some(UNKNOWN);
        }
        self.value_at(name, TypeId::BOT, span)
    }

    /// `name[T]`
    pub(super) fn instance(&mut self, name: Name, element: ast::TypeId, span: Span) -> Conclusion {
        let element = self.resolve(element);
        let is_hidden = self.scope.lookup(name.symbol).is_some();
        self.value_at(name.symbol, element, span).filter(|_| !is_hidden).unwrap_or_else(|| {
            self.report(span, Kind::NotInstantiable(name.symbol));
            UNKNOWN
        })
    }

    fn value_at(&mut self, name: Symbol, element: TypeId, span: Span) -> Option<Conclusion> {
        if name.as_str() == NIL {
            return Some((Rule::List(Vec::new()), self.types().apply(Constructor::List, element)));
        }
        let operation = named(name)?;
        let (parameters, result) = self.signature(operation, element);
        let body = |_: &mut Self, operands| (Rule::Operation { operation, operands }, result);
        let expansion = self.expand(&parameters, span, body);
        Some((Rule::Constant(expansion), self.type_of(expansion)))
    }
}
