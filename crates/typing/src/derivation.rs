//! Typing derivations, and the checked program that holds them.
//!
//! Only T-Sub changes a type. Every other rule needs its premises at exactly the types that it
//! names, abbreviations aside, so a derivation shows each place where subtyping is used.

use lsubc_base::{Literal, PrimaryMap, Primitive, Span, Symbol, handle};

use crate::{AxiomId, Operation, Relation, SubId, TypeId, Types};

handle!(pub DerivationId, "derivation");
handle!(pub BindingId, "binding");
handle!(pub CommandId, "command");

#[derive(Clone, Debug)]
pub struct Program {
    pub relation: Relation,
    pub derivations: PrimaryMap<DerivationId, Derivation>,
    pub bindings: PrimaryMap<BindingId, Binding>,
    pub commands: PrimaryMap<CommandId, Command>,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub span: Span,
    /// The earlier commands whose definitions it uses, each with the name that it uses.
    pub uses: Vec<(CommandId, Symbol)>,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    Evaluate(DerivationId),
    Define(Definition),
    Recursive(Vec<Definition>),
    /// The type is a [`Type::Abbreviation`](crate::Type::Abbreviation).
    Abbreviate(TypeId),
    Assume(BindingId),
    Opaque(TypeId),
    /// A nominal type. The predicate is bound to a variable that the program cannot name.
    Base {
        ty: TypeId,
        predicate: Option<Definition>,
    },
    /// A declared axiom. Its function is bound in the same way.
    Coerce {
        axiom: AxiomId,
        function: Definition,
    },
    /// A command that has an error, or uses one that has. It has no derivation.
    Rejected,
}

/// One entry of the context `Γ`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: Symbol,
    pub ty: TypeId,
    pub span: Span,
    /// The command that defines it, if it belongs to the top level.
    pub command: Option<CommandId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub binding: BindingId,
    pub value: DerivationId,
}

/// A derivation of `Γ ⊢ t : ty`. The span gives `t`, and the binders above it give `Γ`.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub rule: Rule,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Rule {
    Subsumption {
        term: DerivationId,
        subtyping: SubId,
    },
    Variable(BindingId),
    Literal(Literal),
    /// A built-in function that is not applied to all its operands. The premise is its expansion,
    /// a lambda for each operand.
    Constant(DerivationId),
    Primitive {
        primitive: Primitive,
        operands: Vec<DerivationId>,
    },
    Abstraction {
        parameter: BindingId,
        body: DerivationId,
    },
    /// `λx:S, T. t`, with a derivation of the lambda for each domain. For each part of the type's
    /// normal form, `parts` says which branch it is, and how that is below it.
    Overload {
        branches: Vec<DerivationId>,
        parts: Vec<(usize, SubId)>,
    },
    Application {
        function: DerivationId,
        argument: DerivationId,
    },
    Let {
        definition: Definition,
        body: DerivationId,
    },
    /// Within the group, each use of a variable evaluates its definition again.
    LetRec {
        group: Vec<Definition>,
        body: DerivationId,
    },
    Fix(DerivationId),
    Ascription(DerivationId),
    Sequence(Vec<DerivationId>),
    If {
        condition: DerivationId,
        then: DerivationId,
        otherwise: DerivationId,
    },
    And(DerivationId, DerivationId),
    Or(DerivationId, DerivationId),
    Record(Vec<(Symbol, DerivationId)>),
    Projection {
        record: DerivationId,
        label: Symbol,
    },
    Variant {
        label: Symbol,
        payload: DerivationId,
    },
    Case {
        subject: DerivationId,
        arms: Vec<Arm>,
        default: Option<DerivationId>,
    },
    Ref(DerivationId),
    /// Of a `Ref` or a `Source`.
    Deref(DerivationId),
    /// To a `Ref` or a `Sink`.
    Assign {
        cell: DerivationId,
        value: DerivationId,
    },
    /// A literal, or `nil`.
    List(Vec<DerivationId>),
    ListCase {
        subject: DerivationId,
        empty: DerivationId,
        head: BindingId,
        tail: BindingId,
        nonempty: DerivationId,
    },
    Operation {
        operation: Operation,
        operands: Vec<DerivationId>,
    },
    /// `X t`, where `X` is the nominal type that the rule concludes.
    Wrap(DerivationId),
    Unwrap(DerivationId),
    /// `t as! T`, which knows the first `axioms` axioms.
    Cast {
        subject: DerivationId,
        axioms: usize,
    },
    /// `if t in T then x -> u else v`, where `T` is the type of the binding.
    Test {
        subject: DerivationId,
        axioms: usize,
        binding: BindingId,
        then: DerivationId,
        otherwise: DerivationId,
    },
    Error,
    Inert,
    Try {
        body: DerivationId,
        handler: DerivationId,
    },
    /// A `case` on a `Bot`, or an assignment to one. It is a `Bot` itself, as it never gets past
    /// the premise.
    Unreachable(DerivationId),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub label: Symbol,
    pub binding: BindingId,
    pub body: DerivationId,
}

