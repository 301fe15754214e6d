//! The wording of the errors in defining and applying types.

use lsubc_base::{Code, Diagnostic, Span, Symbol};
use lsubc_syntax::type_advice;

use super::suggest;
use crate::problem::DefinitionProblem;
use crate::{TypeId, Types};

impl DefinitionProblem {
    pub(super) fn diagnostic(&self, span: Span, name: Symbol, types: &Types) -> Diagnostic {
        let error = |code, title: String| Diagnostic::error(code, span, title);
        match *self {
            DefinitionProblem::NotContractive => {
                error(Code::NotContractive, "this recursive type is not contractive".into())
                    .label(format!("unfolding `{name}` leads to `{name}` again, with no constructor in between"))
                    .note("an arrow, a record, a variant or a constructor such as `List` must enclose each recursive use; a union or an intersection is not enough")
            }
            DefinitionProblem::NotRegular { ref parameters } => {
                let error = error(Code::NotRegular, "this recursive type is not regular".into())
                    .note("with other arguments, each unfolding could be a new type, and subtyping would be undecidable");
                if parameters.is_empty() {
                    return error.label(format!("`{name}` can take no arguments here, as this definition has no parameters"));
                }
                let parameters = spaced(parameters, types);
                error.label(format!("inside the group, the arguments of `{name}` must be this definition's parameters, `{parameters}`"))
            }
            DefinitionProblem::RepeatedParameter { first } => {
                error(Code::DuplicateDefinition, format!("the parameter `{name}` is named twice"))
                    .related(first, "first named here")
            }
            DefinitionProblem::WrongArity { wanted, given } => {
                let too_few = given < wanted;
                let code = if too_few { Code::MissingTypeArgument } else { Code::UnexpectedTypeArgument };
                let arguments = if wanted == 1 { "argument" } else { "arguments" };
                let given = if given == 0 { "none".into() } else { given.to_string() };
                let error = error(code, format!("`{name}` takes {wanted} {arguments}, and is given {given}"));
                if too_few {
                    return error;
                }
                error.help(format!("an argument of several words needs parentheses, as in `{name}{} (List Nat)`", " Nat".repeat(wanted - 1)))
            }
            DefinitionProblem::Undefined { near, arity } => {
                let error = error(Code::UnboundName, format!("there is no type `{name}` with parameters"));
                match type_advice(name.as_str()) {
                    Some(advice) => error.help(advice),
                    None => suggest(error.help(format!("define it first: `{} = …;`", heading(name, arity))), near),
                }
            }
        }
    }
}

/// The left side of a definition with that many parameters.
pub(super) fn heading(name: Symbol, arity: usize) -> String {
    match arity {
        0..=3 => format!("{name}{}", &" X Y Z"[..2 * arity]),
        _ => format!("{name} X1 … X{arity}"),
    }
}

fn spaced(parameters: &[TypeId], types: &Types) -> String {
    parameters.iter().map(|&parameter| types.brief(parameter)).collect::<Vec<_>>().join(" ")
}
