//! The wording of the errors about type variables, quantifiers and type arguments.

use lsubc_base::{Code, Diagnostic, Span};

use crate::check::MOST_VARIABLES;
use crate::problem::{Conflict, GenericProblem, InferredCall};
use crate::{Combination, Type, Types};

impl GenericProblem {
    pub(super) fn diagnostic(&self, span: Span, types: &Types) -> Diagnostic {
        let error = |code, title: &str| Diagnostic::error(code, span, title);
        let brief = |ty| types.brief(ty);
        match *self {
            GenericProblem::AboveBound { variable, ref mismatch } => {
                let title = format!(
                    "{} is not below the bound of {}<:{}",
                    brief(mismatch.sub),
                    brief(variable),
                    brief(mismatch.sup)
                );
                Diagnostic { code: Code::BoundViolated, ..mismatch.diagnostic(span, title, types) }
            }
            GenericProblem::NotPolymorphic(found) => {
                let error = error(
                    Code::UnexpectedTypeArgument,
                    "this is a type, but the term before it is not polymorphic",
                );
                match found {
                    Some(found) => error.label(format!("that term has type {}", brief(found))),
                    None => error,
                }
            }
            GenericProblem::NotExistential(ty) => {
                error(Code::WrongTypeConstructor, "a package needs an existential type")
                    .label(format!("{} is not one", brief(ty)))
                    .help("write, for example, `{*Nat, 0} as {Some X, X}`")
            }
            GenericProblem::Escapes { variable, ty, binder } => error(
                Code::EscapingVariable,
                &format!("the hidden type {} would escape its scope", brief(variable)),
            )
            .label(format!("this has type {}", brief(ty)))
            .related(binder, "it is in scope only in the body of this `let`")
            .help("use `as` to give the result a type that does not mention it, or pack it again"),
            GenericProblem::InCombination(ty) => {
                let (kind, help) = if let Type::Combined(Combination::Union, _) = types.head(ty) {
                    ("a union", "use a variant, such as `<some:X, none:Unit>`")
                } else {
                    (
                        "an intersection, or an overloaded lambda,",
                        "use a record, or a bound such as `X<:A /\\ B`",
                    )
                };
                error(Code::MisplacedQuantifier, &format!("{kind} may hold no type variable or quantifier"))
                    .label(format!("this makes the type {}", brief(ty)))
                    .note("its members are laid out by their types, which a type argument could make overlap")
                    .help(help)
            }
            GenericProblem::InCast(ty) => error(
                Code::MisplacedQuantifier,
                "the target of a cast may hold no type variable or quantifier",
            )
            .label(format!("this is the type {}", brief(ty)))
            .note("type arguments have no effect at run time, so a cast cannot test them"),
            GenericProblem::NothingToInferFrom(ty) => {
                error(Code::MissingTypeArgument, "the type arguments of this cannot be inferred")
                    .label(format!(
                        "its type is {}, in which no arrow follows the quantifiers",
                        brief(ty)
                    ))
                    .help("write them in brackets, as in `t [Nat]`")
            }
            GenericProblem::Conflict(ref conflict) => conflict.diagnostic(span, types),
            GenericProblem::TooManyVariables => error(
                Code::LimitExceeded,
                &format!("at most {MOST_VARIABLES} type variables may be in scope"),
            ),
        }
    }
}

impl Conflict {
    fn diagnostic(&self, span: Span, types: &Types) -> Diagnostic {
        let [variable, lower, upper] =
            [self.variable, self.mismatch.sub, self.mismatch.sup].map(|ty| types.brief(ty));
        let title = match self.is_bound {
            true => format!("no type for {variable}<:{upper} suits this call"),
            false => format!("no type for {variable} suits all the arguments of this call"),
        };
        let mut error = Diagnostic {
            code: Code::InferenceConflict,
            ..self.mismatch.diagnostic(span, title, types)
        };
        for (place, need) in [
            (self.below, format!("{lower} <: {variable}")),
            (self.above, format!("{variable} <: {upper}")),
        ] {
            if let Some(place) = place {
                error = error.related(place, format!("this argument needs {need}"));
            }
        }
        error
    }
}

impl InferredCall {
    pub(super) fn explain(&self, diagnostic: Diagnostic, types: &Types) -> Diagnostic {
        let mut call = self.function.map_or("…", |name| name.as_str()).to_owned();
        for argument in &self.arguments {
            call += &argument.map_or(" …".to_owned(), |ty| format!(" [{}]", types.brief(ty)));
        }
        diagnostic.note(format!("with the type arguments that were inferred, the call is `{call}`"))
    }
}
