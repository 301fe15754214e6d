//! The rules that build records and variants, and project from records.

use lsubc_syntax::ast::{Name, TermId};

use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind};
use crate::{Fields, Rule, Type};

impl Context<'_> {
    /// ```text
    ///     each Γ ⊢ tᵢ : Tᵢ
    /// ─────────────────────── T-Rcd
    ///  Γ ⊢ {lᵢ=tᵢ} : {lᵢ:Tᵢ}
    /// ```
    pub(super) fn record(&mut self, fields: &[(Name, TermId)], expected: Expected) -> Conclusion {
        self.distinct(fields.iter().map(|&(label, _)| label));
        let fields: Vec<_> = fields
            .iter()
            .map(|&(Name { symbol: label, .. }, term)| {
                let expected = self.expected_part(expected, |form| match form {
                    Type::Record(wanted) => wanted.get(label),
                    _ => None,
                });
                (label, self.infer(term, expected))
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
        let record = self.subject(record);
        let ty = self.type_of(record);
        match (self.field(ty, label), self.shape(ty)) {
            (Some(field), Type::Record(_)) => return (Rule::Projection { record, label }, field),
            (Some(field), _) => {
                let view = self.types().intern(Type::Record(Fields::from_iter([(label, field)])));
                return (Rule::Projection { record: self.raise(record, view), label }, field);
            }
            (None, Type::Record(_)) => {
                self.report(name.span, Kind::NoSuchField { label, record: ty })
            }
            (None, _) => self.wrong_form(record, Form::Record(label)),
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
        let expected = self.expected_part(expected, |form| match form {
            Type::Variant(cases) => cases.get(label),
            _ => None,
        });
        let payload = self.infer(payload, expected);
        let cases = Fields::from_iter([(label, self.type_of(payload))]);
        (Rule::Variant { label, payload }, self.types().intern(Type::Variant(cases)))
    }
}
