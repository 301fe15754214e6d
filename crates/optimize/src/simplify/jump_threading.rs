//! Jump threading, also known as case-of-case.
//!
//! `if a && b then t else u` first computes a truth value at a join, and then tests it. But the
//! jump that passes `false` is known to end in `u`, so it can go straight there. The arm that it
//! takes becomes a join of its own. So `&&`, `||` and a variant returned by an inlined function
//! become plain branches.

use std::mem;

use lsubc_base::{HashMap, IndexMap, Literal, PrimaryMap, SecondaryMap, Symbol, descend};

use crate::ir::{
    Arm, Atom, Block, Function, Join, Label, Operator, Pattern, Statement, Tail, Variable,
};

/// Returns whether it changed anything.
pub fn thread_jumps(function: &mut Function) -> bool {
    let mut threader = JumpThreader {
        variables: &mut function.variables,
        labels: &mut function.labels,
        injections: SecondaryMap::new(),
        incoming: SecondaryMap::new(),
        shortcuts: HashMap::default(),
        renamed: SecondaryMap::new(),
    };
    function.body.visit(&mut |block| threader.record_jump(block));
    threader.block(&mut function.body);
    !threader.shortcuts.is_empty()
}

struct JumpThreader<'a> {
    variables: &'a mut PrimaryMap<Variable, Option<Symbol>>,
    labels: &'a mut PrimaryMap<Label, ()>,
    injections: SecondaryMap<Variable, Option<Pattern>>,
    /// For each jump to a label, the pattern that its one argument is known to match.
    incoming: SecondaryMap<Label, Vec<Option<Pattern>>>,
    shortcuts: HashMap<(Label, Pattern), Label>,
    /// The new name of a case's subject, inside the arm that is being moved out.
    renamed: SecondaryMap<Variable, Option<Variable>>,
}

/// An arm that has been moved out of its case.
struct Outlined {
    label: Label,
    subject: Variable,
    body: Block,
}

impl JumpThreader<'_> {
    fn record_jump(&mut self, block: &Block) {
        for binding in block.lets() {
            if let Operator::Inject(label) = binding.operator {
                self.injections[binding.variable] = Some(Pattern::Case(label));
            }
        }
        if let Tail::Jump(label, arguments) = &block.tail {
            let pattern = self.pattern(arguments);
            self.incoming[*label].push(pattern);
        }
    }

    fn pattern(&self, arguments: &[Atom]) -> Option<Pattern> {
        match *arguments {
            [Atom::Literal(Literal::Bool(truth))] => Some(Pattern::Truth(truth)),
            [Atom::Variable(variable)] => self.injections[variable],
            _ => None,
        }
    }

    fn block(&mut self, block: &mut Block) {
        descend(|| {
            block.lets_mut().for_each(|binding| self.rename(&mut binding.operands));
            self.rename(block.tail.operands_mut());
            if let Tail::Jump(label, arguments) = &mut block.tail
                && let Some(pattern) = self.pattern(arguments)
            {
                *label = self.shortcuts.get(&(*label, pattern)).copied().unwrap_or(*label);
            }
            let split = self.take_join_and_case(block);
            block.children_mut().for_each(|child| self.block(child));
            if let Some((join, arms)) = split {
                block.continue_with(self.split(join, arms));
            }
        });
    }

    fn rename(&self, atoms: &mut [Atom]) {
        for atom in atoms {
            if let Some(renamed) = atom.variable().and_then(|variable| self.renamed[variable]) {
                *atom = renamed.into();
            }
        }
    }

    fn take_join_and_case(&self, block: &mut Block) -> Option<(Join, Vec<Arm>)> {
        let Tail::Switch(Atom::Variable(subject), arms) = &mut block.tail else { return None };
        let last = block.statements.pop_if(|last| {
            matches!(last, Statement::Join(join) if join.parameters == [*subject]
                && self.incoming[join.label].iter().any(Option::is_some))
        });
        let Some(Statement::Join(join)) = last else { return None };
        Some((join, mem::take(arms)))
    }

    fn split(&mut self, mut join: Join, mut arms: Vec<Arm>) -> Block {
        let subject = join.parameters[0];
        let mut targets = IndexMap::<usize, Label>::default();
        let mut all_known = true;
        for known in mem::take(&mut self.incoming[join.label]) {
            match known.and_then(|pattern| Some((pattern, pattern.select(&arms)?))) {
                Some((pattern, arm)) => {
                    let target = *targets.entry(arm).or_insert_with(|| self.labels.push(()));
                    self.shortcuts.insert((join.label, pattern), target);
                }
                None => all_known = false,
            }
        }
        let mut outlined = Vec::new();
        for (index, arm) in arms.iter_mut().enumerate() {
            match targets.get(&index) {
                Some(&label) => outlined.push(self.outline(arm, subject, label)),
                None => self.block(&mut arm.body),
            }
        }
        self.block(&mut join.body);
        let innermost = if all_known {
            join.body
        } else {
            let tail = Tail::Switch(subject.into(), arms);
            Block { statements: vec![Statement::Join(join)], tail }
        };
        outlined.into_iter().fold(innermost, |body, arm| {
            let join = Join { label: arm.label, parameters: vec![arm.subject], body };
            let mut block =
                Block { statements: vec![Statement::Join(join)], tail: Tail::default() };
            block.continue_with(arm.body);
            block
        })
    }

    /// Takes the body from an arm, and leaves a jump to `label` there.
    fn outline(&mut self, arm: &mut Arm, subject: Variable, label: Label) -> Outlined {
        let mut body = mem::replace(&mut arm.body, Block::of(Tail::jump(label, subject)));
        let own = self.variables.push(self.variables[subject]);
        self.renamed[subject] = Some(own);
        self.block(&mut body);
        self.renamed[subject] = None;
        Outlined { label, subject: own, body }
    }
}
