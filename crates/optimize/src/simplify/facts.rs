//! What the rewriter knows about values: how each was built, and which pattern it has matched.
//!
//! After `r = {x=a, y=b}`, the projection `r.x` becomes `a`. Such facts are what fuse a coercion
//! with the construction, projection, case or call beside it.
//!
//! Facts about a top-level definition are *published*: each part of its value gets a global, so
//! that other functions can use the part directly.

use std::rc::Rc;

use lsubc_base::{Literal, PrimaryMap, Primitive, SecondaryMap, Span, Symbol};

use super::fold;
use super::rewrite::Rewriter;
use crate::defunctionalize::is_lambda;
use crate::ir::{Atom, Atoms, Global, Let, Operator, Pattern, Variable};
use crate::provenance::CoercionUse;

/// How many levels of a definition's value other functions get to see.
const PUBLISHED_DEPTH: usize = 6;

/// A record, variant or closure and its parts, or an array and its length.
pub struct Construction {
    operator: Operator,
    parts: Atoms,
    /// The use of a coercion that built the value, if one did.
    site: Option<CoercionUse>,
}

/// What is known about the variables of the function being written.
#[derive(Default)]
pub struct Facts {
    constructions: SecondaryMap<Variable, Option<Rc<Construction>>>,
    /// The operand of each `not`.
    negations: SecondaryMap<Variable, Option<Atom>>,
    /// For the subject of each enclosing case, the pattern of the arm that is being copied.
    assumptions: SecondaryMap<Variable, Option<Pattern>>,
    /// A global that holds the same value.
    published: SecondaryMap<Variable, Option<Global>>,
}

impl Facts {
    pub fn learn(&mut self, Let { variable, operator, operands, provenance, .. }: &Let) {
        if operator.is_constructor() || matches!(operator, Operator::NewArray) {
            let parts =
                if operator.is_constructor() { operands.clone() } else { operands[..1].into() };
            let construction =
                Construction { operator: operator.clone(), parts, site: provenance.site };
            self.constructions[*variable] = Some(Rc::new(construction));
        } else if let Operator::Primitive(Primitive::Not) = operator {
            self.negations[*variable] = Some(operands[0]);
        }
    }

    pub fn negated(&self, atom: Atom) -> Option<Atom> {
        self.negations[atom.variable()?]
    }

    /// Assumes that `subject` matches the pattern, and returns the previous assumption.
    pub fn assume(&mut self, subject: Atom, pattern: Option<Pattern>) -> Option<Pattern> {
        let pattern = pattern.filter(|&pattern| pattern != Pattern::Any);
        std::mem::replace(&mut self.assumptions[subject.variable()?], pattern)
    }
}

/// What is known about the globals whose definitions have been rewritten. These facts mention no
/// variable, so they hold in every function.
pub struct Globals<'a> {
    names: &'a mut PrimaryMap<Global, Symbol>,
    aliases: SecondaryMap<Global, Option<Atom>>,
    constructions: SecondaryMap<Global, Option<Rc<Construction>>>,
}

impl<'a> Globals<'a> {
    pub fn new(names: &'a mut PrimaryMap<Global, Symbol>) -> Self {
        Globals { names, aliases: SecondaryMap::new(), constructions: SecondaryMap::new() }
    }

    pub fn value(&self, global: Global) -> Atom {
        self.aliases[global].unwrap_or(Atom::Global(global))
    }
}

impl Rewriter<'_, '_> {
    pub fn construction(&self, atom: Atom) -> Option<&Rc<Construction>> {
        match atom {
            Atom::Variable(variable) => self.facts.constructions[variable].as_ref(),
            Atom::Global(global) => self.round.globals.constructions[global].as_ref(),
            Atom::Literal(_) => None,
        }
    }

