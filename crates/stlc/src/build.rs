//! Constructors of terms. Each works out the term's type from its subterms, and trusts that they
//! fit. If they do not, it falls back on the empty type, and [`check`](crate::check()) reports the
//! term.

use lsubc_base::{Comparison, Ground, Literal, Primitive, Quantifier, Span, Symbol};

use crate::{Arm, CoercionId, Program, Term, TermId, TermKind, Type, TypeId, Variable, VariableId};

impl Program {
    pub fn type_of(&self, term: TermId) -> TypeId {
        self.terms[term].ty
    }

    fn head_of(&self, term: TermId) -> &Type {
        self.types.head(self.type_of(term))
    }

    pub fn term(&mut self, kind: TermKind, ty: TypeId) -> TermId {
        self.terms.push(Term { kind, ty, span: Span::default() })
    }

    /// Gives a term its span in the source, unless it already has a span. The source terms `t` and
    /// `t as T` may translate to one target term, whose failure is then reported at the inner `t`.
    pub fn at(&mut self, term: TermId, span: Span) -> TermId {
        if self.terms[term].span == Span::default() {
            self.terms[term].span = span;
        }
        term
    }

    pub fn declare(&mut self, name: &str, ty: TypeId) -> VariableId {
        self.variables.push(Variable { name: Symbol::new(name), ty })
    }

    pub fn variable(&mut self, variable: VariableId) -> TermId {
        self.term(TermKind::Variable(variable), self.variables[variable].ty)
    }

    pub fn literal(&mut self, literal: Literal) -> TermId {
        self.term(TermKind::Literal(literal), TypeId::ground(literal.ground()))
    }

    pub fn unit(&mut self) -> TermId {
        self.literal(Literal::Unit)
    }

    pub fn nat(&mut self, number: i64) -> TermId {
        self.literal(Literal::Nat(number))
    }

    pub fn string(&mut self, text: &str) -> TermId {
        self.literal(Literal::String(Symbol::new(text)))
    }

    pub fn lambda(&mut self, parameter: VariableId, body: TermId) -> TermId {
        let ty = self.types.intern(Type::Arrow(self.variables[parameter].ty, self.type_of(body)));
        self.term(TermKind::Lambda { parameter, body }, ty)
    }

    pub fn lambdas(&mut self, parameters: &[VariableId], body: TermId) -> TermId {
        parameters.iter().rfold(body, |body, &parameter| self.lambda(parameter, body))
    }

    pub fn type_lambda(&mut self, variable: TypeId, body: TermId) -> TermId {
        let ty = self.types.intern(Type::Quantified {
            quantifier: Quantifier::All,
            variable,
            body: self.type_of(body),
        });
        self.term(TermKind::TypeLambda { variable, body }, ty)
    }

    /// `λ_:Unit. body`
    pub fn delay(&mut self, body: TermId) -> TermId {
        let parameter = self.declare("_", TypeId::UNIT);
        self.lambda(parameter, body)
    }

    /// `thunk unit`
    pub fn force(&mut self, thunk: TermId) -> TermId {
        let unit = self.unit();
        self.apply(thunk, unit)
    }

    pub fn apply(&mut self, function: TermId, argument: TermId) -> TermId {
        let ty = if let Type::Arrow(_, result) = *self.head_of(function) {
            result
        } else {
            TypeId::EMPTY
        };
        self.term(TermKind::Apply { function, argument }, ty)
    }

    pub fn call<const N: usize>(&mut self, function: VariableId, arguments: [TermId; N]) -> TermId {
        let function = self.variable(function);
        arguments.into_iter().fold(function, |function, argument| self.apply(function, argument))
    }

    pub fn coerce(&mut self, coercion: CoercionId, operand: TermId) -> TermId {
        self.term(TermKind::Coerce { coercion, operand }, self.coercions[coercion].to)
    }

    pub fn let_in(&mut self, variable: VariableId, value: TermId, body: TermId) -> TermId {
        self.term(TermKind::Let { variable, value, body }, self.type_of(body))
    }

