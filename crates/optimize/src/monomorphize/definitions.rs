//! Variables that are defined as type abstractions, which is how most generic code is written.
//!
//! `map = ΛA. λcA. ΛB. λcB. λf. …` leaves no trace in the copy. In its place stands a `letrec` with a
//! function for each pair of keys that `map` is applied to, and `map [Nat] c [Bool] d` is just the name
//! of one of them. Any other use of `map` becomes a first-class abstraction that leads to the same
//! functions.

use lsubc_base::{HashMap, PrimaryMap, Span, handle};
use lsubc_stlc::{CommandKind, TermId, TermKind, TypeId, VariableId};

use super::frames::{FrameId, Meaning};
use super::keys::{Key, KeyId};
use super::{Cause, Copier, Job};

handle!(pub DefinitionId, "definition");

#[derive(Default)]
pub(super) struct Definitions(PrimaryMap<DefinitionId, Definition>);

struct Definition {
    /// The frame for its instances to extend.
    frame: FrameId,
    variable: VariableId,
    value: TermId,
    /// The variable and the coercion of each abstraction at the root of the value.
    parameters: Vec<(TypeId, VariableId)>,
    body: TermId,
    instances: HashMap<Vec<KeyId>, VariableId>,
    /// The instances that have been copied.
    functions: Vec<(VariableId, TermId)>,
    home: Option<Home>,
}

/// The group of the copy that the instances of a definition join.
#[derive(Clone, Copy)]
pub(super) enum Home {
    LetRec(TermId),
    Command(usize),
}

/// A type argument that has been given to a definition.
#[derive(Clone)]
pub(super) struct Argument {
    pub key: Key,
    pub coercion: Supply,
}

/// Where to get a coercion, should the instance turn out to need it.
#[derive(Clone, Copy)]
pub(super) enum Supply {
    /// A term of the original, which has no effect, and so may be copied where it is needed.
    Term(FrameId, TermId),
    Variable(VariableId),
}

