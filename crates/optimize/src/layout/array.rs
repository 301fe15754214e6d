//! Arrays. An element is the words of its value, with no box of its own.

use lsubc_base::{Failure, Span};
use lsubc_machine::{Condition, Element, Instruction, Operation, Value, Word};
use smallvec::smallvec;

use super::emitter::{Emitter, Scalars};
use crate::ir::{Atom, Variable};

impl Emitter<'_> {
    pub fn new_array(&mut self, size: Atom, value: Atom, span: Span) -> Scalars {
        let length = self.scalars(size)[0];
        let is_natural = self.compare_with(Condition::GreaterOrEqual, length, 0);
        self.check(is_natural, Failure::NegativeSize, &[length], span);
        let stride = self.representations.stride(self.class(value));
        let fill = self.scalars(value).into_vec();
        smallvec![self.define(Word::Pointer, Operation::NewArray { length, stride, fill, span })]
    }

    pub fn length(&mut self, array: Atom) -> Value {
        let array = self.scalars(array)[0];
        self.define(Word::Int, Operation::Length(array))
    }

    pub fn check_index(&mut self, index: Atom, length: Atom, span: Span) -> Scalars {
        let (length, index) = (self.scalars(length)[0], self.scalars(index)[0]);
        self.push(Instruction::CheckIndex { index, length, span });
        Scalars::new()
    }

    pub fn element(&mut self, array: Atom, index: Atom, result: Variable) -> Scalars {
        let first = self.first_word(array, index, result.into());
        (0..)
            .zip(self.words(result).kinds())
            .map(|(word, kind)| {
                self.define(kind, Operation::LoadElement(Element { word, ..first }))
            })
            .collect()
    }

    pub fn set_element(&mut self, array: Atom, index: Atom, contents: Atom) -> Scalars {
        let first = self.first_word(array, index, contents);
        for (word, value) in (0..).zip(self.scalars(contents)) {
            self.push(Instruction::StoreElement { element: Element { word, ..first }, value });
        }
        Scalars::new()
    }

    fn first_word(&mut self, array: Atom, index: Atom, contents: Atom) -> Element {
        let stride = self.representations.stride(self.class(contents));
        Element { array: self.scalars(array)[0], index: self.scalars(index)[0], stride, word: 0 }
    }
}