impl Rule {
    /// The premises that have the type of the conclusion, and one of which gives its value.
    pub(crate) fn results(&self) -> Vec<DerivationId> {
        let premises = self.premises();
        match self {
            Rule::Try { .. } => premises,
            Rule::If { .. } | Rule::Case { .. } | Rule::ListCase { .. } | Rule::Test { .. } => {
                premises[1..].to_vec()
            }
            Rule::Let { .. } | Rule::LetRec { .. } | Rule::Sequence(_) => {
                premises[premises.len() - 1..].to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// The typing premises, in the order of the source.
    pub fn premises(&self) -> Vec<DerivationId> {
        let mut premises = Vec::new();
        self.clone().for_each_premise(|premise| premises.push(*premise));
        premises
    }

    /// Visits the typing premises in the order of the source, and may replace them.
    pub(crate) fn for_each_premise(&mut self, mut visit: impl FnMut(&mut DerivationId)) {
        match self {
            Rule::Variable(_) | Rule::Literal(_) | Rule::Error | Rule::Inert => {}
            Rule::Subsumption { term: only, .. }
            | Rule::Constant(only)
            | Rule::Abstraction { body: only, .. }
            | Rule::Fix(only)
            | Rule::Ascription(only)
            | Rule::Projection { record: only, .. }
            | Rule::Variant { payload: only, .. }
            | Rule::Ref(only)
            | Rule::Deref(only)
            | Rule::Wrap(only)
            | Rule::Unwrap(only)
            | Rule::Cast { subject: only, .. }
            | Rule::Unreachable(only) => visit(only),
            Rule::Application { function: first, argument: second }
            | Rule::Let { definition: Definition { value: first, .. }, body: second }
            | Rule::And(first, second)
            | Rule::Or(first, second)
            | Rule::Assign { cell: first, value: second }
            | Rule::Try { body: first, handler: second } => {
                [first, second].into_iter().for_each(visit);
            }
            Rule::If { condition: subject, then, otherwise }
            | Rule::Test { subject, then, otherwise, .. }
            | Rule::ListCase { subject, empty: then, nonempty: otherwise, .. } => {
                [subject, then, otherwise].into_iter().for_each(visit);
            }
            Rule::Primitive { operands: terms, .. }
            | Rule::Operation { operands: terms, .. }
            | Rule::List(terms)
            | Rule::Overload { branches: terms, .. }
            | Rule::Sequence(terms) => {
                terms.iter_mut().for_each(visit);
            }
            Rule::Record(fields) => fields.iter_mut().for_each(|(_, field)| visit(field)),
            Rule::LetRec { group, body } => {
                group.iter_mut().map(|member| &mut member.value).chain([body]).for_each(visit);
            }
            Rule::Case { subject, arms, default } => {
                visit(subject);
                arms.iter_mut().map(|arm| &mut arm.body).chain(default).for_each(visit);
            }
        }
    }

    /// The subtyping premises.
    pub fn subtypings(&self) -> Vec<SubId> {
        match self {
            Rule::Subsumption { subtyping, .. } => vec![*subtyping],
            Rule::Overload { parts, .. } => parts.iter().map(|&(_, subtyping)| subtyping).collect(),
            _ => Vec::new(),
        }
    }

    /// The variables that the rule adds to the context of one of its premises.
    pub fn binds(&self, premise: DerivationId) -> Vec<BindingId> {
        match self {
            Rule::Abstraction { parameter, .. } => vec![*parameter],
            Rule::Let { definition, body } if *body == premise => vec![definition.binding],
            Rule::ListCase { head, tail, nonempty, .. } if *nonempty == premise => {
                vec![*head, *tail]
            }
            Rule::Test { binding, then, .. } if *then == premise => vec![*binding],
            Rule::LetRec { group, .. } => group.iter().map(|member| member.binding).collect(),
            Rule::Case { arms, .. } => {
                arms.iter().filter(|arm| arm.body == premise).map(|arm| arm.binding).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl CommandKind {
    /// The derivations of the command's terms.
    pub fn derivations(&self) -> Vec<DerivationId> {
        match self {
            CommandKind::Evaluate(term) => vec![*term],
            _ => self.definitions().iter().map(|definition| definition.value).collect(),
        }
    }

    pub fn definitions(&self) -> &[Definition] {
        match self {
            CommandKind::Define(definition)
            | CommandKind::Base { predicate: Some(definition), .. }
            | CommandKind::Coerce { function: definition, .. } => std::slice::from_ref(definition),
            CommandKind::Recursive(group) => group,
            _ => &[],
        }
    }
}

impl Program {
    pub fn types(&self) -> &Types {
        &self.relation.types
    }

    pub fn type_of(&self, derivation: DerivationId) -> TypeId {
        self.derivations[derivation].ty
    }

    /// ```text
    ///  Γ ⊢ t : S    S <: T
    /// ───────────────────── T-Sub
    ///       Γ ⊢ t : T
    /// ```
    pub(crate) fn subsume(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        let (ty, span) = (self.relation[subtyping].sup, self.derivations[term].span);
        self.derivations.push(Derivation { rule: Rule::Subsumption { term, subtyping }, ty, span })
    }

    /// The derivation under any uses of T-Sub at its root.
    pub fn unsubsumed(&self, mut derivation: DerivationId) -> DerivationId {
        while let Rule::Subsumption { term, .. } = self.derivations[derivation].rule {
            derivation = term;
        }
        derivation
    }

    /// Every step of a derivation, each before its premises.
    pub fn steps(&self, root: DerivationId) -> impl Iterator<Item = DerivationId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let step = pending.pop()?;
            pending.extend(self.derivations[step].rule.premises().into_iter().rev());
            Some(step)
        })
    }

    /// Whether any of its terms reads standard input.
    pub fn reads_input(&self) -> bool {
        let roots = self.commands.values().flat_map(|command| command.kind.derivations());
        roots.flat_map(|root| self.steps(root)).any(|step| {
            matches!(
                self.derivations[step].rule,
                Rule::Operation { operation: Operation::ReadLine, .. }
                    | Rule::Primitive { primitive: Primitive::ReadAll, .. }
            )
        })
    }

    /// Whether the name was introduced by `x : T;`, and so has no value.
    pub fn is_assumed(&self, binding: BindingId) -> bool {
        let command = self.bindings[binding].command.and_then(|id| self.commands.get(id));
        command.is_some_and(|command| matches!(command.kind, CommandKind::Assume(_)))
    }
}