impl Copier<'_> {
    /// Binds the members of a group. Returns those that are type abstractions, and the others.
    pub(super) fn bind_group(
        &mut self,
        frame: FrameId,
        group: &[(VariableId, TermId)],
    ) -> (Vec<DefinitionId>, Vec<(VariableId, TermId)>) {
        let (mut definitions, mut others) = (Vec::new(), Vec::new());
        for &(variable, value) in group {
            match self.define(frame, variable, value) {
                Some(definition) => definitions.push(definition),
                None => others.push((self.bind(frame, variable), variable, value)),
            }
        }
        let others = others
            .into_iter()
            .map(|(copy, variable, value)| (copy, self.copy_named(frame, variable, value)));
        (definitions, others.collect())
    }

    /// Binds the variable to a definition, if the value is a type abstraction.
    pub(super) fn define(
        &mut self,
        frame: FrameId,
        variable: VariableId,
        value: TermId,
    ) -> Option<DefinitionId> {
        let (mut parameters, mut body) = (Vec::new(), value);
        while let Some((parameter, inner)) = self.as_abstraction(body) {
            parameters.push(parameter);
            body = inner;
        }
        parameters.first()?;
        let (instances, functions, home) = Default::default();
        let definition = self.definitions.0.push(Definition {
            frame,
            variable,
            value,
            parameters,
            body,
            instances,
            functions,
            home,
        });
        self.frames.bind(frame, variable, Meaning::Definition(definition));
        Some(definition)
    }

    /// The variable, the coercion and the body of `ΛX. λc. body`.
    pub(super) fn as_abstraction(&self, term: TermId) -> Option<((TypeId, VariableId), TermId)> {
        let TermKind::TypeLambda { variable, body } = self.source.terms[term].kind else {
            return None;
        };
        let TermKind::Lambda { parameter, body } = self.source.terms[body].kind else {
            return None;
        };
        Some(((variable, parameter), body))
    }

    pub(super) fn house(&mut self, definitions: &[DefinitionId], home: Home) {
        definitions.iter().for_each(|&definition| self.definitions.0[definition].home = Some(home));
    }

    /// Copies `x [A₁] c₁ … [Aₙ] cₙ`, if `x` is a definition with at least that many parameters.
    pub(super) fn use_of_definition(&mut self, frame: FrameId, term: TermId) -> Option<TermId> {
        let (mut head, mut sites) = (term, Vec::new());
        while let Some((function, coercion)) = self.as_type_application(head) {
            sites.push((head, coercion));
            head = function;
        }
        let TermKind::Variable(variable) = self.source.terms[head].kind else { return None };
        let Meaning::Definition(definition) = self.frames.meaning(frame, variable)? else {
            return None;
        };
        if sites.len() > self.definitions.0[definition].parameters.len() {
            return None;
        }
        let argument = |(site, coercion)| Argument {
            key: self.key(frame, site, coercion),
            coercion: Supply::Term(frame, coercion),
        };
        let arguments = sites.into_iter().rev().map(argument).collect();
        let ty = self.ty(frame, self.source.type_of(term));
        Some(self.apply_definition(definition, arguments, ty, self.source.terms[term].span))
    }

    /// A definition applied to some of its type arguments, which gives a value of type `ty`.
    pub(super) fn apply_definition(
        &mut self,
        id: DefinitionId,
        mut arguments: Vec<Argument>,
        ty: TypeId,
        span: Span,
    ) -> TermId {
        let Definition { ref parameters, ref instances, variable, value, body, .. } =
            self.definitions.0[id];
        if arguments.len() < parameters.len() {
            return self.partial_abstraction(id, arguments, ty);
        }
        let keys = |arguments: &[Argument]| {
            Vec::from_iter(arguments.iter().map(|argument| argument.key.id()))
        };
        if !instances.contains_key(&keys(&arguments)) && !self.may_specialise(value) {
            arguments
                .iter_mut()
                .for_each(|argument| argument.key = Key::Generic(Cause::Budget, span));
        }
        let function =
            *self.definitions.0[id].instances.entry(keys(&arguments)).or_insert_with(|| {
                let function =
                    self.output.declare(self.source.variables[variable].name.as_str(), ty);
                let keys = arguments.iter().map(|argument| argument.key.clone()).collect();
                self.jobs.push_back(Job::Instance { function, definition: id, keys });
                function
            });
        let generic = arguments.iter().filter(|argument| argument.key.id().is_none());
        let mut operands: Vec<_> = generic
            .map(|argument| match argument.coercion {
                Supply::Term(frame, coercion) => self.copy(frame, coercion),
                Supply::Variable(c) => self.variable(c),
            })
            .collect();
        self.abstracted.extend(operands.first().map(|_| ty));
        if operands.is_empty() && !self.is_function(body) {
            operands.push(self.unit());
        }
        let function = self.emit(TermKind::Variable(function), ty, span);
        operands.into_iter().fold(function, |function, argument| {
            self.emit(TermKind::Apply { function, argument }, ty, span)
        })
    }

    /// An instance takes the coercions of its generic keys. The body of an abstraction is evaluated
    /// at each application, so an instance that would not be a function is a thunk.
    pub(super) fn copy_instance(&mut self, function: VariableId, id: DefinitionId, keys: &[Key]) {
        let Definition { frame, variable, value, ref parameters, body, .. } =
            self.definitions.0[id];
        let (parameters, span) = (parameters.clone(), self.source.terms[value].span);
        let frame = self.frames.inside(frame, Some(self.source.variables[variable].name));
        keys.iter().for_each(|key| self.report(frame, span, key));
        let mut parameters: Vec<_> = parameters
            .into_iter()
            .zip(keys)
            .filter_map(|(parameter, key)| self.bind_key(frame, parameter, key))
            .collect();
        if parameters.is_empty() && !self.is_function(body) {
            parameters.push(self.output.declare("_", TypeId::UNIT));
        }
        let body = self.copy(frame, body);
        let lambda =
            parameters.into_iter().rfold(body, |body, parameter| self.lambda(parameter, body));
        self.output.at(lambda, span);
        self.output.variables[function].ty = self.output.type_of(lambda);
        self.classes.define(function, lambda);
        self.definitions.0[id].functions.push((function, lambda));
    }

    /// The abstraction of a definition that takes the argument after these, and a frame in which the
    /// types of these are known.
    pub(super) fn next_abstraction(
        &mut self,
        id: DefinitionId,
        arguments: &[Argument],
    ) -> (FrameId, TermId) {
        let Definition { frame, value: mut abstraction, .. } = self.definitions.0[id];
        let frame = self.frames.inside(frame, None);
        for argument in arguments {
            let ((variable, _), body) =
                self.as_abstraction(abstraction).expect("a parameter is left");
            self.frames.bind_type(frame, variable, argument.key.clone());
            abstraction = body;
        }
        (frame, abstraction)
    }

    fn is_function(&self, term: TermId) -> bool {
        matches!(self.source.terms[term].kind, TermKind::Lambda { .. })
    }

    pub(super) fn finish_definitions(&mut self) {
        for definition in self.definitions.0.values_mut() {
            let group = match definition.home.expect("each definition is part of a group") {
                Home::LetRec(term)
                    if let TermKind::LetRec { group, .. } = &mut self.output.terms[term].kind =>
                {
                    group
                }
                Home::Command(index)
                    if let CommandKind::Recursive(group) =
                        &mut self.output.commands[index].kind =>
                {
                    group
                }
                Home::LetRec(_) | Home::Command(_) => unreachable!("a home is a group"),
            };
            group.append(&mut definition.functions);
        }
    }
}
