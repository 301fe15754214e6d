//! The wording of all the checker's errors and warnings.

mod definitions;
mod forms;
mod generics;
mod mismatch;
mod unfoldings;
mod warnings;

use lsubc_base::{Code, Diagnostic, Span, Symbol};
use lsubc_syntax::type_advice;

use crate::problem::{Effect, Hint, ProblemKind, Role, nearest};
use crate::relation::MOST_MEMBERS;
use crate::vocabulary::term_advice;
use crate::{Constructor, Mismatch, Problem, Type, TypeId, Types, Work};
use forms::{no_signature, wrong_form};

impl Problem {
    pub fn diagnostic(&self, types: &Types) -> Diagnostic {
        let diagnostic = self.kind.diagnostic(self.span, types);
        match &self.hint {
            Some(hint) => hint.explain(diagnostic, types),
            None => diagnostic,
        }
    }
}

impl ProblemKind {
    fn diagnostic(&self, span: Span, types: &Types) -> Diagnostic {
        let error = |code, title: String| Diagnostic::error(code, span, title);
        match *self {
            ProblemKind::UnboundName { name, near } => {
                advise(error(Code::UnboundName, format!("`{name}` is not defined")), name, near)
            }
            ProblemKind::UndeclaredType { name, near } => undeclared(span, name, near),
            ProblemKind::MissingArgument(name) => {
                error(Code::MissingTypeArgument, format!("`{name}` needs the type of its contents"))
                    .help(format!("write, for example, `{name} Nat`"))
            }
            ProblemKind::NotAConstructor(name) => {
                error(Code::UnexpectedTypeArgument, format!("`{name}` takes no argument here"))
                    .label("this names a type without parameters")
            }
            ProblemKind::Definition { name, ref problem } => problem.diagnostic(span, name, types),
            ProblemKind::DuplicateLabel { label, first } => {
                error(Code::DuplicateLabel, format!("the label `{label}` is used twice"))
                    .related(first, "first used here")
            }
            ProblemKind::DuplicateDefinition { name, first } => {
                error(Code::DuplicateDefinition, format!("this group defines `{name}` twice"))
                    .related(first, "first defined here")
            }
            ProblemKind::Mismatch { role, ref mismatch } => {
                mismatch_error(span, role, mismatch, types)
            }
            ProblemKind::WrongForm { wanted, found } => wrong_form(span, wanted, found, types),
            ProblemKind::NoSuchField { label, record } => {
                let error =
                    error(Code::MissingField, format!("this record has no field `{label}`"))
                        .label(format!("its type is {}", types.brief(record)));
                suggest(error, nearest(label, labels(record, types).into_iter()))
            }
            ProblemKind::UncoveredCases { ref labels, ref unused, subject } => {
                let error = error(
                    Code::UncoveredCases,
                    format!("this `case` does not cover {}", quoted(labels)),
                )
                .label(format!("the subject has type {}", types.brief(subject)));
                error.help(match nearest(labels[0], unused.iter().copied()) {
                    Some(near) => format!("the arm for `{near}` may be meant for `{}`", labels[0]),
                    None => "add the missing arms, or a last arm `_ ==> …`".into(),
                })
            }
            ProblemKind::NoSignature { operator, ref operands, ref accepted } => {
                no_signature(span, operator, operands, accepted, types)
            }
            ProblemKind::GroupNeedsLambda => {
                error(Code::GroupNeedsLambda, "this definition must be a lambda".into())
                    .note("each member of a `letrec` group of several is a function")
            }
            ProblemKind::NeedsInstance(name) => needs_instance(span, name),
            ProblemKind::NotNominal { name, near } => {
                let error = error(Code::UnboundName, format!("`{name}` is not defined"))
                    .note("a capitalised name makes values only if `base` has declared it");
                advise(error, name, near)
            }
            ProblemKind::TypeAsTerm(name) => {
                let error = error(
                    Code::TypeAsTerm,
                    format!("`{name}` is not a nominal type, so it makes no values"),
                );
                let usage =
                    "a type is written after `as` or `:`, as in `1 as Int` or `n : Int = 1;`";
                error.help(term_advice(name).unwrap_or(usage))
            }
            ProblemKind::AxiomNeedsBase(ty) => {
                error(Code::CoerceNeedsBaseTypes, "`coerce` relates only base types".into())
                    .label(format!("{} is not one", types.brief(ty)))
                    .help("give it a name of its own with `base X = T;`")
            }
            ProblemKind::Cycle(ref cycle) => {
                let cycle: Vec<_> = cycle.iter().map(|&ty| types.brief(ty)).collect();
                error(Code::CoerceCycle, "this `coerce` closes a cycle".into())
                    .label(cycle.join(" <: "))
                    .note("a value could go round it any number of times")
            }
            ProblemKind::Impure { effect, place } => impure(span, effect, place),
            ProblemKind::NoBranch { function, argument } => error(
                Code::NoMatchingBranch,
                format!("this function does not take {}", types.brief(argument)),
            )
            .label(format!("its type is {}", types.brief(function))),
            ProblemKind::Ambiguous { argument, ref candidates } => {
                let candidates = candidates.iter().map(|&ty| types.brief(ty)).collect();
                error(
                    Code::AmbiguousCall,
                    "this call is ambiguous: no branch is the most specific".into(),
                )
                .label(format!("{} fits {}", types.brief(argument), enumeration(candidates, "and")))
                .help("choose one with `as`")
            }
            ProblemKind::NoCoercion { sub, sup, obstacle } => {
                obstacle.diagnostic(span, sub, sup, types)
            }
            ProblemKind::Absorbs(ty) => {
                error(Code::CoerceChangesType, "this `coerce` would change an earlier type".into())
                    .label(format!("one member of {} would absorb another", types.brief(ty)))
                    .help("declare the coercion before that type is first used")
            }
            ProblemKind::Generic(ref problem) => problem.diagnostic(span, types),
            ProblemKind::Lookalike(ref error) => error.diagnostic(),
            ProblemKind::Warning(warning) => warning.diagnostic(span, types),
            ProblemKind::TooManyMembers => error(
                Code::LimitExceeded,
                format!("an intersection or union may have at most {MOST_MEMBERS} members"),
            ),
            ProblemKind::TooComplex(work) => {
                let (title, units) = match work {
                    Work::Combinations => {
                        ("the intersections and unions here are too complex", "steps")
                    }
                    Work::RecursiveTypes => {
                        ("the recursive types here are too large to compare", "pairs of types")
                    }
                    Work::Instances => (
                        "the abbreviations and type arguments here expand to too large a type",
                        "copied types",
                    ),
                };
                error(Code::TooComplex, title.into())
                    .note(format!("the limit is {} {units} for one command", work.limit()))
            }
            ProblemKind::InBranch { name, domain, ref problem } => problem
                .diagnostic(span, types)
                .note(format!("in the branch where {name} : {}", types.brief(domain))),
        }
    }
}

