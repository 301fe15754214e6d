//! The built-in type constructors of one argument, such as `Ref` and `List`, and their variance.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Ref,
    Source,
    Sink,
    List,
    Array,
    Chan,
    Input,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Covariant,
    Contravariant,
    Invariant,
}

impl Constructor {
    pub const ALL: [Constructor; 8] = [
        Self::Ref,
        Self::Source,
        Self::Sink,
        Self::List,
        Self::Array,
        Self::Chan,
        Self::Input,
        Self::Output,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ref => "Ref",
            Self::Source => "Source",
            Self::Sink => "Sink",
            Self::List => "List",
            Self::Array => "Array",
            Self::Chan => "Chan",
            Self::Input => "Input",
            Self::Output => "Output",
        }
    }

    pub fn variance(self) -> Variance {
        match self {
            Self::Source | Self::List | Self::Input => Variance::Covariant,
            Self::Sink | Self::Output => Variance::Contravariant,
            Self::Ref | Self::Array | Self::Chan => Variance::Invariant,
        }
    }

    /// `Source` and `Sink` are the read-only and write-only *views* of `Ref`, as `Input` and
    /// `Output` are of `Chan`. For a view, this is the constructor behind it.
    pub fn viewed(self) -> Option<Constructor> {
        match self {
            Self::Source | Self::Sink => Some(Self::Ref),
            Self::Input | Self::Output => Some(Self::Chan),
            Self::Ref | Self::List | Self::Array | Self::Chan => None,
        }
    }

    /// The read-only view of this constructor.
    pub fn reader(self) -> Option<Constructor> {
        match self {
            Self::Ref => Some(Self::Source),
            Self::Chan => Some(Self::Input),
            Self::Source | Self::Sink | Self::List | Self::Array | Self::Input | Self::Output => {
                None
            }
        }
    }
}
