//! Samples of the ground types, simplest first.
//!
//! A function most often changes its behaviour at a small number, at a limit of its type, or next
//! to a literal in its own text.

use lsubc_base::{Ground, IndexSet, Literal};
use lsubc_reference::sandbox::Value;

/// A `Float` holds every integer up to this size.
pub(super) const EXACT: i64 = 1 << 53;

const SMALL: i64 = 256;
const SEEDED: usize = 48;

/// A xorshift generator. Its seed is fixed, so a program always gets the same verdict.
pub(super) struct Random(u64);

impl Random {
    pub(super) fn new() -> Random {
        Random(0x9e37_79b9_7f4a_7c15)
    }

    fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }
}

pub(super) fn values(ground: Ground, literals: &[Literal]) -> Vec<Value> {
    match ground {
        Ground::Unit => vec![Value::Unit],
        Ground::Bool => vec![Value::Bool(false), Value::Bool(true)],
        Ground::Nat => integers(literals).into_iter().filter(|&n| n >= 0).map(Value::Nat).collect(),
        Ground::Int => integers(literals).into_iter().map(Value::Int).collect(),
        Ground::Float => floats(literals).into_iter().map(Value::Float).collect(),
        Ground::String => strings(literals).into_iter().map(Value::string).collect(),
    }
}

fn whole_literals(literals: &[Literal]) -> impl Iterator<Item = i64> {
    literals.iter().filter_map(|&literal| match literal {
        Literal::Nat(number) | Literal::Int(number) => Some(number),
        Literal::Float(number) => Some(number as i64),
        Literal::Unit | Literal::Bool(_) | Literal::String(_) => None,
    })
}

fn integers(literals: &[Literal]) -> Vec<i64> {
    let limits = [1000, 1 << 16, 1_000_000, 1 << 31, 1 << 32, EXACT, i64::MAX];
    let landmarks = limits.into_iter().chain(whole_literals(literals));
    let near = landmarks.flat_map(|n| [n.saturating_sub(1), n, n.saturating_add(1)]);
    let mut random = Random::new();
    let seeded = (0..SEEDED).map(|_| random.bits() as i64 >> random.below(56));
    let signed = (0..=SMALL).chain(near).flat_map(|n| [n, n.saturating_neg()]);
    let mut integers: Vec<_> = signed.chain(seeded).chain([i64::MIN]).collect();
    integers.sort_by_key(|&n| (n.unsigned_abs(), n < 0));
    integers.dedup();
    integers
}

fn floats(literals: &[Literal]) -> Vec<f64> {
    let written = literals.iter().filter_map(|&literal| match literal {
        Literal::Float(number) => Some(number),
        Literal::Nat(number) | Literal::Int(number) => Some(number as f64),
        Literal::Unit | Literal::Bool(_) | Literal::String(_) => None,
    });
    let simple = [1.0, 2.0, 0.5, 1.5, 2.5, 0.1, 0.25].into_iter().chain(written.clone());
    let near = written.flat_map(|x| [x - 0.5, x + 0.5, x.next_down(), x.next_up()]);
    let whole = integers(literals).into_iter().map(|n| n as f64);
    let mut random = Random::new();
    let seeded = (0..SEEDED).map(|_| {
        let fraction = (random.bits() >> 11) as f64 / EXACT as f64;
        fraction * f64::from(1 << random.below(24))
    });
    let limits = [0.0, f64::EPSILON, f64::MIN_POSITIVE, f64::MAX, f64::INFINITY];
    let all = simple.chain(whole.filter(|&x| x > 0.0)).chain(near).chain(seeded).chain(limits);
    let signed = [0.0].into_iter().chain(all.flat_map(|x| [x, -x])).chain([f64::NAN]);
    let distinct: IndexSet<_> = signed.map(f64::to_bits).collect();
    distinct.into_iter().map(f64::from_bits).collect()
}

fn strings(literals: &[Literal]) -> IndexSet<String> {
    const SIMPLE: [&str; 13] =
        ["", "a", "0", "1", "-1", "1.5", " ", "A", "ab", "a b", " 1 ", "\n", "é漢🙂"];
    let written = literals.iter().flat_map(|literal| match literal {
        Literal::String(text) => {
            let shorter = text.as_str().chars().skip(1).collect();
            vec![text.to_string(), format!("{text}a"), format!("a{text}"), shorter]
        }
        other @ (Literal::Unit
        | Literal::Bool(_)
        | Literal::Nat(_)
        | Literal::Int(_)
        | Literal::Float(_)) => vec![other.to_string()],
    });
    let characters = (' '..='~').map(String::from);
    let lengths = whole_literals(literals).filter(|n| (1..=4 * SMALL).contains(n));
    let lengths = (2..=8).chain(lengths.flat_map(|n| n - 1..=n + 1));
    let runs = lengths.flat_map(|length| ["a", "1"].map(|unit| unit.repeat(length as usize)));
    let mut random = Random::new();
    let seeded = (0..SEEDED).map(|index| {
        (0..2 + index / 4).map(|_| char::from(b' ' + random.below(95) as u8)).collect()
    });
    SIMPLE
        .map(String::from)
        .into_iter()
        .chain(written)
        .chain(characters)
        .chain(runs)
        .chain(seeded)
        .collect()
}
