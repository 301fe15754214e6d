//! First-class type abstractions, and packages.
//!
//! Such an abstraction may be applied anywhere, so it becomes a function that *chooses* an instance
//! by key. An opening likewise chooses a copy of its body by the key of the package:
//!
//! ```text
//! ΛX. λc. t                  λk. case k of <[1]=_> ⇒ <[1]=λc. t₁> | <[2]=_> ⇒ <[2]=λc. t₂>
//! f [Nat] c                  (case f <[1]=unit> of <[1]=g> ⇒ g) c
//! {*Nat, p}                  <[1]=p>
//! let {X, x} = q in u        case q of <[1]=x> ⇒ u₁ | <[2]=x> ⇒ u₂
//! ```
//!
//! A choice gets an arm for each key that [reaches](super::classes) it. So these terms are
//! [written last](super::dispatch), and until then a placeholder stands for each. Where only one key is possible, there is
//! nothing to choose, and the labels are left out.

use lsubc_base::{Literal, PrimaryMap, Quantifier, Span, Symbol, handle};
use lsubc_stlc::{TermId, TermKind, Type, TypeId, Unpacking, VariableId};

use super::definitions::{Argument, DefinitionId, Supply};
use super::frames::{FrameId, Frames};
use super::keys::{Key, KeyId};
use super::{Cause, Copier, OverBudget};

handle!(pub ChoiceId, "choice");

#[derive(Default)]
pub(super) struct Choices {
    pub all: PrimaryMap<ChoiceId, Choice>,
    pub uses: Vec<(TermId, Use)>,
}

pub(super) struct Choice {
    pub placeholder: TermId,
    pub frame: FrameId,
    /// The `TypeLambda` or `Unpack` of the original.
    pub original: TermId,
    pub form: Form,
    pub specialised: Vec<(KeyId, Branch)>,
    /// The one generic copy, and the keys that share it.
    pub generic: Option<Branch>,
    pub others: Vec<KeyId>,
}

#[derive(Clone)]
pub(super) enum Form {
    Abstraction,
    /// An abstraction of a definition, which has been given its earlier arguments.
    Partial(DefinitionId, Vec<Argument>),
    /// The opening of this package.
    Opening(TermId),
}

/// The body of a choice at one key. An opening first binds `contents` to the package's pair.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub contents: Option<VariableId>,
    pub body: TermId,
}

/// The other terms whose form depends on how many keys a class ends up with.
pub(super) enum Use {
    Instance(TermId, KeyId),
    Pack(TermId, KeyId),
    /// The contents of a package that has one of these keys.
    Contents(TermId, Vec<KeyId>),
}

