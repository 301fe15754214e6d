//! The types that bind names: `Rec X. T`, abbreviations, and `letrec` groups of abbreviations.

use std::sync::Arc;

use lsubc_base::{Span, Symbol};
use lsubc_syntax::ast::{self, Name, TypeDefinition, TypeKind};

use super::{CommandChecker, repeats};
use crate::problem::{DefinitionProblem, ProblemKind};
use crate::{CommandKind, Declared, Meaning, Spelling, Type, TypeId};

impl CommandChecker<'_> {
    /// `Rec X. T`. The variable stands for the knot, which prints as `spelling`.
    pub(super) fn recursive_type(
        &mut self,
        spelling: Spelling,
        variable: Name,
        body: ast::TypeId,
    ) -> TypeId {
        let knot = self.types().knot(spelling);
        let meaning = self.with_local_types(&[(variable.symbol, knot)], |this| this.resolve(body));
        self.tie(knot, meaning, variable, self.ast.types[body].span);
        knot
    }

    /// `X = T` or `Pair X Y = T`. In `L = Rec X. T`, the variable prints as `L`.
    pub(super) fn abbreviation(&mut self, definition: &TypeDefinition) -> CommandKind {
        let parameters = self.declare_parameters(std::slice::from_ref(definition));
        let spelling = Spelling::Name(definition.name.symbol, parameters.clone());
        let ty = self.with_parameters(definition, &parameters, |this| {
            if let TypeKind::Recursive { variable, body } = this.ast.types[definition.body].kind {
                return this.recursive_type(spelling, variable, body);
            }
            let meaning = Meaning::Earlier(this.resolve(definition.body));
            this.types().intern(Type::Alias(spelling, meaning))
        });
        self.export_type(definition.name, ty);
        CommandKind::Abbreviate(vec![ty])
    }

    /// `letrec Tree X = S, Forest X = T`. Inside the group, each name stands for its knot.
    pub(super) fn recursive_types(&mut self, group: &[TypeDefinition]) -> CommandKind {
        self.require_distinct_definitions(group.iter().map(|definition| definition.name));
        let parameters = self.declare_parameters(group);
        let knots: Vec<_> = (group.iter())
            .map(|TypeDefinition { name, parameters: own, .. }| {
                let spelling = Spelling::Name(name.symbol, parameters[..own.len()].into());
                (name.symbol, self.types().knot(spelling))
            })
            .collect();
        self.group = knots.iter().map(|&(_, knot)| knot).collect();
        self.with_local_types(&knots, |this| {
            for (definition, &(_, knot)) in group.iter().zip(&knots) {
                let meaning = this
                    .with_parameters(definition, &parameters, |this| this.resolve(definition.body));
                this.tie(knot, meaning, definition.name, this.ast.types[definition.body].span);
            }
        });
        for (definition, &(_, knot)) in group.iter().zip(&knots) {
            self.export_type(definition.name, knot);
        }
        CommandKind::Abbreviate(knots.into_iter().map(|(_, knot)| knot).collect())
    }

    /// A use of a member of the group that is being defined, with one argument for each of its
    /// parameters. Any other arguments could make a new type at each unfolding.
    pub(super) fn member_of_group(
        &mut self,
        name: Name,
        knot: TypeId,
        arguments: &[TypeId],
        span: Span,
    ) -> TypeId {
        if arguments == self.type_parameters {
            return knot;
        }
        if !arguments.contains(&TypeId::UNKNOWN) {
            let parameters = self.type_parameters.clone();
            self.report_definition(span, name.symbol, DefinitionProblem::NotRegular { parameters });
        }
        TypeId::UNKNOWN
    }

    pub(super) fn report_definition(
        &mut self,
        span: Span,
        name: Symbol,
        problem: DefinitionProblem,
    ) {
        self.report(span, ProblemKind::Definition { name, problem });
    }

    fn tie(&mut self, knot: TypeId, meaning: TypeId, name: Name, body: Span) {
        if self.program.relation.solver(&mut self.budget).tie(knot, meaning).is_err() {
            self.report_definition(body, name.symbol, DefinitionProblem::NotContractive);
        }
    }

    /// An opaque type for each position of a parameter. The members of a group share them.
    fn declare_parameters(&mut self, group: &[TypeDefinition]) -> Arc<[TypeId]> {
        let mut parameters = Vec::new();
        for definition in group {
            for (name, first) in repeats(definition.parameters.iter().copied()) {
                self.report_definition(
                    name.span,
                    name.symbol,
                    DefinitionProblem::RepeatedParameter { first },
                );
            }
            for name in definition.parameters.iter().skip(parameters.len()) {
                parameters.push(self.types().declare(Declared::opaque(name.symbol)));
            }
        }
        parameters.into()
    }

    fn with_parameters(
        &mut self,
        definition: &TypeDefinition,
        parameters: &[TypeId],
        resolve: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        let names = definition.parameters.iter().map(|name| name.symbol);
        let named: Vec<_> = names.zip(parameters.iter().copied()).collect();
        self.type_parameters = parameters[..named.len()].to_vec();
        self.with_local_types(&named, resolve)
    }

    pub(super) fn with_local_types<R>(
        &mut self,
        types: &[(Symbol, TypeId)],
        resolve: impl FnOnce(&mut Self) -> R,
    ) -> R {
        types.iter().for_each(|&(name, ty)| self.local_types.entry(name).or_default().push(ty));
        let result = resolve(self);
        types.iter().for_each(|&(name, _)| _ = self.local_types.entry(name).or_default().pop());
        result
    }
}
