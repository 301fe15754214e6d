//! The name of every rule that lsubc prints.
//!
//! To find a rule, search the source for its name. Each name stands beside an inference bar in a
//! comment of this crate, at the code that applies the rule, and again in `penn`, at the code that
//! translates it. A test checks both for all of [`RuleName::ALL`].

use lsubc_base::{Primitive, Quantifier};

use crate::{
    Constructor, DerivationId, Operation, Program, Quantified, Relation, Rule, SubId, SubRule, Type,
};

/// Defines the enum, its list and its spellings from one table, so that the three always agree.
macro_rules! rule_names {
    ($($rule:ident: $declarative:literal, $algorithmic:literal;)*) => {
        /// A typing or subtyping rule as a reader of the book knows it.
        ///
        /// This is finer than [`Rule`] and [`SubRule`]. For example, [`SubRule::Covariant`] is
        /// S-Source, S-List or S-Input, depending on the types that it relates.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum RuleName {
            $($rule,)*
        }

        impl RuleName {
            pub const ALL: &[RuleName] = &[$(RuleName::$rule,)*];

            /// The name in the style of chapter 15. A subtyping rule that only the algorithm has
            /// keeps its `SA-` name.
            pub fn declarative(self) -> &'static str {
                match self {
                    $(RuleName::$rule => $declarative,)*
                }
            }

            /// The name in the style of chapter 16. A rule that the algorithm lacks, such as
            /// S-RcdWidth, keeps its declarative name.
            pub fn algorithmic(self) -> &'static str {
                match self {
                    $(RuleName::$rule => $algorithmic,)*
                }
            }
        }
    };
}

