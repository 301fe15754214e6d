//! The wording of all the checker's errors and warnings.

mod forms;
mod mismatch;

use lsubc_base::{Diagnostic, Span, Symbol};

use crate::problem::{Effect, Kind, Role, Slip, nearest};
use crate::relation::{MOST_MEMBERS, MOST_STEPS};
use crate::{Constructor, Mismatch, Problem, Type, TypeId, Types};
use forms::{no_signature, wrong_form};

impl Problem {
    pub fn diagnostic(&self, types: &Types) -> Diagnostic {
        let diagnostic = self.kind.diagnostic(self.span, types);
        match self.slip {
            Some(slip) => slip.explain(diagnostic),
            None => diagnostic,
        }
    }
}

impl Kind {
    fn diagnostic(&self, span: Span, types: &Types) -> Diagnostic {
        let error = |title: String| Diagnostic::error(span, title);
        match *self {
            Kind::UnboundName { name, near } => {
                let error = error(format!("`{name}` is not defined"));
                match equivalent(name) {
                    Some(help) => error.help(help),
                    None => suggest(error, near),
                }
            }
            Kind::UndeclaredType { name, near } => undeclared(span, name, near),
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
            Kind::Mismatch { role, ref mismatch } => misfit(span, role, mismatch, types),
            Kind::WrongForm { wanted, found } => wrong_form(span, wanted, found, types),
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
                no_signature(span, operator, operands, accepted, types)
            }
            Kind::GroupNeedsLambda => error("this definition must be a lambda".into())
                .note("each member of a `letrec` group of several is a function"),
            Kind::NeedsInstance(name) => needs_instance(span, name),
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
            Kind::Impure { effect, place } => impure(span, effect, place),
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
            Kind::Unrunnable { sub, sup, obstacle } => obstacle.diagnostic(span, sub, sup, types),
            Kind::Absorbs(ty) => error("this `coerce` would change an earlier type".into())
                .label(format!("one member of {} would absorb another", types.brief(ty)))
                .help("declare the coercion before that type is first used"),
            Kind::Unsupported(feature) => feature.diagnostic(span),
            Kind::SpacedInstance(name) => error("this reads as a list, not as a type".into())
                .help(format!("leave out the space before the bracket, as in `{name}[Nat]`")),
            Kind::TooManyMembers => {
                error(format!("an intersection or union may have at most {MOST_MEMBERS} members"))
            }
            Kind::TooComplex => error("the intersections and unions here are too complex".into())
                .note(format!("the limit is {MOST_STEPS} steps for one command")),
            Kind::InBranch { name, domain, ref problem } => problem
                .diagnostic(span, types)
                .note(format!("in the branch where {name} : {}", types.brief(domain))),
        }
    }
}

impl Slip {
    fn explain(self, diagnostic: Diagnostic) -> Diagnostic {
        match self {
            Slip::AscribedArgument => diagnostic
                .help("`f x as T` is `f (x as T)`; for the type of the whole, write `(f x) as T`"),
            Slip::UngroupedArgument => {
                diagnostic.help("`f g x` is `(f g) x`; to call `g` first, write `f (g x)`")
            }
            Slip::Juxtaposed(argument) => diagnostic.related(argument, "it is applied to this"),
            Slip::Recursion => diagnostic.help(
                "only `letrec` lets a definition use its own name: `letrec f:Nat -> Nat = …`",
            ),
            Slip::RecursiveType => Diagnostic { help: None, ..diagnostic }
                .note("this is not the type being defined: recursive types are not supported"),
            Slip::EndedLet(binder) => diagnostic
                .related(binder, "this one is in scope only up to the `;`")
                .help("put a sequence in parentheses, as in `let x = t in (u; v)`"),
            Slip::StolenArm(arm) => diagnostic
                .related(arm, "this arm belongs to the inner `case`")
                .help("put the inner `case` in parentheses"),
        }
    }
}

/// What to write for a name from another language, or from a section of the book that has no checker.
fn equivalent(name: Symbol) -> Option<&'static str> {
    Some(match name.as_str() {
        "inl" | "inr" => "a sum is a variant: `<inl=t>` is an `<inl:S, inr:T>`",
        "fst" | "snd" => "the parts of a pair are `p.1` and `p.2`",
        "mod" => "`%` gives the remainder",
        "raise" => "`error` fails, and `try t with u` catches that",
        _ => return None,
    })
}

fn undeclared(span: Span, name: Symbol, near: Option<Symbol>) -> Diagnostic {
    let warning = Diagnostic::warning(span, format!("`{name}` is not declared"))
        .label("taken as an opaque base type");
    if Constructor::ALL.iter().any(|constructor| constructor.name() == name.as_str()) {
        return warning.help(format!("the built-in one takes an argument, as in `{name} Nat`"));
    }
    suggest(warning.help(format!("if that is meant, declare it with `{name};`")), near)
}

fn impure(span: Span, effect: Effect, place: Span) -> Diagnostic {
    let effect = match effect {
        Effect::Read => "this reads a cell",
        Effect::Write => "this writes a cell",
        Effect::Allocate => "this makes a cell, which the result may hold",
        Effect::Channel => "this uses a channel or a thread",
        Effect::InputOutput => "this does input or output",
        Effect::UnknownFunction => "this can yield a function that has effects",
    };
    Diagnostic::error(span, "the function of a `coerce` must be free of effects")
        .related(place, effect)
        .note("the derivation decides when a coercion runs, and how often")
}

fn needs_instance(span: Span, name: Symbol) -> Diagnostic {
    match name.as_str() {
        "unwrap" => Diagnostic::error(span, "`unwrap` needs its operand")
            .help("to use it as a value, write `lambda x:X. unwrap x`"),
        "chan" => Diagnostic::error(span, "`chan` needs the type of its messages")
            .help("write, for example, `chan[Nat] unit`"),
        _ => Diagnostic::error(span, format!("`{name}` needs all its operands, or a type"))
            .help(format!("to use it as a value, name the element type, as in `{name}[Nat]`")),
    }
}

fn misfit(span: Span, role: Role, mismatch: &Mismatch, types: &Types) -> Diagnostic {
    let title = match role {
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
    };
    let error = mismatch.diagnostic(span, title, types);
    if types.same(mismatch.sub, TypeId::INT) && types.same(mismatch.sup, TypeId::NAT) {
        return error.help("`-` gives an Int; `pred` stays a Nat, and `as! Nat` checks for one");
    }
    error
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
