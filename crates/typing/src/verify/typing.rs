//! Whether one step of a typing derivation is an instance of its rule.

use lsubc_base::{HashSet, Quantifier};

use super::Verifier;
use crate::{
    Arm, BindingId, Combination, Constructor, Derivation, DerivationId, Fields, Rule, SubId, Type,
    TypeId, Unpacking,
};

impl Verifier<'_> {
    pub(super) fn follows(&self, id: DerivationId) -> bool {
        let program = self.program;
        let Derivation { ref rule, ty, .. } = program.derivations[id];
        let same = |s, t| program.types().same(s, t);
        let has = |premise, ty| self.has(premise, ty);
        let head_of = |premise| program.types().head(program.type_of(premise));
        let are_declared = |axioms| axioms <= program.relation.axioms().len();
        let constructor = program.types().head(ty);
        match *rule {
            Rule::Subsumption { term, subtyping } => {
                has(term, program.relation[subtyping].sub)
                    && same(program.relation[subtyping].sup, ty)
            }
            Rule::Variable(binding) => {
                self.context.contains(&binding)
                    && program.bound_variable(binding).is_none()
                    && same(program.bindings[binding].ty, ty)
            }
            Rule::Literal(literal) => same(TypeId::ground(literal.ground()), ty),
            Rule::Constant(term) | Rule::Ascription(term) => has(term, ty),
            Rule::Primitive { primitive, ref operands } => {
                let (parameters, result) = primitive.signature();
                parameters.len() == operands.len()
                    && operands.iter().zip(parameters).all(|(&t, p)| has(t, TypeId::ground(p)))
                    && same(
                        if primitive.never_returns() {
                            TypeId::BOT
                        } else {
                            TypeId::ground(result)
                        },
                        ty,
                    )
            }
            Rule::Abstraction { parameter, body } => {
                matches!(*constructor, Type::Arrow(domain, result)
                if same(program.bindings[parameter].ty, domain) && has(body, result))
            }
            Rule::Overload { ref branches, ref parts } => {
                let normal = program.types().members(ty, Combination::Intersection);
                let yields = |(&(index, subtyping), part): (&(usize, SubId), TypeId)| {
                    let subtyping = &program.relation[subtyping];
                    branches.get(index).is_some_and(|&branch| has(branch, subtyping.sub))
                        && same(subtyping.sup, part)
                };
                matches!(constructor, Type::Combined(Combination::Intersection, types)
                    if types.len() == branches.len() && branches.iter().zip(types.iter()).all(|(&t, &ty)| has(t, ty)))
                    && parts.len() == normal.len()
                    && parts.iter().zip(normal).all(yields)
            }
            Rule::Application { function, argument } => {
                matches!(*head_of(function), Type::Arrow(domain, result)
                    if has(argument, domain) && same(result, ty))
            }
            Rule::Let { definition, body } => self.defines(definition) && has(body, ty),
            Rule::LetRec { ref group, body } => {
                group.iter().all(|&member| self.defines(member)) && has(body, ty)
            }
            Rule::Fix(function) => matches!(*head_of(function), Type::Arrow(domain, result)
                if same(domain, ty) && same(result, ty)),
            Rule::Sequence(ref terms) => terms.split_last().is_some_and(|(&last, effects)| {
                effects.iter().all(|&effect| has(effect, TypeId::UNIT)) && has(last, ty)
            }),
            Rule::If { condition, then, otherwise } => {
                has(condition, TypeId::BOOL) && has(then, ty) && has(otherwise, ty)
            }
            Rule::And(left, right) | Rule::Or(left, right) => {
                has(left, TypeId::BOOL) && has(right, TypeId::BOOL) && same(TypeId::BOOL, ty)
            }
            Rule::Record(ref fields) => matches!(constructor, Type::Record(types)
                if types.len() == fields.len()
                    && fields.iter().zip(types.iter()).all(|(&(k, t), (l, ty))| k == l && has(t, ty))),
            Rule::Projection { record, label } => matches!(head_of(record), Type::Record(fields)
                if fields.get(label).is_some_and(|field| same(field, ty))),
            Rule::Variant { label, payload } => matches!(constructor, Type::Variant(cases)
                if cases.len() == 1 && cases.get(label).is_some_and(|case| has(payload, case))),
            Rule::Case { subject, ref arms, default } => {
                matches!(head_of(subject), Type::Variant(cases)
                if self.covers(cases, arms, default, ty))
            }
            Rule::Ref(contents) => {
                matches!(*constructor, Type::Apply(Constructor::Ref, t) if has(contents, t))
            }
            Rule::Deref(cell) => matches!(*head_of(cell),
                Type::Apply(Constructor::Ref | Constructor::Source, t) if same(t, ty)),
            Rule::Assign { cell, value } => matches!(*head_of(cell),
                Type::Apply(Constructor::Ref | Constructor::Sink, t)
                    if has(value, t) && same(TypeId::UNIT, ty)),
            Rule::List(ref items) => {
                matches!(*constructor, Type::Apply(Constructor::List, t) if items.iter().all(|&item| has(item, t)))
            }
            Rule::ListCase { subject, empty, head, tail, nonempty } => {
                matches!(*head_of(subject), Type::Apply(Constructor::List, t) if same(program.bindings[head].ty, t))
                    && has(subject, program.bindings[tail].ty)
                    && has(empty, ty)
                    && has(nonempty, ty)
            }
            Rule::Operation { operation, ref operands } => {
                let operands: Vec<_> = operands.iter().map(|&t| program.type_of(t)).collect();
                operation.admits(program.types(), &operands, ty)
            }
            Rule::Wrap(value) => program.types().representation(ty).is_some_and(|t| has(value, t)),
            Rule::Unwrap(value) => {
                program.types().representation(program.type_of(value)).is_some_and(|t| same(t, ty))
            }
            Rule::Cast { axioms, .. } => are_declared(axioms),
            Rule::Test { axioms, then, otherwise, .. } => {
                are_declared(axioms) && has(then, ty) && has(otherwise, ty)
            }
            Rule::TypeAbstraction { parameter, body } => {
                self.binds(ty, Quantifier::All, parameter, program.type_of(body))
            }
            Rule::TypeApplication { function, bound, .. } => {
                self.instantiates(program.type_of(function), Quantifier::All, bound, ty)
            }
            Rule::Pack { bound, value } => {
                self.instantiates(ty, Quantifier::Some, bound, program.type_of(value))
            }
            Rule::Unpack { unpacking, body } => self.unpacks(unpacking) && has(body, ty),
            Rule::Error => same(TypeId::BOT, ty),
            Rule::Inert => true,
            Rule::Try { body, handler } => has(body, ty) && has(handler, ty),
            Rule::Unreachable(term) => has(term, TypeId::BOT) && same(TypeId::BOT, ty),
        }
    }

    pub(super) fn unpacks(&self, Unpacking { variable, binding, package }: Unpacking) -> bool {
        let contents = self.program.bindings[binding].ty;
        self.binds(self.program.type_of(package), Quantifier::Some, variable, contents)
    }

    /// Whether `body` is what `ty` gives when it is opened with the new entry `X<:B`.
    fn binds(&self, ty: TypeId, quantifier: Quantifier, entry: BindingId, body: TypeId) -> bool {
        let (types, opened_with) = (self.program.types(), self.program.bindings[entry].ty);
        let (Some(quantified), Some(variable)) =
            (types.quantified(ty), self.program.bound_variable(entry))
        else {
            return false;
        };
        quantified.quantifier == quantifier
            && !self.context.contains(&entry)
            && types.same(variable.bound, quantified.bound)
            && types.is_instance(body, quantified, opened_with)
    }

    /// Whether `body` is what `ty` gives at the argument that `bound` shows to be below its bound.
    fn instantiates(&self, ty: TypeId, quantifier: Quantifier, bound: SubId, body: TypeId) -> bool {
        let (types, bound) = (self.program.types(), &self.program.relation[bound]);
        types.quantified(ty).is_some_and(|quantified| {
            quantified.quantifier == quantifier
                && self.is_in_scope(bound.sub)
                && types.same(bound.sup, quantified.bound)
                && types.is_instance(body, quantified, bound.sub)
        })
    }

    /// Whether the context has each free variable of a type. This is also what keeps the variable
    /// of T-Unpack out of its conclusion.
    pub(super) fn is_in_scope(&self, ty: TypeId) -> bool {
        let types = self.program.types();
        let mut entries = types.free_variables(ty).iter().map(|&x| types.variable(x)?.binding());
        entries.all(|entry| entry.is_some_and(|entry| self.context.contains(&entry)))
    }

    fn has(&self, premise: DerivationId, ty: TypeId) -> bool {
        self.program.types().same(self.program.type_of(premise), ty)
    }

    fn covers(
        &self,
        cases: &Fields,
        arms: &[Arm],
        default: Option<DerivationId>,
        ty: TypeId,
    ) -> bool {
        let labels: HashSet<_> = arms.iter().map(|arm| arm.label).collect();
        let binds_its_case = |arm: &Arm| {
            let bound = self.program.bindings[arm.binding].ty;
            cases.get(arm.label).is_some_and(|case| self.program.types().same(case, bound))
        };
        labels.len() == arms.len()
            && arms.iter().all(|arm| binds_its_case(arm) && self.has(arm.body, ty))
            && default.map_or(arms.len() == cases.len(), |default| self.has(default, ty))
    }
}
