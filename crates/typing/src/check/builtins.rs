//! Operators and built-in names. Each has a list of signatures, and a use takes the first signature
//! that its operands fit.

use lsubc_base::Ground::{Bool, Float, Int, Nat, String};
use lsubc_base::{BitOperation, Comparison, Ground, MathFunction, Primitive, Span, Symbol};
use lsubc_syntax::ast::{Name, Operator, TermId, TermKind};

use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{ProblemKind, Role};
use crate::{DerivationId, Rule, Type, TypeId};

/// The signatures of each built-in name. The name is the [spelling](Primitive::spelling) of the first.
const NAMED: &[&[Primitive]] = &[
    &[Primitive::Successor],
    &[Primitive::Predecessor],
    &[Primitive::IsZero],
    &[Primitive::Not],
    &[Primitive::Divide(Nat), Primitive::Divide(Int)],
    &[Primitive::SquareRoot],
    &[Primitive::Floor],
    &[Primitive::Round(MathFunction::Ceiling)],
    &[Primitive::Round(MathFunction::Round)],
    &[Primitive::Round(MathFunction::Truncate)],
    &[Primitive::Math(MathFunction::Power)],
    &[Primitive::Math(MathFunction::Exp)],
    &[Primitive::Math(MathFunction::Log)],
    &[Primitive::Math(MathFunction::Log2)],
    &[Primitive::Math(MathFunction::Log10)],
    &[Primitive::Math(MathFunction::Sin)],
    &[Primitive::Math(MathFunction::Cos)],
    &[Primitive::Math(MathFunction::Tan)],
    &[Primitive::Math(MathFunction::Asin)],
    &[Primitive::Math(MathFunction::Acos)],
    &[Primitive::Math(MathFunction::Atan)],
    &[Primitive::Math(MathFunction::Atan2)],
    &bits(BitOperation::And),
    &bits(BitOperation::Or),
    &bits(BitOperation::Xor),
    &bits(BitOperation::ShiftLeft),
    &bits(BitOperation::ShiftRight),
    &[Primitive::NatToInt],
    &[Primitive::IntToFloat],
    &[Primitive::IntToString],
    &[Primitive::FloatToString],
    &[Primitive::Print],
    &[Primitive::PrintLine],
    &[Primitive::PrintError],
    &[Primitive::PrintErrorLine],
    &[Primitive::StringLength],
    &[Primitive::ParseInt],
    &[Primitive::ParseFloat],
    &[Primitive::ReadAll],
    &[Primitive::ReadFile],
    &[Primitive::WriteFile],
    &[Primitive::Clock],
    &[Primitive::FloatToFixed(Nat), Primitive::FloatToFixed(Int)],
    &[Primitive::Slice(Nat), Primitive::Slice(Int)],
    &[Primitive::CharCode(Nat), Primitive::CharCode(Int)],
    &[Primitive::FromCharCode(Nat), Primitive::FromCharCode(Int)],
    &[Primitive::Exit(Nat), Primitive::Exit(Int)],
];

/// The book's name for `*` on floats.
const TIMES_FLOAT: &str = "timesfloat";

const fn bits(operation: BitOperation) -> [Primitive; 2] {
    [Primitive::Bits(operation, Nat), Primitive::Bits(operation, Int)]
}

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    let named = NAMED.iter().map(|signatures| signatures[0].spelling());
    named.chain([TIMES_FLOAT, "error"]).map(Symbol::new)
}

fn signatures(name: Symbol) -> Option<&'static [Primitive]> {
    match name.as_str() {
        TIMES_FLOAT => Some(&[Primitive::Multiply(Float)]),
        name => NAMED.iter().copied().find(|signatures| signatures[0].spelling() == name),
    }
}

fn parameters(primitive: Primitive) -> Vec<TypeId> {
    primitive.signature().0.into_iter().map(TypeId::ground).collect()
}

fn result(primitive: Primitive) -> TypeId {
    if primitive.never_returns() { TypeId::BOT } else { TypeId::ground(primitive.signature().1) }
}

