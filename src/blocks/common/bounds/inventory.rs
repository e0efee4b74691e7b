//! All the choices that one block makes, and the reason why a wrong one cannot show.

use serde::Serialize;

use super::site::{Effect, Site};
use super::span::Span;
use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::cover::legal::Inputs;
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
    pub(super) fn no_bits_dropped(detail: impl Into<String>) -> Self {
        Self { reason: Reason::NoBitsDropped, detail: detail.into() }
    }

    pub(super) fn out_of_reach(detail: impl Into<String>) -> Self {
        Self { reason: Reason::OutOfReach, detail: detail.into() }
    }
}

/// Picks the constants of one signal that a block can read.
type Constants = Box<dyn Fn(&Tables) -> Vec<Word>>;

pub(super) struct Inventory<'a> {
    pub settings: &'a Settings,
    pub tables: &'a Tables,
    pub inputs: Inputs,
    sites: Vec<Site>,
    constants: Vec<(Signal, Constants)>,
    ties: Vec<(Tie, Option<Obstacle>)>,
}

impl<'a> Inventory<'a> {
    pub fn new(settings: &'a Settings, tables: &'a Tables, inputs: Inputs) -> Self {
        Self { settings, tables, inputs, sites: Vec::new(), constants: Vec::new(), ties: Vec::new() }
    }

    /// Adds a quantisation, and gives the words that it makes.
    pub fn add(&mut self, site: Site) -> Span {
        let words = if site.is_input { site.values } else { self.quantized(site.signal, site.values) };
        self.sites.push(site);
        words
    }

    pub fn quantize(&mut self, signal: Signal, values: Span) -> Span {
        self.add(Site::new(signal, values))
    }

    /// The words, without adding a quantisation.
    pub fn quantized(&self, signal: Signal, values: Span) -> Span {
        values.quantized(self.settings.formats[signal])
    }

    /// What an input in a signal's format may carry.
    pub fn port(&self, signal: Signal) -> Span {
        let format = self.settings.formats[signal];
        Span::of_words(format, self.inputs.raw_range(signal, format))
    }

    pub fn add_constants(&mut self, signal: Signal, pick: impl Fn(&Tables) -> Vec<Word> + 'static) {
        self.constants.push((signal, Box::new(pick)));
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
        self.sites.iter().any(|site| site.signal == signal)
            || self.constants.iter().any(|own| own.0 == signal)
    }

    /// If each site gives its reader the same, then by induction the whole run is the same.
    fn obstacle_to_change(&self, signal: Signal, change: Change) -> Option<Obstacle> {
        if self.changes_a_constant(signal, change) {
            return None;
        }
        let format = self.settings.formats[signal];
        let sites: Vec<_> = self.sites.iter().filter(|site| site.signal == signal).collect();
        let mut hider = None;
        for site in &sites {
            match site.effect(format, change) {
                Effect::Possible => return None,
                Effect::HiddenBy(name) => hider = Some(name),
                Effect::None => (),
            }
        }

        if let Some(name) = hider {
            return Some(Obstacle::out_of_reach(format!("{name} makes the same of the wrong word")));
        }
        if sites.is_empty() {
            return Some(Obstacle::out_of_reach("no constant changes"));
        }
        if sites.iter().all(|site| site.is_input) {
            return Some(Obstacle::no_bits_dropped("it arrives as words"));
        }
        let values = Span::any_of(sites.iter().filter(|site| !site.is_input).map(|site| site.values));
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
        let wrong =
            || Tables::quantized_by(self.settings, &mut Quantizer::faulty(self.settings.formats, fault));
        self.constants.iter().any(|(own, pick)| *own == signal && pick(self.tables) != pick(&wrong()))
    }
}
