//! Chooses random declarative derivations of a program, with T-Sub in other places.
//!
//! For example, `f x` can be typed by coercing `x` to the domain of `f`, or by coercing `f` to
//! accept `x`.
//!
//! The choices that a program can observe stay as the algorithm made them: the signature of each
//! operator, and the types of lambdas, cells and variables. So does the type to which an
//! elimination raises a `Bot`, an intersection or a union. That type is how a call chooses the
//! branch of an overloaded function, which only [`vary_branches`] varies.

use lsubc_base::{Symbol, descend};
use lsubc_typing::{
    Combination, Constructor, Conversion, DerivationId, Fields, Program, Relation, Rule, SubId,
    SubRule, Type, TypeId, Walk,
};

use crate::chooser::Chooser;
use crate::{algorithmic_subtyping, rewrite_commands};

/// Gives each command a new derivation, chosen by the seed. The old ones stay in the arena, so
/// putting back the old commands undoes it.
pub fn vary(program: &mut Program, seed: u64) {
    vary_by(program, Chooser::new(seed));
}

/// Like [`vary`], but a call or a coercion of an overloaded function may also use any branch that
/// fits. Some seeds change few such choices, so that one difference does not hide another.
pub fn vary_branches(program: &mut Program, seed: u64) {
    let mut chooser = Chooser::new(seed);
    chooser.branch_odds = Some(1 << (2 * chooser.random.u32(..3)));
    vary_by(program, chooser);
}

fn vary_by(program: &mut Program, mut chooser: Chooser) {
    rewrite_commands(program, |program, axioms, root| {
        chooser.axioms = axioms;
        Variation { program, chooser: &mut chooser }.vary(root)
    });
}

struct Variation<'a> {
    program: &'a mut Program,
    chooser: &'a mut Chooser,
}