impl Hint {
    fn explain(&self, diagnostic: Diagnostic, types: &Types) -> Diagnostic {
        match *self {
            Hint::Inferred(ref call) => call.explain(diagnostic, types),
            Hint::AscribedArgument => diagnostic
                .help("`f x as T` is `f (x as T)`; for the type of the whole, write `(f x) as T`"),
            Hint::UngroupedArgument => {
                diagnostic.help("`f g x` is `(f g) x`; to call `g` first, write `f (g x)`")
            }
            Hint::Juxtaposed(argument) => diagnostic.related(argument, "it is applied to this"),
            Hint::Recursion => diagnostic.help(
                "only `letrec` lets a definition use its own name: `letrec f:Nat -> Nat = …`",
            ),
            Hint::RecursiveType { name, arity } => diagnostic
                .note("this is not the type being defined")
                .help(format!("to define a recursive type, write `letrec {} = …;`", definitions::heading(name, arity))),
            Hint::RecursiveNominalType => diagnostic
                .note("this is not the type being defined")
                .help("a nominal type cannot contain itself, but it can wrap a type that `letrec` or `Rec` defines"),
            Hint::QualifiedName => diagnostic
                .help("there are no modules: a built-in has a plain name, such as `stringLength`"),
            Hint::EndedScope(binder) => diagnostic
                .related(binder, "this one is in scope only up to the `;`")
                .help("a `;` ends a `let`, a lambda or an arm: write `let x = t in (u; v)`"),
            Hint::ContinuedLine(end) => Diagnostic { help: None, ..diagnostic }
                .related(end, "if the next line is a new command, add `;`"),
            Hint::DroppedByJoin { label, having, lacking, near } => {
                let lack = match near {
                    Some(near) => format!("this one has `{near}` instead"),
                    None => "this one does not".into(),
                };
                diagnostic
                    .related(having, format!("this has the field `{label}`"))
                    .related(lacking, lack)
                    .note("a join keeps only the fields that all its branches or items have")
            }
            Hint::JoinedToTop(branches) => (branches.iter())
                .fold(diagnostic, |diagnostic, &(branch, ty)| {
                    diagnostic.related(branch, format!("this gives {}", types.brief(ty)))
                })
                .note("the join of these branches or items is Top"),
            Hint::ArmOfInnerCase(arm) => diagnostic
                .related(arm, "this arm belongs to the inner `case`")
                .help("put the inner `case` in parentheses"),
        }
    }
}

