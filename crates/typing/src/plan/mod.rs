//! What the translation must know of the whole program before it starts, so that it never has a
//! subtyping question of its own.

mod casts;
mod reach;

use lsubc_base::{EntityRef, HashMap, HashSet};

pub use casts::{Method, Test, TestId};
use casts::{Question, Tests};
use reach::Reach;

use crate::{
    BindingId, DerivationId, Program, Rule, SubId, SubRule, Type, TypeId, Types, Variance,
};

#[derive(Debug, Default)]
pub struct Plan {
    lazy: HashSet<TypeId>,
    cells: HashMap<TypeId, CellForm>,
    reach: Reach,
    tests: Tests,
}

/// A cell holds the canonical form of its contents, which all its equivalent types share. These
/// derivations lead there from the contents as they were written, and back.
#[derive(Clone, Copy, Debug)]
pub struct CellForm {
    pub store: SubId,
    pub load: SubId,
}

impl Plan {
    pub fn new(program: &mut Program) -> Plan {
        program.relation.lift_budget();
        let mut plan = Plan::default();
        let roots = program.commands.values().flat_map(|command| command.kind.derivations());
        let steps: Vec<_> = roots.flat_map(|root| program.steps(root)).collect();
        let mut fixed = Vec::new();
        let mut questions = Vec::new();
        for &step in &steps {
            plan.reach.subtypings.extend(program.derivations[step].rule.subtypings());
            match program.derivations[step].rule {
                Rule::Overload { .. } => {
                    plan.reach.note_overload(program.types(), program.type_of(step))
                }
                Rule::Fix(function) if program.fixed_lambda(function).is_none() => {
                    fixed.push(program.types().canonical(program.type_of(function)));
                }
                _ => questions.extend(question(program, step)),
            }
        }
        if !questions.is_empty() {
            steps
                .iter()
                .for_each(|&step| plan.reach.note_built(program.types(), program.type_of(step)));
            plan.tests = Tests::settle(&mut program.relation, &mut plan.reach, &questions);
        }
        plan.find_lazy(program, plan.reach.subtypings.clone(), fixed);
        plan.find_cell_forms(program);
        program.relation.renew_budget();
        plan
    }

    /// Whether a value of this type keeps the value that it was coerced from, for a cast to see.
    pub fn carries(&self, types: &Types, ty: TypeId) -> bool {
        self.reach.carries(types, ty)
    }

    /// The types that a value of a carrying type can have been built at.
    pub fn origins(&self, types: &Types, ty: TypeId) -> Vec<TypeId> {
        self.reach.origins(types, ty)
    }

    /// The test that a T-Downcast or T-Typetest makes.
    pub fn test_of(&self, program: &Program, step: DerivationId) -> Option<TestId> {
        self.tests.answer(question(program, step)?)
    }

    pub fn test(&self, id: TestId) -> &Test {
        &self.tests.all[id]
    }

    /// Whether functions of this type take their argument as a thunk. `fix` passes a function its
    /// own unevaluated result, so every type that can reach a `fix` by coercions must.
    pub fn is_lazy(&self, types: &Types, ty: TypeId) -> bool {
        self.lazy.contains(&types.canonical(ty))
    }

    /// `None` if the contents are written in their canonical form.
    pub fn cell_form(&self, contents: TypeId) -> Option<CellForm> {
        self.cells.get(&contents).copied()
    }

    fn find_lazy(&mut self, program: &Program, mut pending: Vec<SubId>, mut fixed: Vec<TypeId>) {
        if fixed.is_empty() {
            return;
        }
        let types = program.types();
        let mut seen = HashSet::default();
        let mut below: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
        while let Some(id) = pending.pop() {
            let subtyping = &program.relation[id];
            if seen.insert(id) {
                pending.extend(subtyping.rule.running_premises());
                if let SubRule::Arrow { .. } = subtyping.rule {
                    let sub = types.canonical(subtyping.sub);
                    below.entry(types.canonical(subtyping.sup)).or_default().push(sub);
                }
            }
        }
        while let Some(ty) = fixed.pop() {
            if self.lazy.insert(ty) {
                fixed.extend(below.remove(&ty).unwrap_or_default());
            }
        }
    }

    fn find_cell_forms(&mut self, program: &mut Program) {
        let relation = &mut program.relation;
        let axioms = relation.axioms().len();
        for ty in (0..relation.types.count()).map(TypeId::new) {
            let Type::Apply(constructor, contents) = *relation.types.written(ty) else { continue };
            let canonical = relation.types.canonical(contents);
            if constructor.variance() == Variance::Invariant
                && !relation.types.same(contents, canonical)
                && let Some(store) = relation.subtype_knowing(axioms, contents, canonical)
                && let Some(load) = relation.subtype_knowing(axioms, canonical, contents)
            {
                self.cells.insert(contents, CellForm { store, load });
            }
        }
    }
}

fn question(program: &Program, step: DerivationId) -> Option<Question> {
    let (subject, to, axioms) = match program.derivations[step].rule {
        Rule::Cast { subject, axioms } => (subject, program.type_of(step), axioms),
        Rule::Test { subject, binding, axioms, .. } => {
            (subject, program.bindings[binding].ty, axioms)
        }
        _ => return None,
    };
    let [from, to] = [program.type_of(subject), to].map(|ty| program.types().normal(ty));
    Some(Question { from, to, axioms, as_built: false })
}

/// The operand of a `fix` that is a lambda in plain sight, so that it needs no thunk as argument.
#[derive(Clone, Copy, Debug)]
pub struct FixedLambda {
    pub parameter: BindingId,
    pub body: DerivationId,
    /// From the body's type up to the parameter's, where they differ.
    pub feedback: Option<SubId>,
}

impl Program {
    pub fn fixed_lambda(&self, function: DerivationId) -> Option<FixedLambda> {
        let (lambda, feedback) = match self.derivations[function].rule {
            Rule::Subsumption { term, subtyping } => match self.relation[subtyping].rule {
                SubRule::Arrow { domain, result }
                    if self.relation[result].rule == SubRule::Reflexive =>
                {
                    (term, Some(domain))
                }
                _ => return None,
            },
            _ => (function, None),
        };
        let Rule::Abstraction { parameter, body } = self.derivations[lambda].rule else {
            return None;
        };
        Some(FixedLambda { parameter, body, feedback })
    }
}
