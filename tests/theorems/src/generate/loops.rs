//! Loops that stay in constant space only because a coercion drops a field.
//!
//! Each turn builds a state that holds the last one, at a supertype without the field that held the
//! one before. The holding goes through any mix of records, variants, lists, cells and closures.

use super::Generator;
use super::holders::HOLDERS;

/// So many turns that the states would fill several megabytes.
const TURNS: usize = 300_000;

/// The loop that some bytes stand for.
pub fn long_loop(bytes: &[u8]) -> String {
    let choices = &mut Generator::new(bytes).choices;
    let padding = &["a", "b", "c", "d", "e"][..choices.below(6)];
    let fields =
        |text: &str| padding.iter().map(|label| format!(", {label}{text}")).collect::<String>();
    let (mut ty, mut put, mut get) = ("View".to_owned(), "@".to_owned(), "@".to_owned());
    for _ in 0..choices.below(4) {
        let holder = &HOLDERS[choices.below(HOLDERS.len())];
        put = holder.put(&put, &ty);
        get = get.replace('@', &holder.get("@"));
        ty = holder.around(&ty);
        if choices.one_in(2) {
            put = format!("({put} as {ty})");
        }
    }
    let (view, state) = (format!("n:Nat{}", fields(":Nat")), format!("n=k{}", fields("=k")));
    let (first, next) = (put.replace('@', &format!("{{{state}}}")), put.replace('@', "s"));
    format!(
        "View = {{{view}}};
        State = {{{view}, old:{ty}}};
        letrec run : Nat -> State -> View = lambda k:Nat. lambda s:State.
          if k == 0 then {} else run (pred k) {{{state}, old={next}}};
        let k = {TURNS} in run k {{{state}, old={first}}};",
        get.replace('@', "s.old")
    )
}
