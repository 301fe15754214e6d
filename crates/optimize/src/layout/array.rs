//! Arrays. An element is the words of its value, with no box of its own.

use lsubc_base::{Failure, Span};
use lsubc_machine::{Condition, Element, Instruction, Operation, Value, Word};
use smallvec::smallvec;

use super::emitter::{Emitter, Row};
use crate::ir::{Atom, Variable};

impl Emitter<'_> {
    pub fn new_array(&mut self, size: Atom, value: Atom, span: Span) -> Row {
        let length = self.row(size)[0];
        let is_natural = self.compare_with(Condition::GreaterOrEqual, length, 0);
        self.check(is_natural, Failure::NegativeSize, span);
        let stride = self.representations.stride(self.class(value));
        let fill = self.row(value).into_vec();
        smallvec![self.define(Word::Pointer, Operation::NewArray { length, stride, fill, span })]
    }

    pub fn length(&mut self, array: Atom) -> Value {
        let array = self.row(array)[0];
        self.define(Word::Int, Operation::Length(array))
    }

    pub fn check_index(&mut self, index: Atom, length: Atom, span: Span) -> Row {
        let (length, index) = (self.row(length)[0], self.row(index)[0]);
        self.push(Instruction::CheckIndex { index, length, span });
        Row::new()
    }

    pub fn element(&mut self, array: Atom, index: Atom, result: Variable) -> Row {
        let first = self.first_word(array, index, result.into());
        (0..)
            .zip(self.words(result).kinds())
            .map(|(word, kind)| {
                self.define(kind, Operation::LoadElement(Element { word, ..first }))
            })
            .collect()
    }

    pub fn set_element(&mut self, array: Atom, index: Atom, contents: Atom) -> Row {
        let first = self.first_word(array, index, contents);
        for (word, value) in (0..).zip(self.row(contents)) {
            self.push(Instruction::StoreElement { element: Element { word, ..first }, value });
        }
        Row::new()
    }

    fn first_word(&mut self, array: Atom, index: Atom, contents: Atom) -> Element {
        let stride = self.representations.stride(self.class(contents));
        Element { array: self.row(array)[0], index: self.row(index)[0], stride, word: 0 }
    }
}
