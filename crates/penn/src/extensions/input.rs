//! `arguments`, `readLine`, `split` and `concat`, whose typing rule is T-Prim.
//!
//! Each becomes a support function, written in the target over primitives on strings. The runtime
//! then does not need to know how lists and variants are laid out.

use lsubc_base::{Comparison, Ground, Primitive, Symbol};
use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::{DerivationId, TypeId};

use crate::Translator;
use crate::plumbing::SupportKey;

const STRING: stlc::TypeId = stlc::TypeId::ground(Ground::String);

impl Translator<'_> {
    /// The loop builds the list from the last argument to the first.
    pub(crate) fn arguments(&mut self, unit: DerivationId, ty: TypeId) -> TermId {
        let unit = self.operand(unit);
        let list = self.ty(ty);
        let signature = ([("u", stlc::TypeId::UNIT)], list);
        let function = self.support_function(
            SupportKey::Arguments,
            "arguments′",
            signature,
            |this, [unit]| {
                let count = this.target.primitive_of(Primitive::ArgumentCount, [unit]);
                let start = [("count", count), ("later", this.no_strings())];
                this.tail_loop(start, list, |this, repeat, [count, later]| {
                    let is_done = this.target.primitive_of(Primitive::IsZero, [count]);
                    let [index, rest] = [count; 2]
                        .map(|count| this.target.primitive_of(Primitive::Predecessor, [count]));
                    let argument = this.target.primitive(Primitive::Argument, vec![index]);
                    let longer = this.cons_string(argument, later);
                    let (all, next) =
                        (this.target.variable(later), this.target.call(repeat, [rest, longer]));
                    this.target.conditional(is_done, all, next)
                })
            },
        );
        self.target.call(function, [unit])
    }

    pub(crate) fn read_line(&mut self, unit: DerivationId, ty: TypeId) -> TermId {
        let unit = self.operand(unit);
        let result = self.ty(ty);
        let signature = ([("u", stlc::TypeId::UNIT)], result);
        let function = self.support_function(
            SupportKey::ReadLine,
            "readLine′",
            signature,
            |this, [unit]| {
                let [at_end, line] = [Primitive::AtEnd, Primitive::NextLine]
                    .map(|read| this.target.primitive_of(read, [unit]));
                let nothing = this.target.unit();
                let [none, some] =
                    [("none", TypeId::UNIT, nothing), ("some", TypeId::STRING, line)].map(
                        |(label, ty, payload)| {
                            let payload = this.attach_original(ty, payload);
                            this.target.inject(Symbol::new(label), payload, result)
                        },
                    );
                this.target.conditional(at_end, none, some)
            },
        );
        self.target.call(function, [unit])
    }

    pub(crate) fn split(
        &mut self,
        separator: DerivationId,
        text: DerivationId,
        ty: TypeId,
    ) -> TermId {
        let (separator, text) = (self.operand(separator), self.operand(text));
        let list = self.ty(ty);
        let signature = ([("separator", STRING), ("text", STRING)], list);
        let function = self.support_function(
            SupportKey::Split,
            "split′",
            signature,
            |this, [separator, text]| {
                // With no separator the pieces are the characters, and an empty text has none.
                let lengths = [separator, text]
                    .map(|text| this.target.primitive_of(Primitive::ByteLength, [text]));
                let both = this.target.primitive(Primitive::Add(Ground::Nat), lengths.to_vec());
                let is_nothing = this.target.primitive(Primitive::IsZero, vec![both]);
                let start = [("start", this.target.nat(0)), ("earlier", this.no_strings())];
                let pieces = this.tail_loop(start, list, |this, repeat, [start, earlier]| {
                    let end =
                        this.target.primitive_of(Primitive::PieceEnd, [text, separator, start]);
                    this.let_bind("end", end, |this, end| {
                        let piece =
                            this.target.primitive_of(Primitive::ByteSlice, [text, start, end]);
                        let pieces = this.cons_string(piece, earlier);
                        this.let_bind("pieces", pieces, |this, pieces| {
                            this.after_piece(repeat, [separator, text, end, pieces])
                        })
                    })
                });
                let nothing = this.no_strings();
                this.target.conditional(is_nothing, nothing, pieces)
            },
        );
        self.target.call(function, [separator, text])
    }

    /// The pieces go into a buffer of the runtime, so each is copied only twice.
    pub(crate) fn concat(&mut self, pieces: DerivationId) -> TermId {
        let (pieces, element) = (self.operand(pieces), self.ty(TypeId::STRING));
        let list = self.target.types.intern(stlc::Type::List(element));
        let signature = ([("pieces", list)], STRING);
        let function =
            self.support_function(SupportKey::Concat, "concat′", signature, |this, [pieces]| {
                let (pieces, unit) = (this.target.variable(pieces), this.target.unit());
                let pattern @ [head, tail] = this.list_pattern(pieces);
                let [head, tail] = [head, tail].map(|x| this.target.variable(x));
                let piece = this.strip_original(TypeId::STRING, head);
                let gather = this.target.primitive(Primitive::Gather, vec![piece]);
                let rest = this.target.call(this.support[&SupportKey::Concat], [tail]);
                let (more, all) = (
                    this.target.sequence(vec![gather, rest]),
                    this.target.primitive(Primitive::Gathered, vec![unit]),
                );
                this.target.list_case(pieces, all, pattern, more)
            });
        self.target.call(function, [pieces])
    }

    /// `if end == length text then reverse pieces else repeat (end + length separator) pieces`
    fn after_piece(
        &mut self,
        repeat: VariableId,
        [separator, text, end, pieces]: [VariableId; 4],
    ) -> TermId {
        let [gap, length] =
            [separator, text].map(|text| self.target.primitive_of(Primitive::ByteLength, [text]));
        let [here, end, all, so_far] = [end, end, pieces, pieces].map(|x| self.target.variable(x));
        let is_last = self.target.compare(Comparison::Equal, Ground::Nat, here, length);
        let start = self.target.primitive(Primitive::Add(Ground::Nat), vec![end, gap]);
        let (all, next) = (self.reverse(all), self.target.call(repeat, [start, so_far]));
        self.target.conditional(is_last, all, next)
    }

    fn no_strings(&mut self) -> TermId {
        let element = self.ty(TypeId::STRING);
        self.target.list(Vec::new(), element)
    }

    fn cons_string(&mut self, text: TermId, list: VariableId) -> TermId {
        let (head, tail) = (self.attach_original(TypeId::STRING, text), self.target.variable(list));
        self.target.cons(head, tail)
    }
}
