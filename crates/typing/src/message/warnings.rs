//! The wording of the warnings for likely mistakes.

use lsubc_base::{Code, Diagnostic, Span};

use super::suggest;
use crate::Types;
use crate::problem::Warning;

const OPAQUE: &str = "a type's name on its own declares a new base type, which has no values";

impl Warning {
    pub(super) fn diagnostic(self, span: Span, types: &Types) -> Diagnostic {
        let warning = |code, title: String| Diagnostic::warning(code, span, title);
        match self {
            Warning::HidesType { name, hidden, place } => {
                let warning =
                    warning(Code::HiddenType, format!("this hides the earlier type `{name}`"))
                        .note(OPAQUE);
                let Some(place) = place else {
                    return warning.help(format!("move `{name};` above the first use of `{name}`"));
                };
                let earlier = if let Some(meaning) = types.meaning(hidden) {
                    format!("the earlier `{name}` stands for {}", types.brief(meaning))
                } else {
                    format!("the earlier `{name}` is declared here")
                };
                warning.related(place, earlier).help("remove this command to keep the earlier type")
            }
            Warning::HidesBuiltInType(name) => {
                warning(Code::HiddenType, format!("this hides the built-in type `{name}`"))
                    .note(OPAQUE)
                    .help("remove this command to keep the built-in type")
            }
            Warning::VariableHidesType(name) => warning(
                Code::HiddenType,
                format!("this hides the type `{name}`"),
            )
            .note("`X <: B;` declares a new type variable, which has no values")
            .help("`coerce A <: B = f;` declares a subtyping, and `lsubc subtype S T` tests one"),
            Warning::BoolAsType(name) => {
                warning(Code::BoolAsType, format!("this declares a type named `{name}`"))
                    .note(OPAQUE)
                    .help(format!("the Bool is written `{}`", name.as_str().to_lowercase()))
            }
            Warning::HiddenAssumption { name, ty, definition, is_used_inside } => {
                let signature = format!("{name} : {} = …;", types.brief(ty));
                let (title, help) = if is_used_inside {
                    (
                        format!("the definition of `{name}` calls this assumption, and not itself"),
                        format!("to define a recursive function, write `letrec {signature}`"),
                    )
                } else {
                    (
                        format!("this assumption of `{name}` is hidden before it is used"),
                        format!("to give the definition this type, write `{signature}`"),
                    )
                };
                warning(Code::HiddenAssumption, title)
                    .related(definition, "this definition hides it, and is not checked against it")
                    .help(help)
            }
            Warning::DeadArm { label, subject, near } => {
                let warning =
                    warning(Code::DeadArm, format!("the arm for `{label}` can never run"))
                        .label(format!("{} has no such case", types.brief(subject)))
                        .note("the arm `_` takes every case that has no arm of its own");
                suggest(warning, near)
            }
        }
    }
}
