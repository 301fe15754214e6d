//! The values that paths are compared on: all those of a small finite type, and otherwise samples,
//! simplest first.

use std::rc::Rc;

use lsubc_base::{Ground, HashMap, Literal, descend};
use lsubc_reference::sandbox::{Contents, Outcome, Trials, Value, first_type_of};
use lsubc_typing::{Base, BindingId, Combination, Constructor, Declared, Fields, Type, TypeId};

use super::grounds::{self, EXACT, Random};

/// The most values of a finite type that are all tried.
const MOST_VALUES: usize = 1 << 16;

/// The most samples of any other record or variant type.
pub(super) const MOST_SAMPLES: usize = 1 << 12;

/// The most fields that the samples of one record type have together.
const MOST_FIELDS: usize = 1 << 20;

/// How many records or lists are put together at random.
const MIXTURES: usize = 256;

/// How often a sample may go round the cycle of a recursive type.
const TURNS: usize = 3;

#[derive(Clone)]
pub(super) struct Sample {
    pub(super) value: Value,
    /// Whether it holds a number past ±2⁵³.
    pub(super) is_huge: bool,
}

#[derive(Default)]
pub(super) struct Samples {
    pub(super) values: Vec<Sample>,
    /// Whether the type has no other values.
    pub(super) is_exhaustive: bool,
    /// Whether some values have no sample because they would hold a function, a cell, an array or a
    /// channel, or belong to an intersection that no sample fits.
    pub(super) is_incomplete: bool,
}

pub(super) struct Sampler {
    literals: Vec<Literal>,
    random: Random,
    known: Table,
    /// The turn that is being made, while a recursive type is sampled.
    turn: Option<Turn>,
}

type Table = HashMap<TypeId, Rc<Samples>>;

/// One pass over a recursive type. Where the type meets itself, it takes the samples of the pass
/// before, so each pass nests them one level deeper.
#[derive(Default)]
struct Turn {
    previous: Table,
    current: Table,
}

impl Sampler {
    /// The literals are those of the code that the samples will meet.
    pub(super) fn new(literals: Vec<Literal>) -> Sampler {
        Sampler { literals, random: Random::new(), known: Table::default(), turn: None }
    }

    pub(super) fn of(&mut self, trials: &mut Trials, ty: TypeId) -> Rc<Samples> {
        let types = trials.program.types();
        let ty = types.plain(types.normal(ty));
        if let Some(known) = self.known.get(&ty) {
            return known.clone();
        }
        if types.is_recursive(ty) && self.turn.is_some() {
            return self.in_turn(trials, ty);
        }
        let outer = self.turn.take();
        let samples = match types.is_recursive(ty) {
            true => self.recursive(trials, ty),
            false => descend(|| self.make(trials, ty)),
        };
        self.turn = outer;
        self.known.entry(ty).or_insert(Rc::new(samples)).clone()
    }

    fn recursive(&mut self, trials: &mut Trials, ty: TypeId) -> Samples {
        let mut last = Rc::default();
        for _ in 0..=TURNS {
            let previous = self.turn.take().unwrap_or_default().current;
            self.turn = Some(Turn { previous, current: Table::default() });
            last = self.in_turn(trials, ty);
        }
        let is_incomplete = last.is_incomplete || last.values.is_empty();
        Samples { values: last.values.clone(), is_exhaustive: false, is_incomplete }
    }

    fn in_turn(&mut self, trials: &mut Trials, ty: TypeId) -> Rc<Samples> {
        let Turn { previous, current } = self.turn.get_or_insert_default();
        if let Some(samples) = current.get(&ty) {
            return samples.clone();
        }
        current.insert(ty, previous.get(&ty).cloned().unwrap_or_default());
        let samples = Rc::new(descend(|| self.make(trials, ty)));
        self.turn.get_or_insert_default().current.insert(ty, samples.clone());
        samples
    }