/// Says what lsubc has for a word of another language, or else suggests the near name.
fn advise(diagnostic: Diagnostic, name: Symbol, near: Option<Symbol>) -> Diagnostic {
    match term_advice(name) {
        Some(advice) => diagnostic.help(advice),
        None => suggest(diagnostic, near),
    }
}

fn undeclared(span: Span, name: Symbol, near: Option<Symbol>) -> Diagnostic {
    let warning =
        Diagnostic::warning(Code::UndeclaredType, span, format!("`{name}` is not declared"))
            .label("taken as an opaque base type");
    if Constructor::ALL.iter().any(|constructor| constructor.name() == name.as_str()) {
        return warning.help(format!("the built-in one takes an argument, as in `{name} Nat`"));
    }
    if let Some(advice) = type_advice(name.as_str()) {
        return warning.help(advice);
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
    Diagnostic::error(
        Code::ImpureCoerce,
        span,
        "the function of a `coerce` must be free of effects",
    )
    .related(place, effect)
    .note("the derivation decides when a coercion runs, and how often")
}

fn needs_instance(span: Span, name: Symbol) -> Diagnostic {
    match name.as_str() {
        "unwrap" => {
            Diagnostic::error(Code::MissingTypeArgument, span, "`unwrap` needs its operand")
                .help("to use it as a value, write `lambda x:X. unwrap x`")
        }
        "fold" | "unfold" => {
            Diagnostic::error(Code::MissingTypeArgument, span, format!("`{name}` needs a type in brackets"))
                .help(format!("write `{name} [T]`, or leave it out: a recursive type is the same type as its unfolding"))
        }
        "chan" => Diagnostic::error(
            Code::MissingTypeArgument,
            span,
            "`chan` needs the type of its messages",
        )
        .help("write, for example, `chan[Nat] unit`"),
        _ => Diagnostic::error(
            Code::MissingTypeArgument,
            span,
            format!("`{name}` needs all its operands, or a type"),
        )
        .help(format!("to use it as a value, name the element type, as in `{name}[Nat]`")),
    }
}

fn mismatch_error(span: Span, role: Role, mismatch: &Mismatch, types: &Types) -> Diagnostic {
    let title = match role {
        Role::Argument => "this argument does not fit".into(),
        Role::Operand(operator) => format!("this operand does not fit `{operator}`"),
        Role::Ascription => "this term does not fit the type after `as`".into(),
        Role::Annotation(name) => format!("this does not fit the type declared for `{name}`"),
        Role::Condition => "this condition is not a Bool".into(),
        Role::Sequenced => "a term before `;` must be a Unit".into(),
        Role::Assigned => "this value does not fit where it is stored".into(),
        Role::Sent => "this value does not fit the channel".into(),
        Role::Packed => "this value does not fit the type of its package".into(),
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
    let is_number =
        [TypeId::NAT, TypeId::INT, TypeId::FLOAT].map(|ty| types.same(mismatch.sub, ty));
    if is_number.contains(&true)
        && types.same(mismatch.sup, TypeId::STRING)
        && matches!(role, Role::Argument | Role::Operand(_))
    {
        return error.help("`intToString` and `floatToString` turn a number into a String");
    }
    error
}

fn labels(ty: TypeId, types: &Types) -> Vec<Symbol> {
    let (Type::Record(fields) | Type::Variant(fields)) = types.normal_head(ty) else {
        return Vec::new();
    };
    fields.labels().collect()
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
