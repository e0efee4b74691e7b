//! All the choices that one block makes, and the reason why a wrong one cannot show.

use serde::Serialize;

use super::quantization::{Effect, Quantization};
use crate::blocks::common::InputRange;
use crate::config::Settings;
use crate::number::Interval;
use crate::number::{Change, Fault, Mistake, Quantizer, Signal, Tie, Word};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    NoBitsDropped,
    OutOfReach,
    /// Out of reach of the words that the quantisations before the block can give.
    NeedsIllegalInput,
}

/// Why no words on a block's inputs can expose a mistake.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Obstacle {
    pub reason: Reason,
    pub detail: String,
}

impl Obstacle {
    pub fn no_bits_dropped(detail: impl Into<String>) -> Self {
        Self { reason: Reason::NoBitsDropped, detail: detail.into() }
    }

    pub fn out_of_reach(detail: impl Into<String>) -> Self {
        Self { reason: Reason::OutOfReach, detail: detail.into() }
    }
}

/// Quantises the constants of one signal that a block can read.
type Constants = Box<dyn Fn(&Settings, &mut Quantizer) -> Vec<Word>>;

pub(crate) struct Inventory<'a> {
    pub settings: &'a Settings,
    pub inputs: InputRange,
    steps: Vec<Quantization>,
    constants: Vec<(Signal, Constants)>,
    ties: Vec<(Tie, Option<Obstacle>)>,
}

impl<'a> Inventory<'a> {
    pub fn new(settings: &'a Settings, inputs: InputRange) -> Self {
        Self { settings, inputs, steps: Vec::new(), constants: Vec::new(), ties: Vec::new() }
    }

    /// Adds a quantisation, and gives the words that it makes.
    pub fn add(&mut self, step: Quantization) -> Interval {
        let words = if step.is_input { step.values } else { self.quantized(step.signal, step.values) };
        self.steps.push(step);
        words
    }

    pub fn quantize(&mut self, signal: Signal, values: Interval) -> Interval {
        self.add(Quantization::new(signal, values))
    }

    /// The words, without adding a quantisation.
    pub fn quantized(&self, signal: Signal, values: Interval) -> Interval {
        values.quantized(self.settings.formats[signal])
    }

    /// What an input in a signal's format may carry.
    pub fn port(&self, signal: Signal) -> Interval {
        let format = self.settings.formats[signal];
        Interval::of_words(format, self.inputs.raw_range(signal, format))
    }

    pub fn add_constants(
        &mut self,
        signal: Signal,
        make: impl Fn(&Settings, &mut Quantizer) -> Vec<Word> + 'static,
    ) {
        self.constants.push((signal, Box::new(make)));
    }

    pub fn add_tie(&mut self, tie: Tie, obstacle: Option<Obstacle>) {
        self.ties.push((tie, obstacle));
    }

    /// Each mistake that the block could make, in signal order and then the ties.
    pub fn mistakes(&self) -> impl Iterator<Item = Mistake> {
        let changes =
            |signal| Change::all(self.settings.formats[signal]).map(move |own| Mistake::Format(signal, own));
        let ties = self.ties.iter().map(|&(tie, _)| Mistake::Reversed(tie));
        self.settings.signals().filter(|&signal| self.has(signal)).flat_map(changes).chain(ties)
    }

    pub fn obstacle(&self, mistake: Mistake) -> Option<Obstacle> {
        match mistake {
            Mistake::Format(signal, change) => self.obstacle_to_change(signal, change),
            Mistake::Reversed(tie) => self.ties.iter().find(|own| own.0 == tie)?.1.clone(),
        }
    }

    fn has(&self, signal: Signal) -> bool {
        self.steps.iter().any(|step| step.signal == signal)
            || self.constants.iter().any(|own| own.0 == signal)
    }

    /// If each quantisation gives its reader the same, then by induction the whole run is the same.
    fn obstacle_to_change(&self, signal: Signal, change: Change) -> Option<Obstacle> {
        if self.changes_a_constant(signal, change) {
            return None;
        }
        let format = self.settings.formats[signal];
        let steps: Vec<_> = self.steps.iter().filter(|step| step.signal == signal).collect();
        let mut hider = None;
        for step in &steps {
            match step.effect(format, change) {
                Effect::Possible => return None,
                Effect::HiddenBy(name) => hider = Some(name),
                Effect::None => (),
            }
        }

        if let Some(name) = hider {
            return Some(Obstacle::out_of_reach(format!("{name} makes the same of the wrong word")));
        }
        if steps.is_empty() {
            return Some(Obstacle::out_of_reach("no constant changes"));
        }
        if steps.iter().all(|step| step.is_input) {
            return Some(Obstacle::no_bits_dropped("it arrives as words"));
        }
        let values = Interval::any_of(steps.iter().filter(|step| !step.is_input).map(|step| step.values));
        Some(match change {
            Change::Rounding(_) | Change::NoLastBit
                if values.frac_bits <= change.apply(format).frac_bits() =>
            {
                Obstacle::no_bits_dropped("every value is exact")
            }
            Change::Rounding(_) | Change::NoLastBit => Obstacle::out_of_reach("no value rounds differently"),
            Change::Overflow(_) | Change::NoTopBit => Obstacle::out_of_reach(format!(
                "values stay within {:.4} to {:.4}",
                values.low.to_num::<f64>(),
                values.high.to_num::<f64>()
            )),
        })
    }

    fn changes_a_constant(&self, signal: Signal, change: Change) -> bool {
        let fault = Fault::everywhere(Mistake::Format(signal, change));
        let formats = self.settings.formats;
        let differs = |make: &Constants| {
            make(self.settings, &mut Quantizer::new(formats))
                != make(self.settings, &mut Quantizer::faulty(formats, fault))
        };
        self.constants.iter().any(|(own, make)| *own == signal && differs(make))
    }
}
