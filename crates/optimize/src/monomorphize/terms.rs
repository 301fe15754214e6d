//! Copies commands and terms.

use lsubc_base::{Literal, Span, descend};
use lsubc_stlc::{CommandKind, TargetCommand, Term, TermId, TermKind, Type, TypeId, VariableId};

use super::definitions::Home;
use super::frames::{FrameId, Frames, Meaning};
use super::{Copier, Job, OverBudget};

impl Copier<'_> {
    pub(super) fn commands(&mut self) -> Result<(), OverBudget> {
        for (index, TargetCommand { kind, span }) in self.source.commands.iter().enumerate() {
            let kind = self.command(kind, index, *span)?;
            self.output.commands.push(TargetCommand { kind, span: *span });
        }
        self.catch_up()
    }

    fn command(
        &mut self,
        command: &CommandKind,
        index: usize,
        span: Span,
    ) -> Result<CommandKind, OverBudget> {
        let root = Frames::ROOT;
        Ok(match *command {
            CommandKind::Evaluate { term, printer } => {
                let (term, printer) =
                    (self.copy(root, term), printer.map(|printer| self.copy(root, printer)));
                printer.inspect(|&printer| self.classes.pass(printer, term));
                CommandKind::Evaluate { term, printer }
            }
            CommandKind::Define { variable, value } => {
                if let Some(definition) = self.define(root, variable, value) {
                    self.house(&[definition], Home::Command(index));
                    return Ok(CommandKind::Recursive(Vec::new()));
                }
                let (value, variable) =
                    (self.copy_named(root, variable, value), self.bind(root, variable));
                self.classes.define(variable, value);
                CommandKind::Define { variable, value }
            }
            CommandKind::Recursive(ref group) => {
                let (definitions, group) = self.bind_group(root, group);
                self.house(&definitions, Home::Command(index));
                group.iter().for_each(|&(variable, value)| self.classes.define(variable, value));
                CommandKind::Recursive(group)
            }
            CommandKind::Unpack(unpacking) => {
                CommandKind::Unpack(self.unpack_command(unpacking, span)?)
            }
            CommandKind::Abbreviate(_) | CommandKind::Nothing => CommandKind::Nothing,
        })
    }

    /// Copies the value of a definition, whose name a report then gives.
    pub(super) fn copy_named(
        &mut self,
        frame: FrameId,
        variable: VariableId,
        value: TermId,
    ) -> TermId {
        let name = (frame == Frames::ROOT).then_some(self.source.variables[variable].name);
        let frame = if name.is_some() { self.frames.inside(frame, name) } else { frame };
        self.copy(frame, value)
    }

    pub(super) fn copy(&mut self, frame: FrameId, id: TermId) -> TermId {
        let ty = self.ty(frame, self.source.type_of(id));
        descend(|| self.use_of_definition(frame, id).unwrap_or_else(|| self.copy_at(frame, id, ty)))
    }

    /// `ty` is the type of the copy.
    fn copy_at(&mut self, frame: FrameId, id: TermId, ty: TypeId) -> TermId {
        let Term { ref kind, span, .. } = self.source.terms[id];
        let kind = match *kind {
            _ if let Some(coercion) = self.known_coercion(frame, id) => {
                TermKind::Coercion(coercion)
            }
            _ if let Some((function, coercion)) = self.as_type_application(id) => {
                return self.type_application(frame, id, [function, coercion], ty);
            }
            TermKind::TypeLambda { .. } => return self.abstraction(frame, id, ty),
            TermKind::Pack { contents, .. } => return self.pack(frame, id, contents, ty),
            TermKind::Unpack { unpacking, .. } => {
                return self.opening(frame, id, unpacking.package, ty);
            }
            TermKind::TypeApply { .. } => unreachable!("a type argument comes with its coercion"),
            TermKind::Let { variable, value, body } if self.as_abstraction(value).is_some() => {
                return self.letrec(frame, &[(variable, value)], body, span);
            }
            TermKind::LetRec { ref group, body } => return self.letrec(frame, group, body, span),
            TermKind::Variable(variable) => {
                TermKind::Variable(self.use_variable(frame, variable, ty))
            }
            TermKind::Coercion(coercion) => {
                TermKind::Coercion(self.coercion(frame, coercion, Vec::new()))
            }
            TermKind::Coerce { coercion, operand } => TermKind::Coerce {
                coercion: self.coercion(frame, coercion, Vec::new()),
                operand: self.copy(frame, operand),
            },
            TermKind::Apply { function, argument }
                if let Some(coercion) = self.known_coercion(frame, function) =>
            {
                TermKind::Coerce { coercion, operand: self.copy(frame, argument) }
            }
            TermKind::Map { coercion, ref arguments, list } => {
                let known: Option<Vec<_>> =
                    arguments.iter().map(|&each| self.known_variable(frame, each)).collect();
                let unknown = arguments.iter().filter(|_| known.is_none());
                let arguments = unknown.map(|&each| self.copy(frame, each)).collect();
                let coercion = self.coercion(frame, coercion, known.unwrap_or_default());
                TermKind::Map { coercion, arguments, list: self.copy(frame, list) }
            }
            TermKind::Literal(_)
            | TermKind::Lambda { .. }
            | TermKind::Apply { .. }
            | TermKind::Let { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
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
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => self.copy_parts(frame, kind.clone(), ty),
        };
        self.emit(kind, ty, span)
    }

    fn copy_parts(&mut self, frame: FrameId, mut kind: TermKind, ty: TypeId) -> TermKind {
        // A cast can take an original out of `Dynamic` anywhere, at the generic type of its case.
        if let TermKind::Inject { payload, .. } = kind
            && *self.output.types.head(ty) == Type::Dynamic
            && self.source.types.is_generic(self.source.type_of(payload))
        {
            let payload = self.ty(frame, self.source.type_of(payload));
            self.abstracted.extend([payload, ty]);
        }
        kind.binders_mut().into_iter().for_each(|binder| *binder = self.bind(frame, *binder));
        kind.subterms_mut().into_iter().for_each(|subterm| *subterm = self.copy(frame, *subterm));
        kind
    }

    fn letrec(
        &mut self,
        frame: FrameId,
        group: &[(VariableId, TermId)],
        body: TermId,
        span: Span,
    ) -> TermId {
        let ((definitions, group), body) = (self.bind_group(frame, group), self.copy(frame, body));
        let term = self.emit(TermKind::LetRec { group, body }, self.output.type_of(body), span);
        self.house(&definitions, Home::LetRec(term));
        term
    }

    /// The copy of a variable that is used at the type `ty`. A support function is copied once,
    /// when it is first used, and so stays generic.
    fn use_variable(&mut self, frame: FrameId, variable: VariableId, ty: TypeId) -> VariableId {
        let copy = match self.frames.meaning(frame, variable) {
            Some(Meaning::Variable(copy)) => copy,
            Some(Meaning::Coercion(_) | Meaning::Definition(_)) => {
                unreachable!("these have been replaced")
            }
            None => self.bind(Frames::ROOT, variable),
        };
        if let Some(function) = self.support.remove(&variable) {
            self.jobs.push_back(Job::Support { copy, function });
        }
        self.abstracted
            .extend((!self.output.types.same(ty, self.output.variables[copy].ty)).then_some(ty));
        copy
    }

    /// Declares the copy of a variable. Shared code may have used one of the top level already.
    pub(super) fn bind(&mut self, frame: FrameId, variable: VariableId) -> VariableId {
        if frame == Frames::ROOT
            && let Some(Meaning::Variable(copy)) = self.frames.meaning(frame, variable)
        {
            return copy;
        }
        let original = self.source.variables[variable];
        let ty = self.ty(frame, original.ty);
        let copy = self.output.variables.push(lsubc_stlc::Variable { ty, ..original });
        self.frames.bind(frame, variable, Meaning::Variable(copy));
        copy
    }

    pub(super) fn emit(&mut self, kind: TermKind, ty: TypeId, span: Span) -> TermId {
        let term = self.output.terms.push(Term { kind, ty, span });
        self.classes.add(&self.output, term);
        term
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> TermId {
        self.emit(TermKind::Variable(variable), self.output.variables[variable].ty, Span::default())
    }

    pub(super) fn lambda(&mut self, parameter: VariableId, body: TermId) -> TermId {
        let lambda = self.output.lambda(parameter, body);
        self.classes.add(&self.output, lambda);
        lambda
    }

    pub(super) fn unit(&mut self) -> TermId {
        self.emit(TermKind::Literal(Literal::Unit), TypeId::UNIT, Span::default())
    }
}
