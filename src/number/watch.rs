//! Notes where a mistake would have changed a word, while the model runs without it.

use std::collections::{BTreeMap, BTreeSet};

use super::mistake::{Change, Fault, Mistake, Place, Tie};
use super::{Format, Signal, Word};

#[derive(Debug, Clone)]
pub(crate) struct Watch {
    mistakes: Vec<Mistake>,
    /// Faults that are of no more interest.
    settled: BTreeSet<Fault>,
    /// By signal.
    places: [Vec<WatchedPlace>; Signal::COUNT],
    ties: BTreeMap<Fault, u64>,
    /// A measure of the run's work.
    pub quantizations: u64,
}

#[derive(Debug, Clone)]
struct WatchedPlace {
    place: Place,
    rivals: Vec<Rival>,
    least: f64,
    most: f64,
}

#[derive(Debug, Clone)]
struct Rival {
    change: Change,
    format: Format,
    changed_words: u64,
}

impl Watch {
    pub fn new(mistakes: Vec<Mistake>, settled: BTreeSet<Fault>) -> Self {
        Self {
            mistakes,
            settled,
            places: std::array::from_fn(|_| Vec::new()),
            ties: BTreeMap::new(),
            quantizations: 0,
        }
    }

    /// `quantize` gives the word that a format makes of the `value`.
    pub(super) fn see_quantization(
        &mut self,
        signal: Signal,
        format: Format,
        place: Place,
        value: impl Fn() -> f64,
        quantize: impl Fn(Format) -> Word,
    ) {
        self.quantizations += 1;
        let known = self.places[signal as usize].iter().position(|watched| watched.place == place);
        let index = known.unwrap_or_else(|| self.add_place(signal, format, place));
        let watched = &mut self.places[signal as usize][index];
        if watched.rivals.is_empty() {
            return;
        }
        let value = value();
        watched.least = watched.least.min(value);
        watched.most = watched.most.max(value);
        let right = quantize(format);
        for rival in &mut watched.rivals {
            rival.changed_words += u64::from(quantize(rival.format) != right);
        }
    }

    fn add_place(&mut self, signal: Signal, format: Format, place: Place) -> usize {
        let rivals = Change::all(format)
            .filter(|&change| self.wants(Mistake::Format(signal, change), place))
            .map(|change| Rival { change, format: change.apply(format), changed_words: 0 })
            .collect();
        let places = &mut self.places[signal as usize];
        places.push(WatchedPlace { place, rivals, least: 0.0, most: 0.0 });
        places.len() - 1
    }

    pub(super) fn see_tie(&mut self, tie: Tie, place: Place) {
        let mistake = Mistake::Reversed(tie);
        if self.wants(mistake, place) {
            *self.ties.entry(Fault::at(mistake, place)).or_default() += 1;
        }
    }

    fn wants(&self, mistake: Mistake, place: Place) -> bool {
        self.mistakes.contains(&mistake) && !self.settled.contains(&Fault::at(mistake, place))
    }

    /// Each fault in one place that would have changed something, and how often.
    pub fn effects(&self) -> BTreeMap<Fault, u64> {
        let mut effects = self.ties.clone();
        for (signal, places) in Signal::ALL.into_iter().zip(&self.places) {
            for watched in places {
                for rival in watched.rivals.iter().filter(|rival| rival.changed_words > 0) {
                    let mistake = Mistake::Format(signal, rival.change);
                    effects.insert(Fault::at(mistake, watched.place), rival.changed_words);
                }
            }
        }
        effects
    }

    /// The least and the greatest value that a watched signal was given.
    pub fn extremes(&self, signal: Signal) -> (f64, f64) {
        let widen = |(least, most): (f64, f64), watched: &WatchedPlace| {
            (least.min(watched.least), most.max(watched.most))
        };
        self.places[signal as usize].iter().fold((0.0, 0.0), widen)
    }
}
