//! The changes to the model that might reproduce a dump.

use std::collections::BTreeSet;

use serde_json::json;

use crate::config::{Overlay, Settings};
use crate::number::{Change, Fault, Format, Mistake, Overflow, Rounding, Signal};

/// One way in which a design could differ from the model.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Candidate {
    /// The signal that it is about. `None` for a tie.
    pub signal: Option<Signal>,
    pub text: String,
    pub means: Means,
    pub screen: Screen,
}

/// What a watched run of the right model can tell of a candidate, without trying it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Screen {
    Nothing,
    /// It is this mistake, so it changes no word unless that does.
    Is(Mistake),
    /// It changes a range. Unless this mistake changes a word, it nearly always acts as a change to the LSB does, or not at all.
    Needs(Mistake),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Means {
    /// As `--set` takes it.
    Assignment(String),
    /// What no config can express.
    Fault(Fault),
}

impl Candidate {
    fn assigning(signal: Signal, assignment: String, text: String) -> Self {
        Self { signal: Some(signal), text, means: Means::Assignment(assignment), screen: Screen::Nothing }
    }

    pub fn of_fault(settings: &Settings, fault: Fault) -> Self {
        let (signal, mut text) = match fault.mistake {
            Mistake::Format(signal, change) => {
                (Some(signal), describe(signal, settings.formats[signal], change))
            }
            Mistake::Reversed(tie) => (None, format!("a tie of {} goes the other way", tie.name())),
        };
        if let Some(place) = fault.place {
            text += &format!(", in just one place: {}:{} of the model", place.call.file(), place.call.line());
        }
        Self { signal, text, means: Means::Fault(fault), screen: Screen::Is(fault.mistake) }
    }

    pub fn assignment(&self) -> Option<&str> {
        match &self.means {
            Means::Assignment(assignment) => Some(assignment),
            Means::Fault(_) => None,
        }
    }
}

/// Every single change to a signal or a tie that `mistakes` are about.
pub(super) fn singles(settings: &Settings, mistakes: &[Mistake]) -> Vec<Candidate> {
    let mut signals = BTreeSet::new();
    let mut ties = Vec::new();
    for &mistake in mistakes {
        match mistake {
            Mistake::Format(signal, _) => _ = signals.insert(signal),
            Mistake::Reversed(_) => ties.push(Candidate::of_fault(settings, Fault::everywhere(mistake))),
        }
    }
    let scalings = signals.contains(&Signal::Fft).then(|| fft_scalings(settings));
    let formats = signals.iter().flat_map(|&signal| formats(signal, settings.formats[signal]));
    formats.chain(scalings.into_iter().flatten()).chain(ties).collect()
}

fn formats(signal: Signal, format: Format) -> Vec<Candidate> {
    let name = signal.name();
    let Format { width, int_bits, .. } = format;
    let key = |key: &str, value: &dyn ToString, text: String| {
        Candidate::assigning(signal, format!("formats.{name}.{key}={}", value.to_string()), text)
    };
    let top = |more: i32, text: String| {
        let keys = json!({"width": width + more, "int_bits": int_bits + more});
        Candidate::assigning(signal, format!("formats.{name}={keys}"), text)
    };
    let change = |change| describe(signal, format, change);
    let roundings = Rounding::ALL.into_iter().filter(|&mode| mode != format.rounding);
    let overflows = Overflow::ALL.into_iter().filter(|&mode| mode != format.overflow);
    let of_mode = |name, value, own| Candidate {
        screen: Screen::Is(Mistake::Format(signal, own)),
        ..key(name, &value, change(own))
    };
    let needing =
        |own, candidate| Candidate { screen: Screen::Needs(Mistake::Format(signal, own)), ..candidate };
    let an_overflow =
        Change::Overflow(if format.overflow == Overflow::Wrap { Overflow::Saturate } else { Overflow::Wrap });

    let mut all: Vec<_> =
        roundings.map(|mode| of_mode("rounding", mode.name(), Change::Rounding(mode))).collect();
    all.extend(overflows.map(|mode| of_mode("overflow", mode.name(), Change::Overflow(mode))));
    all.extend([
        key("width", &(width - 1), change(Change::NoLastBit)),
        key("width", &(width + 1), format!("{name} has one fraction bit more")),
        needing(Change::NoTopBit, top(-1, change(Change::NoTopBit))),
        needing(an_overflow, top(1, format!("{name} has one integer bit more"))),
        needing(
            Change::NoTopBit,
            key("int_bits", &(int_bits - 1), format!("{name} has its binary point one place to the left")),
        ),
        needing(
            an_overflow,
            key("int_bits", &(int_bits + 1), format!("{name} has its binary point one place to the right")),
        ),
    ]);
    all
}

fn describe(signal: Signal, format: Format, change: Change) -> String {
    let name = signal.name();
    match change {
        Change::Rounding(mode) => {
            format!("{name} has the rounding mode {}, not {}", mode.name(), format.rounding.name())
        }
        Change::Overflow(mode) => {
            format!("{name} has the overflow mode {}, not {}", mode.name(), format.overflow.name())
        }
        Change::NoLastBit => format!("{name} has one fraction bit fewer"),
        Change::NoTopBit => format!("{name} has one integer bit fewer"),
    }
}

/// The named schedules, each stage changed alone, and every stage changed.
fn fft_scalings(settings: &Settings) -> Vec<Candidate> {
    let own = settings.receiver.fft_scaling.shifts(settings.link.fft_size);
    let flipped = |is_flipped: &dyn Fn(usize) -> bool| {
        json!(
            own.iter()
                .enumerate()
                .map(|(stage, shift)| shift ^ u8::from(is_flipped(stage)))
                .collect::<Vec<_>>()
        )
        .to_string()
    };
    let named = ["alternate", "every-stage", "none"].map(String::from);
    let listed = (0..own.len()).map(|stage| flipped(&|other| other == stage)).chain([flipped(&|_| true)]);

    let mut seen = vec![own.clone()];
    let mut candidates = Vec::new();
    for value in named.into_iter().chain(listed) {
        let assignment = format!("receiver.fft_scaling={value}");
        let Some(changed) = assigned(settings, &[&assignment]) else { continue };
        let shifts = changed.receiver.fft_scaling.shifts(settings.link.fft_size);
        if !seen.contains(&shifts) {
            let text = format!("the FFT's stages shift right by {shifts:?}, not {own:?}");
            candidates.push(Candidate::assigning(Signal::Fft, assignment, text));
            seen.push(shifts);
        }
    }
    candidates
}

fn assigned(settings: &Settings, assignments: &[&str]) -> Option<Settings> {
    settings.with([Overlay::from_assignments(assignments).ok()?]).ok()
}

/// The model with some changes made.
pub(super) struct Variant {
    pub settings: Settings,
    pub fault: Option<Fault>,
}

impl Variant {
    /// `None` if the changes make no valid config, or cannot both be made.
    pub fn new(settings: &Settings, changes: &[&Candidate]) -> Option<Self> {
        let mut assignments = Vec::new();
        let mut faults = Vec::new();
        for change in changes {
            match &change.means {
                Means::Assignment(assignment) => assignments.push(assignment.as_str()),
                Means::Fault(fault) => faults.push(*fault),
            }
        }
        let changed = assigned(settings, &assignments)?;
        // Two values for one key give what depends on their order.
        assignments.reverse();
        let is_consistent = assignments.len() < 2 || assigned(settings, &assignments)? == changed;
        (is_consistent && faults.len() < 2).then(|| Self { settings: changed, fault: faults.pop() })
    }
}
