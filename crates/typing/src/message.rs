//! The wording of all the checker's errors and warnings.

use lsubc_base::{Diagnostic, Span, Symbol};

use crate::problem::{Effect, Form, Kind, Role, nearest};
use crate::relation::{MOST_MEMBERS, MOST_STEPS};
use crate::{
    Combination, Constructor, Mismatch, Obstacle, Problem, Reason, Step, Type, TypeId, Types,
    Variance,
};

impl Problem {
    pub fn diagnostic(&self, types: &Types) -> Diagnostic {
        let error = |title: String| Diagnostic::error(self.span, title);
        match self.kind {
            Kind::UnboundName { name, near } => {
                suggest(error(format!("`{name}` is not defined")), near)
            }
            Kind::UndeclaredType { name, near } => {
                let warning = Diagnostic::warning(self.span, format!("`{name}` is not declared"))
                    .label("taken as an opaque base type")
                    .help(format!("if that is meant, declare it with `{name};`"));
                suggest(warning, near)
            }
            Kind::MissingArgument(name) => {
                error(format!("`{name}` needs the type of its contents"))
                    .help(format!("write, for example, `{name} Nat`"))
            }
            Kind::NotAConstructor(name) => error(format!("`{name}` takes no argument here"))
                .label("the program has declared a type of this name"),
            Kind::DuplicateLabel { label, first } => {
                error(format!("the label `{label}` is used twice"))
                    .related(first, "first used here")
            }
            Kind::DuplicateDefinition { name, first } => {
                error(format!("this group defines `{name}` twice"))
                    .related(first, "first defined here")
            }
            Kind::Mismatch { role, ref mismatch } => {
                mismatch.diagnostic(self.span, misfit(role), types)
            }
            Kind::WrongForm { wanted, found } => wrong_form(self.span, wanted, found, types),
            Kind::NoSuchField { label, record } => {
                let error = error(format!("this record has no field `{label}`"))
                    .label(format!("its type is {}", types.brief(record)));
                suggest(error, nearest(label, labels(record, types).into_iter()))
            }
            Kind::UncoveredCases { ref labels, ref unused, subject } => {
                let error = error(format!("this `case` does not cover {}", quoted(labels)))
                    .label(format!("the subject has type {}", types.brief(subject)));
                error.help(match nearest(labels[0], unused.iter().copied()) {
                    Some(slip) => format!("the arm for `{slip}` may be meant for `{}`", labels[0]),
                    None => "add the missing arms, or a last arm `_ ==> …`".into(),
                })
            }
            Kind::NoSignature { operator, ref operands, ref accepted } => {
                let show = |list: &[TypeId]| list.iter().map(|&ty| types.brief(ty)).collect();
                let given = enumeration(show(operands), "and");
                let error =
                    error(format!("`{operator}` does not apply to {given}")).label(format!(
                        "it works on {}",
                        enumeration(
                            accepted.iter().map(|operands| signature(operands, types)).collect(),
                            "or"
                        )
                    ));
                let strings = operands.iter().all(|&ty| types.same(ty, TypeId::STRING));
                if operator == "+" && strings { error.help("`++` joins strings") } else { error }
            }
            Kind::GroupNeedsLambda => error("this definition must be a lambda".into())
                .note("each member of a `letrec` group of several is a function"),
            Kind::NeedsInstance(name) if name.as_str() == "unwrap" => {
                error("`unwrap` needs its operand".into())
                    .help("to use it as a value, write `lambda x:X. unwrap x`")
            }
            Kind::NeedsInstance(name) if name.as_str() == "chan" => {
                error("`chan` needs the type of its messages".into())
                    .help("write, for example, `chan[Nat] unit`")
            }
            Kind::NeedsInstance(name) => error(format!(
                "`{name}` needs all its operands, or a type"
            ))
            .help(format!("to use it as a value, name the element type, as in `{name}[Nat]`")),
            Kind::NotInstantiable(name) => {
                error(format!("this `{name}` takes no type in brackets"))
                    .label("the program's own definition hides the built-in one")
            }
            Kind::NotNominal { name, near } => {
                let error = error(format!("`{name}` is not a nominal type, so it makes no values"))
                    .note("the names of terms start with a small letter");
                suggest(error, near)
            }
            Kind::AxiomNeedsBase(ty) => error("`coerce` relates only base types".into())
                .label(format!("{} is not one", types.brief(ty)))
                .help("give it a name of its own with `base X = T;`"),
            Kind::Cycle(ref cycle) => {
                let cycle: Vec<_> = cycle.iter().map(|&ty| types.brief(ty)).collect();
                error("this `coerce` closes a cycle".into())
                    .label(cycle.join(" <: "))
                    .note("a value could go round it any number of times")
            }
            Kind::Impure { effect, place } => {
                let effect = match effect {
                    Effect::Read => "this reads a cell",
                    Effect::Write => "this writes a cell",
                    Effect::Channel => "this uses a channel or a thread",
                    Effect::InputOutput => "this does input or output",
                    Effect::UnknownFunction => "this can yield a function that has effects",
                };
                error("the function of a `coerce` must be free of effects".into())
                    .related(place, effect)
                    .note("the derivation decides when a coercion runs, and how often")
            }
            Kind::NoBranch { function, argument } => {
                error(format!("this function does not take {}", types.brief(argument)))
                    .label(format!("its type is {}", types.brief(function)))
            }
            Kind::Ambiguous { argument, ref candidates } => {
                let candidates = candidates.iter().map(|&ty| types.brief(ty)).collect();
                error("this call is ambiguous: no branch is the most specific".into())
                    .label(format!(
                        "{} fits {}",
                        types.brief(argument),
                        enumeration(candidates, "and")
                    ))
                    .help("choose one with `as`")
            }
            Kind::Unrunnable { sub, sup, obstacle } => {
                obstacle.diagnostic(self.span, sub, sup, types)
            }
            Kind::Absorbs(ty) => error("this `coerce` would change an earlier type".into())
                .label(format!("one member of {} would absorb another", types.brief(ty)))
                .help("declare the coercion before that type is first used"),
            Kind::TooManyMembers => {
                error(format!("an intersection or union may have at most {MOST_MEMBERS} members"))
            }
            Kind::TooComplex => error("the intersections and unions here are too complex".into())
                .note(format!("the limit is {MOST_STEPS} steps for one command")),
            Kind::InBranch { name, domain, ref problem } => {
                let inner = Problem { span: self.span, kind: (**problem).clone() };
                inner
                    .diagnostic(types)
                    .note(format!("in the branch where {name} : {}", types.brief(domain)))
            }
        }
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

fn misfit(role: Role) -> String {
    match role {
        Role::Argument => "this argument does not fit".into(),
        Role::Operand(operator) => format!("this operand does not fit `{operator}`"),
        Role::Ascription => "this term does not fit the type after `as`".into(),
        Role::Annotation(name) => format!("this does not fit the type declared for `{name}`"),
        Role::Condition => "this condition is not a Bool".into(),
        Role::Sequenced => "a term before `;` must be a Unit".into(),
        Role::Assigned => "this value does not fit where it is stored".into(),
        Role::Sent => "this value does not fit the channel".into(),
        Role::Element => "this element does not fit".into(),
        Role::Index => "a size or an index must be a Nat or an Int".into(),
        Role::Predicate => "`where` needs a function from the wrapped type to Bool".into(),
        Role::Coercion => "this function does not fit the `coerce`".into(),
        Role::FixedPoint => "`fix` needs a function whose result fits its own parameter".into(),
    }
}

fn wrong_form(span: Span, wanted: Form, found: TypeId, types: &Types) -> Diagnostic {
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
        (_, Type::Combined(Combination::Union, _)) => error
            .note("a union allows only what all its sides allow")
            .help("`if … in` tells them apart"),
        (_, Type::Top) => error
            .note("nothing is known of a value of type Top")
            .help("`as!` or `if … in` can ask what it is"),
        _ => error,
    }
}

impl Obstacle {
    /// An error that says why `sub <: sup`, which holds, has no coercion.
    pub fn diagnostic(self, span: Span, sub: TypeId, sup: TypeId, types: &Types) -> Diagnostic {
        let holds = format!(
            "{} is a subtype of {}, but has no coercion",
            types.brief(sub),
            types.brief(sup)
        );
        match self {
            Obstacle::TwoBranches(wanted) => Diagnostic::error(span, "this coercion would have to run two branches")
                .label(holds)
                .note(format!("no one part gives all of {}, and running several would repeat the function's effects", types.brief(wanted))),
            Obstacle::TwoCells(left, right) => Diagnostic::error(span, "this coercion would have to split a cell in two")
                .label(holds)
                .note(format!("{} and {} are equivalent, but their values are laid out differently", types.brief(left), types.brief(right)))
                .help("write the type of the contents in the same way in both places"),
        }
    }
}

impl Mismatch {
    /// An error that names the path to the mismatch, and the two types at its end.
    pub fn diagnostic(&self, span: Span, title: String, types: &Types) -> Diagnostic {
        let mut error = Diagnostic::error(span, title).label(self.summary(types));
        if !self.path.is_empty() {
            error = error.note(format!(
                "found {}\nneeded {}",
                types.brief(self.sub),
                types.brief(self.sup)
            ));
        }
        if let Some(note) = self.path.iter().rev().find_map(|&(step, ..)| reversal(step)) {
            error = error.note(note);
        }
        let (sub, sup) = self.innermost();
        match self.reason {
            Reason::MissingField(label) => match slip(label, sub, sup, types) {
                Some(near) => error.help(format!("it has `{near}`: did you mean `{label}`?")),
                None => error,
            },
            Reason::ExtraCase(label) => suggest(error, slip(label, sup, sub, types)),
            Reason::Unrelated if types.brief(sub) == types.brief(sup) => {
                error.note("these are two different types with one name")
            }
            _ => error,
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
        for &(step, ..) in &self.path[skipped..] {
            let separator = if place.is_empty() { "in " } else { ", in " };
            place += &match step {
                Step::Field(label) if matches!(previous, Some(Step::Field(_))) => {
                    format!(".{label}")
                }
                Step::Field(label) => format!("{separator}field {label}"),
                Step::Case(label) => format!("{separator}case {label}"),
                Step::Side | Step::Part | Step::Normal => continue,
                Step::Domain => format!("{separator}the parameter"),
                Step::Result => format!("{separator}the result"),
                Step::Read(of) | Step::Written(of) => {
                    format!("{separator}the contents of the {}", of.name())
                }
            };
            previous = Some(step);
        }
        if place.is_empty() { place } else { place + ": " }
    }
}

/// Why the two types have changed places at this step, if they have.
fn reversal(step: Step) -> Option<String> {
    match step {
        Step::Domain => Some(
            "parameters compare the other way round: a function must accept all that it may be \
             given"
                .into(),
        ),
        Step::Written(of) if of.variance() == Variance::Invariant => Some(format!(
            "{} is invariant. Covariance would be unsound: a value written at the wider type could \
             be read back at the narrower one",
            of.name()
        )),
        Step::Written(of) => Some(format!(
            "the contents compare the other way round: the {} must accept all that may be written",
            of.name()
        )),
        _ => None,
    }
}

/// A label of `within` that resembles `label`, and that `other` does not account for.
fn slip(label: Symbol, within: TypeId, other: TypeId, types: &Types) -> Option<Symbol> {
    let (Type::Record(other) | Type::Variant(other)) = types.form(other) else { return None };
    nearest(label, labels(within, types).into_iter().filter(|&label| other.get(label).is_none()))
}

fn labels(ty: TypeId, types: &Types) -> Vec<Symbol> {
    match types.shape(ty) {
        Type::Record(fields) | Type::Variant(fields) => fields.labels().collect(),
        _ => Vec::new(),
    }
}

fn suggest(diagnostic: Diagnostic, near: Option<Symbol>) -> Diagnostic {
    match near {
        Some(near) => diagnostic.help(format!("did you mean `{near}`?")),
        None => diagnostic,
    }
}

fn quoted(names: &[Symbol]) -> String {
    enumeration(names.iter().map(|name| format!("`{name}`")).collect(), "and")
}

/// `a, b and c`, cut short if there are many.
fn enumeration(mut items: Vec<String>, conjunction: &str) -> String {
    const MOST: usize = 6;
    if items.len() > MOST + 1 {
        let rest = items.split_off(MOST).len();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
