//! Building and taking apart records, variants and cells, in their chosen representations.

use lsubc_base::{Span, Symbol};
use lsubc_machine::{Block, Condition, Instruction, Operation, Slot, Terminator, Value, Word};
use smallvec::smallvec;

use super::emitter::{Emitter, Row};
use super::representation::{Form, Representation, TAG};
use super::words::Words;
use crate::flow::{Key, Tag};
use crate::ir::{Atom, CONS, Let, Pattern, Variable};

/// The one field of data that is stored into after its object is made.
fn tail_field() -> (Tag, Key) {
    (Tag::Case(Symbol::new(CONS)), Key::Position(1))
}

impl Emitter<'_> {
    pub fn construct(&mut self, binding: &Let, tag: Tag, keys: impl Iterator<Item = Key>) -> Row {
        let Representation { form, cases } = self.representations.of(self.class(binding.variable));
        let (number, _, contents) = cases.get_full(&tag).expect("this very operation builds it");
        let words = if let Form::Flat(shared) = *form { shared } else { contents.words };
        let mut filled = vec![None; words.len()];
        if matches!(form, Form::Flat(_)) && cases.len() > 1 {
            let number = self.int(number as i64);
            TAG.indices(words).for_each(|index| filled[index] = Some(number));
        }
        for (key, &operand) in keys.zip(&binding.operands) {
            let Some(place) = contents.fields.get(&key) else { continue };
            for (index, value) in place.indices(words).zip(self.row(operand)) {
                filled[index] = Some(value);
            }
        }
        let row: Row = (filled.into_iter().zip(words.kinds()))
            .map(|(value, kind)| value.unwrap_or_else(|| self.zero(kind)))
            .collect();
        match form {
            Form::Flat(_) => row,
            Form::Nullable if row.is_empty() => smallvec![self.zero(Word::Pointer)],
            Form::Nullable | Form::Boxed => self.object(number as u32, row, binding.span),
        }
    }

    pub fn select(&mut self, binding: &Let, tag: Tag, key: Key) -> Row {
        let subject = binding.operands[0];
        let Representation { form, cases } = self.representations.of(self.class(subject));
        let Some(contents) = cases.get(&tag) else {
            // Nothing builds the case, so this never runs.
            return self.words(binding.variable).kinds().map(|kind| self.zero(kind)).collect();
        };
        let (place, row) = (contents.fields[&key], self.row(subject));
        match *form {
            Form::Flat(words) => place.indices(words).map(|index| row[index]).collect(),
            Form::Nullable | Form::Boxed => {
                (place.indices(contents.words).zip(place.words.kinds()))
                    .map(|(index, kind)| self.load(row[0], index, kind))
                    .collect()
            }
        }
    }

    /// Goes to the block whose pattern the variant matches. Cases that nothing builds get no test.
    pub fn discriminate(&mut self, subject: Atom, targets: &[(Pattern, Block)]) -> Terminator {
        let Representation { form, cases: built } = self.representations.of(self.class(subject));
        let mut cases = Vec::new();
        let mut fallback = None;
        for &(pattern, block) in targets {
            match pattern {
                Pattern::Case(label) => {
                    cases.extend(built.get_index_of(&Tag::Case(label)).map(|n| (n as u32, block)));
                }
                _ => fallback = Some(block).filter(|_| cases.len() < built.len()),
            }
        }
        // With the last case as the default, the others are dense.
        cases.sort_by_key(|&(number, _)| number);
        let Some(default) = fallback.or_else(|| cases.pop().map(|(_, block)| block)) else {
            return Terminator::Unreachable;
        };
        let Some(&(number, then)) = cases.first() else {
            return Terminator::Jump(default, Vec::new());
        };
        let row = self.row(subject);
        let value = match *form {
            Form::Flat(words) => row[TAG.indices(words).next().expect("a tag is one word")],
            Form::Boxed => self.define(Word::Int, Operation::Tag(row[0])),
            Form::Nullable => {
                let empty = built[number as usize].words == Words::NONE;
                let test = if empty { Condition::Equal } else { Condition::NotEqual };
                let null = self.zero(Word::Pointer);
                let condition = self.compare(test, row[0], null);
                return Terminator::Branch { condition, then, otherwise: default };
            }
        };
        Terminator::Switch { value, cases, default }
    }

    pub fn set_tail(&mut self, cell: Atom, tail: Atom) -> Row {
        let (cons, key) = tail_field();
        let contents = &self.representations.of(self.class(cell)).cases[&cons];
        let object = self.row(cell)[0];
        for (index, value) in contents.fields[&key].indices(contents.words).zip(self.row(tail)) {
            self.push(Instruction::Store { object, index: index as u32, value });
        }
        Row::new()
    }

    pub fn local_cell(&mut self, cell: Variable, contents: Atom) -> Row {
        let slots = self.words(contents).kinds().map(|kind| self.output.slots.push(kind));
        self.slots[cell] = Some(slots.collect());
        self.write(cell.into(), contents)
    }

    fn slots_of(&self, cell: Atom) -> Option<Vec<Slot>> {
        self.slots[cell.variable()?].clone()
    }

    /// A cell is an object whose fields are the words of its contents.
    pub fn new_cell(&mut self, contents: Atom, span: Span) -> Row {
        let fields = self.row(contents);
        self.object(0, fields, span)
    }

    pub fn read(&mut self, cell: Atom, contents: Words) -> Row {
        if let Some(slots) = self.slots_of(cell) {
            let words = contents.kinds().zip(slots);
            return words.map(|(kind, slot)| self.define(kind, Operation::Slot(slot))).collect();
        }
        let object = self.row(cell)[0];
        contents.kinds().enumerate().map(|(index, kind)| self.load(object, index, kind)).collect()
    }

    pub fn write(&mut self, cell: Atom, contents: Atom) -> Row {
        if let Some(slots) = self.slots_of(cell) {
            for (slot, value) in slots.into_iter().zip(self.row(contents)) {
                self.push(Instruction::SetSlot(slot, value));
            }
            return Row::new();
        }
        let object = self.row(cell)[0];
        for (index, value) in (0..).zip(self.row(contents)) {
            self.push(Instruction::Store { object, index, value });
        }
        Row::new()
    }

    fn object(&mut self, tag: u32, fields: Row, span: Span) -> Row {
        let operation = match fields.is_empty() {
            true => Operation::Constant { tag },
            false => Operation::Allocate { tag, fields: fields.into_vec(), span },
        };
        smallvec![self.define(Word::Pointer, operation)]
    }

    fn load(&mut self, object: Value, index: usize, kind: Word) -> Value {
        self.define(kind, Operation::Load { object, index: index as u32 })
    }
}
