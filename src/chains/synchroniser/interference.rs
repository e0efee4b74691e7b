//! Takes spurs and strong neighbouring channels out of a stretch of the stream.

use std::ops::Range;

use super::buffer::Buffer;
use crate::air::LinkConfig;
use crate::chains::receiver::{Spectrum, Spur};

/// While the CFO is unknown, a bin is interference above this many times the upper quartile of the link's
/// bins.
const INTERFERENCE_ANYWHERE: f64 = 4.0;
/// Outside a known band, a bin is interference if it has this many times a subcarrier's mean power.
const INTERFERENCE_OUTSIDE: f64 = 1.0;
/// A bin this near to a known band's edge, in subcarrier spacings, is never filtered.
const EDGE_ROOM: f64 = 2.0;

/// What is known of where the link's band lies.
#[derive(Debug, Clone, Copy)]
pub(super) enum Band {
    /// Nothing, so only spurs can be told from it.
    Anywhere,
    /// Roughly in the middle of the stream's.
    Centred,
    /// Around this carrier, in subcarrier spacings.
    At(f64),
}

/// A stretch of the stream without its interference. A clean stream keeps its samples exactly.
pub(super) struct Cleaned {
    pub buffer: Buffer,
    /// Their frequencies are from the stream's 0 Hz.
    pub spurs: Vec<Spur>,
    pub is_filtered: bool,
}

pub(super) struct Cleaner {
    link: LinkConfig,
    spectrum: Spectrum,
}

impl Cleaner {
    pub fn new(link: &LinkConfig) -> Self {
        Self { link: link.clone(), spectrum: Spectrum::new(link) }
    }

    /// A filter rings for about a symbol at each end of `times`.
    pub fn clean(&mut self, stream: &Buffer, times: Range<f64>, band: Band) -> Cleaned {
        let mut buffer = stream.excerpt(times);
        let spurs = self.spectrum.cancel_spurs(buffer.samples());
        let gains = self.gains(band);
        if let Some(gains) = &gains {
            self.spectrum.filter(gains, buffer.samples());
        }
        Cleaned { buffer, spurs, is_filtered: gains.is_some() }
    }

    /// The filter's gain in each bin; `None` if no bin holds interference.
    fn gains(&self, band: Band) -> Option<Vec<f64>> {
        let (size, used) = (self.link.fft_size, self.link.used?);
        let powers = &self.spectrum.powers;
        let distance = |bin: usize, carrier: f64| {
            let above = (bin as f64 - carrier).rem_euclid(size as f64);
            above.min(size as f64 - above) - used as f64 / 2.0
        };
        let powers_where = |is_wanted: &dyn Fn(usize) -> bool| {
            let mut own: Vec<_> = (0..size).filter(|&bin| is_wanted(bin)).map(|bin| powers[bin]).collect();
            own.sort_by(f64::total_cmp);
            own
        };
        let (limit, carrier) = match band {
            Band::Anywhere => return None,
            Band::Centred => {
                let inside = powers_where(&|bin| distance(bin, 0.0) <= 0.0);
                (INTERFERENCE_ANYWHERE * inside[3 * inside.len() / 4], None)
            }
            Band::At(carrier) => {
                let inside = powers_where(&|bin| distance(bin, carrier) <= 0.0);
                (INTERFERENCE_OUTSIDE * inside.iter().sum::<f64>() / inside.len() as f64, Some(carrier))
            }
        };
        let is_kept = |bin: usize| carrier.is_some_and(|carrier| distance(bin, carrier) < EDGE_ROOM);
        let gain = |bin: usize| if powers[bin] > limit && !is_kept(bin) { limit / powers[bin] } else { 1.0 };
        let gains: Vec<_> = (0..size).map(gain).collect();
        gains.iter().any(|&gain| gain < 0.5).then_some(gains)
    }
}
