//! `arguments`, `readLine` and `split`, written in the target over primitives on strings, so that
//! the runtime need not know how lists and variants are laid out.

use lsubc_base::{Comparison, Ground, Primitive, Symbol};
use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::TypeId;

use crate::{Support, Translator};

const STRING: stlc::TypeId = stlc::TypeId::ground(Ground::String);

impl Translator<'_> {
    /// The list is built from its end.
    pub(crate) fn arguments(&mut self, unit: TermId, ty: TypeId) -> TermId {
        let list = self.ty(ty);
        let signature = ([("u", stlc::TypeId::UNIT)], list);
        let function =
            self.support(Support::Arguments, "arguments′", signature, |this, [unit]| {
                let count = this.target.primitive_of(Primitive::ArgumentCount, [unit]);
                let start = [("count", count), ("later", this.no_strings())];
                this.repeat(start, list, |this, again, [count, later]| {
                    let is_done = this.target.primitive_of(Primitive::IsZero, [count]);
                    let [index, rest] = [count; 2]
                        .map(|count| this.target.primitive_of(Primitive::Predecessor, [count]));
                    let argument = this.target.primitive(Primitive::Argument, vec![index]);
                    let longer = this.cons_string(argument, later);
                    let (all, next) =
                        (this.target.variable(later), this.target.call(again, [rest, longer]));
                    this.target.conditional(is_done, all, next)
                })
            });
        self.target.call(function, [unit])
    }

    pub(crate) fn read_line(&mut self, unit: TermId, ty: TypeId) -> TermId {
        let result = self.ty(ty);
        let signature = ([("u", stlc::TypeId::UNIT)], result);
        let function = self.support(Support::ReadLine, "readLine′", signature, |this, [unit]| {
            let [at_end, line] = [Primitive::AtEnd, Primitive::NextLine]
                .map(|read| this.target.primitive_of(read, [unit]));
            let nothing = this.target.unit();
            let [none, some] = [("none", TypeId::UNIT, nothing), ("some", TypeId::STRING, line)]
                .map(|(label, ty, payload)| {
                    let payload = this.build(ty, payload);
                    this.target.inject(Symbol::new(label), payload, result)
                });
            this.target.conditional(at_end, none, some)
        });
        self.target.call(function, [unit])
    }

    pub(crate) fn split(&mut self, separator: TermId, text: TermId, ty: TypeId) -> TermId {
        let list = self.ty(ty);
        let signature = ([("separator", STRING), ("text", STRING)], list);
        let function =
            self.support(Support::Split, "split′", signature, |this, [separator, text]| {
                // With no separator the pieces are the characters, and an empty text has none.
                let lengths = [separator, text]
                    .map(|text| this.target.primitive_of(Primitive::ByteLength, [text]));
                let both = this.target.primitive(Primitive::Add(Ground::Nat), lengths.to_vec());
                let is_nothing = this.target.primitive(Primitive::IsZero, vec![both]);
                let start = [("start", this.target.nat(0)), ("earlier", this.no_strings())];
                let pieces = this.repeat(start, list, |this, again, [start, earlier]| {
                    let end =
                        this.target.primitive_of(Primitive::PieceEnd, [text, separator, start]);
                    this.share("end", end, |this, end| {
                        let piece =
                            this.target.primitive_of(Primitive::ByteSlice, [text, start, end]);
                        let pieces = this.cons_string(piece, earlier);
                        this.share("pieces", pieces, |this, pieces| {
                            this.after_piece(again, [separator, text, end, pieces])
                        })
                    })
                });
                let nothing = this.no_strings();
                this.target.conditional(is_nothing, nothing, pieces)
            });
        self.target.call(function, [separator, text])
    }

    /// `if end == length text then reverse pieces else again (end + length separator) pieces`
    fn after_piece(
        &mut self,
        again: VariableId,
        [separator, text, end, pieces]: [VariableId; 4],
    ) -> TermId {
        let [gap, length] =
            [separator, text].map(|text| self.target.primitive_of(Primitive::ByteLength, [text]));
        let [here, end, all, so_far] = [end, end, pieces, pieces].map(|x| self.target.variable(x));
        let is_last = self.target.compare(Comparison::Equal, Ground::Nat, here, length);
        let start = self.target.primitive(Primitive::Add(Ground::Nat), vec![end, gap]);
        let (all, next) = (self.reverse(all), self.target.call(again, [start, so_far]));
        self.target.conditional(is_last, all, next)
    }

    fn no_strings(&mut self) -> TermId {
        let element = self.ty(TypeId::STRING);
        self.target.list(Vec::new(), element)
    }

    fn cons_string(&mut self, text: TermId, list: VariableId) -> TermId {
        let (head, tail) = (self.build(TypeId::STRING, text), self.target.variable(list));
        self.target.cons(head, tail)
    }
}
