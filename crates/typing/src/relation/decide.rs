//! Algorithmic subtyping, a function for each rule.

use lsubc_base::descend;

use super::mismatch::Refutation;
use super::solver::{Answer, Exhausted, Goal, Solver};
use crate::{
    Constructor, Fields, PremiseRole, Reason, SubId, SubRule, Subtyping, Type, TypeId, Variance,
};

/// The last rule of a derivation with its premises, or why the search stopped without one.
pub(super) type Decision = Result<SubRule, Stop>;

pub(super) enum Stop {
    Refuted(Refutation),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Stop {
        Stop::Exhausted(exhausted)
    }
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop::Refuted(Refutation::Because(reason))
    }
}

impl Solver<'_> {
    /// The algorithm's derivation of `sub <: sup`. If there is none, [`Solver::require`] says why.
    pub fn subtype(&mut self, sub: TypeId, sup: TypeId) -> Answer<Option<SubId>> {
        let question = (self.context, sub, sup);
        if let Some(decided) = self.relation.decided.get(&question) {
            return Ok(decided.ok());
        }
        // The bound of a variable can lead back to a question that a search has assumed.
        let (types, is_searching) = (&self.relation.types, self.relation.search.is_under_way());
        if [sub, sup]
            .iter()
            .any(|&ty| types.is_recursive(ty) || is_searching && types.is_generic(ty))
        {
            return self.subtype_coinductively(sub, sup);
        }
        let decided = match descend(|| self.decide(sub, sup)) {
            Ok(rule) => {
                let derivation = self.relation.conclude(sub, sup, rule);
                self.prefer_coercible(derivation)?.ok_or(Refutation::Because(Reason::Unrelated))
            }
            Err(Stop::Refuted(refutation)) => Err(refutation),
            Err(Stop::Exhausted(exhausted)) => return Err(exhausted),
        };
        self.relation.decided.insert(question, decided);
        Ok(decided.ok())
    }

    pub fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> Answer<bool> {
        Ok(self.subtype(sub, sup)?.is_some())
    }

    /// A derivation of `sub <: sup` that has a coercion. A cast succeeds only if there is such a
    /// derivation.
    pub fn coercible(&mut self, sub: TypeId, sup: TypeId) -> Answer<Option<SubId>> {
        self.with_goal(Goal::Coercion).subtype(sub, sup)
    }

    /// If a derivation has no coercion, another derivation of the same subtyping still may: it
    /// could choose a different side of a union, or a different part of an intersection. So a
    /// derivation without a coercion is returned only if every derivation lacks one.
    fn prefer_coercible(&mut self, derivation: SubId) -> Answer<Option<SubId>> {
        let Subtyping { sub, sup, .. } = self.relation[derivation];
        Ok(match self.context.goal {
            Goal::NormalForm => Some(derivation),
            Goal::Any | Goal::Coercion if self.relation.obstacle(derivation).is_none() => {
                Some(derivation)
            }
            Goal::Any => self.coercible(sub, sup)?.or(Some(derivation)),
            Goal::Coercion => None,
        })
    }

    /// Chooses the rule by the two head constructors. Three rules have no premises, and are applied
    /// here:
    ///
    /// ```text
    /// ──────── SA-Refl   ────────── S-Top, SA-Top   ────────── S-Bot, SA-Bot
    ///  S <: S             S <: Top                   Bot <: T
    /// ```
    pub(super) fn decide(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        let (lower, upper) = (self.head(sub), self.head(sup));
        if self.relation.types.same(sub, sup) || lower == Type::Unknown || upper == Type::Unknown {
            return Ok(SubRule::Reflexive);
        }
        if upper == Type::Top {
            return Ok(SubRule::Top);
        }
        match lower {
            Type::Bot => Ok(SubRule::Bot),
            Type::Variable(variable) => self.variable(variable, sup),
            Type::Combined(..) => self.combinations(sub, sup),
            _ if matches!(upper, Type::Combined(..)) => self.combinations(sub, sup),
            Type::Base(_) if let Type::Base(_) = upper => self.bases(sub, sup),
            Type::Arrow(s1, s2) if let Type::Arrow(t1, t2) = upper => {
                self.arrows([s1, s2], [t1, t2])
            }
            Type::Record(found) if let Type::Record(wanted) = &upper => {
                self.records(&found, wanted)
            }
            Type::Variant(found) if let Type::Variant(wanted) = &upper => {
                self.variants(&found, wanted)
            }
            Type::Apply(found, s) if let Type::Apply(wanted, t) = upper => {
                self.constructors((found, s), (wanted, t))
            }
            Type::Quantified(found) if let Type::Quantified(wanted) = upper => {
                self.quantifiers([sub, sup], [found, wanted])
            }
            Type::Top
            | Type::Quantified(_)
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..) => Err(Reason::Unrelated.into()),
            Type::Alias(..) | Type::Unknown => {
                unreachable!("a head is no alias, and Unknown fits")
            }
        }
    }

    pub(super) fn premise(
        &mut self,
        role: PremiseRole,
        sub: TypeId,
        sup: TypeId,
    ) -> Result<SubId, Stop> {
        self.subtype(sub, sup)?.ok_or(Stop::Refuted(Refutation::Premise(role, sub, sup)))
    }

    fn constructors(
        &mut self,
        (lower, s): (Constructor, TypeId),
        (upper, t): (Constructor, TypeId),
    ) -> Decision {
        if lower == upper {
            self.by_variance(upper, s, t)
        } else if upper.viewed() == Some(lower) {
            self.view(upper, s, t)
        } else {
            Err(Reason::Unrelated.into())
        }
    }

    /// ```text
    ///  A <: B is an axiom
    /// ──────────────────── S-Base, SA-Base
    ///        A <: B
    /// ```
    /// A longer path is joined by S-Trans.
    fn bases(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        let path =
            self.relation.path_knowing(self.context.axioms, sub, sup).ok_or(Reason::Unrelated)?;
        let whole = self.relation.derive_path(&path);
        Ok(self.relation[whole].rule.clone())
    }

    /// ```text
    ///  T₁ <: S₁    S₂ <: T₂
    /// ────────────────────── S-Arrow, SA-Arrow
    ///   S₁ → S₂ <: T₁ → T₂
    /// ```
    fn arrows(&mut self, [s1, s2]: [TypeId; 2], [t1, t2]: [TypeId; 2]) -> Decision {
        let domain = self.premise(PremiseRole::Domain, t1, s1)?;
        let result = self.premise(PremiseRole::Result, s2, t2)?;
        Ok(SubRule::Arrow { domain, result })
    }

    /// ```text
    ///  each lᵢ is some kⱼ, and Sⱼ <: Tᵢ
    /// ────────────────────────────────── SA-Rcd
    ///        {kⱼ:Sⱼ} <: {lᵢ:Tᵢ}
    /// ```
    fn records(&mut self, sub: &Fields, sup: &Fields) -> Decision {
        let premises = sup.iter().map(|(label, wanted)| {
            let found = sub.get(label).ok_or(Reason::MissingField(label))?;
            self.premise(PremiseRole::Field(label), found, wanted)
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
            let wanted = sup.get(label).ok_or(Reason::ExtraCase(label))?;
            self.premise(PremiseRole::Case(label), found, wanted)
        });
        premises.collect::<Result<_, _>>().map(SubRule::Variant)
    }

    /// ```text
    ///         S <: T                                     T <: S
    /// ────────────────────── S-Source, SA-Source   ────────────────── S-Sink, SA-Sink
    ///  Source S <: Source T                         Sink S <: Sink T
    ///
    ///        S <: T                                    T <: S
    /// ──────────────────── S-Input, SA-Input   ────────────────────── S-Output, SA-Output
    ///  Input S <: Input T                       Output S <: Output T
    ///
    ///       S <: T                           S <: T    T <: S
    /// ────────────────── S-List, SA-List   ──────────────────── S-Array, SA-Array
    ///  List S <: List T                     Array S <: Array T
    ///
    ///  S <: T    T <: S                   S <: T    T <: S
    /// ────────────────── S-Ref, SA-Ref   ────────────────── S-Chan, SA-Chan
    ///   Ref S <: Ref T                    Chan S <: Chan T
    /// ```
    fn by_variance(&mut self, constructor: Constructor, s: TypeId, t: TypeId) -> Decision {
        let (read, written) = (PremiseRole::Read(constructor), PremiseRole::Written(constructor));
        Ok(match constructor.variance() {
            Variance::Covariant => SubRule::Covariant(self.premise(read, s, t)?),
            Variance::Contravariant => SubRule::Contravariant(self.premise(written, t, s)?),
            Variance::Invariant => {
                SubRule::Invariant(self.premise(read, s, t)?, self.premise(written, t, s)?)
            }
        })
    }

    /// ```text
    ///       S <: T                            T <: S
    /// ─────────────────── SA-RefSource   ───────────────── SA-RefSink
    ///  Ref S <: Source T                  Ref S <: Sink T
    ///
    ///       S <: T                              T <: S
    /// ─────────────────── SA-ChanInput   ──────────────────── SA-ChanOutput
    ///  Chan S <: Input T                  Chan S <: Output T
    /// ```
    /// Where `S` is `T`, the premise is left out, which gives the declarative axioms such as
    /// S-RefSource.
    fn view(&mut self, view: Constructor, s: TypeId, t: TypeId) -> Decision {
        if self.relation.types.same(s, t) {
            return Ok(SubRule::View);
        }
        Ok(SubRule::ViewDepth(self.by_variance(view, s, t)?.premises()[0]))
    }
}
