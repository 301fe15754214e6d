//! `⟦Γ ⊢ t : T⟧`, the translation of typing derivations to terms of type `⟦T⟧`.
//!
//! T-Sub becomes the application of a coercion. The other rules become the term that they typed.

use lsubc_base::{Failure, Literal, Span, descend};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{Arm, BindingId, Declared, Definition, Derivation, DerivationId, Rule, TypeId};

use crate::{Access, Translator};

impl Translator<'_> {
    pub(crate) fn term(&mut self, id: DerivationId) -> TermId {
        let term = descend(|| self.rule(id));
        self.target.at(term, self.source.derivations[id].span)
    }

    /// A premise that its rule takes apart, and so needs without what it carries.
    pub(crate) fn operand(&mut self, id: DerivationId) -> TermId {
        let term = self.term(id);
        self.see(self.source.type_of(id), term)
    }

    fn rule(&mut self, id: DerivationId) -> TermId {
        let Derivation { ref rule, ty, span } = self.source.derivations[id];
        match *rule {
            // The coercion is applied to the term, not substituted, so the term runs once.
            Rule::Subsumption { term, subtyping } => {
                let (operand, coercion) = (self.term(term), self.coercion(subtyping));
                self.target.coerce(coercion, operand)
            }
            Rule::Variable(binding) => self.variable(binding),
            Rule::Overload { ref branches, ref parts } => self.overload(ty, branches, parts),
            Rule::Constant(term) | Rule::Ascription(term) | Rule::Unreachable(term) => {
                self.term(term)
            }
            Rule::Application { function, argument } => {
                let arrow = self.source.type_of(function);
                let (function, argument) = (self.operand(function), self.term(argument));
                self.apply(arrow, function, argument)
            }
            Rule::Let { definition, body } => {
                let ((variable, value), body) = (self.definition(definition), self.term(body));
                self.target.let_in(variable, value, body)
            }
            Rule::LetRec { ref group, body } => self.letrec_in(group, body),
            Rule::Fix(function) => self.fix(function, ty, span),
            Rule::Sequence(ref terms) => self.sequence(terms),
            Rule::If { condition, then, otherwise } => {
                let (condition, then, otherwise) =
                    (self.operand(condition), self.term(then), self.term(otherwise));
                self.target.conditional(condition, then, otherwise)
            }
            Rule::And(left, right) => self.connective(left, right, false),
            Rule::Or(left, right) => self.connective(left, right, true),
            Rule::Projection { record, label } => {
                let record = self.operand(record);
                self.target.project(record, label)
            }
            Rule::Case { subject, ref arms, default } => self.case(subject, arms, default, ty),
            Rule::ListCase { subject, empty, head, tail, nonempty } => {
                let (subject, empty) = (self.term(subject), self.term(empty));
                let (pattern, nonempty) = ([self.bind(head), self.bind(tail)], self.term(nonempty));
                self.target.list_case(subject, empty, pattern, nonempty)
            }
            Rule::Deref(cell) => {
                let translated = self.operand(cell);
                self.read(self.source.type_of(cell), translated, span)
            }
            Rule::Operation { operation, ref operands } => {
                self.operation(operation, operands, ty, span)
            }
            Rule::Unwrap(value) => self.operand(value),
            Rule::Cast { subject, .. } => self.cast(id, subject),
            Rule::Test { subject, binding, then, otherwise, .. } => {
                self.type_test(id, subject, binding, [then, otherwise])
            }
            Rule::Error => self.fail(Failure::Error, ty),
            Rule::Inert => self.fail(Failure::Inert, ty),
            Rule::Try { body, handler } => {
                let (body, handler, ty) = (self.term(body), self.term(handler), self.ty(ty));
                self.target.term(TermKind::Try { body, handler }, ty)
            }
            _ => {
                let seen = self.introduction(id);
                let seen = self.target.at(seen, span);
                self.build(ty, seen)
            }
        }
    }

    /// The rules that make a new value.
    fn introduction(&mut self, id: DerivationId) -> TermId {
        let Derivation { ref rule, ty, span } = self.source.derivations[id];
        match *rule {
            Rule::Literal(literal) => self.target.literal(literal),
            Rule::Primitive { primitive, ref operands } => {
                let operands = operands.iter().map(|&operand| self.operand(operand)).collect();
                self.target.primitive(primitive, operands)
            }
            Rule::Abstraction { parameter, body } => {
                let parameter = self.bind_as(parameter, self.is_lazy(ty));
                let body = self.term(body);
                self.target.lambda(parameter, body)
            }
            Rule::Record(ref fields) => {
                let fields =
                    fields.iter().map(|&(label, field)| (label, self.term(field))).collect();
                self.target.record(fields)
            }
            Rule::Variant { label, payload } => {
                let (payload, ty) = (self.term(payload), self.ty(ty));
                self.target.inject(label, payload, ty)
            }
            Rule::List(ref items) => {
                let (items, element) = (self.terms(items), self.ty(self.applied(ty).1));
                self.target.list(items, element)
            }
            Rule::Ref(contents) => {
                let contents = self.term(contents);
                let contents = self.store(self.applied(ty).1, contents);
                self.target.reference(contents)
            }
            Rule::Assign { cell, value } => {
                let (translated, value) = (self.operand(cell), self.term(value));
                self.write(self.source.type_of(cell), translated, value)
            }
            Rule::Wrap(value) => self.wrap(ty, value, span),
            _ => unreachable!("the other rules make no value of their own"),
        }
    }

    /// `X t` is `t`, once it has passed the predicate of `X`.
    fn wrap(&mut self, ty: TypeId, value: DerivationId, span: Span) -> TermId {
        let value = self.term(value);
        let Some(Declared { name, predicate: Some(predicate), .. }) =
            self.source.types().declaration(ty)
        else {
            return value;
        };
        self.share("value", value, |this, value| {
            let [tested, passed] = [value; 2].map(|value| this.target.variable(value));
            let holds = this.call_binding(predicate, tested);
            let holds = this.target.at(holds, span);
            let holds = this.see(TypeId::BOOL, holds);
            let refused = this
                .target
                .term(TermKind::Fail(Failure::Refinement(name)), this.target.type_of(passed));
            let refused = this.target.at(refused, span);
            this.target.conditional(holds, passed, refused)
        })
    }

    fn sequence(&mut self, terms: &[DerivationId]) -> TermId {
        let last = terms.len() - 1;
        let terms = terms
            .iter()
            .enumerate()
            .map(|(index, &term)| if index == last { self.term(term) } else { self.operand(term) });
        let terms = terms.collect();
        self.target.sequence(terms)
    }

    fn terms(&mut self, derivations: &[DerivationId]) -> Vec<TermId> {
        derivations.iter().map(|&derivation| self.term(derivation)).collect()
    }

    pub(crate) fn fail(&mut self, failure: Failure, ty: TypeId) -> TermId {
        let ty = self.ty(ty);
        self.target.term(TermKind::Fail(failure), ty)
    }

    /// A target variable for a source variable, with the same name.
    pub(crate) fn bind(&mut self, binding: BindingId) -> VariableId {
        self.bind_as(binding, false)
    }

    pub(crate) fn bind_as(&mut self, id: BindingId, is_thunk: bool) -> VariableId {
        let binding = self.source.bindings[id];
        let ty = if is_thunk { self.thunk(binding.ty) } else { self.ty(binding.ty) };
        let variable = self.target.declare(binding.name.as_str(), ty);
        self.variables.insert(id, Access { variable, is_thunk, subsumption: None });
        variable
    }

    pub(crate) fn definition(&mut self, definition: Definition) -> (VariableId, TermId) {
        let value = self.term(definition.value);
        (self.bind(definition.binding), value)
    }

    fn variable(&mut self, id: BindingId) -> TermId {
        if self.source.is_assumed(id) {
            let binding = self.source.bindings[id];
            return self.fail(Failure::Assumption(binding.name), binding.ty);
        }
        self.access(self.variables[&id])
    }

    pub(crate) fn access(&mut self, access: Access) -> TermId {
        let mut term = self.target.variable(access.variable);
        if access.is_thunk {
            term = self.target.force(term);
        }
        self.coerce(access.subsumption, term)
    }

    /// The call of a function of the source type `arrow`. Evaluation is by value even where the
    /// function takes a thunk: only `fix` passes one that has work left to do.
    pub(crate) fn apply(&mut self, arrow: TypeId, function: TermId, argument: TermId) -> TermId {
        if !self.is_lazy(arrow) {
            return self.target.apply(function, argument);
        }
        let thunk = self.share("argument", argument, |this, argument| {
            let argument = this.target.variable(argument);
            this.target.delay(argument)
        });
        self.target.apply(function, thunk)
    }

    /// The call of a predicate or of an axiom's function.
    pub(crate) fn call_binding(&mut self, binding: BindingId, argument: TermId) -> TermId {
        let (arrow, function) = (self.source.bindings[binding].ty, self.variable(binding));
        let function = self.see(arrow, function);
        self.apply(arrow, function, argument)
    }

    /// `&&` or `||`, which is `decisive` at once if its left operand is.
    fn connective(&mut self, left: DerivationId, right: DerivationId, decisive: bool) -> TermId {
        let (left, right) = (self.operand(left), self.term(right));
        let decided = self.target.literal(Literal::Bool(decisive));
        let decided = self.build(TypeId::BOOL, decided);
        let (then, otherwise) = if decisive { (decided, right) } else { (right, decided) };
        self.target.conditional(left, then, otherwise)
    }

    fn case(
        &mut self,
        subject: DerivationId,
        arms: &[Arm],
        default: Option<DerivationId>,
        ty: TypeId,
    ) -> TermId {
        let subject = self.term(subject);
        let arms = arms.iter().map(|&Arm { label, binding, body }| stlc::Arm {
            label,
            variable: self.bind(binding),
            body: self.term(body),
        });
        let arms = arms.collect();
        let (default, ty) = (default.map(|default| self.term(default)), self.ty(ty));
        self.target.term(TermKind::Case { subject, arms, default }, ty)
    }
}
