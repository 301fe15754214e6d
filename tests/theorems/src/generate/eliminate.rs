//! Terms that take a given term apart, so that what is inside functions and cells gets seen.

use super::Generator;
use super::types::{Constructor, Type};

impl Generator<'_> {
    /// Applies up to `steps` eliminations to a term of exactly the type `ty`, and gives the result
    /// with its type.
    pub fn eliminate(
        &mut self,
        mut term: String,
        mut ty: Type,
        steps: usize,
        depth: usize,
    ) -> (String, Type) {
        for _ in 0..steps {
            let Some((next, result)) = self.elimination(&term, &ty, depth) else { break };
            (term, ty) = (format!("(({next}) as {result})"), result);
        }
        (term, ty)
    }

    /// A call with an argument of exactly the part's domain is never ambiguous.
    fn part(&mut self, term: &str, part: &Type, depth: usize) -> Option<(String, Type)> {
        let Type::Arrow(domain, result) = part else { return self.elimination(term, part, depth) };
        Some((format!("{term} {}", self.exactly(domain, depth)), (**result).clone()))
    }

    fn elimination(&mut self, term: &str, ty: &Type, depth: usize) -> Option<(String, Type)> {
        use Constructor::*;
        let goes_on = self.choices.below(3) > 0;
        Some(match ty {
            _ if self.has_casts && self.choices.one_in(6) => {
                let tested = self.subtype(ty).plain();
                let answer = Type::Variant(vec![("a", tested.clone()), ("b", Type::Unit)]);
                (format!("if {term} in {tested} then it -> <a=it> else <b=unit>"), answer)
            }
            Type::Arrow(domain, result) => {
                (format!("{term} {}", self.term(domain, depth)), (**result).clone())
            }
            Type::Record(fields) if goes_on && !fields.is_empty() => {
                let (label, field) = self.choices.pick(fields);
                (format!("{term}.{label}"), field)
            }
            Type::Variant(cases) if goes_on => {
                let (label, payload) = self.choices.pick(cases);
                (
                    format!(
                        "case {term} of <{label}=it> ==> it | _ ==> {}",
                        self.term(&payload, 0)
                    ),
                    payload,
                )
            }
            Type::Apply(constructor, contents) => {
                let value = self.term(contents, depth);
                let (text, result) = match constructor {
                    Ref if goes_on => (
                        format!("let it = {term} in let old = !it in (it := {value}; old)"),
                        contents,
                    ),
                    Ref | Source => (format!("!{term}"), contents),
                    Sink => (format!("{term} := {value}"), &Box::new(Type::Unit)),
                    Output => (format!("send {term} {value}"), &Box::new(Type::Unit)),
                    Chan => (format!("let it = {term} in (send it {value}; recv it)"), contents),
                    Input => (format!("recv {term}"), contents),
                    Array => (
                        format!("let it = {term} in (it.(pred (length it)) := {value}; it.(0))"),
                        contents,
                    ),
                    List if goes_on => (format!("try head {term} with {value}"), contents),
                    List => return None,
                };
                (text, (**result).clone())
            }
            Type::Intersection(left, right) => {
                let part = self.choices.pick(&[left, right]);
                return self.part(term, part, depth);
            }
            Type::Overloaded(parts) => {
                let branch = self.choices.pick(&Type::branches(parts));
                return self.part(term, &branch, depth);
            }
            Type::Recursive(body) => return self.elimination(term, &body.replace(ty), depth),
            Type::Variable(variable) => {
                let used = self.elimination(term, &variable.bound, depth);
                used.unwrap_or_else(|| (term.to_owned(), variable.bound.clone()))
            }
            Type::Quantified(quantified) => self.eliminate_quantified(term, quantified, depth),
            Type::Above(parts) if goes_on => {
                let part = self.choices.pick(&parts[1..]);
                (term.to_owned(), part)
            }
            _ => return None,
        })
    }
}
