//! Decides whether the function of a `coerce` can have an effect. The test is syntactic. It looks
//! at every subterm of the function and of the definitions that the function uses, whether or not
//! that subterm would run.

use lsubc_base::HashSet;

use super::CommandChecker;
use crate::problem::{Effect, ProblemKind};
use crate::{BindingId, Constructor, DerivationId, Operation, Program, Rule, Type, TypeId, Types};

impl CommandChecker<'_> {
    /// `result` is the type that the function converts to.
    pub(super) fn require_purity(&mut self, function: DerivationId, result: TypeId) {
        if let Some((effect, step)) = first_effect(self.program, function, result) {
            self.report(
                self.span_of(function),
                ProblemKind::Impure { effect, place: self.span_of(step) },
            );
        }
    }
}

impl Program {
    /// Whether the term can have an effect other than making cells and arrays, by the test that the
    /// function of a `coerce` must pass.
    pub fn has_effects(&self, term: DerivationId) -> bool {
        first_effect(self, term, TypeId::UNIT).is_some()
    }

    /// The variables that a term mentions, free or bound, and the `where` predicates that it calls.
    pub fn mentions(&self, term: DerivationId) -> impl Iterator<Item = BindingId> {
        self.steps(term).filter_map(|step| used(self, step))
    }
}

fn first_effect(
    program: &Program,
    root: DerivationId,
    result: TypeId,
) -> Option<(Effect, DerivationId)> {
    let steps = steps_in_reach(program, root);
    let rule = |step: DerivationId| &program.derivations[step].rule;
    let find = |test: &dyn Fn(DerivationId) -> bool| steps.iter().copied().find(|&step| test(step));
    if let Some(found) = steps.iter().find_map(|&step| {
        Some((effect(rule(step)).filter(|&found| found != Effect::Allocate)?, step))
    }) {
        return Some(found);
    }
    // The function reads and writes no cell. So an allocation can be observed only if the new cell
    // escapes in the result.
    if holds(program.types(), result, may_hide_cell)
        && let Some(step) = find(&|step| effect(rule(step)) == Some(Effect::Allocate))
    {
        return Some((Effect::Allocate, step));
    }
    find(&|step| {
        matches!(rule(step), Rule::Application { .. } | Rule::TypeApplication { .. } | Rule::Fix(_))
    })?;
    // The function could still call code that the search has not seen. Such code can only come from
    // unwrapping a nominal value, either directly or through a cast of what was unwrapped.
    find(&|step| matches!(rule(step), Rule::Unwrap(_)))?;
    let yields_function = |step| {
        let is_function = |ty| {
            holds(program.types(), ty, |head| matches!(head, Type::Arrow(..) | Type::Quantified(_)))
        };
        if let Rule::Test { binding, .. } = *rule(step) {
            return is_function(program.bindings[binding].ty);
        }
        matches!(rule(step), Rule::Unwrap(_) | Rule::Cast { .. })
            && is_function(program.type_of(step))
    };
    find(&yields_function).map(|step| (Effect::UnknownFunction, step))
}

/// The steps of a derivation, and of the definitions that it uses.
fn steps_in_reach(program: &Program, root: DerivationId) -> Vec<DerivationId> {
    let (mut steps, mut pending, mut seen) = (Vec::new(), vec![root], HashSet::default());
    while let Some(root) = pending.pop() {
        for step in program.steps(root) {
            let command = used(program, step).and_then(|binding| program.bindings[binding].command);
            if let Some(command) = command.filter(|&command| seen.insert(command)) {
                pending.extend(program.commands[command].kind.derivations());
            }
            steps.push(step);
        }
    }
    steps
}

/// Whether a value with this head constructor may hold a cell that [`Types::components`] does not
/// show. For example, a record may have more fields than its type has.
fn may_hide_cell(head: &Type) -> bool {
    match head {
        Type::Base(_) | Type::Bot | Type::Variant(_) | Type::Combined(..) => false,
        Type::Apply(constructor, _) => *constructor != Constructor::List,
        Type::Top
        | Type::Arrow(..)
        | Type::Record(_)
        | Type::Variable(_)
        | Type::Quantified(_)
        | Type::Alias(..)
        | Type::Unknown => true,
    }
}

