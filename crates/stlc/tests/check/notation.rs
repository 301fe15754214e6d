//! Reads the target's types from text such as `{a:List Nat, b:Bool} -> Unit`.

use lsubc_base::{Ground, Labelled, Symbol};
use lsubc_stlc::{Type, TypeId, Types};

/// A name that is not built in is an opaque type. The fields of a record or a variant have no
/// commas or arrows of their own.
pub fn parse(types: &mut Types, text: &str) -> TypeId {
    let text = text.trim();
    let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let ty = if let Some((domain, result)) = text.split_once("->") {
        Type::Arrow(parse(types, domain), parse(types, result))
    } else if let Some(fields) = between('{', '}') {
        Type::Record(labelled(types, fields))
    } else if let Some(cases) = between('<', '>') {
        Type::Variant(labelled(types, cases))
    } else {
        match text.split_once(' ') {
            Some(("Ref", argument)) => Type::Ref(parse(types, argument)),
            Some(("List", argument)) => Type::List(parse(types, argument)),
            Some(("Array", argument)) => Type::Array(parse(types, argument)),
            Some(("Chan", argument)) => Type::Channel(parse(types, argument)),
            Some(_) => panic!("`{text}` is not a type"),
            None => named(text),
        }
    };
    types.intern(ty)
}

fn labelled(types: &mut Types, text: &str) -> Labelled<TypeId> {
    let fields = text.split(',').map(|field| field.split_once(':').unwrap());
    fields.map(|(label, ty)| (Symbol::new(label.trim()), parse(types, ty))).collect()
}

fn named(name: &str) -> Type {
    match Ground::ALL.into_iter().find(|ground| format!("{ground:?}") == name) {
        Some(ground) => Type::Ground(ground),
        None if name == "Empty" => Type::Empty,
        None if name == "Dynamic" => Type::Dynamic,
        None => Type::Opaque(Symbol::new(name)),
    }
}