impl Copier<'_> {
    /// The function and the coercion of `function [A] coercion`.
    pub(super) fn as_type_application(&self, term: TermId) -> Option<(TermId, TermId)> {
        let TermKind::Apply { function, argument } = self.source.terms[term].kind else {
            return None;
        };
        let TermKind::TypeApply { function, .. } = self.source.terms[function].kind else {
            return None;
        };
        Some((function, argument))
    }

    pub(super) fn type_application(
        &mut self,
        frame: FrameId,
        site: TermId,
        [function, coercion]: [TermId; 2],
        ty: TypeId,
    ) -> TermId {
        let (function, key) = (self.copy(frame, function), self.key(frame, site, coercion));
        let instance = self.placeholder(ty, Use::Instance(function, key.id()));
        self.classes.holds_at(function, (Quantifier::All, key.id()), instance);
        self.abstracted.extend(key.id().is_none().then_some(ty));
        self.classes.add_key(function, Quantifier::All, key);
        let argument = self.copy(frame, coercion);
        self.emit(
            TermKind::Apply { function: instance, argument },
            ty,
            self.source.terms[site].span,
        )
    }

    pub(super) fn pack(
        &mut self,
        frame: FrameId,
        site: TermId,
        contents: TermId,
        ty: TypeId,
    ) -> TermId {
        let key = self.key(frame, site, self.source.terms[contents].kind.subterms()[0]);
        let contents = self.copy(frame, contents);
        let package = self.placeholder(ty, Use::Pack(contents, key.id()));
        self.abstracted.push(self.output.type_of(contents));
        self.classes.holds_at(package, (Quantifier::Some, key.id()), contents);
        self.classes.add_key(package, Quantifier::Some, key);
        package
    }

    pub(super) fn abstraction(&mut self, frame: FrameId, original: TermId, ty: TypeId) -> TermId {
        self.choice(frame, original, Form::Abstraction, ty)
    }

    pub(super) fn partial_abstraction(
        &mut self,
        definition: DefinitionId,
        arguments: Vec<Argument>,
        ty: TypeId,
    ) -> TermId {
        let (frame, original) = self.next_abstraction(definition, &arguments);
        self.choice(frame, original, Form::Partial(definition, arguments), ty)
    }

    pub(super) fn opening(
        &mut self,
        frame: FrameId,
        original: TermId,
        package: TermId,
        ty: TypeId,
    ) -> TermId {
        let package = self.copy(frame, package);
        self.choice(frame, original, Form::Opening(package), ty)
    }

    /// The rest of the program cannot be copied for each key. But only the packages of the commands
    /// so far can come here, and usually they have one key between them.
    pub(super) fn unpack_command(
        &mut self,
        Unpacking { variable, parts, package }: Unpacking,
        span: Span,
    ) -> Result<Unpacking, OverBudget> {
        let package = self.copy(Frames::ROOT, package);
        self.catch_up()?;
        let keys: Vec<_> = self.classes.keys(package, Quantifier::Some).cloned().collect();
        let key = match &keys[..] {
            [only] => only.clone(),
            _ => Key::Generic(Cause::SeveralPackages, span),
        };
        if !keys.is_empty() {
            self.report(Frames::ROOT, span, &key);
        }
        self.frames.bind_type(Frames::ROOT, variable, key.clone());
        let copies = parts.map(|part| self.bind(Frames::ROOT, part));
        self.bind_key(Frames::ROOT, (variable, parts[0]), &key);
        let ty = self.output.type_of(package);
        let contents =
            self.placeholder(ty, Use::Contents(package, keys.iter().map(Key::id).collect()));
        keys.iter()
            .for_each(|key| self.classes.holds_at(package, (Quantifier::Some, key.id()), contents));
        for (position, copy) in copies.into_iter().enumerate() {
            let part = self.part(contents, position, copy);
            self.classes.define(copy, part);
        }
        Ok(Unpacking { variable, parts: copies, package: contents })
    }

    fn choice(&mut self, frame: FrameId, original: TermId, form: Form, ty: TypeId) -> TermId {
        let placeholder =
            self.emit(TermKind::Literal(Literal::Unit), ty, self.source.terms[original].span);
        let (subject, quantifier) = match form {
            Form::Abstraction | Form::Partial(..) => (placeholder, Quantifier::All),
            Form::Opening(package) => (package, Quantifier::Some),
        };
        let (specialised, generic, others) = Default::default();
        let choice = self.choices.all.push(Choice {
            placeholder,
            frame,
            original,
            form,
            specialised,
            generic,
            others,
        });
        self.classes.add_choice(subject, quantifier, choice);
        placeholder
    }

    fn placeholder(&mut self, ty: TypeId, role: Use) -> TermId {
        let placeholder = self.emit(TermKind::Literal(Literal::Unit), ty, Span::default());
        self.choices.uses.push((placeholder, role));
        placeholder
    }

    /// Gives a choice an arm for a key that has reached it.
    pub(super) fn add_arm(&mut self, id: ChoiceId, key: Key) {
        let Choice { placeholder, frame, original, ref form, .. } = self.choices.all[id];
        let (form, span, wanted) = (form.clone(), self.source.terms[original].span, key.id());
        let key = match wanted {
            Some(_) if !self.suits(frame, original, &key) => Key::Generic(Cause::UnknownType, span),
            Some(_) if !self.may_specialise(original) => Key::Generic(Cause::Budget, span),
            Some(_) | None => key,
        };
        let shared = self.choices.all[id].generic.filter(|_| key.id().is_none());
        let copy = shared.unwrap_or_else(|| self.copy_choice(frame, original, &form, &key));
        let choice = &mut self.choices.all[id];
        if key.id().is_some() {
            choice.specialised.push((wanted, copy));
        } else {
            choice.generic = Some(copy);
            choice.others.push(wanted);
        }
        if let (Form::Opening(package), Some(contents)) = (form, copy.contents) {
            let contents = self.variable(contents);
            self.classes.holds_at(package, (Quantifier::Some, wanted), contents);
            self.classes.same_value(placeholder, copy.body);
        } else {
            self.classes.holds_at(placeholder, (Quantifier::All, wanted), copy.body);
        }
    }

    /// The type variable and the coercion that a choice binds, and the term that they are bound in.
    fn parts_of(&self, original: TermId) -> ((TypeId, VariableId), TermId) {
        if let TermKind::Unpack { unpacking, body } = self.source.terms[original].kind {
            return ((unpacking.variable, unpacking.parts[0]), body);
        }
        self.as_abstraction(original).expect("a choice is an abstraction or an opening")
    }

    /// Whether a key is for the bound of this choice. Generic code can put values of different
    /// types into one class, and a copy for the wrong bound would be ill typed.
    fn suits(&mut self, frame: FrameId, original: TermId, key: &Key) -> bool {
        let ((_, c), _) = self.parts_of(original);
        let Type::Arrow(_, bound) = *self.source.types.head(self.source.variables[c].ty) else {
            return false;
        };
        let bound = self.ty(frame, bound);
        key.id().is_some_and(|coercion| {
            self.output.types.same(self.output.coercions[coercion].to, bound)
        })
    }

    fn copy_choice(&mut self, outer: FrameId, original: TermId, form: &Form, key: &Key) -> Branch {
        let ((parameter, body), span) = (self.parts_of(original), self.source.terms[original].span);
        let frame = self.frames.inside(outer, None);
        let c = self.bind_key(frame, parameter, key);
        if !matches!(form, Form::Partial(..)) {
            self.report(frame, span, key);
        }
        if let TermKind::Unpack { unpacking, .. } = self.source.terms[original].kind {
            let x = self.bind(frame, unpacking.parts[1]);
            let (contents, body) = (
                self.output.declare("contents", self.output.variables[x].ty),
                self.copy(frame, body),
            );
            let body = c.map(|c| (0, c)).into_iter().chain([(1, x)]).rfold(
                body,
                |body, (position, variable)| {
                    let pair = self.variable(contents);
                    let value = self.part(pair, position, variable);
                    self.emit(
                        TermKind::Let { variable, value, body },
                        self.output.type_of(body),
                        span,
                    )
                },
            );
            return Branch { contents: Some(contents), body };
        }
        let c = c.unwrap_or_else(|| self.output.declare("_", TypeId::UNIT));
        let body = if let Form::Partial(definition, earlier) = form {
            let last = Argument { key: key.clone(), coercion: Supply::Variable(c) };
            let ty = self.ty(frame, self.source.type_of(body));
            self.apply_definition(*definition, [&earlier[..], &[last]].concat(), ty, span)
        } else {
            self.copy(frame, body)
        };
        let instance = self.lambda(c, body);
        Branch { contents: None, body: self.output.at(instance, span) }
    }

    /// The part of a package's pair that a variable is to be bound to.
    fn part(&mut self, pair: TermId, position: usize, variable: VariableId) -> TermId {
        let projection = TermKind::Project { record: pair, label: Symbol::position(position) };
        self.emit(projection, self.output.variables[variable].ty, Span::default())
    }
}
