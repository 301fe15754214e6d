//! The rules that build records and variants, and project from records.

use lsubc_base::{IndexMap, Span, Symbol};
use lsubc_syntax::ast::{Name, TermId};

use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{ProblemKind, TypeForm};
use crate::{Definition, DerivationId, Fields, Rule, Type};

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

    /// `{t with b=u, a=v}` is a derived form, which needs the labels of the type of `t`:
    ///
    /// ```text
    /// let r′ = t in let b′ = u in let a′ = v in {a=a′, b=b′, c=r′.c}
    /// ```
    pub(super) fn copy_with(
        &mut self,
        record: TermId,
        changes: &[(Name, TermId)],
        whole: Span,
    ) -> Conclusion {
        self.require_distinct(changes.iter().map(|&(label, _)| label));
        let record = self.infer_subject(record);
        let (ty, span) = (self.type_of(record), self.span_of(record));
        let Type::Record(old) = self.normal_head(ty) else {
            self.wrong_form(record, TypeForm::Record(changes[0].0.symbol));
            changes.iter().for_each(|&(_, term)| _ = self.infer(term, None));
            return UNKNOWN;
        };
        let original = self.temporary("r", record);
        let mut replacements = IndexMap::default();
        for &(Name { symbol: label, span }, term) in changes {
            if old.get(label).is_none() {
                self.report(span, ProblemKind::NoSuchField { label, record: ty });
            }
            let value = self.infer(term, old.get(label));
            replacements.insert(label, self.temporary(label.as_str(), value));
        }
        let field = |(label, kept)| {
            let conclusion = match replacements.get(&label) {
                Some(new) => (Rule::Variable(new.binding), self.type_of(new.value)),
                None => {
                    let record = self.conclude((Rule::Variable(original.binding), ty), span);
                    (Rule::Projection { record, label }, kept)
                }
            };
            let span = replacements.get(&label).map_or(span, |new| self.span_of(new.value));
            (label, self.conclude(conclusion, span))
        };
        let fields: Vec<_> = old.iter().map(field).collect();
        let types: Fields =
            fields.iter().map(|&(label, field)| (label, self.type_of(field))).collect();
        let ty = self.types().intern(Type::Record(types));
        let definitions = [original].into_iter().chain(replacements.into_values());
        definitions.rfold((Rule::Record(fields), ty), |inner, definition| {
            (Rule::Let { definition, body: self.conclude(inner, whole) }, ty)
        })
    }

    /// Defines a local variable that the program cannot name.
    fn temporary(&mut self, stem: &str, value: DerivationId) -> Definition {
        let name = Name { symbol: Symbol::new(&format!("{stem}′")), span: self.span_of(value) };
        Definition { binding: self.new_binding(name, self.type_of(value)), value }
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
