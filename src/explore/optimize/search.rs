//! Finds a design that passes a rehearsal, and makes sure that no narrower neighbour of it holds.

use super::Neighbour;
use super::judge::{Judge, Rejection};
use super::space::{Link, Space};
use crate::number::{Format, Formats, Signal};

/// Picking the best of many candidates flatters them, so the search keeps more than one
/// half-interval in hand, and more again each time a rehearsal fails.
const CAUTIONS: [f64; 4] = [1.4, 1.9, 2.6, 4.0];
const EXCHANGES_TRIED: usize = 6;

pub(super) struct Search<'a> {
    pub space: &'a Space<'a>,
    pub judge: Judge<'a>,
}

impl Search<'_> {
    /// A design that has passed a rehearsal, or `None` if even the most exact one does not hold.
    pub fn descend(&mut self, chain: &[Link]) -> Option<Formats> {
        for caution in CAUTIONS {
            let holding = chain.partition_point(|link| self.passes(link.formats, caution));
            let Some(last) = holding.checked_sub(1) else { break };
            let polished = self.polish(chain[last].formats, caution);
            if self.judge.rehearse(polished).is_ok() {
                return Some(polished);
            }
        }
        Some(chain[0].formats).filter(|&most_exact| self.judge.rehearse(most_exact).is_ok())
    }

    fn passes(&mut self, formats: Formats, caution: f64) -> bool {
        !self.judge.is_refuted(formats) && self.judge.screen(formats, caution).is_ok()
    }

    fn polish(&mut self, mut formats: Formats, caution: f64) -> Formats {
        let space = self.space;
        let mut first_to_pass = |designs: Vec<Formats>| {
            designs.into_iter().take(EXCHANGES_TRIED).find(|&design| self.passes(design, caution))
        };
        while let Some(exchanged) = first_to_pass(space.exchanges(formats)) {
            formats = exchanged;
        }
        for signal in by_saving(space, formats) {
            while let Some(narrower) = first_to_pass(space.narrower(formats, signal)) {
                formats = narrower;
            }
        }
        for signal in space.signals() {
            formats = first_to_pass(space.floored(formats, signal)).unwrap_or(formats);
        }
        formats
    }

    /// Moves to any narrower neighbour that passes the search's frames and a rehearsal,
    /// until none does. Gives the last round's evidence.
    pub fn exhaust_neighbours(&mut self, winner: &mut Formats) -> Vec<Neighbour> {
        loop {
            let (before, mut rejected) = (*winner, Vec::new());
            for signal in by_saving(self.space, before) {
                for design in self.space.narrower(*winner, signal) {
                    match self.holds(design) {
                        Ok(()) => {
                            *winner = design;
                            break;
                        }
                        Err((failed_in, why)) => {
                            rejected.push(self.neighbour(signal, design, failed_in, why))
                        }
                    }
                }
            }
            if *winner == before {
                return rejected;
            }
        }
    }

    /// The narrowest single width that holds, and its design.
    pub fn uniform(&mut self) -> Option<(i32, Formats)> {
        // Wider words would leave the fast engine, and would be no baseline worth having.
        const WIDEST: i32 = 15;
        let space = self.space;
        let mut designs = (Format::MIN_WIDTH..=WIDEST)
            .flat_map(|width| space.uniform(width).into_iter().map(move |design| (width, design)));
        designs.find(|&(_, design)| self.holds(design).is_ok())
    }

    /// An error names the stage that turned the design down, as the results call it.
    pub fn holds(&mut self, formats: Formats) -> Result<(), (&'static str, Rejection)> {
        self.judge.screen(formats, CAUTIONS[0]).map_err(|why| ("search", why))?;
        self.judge.rehearse(formats).map_err(|why| ("confirmation", why))
    }

    fn neighbour(
        &self,
        signal: Signal,
        formats: Formats,
        failed_in: &'static str,
        why: Rejection,
    ) -> Neighbour {
        let Format { width, int_bits, .. } = formats[signal];
        let Rejection { snr_db, loss, failure_rise } = why;
        Neighbour {
            signal,
            width,
            int_bits,
            cost: self.space.cost(formats),
            failed_in,
            snr_db,
            loss,
            failure_rise,
        }
    }
}

/// The signals that can narrow, the one that would save most first.
fn by_saving(space: &Space, formats: Formats) -> Vec<Signal> {
    let priced = space
        .signals()
        .filter_map(|signal| Some((space.cost(*space.narrower(formats, signal).first()?), signal)));
    let mut signals: Vec<_> = priced.collect();
    signals.sort_by(|a, b| a.0.total_cmp(&b.0));
    signals.into_iter().map(|(_, signal)| signal).collect()
}
