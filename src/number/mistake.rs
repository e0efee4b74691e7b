//! The faults that a design could have, for grading vectors.

use std::fmt::{self, Display};
use std::panic::Location;

use super::{Format, Overflow, Rounding, Signal};

/// One way to get a format wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Rounding(Rounding),
    Overflow(Overflow),
    NoLastBit,
    NoTopBit,
}

impl Change {
    /// Every change that makes another format of this one.
    pub fn all(format: Format) -> impl Iterator<Item = Self> {
        let modes = Rounding::ALL.map(Self::Rounding).into_iter().chain(Overflow::ALL.map(Self::Overflow));
        modes.chain([Self::NoLastBit, Self::NoTopBit]).filter(move |change| change.apply(format) != format)
    }

    /// The result's words are all words of `format` too. It may be a single bit wide.
    pub fn apply(self, format: Format) -> Format {
        match self {
            Self::Rounding(rounding) => Format { rounding, ..format },
            Self::Overflow(overflow) => Format { overflow, ..format },
            Self::NoLastBit => Format { width: format.width - 1, ..format },
            Self::NoTopBit => Format { width: format.width - 1, int_bits: format.int_bits - 1, ..format },
        }
    }
}

impl Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rounding(rounding) => write!(f, "rounding={}", rounding.name()),
            Self::Overflow(overflow) => write!(f, "overflow={}", overflow.name()),
            Self::NoLastBit => f.write_str("no last bit"),
            Self::NoTopBit => f.write_str("no top bit"),
        }
    }
}

/// A comparison in which it matters who wins a tie. docs/blocks.md names the winners.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tie {
    NearestPoint,
    TableEntry,
    StrongerStart,
    BestWalk,
    DeepestFade,
    BestTurn,
    Evidence,
    Threshold,
    PayloadBit,
}

impl Tie {
    pub fn name(self) -> &'static str {
        match self {
            Self::NearestPoint => "nearest_point",
            Self::TableEntry => "table_entry",
            Self::StrongerStart => "stronger_start",
            Self::BestWalk => "best_walk",
            Self::DeepestFade => "deepest_fade",
            Self::BestTurn => "best_turn",
            Self::Evidence => "evidence",
            Self::Threshold => "threshold",
            Self::PayloadBit => "payload_bit",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mistake {
    Format(Signal, Change),
    Reversed(Tie),
}

impl Mistake {
    /// The signal's name, or the tie's.
    pub fn subject(self) -> &'static str {
        match self {
            Self::Format(signal, _) => signal.name(),
            Self::Reversed(tie) => tie.name(),
        }
    }

    pub fn choice(self) -> String {
        match self {
            Self::Format(_, change) => change.to_string(),
            Self::Reversed(_) => "tie reversed".into(),
        }
    }
}

/// Where in the model a choice is made. Hardware has a circuit for each place, so each can be wrong alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub call: &'static Location<'static>,
    /// For a tie, the two that tie. For a quantisation, which of its cases it is.
    pub rivals: (usize, usize),
}

impl Place {
    #[track_caller]
    pub fn of_caller(rivals: (usize, usize)) -> Self {
        Self { call: Location::caller(), rivals }
    }
}

/// A mistake, made everywhere or in one place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    pub mistake: Mistake,
    pub place: Option<Place>,
}

impl Fault {
    pub fn everywhere(mistake: Mistake) -> Self {
        Self { mistake, place: None }
    }

    pub fn at(mistake: Mistake, place: Place) -> Self {
        Self { mistake, place: Some(place) }
    }

    pub fn applies_at(self, place: Place) -> bool {
        self.place.is_none_or(|own| own == place)
    }
}