rule_names! {
    TSub: "T-Sub", "T-Sub";
    TVar: "T-Var", "TA-Var";
    TLit: "T-Lit", "TA-Lit";
    TConst: "T-Const", "TA-Const";
    TSucc: "T-Succ", "TA-Succ";
    TPred: "T-Pred", "TA-Pred";
    TIsZero: "T-IsZero", "TA-IsZero";
    TPrim: "T-Prim", "TA-Prim";
    TAbs: "T-Abs", "TA-Abs";
    TOverload: "T-Overload", "TA-Overload";
    TApp: "T-App", "TA-App";
    TAppBot: "T-App", "TA-AppBot";
    TLet: "T-Let", "TA-Let";
    TLetRec: "T-LetRec", "TA-LetRec";
    TFix: "T-Fix", "TA-Fix";
    TFixBot: "T-Fix", "TA-FixBot";
    TAscribe: "T-Ascribe", "TA-Ascribe";
    TSeq: "T-Seq", "TA-Seq";
    TIf: "T-If", "TA-If";
    TAnd: "T-And", "TA-And";
    TOr: "T-Or", "TA-Or";
    TRcd: "T-Rcd", "TA-Rcd";
    TProj: "T-Proj", "TA-Proj";
    TProjBot: "T-Proj", "TA-ProjBot";
    TVariant: "T-Variant", "TA-Variant";
    TCase: "T-Case", "TA-Case";
    TRef: "T-Ref", "TA-Ref";
    TDeref: "T-Deref", "TA-Deref";
    TDerefBot: "T-Deref", "TA-DerefBot";
    TAssign: "T-Assign", "TA-Assign";
    TNil: "T-Nil", "TA-Nil";
    TList: "T-List", "TA-List";
    TListCase: "T-ListCase", "TA-ListCase";
    TCons: "T-Cons", "TA-Cons";
    THead: "T-Head", "TA-Head";
    TTail: "T-Tail", "TA-Tail";
    TIsNil: "T-IsNil", "TA-IsNil";
    TArray: "T-Array", "TA-Array";
    TLength: "T-Length", "TA-Length";
    TIndex: "T-Index", "TA-Index";
    TUpdate: "T-Update", "TA-Update";
    TChan: "T-Chan", "TA-Chan";
    TSend: "T-Send", "TA-Send";
    TRecv: "T-Recv", "TA-Recv";
    TSpawn: "T-Spawn", "TA-Spawn";
    TWrap: "T-Wrap", "TA-Wrap";
    TUnwrap: "T-Unwrap", "TA-Unwrap";
    TDowncast: "T-Downcast", "TA-Downcast";
    TTypetest: "T-Typetest", "TA-Typetest";
    TTAbs: "T-TAbs", "TA-TAbs";
    TTApp: "T-TApp", "TA-TApp";
    TPack: "T-Pack", "TA-Pack";
    TUnpack: "T-Unpack", "TA-Unpack";
    TError: "T-Error", "TA-Error";
    TInert: "T-Inert", "TA-Inert";
    TTry: "T-Try", "TA-Try";
    TUnreachable: "T-Unreachable", "TA-Unreachable";

    SRefl: "S-Refl", "SA-Refl";
    STrans: "S-Trans", "S-Trans";
    STop: "S-Top", "SA-Top";
    SBot: "S-Bot", "SA-Bot";
    SBase: "S-Base", "SA-Base";
    SArrow: "S-Arrow", "SA-Arrow";
    SRcd: "SA-Rcd", "SA-Rcd";
    SRcdWidth: "S-RcdWidth", "S-RcdWidth";
    SRcdDepth: "S-RcdDepth", "S-RcdDepth";
    SRcdPerm: "S-RcdPerm", "S-RcdPerm";
    SVariant: "SA-Variant", "SA-Variant";
    SVariantWidth: "S-VariantWidth", "S-VariantWidth";
    SVariantDepth: "S-VariantDepth", "S-VariantDepth";
    SVariantPerm: "S-VariantPerm", "S-VariantPerm";
    SRef: "S-Ref", "SA-Ref";
    SSource: "S-Source", "SA-Source";
    SSink: "S-Sink", "SA-Sink";
    SList: "S-List", "SA-List";
    SArray: "S-Array", "SA-Array";
    SChan: "S-Chan", "SA-Chan";
    SInput: "S-Input", "SA-Input";
    SOutput: "S-Output", "SA-Output";
    SRefSource: "S-RefSource", "SA-RefSource";
    SRefSink: "S-RefSink", "SA-RefSink";
    SChanInput: "S-ChanInput", "SA-ChanInput";
    SChanOutput: "S-ChanOutput", "SA-ChanOutput";
    SRefSourceDepth: "SA-RefSource", "SA-RefSource";
    SRefSinkDepth: "SA-RefSink", "SA-RefSink";
    SChanInputDepth: "SA-ChanInput", "SA-ChanInput";
    SChanOutputDepth: "SA-ChanOutput", "SA-ChanOutput";
    SInter1: "S-Inter1", "SA-Inter1";
    SInter2: "S-Inter2", "SA-Inter2";
    SInter3: "S-Inter3", "SA-Inter3";
    SInter4: "S-Inter4", "SA-Inter4";
    SInterRcd: "S-InterRcd", "SA-InterRcd";
    SUnion1: "S-Union1", "SA-Union1";
    SUnion2: "S-Union2", "SA-Union2";
    SUnion3: "S-Union3", "SA-Union3";
    SNormal: "S-Normal", "SA-Normal";
    STVar: "S-TVar", "SA-TVar";
    SReflTVar: "S-Refl", "SA-Refl-TVar";
    STransTVar: "SA-Trans-TVar", "SA-Trans-TVar";
    SAll: "S-All", "SA-All";
    SSome: "S-Some", "SA-Some";
    SRec: "S-Rec", "SA-Rec";
    SAssume: "S-Assume", "SA-Assume";
}

impl RuleName {
    /// The rule that relates `C S` to `C T`, for the type constructor `C`.
    pub fn of_constructor(constructor: Constructor) -> RuleName {
        match constructor {
            Constructor::Ref => RuleName::SRef,
            Constructor::Source => RuleName::SSource,
            Constructor::Sink => RuleName::SSink,
            Constructor::List => RuleName::SList,
            Constructor::Array => RuleName::SArray,
            Constructor::Chan => RuleName::SChan,
            Constructor::Input => RuleName::SInput,
            Constructor::Output => RuleName::SOutput,
        }
    }

