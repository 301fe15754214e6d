//! The typing rule of each form of term.

use lsubc_base::{Ground, HashSet, Quantifier, Symbol};

use super::Checker;
use crate::{
    Arm, Coercion, CoercionId, Term, TermId, TermKind, Type, TypeId, Unpacking, VariableId,
};

impl Checker<'_> {
    /// Whether the term's stated type follows from the stated types of its subterms.
    pub(super) fn obeys_rule(&self, id: TermId) -> bool {
        let program = self.program;
        let Term { ref kind, ty, .. } = program.terms[id];
        let is = |other| program.types.same(ty, other);
        let has_type = |term, ty| self.has_type(term, ty);
        let head_of = |term| program.types.head(program.type_of(term));
        let own_head = program.types.head(ty);
        let is_integer = |term| matches!(head_of(term), Type::Ground(Ground::Nat | Ground::Int));
        match *kind {
            TermKind::Variable(x) => self.scope.has(x, program) && is(program.variables[x].ty),
            TermKind::Literal(literal) => is(TypeId::ground(literal.ground())),
            TermKind::Lambda { parameter, body } => {
                self.is_function(id, program.variables[parameter].ty, program.type_of(body))
            }
            TermKind::Apply { function, argument } => {
                self.is_function(function, program.type_of(argument), ty)
            }
            TermKind::Coerce { coercion, operand } => {
                program.coercions[coercion].parameters == 0
                    && has_type(operand, program.coercions[coercion].from)
                    && is(program.coercions[coercion].to)
            }
            TermKind::TypeLambda { variable, body } => {
                self.is_lambda(body)
                    && self.opens(ty, Quantifier::All, variable, program.type_of(body))
            }
            TermKind::TypeApply { function, argument } => {
                self.is_instance(ty, program.type_of(function), Quantifier::All, argument)
            }
            TermKind::Pack { witness, contents } => {
                self.is_instance(program.type_of(contents), ty, Quantifier::Some, witness)
            }
            TermKind::Unpack { unpacking, body } => {
                self.unpacks(unpacking)
                    && has_type(body, ty)
                    && !self.mentions(ty, unpacking.variable)
            }
            TermKind::Coercion(coercion) => has_type(program.coercions[coercion].function, ty),
            TermKind::Let { variable, value, body } => {
                self.defines(variable, value) && has_type(body, ty)
            }
            TermKind::LetRec { ref group, body } => {
                group.iter().all(|&(f, value)| self.defines_function(f, value))
                    && has_type(body, ty)
            }
            TermKind::Sequence(ref terms) => terms.split_last().is_some_and(|(&last, effects)| {
                effects.iter().all(|&effect| has_type(effect, TypeId::UNIT)) && has_type(last, ty)
            }),
            TermKind::If { condition, then, otherwise } => {
                has_type(condition, TypeId::BOOL) && has_type(then, ty) && has_type(otherwise, ty)
            }
            TermKind::Record(ref fields) => {
                let Type::Record(types) = own_head else { return false };
                let mut pairs = fields.iter().zip(types.iter());
                types.len() == fields.len()
                    && pairs.all(|(&(k, t), (l, ty))| k == l && has_type(t, ty))
            }
            TermKind::Project { record, label } => {
                matches!(head_of(record), Type::Record(fields) if fields.get(label).is_some_and(is))
            }
            TermKind::Inject { label, payload } => {
                self.payload_type(ty, label).is_some_and(|case| has_type(payload, case))
            }
            TermKind::Case { subject, ref arms, default } => {
                self.covers(program.type_of(subject), arms, default, ty)
            }
            TermKind::Absurd(operand) => has_type(operand, TypeId::EMPTY),
            TermKind::Ref(contents) => matches!(*own_head, Type::Ref(t) if has_type(contents, t)),
            TermKind::Deref(cell) => matches!(*head_of(cell), Type::Ref(t) if is(t)),
            TermKind::Assign { cell, value } => {
                matches!(*head_of(cell), Type::Ref(t) if has_type(value, t)) && is(TypeId::UNIT)
            }
            TermKind::Primitive { primitive, ref operands } => {
                let (parameters, result) = primitive.signature();
                parameters.len() == operands.len()
                    && operands.iter().zip(parameters).all(|(&t, p)| has_type(t, TypeId::ground(p)))
                    && is(TypeId::ground(result))
            }
            TermKind::List(ref items) => {
                matches!(*own_head, Type::List(t) if items.iter().all(|&item| has_type(item, t)))
            }
            TermKind::Cons { head, tail } => {
                matches!(*own_head, Type::List(t) if has_type(head, t) && has_type(tail, ty))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                matches!(*head_of(subject), Type::List(t) if program.types.same(program.variables[head].ty, t))
                    && self.defines(tail, subject)
                    && has_type(empty, ty)
                    && has_type(nonempty, ty)
            }
            TermKind::Map { coercion, ref arguments, list } => {
                let Coercion { from, to, .. } = program.coercions[coercion];
                self.takes(coercion, arguments)
                    && matches!((head_of(list), own_head), (&Type::List(s), &Type::List(t))
                        if program.types.same(s, from) && program.types.same(t, to))
            }
            TermKind::NewArray { size, value } => {
                is_integer(size) && matches!(*own_head, Type::Array(t) if has_type(value, t))
            }
            TermKind::Length(array) => {
                matches!(head_of(array), Type::Array(_)) && is(TypeId::ground(Ground::Nat))
            }
            TermKind::Index { array, index } => {
                is_integer(index) && matches!(*head_of(array), Type::Array(t) if is(t))
            }
            TermKind::Update { array, index, value } => {
                is_integer(index)
                    && matches!(*head_of(array), Type::Array(t) if has_type(value, t))
                    && is(TypeId::UNIT)
            }
            TermKind::NewChannel => matches!(own_head, Type::Channel(_)),
            TermKind::Send { channel, message } => {
                matches!(*head_of(channel), Type::Channel(t) if has_type(message, t))
                    && is(TypeId::UNIT)
            }
            TermKind::Receive(channel) => matches!(*head_of(channel), Type::Channel(t) if is(t)),
            TermKind::Spawn(thunk) => {
                self.is_function(thunk, TypeId::UNIT, TypeId::UNIT) && is(TypeId::UNIT)
            }
            TermKind::Placeholder | TermKind::Fail(_) => true,
            TermKind::FailWith(_, detail) => has_type(detail, TypeId::ground(Ground::String)),
            TermKind::Uncatchable(term) => has_type(term, ty),
            TermKind::Try { body, handler } => has_type(body, ty) && has_type(handler, ty),
        }
    }

    /// Whether the arms of a `case` cover the subject's type, and each has the type `ty`.
    fn covers(&self, subject: TypeId, arms: &[Arm], default: Option<TermId>, ty: TypeId) -> bool {
        let labels: HashSet<_> = arms.iter().map(|arm| arm.label).collect();
        let head = self.program.types.head(subject);
        let binds_its_case = |arm: &Arm| {
            let bound = self.program.variables[arm.variable].ty;
            self.payload_type(subject, arm.label)
                .is_some_and(|case| self.program.types.same(case, bound))
                && self.hidden_by(subject, *arm).iter().all(|&hidden| !self.mentions(ty, hidden))
        };
        labels.len() == arms.len()
            && arms.iter().all(|arm| binds_its_case(arm) && self.has_type(arm.body, ty))
            && match default {
                Some(default) => {
                    matches!(head, Type::Variant(_) | Type::Dynamic) && self.has_type(default, ty)
                }
                None => matches!(head, Type::Variant(cases) if cases.len() == arms.len()),
            }
    }

    /// The type variables that an arm binds. Only an arm for a case of `Dynamic` binds any.
    pub(super) fn hidden_by(&self, subject: TypeId, arm: Arm) -> Vec<TypeId> {
        let types = &self.program.types;
        let mut hidden = types.free_variables(self.program.variables[arm.variable].ty).to_vec();
        hidden.retain(|&variable| {
            *types.head(subject) == Type::Dynamic && !self.scope.is_global(variable)
        });
        hidden
    }

    /// Whether `ty` is the body of `quantified`, with `argument` in the place of its variable.
    fn is_instance(
        &self,
        ty: TypeId,
        quantified: TypeId,
        wanted: Quantifier,
        argument: TypeId,
    ) -> bool {
        let types = &self.program.types;
        matches!(*types.head(quantified), Type::Quantified { quantifier, .. } if quantifier == wanted)
            && types.is_instance(ty, quantified, argument)
    }

    /// Whether `body` is what `quantified` gives when it is opened with a variable that it lacks.
    fn opens(
        &self,
        quantified: TypeId,
        wanted: Quantifier,
        variable: TypeId,
        body: TypeId,
    ) -> bool {
        matches!(self.program.types.written(variable), Type::Variable(..))
            && !self.mentions(quantified, variable)
            && self.is_instance(body, quantified, wanted, variable)
    }

    /// Whether the two variables have the types of the package's contents. The pair of those types
    /// has been interned if so.
    pub(super) fn unpacks(&self, Unpacking { variable, parts, package }: Unpacking) -> bool {
        let fields = parts
            .iter()
            .enumerate()
            .map(|(index, &part)| (Symbol::position(index), self.program.variables[part].ty));
        let contents = self.program.types.find(&Type::Record(fields.collect()));
        contents.is_some_and(|contents| {
            self.opens(self.program.type_of(package), Quantifier::Some, variable, contents)
        })
    }

    /// Whether there is an argument of the right type for each parameter of a coercion.
    fn takes(&self, coercion: CoercionId, arguments: &[TermId]) -> bool {
        let (parameters, _) = self.program.parameters_of(coercion);
        parameters.len() == arguments.len()
            && parameters
                .into_iter()
                .zip(arguments)
                .all(|(parameter, &argument)| self.defines(parameter, argument))
    }

    fn mentions(&self, ty: TypeId, variable: TypeId) -> bool {
        self.program.types.free_variables(ty).contains(&variable)
    }

    /// The type of a variant's payload under a label.
    fn payload_type(&self, variant: TypeId, label: Symbol) -> Option<TypeId> {
        match self.program.types.head(variant) {
            Type::Variant(cases) => cases.get(label),
            Type::Dynamic => self.program.dynamic.get(&label).copied(),
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Ref(_)
            | Type::List(_)
            | Type::Array(_)
            | Type::Channel(_)
            | Type::Named(..)
            | Type::Variable(..)
            | Type::Quantified { .. }
            | Type::Recursive(..) => None,
        }
    }

    fn has_type(&self, term: TermId, ty: TypeId) -> bool {
        self.program.types.same(self.program.type_of(term), ty)
    }

    pub(super) fn is_function(&self, term: TermId, from: TypeId, to: TypeId) -> bool {
        let types = &self.program.types;
        matches!(*types.head(self.program.type_of(term)), Type::Arrow(domain, result)
            if types.same(domain, from) && types.same(result, to))
    }

    pub(super) fn defines(&self, variable: VariableId, value: TermId) -> bool {
        self.has_type(value, self.program.variables[variable].ty)
    }

    pub(super) fn defines_function(&self, variable: VariableId, value: TermId) -> bool {
        self.is_lambda(value) && self.defines(variable, value)
    }

    pub(super) fn is_lambda(&self, term: TermId) -> bool {
        matches!(
            self.program.terms[term].kind,
            TermKind::Lambda { .. } | TermKind::TypeLambda { .. }
        )
    }
}
