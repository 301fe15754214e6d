//! Loops that stay in constant space only because a coercion drops a field.
//!
//! Each turn builds a state that holds the last one, at a supertype without the field that held the
//! one before. The holding goes through any mix of records, variants, lists, cells and closures.

use super::Generator;

/// So many turns that the states would fill several megabytes.
const TURNS: usize = 300_000;

/// A way to hold a value. `@` stands for its type, for the value, and for the holder. In `put`,
/// `HELD` stands for its type.
struct Holder {
    ty: &'static str,
    put: &'static str,
    get: &'static str,
}

const HOLDERS: [Holder; 11] = [
    Holder { ty: "{held:@}", put: "{held=@}", get: "@.held" },
    Holder { ty: "(List @)", put: "[@]", get: "(head @)" },
    Holder {
        ty: "<some:@, none:Unit>",
        put: "<some=@>",
        get: "(case @ of <some=v> ==> v | _ ==> error)",
    },
    Holder { ty: "(Unit -> @)", put: "(let v = @ in lambda _:Unit. v)", get: "(@ unit)" },
    Holder {
        ty: "(Nat -> @)",
        put: "(let v = @ in letrec f : Nat -> HELD = lambda n:Nat. if n == 0 then v else f 0 in f)",
        get: "(@ 1)",
    },
    Holder { ty: "(Ref @)", put: "(ref (@ as HELD))", get: "(!@)" },
    Holder { ty: "(Source @)", put: "(ref @)", get: "(!@)" },
    Holder { ty: "(Array @)", put: "(array 1 (@ as HELD))", get: "@.(0)" },
    Holder { ty: "(Input @)", put: "(let c = chan[HELD] unit in (send c @; c))", get: "(recv @)" },
    Holder { ty: r"({u:@} \/ {u:@, v:Nat})", put: "{u=@}", get: "@.u" },
    Holder { ty: "{Nat, @}", put: "{1, @}", get: "@.2" },
];

/// The loop that some bytes stand for.
pub fn long_loop(bytes: &[u8]) -> String {
    let choices = &mut Generator::new(bytes).choices;
    let padding = &["a", "b", "c", "d", "e"][..choices.below(6)];
    let fields =
        |text: &str| padding.iter().map(|label| format!(", {label}{text}")).collect::<String>();
    let (mut ty, mut put, mut get) = ("View".to_owned(), "@".to_owned(), "@".to_owned());
    for _ in 0..choices.below(4) {
        let holder = &HOLDERS[choices.below(HOLDERS.len())];
        put = holder.put.replace("HELD", &ty).replace('@', &put);
        get = get.replace('@', holder.get);
        ty = holder.ty.replace('@', &ty);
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
