//! Terms that can have any type: variables, bindings, branches, calls and recursion.

use super::Generator;
use super::types::{Constructor, Type};

impl Generator<'_> {
    /// A term, in brackets if it needs them, whose type is a subtype of `ty`.
    pub fn term(&mut self, ty: &Type, depth: usize) -> String {
        if let Some(failure) = self.failure(ty) {
            return failure;
        }
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let term = match self.choices.below(if self.has_quantifiers { 31 } else { 26 }) {
            0..=5 => {
                let narrower = self.subtype(ty);
                return self.construct(&narrower, depth);
            }
            6..=8 => return self.variable(ty).unwrap_or_else(|| self.construct(ty, depth)),
            9..=10 => {
                let narrower = self.subtype(ty);
                return self.exactly(&narrower, depth);
            }
            11..=12 => self.binding(ty, depth),
            13 => {
                let condition = self.term(&Type::Bool, depth);
                format!(
                    "(if {condition} then {} else {}) as {ty}",
                    self.term(ty, depth),
                    self.term(ty, depth)
                )
            }
            14..=15 => format!("{}; {}", self.effect(depth), self.term(ty, depth)),
            16..=17 => {
                let domain = self.any_type(2);
                let function = self.exactly(&Type::arrow(domain.clone(), ty.clone()), depth);
                format!("{function} {}", self.term(&domain, depth))
            }
            18 => format!("{}.a", self.exactly(&Type::Record(vec![("a", ty.clone())]), depth)),
            19 => self.case(ty, depth),
            20 => self.list_case(ty, depth),
            21 => self.attempt(ty, depth),
            22 => self.recursion(ty, depth),
            23 => self.fixed_point(ty, depth),
            26.. => self.generic(ty, depth),
            _ if self.has_casts => self.cast(ty, depth),
            _ => format!("!{}", self.exactly(&Type::apply(Constructor::Source, ty.clone()), depth)),
        };
        format!("({term})")
    }

    pub fn exactly(&mut self, ty: &Type, depth: usize) -> String {
        format!("({} as {ty})", self.term(ty, depth))
    }

    fn failure(&mut self, ty: &Type) -> Option<String> {
        (self.may_fail && self.choices.one_in(5)).then(|| format!("(error as {ty})"))
    }

    fn leaf(&mut self, ty: &Type) -> String {
        let variable = if self.choices.below(3) > 0 { self.variable(ty) } else { None };
        variable.unwrap_or_else(|| self.construct(ty, 0))
    }

    pub fn variable(&mut self, ty: &Type) -> Option<String> {
        let fitting: Vec<_> = self
            .scope
            .iter()
            .rev()
            .filter(|(_, own)| own.is_below(ty))
            .map(|(name, _)| name.clone())
            .collect();
        (!fitting.is_empty()).then(|| self.choices.pick(&fitting))
    }

    /// A `let` of something new, or of something that is got out of a variable.
    pub fn binding(&mut self, ty: &Type, depth: usize) -> String {
        let (value, bound) = match self.scope.len() {
            count @ 1.. if self.choices.below(3) > 0 => {
                let (name, own) = self.scope[count - 1 - self.choices.below(count)].clone();
                let subject = self.failure(&own).unwrap_or(name);
                self.eliminate(subject, own, 2, depth)
            }
            _ => {
                let bound = self.any_type(2);
                (self.term(&bound, depth), bound)
            }
        };
        let (name, body) = self.under(&bound, |this| this.term(ty, depth));
        format!("let {name} : {bound} = {value} in {body}")
    }

    pub fn effect(&mut self, depth: usize) -> String {
        match self.choices.below(4) {
            0 => "clock := succ (!clock)".into(),
            1 => format!("print {}", self.term(&Type::String, depth)),
            2 => format!("spawn (lambda _:Unit. {})", self.term(&Type::Top, depth)),
            _ => format!("clock := ({} + 3 * !clock) % 1000", self.term(&Type::Nat, depth)),
        }
    }

    fn case(&mut self, ty: &Type, depth: usize) -> String {
        let cases = self.fields(&[], 1, 1);
        let subject = self.term(&Type::Variant(cases.clone()), depth);
        let mut arms = Vec::new();
        for (label, payload) in &cases {
            if self.choices.one_in(6) {
                arms.push(format!("_ ==> {}", self.term(ty, depth)));
                break;
            }
            let (name, body) = self.under(payload, |this| this.term(ty, depth));
            arms.push(format!("<{label}={name}> ==> let {name} : {payload} = {name} in {body}"));
        }
        format!("(case {subject} of {}) as {ty}", arms.join(" | "))
    }

    fn list_case(&mut self, ty: &Type, depth: usize) -> String {
        let element = self.any_type(1);
        let list = Type::apply(Constructor::List, element.clone());
        let (subject, empty) = (self.exactly(&list, depth), self.term(ty, depth));
        let (head, (tail, body)) =
            self.under(&element, |this| this.under(&list, |this| this.term(ty, depth)));
        format!("(case {subject} of [] ==> {empty} | {head}::{tail} ==> {body}) as {ty}")
    }

    /// A `try` whose body may fail.
    fn attempt(&mut self, ty: &Type, depth: usize) -> String {
        if self.choices.one_in(2) {
            let outer = std::mem::replace(&mut self.may_fail, true);
            let body = self.binding(ty, depth);
            self.may_fail = outer;
            return format!("(try ({body}) with {}) as {ty}", self.term(ty, depth));
        }
        let number = self.term(&Type::Nat, depth);
        let risk = match self.choices.below(8) {
            0 => "error".to_owned(),
            1 => format!("div 7 {number}"),
            2 => format!("9223372036854775806 + {number}"),
            3 => format!("(array 2 true).({number})"),
            4 => format!("Pos ({number} - 1)"),
            5 => format!("charCode \"aé\" {number}"),
            6 => "inert[Nat]".to_owned(),
            _ => "case error of <a=x> ==> x".to_owned(),
        };
        format!(
            "(try (let _ = {risk} in {}) with {}) as {ty}",
            self.term(ty, depth),
            self.term(ty, depth)
        )
    }

    /// A function that recurs a few times, in tail position or not, alone or with another.
    fn recursion(&mut self, ty: &Type, depth: usize) -> String {
        let (function, other, start) = (self.name(), self.name(), self.term(ty, depth));
        let (count, (so_far, step)) =
            self.under(&Type::Nat, |this| this.under(ty, |this| this.term(ty, depth)));
        let signature = format!("Nat -> {ty} -> {ty} = lambda {count}:Nat. lambda {so_far}:{ty}.");
        let (again, rest) = match self.choices.below(3) {
            0 => (format!("{function} (pred {count}) {step}"), String::new()),
            1 => (
                format!("let {so_far} = {function} (pred {count}) {so_far} in {step}"),
                String::new(),
            ),
            _ => (
                format!("{other} {count} {step}"),
                format!(", {other} : {signature} {function} (pred {count}) {so_far}"),
            ),
        };
        let body = format!("if iszero {count} then {so_far} else {again}");
        format!(
            "letrec {function} : {signature} {body}{rest} in {function} {} {start}",
            self.choices.below(4)
        )
    }

    /// An object made by `fix`, from a class that is in plain sight or is not.
    fn fixed_point(&mut self, ty: &Type, depth: usize) -> String {
        let (effect, result, extra) =
            (self.effect(depth), self.term(ty, depth), self.term(&Type::Top, 0));
        let method =
            format!("lambda n:Nat. (if iszero n then {result} else self.go (pred n)) as {ty}");
        let object = format!("{{extra={extra}, go={method}}}");
        let object = if self.choices.one_in(2) { format!("({effect}; {object})") } else { object };
        let class = format!("(lambda self:{{go:Nat -> {ty}}}. {object})");
        let class =
            if self.choices.one_in(2) { format!("(let class = {class} in class)") } else { class };
        format!("(fix {class}).go {}", self.choices.below(3))
    }

    /// A cast back to where a value came from, or a test for something near it.
    fn cast(&mut self, ty: &Type, depth: usize) -> String {
        if !ty.is_generic() && self.choices.one_in(2) {
            let view = self.supertype(ty);
            return format!("{} as {view} as! {ty}", self.exactly(ty, depth));
        }
        let built = self.any_type(2);
        let view = self.supertype(&built);
        let tested = self.subtype(&view).plain();
        let subject = self.exactly(&built, depth);
        let (name, then) = self.under(&tested, |this| this.binding(ty, depth));
        format!(
            "(if {subject} as {view} in {tested} then {name} -> ({then}) else {}) as {ty}",
            self.term(ty, depth)
        )
    }
}
