//! Takes a value of a base type up a chain of axioms, to the type that it is used at.

use std::rc::Rc;

use lsubc_base::{EntityRef, HashMap, Span, descend};
use lsubc_typing::{Axiom, AxiomId, Conversion, Program, TypeId};

use crate::machine::Machine;
use crate::memo::Memo;
use crate::value::Value;
use crate::{Halt, primitive};

#[derive(Default)]
pub(crate) struct AxiomPaths {
    /// The paths that have been found, by their two ends and the axiom whose function needed the
    /// path.
    found: HashMap<(TypeId, TypeId, Option<AxiomId>), Rc<[AxiomId]>>,
    /// How many axioms there are up to the last `coerce` whose command has run.
    axioms_run: usize,
    memo: Memo,
}

impl AxiomPaths {
    /// Notes that the command of an axiom has run.
    pub(crate) fn note_run(&mut self, axiom: AxiomId) {
        self.found.clear();
        // An axiom that was taken back leaves its number to the next.
        self.memo = Memo::default();
        self.axioms_run = self.axioms_run.max(axiom.index() + 1);
    }

    /// Whether only the first `axioms` axioms can have raised any value so far.
    pub(crate) fn has_run_at_most(&self, axioms: usize) -> bool {
        self.axioms_run <= axioms
    }

    /// How many axioms, from the first, the commands so far can have used.
    pub(crate) fn axioms_in_force(&self, program: &Program) -> usize {
        let axioms_in_force = program.relation.axioms().iter().take_while(|(id, axiom)| {
            id.index() < self.axioms_run || matches!(axiom.conversion, Conversion::Primitive(_))
        });
        axioms_in_force.count()
    }
}

impl Machine<'_> {
    /// The value at exactly the plain base type `target`.
    pub fn convert(&mut self, value: Value, target: TypeId, span: Span) -> Result<Value, Halt> {
        if value.ty() == target {
            return Ok(value);
        }
        let path = self.path(value.ty(), target, span)?;
        path.iter().try_fold(value, |value, &axiom| self.coerce(axiom, value, span))
    }

    /// Takes a value from exactly one end of an axiom to exactly the other. The function of a
    /// `coerce` runs on a new machine, so that no `try` of the program catches its failure.
    pub fn coerce(&mut self, axiom: AxiomId, value: Value, span: Span) -> Result<Value, Halt> {
        let Axiom { sup, conversion, .. } = self.program.relation.axioms()[axiom];
        match conversion {
            Conversion::Primitive(step) => {
                let result = primitive::apply(step, &[value], self.host);
                Ok(result.unwrap_or_else(|_| unreachable!("a step of the tower cannot fail")))
            }
            Conversion::Function(function) => {
                if let Some(result) = self.evaluator.paths.memo.recall(axiom, &value) {
                    return Ok(result);
                }
                let start = self.evaluator.paths.memo.now();
                let result = descend(|| {
                    let mut machine = Machine::new(self.program, self.evaluator, self.host);
                    machine.running_axiom = Some(axiom);
                    let result = machine.apply(function, value.clone(), span)?;
                    machine.convert(result, sup, span)
                })?;
                let limits = self.evaluator.limits;
                self.evaluator.paths.memo.remember(axiom, [value, result.clone()], start, limits);
                Ok(result)
            }
        }
    }

    fn path(&mut self, from: TypeId, to: TypeId, span: Span) -> Result<Rc<[AxiomId]>, Halt> {
        let question = (from, to, self.running_axiom);
        if let Some(path) = self.evaluator.paths.found.get(&question) {
            return Ok(path.clone());
        }
        let Some(path) = self.shortest_path(from, to) else {
            let [from, to] = [from, to].map(|ty| self.program.types().brief(ty));
            let cause = format!("{from} cannot become {to}, because a `coerce` on the way failed");
            return Err(Halt::Failed { cause, span });
        };
        Ok(self.evaluator.paths.found.entry(question).or_insert(path.into()).clone())
    }

    /// A shortest chain of axioms whose commands have run.
    ///
    /// The function of an axiom was checked before that axiom existed. If a conversion inside the
    /// function took the axiom as a short cut, the function would call itself for ever. So such a
    /// conversion uses only earlier axioms, unless its operand was raised by a later one.
    fn shortest_path(&self, from: TypeId, to: TypeId) -> Option<Vec<AxiomId>> {
        let relation = &self.program.relation;
        let has_run = |axiom: AxiomId| match relation.axioms()[axiom].conversion {
            Conversion::Primitive(_) => true,
            Conversion::Function(function) => self.evaluator.globals[function].is_some(),
        };
        let all = relation.axioms().len();
        (self.running_axiom.map_or(all, AxiomId::index)..=all).find_map(|count| {
            relation.path_by(from, to, &|axiom| axiom.index() < count && has_run(axiom))
        })
    }
}
