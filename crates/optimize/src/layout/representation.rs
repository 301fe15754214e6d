//! Chooses how each class of values is held. Data is immutable and has no identity, so whether it
//! is boxed cannot be observed.

use lsubc_base::{Ground, HashMap, IndexMap, descend};
use lsubc_machine::{MOST_RESULTS, Stride};

use super::words::{WordCounts, WordRange};
use crate::flow::{Case, Class, ClassType, Data, FieldKey, Flow, Tag};

/// The most words of an unboxed record.
const WIDEST_RECORD: usize = 6;
/// The most words of an unboxed variant, with its tag. Every case takes as much room as the widest.
const WIDEST_VARIANT: usize = 5;
const _: () = assert!(WIDEST_RECORD <= MOST_RESULTS && WIDEST_VARIANT <= MOST_RESULTS);

/// Where a flat variant keeps its tag.
pub const TAG: WordRange = WordRange { offset: WordCounts::NONE, words: WordCounts::INT };

#[derive(Debug)]
pub struct Representation {
    pub boxing: Boxing,
    /// The cases that are built. A case's index here is its tag at run time.
    pub cases: IndexMap<Tag, CaseLayout>,
}

/// Whether the values of a class are heap objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boxing {
    /// Unboxed. The cases share these words, with a [`TAG`] if there are several cases. A word that
    /// a case does not use is zero.
    Flat(WordCounts),
    /// Two cases: the empty one is null, and the other is an object.
    Nullable,
    /// An object with the tag in its header. The object of an empty case is static.
    Boxed,
}

/// Where the fields of one case lie. A field that nothing reads takes no room.
#[derive(Debug)]
pub struct CaseLayout {
    pub fields: IndexMap<FieldKey, WordRange>,
    pub words: WordCounts,
}

impl CaseLayout {
    fn make_room_for_tag(&mut self) {
        self.fields.values_mut().for_each(|place| place.offset = place.offset + TAG.words);
        self.words = self.words + TAG.words;
    }
}

pub struct Representations<'a> {
    pub flow: &'a Flow,
    chosen: HashMap<Class, Representation>,
    /// The classes whose fields are being measured, each with whether it has turned out to be
    /// recursive.
    in_progress: HashMap<Class, bool>,
}

impl<'a> Representations<'a> {
    pub fn choose(flow: &'a Flow) -> Self {
        let mut all =
            Representations { flow, chosen: HashMap::default(), in_progress: HashMap::default() };
        // In a cycle of classes, the class that is measured first gets boxed. Starting with the
        // variants lets their objects hold the cycle's records inline.
        let variants = flow.data().filter(|(_, data)| data.built().nth(1).is_some());
        for (class, _) in variants.chain(flow.data()) {
            all.measure(class);
        }
        all
    }

    /// The representation of a class of records, variants or closures.
    pub fn of(&self, class: Class) -> &Representation {
        &self.chosen[&self.flow.root(class)]
    }

    pub fn words(&self, class: Class) -> WordCounts {
        match self.flow.class_type(class) {
            ClassType::Unconstrained => WordCounts::NONE,
            ClassType::Scalar(Ground::Float) => WordCounts::FLOAT,
            ClassType::Scalar(Ground::String) | ClassType::Mutable(_) => WordCounts::POINTER,
            ClassType::Scalar(_) => WordCounts::INT,
            ClassType::Data(_) => match self.of(class).boxing {
                Boxing::Flat(words) => words,
                Boxing::Nullable | Boxing::Boxed => WordCounts::POINTER,
            },
        }
    }

    /// The room that a value takes in an array.
    pub fn stride(&self, class: Class) -> Stride {
        let words = self.words(class);
        let is_byte = match self.flow.class_type(class) {
            ClassType::Scalar(ground) => *ground == Ground::Bool,
            ClassType::Data(_) => {
                words == TAG.words && (2..=256).contains(&self.of(class).cases.len())
            }
            ClassType::Unconstrained | ClassType::Mutable(_) => false,
        };
        if is_byte { Stride::Byte } else { Stride::Words(words.len() as u32) }
    }

    fn measure(&mut self, class: Class) -> WordCounts {
        let class = self.flow.root(class);
        if let Some(recursive) = self.in_progress.get_mut(&class) {
            *recursive = true;
            return WordCounts::POINTER;
        }
        if let ClassType::Data(data) = self.flow.class_type(class)
            && !self.chosen.contains_key(&class)
        {
            let representation = descend(|| self.represent(class, data));
            self.chosen.insert(class, representation);
        }
        self.words(class)
    }

    fn represent(&mut self, class: Class, data: &Data) -> Representation {
        self.in_progress.insert(class, false);
        let mut cases: IndexMap<_, _> =
            data.built().map(|(tag, case)| (tag, self.contents(case))).collect();
        let recursive = self.in_progress.remove(&class) == Some(true);
        let shared = cases.values().fold(WordCounts::NONE, |words, case| words.union(case.words));
        let empty = cases.values().filter(|case| case.words == WordCounts::NONE).count();
        let boxing = match cases.len() {
            0 | 1 if !recursive && shared.len() <= WIDEST_RECORD => Boxing::Flat(shared),
            2.. if !recursive && (shared + TAG.words).len() <= WIDEST_VARIANT => {
                cases.values_mut().for_each(CaseLayout::make_room_for_tag);
                Boxing::Flat(shared + TAG.words)
            }
            2 if empty == 1 => Boxing::Nullable,
            _ => Boxing::Boxed,
        };
        Representation { boxing, cases }
    }

    fn contents(&mut self, case: &Case) -> CaseLayout {
        let mut contents = CaseLayout { fields: IndexMap::default(), words: WordCounts::NONE };
        for (&key, field) in case.fields.iter().filter(|(_, field)| field.read) {
            let words = self.measure(field.class);
            contents.fields.insert(key, WordRange { offset: contents.words, words });
            contents.words = contents.words + words;
        }
        contents
    }
}
