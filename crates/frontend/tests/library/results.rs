//! Types, derivations and translations as data.

use lsubc_frontend::{Program, Rules, Type, TypeKind};

use crate::check;

#[test]
fn typings_leave_out_what_was_rejected() {
    let program = check("one = 1; wrong = absent; wrong;\n{one, true};");
    let shown =
        |each: &lsubc_frontend::Typing| format!("{} {:?} {}", each.place, each.name, each.ty);
    let typings: Vec<_> = program.typings().iter().map(shown).collect();
    assert_eq!(typings, [r#"test:1:1 Some("one") Nat"#, "test:2:1 None {Nat, Bool}"]);
    assert_eq!(program.derivation(Rules::Declarative).roots.len(), 2);
    assert_eq!(program.translate(), None);
}

/// The type in prefix notation.
fn outline(ty: &Type) -> String {
    let node = |name: &str, parts: &[Type]| {
        format!("{name}({})", parts.iter().map(outline).collect::<Vec<_>>().join(" "))
    };
    let labelled = |name: &str, parts: Vec<(String, Type)>| {
        let parts: Vec<_> = parts.into_iter().map(|(label, ty)| node(&label, &[ty])).collect();
        format!("{name}({})", parts.join(" "))
    };
    match ty.kind() {
        TypeKind::BuiltIn(name) => name,
        TypeKind::Declared(name) => format!("declared-{name}"),
        TypeKind::Function(parameter, result) => node("function", &[parameter, result]),
        TypeKind::Record(fields) => labelled("record", fields),
        TypeKind::Variant(cases) => labelled("variant", cases),
        TypeKind::Applied(name, part) | TypeKind::Abbreviation(name, part) => node(&name, &[part]),
        TypeKind::Intersection(members) => node("and", &members),
        TypeKind::Union(members) => node("or", &members),
        other => format!("{other:?}"),
    }
}

#[test]
fn a_type_can_be_taken_apart_after_its_program_is_dropped() {
    let text = r"A; N = Nat; f = lambda x:{Ref N, <a:A /\ Bool, b:Bot \/ Top>}. unit;";
    let ty = check(text).typings().remove(0).ty;
    let expected =
        "function(record(1(Ref(N(Nat))) 2(variant(a(and(declared-A Bool)) b(or(Bot Top))))) Unit)";
    assert_eq!(outline(&ty), expected);
}

#[test]
fn only_the_declarative_rules_have_subsumption() {
    let program = check("(lambda r:{x:Nat}. r) {x=1, y=2};");
    let has = |rules, name| program.derivation(rules).steps.iter().any(|step| step.rule == name);
    assert!(has(Rules::Declarative, "T-Sub") && has(Rules::Declarative, "S-RcdWidth"));
    assert!(!has(Rules::Algorithmic, "T-Sub") && has(Rules::Algorithmic, "SA-Rcd"));
}

#[test]
fn a_derivation_shares_its_subtypings() {
    let levels =
        (1..=40).map(|n| format!("S{n} = {{a:S{0}, b:S{0}}}; T{n} = {{a:T{0}, b:T{0}}};", n - 1));
    let text =
        format!("S0 = Nat; T0 = Int; {} lambda x:S40. x as T40;", levels.collect::<String>());
    let steps = check(&text).derivation(Rules::Algorithmic).steps;
    assert!((40..1000).contains(&steps.len()), "{}", steps.len());
    assert!(
        steps.iter().enumerate().all(|(index, step)| step.premises.iter().all(|&at| at < index))
    );
}

#[test]
fn deep_results_fit_a_small_stack() {
    const DEPTH: usize = 49_000;
    let work = || {
        let program = check(&format!("{}0{};", "{".repeat(DEPTH), "}".repeat(DEPTH)));
        let derivation = program.derivation(Rules::Algorithmic);
        assert_eq!(derivation.steps.len(), DEPTH + 1);
        assert!(derivation.clone() == derivation);
        let (mut ty, mut depth) = (program.typings().remove(0).ty, 0);
        while let TypeKind::Record(mut fields) = ty.kind() {
            (ty, depth) = (fields.remove(0).1, depth + 1);
        }
        assert_eq!(depth, DEPTH);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_translation_lists_where_it_coerces() {
    let translation = check("1 as Int;\n(lambda x:Top. x) true;").translate().unwrap();
    let sites: Vec<_> =
        translation.sites.iter().map(|site| format!("{} {}", site.place, site.judgement)).collect();
    assert_eq!(sites, ["test:1:1 Nat <: Int", "test:2:19 Bool <: Top"]);
}

#[test]
fn programs_and_types_can_move_between_threads() {
    let program: Program = check("1;");
    let typings = std::thread::scope(|scope| scope.spawn(|| program.typings()).join().unwrap());
    let shown = std::thread::spawn(move || (program.is_accepted(), typings[0].ty.to_string()));
    assert_eq!(shown.join().unwrap(), (true, "Nat".to_owned()));
}
