//! The built-in operations whose types are not all base types.

use lsubc_base::Symbol;

use crate::{Constructor, Fields, Type, TypeId, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Cons,
    Head,
    Tail,
    IsNil,
    NewArray,
    Length,
    Index,
    Update,
    Arguments,
    ReadLine,
    Split,
    NewChannel,
    /// To a `Chan` or an `Output`.
    Send,
    /// From a `Chan` or an `Input`.
    Receive,
    Spawn,
}

/// A type in a signature, in terms of one element type `T`.
#[derive(Clone, Copy)]
enum Shape {
    Exactly(TypeId),
    Element,
    /// `constructor T`, or what that is a view of.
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
    fn shapes(self) -> (&'static [Shape], Shape) {
        use Shape::{Element, Exactly, Integer, Line, Of, Strings, Task};
        const LIST: Shape = Shape::Of(Constructor::List);
        const ARRAY: Shape = Shape::Of(Constructor::Array);
        const UNIT: Shape = Exactly(TypeId::UNIT);
        const STRING: Shape = Exactly(TypeId::STRING);
        match self {
            Self::Cons => (&[Element, LIST], LIST),
            Self::Head => (&[LIST], Element),
            Self::Tail => (&[LIST], LIST),
            Self::IsNil => (&[LIST], Exactly(TypeId::BOOL)),
            Self::NewArray => (&[Integer, Element], ARRAY),
            Self::Length => (&[ARRAY], Exactly(TypeId::NAT)),
            Self::Index => (&[ARRAY, Integer], Element),
            Self::Update => (&[ARRAY, Integer, Element], UNIT),
            Self::Arguments => (&[UNIT], Strings),
            Self::ReadLine => (&[UNIT], Line),
            Self::Split => (&[STRING, STRING], Strings),
            Self::NewChannel => (&[UNIT], Of(Constructor::Chan)),
            Self::Send => (&[Of(Constructor::Output), Element], UNIT),
            Self::Receive => (&[Of(Constructor::Input)], Element),
            Self::Spawn => (&[Task], UNIT),
        }
    }

    pub(crate) fn arity(self) -> usize {
        self.shapes().0.len()
    }

    /// Whether it works at any element type.
    pub(crate) fn is_generic(self) -> bool {
        let (operands, result) = self.shapes();
        operands.iter().chain([&result]).any(|shape| matches!(shape, Shape::Element | Shape::Of(_)))
    }

    /// The types of the operands and of the result, with `integer` for a size or an index.
    pub(crate) fn signature(
        self,
        types: &mut Types,
        element: TypeId,
        integer: TypeId,
    ) -> (Vec<TypeId>, TypeId) {
        let mut instance = |shape| match shape {
            Shape::Exactly(ty) => ty,
            Shape::Element => element,
            Shape::Of(constructor) => types.apply(constructor, element),
            Shape::Integer => integer,
            Shape::Strings => types.apply(Constructor::List, TypeId::STRING),
            Shape::Line => types.intern(line()),
            Shape::Task => types.arrow(TypeId::UNIT, TypeId::TOP),
        };
        let (operands, result) = self.shapes();
        (operands.iter().copied().map(&mut instance).collect(), instance(result))
    }

    /// Whether these types are an instance of its signature.
    pub(crate) fn admits(self, types: &Types, operands: &[TypeId], result: TypeId) -> bool {
        let mut element = None;
        let mut is_element = |ty| types.same(*element.get_or_insert(ty), ty);
        let mut fits = |shape, ty| match shape {
            Shape::Exactly(wanted) => types.same(wanted, ty),
            Shape::Element => is_element(ty),
            Shape::Of(constructor) => {
                types.contents_as(ty, constructor).is_some_and(&mut is_element)
            }
            Shape::Integer => types.same(ty, TypeId::NAT) || types.same(ty, TypeId::INT),
            Shape::Strings => {
                types.argument(types.plain(ty), Constructor::List) == Some(TypeId::STRING)
            }
            Shape::Line => *types.form(types.plain(ty)) == line(),
            Shape::Task => *types.form(types.plain(ty)) == Type::Arrow(TypeId::UNIT, TypeId::TOP),
        };
        let (shapes, result_shape) = self.shapes();
        shapes.len() == operands.len()
            && shapes.iter().zip(operands).all(|(&shape, &ty)| fits(shape, ty))
            && fits(result_shape, result)
    }
}

fn line() -> Type {
    let cases = [("some", TypeId::STRING), ("none", TypeId::UNIT)];
    Type::Variant(Fields::from_iter(cases.map(|(label, ty)| (Symbol::new(label), ty))))
}
