//! The built-in operations on lists, arrays, channels and input. Unlike a primitive, an operation
//! has a signature that is not made of base types alone.

use lsubc_base::Symbol;

use crate::{Constructor, Fields, Type, TypeId, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Cons,
    Head,
    Tail,
    IsNil,
    NewArray,
    EmptyArray,
    Length,
    Index,
    Update,
    Arguments,
    ReadLine,
    Split,
    Concat,
    NewChannel,
    /// Sends to a `Chan` or an `Output`.
    Send,
    /// Receives from a `Chan` or an `Input`.
    Receive,
    Spawn,
}

/// A type in a signature, in terms of one element type `T`.
#[derive(Clone, Copy)]
enum Scheme {
    Exactly(TypeId),
    Element,
    /// `constructor T`. If the constructor is a view such as `Input`, the type behind the view fits
    /// too.
    Of(Constructor),
    /// A `Nat` or an `Int`.
    Integer,
    Strings,
    /// `<some:String, none:Unit>`
    Line,
    /// `Unit -> Top`
    Task,
}

impl Operation {
    fn schemes(self) -> (&'static [Scheme], Scheme) {
        use Scheme::{Element, Exactly, Integer, Line, Of, Strings, Task};
        const LIST: Scheme = Scheme::Of(Constructor::List);
        const ARRAY: Scheme = Scheme::Of(Constructor::Array);
        const UNIT: Scheme = Exactly(TypeId::UNIT);
        const STRING: Scheme = Exactly(TypeId::STRING);
        match self {
            Self::Cons => (&[Element, LIST], LIST),
            Self::Head => (&[LIST], Element),
            Self::Tail => (&[LIST], LIST),
            Self::IsNil => (&[LIST], Exactly(TypeId::BOOL)),
            Self::NewArray => (&[Integer, Element], ARRAY),
            Self::EmptyArray => (&[UNIT], ARRAY),
            Self::Length => (&[ARRAY], Exactly(TypeId::NAT)),
            Self::Index => (&[ARRAY, Integer], Element),
            Self::Update => (&[ARRAY, Integer, Element], UNIT),
            Self::Arguments => (&[UNIT], Strings),
            Self::ReadLine => (&[UNIT], Line),
            Self::Split => (&[STRING, STRING], Strings),
            Self::Concat => (&[Strings], STRING),
            Self::NewChannel => (&[UNIT], Of(Constructor::Chan)),
            Self::Send => (&[Of(Constructor::Output), Element], UNIT),
            Self::Receive => (&[Of(Constructor::Input)], Element),
            Self::Spawn => (&[Task], UNIT),
        }
    }

    pub(crate) fn arity(self) -> usize {
        self.schemes().0.len()
    }

    /// Whether the operation works at any element type.
    pub(crate) fn is_generic(self) -> bool {
        let (operands, result) = self.schemes();
        operands
            .iter()
            .chain([&result])
            .any(|scheme| matches!(scheme, Scheme::Element | Scheme::Of(_)))
    }

    /// The types of the operands and of the result, with `integer` for a size or an index.
    pub(crate) fn signature(
        self,
        types: &mut Types,
        element: TypeId,
        integer: TypeId,
    ) -> (Vec<TypeId>, TypeId) {
        let mut instance = |scheme| match scheme {
            Scheme::Exactly(ty) => ty,
            Scheme::Element => element,
            Scheme::Of(constructor) => types.apply(constructor, element),
            Scheme::Integer => integer,
            Scheme::Strings => types.apply(Constructor::List, TypeId::STRING),
            Scheme::Line => types.intern(line()),
            Scheme::Task => types.arrow(TypeId::UNIT, TypeId::TOP),
        };
        let (operands, result) = self.schemes();
        (operands.iter().copied().map(&mut instance).collect(), instance(result))
    }

    /// Whether these types are an instance of the operation's signature.
    pub(crate) fn admits(self, types: &Types, operands: &[TypeId], result: TypeId) -> bool {
        let mut element = None;
        let mut is_element = |ty| types.same(*element.get_or_insert(ty), ty);
        let mut fits = |scheme, ty| match scheme {
            Scheme::Exactly(wanted) => types.same(wanted, ty),
            Scheme::Element => is_element(ty),
            Scheme::Of(constructor) => {
                types.contents_as(ty, constructor).is_some_and(&mut is_element)
            }
            Scheme::Integer => types.same(ty, TypeId::NAT) || types.same(ty, TypeId::INT),
            Scheme::Strings => {
                types.argument(types.plain(ty), Constructor::List) == Some(TypeId::STRING)
            }
            Scheme::Line => *types.head(types.plain(ty)) == line(),
            Scheme::Task => *types.head(types.plain(ty)) == Type::Arrow(TypeId::UNIT, TypeId::TOP),
        };
        let (schemes, result_scheme) = self.schemes();
        schemes.len() == operands.len()
            && schemes.iter().zip(operands).all(|(&scheme, &ty)| fits(scheme, ty))
            && fits(result_scheme, result)
    }
}

fn line() -> Type {
    let cases = [("some", TypeId::STRING), ("none", TypeId::UNIT)];
    Type::Variant(Fields::from_iter(cases.map(|(label, ty)| (Symbol::new(label), ty))))
}
