//! A checked program: its commands, and the arenas that hold their derivations.

use lsubc_base::{PrimaryMap, Primitive, Span, Symbol, handle};

use crate::{
    AxiomId, Binding, BindingId, Conversion, Definition, Derivation, DerivationId, Operation,
    Relation, Rule, SubId, TypeId, TypeVariable, Types, Unpacking,
};

handle!(pub CommandId, "command");

#[derive(Clone, Debug)]
pub struct Program {
    pub relation: Relation,
    pub derivations: PrimaryMap<DerivationId, Derivation>,
    pub bindings: PrimaryMap<BindingId, Binding>,
    pub commands: PrimaryMap<CommandId, CheckedCommand>,
}

#[derive(Clone, Debug)]
pub struct CheckedCommand {
    pub kind: CommandKind,
    pub span: Span,
    /// The earlier commands that this command depends on, each with a name that it uses from them.
    pub uses: Vec<(CommandId, Symbol)>,
    /// Whether it is a command of the standard library.
    pub is_library: bool,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    Evaluate(DerivationId),
    Define(Definition),
    Recursive(Vec<Definition>),
    /// `X = T`, or a `letrec` of types. Each type is a [`Type::Alias`](crate::Type::Alias).
    Abbreviate(Vec<TypeId>),
    Assume(BindingId),
    Opaque(TypeId),
    /// `X <: B`, with the entry of the context that it makes.
    Bounded(BindingId),
    Unpack(Unpacking),
    /// A nominal type. The predicate is bound to a variable that the program cannot name.
    Base {
        ty: TypeId,
        predicate: Option<Definition>,
    },
    /// A declared axiom. Its function is bound to a variable that the program cannot name.
    Coerce {
        axiom: AxiomId,
        function: Definition,
    },
    /// A command that has an error, or that depends on a rejected command. It has no derivation.
    Rejected,
}

impl CommandKind {
    /// The derivations of the command's terms.
    pub fn derivations(&self) -> Vec<DerivationId> {
        if let CommandKind::Evaluate(term) | CommandKind::Unpack(Unpacking { package: term, .. }) =
            *self
        {
            return vec![term];
        }
        self.definitions().iter().map(|definition| definition.value).collect()
    }

    /// The variables that the command gives the values of its terms.
    pub fn definitions(&self) -> &[Definition] {
        match self {
            CommandKind::Define(definition)
            | CommandKind::Base { predicate: Some(definition), .. }
            | CommandKind::Coerce { function: definition, .. } => std::slice::from_ref(definition),
            CommandKind::Recursive(group) => group,
            CommandKind::Evaluate(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Assume(_)
            | CommandKind::Opaque(_)
            | CommandKind::Bounded(_)
            | CommandKind::Unpack(_)
            | CommandKind::Base { predicate: None, .. }
            | CommandKind::Rejected => &[],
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
    pub fn subsume(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        let (ty, span) = (self.relation[subtyping].sup, self.derivations[term].span);
        self.derivations.push(Derivation { rule: Rule::Subsumption { term, subtyping }, ty, span })
    }

    /// Adds a derivation of the same term as `like`, with another rule and type.
    pub fn step(&mut self, like: DerivationId, rule: Rule, ty: TypeId) -> DerivationId {
        self.derivations.push(Derivation { rule, ty, span: self.derivations[like].span })
    }

    /// The premises of a T-Sub.
    pub fn as_subsumption(&self, id: DerivationId) -> Option<(DerivationId, SubId)> {
        let Rule::Subsumption { term, subtyping } = self.derivations[id].rule else { return None };
        Some((term, subtyping))
    }

    /// The derivation without any uses of T-Sub at its root.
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

    /// How many axioms are declared above a command. Axioms are numbered in order, so these are the
    /// first ones.
    pub fn axioms_above(&self, command: CommandId) -> usize {
        let is_above = |conversion| match conversion {
            Conversion::Primitive(_) => true,
            Conversion::Function(function) => {
                self.bindings[function].command.is_some_and(|own| own < command)
            }
        };
        self.relation.axioms().values().take_while(|axiom| is_above(axiom.conversion)).count()
    }

    /// The commands that are not the standard library's.
    pub fn own_commands(&self) -> impl Iterator<Item = CommandId> {
        self.commands.iter().filter(|(_, command)| !command.is_library).map(|(id, _)| id)
    }

    /// Whether any term of the program reads standard input.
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

    /// The variable, if this entry of the context is `X<:B` and not `x:T`.
    pub fn bound_variable(&self, binding: BindingId) -> Option<TypeVariable> {
        let variable = self.types().variable(self.bindings[binding].ty);
        variable.filter(|variable| variable.binding() == Some(binding))
    }

    /// Whether a command has bound the type variable, which is then in scope for all later ones.
    pub fn is_global(&self, variable: TypeId) -> bool {
        let binding = self.types().variable(variable).and_then(TypeVariable::binding);
        binding.is_some_and(|binding| self.bindings[binding].command.is_some())
    }

    /// Whether the name was introduced by `x : T;`, and so has no value.
    pub fn is_assumed(&self, binding: BindingId) -> bool {
        let command = self.bindings[binding].command.and_then(|id| self.commands.get(id));
        command.is_some_and(|command| matches!(command.kind, CommandKind::Assume(_)))
    }
}
