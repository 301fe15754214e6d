//! The rules that build records and variants, and project from records.

use lsubc_syntax::ast::{Name, TermId};

use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{ProblemKind, TypeForm};
use crate::{Fields, Rule, Type};

impl CommandChecker<'_> {
    /// ```text
    ///    each Γ ⊢ tᵢ : Tᵢ
    /// ─────────────────────── T-Rcd, TA-Rcd
    ///  Γ ⊢ {lᵢ=tᵢ} : {lᵢ:Tᵢ}
    /// ```
    pub(super) fn record(&mut self, fields: &[(Name, TermId)], expected: Expected) -> Conclusion {
        self.require_distinct(fields.iter().map(|&(label, _)| label));
        let fields: Vec<_> = fields
            .iter()
            .map(|&(Name { symbol: label, .. }, term)| {
                let expected = self.expected_part(expected, |head| {
                    let Type::Record(wanted) = head else { return None };
                    wanted.get(label)
                });
                (label, self.infer(term, expected))
            })
            .collect();
        let types = fields.iter().map(|&(label, field)| (label, self.type_of(field))).collect();
        (Rule::Record(fields), self.types().intern(Type::Record(types)))
    }

    /// ```text
    ///  Γ ⊢ t : {lᵢ:Tᵢ}                      Γ ⊢ t : Bot
    /// ───────────────── T-Proj, TA-Proj   ─────────────── TA-ProjBot
    ///   Γ ⊢ t.lⱼ : Tⱼ                      Γ ⊢ t.l : Bot
    /// ```
    /// The derivation records TA-ProjBot as T-Proj, with a T-Sub from `Bot` to `{l:Bot}` on the
    /// record.
    pub(super) fn projection(&mut self, record: TermId, name: Name) -> Conclusion {
        let label = name.symbol;
        let record = self.infer_subject(record);
        let ty = self.type_of(record);
        let is_record = matches!(self.normal_head(ty), Type::Record(_));
        match self.field(ty, label) {
            Some(field) if is_record => return (Rule::Projection { record, label }, field),
            Some(field) => {
                let view = self.types().intern(Type::Record(Fields::from_iter([(label, field)])));
                return (Rule::Projection { record: self.subsume(record, view), label }, field);
            }
            None if is_record => {
                self.report(name.span, ProblemKind::NoSuchField { label, record: ty });
                self.blame_join(record, ty, Some(label));
            }
            None => self.wrong_form(record, TypeForm::Record(label)),
        }
        UNKNOWN
    }

    /// ```text
    ///      Γ ⊢ t : T
    /// ─────────────────── T-Variant, TA-Variant
    ///  Γ ⊢ <l=t> : <l:T>
    /// ```
    pub(super) fn variant(
        &mut self,
        label: Name,
        payload: TermId,
        expected: Expected,
    ) -> Conclusion {
        let label = label.symbol;
        let expected = self.expected_part(expected, |head| {
            let Type::Variant(cases) = head else { return None };
            cases.get(label)
        });
        let payload = self.infer(payload, expected);
        let cases = Fields::from_iter([(label, self.type_of(payload))]);
        (Rule::Variant { label, payload }, self.types().intern(Type::Variant(cases)))
    }
}