    /// The pattern that a value is known to match.
    pub fn pattern(&self, atom: Atom) -> Option<Pattern> {
        match (atom, self.construction(atom).map(|known| &known.operator)) {
            (_, Some(&Operator::Inject(label))) => Some(Pattern::Case(label)),
            (Atom::Literal(Literal::Bool(truth)), _) => Some(Pattern::Truth(truth)),
            _ => self.facts.assumptions[atom.variable()?],
        }
    }

    /// If the operation calls a wrapper that a coercion built, charges the call to that use of the
    /// coercion.
    pub fn charge_call_to_coercion(&mut self, operator: &Operator, operands: &[Atom]) {
        if let (Operator::Apply | Operator::Call(_), &[first, _]) = (operator, operands)
            && let Some(known) = self.construction(first)
            && match known.operator {
                Operator::Inject(label) => is_lambda(label),
                _ => matches!(operator, Operator::Apply),
            }
        {
            self.provenance.site = self.provenance.site.or(known.site);
        }
    }

    /// Turns the application of a known closure into a call, and leaves all else as it is.
    pub fn resolve_application(&mut self, operator: &Operator, all: Atoms) -> (Operator, Atoms) {
        if let Operator::Apply = operator
            && let Some(closure) = self.construction(all[0])
            && let Operator::Closure(function) = closure.operator
        {
            let arguments = closure.parts.iter().copied().chain([all[1]]).collect();
            self.round.progress = true;
            return (Operator::Call(function), arguments);
        }
        (operator.clone(), all)
    }

    /// The result of an operation, if it is known without running it.
    pub fn fold(&self, operator: &Operator, operands: &[Atom]) -> Option<Atom> {
        if let Operator::Primitive(primitive) = *operator {
            return fold::primitive(primitive, operands).map(Atom::Literal);
        }
        let subject = self.construction(*operands.first()?)?;
        let index = match (operator, &subject.operator) {
            (Operator::Project(label), Operator::Record(labels)) => labels.position(*label)?,
            (Operator::Payload(wanted, index), Operator::Inject(label)) if wanted == label => {
                *index
            }
            (Operator::Length, Operator::NewArray) => 0,
            _ => return None,
        };
        Some(subject.parts[index])
    }

    /// Tells the rest of the program what is known of the value that a global is given.
    pub fn publish(&mut self, global: Global, value: Atom) {
        match self.as_constant(value) {
            Some(constant) => self.round.globals.aliases[global] = Some(constant),
            None => self.publish_parts(global, value, PUBLISHED_DEPTH),
        }
    }

    /// The value as a literal or a global, which any function can use, if it has such a form yet.
    fn as_constant(&self, value: Atom) -> Option<Atom> {
        value.variable().map_or(Some(value), |each| self.facts.published[each].map(Atom::Global))
    }

    /// Gives each part of the value a global of its own. The globals that nothing reads are later
    /// removed as dead code.
    fn publish_parts(&mut self, global: Global, value: Atom, depth: usize) {
        let Atom::Variable(variable) = value else { return };
        self.facts.published[variable] = Some(global);
        let Some(known) = self.construction(value).filter(|_| depth > 0).cloned() else { return };
        let owner = match known.operator {
            Operator::NewArray => Symbol::new("length"),
            _ => self.round.globals.names[global],
        };
        let parts = known.parts.iter().map(|&part| self.publish_part(owner, part, depth)).collect();
        let construction =
            Construction { operator: known.operator.clone(), parts, site: known.site };
        self.round.globals.constructions[global] = Some(Rc::new(construction));
    }

    fn publish_part(&mut self, owner: Symbol, part: Atom, depth: usize) -> Atom {
        self.as_constant(part).unwrap_or_else(|| {
            let name = part.variable().and_then(|variable| self.output.variables[variable]);
            let global = self.round.globals.names.push(name.unwrap_or(owner));
            self.publish_parts(global, part, depth - 1);
            self.emit(Operator::Define(global), Atoms::from_slice(&[part]), Span::default());
            Atom::Global(global)
        })
    }
}
