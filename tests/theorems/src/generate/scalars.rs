//! Terms of the base types.

use super::Generator;
use super::types::{Constructor, Type};

impl Generator<'_> {
    pub fn scalar(&mut self, ty: &Type, depth: usize) -> String {
        if depth == 0 || self.choices.below(3) == 0 {
            return self.literal(ty);
        }
        // In a form, `N`, `I`, `F`, `B`, `S`, `P`, `L` and `A` stand for terms of the types below.
        let forms: &[&str] = match ty {
            Type::Bool => &[
                "I < I", "N == N", "F >= F", "S <= S", "S != S", "B && B", "B || B", "not B",
                "iszero N", "isnil L", "N > I",
            ],
            Type::Nat => &[
                "N + N",
                "N * N % 97",
                "succ N",
                "pred N",
                "div N (succ N)",
                "N % 5",
                "stringLength S",
                "length A",
                "try A.(N) with 1",
                "try head (tail L) with 2",
            ],
            Type::Int => &[
                "N - N",
                "I + I",
                "I * I % 89",
                "-I",
                "div I 3",
                "I % 4",
                "unwrap P",
                "try floor F % 100 with 0",
                "try parseInt S % 100 with -1",
                "natToInt N",
            ],
            // The branches of `neg` differ on 0, and a cast must find the one for `Int`.
            Type::Float if self.has_casts && self.choices.one_in(8) => {
                &["(neg as Float -> Float as! Int -> Float) I * 1.0"]
            }
            Type::Float => &[
                "F + 0.5",
                "F - 0.25 * F",
                "F / 4",
                "sqrt N",
                "timesfloat F 0.5",
                "intToFloat I",
                "neg F * 1.0",
            ],
            Type::String => &[
                "S ++ S",
                "intToString I",
                "floatToString F",
                "try slice S 0 N with \"?\"",
                "try head (split \"1\" S) with \"\"",
                "fromCharCode (97 + N % 26)",
            ],
            Type::Pos => &["Pos (succ N)", "(let wrap = Pos in wrap) (N + 1)"],
            Type::Unit => return format!("({})", self.effect(depth - 1)),
            _ => &["N", "S", "L"],
        };
        let form = self.choices.pick(forms);
        let mut term = String::from("(");
        for (index, character) in form.char_indices() {
            let is_alone = |other: Option<char>| other.is_none_or(|other| !other.is_alphabetic());
            let is_hole = is_alone(form[..index].chars().next_back())
                && is_alone(form[index + 1..].chars().next());
            match hole(character).filter(|_| is_hole) {
                Some(ty @ (Type::Apply(..) | Type::Pos)) => term += &self.exactly(&ty, depth - 1),
                Some(ty) => term += &self.term(&ty, depth - 1),
                None => term.push(character),
            }
        }
        term + ")"
    }

    /// Sometimes a number near ±2⁵³ or the end of its range, or a negative zero.
    fn edge_case(&mut self, ty: &Type) -> Option<&'static str> {
        let literals: &[&str] = match ty {
            Type::Nat => {
                &["9007199254740993", "9007199254740992", "9007199254740991", "9223372036854775807"]
            }
            Type::Int => &["(-9007199254740993)", "(-9007199254740992)", "(9007199254740995 - 0)"],
            Type::Float => {
                &["(-0.0)", "9007199254740992.0", "(-9007199254740994.0)", "9223372036854775808.0"]
            }
            Type::Pos => &["(Pos 9007199254740993)"],
            _ => return None,
        };
        self.choices.one_in(3).then(|| self.choices.pick(literals))
    }

    fn literal(&mut self, ty: &Type) -> String {
        if self.has_edge_cases
            && let Some(literal) = self.edge_case(ty)
        {
            return literal.to_owned();
        }
        let number = self.choices.below(10);
        match ty {
            Type::Bool => (number % 2 == 1).to_string(),
            Type::Nat if number == 9 => "(!clock)".into(),
            Type::Nat => number.to_string(),
            Type::Int => format!("(-{number})"),
            Type::Float => format!("{number}.{}", self.choices.pick(&["0", "5", "25"])),
            Type::String => format!("\"{}{number}\"", self.choices.pick(&["", "s", "é\\n"])),
            Type::Pos => format!("(Pos {})", number + 1),
            _ => "unit".into(),
        }
    }
}

fn hole(letter: char) -> Option<Type> {
    Some(match letter {
        'N' => Type::Nat,
        'I' => Type::Int,
        'F' => Type::Float,
        'B' => Type::Bool,
        'S' => Type::String,
        'P' => Type::Pos,
        'L' => Type::apply(Constructor::List, Type::Nat),
        'A' => Type::apply(Constructor::Array, Type::Nat),
        _ => return None,
    })
}