impl Variation<'_> {
    /// A new derivation with the same conclusion.
    fn vary(&mut self, id: DerivationId) -> DerivationId {
        let varied = descend(|| match self.program.as_subsumption(id) {
            Some((term, subtyping)) => self.vary_subsumption(term, subtyping),
            None => {
                let moved = self.chooser.one_in(3).then(|| self.widen_subject(id)).flatten();
                self.vary_premises(moved.unwrap_or(id))
            }
        });
        if !self.chooser.one_in(24) {
            return varied;
        }
        let same = self.program.relation.reflexive(self.program.type_of(varied));
        self.raise(varied, same)
    }

    fn vary_premises(&mut self, id: DerivationId) -> DerivationId {
        let rule = &self.program.derivations[id].rule;
        let mut rule =
            rule.map_subtypings(|part| self.chooser.rederive(&mut self.program.relation, part));
        rule.for_each_premise(|premise| *premise = self.vary(*premise));
        self.program.step(id, rule, self.program.type_of(id))
    }

    /// Applies T-Sub to `term`, with a random derivation of the conclusion of `subtyping`.
    fn raise(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        let subtyping = self.chooser.rederive(&mut self.program.relation, subtyping);
        self.program.subsume(term, subtyping)
    }

    fn vary_subsumption(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        if let Some(call) = self.call_any_branch(term, self.program.relation[subtyping].sup) {
            return self.vary_premises(call);
        }
        if self.chooser.one_in(2)
            && let Some(pushed) = self.push_up(term, subtyping)
        {
            return self.vary_premises(pushed);
        }
        if self.chooser.one_in(4)
            && let Some((first, second)) = self.chooser.split(&mut self.program.relation, subtyping)
        {
            let halfway = self.vary_subsumption(term, first);
            return self.raise(halfway, second);
        }
        let term = self.vary(term);
        self.raise(term, subtyping)
    }

    /// Retypes a call of an overloaded function whose result is wanted at the type `result`. The
    /// function is coerced to `A → result`, where `A` is the minimal type of the argument.
    fn call_any_branch(&mut self, call: DerivationId, result: TypeId) -> Option<DerivationId> {
        self.chooser.branch_odds?;
        let Rule::Application { function, argument } = self.program.derivations[call].rule else {
            return None;
        };
        let (overloaded, argument) =
            (self.program.as_subsumption(function)?.0, self.program.unsubsumed(argument));
        let [whole, domain] = [overloaded, argument].map(|term| self.program.type_of(term));
        let relation = &mut self.program.relation;
        if !matches!(
            relation.types.normal_head(whole),
            Type::Combined(Combination::Intersection, _)
        ) {
            return None;
        }
        let arrow = relation.types.arrow(domain, result);
        let subtyping = algorithmic_subtyping(relation, self.chooser.axioms, whole, arrow)?;
        let function = self.program.subsume(overloaded, subtyping);
        Some(self.program.step(call, Rule::Application { function, argument }, result))
    }

    /// Moves a T-Sub from below the last rule of `term` into the premises of that rule.
    fn push_up(&mut self, term: DerivationId, subtyping: SubId) -> Option<DerivationId> {
        let rule = match self.program.derivations[term].rule.clone() {
            rule if !rule.results().is_empty() => {
                rule.map_results(|result| self.program.subsume(result, subtyping))
            }
            Rule::Application { function, argument } => {
                let domain = self.program.relation.reflexive(self.program.type_of(argument));
                Rule::Application {
                    function: self.raise_function(function, domain, subtyping)?,
                    argument,
                }
            }
            Rule::Projection { record, label } => {
                Rule::Projection { record: self.raise_record(record, label, subtyping)?, label }
            }
            Rule::Record(fields) => Rule::Record(self.raise_fields(fields, subtyping)?),
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::Let { .. }
            | Rule::LetRec { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::Sequence(_)
            | Rule::If { .. }
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Variant { .. }
            | Rule::Case { .. }
            | Rule::Ref(_)
            | Rule::Deref(_)
            | Rule::Assign { .. }
            | Rule::List(_)
            | Rule::ListCase { .. }
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::Test { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::TypeAbstraction { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Unpack { .. }
            | Rule::Try { .. }
            | Rule::Unreachable(_) => return None,
        };
        Some(self.program.step(term, rule, self.program.relation[subtyping].sup))
    }

    /// Applies T-Sub to the subject of an elimination, unless the algorithm has already raised it.
    fn raise_subject(&mut self, subject: DerivationId, subtyping: SubId) -> Option<DerivationId> {
        let is_free = self.program.as_subsumption(subject).is_none();
        is_free.then(|| self.program.subsume(subject, subtyping))
    }

    /// Raises a function by S-Arrow with these two premises.
    fn raise_function(
        &mut self,
        function: DerivationId,
        domain: SubId,
        result: SubId,
    ) -> Option<DerivationId> {
        let arrow = arrow_rule(&mut self.program.relation, domain, result);
        self.raise_subject(function, arrow)
    }

    /// Raises a record to the type that has only the field `label`, with `field` as the premise.
    fn raise_record(
        &mut self,
        record: DerivationId,
        label: Symbol,
        field: SubId,
    ) -> Option<DerivationId> {
        let (wide, relation) = (self.program.type_of(record), &mut self.program.relation);
        let narrow = Type::Record(Fields::from_iter([(label, relation[field].sup)]));
        let narrow = relation.types.intern(narrow);
        let narrowing = relation.conclude(wide, narrow, SubRule::Record(vec![field]));
        self.raise_subject(record, narrowing)
    }

    /// Moves a subtyping in depth into the fields of a record literal. A declared coercion stays
    /// outside, because its failure would skip the effects of the later fields.
    fn raise_fields(
        &mut self,
        fields: Vec<(Symbol, DerivationId)>,
        subtyping: SubId,
    ) -> Option<Vec<(Symbol, DerivationId)>> {
        let relation = &self.program.relation;
        let SubRule::Record(premises) = relation.rule_under_cycle(subtyping).clone() else {
            return None;
        };
        let wanted = relation.types.labelled(relation[subtyping].sup);
        let is_depth = wanted.labels().eq(fields.iter().map(|&(label, _)| label));
        if !is_depth || runs_declared_coercion(relation, subtyping) {
            return None;
        }
        let raise = |((label, field), premise)| (label, self.program.subsume(field, premise));
        Some(fields.into_iter().zip(premises).map(raise).collect())
    }

    /// Raises the subject of an elimination to a type that offers only what the elimination needs.
    fn widen_subject(&mut self, id: DerivationId) -> Option<DerivationId> {
        let ty = self.program.type_of(id);
        let rule = match self.program.derivations[id].rule {
            // The function is coerced to take the argument, instead of the argument to fit it.
            Rule::Application { function, argument } => {
                let (argument, domain) = self.program.as_subsumption(argument)?;
                let result = self.program.relation.reflexive(ty);
                Rule::Application {
                    function: self.raise_function(function, domain, result)?,
                    argument,
                }
            }
            Rule::Projection { .. } => {
                let same = self.program.relation.reflexive(ty);
                return self.push_up(id, same);
            }
            Rule::Deref(cell) => Rule::Deref(self.raise_to_view(cell, Constructor::Source, ty)?),
            Rule::Assign { cell, value } => {
                let value = self.program.unsubsumed(value);
                let cell =
                    self.raise_to_view(cell, Constructor::Sink, self.program.type_of(value))?;
                Rule::Assign { cell, value }
            }
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::Let { .. }
            | Rule::LetRec { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::Sequence(_)
            | Rule::If { .. }
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Record(_)
            | Rule::Variant { .. }
            | Rule::Case { .. }
            | Rule::Ref(_)
            | Rule::List(_)
            | Rule::ListCase { .. }
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::Test { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::TypeAbstraction { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Unpack { .. }
            | Rule::Try { .. }
            | Rule::Unreachable(_) => return None,
        };
        Some(self.program.step(id, rule, ty))
    }

    /// Raises a cell to the type `view contents`.
    fn raise_to_view(
        &mut self,
        cell: DerivationId,
        view: Constructor,
        contents: TypeId,
    ) -> Option<DerivationId> {
        let (found, ty) =
            (self.program.type_of(cell), self.program.relation.types.apply(view, contents));
        let subtyping =
            algorithmic_subtyping(&mut self.program.relation, self.chooser.axioms, found, ty)?;
        self.raise_subject(cell, subtyping)
    }
}

/// Whether the coercion of a derivation calls the function of a `coerce`, which may fail.
fn runs_declared_coercion(relation: &Relation, root: SubId) -> bool {
    Walk::of_coerced_premises().steps(relation, vec![root]).any(|step| {
        let SubRule::Axiom(axiom) = relation[step].rule else { return false };
        matches!(relation.axioms()[axiom].conversion, Conversion::Function(_))
    })
}

/// S-Arrow, concluded from its premises.
fn arrow_rule(relation: &mut Relation, domain: SubId, result: SubId) -> SubId {
    let sub = relation.types.arrow(relation[domain].sup, relation[result].sub);
    let sup = relation.types.arrow(relation[domain].sub, relation[result].sup);
    relation.conclude(sub, sup, SubRule::Arrow { domain, result })
}
