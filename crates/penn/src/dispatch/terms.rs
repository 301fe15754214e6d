//! Chooses the translation of each typing rule.

use lsubc_base::descend;
use lsubc_stlc::TermId;
use lsubc_typing::{BindingId, Derivation, DerivationId, Operation, Rule};

use crate::Translator;

impl Translator<'_> {
    /// `⟦Γ ⊢ t : T⟧`
    pub(crate) fn term(&mut self, id: DerivationId) -> TermId {
        let term = descend(|| self.last_rule(id));
        self.target.at(term, self.source.derivations[id].span)
    }

    /// Translates a premise whose value is taken apart, and so is needed without its original.
    pub(crate) fn operand(&mut self, id: DerivationId) -> TermId {
        let term = self.term(id);
        self.strip_original(self.source.type_of(id), term)
    }

    /// Translates a use of a source variable.
    pub(crate) fn variable(&mut self, binding: BindingId) -> TermId {
        if self.source.is_assumed(binding) {
            return self.assumed_variable(binding);
        }
        let variable = self.t_var(binding);
        self.finish_access(self.variables[&binding], variable)
    }

    /// Translates a rule that makes a new value. A new value is its own original.
    fn introduce(&mut self, id: DerivationId, rule: impl FnOnce(&mut Self) -> TermId) -> TermId {
        let Derivation { ty, span, .. } = self.source.derivations[id];
        let bare = rule(self);
        let bare = self.target.at(bare, span);
        self.attach_original(ty, bare)
    }

    fn last_rule(&mut self, id: DerivationId) -> TermId {
        let Derivation { ref rule, ty, span } = self.source.derivations[id];
        match *rule {
            Rule::Variable(binding) => self.variable(binding),
            Rule::Abstraction { parameter, body } if self.is_lazy(ty) => {
                self.introduce(id, |this| this.lazy_t_abs(parameter, body))
            }
            Rule::Abstraction { parameter, body } => {
                self.introduce(id, |this| this.t_abs(parameter, body))
            }
            Rule::Application { function, argument } => {
                if let Some((error, text)) = self.source.as_error_with_text(id) {
                    self.error_with_text(error, text, ty)
                } else if self.is_lazy(self.source.type_of(function)) {
                    self.lazy_t_app(function, argument)
                } else {
                    self.t_app(function, argument)
                }
            }
            Rule::Record(ref fields) => self.introduce(id, |this| this.t_rcd(fields)),
            Rule::Projection { record, label } => self.t_proj(record, label),
            Rule::Subsumption { term, subtyping } => self.t_sub(term, subtyping),

            Rule::Literal(literal) => self.introduce(id, |this| this.t_lit(literal)),
            Rule::Primitive { primitive, ref operands } if primitive.never_returns() => {
                let call = self.t_prim(primitive, operands);
                let terms =
                    vec![self.target.at(call, span), self.fail(lsubc_base::Failure::Inert, ty)];
                self.target.sequence(terms)
            }
            Rule::Primitive { primitive, ref operands } => {
                self.introduce(id, |this| this.t_prim(primitive, operands))
            }
            Rule::Constant(expansion) => self.t_const(expansion),
            Rule::If { condition, then, otherwise } => self.t_if(condition, then, otherwise),
            Rule::And(left, right) => self.t_and(left, right),
            Rule::Or(left, right) => self.t_or(left, right),
            Rule::Ascription(term) => self.t_ascribe(term),
            Rule::Let { definition, body } => self.t_let(definition, body),
            Rule::Sequence(ref terms) => self.t_seq(terms),
            Rule::Fix(function) => self.t_fix(function, ty, span),
            Rule::LetRec { ref group, body } => self.t_letrec(group, body),
            Rule::Variant { label, payload } => {
                self.introduce(id, |this| this.t_variant(label, payload, ty))
            }
            Rule::Case { subject, ref arms, default } => self.t_case(subject, arms, default, ty),
            Rule::List(ref items) => self.introduce(id, |this| this.t_list(items, ty)),
            Rule::ListCase { subject, empty, head, tail, nonempty } => {
                self.t_list_case(subject, empty, [head, tail], nonempty)
            }
            Rule::Ref(contents) => self.introduce(id, |this| this.t_ref(contents, ty)),
            Rule::Deref(cell) => self.t_deref(cell, span),
            Rule::Assign { cell, value } => self.introduce(id, |this| this.t_assign(cell, value)),
            Rule::Operation { operation, ref operands } => self.operation(id, operation, operands),
            Rule::Overload { ref branches, ref parts } => self.t_overload(ty, branches, parts),
            Rule::Wrap(value) => self.introduce(id, |this| this.t_wrap(ty, value, span)),
            Rule::Unwrap(value) => self.t_unwrap(value),
            Rule::Cast { subject, axioms } => self.t_downcast(subject, axioms, ty, span),
            Rule::Test { subject, axioms, binding, then, otherwise } => {
                self.t_typetest(subject, axioms, binding, [then, otherwise])
            }
            Rule::TypeAbstraction { parameter, body } => {
                self.t_tabs(parameter, |this| this.term(body))
            }
            Rule::TypeApplication { function, bound, .. } => self.t_tapp(id, function, bound),
            Rule::Pack { bound, value } => self.t_pack(id, bound, value),
            Rule::Unpack { unpacking, body } => self.t_unpack(unpacking, body),
            Rule::Error => self.t_error(ty),
            Rule::Inert => self.t_inert(ty),
            Rule::Try { body, handler } => self.t_try(body, handler, ty),
            Rule::Unreachable(term) => self.t_unreachable(term),
        }
    }

    /// The built-in operations whose types are not all base types.
    fn operation(
        &mut self,
        id: DerivationId,
        operation: Operation,
        operands: &[DerivationId],
    ) -> TermId {
        let Derivation { ty, span, .. } = self.source.derivations[id];
        let first = operands[0];
        match operation {
            Operation::Cons => self.t_cons(first, operands[1]),
            Operation::Head => self.t_head(first, span),
            Operation::Tail => self.t_tail(first, span),
            Operation::IsNil => self.t_isnil(first, ty),
            Operation::NewArray => self.introduce(id, |this| this.t_array(first, operands[1], ty)),
            Operation::EmptyArray => self.introduce(id, |this| this.empty_array(first, ty)),
            Operation::Length => self.introduce(id, |this| this.t_length(first, ty)),
            Operation::Index => self.t_index(first, operands[1], span),
            Operation::Update => {
                self.introduce(id, |this| this.t_update(first, operands[1], operands[2], ty))
            }
            Operation::NewChannel => self.t_chan(first, ty, span),
            Operation::Send => self.introduce(id, |this| this.t_send(first, operands[1])),
            Operation::Receive => self.t_recv(first, span),
            Operation::Spawn => self.t_spawn(first, span),
            Operation::Arguments => self.arguments(first, ty),
            Operation::ReadLine => self.read_line(first, ty),
            Operation::Concat => self.introduce(id, |this| this.concat(first)),
            Operation::Split => self.split(first, operands[1], ty),
        }
    }
}
