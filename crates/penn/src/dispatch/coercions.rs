//! Chooses the translation of each subtyping rule.

use lsubc_base::{Quantifier, descend};
use lsubc_stlc::{Coercion, CoercionId, TermId, VariableId};
use lsubc_typing::{Combination, Constructor, Quantified, SubId, SubRule, Subtyping, Type, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// `⟦S <: T⟧ operand`, or just `operand` if the derivation is absent or is only S-Refl.
    pub(crate) fn coerce(
        &mut self,
        subtyping: impl Into<Option<SubId>>,
        operand: TermId,
    ) -> TermId {
        match subtyping.into().filter(|&id| self.source.relation[id].rule != SubRule::Reflexive) {
            Some(subtyping) => self.apply_coercion(subtyping, operand),
            None => operand,
        }
    }

    /// `⟦S <: T⟧ operand`
    pub(crate) fn apply_coercion(&mut self, id: SubId, operand: TermId) -> TermId {
        if self.source.relation[id].rule == SubRule::Variable || !self.parameters(id).is_empty() {
            let function = self.coercion_value(id);
            return self.target.apply(function, operand);
        }
        let coercion = self.coercion(id);
        self.target.coerce(coercion, operand)
    }

    /// `⟦S <: T⟧`. Each derivation is translated once, however often it is used.
    pub(crate) fn coercion(&mut self, id: SubId) -> CoercionId {
        let id = self.source.relation.assumed_by(id).unwrap_or(id);
        if let Some(&known) = self.coercions.get(&id) {
            return known;
        }
        if self.may_be_on_cycle(id) {
            return self.recursive_coercion(id);
        }
        let coercion = self.coercion_by_rule(id);
        let coercion = self.target.coercions.push(coercion);
        self.coercions.insert(id, coercion);
        coercion
    }

    pub(crate) fn coercion_by_rule(&mut self, id: SubId) -> Coercion {
        let Subtyping { sub, sup, .. } = self.source.relation[id];
        let name = self.parameter_name(sub);
        let parameters = self.parameters(id);
        let function = descend(|| {
            self.over_bounds(&parameters, |this| {
                this.lambda(name, sub, |this, x| this.coercion_body(id, x))
            })
        });
        let types = self.source.types();
        Coercion {
            rule: self.source.relation.rule_name(id),
            judgement: format!("{} <: {}", types.brief(sub), types.brief(sup)),
            from: self.ty(sub),
            to: self.ty(sup),
            parameters: parameters.len(),
            function,
            erasability: self.erasability(id),
        }
    }

    /// The body of the coercion whose parameter is `x`.
    ///
    /// A rule that takes a value apart and makes another runs under `convert_bare`. The other rules
    /// pass whole values to their premises.
    fn coercion_body(&mut self, id: SubId, x: VariableId) -> TermId {
        let Subtyping { sub, sup, ref rule } = self.source.relation[id];
        let ends = [sub, sup];
        match *rule {
            SubRule::Reflexive => self.s_refl(x),
            SubRule::Transitive(first, second) => self.s_trans(first, second, x),
            SubRule::Top => self.convert_bare(ends, x, |this, _| this.s_top()),
            SubRule::Arrow { domain, result } => self.convert_bare(ends, x, |this, f| {
                if this.is_lazy(sub) || this.is_lazy(sup) {
                    this.lazy_s_arrow(ends, domain, result, f)
                } else {
                    this.s_arrow(domain, result, f)
                }
            }),
            SubRule::RecordWidth => self.convert_bare(ends, x, |this, r| this.s_rcd_width(sup, r)),
            SubRule::RecordDepth(ref premises) | SubRule::Record(ref premises) => {
                self.convert_bare(ends, x, |this, r| this.s_rcd_depth(sup, premises, r))
            }
            SubRule::RecordPermutation => {
                self.convert_bare(ends, x, |this, r| this.s_rcd_perm(sup, r))
            }

            SubRule::Bot => self.s_bot(sup, x),
            SubRule::Axiom(axiom) => self.convert_bare(ends, x, |this, x| this.s_base(axiom, x)),
            SubRule::Variant(ref premises) | SubRule::VariantDepth(ref premises) => {
                self.convert_bare(ends, x, |this, v| this.s_variant(ends, premises, v))
            }
            SubRule::VariantWidth | SubRule::VariantPermutation => {
                self.convert_bare(ends, x, |this, v| this.s_variant(ends, &[], v))
            }
            SubRule::Invariant(..) => self.s_ref(x),
            SubRule::Covariant(premise)
            | SubRule::Contravariant(premise)
            | SubRule::ViewDepth(premise) => {
                self.convert_bare(ends, x, |this, x| this.constructor_rule(ends, Some(premise), x))
            }
            SubRule::View => {
                self.convert_bare(ends, x, |this, x| this.constructor_rule(ends, None, x))
            }
            SubRule::Part(index) => self.s_inter_part(sub, index, None, x),
            SubRule::PartDepth(index, premise) => self.s_inter_part(sub, index, Some(premise), x),
            SubRule::AllParts(ref premises) => self.s_inter3(sup, premises, x),
            SubRule::Distribute => self.s_inter4(),
            SubRule::Merge(ref premises) => self.s_inter_rcd(sup, premises, x),
            SubRule::Side(index) => self.s_union_side(sup, index, None, x),
            SubRule::SideDepth(index, premise) => self.s_union_side(sup, index, Some(premise), x),
            SubRule::AllSides(ref premises) => self.s_union3(ends, premises, x),
            SubRule::Normalise(_) => self.s_normal(x),
            SubRule::Variable => self.s_tvar(sub, None, x),
            SubRule::Promotion(premise) => self.s_tvar(sub, Some(premise), x),
            SubRule::Quantified { variable, body, .. } => match self.quantified(sup).quantifier {
                Quantifier::All => self.s_all(id, variable, body, x),
                Quantifier::Some => self.s_some(id, variable, body, x),
            },
            SubRule::Recursion(_, premise) => self.coercion_body(premise, x),
            SubRule::Assumption(_) => {
                let x = self.target.variable(x);
                self.coerce(id, x)
            }
        }
    }

    /// Chooses among the rules that conclude with a covariant or contravariant type constructor.
    fn constructor_rule(
        &mut self,
        [sub, sup]: [TypeId; 2],
        premise: Option<SubId>,
        x: VariableId,
    ) -> TermId {
        match self.applied(sup) {
            (Constructor::List, _) => self.s_list(premise.expect("S-List has a premise"), x),
            (Constructor::Source | Constructor::Input, _) => self.s_source(sub, premise, x),
            (Constructor::Sink | Constructor::Output, written) => {
                self.s_sink(sub, written, premise, x)
            }
            (Constructor::Ref | Constructor::Array | Constructor::Chan, _) => {
                unreachable!("an invariant constructor is neither a view nor covariant")
            }
        }
    }

    /// The name that the parameter of a coercion from `ty` is printed with.
    fn parameter_name(&self, ty: TypeId) -> &'static str {
        match self.normal_head(ty) {
            Type::Arrow(..) | Type::Quantified(Quantified { quantifier: Quantifier::All, .. }) => {
                "f"
            }
            Type::Record(_) => "r",
            Type::Variant(_) => "v",
            Type::Apply(Constructor::List, _) => "l",
            Type::Apply(
                Constructor::Ref
                | Constructor::Source
                | Constructor::Sink
                | Constructor::Array
                | Constructor::Chan
                | Constructor::Input
                | Constructor::Output,
                _,
            ) => "c",
            Type::Combined(Combination::Intersection, _) | Type::Quantified(_) => "p",
            Type::Combined(Combination::Union, _) => "u",
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Variable(_)
            | Type::Alias(..)
            | Type::Unknown => "x",
        }
    }
}
