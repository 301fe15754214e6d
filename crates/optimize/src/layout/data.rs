//! Building and taking apart records, variants and cells, in their chosen representations.

use lsubc_base::Span;
use lsubc_machine::{Block, Condition, Instruction, Operation, Slot, Terminator, Value, Word};
use smallvec::smallvec;

use super::emitter::{Emitter, Scalars};
use super::representation::{Boxing, Representation, TAG};
use super::words::WordCounts;
use crate::flow::{FieldKey, Tag};
use crate::ir::{Atom, Let, Pattern, Step, Variable};

impl Emitter<'_> {
    /// Builds a record or a case of a variant. A field that nothing reads is left out.
    pub fn construct(
        &mut self,
        binding: &Let,
        tag: Tag,
        keys: impl Iterator<Item = FieldKey>,
    ) -> Scalars {
        let Representation { boxing, cases } =
            self.representations.of(self.class(binding.variable));
        let (number, _, contents) = cases.get_full(&tag).expect("this very operation builds it");
        let words = if let Boxing::Flat(shared) = *boxing { shared } else { contents.words };
        let mut filled = vec![None; words.len()];
        if matches!(boxing, Boxing::Flat(_)) && cases.len() > 1 {
            let number = self.int(number as i64);
            TAG.indices(words).for_each(|index| filled[index] = Some(number));
        }
        for (key, &operand) in keys.zip(&binding.operands) {
            let Some(place) = contents.fields.get(&key) else { continue };
            for (index, value) in place.indices(words).zip(self.scalars(operand)) {
                filled[index] = Some(value);
            }
        }
        let scalars: Scalars = (filled.into_iter().zip(words.kinds()))
            .map(|(value, kind)| value.unwrap_or_else(|| self.zero(kind)))
            .collect();
        match boxing {
            Boxing::Flat(_) => scalars,
            Boxing::Nullable if scalars.is_empty() => smallvec![self.zero(Word::Pointer)],
            Boxing::Nullable | Boxing::Boxed => self.object(number as u32, scalars, binding.span),
        }
    }

    /// Reads a field of a record, or an operand of a case.
    pub fn select(&mut self, binding: &Let, tag: Tag, key: FieldKey) -> Scalars {
        let subject = binding.operands[0];
        let Representation { boxing, cases } = self.representations.of(self.class(subject));
        let Some(contents) = cases.get(&tag) else {
            // Nothing builds the case, so this never runs.
            return self.zeros(binding.variable);
        };
        let (place, scalars) = (contents.fields[&key], self.scalars(subject));
        match *boxing {
            Boxing::Flat(words) => place.indices(words).map(|index| scalars[index]).collect(),
            Boxing::Nullable | Boxing::Boxed => {
                (place.indices(contents.words).zip(place.words.kinds()))
                    .map(|(index, kind)| self.load(scalars[0], index, kind))
                    .collect()
            }
        }
    }

    /// Goes to the block whose pattern the variant matches. Cases that nothing builds get no test.
    pub fn switch_on_tag(&mut self, subject: Atom, targets: &[(Pattern, Block)]) -> Terminator {
        let Representation { boxing, cases: built } = self.representations.of(self.class(subject));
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
        let scalars = self.scalars(subject);
        let value = match *boxing {
            Boxing::Flat(words) => scalars[TAG.indices(words).next().expect("a tag is one word")],
            Boxing::Boxed => self.define(Word::Int, Operation::Tag(scalars[0])),
            Boxing::Nullable => {
                let empty = built[number as usize].words == WordCounts::NONE;
                let test = if empty { Condition::Equal } else { Condition::NotEqual };
                let null = self.zero(Word::Pointer);
                let condition = self.compare(test, scalars[0], null);
                return Terminator::Branch { condition, then, otherwise: default };
            }
        };
        Terminator::Switch { value, cases, default }
    }

    /// The words of a value that is never looked at.
    pub fn zeros(&mut self, variable: Variable) -> Scalars {
        self.words(variable).kinds().map(|kind| self.zero(kind)).collect()
    }

    /// Stores a value into the innermost object on the path, which holds the rest of the path
    /// unboxed. Nothing is stored if a field on the path is never read.
    pub fn fill_hole(&mut self, whole: Atom, path: &[Step], value: Atom) -> Scalars {
        // The words of the part reached so far are these among the fields of `object`, or among
        // the scalars of `whole` while there is no object.
        let (scalars, mut class) = (self.scalars(whole), self.class(whole));
        let (mut object, mut indices) = (None, Vec::from_iter(0..scalars.len()));
        for (tag, key) in path.iter().map(|step| step.place()) {
            let Representation { boxing, cases } = self.representations.of(class);
            let Some((case, place)) =
                cases.get(&tag).and_then(|case| Some((case, case.fields.get(&key)?)))
            else {
                return Scalars::new();
            };
            indices = match *boxing {
                Boxing::Flat(words) => place.indices(words).map(|index| indices[index]).collect(),
                Boxing::Nullable | Boxing::Boxed => {
                    object = Some(match object {
                        Some(outer) => self.load(outer, indices[0], Word::Pointer),
                        None => scalars[indices[0]],
                    });
                    place.indices(case.words).collect()
                }
            };
            class = self.representations.flow.field(class, tag, key);
        }
        let object = object.expect("a cycle of classes has one that is boxed");
        for (index, value) in indices.into_iter().zip(self.scalars(value)) {
            self.push(Instruction::Store { object, index: index as u32, value });
        }
        Scalars::new()
    }

    pub fn local_cell(&mut self, cell: Variable, contents: Atom) -> Scalars {
        let slots = self.words(contents).kinds().map(|kind| self.output.slots.push(kind));
        self.slots[cell] = Some(slots.collect());
        self.write(cell.into(), contents)
    }

    fn slots_of(&self, cell: Atom) -> Option<Vec<Slot>> {
        self.slots[cell.variable()?].clone()
    }

    /// A cell is an object whose fields are the words of its contents.
    pub fn new_cell(&mut self, contents: Atom, span: Span) -> Scalars {
        let fields = self.scalars(contents);
        self.object(0, fields, span)
    }

    pub fn read(&mut self, cell: Atom, contents: WordCounts) -> Scalars {
        if let Some(slots) = self.slots_of(cell) {
            let words = contents.kinds().zip(slots);
            return words.map(|(kind, slot)| self.define(kind, Operation::Slot(slot))).collect();
        }
        let object = self.scalars(cell)[0];
        contents.kinds().enumerate().map(|(index, kind)| self.load(object, index, kind)).collect()
    }

    pub fn write(&mut self, cell: Atom, contents: Atom) -> Scalars {
        if let Some(slots) = self.slots_of(cell) {
            for (slot, value) in slots.into_iter().zip(self.scalars(contents)) {
                self.push(Instruction::SetSlot(slot, value));
            }
            return Scalars::new();
        }
        let object = self.scalars(cell)[0];
        for (index, value) in (0..).zip(self.scalars(contents)) {
            self.push(Instruction::Store { object, index, value });
        }
        Scalars::new()
    }

    fn object(&mut self, tag: u32, fields: Scalars, span: Span) -> Scalars {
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
