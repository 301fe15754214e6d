//! What is left of each coercion in the final program.

use std::fmt::{self, Display, Formatter};

use lsubc_base::{HashMap, Primitive, SecondaryMap, Span, descend};
use lsubc_stlc::CoercionId;

use crate::defunctionalize::is_lambda;
use crate::flow;
use crate::ir::{CONS, FunctionId, Let, Operator, Program};
use crate::layout::{Form, Representations};
use crate::origin::Author;

/// A place where the translation applies a coercion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CoercionSite {
    pub span: Span,
    pub coercion: CoercionId,
    /// The dearest thing that it still does. Moving words between registers counts as nothing.
    pub remains: Option<Cost>,
}

/// From the cheapest to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    ConvertsNumber,
    /// It only finds the case of a variant or the fields of a record.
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
        let mut audit = Audit { program: self, representations, shared: HashMap::default() };
        let mut costs = SecondaryMap::<_, Option<Cost>>::new();
        for (id, function) in &self.functions {
            function.body.visit(&mut |block| {
                for binding in block.lets() {
                    if let Some(site) = binding.origin.site {
                        costs[site] = costs[site].max(audit.statement(id, binding));
                    }
                }
            });
        }
        let mut sites: Vec<_> = (self.sites.iter())
            .map(|(site, &(span, coercion))| CoercionSite { span, coercion, remains: costs[site] })
            .collect();
        sites.sort_by_key(|site| site.span);
        sites
    }
}

struct Audit<'a> {
    program: &'a Program,
    representations: Representations<'a>,
    shared: HashMap<FunctionId, Option<Cost>>,
}

impl Audit<'_> {
    fn statement(&mut self, owner: FunctionId, binding: &Let) -> Option<Cost> {
        match (binding.origin.author, &binding.operator) {
            (Author::Axiom, _) => Some(Cost::CallsDeclared),
            (Author::Rule, &Operator::Call(callee)) => self.function(callee).or(Some(Cost::Calls)),
            (Author::User, &Operator::Call(callee)) => self.function(callee),
            (_, Operator::Primitive(Primitive::IntToFloat)) => Some(Cost::ConvertsNumber),
            (_, Operator::Inject(label)) if label.as_str() == CONS => Some(Cost::MapsList),
            (_, Operator::OpenCons) => Some(Cost::MapsList),
            (_, &Operator::Inject(label)) if is_lambda(label) => Some(Cost::WrapsFunction),
            (_, Operator::Record(_) | Operator::Inject(_)) if !binding.operands.is_empty() => {
                let class = self.representations.flow.atom(owner, binding.variable.into());
                let is_flat = matches!(self.representations.of(class).form, Form::Flat(_));
                (!is_flat).then_some(Cost::Copies)
            }
            _ => None,
        }
    }

    /// The cost of the coercion code in a function that no one site owns.
    fn function(&mut self, id: FunctionId) -> Option<Cost> {
        if let Some(&known) = self.shared.get(&id) {
            return known;
        }
        self.shared.insert(id, None);
        let mut cost = None;
        self.program.functions[id].body.visit(&mut |block| {
            for binding in block.lets() {
                if binding.origin.author != Author::User && binding.origin.site.is_none() {
                    cost = cost.max(descend(|| self.statement(id, binding)));
                }
            }
        });
        self.shared.insert(id, cost);
        cost
    }
}
