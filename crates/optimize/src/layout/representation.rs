//! Chooses how each class of values is held. Data is immutable and has no identity, so whether it
//! is boxed cannot be observed.

use lsubc_base::{Ground, HashMap, IndexMap, descend};
use lsubc_machine::{MOST_RESULTS, Stride};

use super::words::{Place, Words};
use crate::flow::{Case, Class, Data, Flow, Key, Shape, Tag};

/// The most words of an unboxed record.
const WIDEST_RECORD: usize = 6;
/// The most words of an unboxed variant, with its tag. Every case pays for the widest.
const WIDEST_VARIANT: usize = 5;
const _: () = assert!(WIDEST_RECORD <= MOST_RESULTS && WIDEST_VARIANT <= MOST_RESULTS);

/// Where a flat variant keeps its tag.
pub const TAG: Place = Place { offset: Words::NONE, words: Words::INT };

#[derive(Debug)]
pub struct Representation {
    pub form: Form,
    /// Only those that are built. A case's index here is its tag at run time.
    pub cases: IndexMap<Tag, Contents>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The words themselves, shared among the cases, with a [`TAG`] if there are several. Those
    /// that a case does not use are zero.
    Flat(Words),
    /// Two cases: the empty one is null, and the other is an object.
    Nullable,
    /// An object with the tag in its header. That of an empty case is static.
    Boxed,
}

/// The fields of one case that something reads.
#[derive(Debug)]
pub struct Contents {
    pub fields: IndexMap<Key, Place>,
    pub words: Words,
}

impl Contents {
    fn make_room_for_tag(&mut self) {
        self.fields.values_mut().for_each(|place| place.offset = place.offset + TAG.words);
        self.words = self.words + TAG.words;
    }
}

pub struct Representations<'a> {
    pub flow: &'a Flow,
    chosen: HashMap<Class, Representation>,
    /// The classes whose fields are being measured, and whether each was met among them.
    open: HashMap<Class, bool>,
}

impl<'a> Representations<'a> {
    pub fn choose(flow: &'a Flow) -> Self {
        let mut all =
            Representations { flow, chosen: HashMap::default(), open: HashMap::default() };
        // A cycle is boxed where it is entered. Entering at a variant lets its objects hold the
        // records of the cycle inline.
        let variants = flow.data().filter(|(_, data)| data.built().nth(1).is_some());
        for (class, _) in variants.chain(flow.data()) {
            all.measure(class);
        }
        all
    }

    /// Of a class of data.
    pub fn of(&self, class: Class) -> &Representation {
        &self.chosen[&self.flow.root(class)]
    }

    pub fn words(&self, class: Class) -> Words {
        match self.flow.shape(class) {
            Shape::Blank => Words::NONE,
            Shape::Scalar(Ground::Float) => Words::FLOAT,
            Shape::Scalar(Ground::String) | Shape::Mutable(_) => Words::POINTER,
            Shape::Scalar(_) => Words::INT,
            Shape::Data(_) => match self.of(class).form {
                Form::Flat(words) => words,
                Form::Nullable | Form::Boxed => Words::POINTER,
            },
        }
    }

    /// The room that a value takes in an array.
    pub fn stride(&self, class: Class) -> Stride {
        let words = self.words(class);
        let is_byte = match self.flow.shape(class) {
            Shape::Scalar(ground) => *ground == Ground::Bool,
            Shape::Data(_) => words == TAG.words && (2..=256).contains(&self.of(class).cases.len()),
            Shape::Blank | Shape::Mutable(_) => false,
        };
        if is_byte { Stride::Byte } else { Stride::Words(words.len() as u32) }
    }

    fn measure(&mut self, class: Class) -> Words {
        let class = self.flow.root(class);
        if let Some(recursive) = self.open.get_mut(&class) {
            *recursive = true;
            return Words::POINTER;
        }
        if let Shape::Data(data) = self.flow.shape(class)
            && !self.chosen.contains_key(&class)
        {
            let representation = descend(|| self.represent(class, data));
            self.chosen.insert(class, representation);
        }
        self.words(class)
    }

    fn represent(&mut self, class: Class, data: &Data) -> Representation {
        self.open.insert(class, false);
        let mut cases: IndexMap<_, _> =
            data.built().map(|(tag, case)| (tag, self.contents(case))).collect();
        let recursive = self.open.remove(&class) == Some(true);
        let shared = cases.values().fold(Words::NONE, |words, case| words.union(case.words));
        let empty = cases.values().filter(|case| case.words == Words::NONE).count();
        let form = match cases.len() {
            0 | 1 if !recursive && shared.len() <= WIDEST_RECORD => Form::Flat(shared),
            2.. if !recursive && (shared + TAG.words).len() <= WIDEST_VARIANT => {
                cases.values_mut().for_each(Contents::make_room_for_tag);
                Form::Flat(shared + TAG.words)
            }
            2 if empty == 1 => Form::Nullable,
            _ => Form::Boxed,
        };
        Representation { form, cases }
    }

    fn contents(&mut self, case: &Case) -> Contents {
        let mut contents = Contents { fields: IndexMap::default(), words: Words::NONE };
        for (&key, field) in case.fields.iter().filter(|(_, field)| field.read) {
            let words = self.measure(field.class);
            contents.fields.insert(key, Place { offset: contents.words, words });
            contents.words = contents.words + words;
        }
        contents
    }
}