/// The effect of one step, apart from the effects of its premises.
fn effect(rule: &Rule) -> Option<Effect> {
    match *rule {
        Rule::Ref(_) => Some(Effect::Allocate),
        Rule::Deref(_) => Some(Effect::Read),
        Rule::Assign { .. } => Some(Effect::Write),
        Rule::Primitive { primitive, .. } => primitive.does_io().then_some(Effect::InputOutput),
        Rule::Operation { operation, .. } => match operation {
            Operation::NewArray | Operation::EmptyArray => Some(Effect::Allocate),
            Operation::Index => Some(Effect::Read),
            Operation::Update => Some(Effect::Write),
            Operation::Arguments | Operation::ReadLine => Some(Effect::InputOutput),
            Operation::NewChannel | Operation::Send | Operation::Receive | Operation::Spawn => {
                Some(Effect::Channel)
            }
            Operation::Cons
            | Operation::Head
            | Operation::Tail
            | Operation::IsNil
            | Operation::Length
            | Operation::Concat
            | Operation::Split => None,
        },
        Rule::Subsumption { .. }
        | Rule::Variable(_)
        | Rule::Literal(_)
        | Rule::Constant(_)
        | Rule::Abstraction { .. }
        | Rule::Overload { .. }
        | Rule::Application { .. }
        | Rule::Let { .. }
        | Rule::LetRec { .. }
        | Rule::Fix(_)
        | Rule::Ascription(_)
        | Rule::Sequence(_)
        | Rule::If { .. }
        | Rule::And(..)
        | Rule::Or(..)
        | Rule::Record(_)
        | Rule::Projection { .. }
        | Rule::Variant { .. }
        | Rule::Case { .. }
        | Rule::List(_)
        | Rule::ListCase { .. }
        | Rule::Wrap(_)
        | Rule::Unwrap(_)
        | Rule::Cast { .. }
        | Rule::Test { .. }
        | Rule::TypeAbstraction { .. }
        | Rule::TypeApplication { .. }
        | Rule::Pack { .. }
        | Rule::Unpack { .. }
        | Rule::Error
        | Rule::Inert
        | Rule::Try { .. }
        | Rule::Unreachable(_) => None,
    }
}

/// The variable whose value a step uses. Wrapping a value uses the predicate of its nominal type.
fn used(program: &Program, step: DerivationId) -> Option<BindingId> {
    match program.derivations[step].rule {
        Rule::Variable(binding) => Some(binding),
        Rule::Wrap(_) => program.types().declaration(program.type_of(step))?.predicate,
        Rule::Subsumption { .. }
        | Rule::Literal(_)
        | Rule::Constant(_)
        | Rule::Primitive { .. }
        | Rule::Abstraction { .. }
        | Rule::Overload { .. }
        | Rule::Application { .. }
        | Rule::Let { .. }
        | Rule::LetRec { .. }
        | Rule::Fix(_)
        | Rule::Ascription(_)
        | Rule::Sequence(_)
        | Rule::If { .. }
        | Rule::And(..)
        | Rule::Or(..)
        | Rule::Record(_)
        | Rule::Projection { .. }
        | Rule::Variant { .. }
        | Rule::Case { .. }
        | Rule::Ref(_)
        | Rule::Deref(_)
        | Rule::Assign { .. }
        | Rule::List(_)
        | Rule::ListCase { .. }
        | Rule::Operation { .. }
        | Rule::Unwrap(_)
        | Rule::Cast { .. }
        | Rule::Test { .. }
        | Rule::TypeAbstraction { .. }
        | Rule::TypeApplication { .. }
        | Rule::Pack { .. }
        | Rule::Unpack { .. }
        | Rule::Error
        | Rule::Inert
        | Rule::Try { .. }
        | Rule::Unreachable(_) => None,
    }
}

/// Whether the type, or the type of something that its values contain, has a head constructor that
/// passes the test.
fn holds(types: &Types, ty: TypeId, test: fn(&Type) -> bool) -> bool {
    let mut pending = vec![ty];
    let mut seen = HashSet::default();
    while let Some(ty) = pending.pop() {
        if test(types.normal_head(ty)) {
            return true;
        }
        if seen.insert(ty) {
            pending.extend(types.components(ty));
        }
    }
    false
}
