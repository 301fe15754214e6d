//! The wording of a subtyping that does not hold, or has no coercion.

use lsubc_base::{Code, Diagnostic, Span, Symbol};

use super::{labels, suggest};
use crate::problem::nearest;
use crate::{Mismatch, Obstacle, PremiseRole, Reason, Type, TypeId, Types, Variance};

const KERNEL_RULE: &str = "this is the kernel rule of F<:, which relates two quantifiers only if \
their bounds are equivalent.\nThe full rule allows these bounds, but it makes subtyping undecidable, \
and leaves some types without a join";

impl Obstacle {
    /// An error that says why `sub <: sup`, which holds, has no coercion.
    pub fn diagnostic(self, span: Span, sub: TypeId, sup: TypeId, types: &Types) -> Diagnostic {
        let holds = format!(
            "{} is a subtype of {}, but has no coercion",
            types.brief(sub),
            types.brief(sup)
        );
        match self {
            Obstacle::TwoBranches(wanted) => Diagnostic::error(Code::NoCoercion, span, "this coercion would have to run two branches")
                .label(holds)
                .note(format!("no one part gives all of {}, and running several would repeat the function's effects", types.brief(wanted))),
            Obstacle::DifferentCellLayouts(left, right) => Diagnostic::error(Code::NoCoercion, span, "this coercion would have to split a cell in two")
                .label(holds)
                .note(format!("{} and {} are equivalent, but their values are laid out differently", types.brief(left), types.brief(right)))
                .help("write the type of the contents in the same way in both places"),
        }
    }
}

impl Mismatch {
    /// An error that names the path to the mismatch, and the two types at its end.
    pub fn diagnostic(&self, span: Span, title: String, types: &Types) -> Diagnostic {
        let mut error =
            Diagnostic::error(Code::TypeMismatch, span, title).label(self.summary(types));
        if !self.path.is_empty() {
            error = error.note(format!(
                "found {}\nneeded {}",
                types.brief(self.sub),
                types.brief(self.sup)
            ));
        }
        let reversal = || self.path.iter().rev().find_map(|&(role, ..)| reversal(role));
        let notes = [self.unfoldings(types), self.binary_method(types).or_else(reversal)];
        error = notes.into_iter().flatten().fold(error, Diagnostic::note);
        let (sub, sup) = self.innermost();
        match self.reason {
            Reason::MissingField(label) => match resembling(label, sub, sup, types) {
                Some(near) => error.help(format!("it has `{near}`: did you mean `{label}`?")),
                None => error,
            },
            Reason::ExtraCase(label) => suggest(error, resembling(label, sup, sub, types)),
            Reason::Unrelated if types.brief(sub) == types.brief(sup) => {
                error.note("these are two different types with one name")
            }
            Reason::Unrelated if let Some(variable) = types.variable(sup) => error.note(format!(
                "{} may stand for any subtype of {}, however small",
                variable.name,
                types.brief(variable.bound)
            )),
            Reason::KernelRule => error.note(KERNEL_RULE),
            Reason::Unrelated | Reason::NoSide | Reason::NoPart | Reason::DifferentBounds => error,
        }
    }

    /// Such as `in field item.price: String is not a subtype of Float`.
    pub fn summary(&self, types: &Types) -> String {
        let (sub, sup) = self.innermost();
        let (sub, sup) = (types.brief(sub), types.brief(sup));
        let cause = match self.reason {
            Reason::Unrelated => String::new(),
            Reason::NoSide => ", nor of any of its sides".into(),
            Reason::NoPart => ", and nor is any of its parts".into(),
            Reason::DifferentBounds | Reason::KernelRule => {
                ", as their bounds are not equivalent".into()
            }
            Reason::MissingField(label) => format!(", as it has no field `{label}`"),
            Reason::ExtraCase(label) => format!(", which has no case `{label}`"),
        };
        format!("{}{sub} is not a subtype of {sup}{cause}", self.place())
    }

    fn place(&self) -> String {
        const MOST_STEPS: usize = 12;
        let skipped = self.path.len().saturating_sub(MOST_STEPS);
        let mut place = String::from(if skipped > 0 { "…" } else { "" });
        let mut previous = None;
        for &(role, ..) in &self.path[skipped..] {
            let separator = if place.is_empty() { "in " } else { ", in " };
            place += &match role {
                PremiseRole::Field(label) if matches!(previous, Some(PremiseRole::Field(_))) => {
                    format!(".{label}")
                }
                PremiseRole::Field(label) => format!("{separator}field {label}"),
                PremiseRole::Case(label) => format!("{separator}case {label}"),
                PremiseRole::Side | PremiseRole::Part | PremiseRole::Normal => continue,
                PremiseRole::Bound(variable) => format!("{separator}the bound of {variable}"),
                PremiseRole::Body => format!("{separator}the body"),
                PremiseRole::Domain => format!("{separator}the parameter"),
                PremiseRole::Result => format!("{separator}the result"),
                PremiseRole::Read(of) | PremiseRole::Written(of) => {
                    format!("{separator}the contents of the {}", of.name())
                }
            };
            previous = Some(role);
        }
        if place.is_empty() { place } else { place + ": " }
    }
}

/// A note on why the two types have changed places in this premise, if they have.
fn reversal(role: PremiseRole) -> Option<String> {
    match role {
        PremiseRole::Domain => Some(
            "parameters compare the other way round: a function must accept all that it may be \
             given"
                .into(),
        ),
        PremiseRole::Written(of) if of.variance() == Variance::Invariant => Some(format!(
            "{} is invariant. Covariance would be unsound: a value written at the wider type could \
             be read back at the narrower one",
            of.name()
        )),
        PremiseRole::Written(of) => Some(format!(
            "the contents compare the other way round: the {} must accept all that may be written",
            of.name()
        )),
        PremiseRole::Field(_)
        | PremiseRole::Case(_)
        | PremiseRole::Result
        | PremiseRole::Read(_)
        | PremiseRole::Side
        | PremiseRole::Part
        | PremiseRole::Bound(_)
        | PremiseRole::Body
        | PremiseRole::Normal => None,
    }
}

/// A label of the type `within` that resembles `label`, and that the type `other` lacks.
fn resembling(label: Symbol, within: TypeId, other: TypeId, types: &Types) -> Option<Symbol> {
    let (Type::Record(other) | Type::Variant(other)) = types.head(other) else { return None };
    nearest(label, labels(within, types).into_iter().filter(|&label| other.get(label).is_none()))
}