    /// The two rules that lead to a read-only or write-only view, if the constructor is such a
    /// view. For `Source`, the first concludes `Ref T <: Source T`, and the second
    /// `Ref S <: Source T`.
    pub fn of_view(view: Constructor) -> Option<(RuleName, RuleName)> {
        match view {
            Constructor::Source => Some((RuleName::SRefSource, RuleName::SRefSourceDepth)),
            Constructor::Sink => Some((RuleName::SRefSink, RuleName::SRefSinkDepth)),
            Constructor::Input => Some((RuleName::SChanInput, RuleName::SChanInputDepth)),
            Constructor::Output => Some((RuleName::SChanOutput, RuleName::SChanOutputDepth)),
            Constructor::Ref | Constructor::List | Constructor::Array | Constructor::Chan => None,
        }
    }

    fn of_operation(operation: Operation) -> RuleName {
        match operation {
            Operation::Cons => RuleName::TCons,
            Operation::Head => RuleName::THead,
            Operation::Tail => RuleName::TTail,
            Operation::IsNil => RuleName::TIsNil,
            Operation::NewArray => RuleName::TArray,
            Operation::Length => RuleName::TLength,
            Operation::Index => RuleName::TIndex,
            Operation::Update => RuleName::TUpdate,
            Operation::NewChannel => RuleName::TChan,
            Operation::Send => RuleName::TSend,
            Operation::Receive => RuleName::TRecv,
            Operation::Spawn => RuleName::TSpawn,
            Operation::Arguments
            | Operation::ReadLine
            | Operation::Split
            | Operation::Concat
            | Operation::EmptyArray => RuleName::TPrim,
        }
    }

    /// Whether the rule takes apart a term of type `Bot`. The algorithm has separate rules for
    /// that, which need no subtyping premise.
    pub fn eliminates_bot(self) -> bool {
        matches!(self, Self::TAppBot | Self::TFixBot | Self::TProjBot | Self::TDerefBot)
    }
}

impl Program {
    /// The last rule of a typing derivation.
    pub fn last_rule(&self, id: DerivationId) -> RuleName {
        let is_bot = |premise| {
            *self.types().normal_head(self.type_of(self.unsubsumed(premise))) == Type::Bot
        };
        match self.derivations[id].rule {
            Rule::Subsumption { .. } => RuleName::TSub,
            Rule::Variable(_) => RuleName::TVar,
            Rule::Literal(_) => RuleName::TLit,
            Rule::Constant(_) => RuleName::TConst,
            Rule::Primitive { primitive: Primitive::Successor, .. } => RuleName::TSucc,
            Rule::Primitive { primitive: Primitive::Predecessor, .. } => RuleName::TPred,
            Rule::Primitive { primitive: Primitive::IsZero, .. } => RuleName::TIsZero,
            Rule::Primitive { .. } => RuleName::TPrim,
            Rule::Abstraction { .. } => RuleName::TAbs,
            Rule::Overload { .. } => RuleName::TOverload,
            Rule::Application { function, .. } if is_bot(function) => RuleName::TAppBot,
            Rule::Application { .. } => RuleName::TApp,
            Rule::Let { .. } => RuleName::TLet,
            Rule::LetRec { .. } => RuleName::TLetRec,
            Rule::Fix(function) if is_bot(function) => RuleName::TFixBot,
            Rule::Fix(_) => RuleName::TFix,
            Rule::Ascription(_) => RuleName::TAscribe,
            Rule::Sequence(_) => RuleName::TSeq,
            Rule::If { .. } => RuleName::TIf,
            Rule::And(..) => RuleName::TAnd,
            Rule::Or(..) => RuleName::TOr,
            Rule::Record(_) => RuleName::TRcd,
            Rule::Projection { record, .. } if is_bot(record) => RuleName::TProjBot,
            Rule::Projection { .. } => RuleName::TProj,
            Rule::Variant { .. } => RuleName::TVariant,
            Rule::Case { .. } => RuleName::TCase,
            Rule::Ref(_) => RuleName::TRef,
            Rule::Deref(cell) if is_bot(cell) => RuleName::TDerefBot,
            Rule::Deref(_) => RuleName::TDeref,
            Rule::Assign { .. } => RuleName::TAssign,
            Rule::List(ref items) if items.is_empty() => RuleName::TNil,
            Rule::List(_) => RuleName::TList,
            Rule::ListCase { .. } => RuleName::TListCase,
            Rule::Operation { operation, .. } => RuleName::of_operation(operation),
            Rule::Wrap(_) => RuleName::TWrap,
            Rule::Unwrap(_) => RuleName::TUnwrap,
            Rule::Cast { .. } => RuleName::TDowncast,
            Rule::Test { .. } => RuleName::TTypetest,
            Rule::TypeAbstraction { .. } => RuleName::TTAbs,
            Rule::TypeApplication { .. } => RuleName::TTApp,
            Rule::Pack { .. } => RuleName::TPack,
            Rule::Unpack { .. } => RuleName::TUnpack,
            Rule::Error => RuleName::TError,
            Rule::Inert => RuleName::TInert,
            Rule::Try { .. } => RuleName::TTry,
            Rule::Unreachable(_) => RuleName::TUnreachable,
        }
    }
}

