//! The standard library's sorts, map and table against Rust's own.

use std::collections::BTreeMap;

use lsubc_theorems::{Subject, seeded};
use proptest::prelude::*;

/// Sets a key to a value, or removes it.
type Change = (i64, Option<u8>);

fn changes() -> impl Strategy<Value = Vec<Change>> {
    prop::collection::vec((-40..40_i64, prop::option::weighted(0.65, any::<u8>())), 0..200)
}

/// As the language spells a list of pairs.
fn pairs(pairs: impl IntoIterator<Item = (i64, i64)>) -> String {
    let pairs: Vec<_> =
        pairs.into_iter().map(|(one, other)| format!("{{{one}, {other}}}")).collect();
    format!("[{}]", pairs.join(", "))
}

/// Checks the values that a program's terms print, both interpreted and compiled. The program can use
/// the list `input`, and the order `byKey`.
fn check(input: String, program: &str, expected: &[String]) -> Result<(), TestCaseError> {
    let text = format!(
        "import \"std/list\";
         input : List {{Int, Int}} = {input};
         byKey = lambda a:{{Int}}. lambda b:{{Int}}. a.1 < b.1;
         {program}"
    );
    let subject = Subject::new(&text).map_err(TestCaseError::fail)?;
    for outcome in [subject.by_reference(), subject.by_jit(true, false)] {
        prop_assert_eq!(outcome.failure, None);
        let values: Vec<_> =
            outcome.output.lines().map(|line| line.split(" : ").next().unwrap()).collect();
        prop_assert_eq!(values, expected);
    }
    Ok(())
}

/// `collection` defines `set`, `remove`, `lookUp` and `entries`, and `isSound` for its invariant. The key
/// of each change is looked up before it is made. In `input` and in the results, -1 stands for no value.
fn check_against_model(changes: &[Change], collection: &str) -> Result<(), TestCaseError> {
    let mut model = BTreeMap::new();
    let found = pairs(changes.iter().map(|&(key, value)| {
        let before = match value {
            Some(value) => model.insert(key, i64::from(value)),
            None => model.remove(&key),
        };
        (key, before.unwrap_or(-1))
    }));
    let input = pairs(changes.iter().map(|&(key, value)| (key, value.map_or(-1, i64::from))));
    let program = format!(
        "{collection}
         map (lambda change:{{Int, Int}}.
           let {{key, value}} = change in
           let before = case lookUp key of <some=old> ==> old | <none=_> ==> -1 in
           (if value < 0 then remove key else set key value;
            if isSound unit then {{key, before}} else error)) input;
         entries unit;"
    );
    check(input, &program, &[found, pairs(model)])
}

const MAP: &str = "
    import \"std/map\";
    state = ref (emptyMap [Int] [Int] (lambda a:Int. lambda b:Int. a < b));
    set = lambda key:Int. lambda value:Int. state := mapInsert key value !state;
    remove = lambda key:Int. state := mapRemove key !state;
    lookUp = lambda key:Int. mapFind key !state;
    entries = lambda _:Unit. mapToList !state;
    letrec balancedHeight : MapTree Int Int -> Nat = lambda tree:MapTree Int Int.
      case tree of
        <leaf=_> ==> 0
      | <node=n> ==>
          let {l, r} = {balancedHeight n.left, balancedHeight n.right} in
          if (l - r) * (l - r) <= 1 && n.height == succ (if l < r then r else l) then n.height else error;
    isSound = lambda _:Unit. balancedHeight (!state).tree >= 0;";

/// The hash makes keys collide, and is often negative.
const TABLE: &str = "
    import \"std/table\";
    table = newTable [Int] [Int] (lambda key:Int. div key 3) (lambda a:Int. lambda b:Int. a == b);
    set = lambda key:Int. lambda value:Int.
      if value % 2 == 0 then tableSet key value table else tableUpdate key 0 (lambda _:Int. value) table;
    remove = lambda key:Int. tableRemove key table;
    lookUp = lambda key:Int. tableFind key table;
    entries = lambda _:Unit. sort byKey (tableToList table);
    isSound = lambda _:Unit. tableSize table == listLength (tableToList table);";

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn both_sorts_are_stable(keys in prop::collection::vec(-9..9_i64, 0..70)) {
        let mut items: Vec<_> = keys.into_iter().zip(0..).collect();
        let input = pairs(items.clone());
        items.sort_by_key(|&(key, _)| key);
        let program = "import \"std/array\"; sort byKey input;
            let elements = arrayFromList input in (arraySort byKey elements; arrayToList elements);";
        check(input, program, &[pairs(items.clone()), pairs(items)])?;
    }

    #[test]
    fn the_map_acts_as_its_model_and_stays_balanced(changes in changes()) {
        check_against_model(&changes, MAP)?;
    }

    #[test]
    fn the_table_acts_as_its_model(changes in changes()) {
        check_against_model(&changes, TABLE)?;
    }
}
