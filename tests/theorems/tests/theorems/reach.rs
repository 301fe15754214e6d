//! The random programs use every rule, or the theorems would say little.

use std::collections::BTreeSet;

use lsubc_base::HashSet;
use lsubc_rewrite::vary;
use lsubc_theorems::{Subject, choices, program, seeded};
use lsubc_typing::{Program, Rule};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

const TYPING: &str = "Abstraction And Application Ascription Assign Case Cast Cons Constant Deref \
    Error Fix Head If Index Inert IsNil Length Let LetRec List ListCase Literal NewArray NewChannel \
    Or Overload Primitive Projection Receive Record Ref Send Sequence Spawn Split Subsumption Tail \
    Test Try Unreachable Unwrap Update Variable Variant Wrap Pack TypeAbstraction TypeApplication \
    Unpack";

/// S-Inter4 and S-InterRcd stand only in the proofs of normal forms.
const SUBTYPING: &str = "S-Array S-Arrow S-Base S-Bot S-Chan S-ChanInput S-ChanOutput S-Input \
    S-Inter1 S-Inter2 S-Inter3 S-Inter4 S-InterRcd S-List S-Normal S-Output S-RcdDepth S-RcdPerm \
    S-RcdWidth S-Ref S-RefSink S-RefSource S-Refl S-Sink S-Source S-Top S-Trans S-Union1 S-Union2 \
    S-Union3 S-VariantDepth S-VariantPerm S-VariantWidth SA-ChanInput SA-ChanOutput SA-Rcd \
    SA-RefSink SA-RefSource SA-Variant S-Assume S-Rec S-All S-Some S-TVar \
    SA-Trans-TVar";

#[test]
fn the_generator_reaches_every_rule() {
    let mut runner = TestRunner::new(seeded(1));
    let mut missing: BTreeSet<_> =
        TYPING.split_whitespace().chain(SUBTYPING.split_whitespace()).collect();
    for seed in 0..1000 {
        let choices = choices().new_tree(&mut runner).unwrap().current();
        let mut program = Subject::new(&program(&choices)).unwrap().program;
        let mut used = rules(&program);
        vary(&mut program, seed);
        used.extend(rules(&program));
        missing.retain(|rule| !used.contains(*rule));
        if missing.is_empty() {
            break;
        }
    }
    assert_eq!(missing, BTreeSet::new());
}

fn rules(program: &Program) -> HashSet<String> {
    let mut names = HashSet::default();
    let mut pending = Vec::new();
    let roots = program.commands.values().flat_map(|command| command.kind.derivations());
    for step in roots.flat_map(|root| program.steps(root)) {
        let rule = &program.derivations[step].rule;
        let text = match rule {
            Rule::Operation { operation, .. } => format!("{operation:?}"),
            _ => format!("{rule:?}"),
        };
        names.insert(text.chars().take_while(char::is_ascii_alphabetic).collect());
        pending.extend(rule.subtypings());
    }
    let mut seen = HashSet::default();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            names.insert(program.relation.rule_name(id).to_owned());
            pending.extend(program.relation[id].rule.premises());
        }
    }
    names
}
