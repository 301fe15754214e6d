//! From the syntax of a type to the type.

use lsubc_base::{Ground, Span, Symbol, descend};
use lsubc_syntax::ast::{self, Name, TypeKind};

use super::{Context, Scope};
use crate::problem::Kind;
use crate::relation::MOST_MEMBERS;
use crate::{Combination, Constructor, Declared, Fields, Type, TypeId};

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

impl Context<'_> {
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
                TypeKind::Apply { constructor, argument } => self.applied(constructor, argument),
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

    fn named_type(&mut self, name: Symbol, span: Span) -> TypeId {
        if let Some(&(ty, command)) = self.scope.types.get(&name) {
            self.depend(command, name);
            return ty;
        }
        if let Some((_, ty)) = built_in().find(|&(built_in, _)| built_in == name.as_str()) {
            return ty;
        }
        if let Some(Constructor::Ref | Constructor::Source | Constructor::Sink) = constructor(name)
        {
            self.report(span, Kind::MissingArgument(name));
            return TypeId::UNKNOWN;
        }
        if self.may_be_imported() {
            return TypeId::UNKNOWN;
        }
        let near = self.scope.suggest(name, Scope::type_names);
        self.report(span, Kind::UndeclaredType { name, near });
        let ty = self.types().declare(Declared::opaque(name));
        self.scope.types.insert(name, (ty, None));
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
            self.report(span, Kind::TooManyMembers);
            return TypeId::UNKNOWN;
        }
        self.program.relation.combine(how, members)
    }

    fn applied(&mut self, name: Name, argument: ast::TypeId) -> Type {
        let argument = self.resolve(argument);
        let shadowed = matches!(self.scope.types.get(&name.symbol), Some((_, Some(_))));
        match constructor(name.symbol) {
            Some(constructor) if !shadowed => Type::Apply(constructor, argument),
            _ => {
                self.report(name.span, Kind::NotAConstructor(name.symbol));
                Type::Unknown
            }
        }
    }

    fn resolve_fields(&mut self, fields: &[(Name, ast::TypeId)]) -> Fields {
        self.distinct(fields.iter().map(|&(label, _)| label));
        fields.iter().map(|&(label, ty)| (label.symbol, self.resolve(ty))).collect()
    }
}