    fn make(&mut self, trials: &mut Trials, ty: TypeId) -> Samples {
        let types = trials.program.types();
        match *types.head(ty) {
            Type::Base(Base::Ground(ground)) => self.ground(ground),
            Type::Base(Base::Declared(id)) => self.declared(trials, ty, types.declared[id]),
            Type::Record(ref fields) => self.records(trials, ty, fields),
            Type::Variant(ref cases) => self.variants(trials, ty, cases),
            Type::Apply(Constructor::List, element) => self.lists(trials, ty, element),
            Type::Combined(Combination::Union, ref sides) => self.members(trials, sides),
            Type::Combined(Combination::Intersection, ref parts) => self.common(trials, ty, parts),
            Type::Top => {
                let values = interleave(&Ground::ALL.map(|ground| Rc::new(self.ground(ground))))
                    .map(|(_, sample)| sample.clone())
                    .collect();
                Samples { values, ..Samples::default() }
            }
            Type::Bot => Samples { is_exhaustive: true, ..Samples::default() },
            Type::Arrow(..)
            | Type::Apply(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Samples { is_incomplete: true, ..Samples::default() },
        }
    }

    fn ground(&self, ground: Ground) -> Samples {
        let values = grounds::values(ground, &self.literals).into_iter().map(|value| {
            let is_huge = match value {
                Value::Nat(number) | Value::Int(number) => !(-EXACT..=EXACT).contains(&number),
                Value::Float(number) => number.abs() > EXACT as f64,
                Value::Unit | Value::Bool(_) | Value::String(_) | Value::Object(_) => false,
            };
            Sample { value, is_huge }
        });
        let is_exhaustive = matches!(ground, Ground::Unit | Ground::Bool);
        Samples { values: values.collect(), is_exhaustive, is_incomplete: false }
    }

    /// A nominal type has the samples of what it wraps that pass its `where`.
    fn declared(&mut self, trials: &mut Trials, ty: TypeId, declared: Declared) -> Samples {
        let wrapped = self.of(trials, declared.representation.unwrap_or(TypeId::BOT));
        let mut samples = Samples { values: Vec::new(), ..*wrapped };
        for sample in &wrapped.values {
            match declared.predicate.map(|predicate| ask(trials, predicate, sample)) {
                None | Some(Outcome::Gave(true)) => {
                    samples.values.push(sample.inside(ty, Contents::Nominal));
                }
                Some(Outcome::OutOfSteps) => samples.is_exhaustive = false,
                Some(Outcome::Gave(false) | Outcome::Failed(_)) => {}
            }
        }
        trials.restore_limit();
        samples
    }

    fn records(&mut self, trials: &mut Trials, ty: TypeId, fields: &Fields) -> Samples {
        let parts: Vec<_> = fields.items().map(|field| self.of(trials, field)).collect();
        let sizes: Vec<_> = parts.iter().map(|part| part.values.len()).collect();
        let is_finite = parts.iter().all(|part| part.is_exhaustive);
        let room = if is_finite { MOST_VALUES } else { MOST_SAMPLES };
        let room = room.min(MOST_FIELDS / sizes.len().max(1));
        let fits = product(&sizes) <= room;
        let values = self.choices(&sizes, room).into_iter().map(|choice| {
            let fields = parts.iter().zip(choice).map(|(part, index)| &part.values[index]);
            Sample::joining(fields, |values| Value::object(ty, Contents::Record(values)))
        });
        let is_incomplete = parts.iter().any(|part| part.is_incomplete);
        Samples { values: values.collect(), is_exhaustive: is_finite && fits, is_incomplete }
    }

    /// At most `room` ways to choose an index below each size: all of them, if they fit.
    pub(super) fn choices(&mut self, sizes: &[usize], room: usize) -> Vec<Vec<usize>> {
        if product(sizes) <= room {
            combinations(sizes).collect()
        } else {
            self.selection(sizes, room)
        }
    }

    /// Some ways to choose a sample for each field: every mix of the simplest, random mixes, and
    /// then each sample in each field alone and in all at once.
    fn selection(&mut self, sizes: &[usize], room: usize) -> Vec<Vec<usize>> {
        let simplest: Vec<_> = sizes.iter().map(|&size| size.min(4)).collect();
        let mixtures = (0..MIXTURES).map(|round| {
            // Early rounds keep to simple samples, which a narrow `where` more often accepts.
            sizes.iter().map(|&size| self.random.below(size.min(4 + round * round / 32))).collect()
        });
        let sweeps = (1..sizes.iter().copied().max().unwrap_or(0)).flat_map(|index| {
            let alone =
                (0..sizes.len()).filter(move |&field| index < sizes[field]).map(move |field| {
                    (0..sizes.len()).map(|each| if each == field { index } else { 0 }).collect()
                });
            alone.chain([sizes.iter().map(|size| index % size).collect()])
        });
        let choices = combinations(&simplest).take(MIXTURES).chain(mixtures).chain(sweeps);
        choices.take(room.min(MOST_SAMPLES)).collect()
    }

    fn variants(&mut self, trials: &mut Trials, ty: TypeId, cases: &Fields) -> Samples {
        let parts: Vec<_> = cases.items().map(|case| self.of(trials, case)).collect();
        let labels: Vec<_> = cases.labels().collect();
        let (is_exhaustive, room) = room_for_alternatives(&parts);
        let values = interleave(&parts).take(room).map(|(case, sample)| {
            sample.inside(ty, |payload| Contents::Variant(labels[case], payload))
        });
        let is_incomplete = parts.iter().any(|part| part.is_incomplete);
        Samples { values: values.collect(), is_exhaustive, is_incomplete }
    }

    /// The samples of all the members of a combination.
    fn members(&mut self, trials: &mut Trials, members: &[TypeId]) -> Samples {
        let parts: Vec<_> = members.iter().map(|&member| self.of(trials, member)).collect();
        let (is_exhaustive, room) = room_for_alternatives(&parts);
        let values = interleave(&parts).take(room).map(|(_, sample)| sample.clone());
        let is_incomplete = parts.iter().any(|part| part.is_incomplete);
        Samples { values: values.collect(), is_exhaustive, is_incomplete }
    }

    /// The samples of an intersection are those samples of its parts that belong to all of them.
    /// They are never exhaustive, as a value may be of any type below the parts.
    fn common(&mut self, trials: &mut Trials, ty: TypeId, parts: &[TypeId]) -> Samples {
        let Samples { mut values, is_incomplete, .. } = self.members(trials, parts);
        values.retain(|sample| {
            let holder = trials.run(|machine| {
                Ok(first_type_of(machine.program, machine.evaluator, &sample.value, &[ty]))
            });
            matches!(holder, Outcome::Gave(Some(_)))
        });
        Samples { is_incomplete: is_incomplete || values.is_empty(), values, is_exhaustive: false }
    }

    /// The empty list, each sample alone, and longer lists at random.
    fn lists(&mut self, trials: &mut Trials, ty: TypeId, element: TypeId) -> Samples {
        let elements = self.of(trials, element);
        let count = elements.values.len().min(MOST_SAMPLES);
        let longer = (0..MIXTURES).filter(|_| count > 0).map(|round| {
            (0..2 + round / 16).map(|_| self.random.below(count.min(4 + round))).collect()
        });
        let choices = [Vec::new()].into_iter().chain((0..count).map(|index| vec![index]));
        let values = choices.chain(longer).map(|choice| {
            let items = choice.into_iter().map(|index| &elements.values[index]);
            Sample::joining(items, |items| Value::list(ty, items.into_iter()))
        });
        Samples {
            values: values.collect(),
            is_exhaustive: false,
            is_incomplete: elements.is_incomplete,
        }
    }
}

impl Sample {
    fn inside(&self, ty: TypeId, contents: impl FnOnce(Value) -> Contents) -> Sample {
        Sample { value: Value::object(ty, contents(self.value.clone())), is_huge: self.is_huge }
    }

