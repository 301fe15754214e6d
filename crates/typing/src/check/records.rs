//! The rules that build records and variants, and project from records.

use lsubc_syntax::ast::{Name, TermId};

use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind};
use crate::{Fields, Rule, Type, TypeId};

impl Context<'_> {
    /// ```text
    ///     each Γ ⊢ tᵢ : Tᵢ
    /// ─────────────────────── T-Rcd
    ///  Γ ⊢ {lᵢ=tᵢ} : {lᵢ:Tᵢ}
    /// ```
    pub(super) fn record(&mut self, fields: &[(Name, TermId)], expected: Expected) -> Conclusion {
        self.distinct(fields.iter().map(|&(label, _)| label));
        let wanted = match expected.map(|ty| self.form(ty)) {
            Some(Type::Record(wanted)) => Some(wanted),
            _ => None,
        };
        let fields: Vec<_> = fields
            .iter()
            .map(|&(Name { symbol: label, .. }, term)| {
                (label, self.infer(term, wanted.as_ref().and_then(|wanted| wanted.get(label))))
            })
            .collect();
        let types = fields.iter().map(|&(label, field)| (label, self.type_of(field))).collect();
        (Rule::Record(fields), self.types().intern(Type::Record(types)))
    }

    /// ```text
    ///  Γ ⊢ t : {lᵢ:Tᵢ}
    /// ───────────────── T-Proj
    ///   Γ ⊢ t.lⱼ : Tⱼ
    /// ```
    /// With T-Sub from `Bot` on the record this is TA-ProjBot.
    pub(super) fn projection(&mut self, record: TermId, name: Name) -> Conclusion {
        let label = name.symbol;
        let record = self.infer(record, None);
        match self.form(self.type_of(record)) {
            Type::Record(fields) => match fields.get(label) {
                Some(ty) => return (Rule::Projection { record, label }, ty),
                None => {
                    self.report(
                        name.span,
                        Kind::NoSuchField { label, record: self.type_of(record) },
                    );
                }
            },
            Type::Bot => {
                let ty =
                    self.types().intern(Type::Record(Fields::from_iter([(label, TypeId::BOT)])));
                return (Rule::Projection { record: self.raise(record, ty), label }, TypeId::BOT);
            }
            _ => self.wrong_form(record, Form::Record(label)),
        }
        UNKNOWN
    }

    /// ```text
    ///      Γ ⊢ t : T
    /// ─────────────────── T-Variant
    ///  Γ ⊢ <l=t> : <l:T>
    /// ```
    pub(super) fn variant(
        &mut self,
        label: Name,
        payload: TermId,
        expected: Expected,
    ) -> Conclusion {
        let label = label.symbol;
        let expected = match expected.map(|ty| self.form(ty)) {
            Some(Type::Variant(cases)) => cases.get(label),
            _ => None,
        };
        let payload = self.infer(payload, expected);
        let cases = Fields::from_iter([(label, self.type_of(payload))]);
        (Rule::Variant { label, payload }, self.types().intern(Type::Variant(cases)))
    }
}
