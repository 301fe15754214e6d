//! Algorithmic subtyping, a function for each rule.

use lsubc_base::descend;

use super::Purpose;
use super::mismatch::Refutation;
use crate::{
    AxiomId, Constructor, Fields, Reason, Relation, Step, SubId, SubRule, Subtyping, Type, TypeId,
    Variance,
};

pub(super) type Decision = Result<SubRule, Refutation>;

impl Relation {
    /// The algorithm's derivation of `sub <: sup`. If there is none, [`Relation::require`] says
    /// why.
    pub fn subtype(&mut self, sub: TypeId, sup: TypeId) -> Option<SubId> {
        let question = self.question(sub, sup);
        if let Some(decided) = self.decided.get(&question) {
            return decided.ok();
        }
        let decided = descend(|| self.decide(sub, sup)).map(|rule| self.conclude(sub, sup, rule));
        let decided = decided.and_then(|derivation| self.prefer_runnable(derivation));
        self.decided.insert(question, decided);
        decided.ok()
    }

    /// An obstacle in one derivation says nothing of the others, which may have chosen another side
    /// or part. So a derivation that has one stands only if a search without any finds nothing.
    fn prefer_runnable(&mut self, derivation: SubId) -> Result<SubId, Refutation> {
        if self.purpose == Purpose::Normalise || self.obstacle(derivation).is_none() {
            return Ok(derivation);
        }
        if self.purpose == Purpose::Run {
            return Err(Refutation::Because(Reason::Unrelated));
        }
        let Subtyping { sub, sup, .. } = self[derivation];
        Ok(self.subtype_knowing(self.axioms.known, sub, sup).unwrap_or(derivation))
    }

    /// [`Relation::subtype`] with only the first `axioms` axioms. A cast knows just those above its text,
    /// and passes only where the derivation can be run.
    pub fn subtype_knowing(&mut self, axioms: usize, sub: TypeId, sup: TypeId) -> Option<SubId> {
        let all = std::mem::replace(&mut self.axioms.known, axioms);
        let outer = std::mem::replace(&mut self.purpose, Purpose::Run);
        let derivation = self.subtype(sub, sup);
        (self.axioms.known, self.purpose) = (all, outer);
        derivation
    }

    /// Limits subtyping to the first `axioms` axioms, and returns the limit that it had.
    pub(crate) fn know(&mut self, axioms: usize) -> usize {
        if axioms != self.axioms.known {
            self.bounds.clear();
        }
        std::mem::replace(&mut self.axioms.known, axioms)
    }