impl CommandChecker<'_> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        operands: [TermId; 2],
        span: Span,
        expected: Expected,
    ) -> Conclusion {
        let at = |grounds: &[Ground], make: &dyn Fn(Ground) -> Primitive| -> Vec<Primitive> {
            grounds.iter().copied().map(make).collect()
        };
        let equality =
            |how| at(&[Bool, Nat, Int, Float, String], &|at| Primitive::Compare(how, at));
        let order = |how| at(&[Nat, Int, Float, String], &|at| Primitive::Compare(how, at));
        let signatures = match operator {
            Operator::And => return self.connective("&&", Rule::And, operands),
            Operator::Or => return self.connective("||", Rule::Or, operands),
            Operator::Cons => return self.cons(operands, expected),
            Operator::Equal => equality(Comparison::Equal),
            Operator::NotEqual => equality(Comparison::NotEqual),
            Operator::Less => order(Comparison::Less),
            Operator::LessOrEqual => order(Comparison::LessOrEqual),
            Operator::Greater => order(Comparison::Greater),
            Operator::GreaterOrEqual => order(Comparison::GreaterOrEqual),
            Operator::Concatenate => vec![Primitive::Concatenate],
            Operator::Add => at(&[Nat, Int, Float], &Primitive::Add),
            Operator::Subtract => at(&[Nat, Int, Float], &Primitive::Subtract),
            Operator::Multiply => at(&[Nat, Int, Float], &Primitive::Multiply),
            Operator::Divide => at(&[Float], &Primitive::Divide),
            Operator::Remainder => at(&[Nat, Int], &Primitive::Remainder),
        };
        self.primitive(signatures[0].spelling(), &signatures, &operands, span)
    }

    pub(super) fn negation(&mut self, operand: TermId, span: Span) -> Conclusion {
        self.primitive("-", &[Nat, Int, Float].map(Primitive::Negate), &[operand], span)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : Bool
    /// ──────────────────────────────── T-And
    ///       Γ ⊢ t₁ && t₂ : Bool
    ///
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : Bool
    /// ──────────────────────────────── T-Or
    ///       Γ ⊢ t₁ || t₂ : Bool
    ///
    ///  each Γ ⊢ tᵢ : Sᵢ    each Sᵢ <: Bool
    /// ───────────────────────────────────── TA-And
    ///          Γ ⊢ t₁ && t₂ : Bool
    ///
    ///  each Γ ⊢ tᵢ : Sᵢ    each Sᵢ <: Bool
    /// ───────────────────────────────────── TA-Or
    ///          Γ ⊢ t₁ || t₂ : Bool
    /// ```
    fn connective(
        &mut self,
        spelling: &'static str,
        rule: fn(DerivationId, DerivationId) -> Rule,
        operands: [TermId; 2],
    ) -> Conclusion {
        let [left, right] = operands.map(|t| self.check(t, TypeId::BOOL, Role::Operand(spelling)));
        (rule(left, right), TypeId::BOOL)
    }

    /// ```text
    ///  p : T₁ … Tₙ → T    each Γ ⊢ tᵢ : Tᵢ
    /// ───────────────────────────────────── T-Prim
    ///           Γ ⊢ p t₁ … tₙ : T
    ///
    ///  p : T₁ … Tₙ → T    each Γ ⊢ tᵢ : Sᵢ    each Sᵢ <: Tᵢ
    /// ────────────────────────────────────────────────────── TA-Prim
    ///                   Γ ⊢ p t₁ … tₙ : T
    /// ```
    /// The book gives three instances names of their own:
    /// ```text
    ///    Γ ⊢ t : Nat               Γ ⊢ t : S    S <: Nat
    /// ────────────────── T-Succ   ─────────────────────── TA-Succ
    ///  Γ ⊢ succ t : Nat              Γ ⊢ succ t : Nat
    ///
    ///    Γ ⊢ t : Nat               Γ ⊢ t : S    S <: Nat
    /// ────────────────── T-Pred   ─────────────────────── TA-Pred
    ///  Γ ⊢ pred t : Nat              Γ ⊢ pred t : Nat
    ///
    ///      Γ ⊢ t : Nat                  Γ ⊢ t : S    S <: Nat
    /// ───────────────────── T-IsZero   ─────────────────────── TA-IsZero
    ///  Γ ⊢ iszero t : Bool               Γ ⊢ iszero t : Bool
    /// ```
    fn primitive(
        &mut self,
        spelling: &'static str,
        signatures: &[Primitive],
        operands: &[TermId],
        span: Span,
    ) -> Conclusion {
        let role =
            if signatures[0].is_operator() { Role::Operand(spelling) } else { Role::Argument };
        let only = (signatures.len() == 1).then(|| parameters(signatures[0]));
        let operands: Vec<_> = (operands.iter().enumerate())
            .map(|(index, &term)| self.infer(term, only.as_ref().map(|only| only[index])))
            .collect();
        let types: Vec<_> = operands.iter().map(|&operand| self.type_of(operand)).collect();
        if only.is_none() && types.iter().any(|&ty| self.normal_head(ty) == Type::Unknown) {
            return UNKNOWN;
        }
        let Some(&primitive) = signatures.iter().find(|&&signature| {
            let mut pairs = operands.iter().zip(parameters(signature));
            only.is_some() || pairs.all(|(&operand, ty)| self.fits(operand, ty))
        }) else {
            let accepted = signatures.iter().map(|&signature| parameters(signature)).collect();
            self.report(
                span,
                ProblemKind::NoSignature { operator: spelling, operands: types, accepted },
            );
            operands.iter().for_each(|&each| self.blame_join(each, self.type_of(each), None));
            return UNKNOWN;
        };
        let operands = (operands.into_iter().zip(parameters(primitive)))
            .map(|(operand, ty)| self.expect(operand, ty, role))
            .collect();
        (Rule::Primitive { primitive, operands }, result(primitive))
    }

    /// Checks a call whose `head` names a primitive and has enough arguments. Returns the
    /// conclusion and the number of arguments that it used.
    pub(super) fn primitive_call(
        &mut self,
        head: TermId,
        calls: &[(TermId, Span)],
    ) -> Option<(Conclusion, usize)> {
        let TermKind::Variable(name) = self.ast.terms[head].kind else { return None };
        let signatures = self.scope.lookup(name).is_none().then(|| signatures(name))??;
        let calls = calls.get(..parameters(signatures[0]).len())?;
        let operands: Vec<_> = calls.iter().map(|&(operand, _)| operand).collect();
        Some((self.primitive(name.as_str(), signatures, &operands, calls.last()?.1), calls.len()))
    }

    /// A built-in name that is used as a value.
    ///
    /// ```text
    /// ───────────────── T-Error, TA-Error
    ///  Γ ⊢ error : Bot
    ///
    ///  the built-in c has the signature T₁ … Tₙ → T
    /// ────────────────────────────────────────────── T-Const, TA-Const
    ///            Γ ⊢ c : T₁ → … → Tₙ → T
    /// ```
    /// A name with several signatures gets the first signature that fits the expected type, or else
    /// the widest.
    pub(super) fn builtin_value(
        &mut self,
        name: Symbol,
        span: Span,
        expected: Expected,
    ) -> Option<Conclusion> {
        if name.as_str() == "error" {
            return Some((Rule::Error, TypeId::BOT));
        }
        let mut expansion = None;
        for &primitive in signatures(name)? {
            let body = |_: &mut Self, operands| {
                (Rule::Primitive { primitive, operands }, result(primitive))
            };
            let candidate = self.eta_expand(&parameters(primitive), span, body);
            expansion = Some(candidate);
            if expected
                .is_some_and(|ty| self.normal_head(ty) != Type::Top && self.fits(candidate, ty))
            {
                break;
            }
        }
        expansion.map(|expansion| (Rule::Constant(expansion), self.type_of(expansion)))
    }

    /// The η-expansion `λx:T₁. λy:T₂. …` of a built-in. `body` builds the innermost term from the
    /// parameters.
    pub(super) fn eta_expand(
        &mut self,
        domains: &[TypeId],
        span: Span,
        body: impl FnOnce(&mut Self, Vec<DerivationId>) -> Conclusion,
    ) -> DerivationId {
        let mut parameters = Vec::new();
        let mut operands = Vec::new();
        for (&domain, name) in domains.iter().zip(["x", "y", "z"]) {
            let parameter = self.new_binding(Name { symbol: Symbol::new(name), span }, domain);
            parameters.push((parameter, domain));
            operands.push(self.conclude((Rule::Variable(parameter), domain), span));
        }
        let body = body(self, operands);
        let body = self.conclude(body, span);
        parameters.into_iter().rfold(body, |body, (parameter, domain)| {
            let result = self.type_of(body);
            let ty = self.types().arrow(domain, result);
            self.conclude((Rule::Abstraction { parameter, body }, ty), span)
        })
    }
}
