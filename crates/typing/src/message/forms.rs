//! The wording for a term whose type is of the wrong form for what is done with it.

use lsubc_base::{Diagnostic, Span};

use super::enumeration;
use crate::problem::Form;
use crate::{Combination, Constructor, Type, TypeId, Types};

pub(super) fn wrong_form(span: Span, wanted: Form, found: TypeId, types: &Types) -> Diagnostic {
    let title = match wanted {
        Form::Function => "this is not a function".into(),
        Form::Record(label) if matches!(types.shape(found), Type::Combined(..)) => {
            format!("this is not known to have a field `{label}`")
        }
        Form::Record(label) => format!("this is not a record, so it has no field `{label}`"),
        Form::Variant => "this is not a variant, so `case` cannot take it apart".into(),
        Form::Readable => "this cannot be read with `!`".into(),
        Form::List => "this is not a list".into(),
        Form::Receivable => "nothing can be received from this".into(),
        Form::Sendable => "nothing can be sent to this".into(),
        Form::Array => "this is not an array".into(),
        Form::Nominal => "this is not of a nominal type, so there is nothing to unwrap".into(),
        Form::Writable => "this cannot be assigned to".into(),
    };
    let error = Diagnostic::error(span, title).label(format!("its type is {}", types.brief(found)));
    match (wanted, types.shape(found)) {
        (Form::Readable, Type::Apply(Constructor::Sink, _)) => {
            error.note("a Sink can only be written; reading needs a Ref or a Source")
        }
        (Form::Writable, Type::Apply(Constructor::Source, _)) => {
            error.note("a Source can only be read; writing needs a Ref or a Sink")
        }
        (Form::Receivable, Type::Apply(Constructor::Output, _)) => {
            error.note("receiving needs a Chan or an Input")
        }
        (Form::Sendable, Type::Apply(Constructor::Input, _)) => {
            error.note("sending needs a Chan or an Output")
        }
        (Form::Readable, _) if types.same(found, TypeId::BOOL) => {
            error.help("`not` negates a Bool")
        }
        (Form::Array, _) if types.same(found, TypeId::STRING) => {
            error.help("`stringLength`, `slice` and `charCode` work on strings")
        }
        (Form::Function, Type::Apply(Constructor::Array, _)) => {
            error.help("an element of an array is written `a.(i)`")
        }
        (Form::Record(label), Type::Apply(Constructor::Ref | Constructor::Source, _)) => {
            error.help(format!("read the cell first, as in `(!r).{label}`"))
        }
        (Form::Array | Form::Nominal, Type::Combined(Combination::Union, _)) => error
            .note("arrays, and nominal types, have no common supertype at which to use them")
            .help("`if … in` tells the sides of a union apart"),
        (_, Type::Combined(Combination::Union, _)) => error
            .note("a union allows only what all its sides allow")
            .help("`if … in` tells them apart"),
        (_, Type::Top) => error
            .note("nothing is known of a value of type Top")
            .help("`as!` or `if … in` can ask what it is"),
        _ => error,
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
    let error = Diagnostic::error(span, format!("`{operator}` does not apply to {given}"))
        .label(format!("it works on {}", enumeration(accepted, "or")));
    let is_cell = |&ty: &TypeId| types.contents_as(ty, Constructor::Source).is_some();
    match (operator, types.shape(operands[0])) {
        ("+", _) if operands.iter().all(|&ty| types.same(ty, TypeId::STRING)) => {
            error.help("`++` joins strings")
        }
        ("-", Type::Arrow(..)) if operands.len() == 2 => {
            error.help("a negative argument needs parentheses, as in `f (-1)`")
        }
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
