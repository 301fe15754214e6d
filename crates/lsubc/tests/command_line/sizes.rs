//! Large programs run, and messages about them stay small.

use crate::folder::{Folder, RUNS};

#[track_caller]
fn runs(program: &str, expected: &str) {
    let folder = Folder::with(program);
    for run in RUNS {
        folder.lsubc(&format!("{run} main.lam")).prints(expected);
    }
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[test]
fn a_long_chain_of_lets() {
    runs(&format!("let n = 0 in {} n", "let n = n + 1 in ".repeat(5000)), "5000 : Nat\n");
}

#[test]
fn a_long_sequence() {
    runs(&format!("n = ref 0; ({} !n)", "n := !n + 1; ".repeat(5000)), "5000 : Nat\n");
}

#[test]
fn a_long_sum() {
    runs(&format!("(lambda n:Nat. 0 {}) 1", "+ n ".repeat(5000)), "5000 : Nat\n");
}

#[test]
fn a_long_chain_of_conditions() {
    let tests = numbered(2000, |n| format!("if n == {n} then {} else ", 2 * n));
    runs(&format!("double = lambda n:Nat. {tests} 0; double 1999"), "3998 : Nat\n");
}

#[test]
fn a_long_chain_of_conditions_that_each_add_a_label() {
    let tests = numbered(2000, |n| format!("if n == {n} then <l{n}=n> else "));
    let pick = format!("pick = lambda n:Nat. {tests} <l7=0.5>");
    runs(&format!("{pick}; case pick 7 of <l7=x> ==> x | _ ==> 0"), "7.0 : Float\n");
}

#[test]
fn a_long_list() {
    let items = numbered(20_000, |n| format!(", {n}"));
    runs(&format!("head (tail [0.5{items}])"), "1.0 : Float\n");
}

#[test]
fn the_items_of_a_long_list_use_what_is_around_them_in_order() {
    let items = numbered(1000, |n| format!(", (c := !c + div 1 (k + 1 - {n} % 900); twice !c)"));
    let list = "let c : Ref Int = ref 0 in let twice = lambda n:Int. k + 2 * n in";
    let sum =
        "letrec sum:List Int -> Int = lambda l:List Int. case l of [] ==> 0 | h::t ==> h + sum t";
    let f = format!("f = lambda k:Nat. {list} try sum [0{items}] with -!c");
    runs(&format!("{sum}; {f}; {{f 898, f 899}}"), "{-1, 899204} : {Int, Int}\n");
}

#[test]
fn a_long_list_whose_items_each_add_a_label_within() {
    let items = numbered(2000, |n| format!(", {{a=<l{n}={n}>}}"));
    runs(
        &format!("case (head [{{a=<l9=0.5>}}{items}]).a of <l9=x> ==> x | _ ==> 0"),
        "0.5 : Float\n",
    );
}

#[test]
fn a_function_that_captures_thousands_of_variables() {
    let lets = numbered(1500, |n| format!("let x{n} = {{z, z, z, z, z, z + {n}}} in "));
    let uses = numbered(1500, |n| format!("c := x{n}; "));
    let f =
        format!("letrec f:Nat -> Nat = lambda n:Nat. ({uses} if n > 0 then 1 + f (pred n) else 0)");
    let start = "z = stringLength (readAll unit); c = ref {0, 0, 0, 0, 0, 0};";
    runs(
        &format!("{start} {lets} {f} in {{f 2, !c}}.2"),
        "{0, 0, 0, 0, 0, 1500} : {Nat, Nat, Nat, Nat, Nat, Nat}\n",
    );
}

#[test]
fn a_long_chain_of_declared_coercions() {
    let step = |n| {
        format!("base B{n} = Nat; coerce B{0} <: B{n} = lambda b:B{0}. B{n} (unwrap b + 1);", n - 1)
    };
    runs(&format!("base B0 = Nat; {} (B0 0) as B300", numbered(300, step)), "B300 300 : B300\n");
}

#[test]
fn an_empty_file() {
    runs("", "");
}

#[test]
fn a_wide_record() {
    let fields = numbered(5000, |n| format!(", f{n}={n}"));
    runs(&format!("(lambda r:{{f4321:Float}}. r.f4321) {{f0=0{fields}}}"), "4321.0 : Float\n");
}

#[test]
fn a_coercion_between_types_that_double_forty_times() {
    let level = |name, n: usize| format!("{name}{n} = {{a:{name}{0}, b:{name}{0}}};\n", n - 1);
    let types = numbered(40, |n| level("S", n) + &level("T", n));
    runs(&format!("S0 = Nat; T0 = Float; {types} up = lambda s:S40. s as T40; 1"), "1 : Nat\n");
}

#[test]
fn a_long_chain_of_imports() {
    let folder = Folder::with("import \"0.lam\"; n");
    for index in 0..1000 {
        folder.write(&format!("{index}.lam"), format!("import \"{}.lam\"; n = n + 1", index + 1));
    }
    folder.write("1000.lam", "n = 0");
    folder.lsubc("run main.lam").prints("1000 : Nat\n");
}

#[test]
fn a_huge_line_is_cut_and_keeps_its_column() {
    let padding = "\"é\" ++ ".repeat(10_000);
    let outcome = Folder::with(format!("\n{padding}absent ++ {padding}\"\"")).lsubc("run main.lam");
    outcome.stops(1, "main.lam:2:70001\n  |\n2 | ...");
    outcome.stops(1, "++ absent ++");
    assert!(outcome.stderr.len() < 500, "{}", outcome.stderr);
}

#[test]
fn places_that_are_far_apart_are_both_shown() {
    let program = format!("{{twice=1,{}twice=2}}", "\n".repeat(10_000));
    let outcome = Folder::with(program).lsubc("check main.lam");
    outcome.stops(1, "10001 | twice=2}");
    outcome.stops(1, "1 | {twice=1,");
}

#[test]
fn the_number_of_messages_is_capped() {
    let warnings = numbered(60, |n| format!("x : Opaque{n};\n"));
    let outcome = Folder::with(warnings + &"absent;\n".repeat(500)).lsubc("check main.lam");
    outcome.stops(1, "there are 500 errors, and the first 50 are shown");
    let count = |start| outcome.stderr.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!((count("warning:"), count("error:")), (50, 50));
}

#[test]
fn a_million_brackets_are_refused() {
    let outcome = Folder::with("(".repeat(1_000_000)).lsubc("check main.lam");
    outcome.stops(1, "limit");
    assert!(outcome.stderr.len() < 1000, "{}", outcome.stderr);
}

#[test]
fn an_endless_file_is_refused() {
    Folder::new().lsubc("check /dev/zero").stops(1, "limit");
    Folder::new().shell("lsubc repl </dev/zero").stops(2, "limit");
}

#[test]
fn a_huge_name_is_refused_and_not_repeated() {
    let outcome = Folder::with("a".repeat(1_000_000)).lsubc("check main.lam");
    outcome.stops(1, "this name is longer than the limit");
    assert!(outcome.stderr.len() < 1000, "{}", outcome.stderr);
}
