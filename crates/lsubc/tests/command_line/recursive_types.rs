//! What recursive types cost, in memory and in the work of the checker.

use crate::folder::{Folder, Outcome};

/// Runs `main.lam` as native code, and gives its output and the bytes that it allocated.
fn allocation(program: &str) -> (String, u64) {
    let Outcome { stdout, stderr, .. } = Folder::with(program).lsubc("run --stats main.lam");
    let bytes = stderr.lines().find_map(|line| line.strip_prefix("allocated: ")).expect(&stderr);
    (stdout, bytes.replace(|c: char| !c.is_ascii_digit(), "").parse().unwrap())
}

const LISTS: &str = "
    letrec Seq A = <nil:Unit, cons:{A, Seq A}>;
    letrec upTo : Nat -> Seq Nat = lambda n:Nat.
      if n == 0 then <nil=unit> else <cons={n, upTo (pred n)}>;
    letrec sum : Float -> Seq Float -> Float = lambda total:Float. lambda s:Seq Float.
      case s of <nil=_> ==> total | <cons=c> ==> sum (total + c.1) c.2;";

#[test]
fn widening_a_tree_copies_nothing() {
    let program = |parameter: &str| {
        format!(
            "Tree = Rec T. <leaf:Nat, node:{{left:T, right:T, size:Nat}}>;
            Wide = Rec T. <leaf:Int, node:{{left:T, right:T}}, gap:Unit>;
            letrec grow : Nat -> Tree = lambda n:Nat. if n == 0 then <leaf=1>
              else <node={{left=grow (pred n), right=grow (pred n), size=n}}>;
            letrec sum : {parameter} -> Int = lambda t:{parameter}.
              case t of <leaf=n> ==> n | <node=n> ==> sum n.left + sum n.right | _ ==> 0;
            sum (grow 19)"
        )
    };
    let widened = allocation(&program("Wide"));
    assert_eq!(widened.0, "524288 : Int\n");
    assert_eq!(widened, allocation(&program("Tree")));
}

#[test]
fn a_list_of_ones_own_is_as_small_as_the_built_in_one() {
    let built_in = "
        letrec upTo : Nat -> List Nat = lambda n:Nat. if n == 0 then [] else n :: upTo (pred n);
        letrec sum : Float -> List Float -> Float = lambda total:Float. lambda s:List Float.
          case s of [] ==> total | x :: rest ==> sum (total + x) rest;";
    let [own, built_in] =
        [LISTS, built_in].map(|text| allocation(&format!("{text} sum 0 (upTo 100000)")));
    assert_eq!(own, built_in);
}

#[test]
fn converting_a_long_list_takes_no_stack() {
    let folder = Folder::with(format!("{LISTS} sum 0 (upTo 10000000)"));
    Outcome::of(folder.command("run main.lam").env("LSUBC_MAX_STACK", "64K"))
        .prints("50000005000000.0 : Float\n");
}

#[test]
fn widening_a_literal_variant_leaves_no_coercion() {
    let outcome = Folder::with(format!("{LISTS} upTo 1")).lsubc("run --stats main.lam");
    assert!(outcome.stderr.contains("inserted, 0 remaining"), "{outcome:?}");
}

/// Checks a coercion from the first type to the second.
fn raise(definitions: &str, sub: &str, sup: &str) -> Outcome {
    Folder::with(format!("{definitions} f = lambda x:{sub}. x as ({sup}); true"))
        .lsubc("run --interpret main.lam")
}

#[test]
fn a_large_group_is_below_a_widened_copy() {
    let group = |name: &str, number: &str| {
        let member = |n: usize| {
            let [a, b] = [n + 1, 7 * n].map(|next| next % 200);
            format!("{name}{n} = <n{n}:{number}, pair:{{{name}{a}, {name}{b}}}>")
        };
        format!("letrec {};", (0..200).map(member).collect::<Vec<_>>().join(", "))
    };
    raise(&(group("A", "Nat") + &group("B", "Float")), "A0", "B0").prints("true : Bool\n");
}

/// A cycle of that length, which no shorter cycle equals.
fn cycle(length: usize, first: &str, others: &str) -> String {
    format!("Rec X. {first} -> {}X", format!("{others} -> ").repeat(length - 1))
}

#[test]
fn cycles_of_coprime_lengths_are_compared_pair_by_pair() {
    raise("", &cycle(97, "Top", "Float"), &cycle(101, "Nat", "Int")).prints("true : Bool\n");
    let refusal = raise("", &cycle(997, "Top", "Float"), &cycle(1009, "Nat", "Int"));
    assert_eq!(refusal.status, Some(1));
    assert!(refusal.stderr.contains("the limit is 250000"), "{refusal:?}");
}

#[test]
fn nested_binders_may_use_all_the_outer_variables() {
    let nest = |number: &str| {
        (0..40).rfold(number.to_string(), |inner, depth| {
            let outer: String = (0..=depth).map(|n| format!("X{n}, ")).collect();
            format!("Rec X{depth}. {{{outer}{inner}}}")
        })
    };
    raise("", &nest("Nat"), &nest("Float")).prints("true : Bool\n");
}

#[test]
fn abbreviations_that_double_in_size_reach_a_limit() {
    let double = |n: usize| format!("D{} X = D{n} (D{n} X);", n + 1);
    let chain: String = (0..40).map(double).collect();
    let refusal = Folder::with(format!("D0 X = {{X, X}}; {chain}")).lsubc("check main.lam");
    assert_eq!(refusal.status, Some(1));
    assert!(refusal.stderr.contains("the limit is 200000"), "{refusal:?}");
}
