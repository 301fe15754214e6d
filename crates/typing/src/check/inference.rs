//! Local type inference (Pierce and Turner), which lets a call leave out its type arguments.
//!
//! For `map f l`, the quantifiers of `map` are opened with *unknowns*, and the arguments give those
//! [constraints](super::constraints). Each unknown then takes the type that makes the result least.
//! The derivation is that of `map [A] [B] f l`, so nothing after the checker knows of inference.

use super::constraints::{Constraints, Limit, polarities};
use super::functions::Call;
use super::quantifiers::MOST_VARIABLES;
use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{Conflict, GenericProblem, Hint, InferredCall, Role};
use crate::{DerivationId, Rule, Type, TypeId};

/// One thing that the function takes.
#[derive(Clone, Copy)]
enum Parameter {
    /// A type, for which this unknown stands.
    Type(TypeId),
    /// A term of this type.
    Term(TypeId),
}

/// A polymorphic function, as far as the arguments of a call reach.
struct Signature {
    function: TypeId,
    parameters: Vec<Parameter>,
    result: TypeId,
}

/// A type for each unknown.
struct Solution {
    arguments: Vec<TypeId>,
    result: TypeId,
    /// The first unknown that no type can satisfy.
    conflict: Option<Conflict>,
}

impl CommandChecker<'_> {
    /// Applies a polymorphic function to as many of `calls` as its type has arrows for. Returns the
    /// conclusion, and the number of arguments that it used.
    pub(super) fn infer_type_arguments(
        &mut self,
        function: DerivationId,
        calls: &[Call],
        expected: Expected,
    ) -> (Conclusion, usize) {
        let mut constraints = Constraints::default();
        let signature = self.signature_for(self.type_of(function), calls, &mut constraints);
        let mut arguments = Vec::new();
        for &parameter in &signature.parameters {
            let Parameter::Term(domain) = parameter else { continue };
            let is_known = !constraints.mentions_unknown(self.program.types(), domain);
            let argument = self.infer(calls[arguments.len()].0, is_known.then_some(domain));
            self.constrain(
                &mut constraints,
                [self.type_of(argument), domain],
                Some(self.span_of(argument)),
            );
            arguments.push(argument);
        }
        let used = arguments.len();
        if used == 0 {
            self.report_generic(
                self.span_of(function),
                GenericProblem::NothingToInferFrom(signature.function),
            );
            self.infer(calls[0].0, None);
            return (UNKNOWN, 1);
        }
        if arguments
            .iter()
            .any(|&argument| self.normal_head(self.type_of(argument)) == Type::Unknown)
        {
            return (UNKNOWN, used);
        }
        let mut solution = self.solve(&signature, constraints.clone());
        if let Some(expected) = expected.filter(|_| used == calls.len())
            && !self.is_subtype(solution.result, expected)
        {
            self.constrain(&mut constraints, [signature.result, expected], None);
            let second = self.solve(&signature, constraints);
            if second.conflict.is_none() && self.is_subtype(second.result, expected) {
                solution = second;
            }
        }
        let call = self.inferred_call(function, &signature, &solution);
        if let Some(conflict) = solution.conflict {
            self.report_generic(calls[used - 1].1, GenericProblem::Conflict(conflict));
            self.hint_since(self.problems.len() - 1, &call);
            return (UNKNOWN, used);
        }
        let problems = self.problems.len();
        let conclusion = self.apply_solution(
            function,
            &signature,
            solution,
            arguments.into_iter().zip(calls.iter().copied()),
        );
        self.hint_since(problems, &call);
        (conclusion, used)
    }

    /// Opens the function's quantifiers, and follows its arrows, until the arguments run out or one
    /// of them is a type. The last parameter is a term, if there is any.
    fn signature_for(
        &mut self,
        function: TypeId,
        calls: &[Call],
        constraints: &mut Constraints,
    ) -> Signature {
        let mut signature = Signature { function, parameters: Vec::new(), result: function };
        for &(argument, _) in calls {
            let (mut ty, mut unknowns) = (signature.result, Vec::new());
            while let Some(universal) = self.universal(ty).filter(|_| {
                self.type_reading(argument).is_none() && unknowns.len() < MOST_VARIABLES
            }) {
                let name = self
                    .types()
                    .variable(universal.variable)
                    .expect("a quantifier binds a variable")
                    .name;
                let unknown = self.types().new_variable(name, universal.bound, None);
                unknowns.push(unknown);
                ty = self.instance(ty, unknown);
            }
            let Type::Arrow(domain, result) = self.normal_head(ty) else { break };
            constraints
                .unknowns
                .extend(unknowns.iter().map(|&unknown| (unknown, Default::default())));
            signature
                .parameters
                .extend(unknowns.into_iter().map(Parameter::Type).chain([Parameter::Term(domain)]));
            signature.result = result;
        }
        signature
    }

    fn solve(&mut self, signature: &Signature, mut constraints: Constraints) -> Solution {
        self.constrain_overloads(&mut constraints);
        // In `All A. All B<:List A. …`, what is below `B` says something about `A`.
        for index in (0..constraints.unknowns.len()).rev() {
            let (&unknown, limits) =
                constraints.unknowns.get_index(index).expect("the index is in range");
            let bound = self.program.types().components(unknown)[0];
            for (below, place) in limits.below.clone() {
                self.constrain(&mut constraints, [below, bound], place);
            }
        }
        let mut solution =
            Solution { arguments: Vec::new(), result: signature.function, conflict: None };
        for &parameter in &signature.parameters {
            // A spent budget has made the type unknown, if it is not of the form that it had.
            solution.result = match (parameter, self.normal_head(solution.result)) {
                (Parameter::Term(_), Type::Arrow(_, result)) => result,
                (Parameter::Type(unknown), Type::Quantified(universal)) => {
                    let limits = &constraints.unknowns[&unknown];
                    let occurs = polarities(self.program.types(), signature.result, unknown);
                    let above = [&limits.above[..], &[(universal.bound, None)]].concat();
                    let argument = self.choose(&limits.below, &above, occurs);
                    solution.conflict = solution
                        .conflict
                        .or_else(|| self.conflict(unknown, argument, &limits.below, &above));
                    solution.arguments.push(argument);
                    self.instance(solution.result, argument)
                }
                _ => TypeId::UNKNOWN,
            };
        }
        solution
    }

    /// The join of the types below, or else the meet of those above if that makes the result
    /// smaller, or if nothing else speaks for a type.
    fn choose(
        &mut self,
        below: &[Limit],
        above: &[Limit],
        [covariant, contravariant]: [bool; 2],
    ) -> TypeId {
        let meet =
            |so_far, &(ty, _): &Limit| self.ask(TypeId::UNKNOWN, |solver| solver.meet(so_far, ty));
        let greatest = above.iter().fold(TypeId::TOP, meet);
        if contravariant && (!covariant || below.is_empty()) {
            return greatest;
        }
        self.common_type(&Vec::from_iter(below.iter().map(|limit| limit.0)), Some(greatest))
    }

    /// Two limits that cannot both be met, if `chosen` fails some limit. The last of `above` is the
    /// unknown's bound.
    fn conflict(
        &mut self,
        variable: TypeId,
        chosen: TypeId,
        below: &[Limit],
        above: &[Limit],
    ) -> Option<Conflict> {
        if below.iter().all(|limit| self.is_subtype(limit.0, chosen))
            && above.iter().all(|limit| self.is_subtype(chosen, limit.0))
        {
            return None;
        }
        let mut pairs = below
            .iter()
            .flat_map(|lower| above.iter().enumerate().map(move |upper| (lower, upper)));
        pairs.find_map(|(&(lower, below), (index, &(upper, place)))| {
            let mismatch = self.mismatch(lower, upper)?;
            Some(Conflict {
                variable,
                below,
                above: place,
                is_bound: index + 1 == above.len(),
                mismatch,
            })
        })
    }

    /// Applies T-TApp and T-App in turn.
    fn apply_solution(
        &mut self,
        mut function: DerivationId,
        signature: &Signature,
        solution: Solution,
        mut terms: impl Iterator<Item = (DerivationId, Call)>,
    ) -> Conclusion {
        let (mut types, mut latest) = (solution.arguments.into_iter(), None);
        for &parameter in &signature.parameters {
            if let Some((conclusion, span)) = latest.take() {
                function = self.conclude(conclusion, span);
            }
            let span = self.span_of(function);
            latest = Some(match (parameter, self.normal_head(self.type_of(function))) {
                (Parameter::Type(_), Type::Quantified(_)) if let Some(argument) = types.next() => {
                    (self.type_application(function, (argument, span), true), span)
                }
                (Parameter::Term(_), Type::Arrow(domain, result))
                    if let Some((argument, (_, span))) = terms.next() =>
                {
                    let argument = self.expect(argument, domain, Role::Argument);
                    ((Rule::Application { function, argument }, result), span)
                }
                _ => return UNKNOWN,
            });
        }
        latest.map_or(UNKNOWN, |(conclusion, _)| conclusion)
    }

    /// The call with its type arguments written out, for a message.
    fn inferred_call(
        &self,
        function: DerivationId,
        signature: &Signature,
        solution: &Solution,
    ) -> InferredCall {
        let rule = &self.program.derivations[self.program.unsubsumed(function)].rule;
        let function = if let Rule::Variable(binding) = *rule {
            Some(self.program.bindings[binding].name)
        } else {
            None
        };
        let mut types = solution.arguments.iter().copied();
        let arguments = signature.parameters.iter().map(|parameter| {
            matches!(parameter, Parameter::Type(_)).then(|| types.next()).flatten()
        });
        InferredCall { function, arguments: arguments.collect() }
    }

    fn hint_since(&mut self, first: usize, call: &InferredCall) {
        for problem in &mut self.problems[first..] {
            problem.hint.get_or_insert_with(|| Hint::Inferred(call.clone()));
        }
    }
}