    fn joining<'a>(
        parts: impl Iterator<Item = &'a Sample> + Clone,
        build: impl FnOnce(Vec<Value>) -> Value,
    ) -> Sample {
        let is_huge = parts.clone().any(|part| part.is_huge);
        Sample { value: build(parts.map(|part| part.value.clone()).collect()), is_huge }
    }
}

fn ask(trials: &mut Trials, predicate: BindingId, sample: &Sample) -> Outcome<bool> {
    let span = trials.span;
    trials.run(|machine| {
        let verdict = machine.apply(predicate, sample.value.clone(), span)?;
        Ok(matches!(machine.convert(verdict, TypeId::BOOL, span)?, Value::Bool(true)))
    })
}

/// Whether all the values of the cases of a variant or the sides of a union can be tried, and how
/// many samples to take.
fn room_for_alternatives(parts: &[Rc<Samples>]) -> (bool, usize) {
    let count: usize = parts.iter().map(|part| part.values.len()).sum();
    let is_exhaustive = count <= MOST_VALUES && parts.iter().all(|part| part.is_exhaustive);
    (is_exhaustive, if is_exhaustive { count } else { MOST_SAMPLES.max(parts.len()) })
}

fn product(sizes: &[usize]) -> usize {
    sizes.iter().fold(1, |product, &size| product.saturating_mul(size))
}

/// Every way to choose an index below each size.
fn combinations(sizes: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (0..product(sizes)).map(move |mut number| {
        let digit = |&size: &usize| {
            let digit = number % size;
            number /= size;
            digit
        };
        sizes.iter().map(digit).collect()
    })
}

/// The first sample of each part, then the second of each, and so on, with the number of its part.
fn interleave(parts: &[Rc<Samples>]) -> impl Iterator<Item = (usize, &Sample)> {
    let longest = parts.iter().map(|part| part.values.len()).max().unwrap_or(0);
    (0..longest).flat_map(move |index| {
        let numbered = parts.iter().enumerate();
        numbered.filter_map(move |(number, part)| Some((number, part.values.get(index)?)))
    })
}
