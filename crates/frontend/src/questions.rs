//! Questions about two types: subtyping, joins and meets.

use std::sync::Arc;
use std::{error, fmt};

use lsubc_base::Code;
use lsubc_render::View;
use lsubc_typing::TakeBack;

use crate::engine::{Bound, Conclusion, Questions, TypePair};
use crate::translation::WIDTH;
use crate::{Derivation, Diagnostic, Program, Type};

/// The answer to a question about two types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The answer itself.
    pub value: T,
    /// Warnings about the texts of the types. For example, a name that the program does not declare
    /// is taken as a new base type, with an `undeclared-type` warning.
    pub warnings: Vec<Diagnostic>,
}

/// Why a question about two types has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuestionError {
    /// A text is not a type. The diagnostics call the texts `<first type>` and `<second type>`.
    InvalidType(Vec<Diagnostic>),
    /// The types took more steps than one question may. This says nothing about
    /// what the answer would be.
    BudgetExhausted,
}

/// Whether one type is a subtype of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subtyping {
    /// The first type is a subtype of the second.
    Holds(Box<Proof>),
    /// The first type is not a subtype of the second. The diagnostic names the premise that fails.
    Fails(Box<Diagnostic>),
}

/// The evidence for a subtyping.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The algorithm's derivation, which has one root.
    pub derivation: Derivation,
    /// The function that converts a value of the subtype to the supertype.
    ///
    /// A few subtypings between intersections hold, but have no such function. The checker refuses
    /// a program that needs one, with the `no-coercion` error that is given here.
    pub coercion: Result<Coercion, Diagnostic>,
}

/// The translation of a subtyping derivation, as a term of the lambda calculus without subtyping.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coercion {
    /// A definition for each step of the derivation. The last is the coercion itself.
    pub definitions: String,
    /// The same function as one simplified lambda.
    pub simplified: String,
}

impl Subtyping {
    /// Whether this is [`Subtyping::Holds`].
    pub fn holds(&self) -> bool {
        matches!(self, Subtyping::Holds(_))
    }
}

/// The types of a question are written as in a program. They may use the abbreviations, the base
/// types and the axioms that this program declares. A question does not affect any later result.
impl Program {
    /// Decides whether `subtype <: supertype`.
    pub fn subtype(
        &mut self,
        subtype: &str,
        supertype: &str,
    ) -> Result<Answer<Subtyping>, QuestionError> {
        self.ask([subtype, supertype], |questions, pair| {
            let (trees, conclusion) = questions.subtype(pair, View::Algorithmic, WIDTH).ok()?;
            let export = |diagnostic| Diagnostic::new(&diagnostic, questions.sources);
            let coercion = match conclusion {
                Conclusion::Fails(error) => return Some(Subtyping::Fails(Box::new(export(error)))),
                Conclusion::HoldsWithoutCoercion(error) => Err(export(error)),
                Conclusion::Holds { definitions, simplified } => {
                    Ok(Coercion { definitions, simplified })
                }
            };
            let derivation = Derivation::new(&trees, questions.sources);
            Some(Subtyping::Holds(Box::new(Proof { derivation, coercion })))
        })
    }

    /// The common supertype that the checker gives to two branches of these types.
    pub fn join(&mut self, left: &str, right: &str) -> Result<Answer<Type>, QuestionError> {
        self.bound(Bound::Join, [left, right])
    }

    /// The common subtype that is the dual of [`join`](Program::join).
    pub fn meet(&mut self, left: &str, right: &str) -> Result<Answer<Type>, QuestionError> {
        self.bound(Bound::Meet, [left, right])
    }

    fn bound(&mut self, bound: Bound, texts: [&str; 2]) -> Result<Answer<Type>, QuestionError> {
        self.ask(texts, |questions, pair| {
            let ty = questions.bound(bound, pair).ok()?;
            Some(Type::new(Arc::new(questions.checker.program.types().clone()), ty))
        })
    }

    /// `question` returns `None` if its budget runs out.
    fn ask<T>(
        &mut self,
        texts: [&str; 2],
        question: impl FnOnce(&mut Questions, TypePair) -> Option<T>,
    ) -> Result<Answer<T>, QuestionError> {
        let checkpoint = self.checker.checkpoint();
        let mut questions = Questions { checker: &mut self.checker, sources: &mut self.sources };
        let (pair, found) = questions.resolve_pair(texts);
        let diagnostics =
            found.iter().map(|each| Diagnostic::new(each, questions.sources)).collect();
        let answer = match pair.map(|pair| question(&mut questions, pair)) {
            Some(Some(value)) => Ok(Answer { value, warnings: diagnostics }),
            Some(None) => Err(QuestionError::BudgetExhausted),
            None if found.iter().any(|each| each.code == Code::TooComplex) => {
                Err(QuestionError::BudgetExhausted)
            }
            None => Err(QuestionError::InvalidType(diagnostics)),
        };
        self.checker.take_back(checkpoint, TakeBack::Erase);
        answer
    }
}

impl fmt::Display for QuestionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            QuestionError::InvalidType(diagnostics) => {
                write!(f, "a type of the question is not valid")?;
                diagnostics.iter().try_for_each(|diagnostic| write!(f, "\n{diagnostic}"))
            }
            QuestionError::BudgetExhausted => {
                write!(f, "the types of the question are too complex")
            }
        }
    }
}

impl error::Error for QuestionError {}
