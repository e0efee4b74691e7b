//! The SNR at which a receiver reaches a packet error rate.
//!
//! Short runs find the crossing on a grid. Long runs then measure the points around it, outwards until one is
//! surely above the target and one surely below. ln PER is interpolated between them, and so are the ends of
//! its intervals. All points share their frames, so they err together, and those ends give the SNR's interval.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Frames;
use super::simulate::Limits;
use super::tally::Point;
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;

const GRID_DB: f64 = 0.5;
/// The grid's first and last place: -20 and 60 dB.
const ENDS: [i32; 2] = [-40, 120];
const SHORT_RUN_ERRORS: u64 = 20;
/// Gives a PER within 10%.
const LONG_RUN_ERRORS: u64 = 400;
/// Long runs go at most this many places either way, which only a floor near the target needs.
const REACH: i32 = 6;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Target {
    pub per: f64,
    /// The most that a long run takes.
    pub frames: Frames,
    pub limits: Limits,
}

/// One entry of `targets` in the results. What could not be found is `null`.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Crossing {
    pub model: Model,
    pub algorithm: Algorithm,
    pub per: f64,
    pub snr_db: Option<f64>,
    pub snr_db_interval: [Option<f64>; 2],
}

impl Target {
    /// The errors that a long run is to see, and the frames that give so many at this PER.
    pub fn usual_length(per: f64, errors: Option<u64>) -> (u64, u64) {
        let errors = errors.unwrap_or(LONG_RUN_ERRORS);
        (errors, ((errors as f64 / per).ceil() as u64).min(Frames::MAX))
    }

    /// Fewer frames than this could not show a PER to be below `per`.
    pub fn least_frames(per: f64) -> u64 {
        (10.0 / per).ceil() as u64
    }

    pub fn new(per: f64, frames: Frames, errors: u64) -> Self {
        Self { per, frames, limits: Limits { max_packet_errors: Some(errors), ..Limits::default() } }
    }

    /// `run` simulates one receiver at an SNR. Also gives the long runs, by rising SNR.
    pub fn find(self, mut run: impl FnMut(f64, Frames, Limits) -> Point) -> (Crossing, Vec<Point>) {
        let (_, short) = Self::usual_length(self.per, Some(SHORT_RUN_ERRORS));
        let short = Self::new(
            self.per,
            Frames { frames: short.min(self.frames.frames), ..self.frames },
            SHORT_RUN_ERRORS,
        );
        let mut run_at = |place: i32, own: Self| run(f64::from(place) * GRID_DB, own.frames, own.limits);

        let [mut above, mut below] = ENDS;
        while below - above > 1 {
            let middle = above.midpoint(below);
            *(if run_at(middle, short).per > self.per { &mut above } else { &mut below }) = middle;
        }

        let mut points = BTreeMap::new();
        for (first, step) in [(above, -1), (below, 1)] {
            for place in (0..REACH).map(|count| first + count * step) {
                let [low, high] = points.entry(place).or_insert(run_at(place, self)).per_interval;
                if ENDS.contains(&place) || (step < 0 && low > self.per) || (step > 0 && high < self.per) {
                    break;
                }
            }
        }
        let points: Vec<_> = points.into_values().collect();
        (self.crossing(&points), points)
    }

    fn crossing(self, points: &[Point]) -> Crossing {
        let crossings = |per_of: fn(&Point) -> f64| {
            // A point without errors counts as half of one.
            let ln_per =
                move |point: &Point| libm::log(per_of(point).max(0.5 / point.frames as f64) / self.per);
            points.windows(2).filter_map(move |pair| {
                let [before, after] = [&pair[0], &pair[1]].map(ln_per);
                (before > 0.0 && after <= 0.0)
                    .then(|| pair[0].case.snr_db + GRID_DB * before / (before - after))
            })
        };
        Crossing {
            model: points[0].case.model,
            algorithm: points[0].case.algorithm,
            per: self.per,
            snr_db: crossings(|point| point.per).next(),
            snr_db_interval: [
                crossings(|point| point.per_interval[0]).next(),
                crossings(|point| point.per_interval[1]).next_back(),
            ],
        }
    }
}
