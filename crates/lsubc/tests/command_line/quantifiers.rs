//! Which generic code is specialised, and what the compiler says of the rest.

use snapbox::assert_data_eq;

use crate::folder::Folder;

/// What a program prints, and the part of `--stats` that is about generic code.
fn run(program: &str) -> (String, String) {
    let outcome = Folder::with(program).lsubc("run --stats main.lam");
    let start = outcome.stderr.find("generic code").expect(&outcome.stderr);
    let (report, _) = outcome.stderr[start..].split_once("time: ").unwrap();
    (outcome.stdout, report.to_owned())
}

const SPECIALISED: &str = "generic code: all specialised\n";

const NESTING: &str = "\
letrec nest : All X. Nat -> X -> Nat = lambda X. lambda n:Nat. lambda x:X.
  if n == 0 then 0 else 1 + nest [{X, X}] (pred n) {x, x};
twice = lambda X. lambda f:X -> X. lambda x:X. f (f x);
twice (lambda n:Nat. n + nest 3 true) 1;
";

#[test]
fn first_class_abstractions_modules_and_packages_are_specialised() {
    let program = "
        module = {id = lambda X. lambda x:X. x, first = lambda X. lambda p:{X, X}. p.1};
        both = lambda f:All X. X -> X. {f 1, f true};
        counter = {*Nat, {zero=0, get=lambda n:Nat. n}} as {Some C, {zero:C, get:C -> Nat}};
        {both module.id, module.first {0.5, 1.5}, let {C, c} = counter in c.get c.zero}";
    let printed = "{{1, true}, 0.5, 0} : {{Nat, Bool}, Float, Nat}\n";
    assert_eq!(run(program), (printed.into(), SPECIALISED.into()));
}

#[test]
fn only_what_grows_stays_generic() {
    let report = "generic code: 1 not specialised
  main.lam:1:40  in `nest`: a type argument grows without end, at main.lam:2:29\n";
    assert_eq!(run(NESTING), ("7 : Nat\n".into(), report.into()));
}

#[test]
fn the_page_says_what_stays_generic() {
    let page = Folder::with(NESTING).lsubc("explain main.lam -o -").stdout;
    assert!(page.contains("nest: a type argument grows without end, at main.lam:2:29"));
    assert!(page.contains(">Generic code</button>"));
}

#[test]
fn a_chain_with_two_to_the_forty_instances_stays_generic() {
    let link = |n: usize| {
        let next = n - 1;
        format!(
            "f{n} = lambda X. lambda k:Nat. lambda x:X.
               if k % 2 == 0 then 1 + f{next} (div k 2) {{a=x}} else f{next} (div k 2) [x];\n"
        )
    };
    let chain: String = (1..=40).map(link).collect();
    let (printed, report) =
        run(&format!("f0 = lambda X. lambda k:Nat. lambda x:X. k; {chain} f40 5 unit"));
    assert_eq!(printed, "38 : Nat\n");
    assert_data_eq!(
        report,
        "generic code: [..] not specialised\n[..]there are too many instances[..]\n..."
    );
}

#[test]
fn many_functions_at_a_few_types_are_all_specialised() {
    let function = |n: usize| {
        format!(
            "f{n} = lambda X<:{{a:Nat}}. lambda x:X. x.a + {n};
             total := !total + f{n} {{a=1}} + f{n} {{a=1, b=true}} + f{n} {{c=0.5, a=1}};\n"
        )
    };
    let functions: String = (0..300).map(function).collect();
    let (printed, report) = run(&format!("total = ref 0; {functions} !total"));
    assert!(printed.ends_with("135450 : Nat\n"), "{printed}");
    assert_eq!(report, SPECIALISED);
}

#[test]
fn a_specialised_function_allocates_no_box() {
    let program = "
        letrec repeat : All X. Nat -> (X -> X) -> X -> X =
          lambda X. lambda n:Nat. lambda f:X -> X. lambda x:X.
            if n == 0 then x else repeat (pred n) f (f x);
        repeat 1000 (lambda x:Float. x + 0.5) 0.0 < repeat 1000 (lambda n:Nat. n + 2) 0";
    let outcome = Folder::with(program).lsubc("run --stats main.lam");
    assert_eq!(outcome.stdout, "true : Bool\n");
    assert!(outcome.stderr.contains("allocated: 0 bytes"), "{outcome:?}");
}
