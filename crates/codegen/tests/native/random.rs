//! Seeded random control flow over boxed numbers, against the same program on plain numbers. Only
//! the first has roots, so a difference is a fault in where they are kept.

use lsubc_codegen::Settings;
use lsubc_machine::{Binary, Condition, FunctionId, Program, Slot, Value, Word};

use crate::builder::*;
use crate::running::{expect, transcript};

struct Generator {
    state: u64,
    /// How a number is held: boxed or not.
    word: Word,
    /// Wraps its argument's successor, or fails on a multiple of 5.
    callee: FunctionId,
    values: Vec<Value>,
    slots: Vec<Slot>,
}

fn wrap(b: &mut Builder, word: Word, number: Value) -> Value {
    if word == Pointer { b.allocate(&[number]) } else { number }
}

fn unwrap(b: &mut Builder, word: Word, value: Value) -> Value {
    if word == Pointer { b.load(Int, value, 0) } else { value }
}

fn modulo(b: &mut Builder, number: Value, divisor: i64) -> Value {
    let divisor = b.int(divisor);
    b.binary(Binary::Remainder, number, divisor)
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn value(&mut self) -> Value {
        let index = self.below(self.values.len());
        self.values[index]
    }

    fn number(&mut self, b: &mut Builder) -> Value {
        unwrap(b, self.word, self.value())
    }

    fn statements(&mut self, b: &mut Builder, depth: usize) {
        (0..2 + self.below(6)).for_each(|_| self.statement(b, depth));
    }

    /// Gives one of its values, which all go out of scope.
    fn scope(&mut self, b: &mut Builder, depth: usize) -> Value {
        let outer = self.values.len();
        self.statements(b, depth - 1);
        let result = self.value();
        self.values.truncate(outer);
        result
    }

    fn statement(&mut self, b: &mut Builder, depth: usize) {
        let slot = self.below(self.slots.len());
        match self.below(if depth == 0 { 7 } else { 10 }) {
            0 | 1 => {
                let (left, right) = (self.number(b), self.number(b));
                let sum = b.add(left, right);
                let sum = modulo(b, sum, 1009);
                self.values.push(wrap(b, self.word, sum));
            }
            2 => {
                let argument = self.value();
                self.values.push(b.call(self.callee, &[argument])[0]);
            }
            3 => b.set(self.slots[slot], self.value()),
            4 => self.values.push(b.get(self.slots[slot])),
            5 => {
                let number = self.number(b);
                b.print(number);
            }
            6 => {
                let number = self.number(b);
                let passes = b.is(number, Condition::Less, 900);
                b.check(passes);
            }
            7 => self.conditional(b, depth),
            8 => b.repeat(2, |b, _| _ = self.scope(b, depth)),
            _ => self.attempt(b, depth),
        }
    }

    fn conditional(&mut self, b: &mut Builder, depth: usize) {
        let number = self.number(b);
        let (odd, (after, [merged])) = (modulo(b, number, 2), b.block_with([self.word]));
        let mut arm = |b: &mut Builder| {
            let result = self.scope(b, depth);
            b.jump(after, &[result]);
        };
        b.leave_if(odd, &mut arm);
        arm(b);
        b.switch_to(after);
        self.values.push(merged);
    }

    fn attempt(&mut self, b: &mut Builder, depth: usize) {
        let this = std::cell::RefCell::new(self);
        let part = |b: &mut Builder| _ = this.borrow_mut().scope(b, depth);
        b.attempt(part, part);
    }
}

fn generate(seed: u64, word: Word) -> Program {
    let mut program = Program::default();
    let callee = function(&mut program, "callee", [word], &[word], |b, [argument]| {
        let number = unwrap(b, word, argument);
        let next = b.plus(number, 1);
        let (result, remainder) = (wrap(b, word, next), modulo(b, number, 5));
        let passes = b.is(remainder, Condition::NotEqual, 0);
        b.check(passes);
        b.ret(&[result]);
    });
    entry(&mut program, |b| {
        let values = [11, 222, 333].map(|number| b.int(number)).map(|n| wrap(b, word, n)).to_vec();
        let slots = values.iter().map(|&value| b.slot(value)).collect();
        let mut generator = Generator { state: seed, word, callee, values, slots };
        for _ in 0..3 {
            generator.attempt(b, 3);
        }
        for slot in generator.slots {
            let value = b.get(slot);
            let number = unwrap(b, word, value);
            b.print(number);
        }
    });
    program
}

#[test]
fn boxing_changes_nothing() {
    for seed in 0..30 {
        let expected = transcript(&generate(seed, Int), false, Settings::default());
        expect(&generate(seed, Pointer), &expected);
    }
}
