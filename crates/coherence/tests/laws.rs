//! What holds of every derivation, tried with fixed seeds on programs that use every feature.

mod source;

use std::mem::{Discriminant, discriminant};

use insta::assert_snapshot;
use lsubc_base::{HashSet, Span};
use lsubc_coherence::Ending;
use lsubc_fixture::accept;
use lsubc_rewrite::{declarative, normalise, vary};
use lsubc_typing::{DerivationId, Program, Rule, SubRule, TypeId};
use source::run;

macro_rules! programs {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let text = include_str!(concat!("programs/", stringify!($name), ".lam"));
            assert_snapshot!(obeys_the_laws(text));
        }
    )*};
}

programs!(records, variants, cells, recursion, data, axioms, casts, combinations, channels);

/// Returns what the program prints.
fn obeys_the_laws(text: &str) -> String {
    let (original, _) = accept(text);
    let expected = run(&original);
    assert_eq!(expected.ending, Ending::Finished, "{}", expected.output);
    normalise(&mut original.clone(), |_, rewrite| panic!("the algorithm's is normal: {rewrite:?}"));

    let mut plain = original.clone();
    declarative(&mut plain);
    let varied = (0..30).map(|seed| {
        let mut program = original.clone();
        vary(&mut program, seed);
        program
    });
    for (index, mut program) in [plain].into_iter().chain(varied).enumerate() {
        assert_eq!(run(&program), expected, "derivation {index}");
        assert!(rules(&program).iter().all(|(name, _)| !name.starts_with("SA-")));
        normalise(&mut program, |program, rewrite| {
            if index < 2 {
                assert_eq!(run(program), expected, "derivation {index}, {rewrite:?}");
            }
        });
        assert_eq!(run(&program), expected, "derivation {index}, normalised");
        assert_eq!(outline(&program), outline(&original), "derivation {index}");
        assert!(rules(&program).iter().all(|(_, rule)| !is_only_declarative(rule)));
    }
    expected.output
}

fn steps(program: &Program) -> impl Iterator<Item = DerivationId> {
    let roots = program.commands.values().flat_map(|command| command.kind.derivations());
    roots.flat_map(|root| program.steps(root))
}

/// Each typing step, T-Sub included, with its place and its type.
fn outline(program: &Program) -> Vec<(Discriminant<Rule>, Span, TypeId)> {
    let steps = steps(program).map(|step| &program.derivations[step]);
    steps
        .map(|step| (discriminant(&step.rule), step.span, program.types().plain(step.ty)))
        .collect()
}

/// Each subtyping step, with its name.
fn rules(program: &Program) -> Vec<(&'static str, SubRule)> {
    let mut pending: Vec<_> =
        steps(program).flat_map(|step| program.derivations[step].rule.subtypings()).collect();
    let (mut seen, mut rules) = (HashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(program.relation[id].rule.premises());
            rules.push((program.relation.rule_name(id), program.relation[id].rule.clone()));
        }
    }
    rules
}

fn is_only_declarative(rule: &SubRule) -> bool {
    matches!(
        rule,
        SubRule::RecordWidth
            | SubRule::RecordDepth(_)
            | SubRule::RecordPermutation
            | SubRule::VariantWidth
            | SubRule::VariantDepth(_)
            | SubRule::VariantPermutation
    )
}

#[test]
fn a_derivation_that_is_a_dag_stays_one() {
    let level = |n| format!("S{0} = {{a:S{n}, b:S{n}}}; T{0} = {{b:T{n}, a:T{n}}};\n", n + 1);
    let levels: String = (0..40).map(level).collect();
    let (original, _) = accept(&format!("S0 = Nat; T0 = Float;\n{levels}lambda x:S40. x as T40"));
    let mut program = original.clone();
    vary(&mut program, 0);
    assert!(rules(&program).len() < 4000);
    assert_eq!(run(&program), run(&original));
    normalise(&mut program, |_, _| {});
    assert_eq!(outline(&program), outline(&original));
}
