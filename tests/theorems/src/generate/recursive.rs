//! Random recursive types, their relatives and their values.

use super::Generator;
use super::types::{Constructor, Type};

impl Type {
    /// Replaces the free occurrences of [`Type::Itself`].
    pub fn replace(&self, by: &Type) -> Type {
        match self {
            Type::Itself => by.clone(),
            Type::Recursive(_) => self.clone(),
            _ => self.map(&|part| part.replace(by)),
        }
    }

    /// Whether a union or an intersection holds [`Type::Itself`], and so all of the cycle.
    pub fn has_cyclic_combination(&self) -> bool {
        self.contains(|ty| matches!(ty, Type::Union(..) | Type::Intersection(..)) && ty.is_open())
    }

    pub fn is_open(&self) -> bool {
        self.replace(&Type::Unit) != *self
    }

    /// Whether [`Type::Itself`] stands only in covariant places.
    fn is_monotone(&self) -> bool {
        use Constructor::{Input, List, Source};
        match self {
            Type::Arrow(domain, result) => !domain.is_open() && result.is_monotone(),
            Type::Record(parts) | Type::Variant(parts) => {
                parts.iter().all(|(_, ty)| ty.is_monotone())
            }
            Type::Apply(List | Source | Input, argument) => argument.is_monotone(),
            Type::Union(left, right) => left.is_monotone() && right.is_monotone(),
            Type::Quantified(quantified) => quantified.body.is_monotone(),
            Type::Itself => true,
            _ => !self.is_open(),
        }
    }

    /// Whether a value can be built before there is one of [`Type::Itself`].
    fn has_way_out(&self) -> bool {
        match self {
            Type::Itself => false,
            Type::Record(fields) => fields.iter().all(|(_, field)| field.has_way_out()),
            Type::Variant(cases) => cases.iter().any(|(_, case)| case.has_way_out()),
            Type::Union(left, right) => left.has_way_out() || right.has_way_out(),
            Type::Apply(Constructor::List, _) => true,
            Type::Apply(_, contents) => contents.has_way_out(),
            Type::Quantified(inner) => inner.is_universal || inner.body.has_way_out(),
            _ => true,
        }
    }
}

/// The function that is being written to build the values of a recursive type.
struct Builder {
    whole: Type,
    /// The call that gives a smaller value.
    again: String,
}

