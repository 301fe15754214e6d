//! The wording for a term whose type is of the wrong form for what is done with it.

use lsubc_base::{Code, Diagnostic, Quantifier, Span};

use super::enumeration;
use crate::problem::TypeForm;
use crate::{Combination, Constructor, Type, TypeId, Types};

pub(super) fn wrong_form(span: Span, wanted: TypeForm, found: TypeId, types: &Types) -> Diagnostic {
    let title = match wanted {
        TypeForm::Function => "this is not a function".into(),
        TypeForm::Record(label) if matches!(types.normal_head(found), Type::Combined(..)) => {
            format!("this is not known to have a field `{label}`")
        }
        TypeForm::Record(label) => format!("this is not a record, so it has no field `{label}`"),
        TypeForm::Variant => "this is not a variant, so `case` cannot take it apart".into(),
        TypeForm::Readable => "this cannot be read with `!`".into(),
        TypeForm::List => "this is not a list".into(),
        TypeForm::Receivable => "nothing can be received from this".into(),
        TypeForm::Sendable => "nothing can be sent to this".into(),
        TypeForm::Package => "this is not a package, so it cannot be opened".into(),
        TypeForm::Array => "this is not an array".into(),
        TypeForm::Nominal => "this is not of a nominal type, so there is nothing to unwrap".into(),
        TypeForm::Writable => "this cannot be assigned to".into(),
    };
    let error = Diagnostic::error(Code::WrongTypeConstructor, span, title)
        .label(format!("its type is {}", types.brief(found)));
    match *types.normal_head(found) {
        Type::Apply(constructor, _) => advise_on_constructor(error, wanted, constructor),
        Type::Base(_) if wanted == TypeForm::Writable => {
            error.help("only a cell can change: make one with `r = ref 0`, and read it with `!r`")
        }
        _ if wanted == TypeForm::Readable && types.same(found, TypeId::BOOL) => {
            error.help("`not` negates a Bool")
        }
        _ if wanted == TypeForm::Array && types.same(found, TypeId::STRING) => {
            error.help("`stringLength`, `slice` and `charCode` work on strings")
        }
        Type::Combined(Combination::Union, _)
            if matches!(wanted, TypeForm::Array | TypeForm::Nominal) =>
        {
            error
                .note("arrays, and nominal types, have no common supertype at which to use them")
                .help("`if … in` tells the sides of a union apart")
        }
        Type::Combined(Combination::Union, _) => error
            .note("a union allows only what all its sides allow")
            .help("`if … in` tells them apart"),
        Type::Variable(variable) => error.note(format!(
            "all that is known of {} is that it is below {}",
            variable.name,
            types.brief(variable.bound)
        )),
        Type::Quantified(quantified) => error.help(match quantified.quantifier {
            Quantifier::All => "give it a type argument first, as in `t [Nat]`",
            Quantifier::Some => "open the package first, as in `let {X, x} = t in …`",
        }),
        Type::Top => error
            .note("nothing is known of a value of type Top")
            .help("`as!` or `if … in` can ask what it is"),
        Type::Bot
        | Type::Base(_)
        | Type::Arrow(..)
        | Type::Record(_)
        | Type::Variant(_)
        | Type::Combined(Combination::Intersection, _)
        | Type::Alias(..)
        | Type::Unknown => error,
    }
}

fn advise_on_constructor(error: Diagnostic, wanted: TypeForm, found: Constructor) -> Diagnostic {
    match found {
        Constructor::Sink if wanted == TypeForm::Readable => {
            error.note("a Sink can only be written; reading needs a Ref or a Source")
        }
        Constructor::Source if wanted == TypeForm::Writable => {
            error.note("a Source can only be read; writing needs a Ref or a Sink")
        }
        Constructor::Output if wanted == TypeForm::Receivable => {
            error.note("receiving needs a Chan or an Input")
        }
        Constructor::Input if wanted == TypeForm::Sendable => {
            error.note("sending needs a Chan or an Output")
        }
        Constructor::Array if wanted == TypeForm::Function => {
            error.help("an element of an array is written `a.(i)`")
        }
        Constructor::List if wanted == TypeForm::Function => {
            error.help("a list has no index: take it apart with `case`, or use an array")
        }
        Constructor::List if wanted == TypeForm::Array => {
            error.help("a list has no length or index: take it apart with `case`, or use an array")
        }
        Constructor::Ref | Constructor::Source if let TypeForm::Record(label) = wanted => {
            error.help(format!("read the cell first, as in `(!r).{label}`"))
        }
        Constructor::Ref
        | Constructor::Source
        | Constructor::Sink
        | Constructor::List
        | Constructor::Array
        | Constructor::Chan
        | Constructor::Input
        | Constructor::Output => error,
    }
}

pub(super) fn no_signature(
    span: Span,
    operator: &str,
    operands: &[TypeId],
    accepted: &[Vec<TypeId>],
    types: &Types,
) -> Diagnostic {
    let given = enumeration(operands.iter().map(|&ty| types.brief(ty)).collect(), "and");
    let accepted = accepted.iter().map(|operands| signature(operands, types)).collect();
    let error = Diagnostic::error(
        Code::NoOperatorSignature,
        span,
        format!("`{operator}` does not apply to {given}"),
    )
    .label(format!("it works on {}", enumeration(accepted, "or")));
    let is_cell = |&ty: &TypeId| types.contents_as(ty, Constructor::Source).is_some();
    let is_function = matches!(types.normal_head(operands[0]), Type::Arrow(..));
    match operator {
        "+" if operands.iter().all(|&ty| types.same(ty, TypeId::STRING)) => {
            error.help("`++` joins strings")
        }
        "-" if is_function && operands.len() == 2 => {
            error.help("a negative argument needs parentheses, as in `f (-1)`")
        }
        // `r <- 1` reads as `r < -1`.
        "<" if is_cell(&operands[0]) => error.help("`!r` reads a cell, and `r := t` assigns to it"),
        _ if operands.iter().any(is_cell) => error.help("`!` reads a cell, as in `!r`"),
        _ => error,
    }
}

/// The types of an operator's operands, or just one if they are all the same.
fn signature(operands: &[TypeId], types: &Types) -> String {
    let shown: Vec<_> = operands.iter().map(|&ty| types.brief(ty)).collect();
    if shown.iter().all(|ty| *ty == shown[0]) {
        shown[0].clone()
    } else {
        format!("({})", shown.join(", "))
    }
}
