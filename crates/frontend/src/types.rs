//! Types that a user of the library can print and take apart.

use std::fmt;
use std::sync::Arc;

use lsubc_base::Quantifier;
use lsubc_typing::{
    self as typing, Base, Combination, Fields, Quantified, Spelling, TypeId, Types,
};

/// A type, as the program wrote it. It displays in the syntax of the language.
///
/// A `Type` owns its data and is cheap to clone. [`Type::kind`] opens it one level at a time,
/// because types share their parts: as a tree, a type can be exponentially larger than the program.
///
/// ```
/// use lsubc_frontend::{Options, TypeKind, check};
///
/// let program = check("a.lam", "lambda n:Nat. [n];", &Options::default());
/// let TypeKind::Function(parameter, result) = program.typings()[0].ty.kind() else { panic!() };
/// assert_eq!([parameter.to_string(), result.to_string()], ["Nat", "List Nat"]);
/// ```
#[derive(Clone)]
pub struct Type {
    types: Arc<Types>,
    id: TypeId,
}

/// The outermost form of a [`Type`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TypeKind {
    /// `Top`, the supertype of every type.
    Top,
    /// `Bot`, the subtype of every type.
    Bot,
    /// A base type that the language provides, such as `Nat` or `String`.
    BuiltIn(String),
    /// A base type that the program declares. A later declaration may reuse the name for another
    /// type.
    Declared(String),
    /// `S -> T`, as the parameter and the result.
    Function(Type, Type),
    /// `{a:S, b:T}`. The labels of a tuple are `1`, `2` and so on.
    Record(Vec<(String, Type)>),
    /// `<a:S, b:T>`.
    Variant(Vec<(String, Type)>),
    /// A built-in type constructor such as `Ref` or `List`, and its argument.
    Applied(String, Type),
    /// `S /\ T`, with two or more members.
    Intersection(Vec<Type>),
    /// `S \/ T`, with two or more members.
    Union(Vec<Type>),
    /// A name that `X = T;` or `letrec` defines, and the type that the name stands for. The name
    /// includes any arguments, as in `Pair Nat Bool`. The type may contain the name again.
    Abbreviation(String, Type),
    /// `Rec X. T`, as the variable and the unfolding. The unfolding has the whole type in the place
    /// of `X`, so a walk over it does not end by itself.
    Recursive(String, Type),
    /// A type variable. Two variables may have the same name.
    Variable(String),
    /// `All X<:B. T`, as the variable, the bound and the body.
    Universal(String, Type, Type),
    /// `{Some X<:B, T}`, as the variable, the bound and the body.
    Existential(String, Type, Type),
    /// The type of something that has an error.
    Unknown,
}

impl Type {
    pub(crate) fn new(types: Arc<Types>, id: TypeId) -> Type {
        Type { types, id }
    }

    /// The outermost form, with its parts.
    pub fn kind(&self) -> TypeKind {
        let part = |id| Type::new(Arc::clone(&self.types), id);
        let labelled = |parts: &Fields| {
            parts.iter().map(|(label, id)| (label.to_string(), part(id))).collect()
        };
        match *self.types.written(self.id) {
            typing::Type::Top => TypeKind::Top,
            typing::Type::Bot => TypeKind::Bot,
            typing::Type::Base(Base::Ground(ground)) => TypeKind::BuiltIn(ground.name().to_owned()),
            typing::Type::Base(Base::Declared(id)) => {
                TypeKind::Declared(self.types.declared[id].name.to_string())
            }
            typing::Type::Arrow(domain, result) => TypeKind::Function(part(domain), part(result)),
            typing::Type::Record(ref fields) => TypeKind::Record(labelled(fields)),
            typing::Type::Variant(ref cases) => TypeKind::Variant(labelled(cases)),
            typing::Type::Apply(constructor, argument) => {
                TypeKind::Applied(constructor.name().to_owned(), part(argument))
            }
            typing::Type::Combined(how, ref members) => {
                let members = members.iter().copied().map(part).collect();
                match how {
                    Combination::Intersection => TypeKind::Intersection(members),
                    Combination::Union => TypeKind::Union(members),
                }
            }
            typing::Type::Alias(ref spelling, _) => {
                let meaning =
                    part(self.types.meaning(self.id).expect("a checked type is complete"));
                match spelling {
                    Spelling::Name(..) => TypeKind::Abbreviation(self.to_string(), meaning),
                    Spelling::Rec(variable) => TypeKind::Recursive(variable.to_string(), meaning),
                }
            }
            typing::Type::Variable(variable) => TypeKind::Variable(variable.name.to_string()),
            typing::Type::Quantified(Quantified { quantifier, variable, bound, body }) => {
                let kind = match quantifier {
                    Quantifier::All => TypeKind::Universal,
                    Quantifier::Some => TypeKind::Existential,
                };
                kind(self.types.show(variable), part(bound), part(body))
            }
            typing::Type::Unknown => TypeKind::Unknown,
        }
    }
}

/// A text that would be longer than about a megabyte is cut short with `…`.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.types.show(self.id))
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Type({})", self.types.brief(self.id))
    }
}