    pub fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.subtype(sub, sup).is_some()
    }

    fn decide(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        if self.types.same(sub, sup) {
            return Ok(SubRule::Reflexive);
        }
        match (self.types.form(sub).clone(), self.types.form(sup).clone()) {
            (Type::Unknown, _) | (_, Type::Unknown) => Ok(SubRule::Reflexive),
            (_, Type::Top) => Ok(SubRule::Top),
            (Type::Bot, _) => Ok(SubRule::Bot),
            (Type::Combined(..), _) | (_, Type::Combined(..)) => self.combinations(sub, sup),
            (Type::Base(_), Type::Base(_)) => self.bases(sub, sup),
            (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => self.arrows([s1, s2], [t1, t2]),
            (Type::Record(sub), Type::Record(sup)) => self.records(&sub, &sup),
            (Type::Variant(sub), Type::Variant(sup)) => self.variants(&sub, &sup),
            (Type::Apply(lower, s), Type::Apply(upper, t)) if lower == upper => {
                self.contents(upper, s, t)
            }
            (Type::Apply(lower, s), Type::Apply(upper, t)) if upper.viewed() == Some(lower) => {
                self.view(upper, s, t)
            }
            _ => Err(Refutation::Because(Reason::Unrelated)),
        }
    }

    pub(super) fn premise(
        &mut self,
        step: Step,
        sub: TypeId,
        sup: TypeId,
    ) -> Result<SubId, Refutation> {
        self.subtype(sub, sup).ok_or(Refutation::Premise(step, sub, sup))
    }

    /// ```text
    ///  A <: B is an axiom
    /// ──────────────────── S-Base
    ///        A <: B
    /// ```
    /// A longer path is joined by S-Trans.
    fn bases(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        let path = self.path(sub, sup).ok_or(Refutation::Because(Reason::Unrelated))?;
        let whole = self.along(&path);
        Ok(self[whole].rule.clone())
    }

    /// The derivation that follows a chain of one or more axioms.
    pub fn along(&mut self, path: &[AxiomId]) -> SubId {
        let step = |relation: &mut Relation, id: AxiomId| {
            let axiom = relation.axioms()[id];
            relation.conclude(axiom.sub, axiom.sup, SubRule::Axiom(id))
        };
        let first = step(self, path[0]);
        path[1..].iter().fold(first, |so_far, &axiom| {
            let next = step(self, axiom);
            self.chain(so_far, next)
        })
    }

    /// ```text
    ///  T₁ <: S₁    S₂ <: T₂
    /// ────────────────────── S-Arrow
    ///   S₁ → S₂ <: T₁ → T₂
    /// ```
    fn arrows(&mut self, [s1, s2]: [TypeId; 2], [t1, t2]: [TypeId; 2]) -> Decision {
        let domain = self.premise(Step::Domain, t1, s1)?;
        let result = self.premise(Step::Result, s2, t2)?;
        Ok(SubRule::Arrow { domain, result })
    }

    /// ```text
    ///  each lᵢ is some kⱼ, and Sⱼ <: Tᵢ
    /// ────────────────────────────────── SA-Rcd
    ///        {kⱼ:Sⱼ} <: {lᵢ:Tᵢ}
    /// ```
    fn records(&mut self, sub: &Fields, sup: &Fields) -> Decision {
        let premises = sup.iter().map(|(label, wanted)| {
            let found = sub.get(label).ok_or(Refutation::Because(Reason::MissingField(label)))?;
            self.premise(Step::Field(label), found, wanted)
        });
        premises.collect::<Result<_, _>>().map(SubRule::Record)
    }

    /// ```text
    ///  each kⱼ is some lᵢ, and Sⱼ <: Tᵢ
    /// ────────────────────────────────── SA-Variant
    ///        <kⱼ:Sⱼ> <: <lᵢ:Tᵢ>
    /// ```
    fn variants(&mut self, sub: &Fields, sup: &Fields) -> Decision {
        let premises = sub.iter().map(|(label, found)| {
            let wanted = sup.get(label).ok_or(Refutation::Because(Reason::ExtraCase(label)))?;
            self.premise(Step::Case(label), found, wanted)
        });
        premises.collect::<Result<_, _>>().map(SubRule::Variant)
    }

    /// ```text
    ///         S <: T                        T <: S                 S <: T    T <: S
    /// ────────────────────── S-Source  ────────────────── S-Sink  ────────────────── S-Ref
    ///  Source S <: Source T             Sink S <: Sink T            Ref S <: Ref T
    /// ```
    /// S-List and S-Input are like S-Source, S-Output like S-Sink, and S-Array and S-Chan like S-Ref.
    fn contents(&mut self, constructor: Constructor, s: TypeId, t: TypeId) -> Decision {
        let (read, written) = (Step::Read(constructor), Step::Written(constructor));
        Ok(match constructor.variance() {
            Variance::Covariant => SubRule::Covariant(self.premise(read, s, t)?),
            Variance::Contravariant => SubRule::Contravariant(self.premise(written, t, s)?),
            Variance::Invariant => {
                SubRule::Invariant(self.premise(read, s, t)?, self.premise(written, t, s)?)
            }
        })
    }

    /// ```text
    ///        S <: T                           T <: S
    /// ─────────────────── SA-RefSource  ───────────────── SA-RefSink
    ///  Ref S <: Source T                 Ref S <: Sink T
    /// ```
    /// Where `S` is `T` these are the axioms S-RefSource and S-RefSink. A `Chan` has its `Input`
    /// and `Output` in the same way.
    fn view(&mut self, view: Constructor, s: TypeId, t: TypeId) -> Decision {
        if self.types.same(s, t) {
            return Ok(SubRule::View);
        }
        Ok(SubRule::ViewDepth(self.contents(view, s, t)?.premises()[0]))
    }
}
