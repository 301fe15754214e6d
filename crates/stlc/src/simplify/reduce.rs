//! Beta and eta reductions of a coercion's function, done in place.
//!
//! No reduction copies anything but a *path*, which is a variable under any number of projections.
//! No reduction drops, repeats or delays an effect. A declared coercion has no effects, so its call
//! is dropped if the result is unused, but the call is never made to run twice.

use lsubc_base::{HashSet, Primitive, Symbol, descend};

use crate::{Arm, CoercionId, Program, TermId, TermKind, Unpacking, VariableId};

impl Program {
    /// Reduces under a lambda until nothing applies.
    pub(super) fn reduce(&mut self, function: TermId) {
        let body = self.terms[function].kind.subterms()[0];
        while self.pass(body) {}
    }

    /// Reduces each term once or more, from the root down, and says whether any changed.
    fn pass(&mut self, term: TermId) -> bool {
        let mut has_changed = false;
        while let Some(simpler) = self.contract(term) {
            self.overwrite(term, simpler);
            has_changed = true;
        }
        // The lambda under a type abstraction must stay one, so it is not η-reduced.
        for subterm in self.terms[self.under_type_lambda(term)].kind.subterms() {
            has_changed |= descend(|| self.pass(subterm));
        }
        has_changed
    }

    fn overwrite(&mut self, place: TermId, term: TermId) {
        self.terms[place].kind = self.terms[term].kind.clone();
    }

