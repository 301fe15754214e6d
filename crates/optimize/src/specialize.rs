//! Specialises a recursive function to a lambda that it is called with and passes on unchanged.
//!
//! For `fold (λx. x * k) list`, this makes a copy of `fold` that takes `k` instead of the closure.
//! The simplifier can then inline the lambda in the copy, and the flow analysis keeps the different
//! uses of `fold` apart.

use lsubc_base::{EntityRef, HashMap, IndexSet, SecondaryMap, Span};

use crate::ir::{Atom, Atoms, Function, FunctionId, Let, Operator, Program, Statement};
use crate::provenance::Provenance;
use crate::simplify::Summary;

/// The size of the largest function that is copied.
const LARGEST: usize = 200;
/// The size of all the copies together.
const ALLOWANCE: usize = 4000;

/// A function, the position of one of its parameters, and the lambda that is passed there.
type Request = (FunctionId, usize, FunctionId);

/// Returns whether it changed anything.
pub fn specialize(program: &mut Program) -> bool {
    let mut planner = Planner {
        candidates: SecondaryMap::new(),
        requests: IndexSet::default(),
        first_copy: program.functions.len(),
        allowance: ALLOWANCE,
    };
    let mut originals = HashMap::default();
    for (id, function) in &program.functions {
        planner.candidates[id] = candidate(id, function);
        if planner.candidates[id].is_some() {
            originals.insert(id, function.clone());
        }
    }
    program.functions.values_mut().for_each(|function| planner.redirect_calls(function));
    for &request @ (id, _, lambda) in &planner.requests {
        let mut copy = originals[&id].clone();
        adapt(&mut copy, program.functions.next_key(), request, &program.functions[lambda]);
        program.functions.push(copy);
    }
    !planner.requests.is_empty()
}

#[derive(Clone)]
struct Candidate {
    size: usize,
    /// The positions of the parameters that the function applies, and passes unchanged to each call
    /// of itself.
    positions: Vec<usize>,
}

fn candidate(id: FunctionId, function: &Function) -> Option<Candidate> {
    let Summary { size, recursive, .. } = Summary::of(id, function);
    if !recursive || size > LARGEST {
        return None;
    }
    let mut bindings = Vec::new();
    function.body.visit(&mut |block| bindings.extend(block.lets()));
    let is_fixed = |&position: &usize| {
        let parameter = Atom::from(function.parameters[position]);
        let applies =
            |it: &&Let| matches!(it.operator, Operator::Apply) && it.operands[0] == parameter;
        let changes = |it: &&Let| calls(it, id) && it.operands[position] != parameter;
        bindings.iter().any(applies) && !bindings.iter().any(changes)
    };
    let positions: Vec<_> = (0..function.parameters.len()).filter(is_fixed).collect();
    (!positions.is_empty()).then_some(Candidate { size, positions })
}

fn calls(binding: &Let, id: FunctionId) -> bool {
    matches!(binding.operator, Operator::Call(callee) if callee == id)
}

struct Planner {
    candidates: SecondaryMap<FunctionId, Option<Candidate>>,
    /// The copies to make, in the order of their numbers.
    requests: IndexSet<Request>,
    first_copy: usize,
    allowance: usize,
}

impl Planner {
    fn redirect_calls(&mut self, function: &mut Function) {
        let mut closures = HashMap::default();
        function.body.visit_mut(&mut |block| {
            for binding in block.lets_mut() {
                match binding.operator {
                    // A coercion's closure stays where it is, so that its cost is still reported.
                    Operator::Closure(lambda) if binding.provenance == Provenance::default() => {
                        closures.insert(binding.variable, (lambda, binding.operands.clone()));
                    }
                    Operator::Call(callee) => {
                        self.redirect(binding, callee, |atom| closures.get(&atom.variable()?));
                    }
                    _ => {}
                }
            }
        });
    }

    fn redirect<'a>(
        &mut self,
        call: &mut Let,
        callee: FunctionId,
        closure: impl Fn(Atom) -> Option<&'a (FunctionId, Atoms)>,
    ) -> Option<()> {
        let Candidate { size, positions } = self.candidates[callee].as_ref()?;
        let (position, (lambda, captured)) =
            positions.iter().find_map(|&at| Some((at, closure(call.operands[at])?)))?;
        let request = (callee, position, *lambda);
        if !self.requests.contains(&request) {
            self.allowance = self.allowance.checked_sub(*size)?;
        }
        let copy = FunctionId::new(self.first_copy + self.requests.insert_full(request).0);
        retarget(call, copy, position, captured);
        Some(())
    }
}

fn retarget(call: &mut Let, copy: FunctionId, position: usize, captured: &[Atom]) {
    call.operator = Operator::Call(copy);
    call.operands.remove(position);
    call.operands.insert_from_slice(position, captured);
}

/// Makes a copy build the closure that it used to be given.
fn adapt(copy: &mut Function, own: FunctionId, request: Request, lambda: &Function) {
    let (original, position, lambda_id) = request;
    let free = &lambda.parameters[..lambda.parameters.len() - 1];
    let free: Vec<_> =
        free.iter().map(|&each| copy.variables.push(lambda.variables[each])).collect();
    let operands: Atoms = free.iter().map(|&each| each.into()).collect();
    copy.body.visit_mut(&mut |block| {
        for call in block.lets_mut().filter(|binding| calls(binding, original)) {
            retarget(call, own, position, &operands);
        }
    });
    let variable = copy.parameters[position];
    copy.parameters.splice(position..=position, free);
    let (operator, span, provenance) =
        (Operator::Closure(lambda_id), Span::default(), Provenance::default());
    copy.body
        .statements
        .insert(0, Statement::Let(Let { variable, operator, operands, span, provenance }));
}
