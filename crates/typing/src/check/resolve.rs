//! Resolves the syntax of a type to an interned type.

use lsubc_base::{Ground, Span, Symbol, descend};
use lsubc_syntax::ast::{self, Name, TypeKind};

use super::{CommandChecker, Scope};
use crate::problem::{DefinitionProblem, ProblemKind};
use crate::relation::MOST_MEMBERS;
use crate::{Combination, Constructor, Declared, Fields, Spelling, Type, TypeId};

fn built_in() -> impl Iterator<Item = (&'static str, TypeId)> {
    let grounds = Ground::ALL.map(|ground| (ground.name(), TypeId::ground(ground)));
    grounds.into_iter().chain([("Top", TypeId::TOP), ("Bot", TypeId::BOT)])
}

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    built_in().map(|(name, _)| name).chain(Constructor::ALL.map(Constructor::name)).map(Symbol::new)
}

fn constructor(name: Symbol) -> Option<Constructor> {
    Constructor::ALL.into_iter().find(|constructor| constructor.name() == name.as_str())
}

impl CommandChecker<'_> {
    pub(super) fn resolve(&mut self, id: ast::TypeId) -> TypeId {
        let ast::Type { ref kind, span } = self.ast.types[id];
        descend(|| {
            let ty = match *kind {
                TypeKind::Name(name) => return self.named_type(name, span),
                TypeKind::Arrow(domain, result) => {
                    Type::Arrow(self.resolve(domain), self.resolve(result))
                }
                TypeKind::Record(ref fields) => Type::Record(self.resolve_fields(fields)),
                TypeKind::Variant(ref cases) => Type::Variant(self.resolve_fields(cases)),
                TypeKind::Apply { constructor, ref arguments } => {
                    return self.applied(constructor, arguments, span);
                }
                TypeKind::Recursive { variable, body } => {
                    return self.recursive_type(Spelling::Rec(variable.symbol), variable, body);
                }
                TypeKind::Quantified { quantifier, parameter, body } => {
                    return self.quantified_type(quantifier, parameter, body);
                }
                TypeKind::Intersection(ref parts) => {
                    return self.combination(Combination::Intersection, parts, span);
                }
                TypeKind::Union(ref sides) => {
                    return self.combination(Combination::Union, sides, span);
                }
            };
            self.types().intern(ty)
        })
    }

    /// What the program has made a name mean, and whether it declared the name.
    fn defined_type(&mut self, name: Symbol) -> Option<(TypeId, bool)> {
        if let Some(&ty) = self.local_types.get(&name).and_then(|meanings| meanings.last()) {
            return Some((ty, true));
        }
        let &(ty, command) = self.scope.types.get(&name)?;
        self.depend(command, name);
        Some((ty, command.is_some()))
    }

    /// How many arguments `name` takes. In `L A = Rec X. T`, the variable `X` means `L A` whole.
    fn arity(&self, name: Symbol, ty: TypeId) -> usize {
        let is_variable = self.local_types.get(&name).is_some_and(|meanings| !meanings.is_empty())
            && !self.group.contains(&ty);
        if is_variable { 0 } else { self.program.types().arguments(ty).len() }
    }

    fn named_type(&mut self, name: Symbol, span: Span) -> TypeId {
        if let Some((ty, _)) = self.defined_type(name) {
            let wanted = self.arity(name, ty);
            if wanted == 0 {
                return ty;
            }
            self.report_definition(span, name, DefinitionProblem::WrongArity { wanted, given: 0 });
            return TypeId::UNKNOWN;
        }
        if let Some((_, ty)) = built_in().find(|&(built_in, _)| built_in == name.as_str()) {
            return ty;
        }
        if let Some(Constructor::Ref | Constructor::Source | Constructor::Sink) = constructor(name)
        {
            self.report(span, ProblemKind::MissingArgument(name));
            return TypeId::UNKNOWN;
        }
        if self.may_be_imported() {
            return TypeId::UNKNOWN;
        }
        let near = self.scope.suggest(name, Scope::type_names);
        self.report(span, ProblemKind::UndeclaredType { name, near });
        let ty = self.types().declare(Declared::opaque(name));
        self.scope.declare_type(name, ty, None);
        ty
    }

    fn combination(&mut self, how: Combination, members: &[ast::TypeId], span: Span) -> TypeId {
        let members: Vec<_> = members.iter().map(|&member| self.resolve(member)).collect();
        self.combine(how, &members, span)
    }

    pub(super) fn combine(&mut self, how: Combination, members: &[TypeId], span: Span) -> TypeId {
        let types = self.program.types();
        if members.iter().map(|&member| types.members(member, how).len()).sum::<usize>()
            > MOST_MEMBERS
        {
            self.report(span, ProblemKind::TooManyMembers);
            return TypeId::UNKNOWN;
        }
        let combination = self.ask(TypeId::UNKNOWN, |solver| solver.combine(how, members));
        self.combinations.push((combination, span));
        combination
    }

    fn applied(&mut self, name: Name, arguments: &[ast::TypeId], span: Span) -> TypeId {
        let arguments: Vec<_> = arguments.iter().map(|&argument| self.resolve(argument)).collect();
        let (symbol, given) = (name.symbol, arguments.len());
        let defined = self.defined_type(symbol).filter(|&(_, is_declared)| is_declared);
        let wanted = match (defined, constructor(symbol)) {
            (Some((TypeId::UNKNOWN, _)), _) => return TypeId::UNKNOWN,
            (Some((ty, _)), _) if self.arity(symbol, ty) != given => self.arity(symbol, ty),
            (Some((ty, _)), _) if self.group.contains(&ty) => {
                return self.member_of_group(name, ty, &arguments, span);
            }
            (Some((ty, _)), _) => return self.instance_of_abbreviation(ty, &arguments, span),
            (None, Some(constructor)) if let [argument] = arguments[..] => {
                return self.types().apply(constructor, argument);
            }
            (None, Some(_)) => 1,
            (None, None) if built_in().any(|(built_in, _)| built_in == symbol.as_str()) => 0,
            (None, None) => {
                if !self.may_be_imported() {
                    let near = self.scope.suggest(symbol, Scope::type_names);
                    self.report_definition(
                        name.span,
                        symbol,
                        DefinitionProblem::Undefined { near, arity: given },
                    );
                }
                return TypeId::UNKNOWN;
            }
        };
        match wanted {
            0 => self.report(name.span, ProblemKind::NotAConstructor(symbol)),
            _ => self.report_definition(
                span,
                symbol,
                DefinitionProblem::WrongArity { wanted, given },
            ),
        }
        TypeId::UNKNOWN
    }

    fn instance_of_abbreviation(
        &mut self,
        definition: TypeId,
        arguments: &[TypeId],
        span: Span,
    ) -> TypeId {
        let instance =
            self.ask(TypeId::UNKNOWN, |solver| solver.instantiate(definition, arguments));
        self.combinations.push((instance, span));
        // A substitution skips the types that do not depend on its variable. So the name is dropped
        // if it would show a variable that the definition does not use.
        let types = self.program.types();
        let mut shown = arguments.iter().flat_map(|&argument| types.free_variables(argument));
        let is_faithful = shown.all(|&variable| types.mentions(instance, variable));
        if is_faithful { instance } else { types.unfolded(instance) }
    }

    fn resolve_fields(&mut self, fields: &[(Name, ast::TypeId)]) -> Fields {
        self.require_distinct(fields.iter().map(|&(label, _)| label));
        fields.iter().map(|&(label, ty)| (label.symbol, self.resolve(ty))).collect()
    }
}