    pub fn letrec_in(&mut self, group: Vec<(VariableId, TermId)>, body: TermId) -> TermId {
        self.term(TermKind::LetRec { group, body }, self.type_of(body))
    }

    pub fn sequence(&mut self, terms: Vec<TermId>) -> TermId {
        let ty = terms.last().map_or(TypeId::UNIT, |&last| self.type_of(last));
        self.term(TermKind::Sequence(terms), ty)
    }

    pub fn conditional(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        self.term(TermKind::If { condition, then, otherwise }, self.type_of(then))
    }

    pub fn record(&mut self, fields: Vec<(Symbol, TermId)>) -> TermId {
        let types = fields.iter().map(|&(label, field)| (label, self.type_of(field))).collect();
        let ty = self.types.intern(Type::Record(types));
        self.term(TermKind::Record(fields), ty)
    }

    pub fn project(&mut self, record: TermId, label: Symbol) -> TermId {
        let ty =
            if let Type::Record(fields) = self.head_of(record) { fields.get(label) } else { None };
        self.term(TermKind::Project { record, label }, ty.unwrap_or(TypeId::EMPTY))
    }

    /// `variable.label`
    pub fn field(&mut self, record: VariableId, label: Symbol) -> TermId {
        let record = self.variable(record);
        self.project(record, label)
    }

    pub fn inject(&mut self, label: Symbol, payload: TermId, ty: TypeId) -> TermId {
        self.term(TermKind::Inject { label, payload }, ty)
    }

    /// A `case` with an arm for each label.
    pub fn case(&mut self, subject: TermId, arms: Vec<Arm>, ty: TypeId) -> TermId {
        self.term(TermKind::Case { subject, arms, default: None }, ty)
    }

    pub fn reference(&mut self, contents: TermId) -> TermId {
        let ty = self.types.intern(Type::Ref(self.type_of(contents)));
        self.term(TermKind::Ref(contents), ty)
    }

    pub fn dereference(&mut self, cell: TermId) -> TermId {
        let ty =
            if let Type::Ref(contents) = *self.head_of(cell) { contents } else { TypeId::EMPTY };
        self.term(TermKind::Deref(cell), ty)
    }

    pub fn assign(&mut self, cell: TermId, value: TermId) -> TermId {
        self.term(TermKind::Assign { cell, value }, TypeId::UNIT)
    }

    pub fn list(&mut self, items: Vec<TermId>, element: TypeId) -> TermId {
        let ty = self.types.intern(Type::List(element));
        self.term(TermKind::List(items), ty)
    }

    pub fn cons(&mut self, head: TermId, tail: TermId) -> TermId {
        self.term(TermKind::Cons { head, tail }, self.type_of(tail))
    }

    pub fn list_case(
        &mut self,
        subject: TermId,
        empty: TermId,
        [head, tail]: [VariableId; 2],
        nonempty: TermId,
    ) -> TermId {
        self.term(TermKind::ListCase { subject, empty, head, tail, nonempty }, self.type_of(empty))
    }

    /// The type of what a list, an array or a channel holds.
    pub fn element_of(&self, term: TermId) -> TypeId {
        match *self.head_of(term) {
            Type::List(element) | Type::Array(element) | Type::Channel(element) => element,
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Ref(_)
            | Type::Dynamic
            | Type::Variable(..)
            | Type::Quantified { .. }
            | Type::Named(..)
            | Type::Recursive(..) => TypeId::EMPTY,
        }
    }

    /// A primitive applied to variables.
    pub fn primitive_of<const N: usize>(
        &mut self,
        primitive: Primitive,
        operands: [VariableId; N],
    ) -> TermId {
        let operands = operands.map(|operand| self.variable(operand));
        self.primitive(primitive, operands.to_vec())
    }

    pub fn compare(
        &mut self,
        how: Comparison,
        ground: Ground,
        left: TermId,
        right: TermId,
    ) -> TermId {
        self.primitive(Primitive::Compare(how, ground), vec![left, right])
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: Vec<TermId>) -> TermId {
        let ty = TypeId::ground(primitive.signature().1);
        self.term(TermKind::Primitive { primitive, operands }, ty)
    }
}