impl Relation {
    /// The [declarative](RuleName::declarative) name of the last rule of a subtyping derivation.
    pub fn rule_name(&self, id: SubId) -> &'static str {
        self.last_rule(id).declarative()
    }

    /// The last rule of a subtyping derivation.
    pub fn last_rule(&self, id: SubId) -> RuleName {
        let sup = self.types.head(self[id].sup);
        // The verifier names the steps that it rejects too. Such a step may have the wrong
        // supertype for its rule, and is then named after the rule for references.
        let constructor =
            if let Type::Apply(constructor, _) = *sup { constructor } else { Constructor::Ref };
        let (view, view_with_depth) = RuleName::of_view(constructor)
            .unwrap_or((RuleName::SRefSource, RuleName::SRefSourceDepth));
        match self[id].rule {
            SubRule::Reflexive if matches!(sup, Type::Variable(_)) => RuleName::SReflTVar,
            SubRule::Reflexive => RuleName::SRefl,
            SubRule::Transitive(..) => RuleName::STrans,
            SubRule::Top => RuleName::STop,
            SubRule::Bot => RuleName::SBot,
            SubRule::Axiom(_) => RuleName::SBase,
            SubRule::Arrow { .. } => RuleName::SArrow,
            SubRule::Record(_) => RuleName::SRcd,
            SubRule::RecordWidth => RuleName::SRcdWidth,
            SubRule::RecordDepth(_) => RuleName::SRcdDepth,
            SubRule::RecordPermutation => RuleName::SRcdPerm,
            SubRule::Variant(_) => RuleName::SVariant,
            SubRule::VariantWidth => RuleName::SVariantWidth,
            SubRule::VariantDepth(_) => RuleName::SVariantDepth,
            SubRule::VariantPermutation => RuleName::SVariantPerm,
            SubRule::Covariant(_) | SubRule::Contravariant(_) | SubRule::Invariant(..) => {
                RuleName::of_constructor(constructor)
            }
            SubRule::View => view,
            SubRule::ViewDepth(_) => view_with_depth,
            SubRule::Part(0) | SubRule::PartDepth(0, _) => RuleName::SInter1,
            SubRule::Part(_) | SubRule::PartDepth(..) => RuleName::SInter2,
            SubRule::AllParts(_) => RuleName::SInter3,
            SubRule::Distribute if matches!(sup, Type::Arrow(..)) => RuleName::SInter4,
            SubRule::Distribute | SubRule::Merge(_) => RuleName::SInterRcd,
            SubRule::Side(0) | SubRule::SideDepth(0, _) => RuleName::SUnion1,
            SubRule::Side(_) | SubRule::SideDepth(..) => RuleName::SUnion2,
            SubRule::AllSides(_) => RuleName::SUnion3,
            SubRule::Normalise(_) => RuleName::SNormal,
            SubRule::Variable => RuleName::STVar,
            SubRule::Promotion(_) => RuleName::STransTVar,
            SubRule::Quantified { .. }
                if matches!(
                    sup,
                    Type::Quantified(Quantified { quantifier: Quantifier::Some, .. })
                ) =>
            {
                RuleName::SSome
            }
            SubRule::Quantified { .. } => RuleName::SAll,
            SubRule::Recursion(..) => RuleName::SRec,
            SubRule::Assumption(_) => RuleName::SAssume,
        }
    }
}
