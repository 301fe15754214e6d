//! Terms that build a value of a given form.

use super::Generator;
use super::types::{Constructor, Fields, Type};

impl Generator<'_> {
    /// A term whose type is a subtype of `ty`, and whose last rule is one that builds.
    pub fn construct(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Arrow(domain, result) => {
                let (name, body) = self.under(domain, |this| this.term(result, depth));
                format!("(lambda {name}:{domain}. {})", seal(body, result))
            }
            Type::Record(fields) => self.record(fields, depth),
            Type::Variant(cases) => {
                let (label, payload) = self.choices.pick(cases);
                format!("<{label}={}>", self.term(&payload, depth))
            }
            Type::Apply(constructor, argument) => self.container(*constructor, argument, depth),
            Type::Union(left, right) => {
                let side = self.choices.pick(&[left, right]);
                self.term(side, depth)
            }
            Type::Recursive(body) if depth > 0 && self.choices.one_in(3) => {
                self.construct(&body.replace(ty), depth)
            }
            Type::Recursive(body) => self.grow(body),
            Type::Variable(variable) => self.variable(ty).unwrap_or_else(|| variable.witness()),
            Type::Quantified(quantified) => {
                self.introduce(quantified, ty, |this, body| this.term(body, depth))
            }
            Type::Above(parts) => self.exactly(&parts[0], depth),
            // The branches agree, as the argument is only passed on and tested by casts.
            Type::Overloaded(parts) => {
                let [narrow, wide, extra] = &**parts;
                let (name, body) = self.under(&Type::Top, |this| this.exactly(extra, depth));
                format!(
                    "(lambda {name}:{narrow}, {wide}. {{a={name}, b=let {name} : Top = {name} in {body}}})"
                )
            }
            Type::Intersection(left, right) => match (&**left, &**right) {
                (Type::Record(left), Type::Record(right)) => {
                    self.record(&[&left[..], right].concat(), depth)
                }
                (Type::Arrow(domain, one), Type::Arrow(other_domain, other))
                    if domain == other_domain =>
                {
                    let both = Type::Intersection(one.clone(), other.clone());
                    self.construct(&Type::arrow((**domain).clone(), both), depth)
                }
                (Type::Arrow(first, result), Type::Arrow(second, _)) => {
                    // The type of a branch may not be generic, as a subtype of `result` can be.
                    let make = if self.has_quantifiers { Self::exactly } else { Self::term };
                    let (name, body) = self.under(&Type::Top, |this| make(this, result, depth));
                    format!(
                        "(lambda {name}:{first}, {second}. let {name} : Top = {name} in {})",
                        seal(body, result)
                    )
                }
                (Type::Apply(_, contents), _) => self.container(Constructor::Ref, contents, depth),
                _ => unreachable!("no other intersection is made"),
            },
            _ => self.scalar(ty, depth),
        }
    }

    fn record(&mut self, fields: &Fields, depth: usize) -> String {
        let fields: Vec<_> =
            fields.iter().map(|(label, ty)| format!("{label}={}", self.term(ty, depth))).collect();
        format!("{{{}}}", fields.join(", "))
    }

    fn container(&mut self, constructor: Constructor, argument: &Type, depth: usize) -> String {
        use Constructor::*;
        match constructor {
            Ref | Source | Sink => format!("(ref {})", self.exactly(argument, depth)),
            Array => {
                format!("(array {} {})", 1 + self.choices.below(3), self.exactly(argument, depth))
            }
            // A thread keeps it filled for a while, so that deadlock is rare.
            Chan | Input | Output => {
                let (first, later) = (self.term(argument, depth), self.term(argument, 0));
                let feed = format!(
                    "spawn (lambda _:Unit. let m : {argument} = {later} in (send c m; send c m; send c m))"
                );
                format!("(let c = chan[{argument}] unit in (send c {first}; {feed}; c))")
            }
            List if depth > 0 && self.choices.one_in(3) => {
                let list = Type::apply(List, argument.clone());
                format!(
                    "(({} :: {}) as {list})",
                    self.term(argument, depth),
                    self.term(&list, depth - 1)
                )
            }
            List => {
                let items: Vec<_> =
                    (0..self.choices.below(4)).map(|_| self.term(argument, depth)).collect();
                format!("([{}] as (List {argument}))", items.join(", "))
            }
        }
    }
}

/// The parts of an intersection are only fused, never taken from several branches, if the function
/// has just the result type that is wanted.
fn seal(body: String, result: &Type) -> String {
    if matches!(result, Type::Intersection(..)) { format!("{body} as {result}") } else { body }
}
