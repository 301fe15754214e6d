//! Takes a value of a base type up a chain of axioms, to the type that it is used at.

use std::rc::Rc;

use lsubc_base::{EntityRef, HashMap, Span, descend};
use lsubc_typing::{Axiom, AxiomId, Conversion, Program, TypeId};

use crate::machine::Machine;
use crate::value::Value;
use crate::{Halt, primitive};

#[derive(Default)]
pub(crate) struct Routes {
    /// By their two ends, and the axiom whose function asked.
    found: HashMap<(TypeId, TypeId, Option<AxiomId>), Rc<[AxiomId]>>,
    /// No declared axiom from this number on has had its command run.
    opened: usize,
}

impl Routes {
    /// Notes that the command of an axiom has run.
    pub(crate) fn open(&mut self, axiom: AxiomId) {
        self.found.clear();
        self.opened = self.opened.max(axiom.index() + 1);
    }

    /// Whether no value can have come by any but the first `axioms` axioms.
    pub(crate) fn are_among(&self, axioms: usize) -> bool {
        self.opened <= axioms
    }

    /// How many axioms, from the first, the commands so far can have used.
    pub(crate) fn in_force(&self, program: &Program) -> usize {
        let in_force = program.relation.axioms().iter().take_while(|(id, axiom)| {
            id.index() < self.opened || matches!(axiom.conversion, Conversion::Primitive(_))
        });
        in_force.count()
    }
}

impl Machine<'_> {
    /// The value at exactly the plain base type `target`.
    pub(crate) fn convert(
        &mut self,
        value: Value,
        target: TypeId,
        span: Span,
    ) -> Result<Value, Halt> {
        if value.ty() == target {
            return Ok(value);
        }
        let route = self.route(value.ty(), target, span)?;
        route.iter().try_fold(value, |value, &axiom| self.coerce(axiom, value, span))
    }

    /// Takes a value from exactly one end of an axiom to exactly the other. A declared function
    /// runs on a machine of its own, so no `try` of this one sees it fail.
    pub(crate) fn coerce(
        &mut self,
        axiom: AxiomId,
        value: Value,
        span: Span,
    ) -> Result<Value, Halt> {
        let Axiom { sup, conversion, .. } = self.program.relation.axioms()[axiom];
        match conversion {
            Conversion::Primitive(step) => {
                let result = primitive::apply(step, &[value], self.host);
                Ok(result.unwrap_or_else(|_| unreachable!("a step of the tower cannot fail")))
            }
            Conversion::Function(function) => descend(|| {
                let mut machine = Machine::new(self.program, self.evaluator, self.host);
                machine.within = Some(axiom);
                let result = machine.apply(function, value, span)?;
                machine.convert(result, sup, span)
            }),
        }
    }

    fn route(&mut self, from: TypeId, to: TypeId, span: Span) -> Result<Rc<[AxiomId]>, Halt> {
        let question = (from, to, self.within);
        if let Some(route) = self.evaluator.routes.found.get(&question) {
            return Ok(route.clone());
        }
        let Some(route) = self.search(from, to) else {
            let [from, to] = [from, to].map(|ty| self.program.types().brief(ty));
            let cause = format!("{from} cannot become {to}, because a `coerce` on the way failed");
            return Err(Halt::Failed { cause, span });
        };
        Ok(self.evaluator.routes.found.entry(question).or_insert(route.into()).clone())
    }

    /// A shortest chain of axioms whose commands have run.
    ///
    /// The function of an axiom was checked without that axiom, and would call itself for ever if
    /// it took it as a short cut. So it keeps to the earlier ones, and adds as few as it can when
    /// its argument holds a value that came by a later one.
    fn search(&self, from: TypeId, to: TypeId) -> Option<Vec<AxiomId>> {
        let relation = &self.program.relation;
        let has_run = |axiom: AxiomId| match relation.axioms()[axiom].conversion {
            Conversion::Primitive(_) => true,
            Conversion::Function(function) => self.evaluator.globals[function].is_some(),
        };
        let all = relation.axioms().len();
        (self.within.map_or(all, AxiomId::index)..=all).find_map(|count| {
            relation.path_by(from, to, &|axiom| axiom.index() < count && has_run(axiom))
        })
    }
}