    /// The result of one reduction at the root of the term, if any applies.
    fn contract(&mut self, term: TermId) -> Option<TermId> {
        if let Some(floated) = self.float_let(term) {
            return Some(floated);
        }
        let simpler = match self.terms[term].kind.clone() {
            TermKind::Apply { function, argument } => {
                let TermKind::Lambda { parameter, body } = self.terms[function].kind else {
                    return None;
                };
                self.let_in(parameter, argument, body)
            }
            TermKind::Let { variable, value, body } => self.inline_let(variable, value, body)?,
            TermKind::Project { record, label } => self.projection(record, label)?,
            TermKind::Case { subject, arms, default: None } => {
                let same = self.eta_variant(term, subject, &arms);
                same.or_else(|| self.known_case(subject, &arms))?
            }
            TermKind::Lambda { parameter, body } => self.eta_function(parameter, body)?,
            TermKind::Record(fields) => self.eta_record(term, &fields)?,
            TermKind::Map { coercion, arguments, list }
                if arguments.is_empty() && self.is_identity(coercion) =>
            {
                list
            }
            TermKind::Variable(_)
            | TermKind::Literal(_)
            | TermKind::Coerce { .. }
            | TermKind::LetRec { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Coercion(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::ListCase { .. }
            | TermKind::Map { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => return None,
        };
        Some(simpler)
    }

    /// Turns `(let x = t in u).l` into `let x = t in u.l`, which may expose a redex. The same goes
    /// for a `let` in the function of a call, the subject of a `case` or the value of another
    /// `let`.
    fn float_let(&mut self, term: TermId) -> Option<TermId> {
        let (TermKind::Let { value: first, .. }
        | TermKind::Apply { function: first, .. }
        | TermKind::Project { record: first, .. }
        | TermKind::Case { subject: first, .. }) = self.terms[term].kind
        else {
            return None;
        };
        let TermKind::Let { variable, value, body } = self.terms[first].kind else { return None };
        self.overwrite(first, body);
        let rest = self.terms.push(self.terms[term].clone());
        Some(self.let_in(variable, value, rest))
    }

    /// Removes `let variable = value in body` by substitution, if that is safe. Otherwise it tries
    /// to split a record into a `let` for each field.
    fn inline_let(&mut self, variable: VariableId, value: TermId, body: TermId) -> Option<TermId> {
        let uses: Vec<_> =
            self.descendants(body).filter(|&term| self.is_variable(term, variable)).collect();
        let may_move = match uses[..] {
            _ if self.is_path(value) => true,
            [] => self.is_pure(value),
            [only] => self.may_move(value, only, body),
            _ => false,
        };
        if !may_move {
            return self.split_record(variable, value, body, uses.len());
        }
        for place in uses {
            let value = self.copy_path(value);
            self.overwrite(place, value);
        }
        Some(body)
    }

    /// Whether `value` may be evaluated at `place`, a subterm of `body`, instead of before `body`.
    fn may_move(&self, value: TermId, place: TermId, body: TermId) -> bool {
        if matches!(self.terms[value].kind, TermKind::Lambda { .. } | TermKind::Literal(_)) {
            return true;
        }
        let is_pure = self.is_pure(value);
        let children = |kind: &TermKind| {
            // A call that may fail must stay outside `uncatchable`, where a `try` can catch it.
            let is_barrier = !is_pure && matches!(kind, TermKind::Uncatchable(_));
            if is_barrier { Vec::new() } else { always_evaluated(kind) }
        };
        self.walk(body, children).any(|term| term == place) && (is_pure || self.is_pure(body))
    }

    /// Binds the fields of a record one by one, if all its `uses` are projections.
    fn split_record(
        &mut self,
        record: VariableId,
        value: TermId,
        body: TermId,
        uses: usize,
    ) -> Option<TermId> {
        let TermKind::Record(fields) = self.terms[value].kind.clone() else { return None };
        let projections = self.descendants(body).filter_map(|term| {
            let TermKind::Project { record: from, label } = self.terms[term].kind else {
                return None;
            };
            self.is_variable(from, record).then_some((label, term))
        });
        let projections: Vec<_> = projections.collect();
        if projections.len() < uses {
            return None;
        }
        Some(fields.into_iter().rfold(body, |body, (label, field)| {
            let variable = self.declare("y", self.type_of(field));
            for &(_, place) in projections.iter().filter(|&&(wanted, _)| wanted == label) {
                self.terms[place].kind = TermKind::Variable(variable);
            }
            self.let_in(variable, field, body)
        }))
    }

    /// `{…, l=t, …}.l` is `t`.
    fn projection(&self, record: TermId, label: Symbol) -> Option<TermId> {
        let TermKind::Record(ref fields) = self.terms[record].kind else { return None };
        let &(_, field) = fields.iter().find(|&&(found, _)| found == label)?;
        fields.iter().all(|&(_, other)| other == field || self.is_pure(other)).then_some(field)
    }

    /// A `case` on an injection reduces to the matching arm. Likewise, two nested `case`s fuse into
    /// one if each arm of the inner `case` injects at a different label.
    fn known_case(&mut self, subject: TermId, arms: &[Arm]) -> Option<TermId> {
        let chosen = |this: &Self, term: TermId| {
            let TermKind::Inject { label, payload } = this.terms[term].kind else { return None };
            Some((*arms.iter().find(|arm| arm.label == label)?, payload))
        };
        if let Some((arm, payload)) = chosen(self, subject) {
            return Some(self.let_in(arm.variable, payload, arm.body));
        }
        let TermKind::Case { subject, arms: mut inner, default: None } =
            self.terms[subject].kind.clone()
        else {
            return None;
        };
        let choices: Vec<_> =
            inner.iter().map(|arm| chosen(self, arm.body)).collect::<Option<_>>()?;
        let labels: HashSet<_> = choices.iter().map(|(arm, _)| arm.label).collect();
        if labels.len() < choices.len() {
            return None;
        }
        for (inner, (outer, payload)) in inner.iter_mut().zip(choices) {
            inner.body = self.let_in(outer.variable, payload, outer.body);
        }
        Some(self.case(subject, inner, self.type_of(arms.first()?.body)))
    }

    /// `case v of <lᵢ=x> ⇒ <lᵢ=x>` is `v`, if the two have the same type.
    fn eta_variant(&self, term: TermId, subject: TermId, arms: &[Arm]) -> Option<TermId> {
        let is_kept = |arm: &Arm| {
            matches!(self.terms[arm.body].kind, TermKind::Inject { label, payload }
                if label == arm.label && self.is_variable(payload, arm.variable))
        };
        (self.have_same_type(term, subject) && arms.iter().all(is_kept)).then_some(subject)
    }

    /// `{lᵢ = r.lᵢ}` is `r`, if the two have the same type.
    fn eta_record(&self, term: TermId, fields: &[(Symbol, TermId)]) -> Option<TermId> {
        let source = |&(label, field): &(Symbol, TermId)| {
            let TermKind::Project { record, label: taken } = self.terms[field].kind else {
                return None;
            };
            (taken == label).then_some(record)
        };
        let first = source(fields.first()?)?;
        let is_kept = |field| source(field).is_some_and(|other| self.is_same_path(first, other));
        (self.have_same_type(term, first) && fields.iter().all(is_kept)).then_some(first)
    }

    /// `λx. f x` is `f`.
    fn eta_function(&self, parameter: VariableId, body: TermId) -> Option<TermId> {
        let TermKind::Apply { function, argument } = self.terms[body].kind else { return None };
        // With recursive types, the path can start from the parameter, as in `λx. x.f x`.
        let is_closed =
            || self.descendants(function).all(|term| !self.is_variable(term, parameter));
        (self.is_variable(argument, parameter) && self.is_path(function) && is_closed())
            .then_some(function)
    }

    fn is_identity(&self, coercion: CoercionId) -> bool {
        matches!(self.terms[self.coercions[coercion].function].kind,
            TermKind::Lambda { parameter, body } if self.is_variable(body, parameter))
    }

    fn have_same_type(&self, left: TermId, right: TermId) -> bool {
        self.types.same(self.type_of(left), self.type_of(right))
    }

    fn is_variable(&self, term: TermId, variable: VariableId) -> bool {
        matches!(self.terms[term].kind, TermKind::Variable(found) if found == variable)
    }

    /// Whether the term is a variable under any number of projections.
    fn is_path(&self, term: TermId) -> bool {
        self.is_same_path(term, term)
    }

    fn is_same_path(&self, mut left: TermId, mut right: TermId) -> bool {
        while let TermKind::Project { record: first, label } = self.terms[left].kind
            && let TermKind::Project { record: second, label: other } = self.terms[right].kind
            && label == other
        {
            (left, right) = (first, second);
        }
        let TermKind::Variable(variable) = self.terms[left].kind else { return false };
        self.is_variable(right, variable)
    }

    /// Terms form a tree, so each use of a path needs projections of its own.
    fn copy_path(&mut self, term: TermId) -> TermId {
        let mut copy = self.terms[term].clone();
        if let TermKind::Project { record, .. } = &mut copy.kind {
            *record = descend(|| self.copy_path(*record));
        }
        self.terms.push(copy)
    }

    /// Whether evaluating the term does nothing but make a value.
    fn is_pure(&self, root: TermId) -> bool {
        let children = |kind: &TermKind| {
            if matches!(kind, TermKind::Lambda { .. }) { Vec::new() } else { kind.subterms() }
        };
        // The only pure calls are those of declared coercions, which stand directly under
        // `uncatchable`.
        let mut declared = HashSet::default();
        self.walk(root, children).all(|term| match self.terms[term].kind {
            TermKind::Uncatchable(call) => declared.insert(call),
            TermKind::Apply { .. } => declared.contains(&term),
            TermKind::Primitive { primitive, .. } => {
                matches!(primitive, Primitive::NatToInt | Primitive::IntToFloat)
            }
            TermKind::Variable(_)
            | TermKind::Literal(_)
            | TermKind::Lambda { .. }
            | TermKind::Coerce { .. }
            | TermKind::Map { .. }
            | TermKind::Let { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Coercion(_) => true,
            TermKind::LetRec { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::ListCase { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Try { .. } => false,
        })
    }
}

/// The subterms that run exactly once when the term does.
fn always_evaluated(kind: &TermKind) -> Vec<TermId> {
    match *kind {
        TermKind::Lambda { .. } | TermKind::LetRec { .. } | TermKind::Try { .. } => Vec::new(),
        TermKind::Case { subject: first, .. }
        | TermKind::ListCase { subject: first, .. }
        | TermKind::Unpack { unpacking: Unpacking { package: first, .. }, .. }
        | TermKind::If { condition: first, .. } => vec![first],
        TermKind::Variable(_)
        | TermKind::Literal(_)
        | TermKind::Apply { .. }
        | TermKind::Coerce { .. }
        | TermKind::Let { .. }
        | TermKind::Sequence(_)
        | TermKind::Record(_)
        | TermKind::Project { .. }
        | TermKind::Inject { .. }
        | TermKind::Absurd(_)
        | TermKind::Ref(_)
        | TermKind::Deref(_)
        | TermKind::Assign { .. }
        | TermKind::Primitive { .. }
        | TermKind::List(_)
        | TermKind::Cons { .. }
        | TermKind::Map { .. }
        | TermKind::NewArray { .. }
        | TermKind::Length(_)
        | TermKind::Index { .. }
        | TermKind::Update { .. }
        | TermKind::NewChannel
        | TermKind::Placeholder
        | TermKind::Send { .. }
        | TermKind::Receive(_)
        | TermKind::Spawn(_)
        | TermKind::Fail(_)
        | TermKind::TypeLambda { .. }
        | TermKind::TypeApply { .. }
        | TermKind::Pack { .. }
        | TermKind::Coercion(_)
        | TermKind::FailWith(..)
        | TermKind::Uncatchable(_) => kind.subterms(),
    }
}
