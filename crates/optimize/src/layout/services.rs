//! The checks around the runtime's services, which cannot fail themselves. Most are of the operands,
//! before the call.

use lsubc_base::{Failure, MOST_DECIMALS, Span};
use lsubc_machine::{Binary, Condition, Operation, Service, Unary, Value, Word};

use super::emitter::Emitter;

/// The codes below [`char::MAX`] that are not characters.
const SURROGATES: std::ops::RangeInclusive<i64> = 0xD800..=0xDFFF;

impl Emitter<'_> {
    /// Fails unless the service is defined on these operands.
    pub fn check_operands(&mut self, service: Service, operands: &[Value], span: Span) {
        match (service, operands) {
            (Service::Slice, &[text, from, to]) => self.check_slice(text, from, to, span),
            (Service::FromCharCode, &[code]) => self.check_character(code, span),
            (Service::ParseInt, &[text]) => {
                self.check_spelling(Service::IsInt, text, Failure::NotAnInt, span)
            }
            (Service::ParseFloat, &[text]) => {
                self.check_spelling(Service::IsFloat, text, Failure::NotAFloat, span)
            }
            (Service::FloatToFixed, &[decimals, _]) => {
                let end = self.int(MOST_DECIMALS + 1);
                self.check_below(decimals, end, Failure::Decimals, &[decimals], span)
            }
            (Service::Exit, &[status]) => {
                let end = self.int(256);
                self.check_below(status, end, Failure::ExitStatus, &[status], span)
            }
            _ => {}
        }
    }

    /// Fails if the service that has just been called could not read or write its file.
    pub fn check_outcome(&mut self, service: Service, operands: &[Value], span: Span) {
        let failure = match service {
            Service::ReadFile => Failure::ReadFile,
            Service::WriteFile => Failure::WriteFile,
            _ => return,
        };
        let succeeded =
            self.service(Service::FileSucceeded, Vec::new(), span).expect("a test has an answer");
        self.check(succeeded, failure, &operands[..1], span);
    }

    /// `from` must be at most `to`, and `to` at most the length.
    fn check_slice(&mut self, text: Value, from: Value, to: Value, span: Span) {
        let length = self.string_length(text);
        for (position, most) in [(to, length), (from, to)] {
            let end = self.offset(most, 1);
            self.check_below(position, end, Failure::TextIndex, &[from, to, length], span);
        }
    }

    pub fn char_code(&mut self, text: Value, position: Value, span: Span) -> Value {
        let length = self.string_length(text);
        self.check_below(position, length, Failure::TextIndex, &[position, length], span);
        self.define(Word::Int, Operation::Binary(Binary::CharCode, text, position))
    }

    fn check_character(&mut self, code: Value, span: Span) {
        let end = self.int(char::MAX as i64 + 1);
        self.check_below(code, end, Failure::NotACharacter, &[code], span);
        // The comparison is unsigned, so a code below the surrogates wraps round to a huge distance
        // and passes.
        let distance = self.offset(code, -SURROGATES.start());
        let last = self.int(SURROGATES.end() - SURROGATES.start());
        self.check_below(last, distance, Failure::NotACharacter, &[code], span);
    }

    /// Fails unless the service answers that the text spells a number.
    fn check_spelling(&mut self, test: Service, text: Value, failure: Failure, span: Span) {
        let spells = self.service(test, vec![text], span).expect("a test has an answer");
        self.check(spells, failure, &[text], span);
    }

    fn string_length(&mut self, text: Value) -> Value {
        self.define(Word::Int, Operation::Unary(Unary::StringLength, text))
    }

    fn offset(&mut self, value: Value, constant: i64) -> Value {
        let constant = self.int(constant);
        self.define(Word::Int, Operation::Binary(Binary::Add, value, constant))
    }

    /// The comparison is unsigned, so a negative value fails too.
    fn check_below(
        &mut self,
        value: Value,
        end: Value,
        failure: Failure,
        details: &[Value],
        span: Span,
    ) {
        let below = self.compare(Condition::Below, value, end);
        self.check(below, failure, details, span);
    }
}
