//! Finds what each use of a coercion still costs in the optimised program, for `lsubc run --stats`.

use std::fmt::{self, Display, Formatter};

use lsubc_base::{HashMap, IndexMap, Primitive, SecondaryMap, Span, descend};
use lsubc_stlc::CoercionId;

use crate::defunctionalize::is_lambda;
use crate::flow;
use crate::ir::{CONS, FunctionId, Let, Operator, Program};
use crate::layout::{Boxing, Representations};
use crate::provenance::{Producer, Site};

/// A place where the translation applies a coercion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CoercionSite {
    pub span: Span,
    pub coercion: CoercionId,
    /// The most expensive thing that the coercion still does here. Moving words between registers
    /// counts as nothing.
    pub remains: Option<Cost>,
}

/// What a coercion does at run time, from the cheapest to the most expensive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    ConvertsNumber,
    /// The coercion is still called, but only inspects a variant or a record.
    Calls,
    Copies,
    WrapsFunction,
    CallsDeclared,
    MapsList,
}

impl Display for Cost {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Cost::ConvertsNumber => "converts a number",
            Cost::Calls => "makes a call",
            Cost::Copies => "copies a record or variant",
            Cost::WrapsFunction => "wraps a function",
            Cost::CallsDeclared => "calls a declared coercion",
            Cost::MapsList => "maps a list",
        })
    }
}

impl Program {
    /// Every use of a coercion in the source's commands, in the order of their places.
    pub fn coercions(&self) -> Vec<CoercionSite> {
        let flow = flow::infer(self).expect("every pass keeps the program well typed");
        let representations = Representations::choose(&flow);
        let mut analysis =
            CostAnalysis { program: self, representations, function_costs: HashMap::default() };
        let mut costs = SecondaryMap::<_, Option<Cost>>::new();
        for (id, function) in &self.functions {
            function.body.visit(&mut |block| {
                for binding in block.lets() {
                    if let Some(site) = binding.provenance.site
                        && !self.sites[site].literal_case.is_some_and(
                            |case| matches!(binding.operator, Operator::Inject(label) if label == case),
                        )
                    {
                        costs[site] = costs[site].max(analysis.statement(id, binding));
                    }
                }
            });
        }
        // Each instance of generic code has its own copy of a use, and the dearest one counts.
        let mut dearest = IndexMap::<_, Option<Cost>>::default();
        for (site, &Site { span, coercion, .. }) in &self.sites {
            let cost = dearest.entry((span, coercion)).or_default();
            *cost = costs[site].max(*cost);
        }
        let site = |((span, coercion), remains)| CoercionSite { span, coercion, remains };
        let mut sites: Vec<_> = dearest.into_iter().map(site).collect();
        sites.sort_by_key(|site| site.span);
        sites
    }
}

struct CostAnalysis<'a> {
    program: &'a Program,
    representations: Representations<'a>,
    function_costs: HashMap<FunctionId, Option<Cost>>,
}

impl CostAnalysis<'_> {
    fn statement(&mut self, owner: FunctionId, binding: &Let) -> Option<Cost> {
        match (binding.provenance.producer, &binding.operator) {
            (Producer::DeclaredCoercion, _) => Some(Cost::CallsDeclared),
            (Producer::SubtypingRule, &Operator::Call(callee)) => {
                self.function(callee).or(Some(Cost::Calls))
            }
            (Producer::Program, &Operator::Call(callee)) => self.function(callee),
            (_, Operator::Primitive(Primitive::IntToFloat)) => Some(Cost::ConvertsNumber),
            (_, Operator::Inject(label)) if label.as_str() == CONS => Some(Cost::MapsList),
            (_, &Operator::Inject(label)) if is_lambda(label) => Some(Cost::WrapsFunction),
            (_, Operator::Record(_) | Operator::Inject(_)) if !binding.operands.is_empty() => {
                let class = self.representations.flow.atom(owner, binding.variable.into());
                let is_flat = matches!(self.representations.of(class).boxing, Boxing::Flat(_));
                (!is_flat).then_some(Cost::Copies)
            }
            _ => None,
        }
    }

    /// The cost of the shared coercion code in a function, which is the code that belongs to no
    /// single use of a coercion.
    fn function(&mut self, id: FunctionId) -> Option<Cost> {
        if let Some(&known) = self.function_costs.get(&id) {
            return known;
        }
        self.function_costs.insert(id, None);
        let mut cost = None;
        self.program.functions[id].body.visit(&mut |block| {
            for binding in block.lets() {
                if binding.provenance.producer != Producer::Program
                    && binding.provenance.site.is_none()
                {
                    cost = cost.max(descend(|| self.statement(id, binding)));
                }
            }
        });
        self.function_costs.insert(id, cost);
        cost
    }
}
