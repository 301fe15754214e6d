//! `⟦S <: T⟧`, the translation of subtyping derivations to functions of type `⟦S⟧ → ⟦T⟧`.

use lsubc_base::{Primitive, descend};
use lsubc_stlc::{self as stlc, Arm, Coercion, CoercionId, TermId, TermKind, VariableId, Work};
use lsubc_typing::{
    Axiom, Combination, Constructor, Conversion, SubId, SubRule, Subtyping, Type, TypeId,
};

use crate::Translator;

impl Translator<'_> {
    /// `⟦S <: T⟧ operand`. Nothing is written for a premise that is only S-Refl.
    pub(crate) fn coerce(
        &mut self,
        subtyping: impl Into<Option<SubId>>,
        operand: TermId,
    ) -> TermId {
        match subtyping.into().filter(|&id| self.source.relation[id].rule != SubRule::Reflexive) {
            Some(subtyping) => {
                let coercion = self.coercion(subtyping);
                self.target.coerce(coercion, operand)
            }
            None => operand,
        }
    }

    /// Each derivation is translated once, however often it is used.
    pub(crate) fn coercion(&mut self, id: SubId) -> CoercionId {
        if let Some(&known) = self.coercions.get(&id) {
            return known;
        }
        let Subtyping { sub, sup, .. } = self.source.relation[id];
        let name = self.operand_name(sub);
        let function = descend(|| self.function(name, sub, |this, x| this.coercion_body(id, x)));
        let types = self.source.types();
        let coercion = Coercion {
            rule: self.source.relation.rule_name(id),
            judgement: format!("{} <: {}", types.brief(sub), types.brief(sup)),
            from: self.ty(sub),
            to: self.ty(sup),
            function,
            work: self.work(id),
        };
        let coercion = self.target.coercions.push(coercion);
        self.coercions.insert(id, coercion);
        coercion
    }

    fn operand_name(&self, ty: TypeId) -> &'static str {
        match self.shape(ty) {
            Type::Arrow(..) => "f",
            Type::Record(_) => "r",
            Type::Variant(_) => "v",
            Type::Apply(Constructor::List, _) => "l",
            Type::Apply(..) => "c",
            Type::Combined(Combination::Intersection, _) => "p",
            Type::Combined(Combination::Union, _) => "u",
            _ => "x",
        }
    }

    fn coercion_body(&mut self, id: SubId, x: VariableId) -> TermId {
        let Subtyping { sub, sup, ref rule } = self.source.relation[id];
        match *rule {
            // S-Refl is `λx. x`. So are S-Ref, S-Array and S-Chan, since equivalent cells hold one
            // canonical form, and S-Normal, since a type is translated as its normal form is.
            SubRule::Reflexive | SubRule::Invariant(..) | SubRule::Normalise(_) => {
                self.target.variable(x)
            }
            SubRule::Transitive(first, second) => self.transitive(first, second, x),
            SubRule::Bot => self.bot(sup, x),
            SubRule::Part(index) => self.part(sub, index, None, x),
            SubRule::PartDepth(index, premise) => self.part(sub, index, Some(premise), x),
            SubRule::AllParts(ref premises) => self.all_parts(sup, premises, x),
            SubRule::Merge(ref premises) => self.merge(sup, premises, x),
            SubRule::Side(index) => self.side(sup, index, None, x),
            SubRule::SideDepth(index, premise) => self.side(sup, index, Some(premise), x),
            SubRule::AllSides(ref premises) => self.all_sides([sub, sup], premises, x),
            SubRule::Distribute => {
                unreachable!("S-Inter4 would run two branches, so the checker refuses it")
            }
            _ => {
                let seen = self.with_seen(sub, x, |this, x| this.conversion(id, x));
                self.carry(sup, seen, sub, x)
            }
        }
    }

    /// The rules that take a value apart and make another.
    fn conversion(&mut self, id: SubId, x: VariableId) -> TermId {
        let Subtyping { sub, sup, ref rule } = self.source.relation[id];
        match *rule {
            SubRule::Axiom(axiom) => self.axiom(self.source.relation.axioms()[axiom], x),
            SubRule::Arrow { domain, result } => self.arrow([sub, sup], domain, result, x),
            SubRule::Record(ref premises) | SubRule::RecordDepth(ref premises) => {
                self.record(sup, premises, x)
            }
            SubRule::RecordWidth | SubRule::RecordPermutation => self.record(sup, &[], x),
            SubRule::Variant(ref premises) | SubRule::VariantDepth(ref premises) => {
                self.variant([sub, sup], premises, x)
            }
            SubRule::VariantWidth | SubRule::VariantPermutation => self.variant([sub, sup], &[], x),
            SubRule::Covariant(premise) if self.applied(sup).0 == Constructor::List => {
                self.list(premise, x)
            }
            SubRule::Covariant(premise)
            | SubRule::ViewDepth(premise)
            | SubRule::Contravariant(premise) => self.view([sub, sup], Some(premise), x),
            SubRule::View => self.view([sub, sup], None, x),
            // S-Top is `λx. unit`.
            _ => self.target.unit(),
        }
    }

    /// ```text
    ///  S <: U    U <: T
    /// ────────────────── S-Trans
    ///       S <: T
    /// ```
    /// `λx. second (first x)`
    fn transitive(&mut self, first: SubId, second: SubId, x: VariableId) -> TermId {
        let x = self.target.variable(x);
        let halfway = self.coerce(first, x);
        self.coerce(second, halfway)
    }

    /// S-Bot is `λx. absurd x`, which is never called.
    fn bot(&mut self, sup: TypeId, x: VariableId) -> TermId {
        let (x, ty) = (self.target.variable(x), self.ty(sup));
        self.target.term(TermKind::Absurd(x), ty)
    }

    /// S-Base is the function that comes with the axiom. Where it runs depends on the derivation,
    /// so no `try` may see it fail.
    fn axiom(&mut self, Axiom { sub, sup, conversion }: Axiom, x: VariableId) -> TermId {
        let x = self.target.variable(x);
        match conversion {
            Conversion::Primitive(primitive) => self.target.primitive(primitive, vec![x]),
            Conversion::Function(function) => {
                let argument = self.build(sub, x);
                let result = self.call_binding(function, argument);
                let result = self.see(sup, result);
                self.target.term(TermKind::Uncatchable(result), self.target.type_of(result))
            }
        }
    }

    /// S-List is `λl. map premise l`.
    fn list(&mut self, premise: SubId, l: VariableId) -> TermId {
        let (coercion, list) = (self.coercion(premise), self.target.variable(l));
        let ty = self.target.types.intern(stlc::Type::List(self.target.coercions[coercion].to));
        self.target.term(TermKind::Map { coercion, list }, ty)
    }

    /// ```text
    ///  T₁ <: S₁    S₂ <: T₂
    /// ────────────────────── S-Arrow
    ///   S₁ → S₂ <: T₁ → T₂
    /// ```
    /// `λf. λx. result (f (domain x))`
    ///
    /// If `f` takes a thunk, `domain x` stays unevaluated inside one. Every type below a lazy one
    /// is lazy, so a thunk is never forced here.
    fn arrow(
        &mut self,
        [sub, sup]: [TypeId; 2],
        domain: SubId,
        result: SubId,
        f: VariableId,
    ) -> TermId {
        let parameter = self.parameter(sup, self.source.relation[domain].sub);
        let x = self.target.declare("x", parameter);
        let mut argument = self.target.variable(x);
        if self.is_lazy(sup) {
            argument = self.target.force(argument);
        }
        argument = self.coerce(domain, argument);
        let call = match (self.is_lazy(sub), self.is_lazy(sup)) {
            (true, true) => {
                let thunk = self.target.delay(argument);
                self.target.call(f, [thunk])
            }
            _ => {
                let f = self.target.variable(f);
                self.apply(sub, f, argument)
            }
        };
        let body = self.coerce(result, call);
        self.target.lambda(x, body)
    }

    /// SA-Rcd and S-RcdDepth are `λr. {lᵢ = premiseᵢ r.lᵢ}`, over the labels of the supertype.
    /// S-RcdWidth and S-RcdPerm are the same with no premises.
    fn record(&mut self, sup: TypeId, premises: &[SubId], r: VariableId) -> TermId {
        let fields = self.labelled(sup).labels().enumerate().map(|(index, label)| {
            let field = self.target.field(r, label);
            (label, self.coerce(premises.get(index).copied(), field))
        });
        let fields = fields.collect();
        self.target.record(fields)
    }

    /// SA-Variant and S-VariantDepth are `λv. case v of <lᵢ=x> ⇒ <lᵢ = premiseᵢ x>`, over the
    /// labels of the subtype. S-VariantWidth and S-VariantPerm are the same with no premises.
    fn variant(&mut self, [sub, sup]: [TypeId; 2], premises: &[SubId], v: VariableId) -> TermId {
        let ty = self.ty(sup);
        let arms = self.labelled(sub).iter().enumerate().map(|(index, (label, case))| {
            let variable = self.declare("x", case);
            let payload = self.target.variable(variable);
            let payload = self.coerce(premises.get(index).copied(), payload);
            Arm { label, variable, body: self.target.inject(label, payload, ty) }
        });
        let (arms, v) = (arms.collect(), self.target.variable(v));
        self.target.case(v, arms, ty)
    }

    /// The most that the coercion of a derivation does. Its premises have been translated.
    fn work(&self, id: SubId) -> Work {
        let Subtyping { sub, sup, ref rule } = self.source.relation[id];
        let types = self.source.types();
        if types.canonical(sub) == types.canonical(sup) {
            return Work::Reorder;
        }
        let own = match *rule {
            SubRule::Top | SubRule::Bot | SubRule::View | SubRule::ViewDepth(_) => Work::Convert,
            SubRule::Transitive(..) => Work::Forget,
            // Seeing a union as a wider one only adds cases, but the other rules change the form.
            SubRule::AllSides(ref premises)
                if premises.iter().all(|&premise| {
                    matches!(self.source.relation[premise].rule, SubRule::Side(_))
                }) =>
            {
                return Work::Forget;
            }
            SubRule::Merge(_) => Work::Convert,
            _ if rule.only_routes() => Work::Convert,
            _ if self.carries(sub) != self.carries(sup) => Work::Convert,
            SubRule::Arrow { .. } if self.is_lazy(sub) != self.is_lazy(sup) => Work::Convert,
            SubRule::Axiom(axiom) => match self.source.relation.axioms()[axiom].conversion {
                Conversion::Primitive(Primitive::NatToInt) => Work::Forget,
                _ => Work::Convert,
            },
            _ => Work::Forget,
        };
        let premises =
            rule.running_premises().into_iter().filter_map(|premise| self.coercions.get(&premise));
        premises.map(|&premise| self.target.coercions[premise].work).fold(own, Work::max)
    }
}