impl Generator<'_> {
    pub fn recursive_type(&mut self, depth: usize) -> Type {
        let mut body = self.around_itself(depth.min(1), 2);
        if !body.has_way_out() {
            body = match self.choices.below(if body.is_generic() { 2 } else { 3 }) {
                0 => Type::Variant(vec![("a", Type::Unit), ("b", body)]),
                1 => Type::Variant(vec![("c", body), ("a", self.any_type(0))]),
                _ => {
                    let leaf = self.choices.pick(&[Type::Unit, Type::Nat, Type::Float]);
                    self.union(leaf, body)
                }
            };
        }
        self.tie(body)
    }

    /// One to `levels` constructors around [`Type::Itself`].
    fn around_itself(&mut self, depth: usize, levels: usize) -> Type {
        use Constructor::*;
        let inner = |this: &mut Self| match levels > 1 && this.choices.one_in(2) {
            true => this.around_itself(depth, levels - 1),
            false => Type::Itself,
        };
        let parts = |this: &mut Self| {
            let mut parts = this.fields(&[], 2, depth);
            for (_, part) in &mut parts[..=usize::from(this.choices.one_in(3))] {
                *part = inner(this);
            }
            this.choices.shuffle(&mut parts);
            parts
        };
        if levels > 1 && self.allows_generic_types() && self.choices.one_in(6) {
            return self.quantified(|this| this.around_itself(depth, 1)).ty();
        }
        match self.choices.below(12) {
            0..=3 => Type::Record(parts(self)),
            4..=6 => Type::Variant(parts(self)),
            7 => Type::apply(List, inner(self)),
            8..=9 => Type::arrow(self.any_type(0), inner(self)),
            10 => Type::apply(self.choices.pick(&[Source, Ref, Sink, Array, Input]), inner(self)),
            _ => Type::arrow(inner(self), self.any_type(0)),
        }
    }

    pub fn tie(&mut self, body: Type) -> Type {
        let whole = Type::Recursive(Box::new(body));
        // Each combination on the cycle contains all of it.
        let has_combination =
            whole.contains(|ty| matches!(ty, Type::Union(..) | Type::Intersection(..)));
        if has_combination { self.combination(whole) } else { whole }
    }

    /// A relative of `Rec X. body`, where `change` makes a subtype, a supertype or an equivalent. It
    /// changes the first unfolding, every turn of the cycle, or every second turn.
    pub fn vary_recursive(&mut self, body: &Type, change: fn(&mut Self, &Type) -> Type) -> Type {
        let whole = Type::Recursive(Box::new(body.clone()));
        let choice = self.choices.below(5);
        if choice == 4 {
            return change(self, &body.replace(&whole));
        }
        let changed = if body.is_monotone() { change(self, body) } else { self.equivalent(body) };
        let changed = if choice == 3 { body.replace(&changed) } else { changed };
        let is_legal = !(changed.is_generic() && changed.has_cyclic_combination());
        if is_legal && changed.has_way_out() { self.tie(changed) } else { whole }
    }

    /// A value of `Rec X. body`, which a recursive function builds to a small depth.
    pub fn grow(&mut self, body: &Type) -> String {
        let (function, count) = (self.name(), self.name());
        let whole = Type::Recursive(Box::new(body.clone()));
        let builder = Builder { whole, again: format!("({function} (pred {count}))") };
        self.scope.push((count.clone(), Type::Nat));
        let [last, step] = [false, true].map(|recurs| self.layer(body, &builder, recurs));
        self.scope.pop();
        let (whole, turns) = (&builder.whole, self.choices.below(4));
        format!(
            "(letrec {function} : Nat -> {whole} = lambda {count}:Nat. \
             if iszero {count} then {last} as {whole} else {step} as {whole} in {function} {turns})"
        )
    }

    /// A term for a part of a recursive type. Unless it `recurs`, it calls the builder only under a
    /// lambda.
    fn layer(&mut self, ty: &Type, builder: &Builder, recurs: bool) -> String {
        use Constructor::*;
        let closed = |ty: &Type| ty.replace(&builder.whole);
        let is_wanted = |ty: &Type| if recurs { ty.is_open() } else { ty.has_way_out() };
        match ty {
            _ if !ty.is_open() => self.term(ty, 0),
            Type::Itself => builder.again.clone(),
            Type::Arrow(domain, result) => {
                format!("(lambda _:{}. {})", closed(domain), self.layer(result, builder, true))
            }
            Type::Record(fields) => {
                let mut field =
                    |(label, ty): &(_, _)| format!("{label}={}", self.layer(ty, builder, recurs));
                format!("{{{}}}", fields.iter().map(&mut field).collect::<Vec<_>>().join(", "))
            }
            Type::Variant(cases) => {
                let wanted: Vec<_> = cases.iter().filter(|(_, case)| is_wanted(case)).collect();
                let (label, case) = self.choices.pick(&wanted);
                format!("<{label}={}>", self.layer(case, builder, recurs))
            }
            Type::Union(left, right) => {
                let wanted: Vec<_> =
                    [left, right].into_iter().filter(|side| is_wanted(side)).collect();
                let side = self.choices.pick(&wanted);
                self.layer(side, builder, recurs)
            }
            Type::Apply(List, element) if !is_wanted(element) => "[]".to_owned(),
            Type::Apply(constructor, argument) => {
                let contents = closed(argument);
                let value = format!("({} as {contents})", self.layer(argument, builder, recurs));
                match constructor {
                    List => format!("[{value}]"),
                    Ref | Source | Sink => format!("(ref {value})"),
                    Array => format!("(array 2 {value})"),
                    Chan | Input | Output => format!(
                        "(let m = {value} in let c = chan[{contents}] unit in (send c m; send c m; c))"
                    ),
                }
            }
            Type::Quantified(quantified) => {
                self.introduce(quantified, &closed(ty), |this, body| {
                    this.layer(body, builder, recurs || quantified.is_universal)
                })
            }
            _ => unreachable!("no other type is on a cycle"),
        }
    }
}
