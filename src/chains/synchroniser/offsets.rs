//! Estimates of the CFO, the clock offset and the delay from a frame's cells.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::tuner::Offsets;
use crate::air::{Constellation, LinkConfig};
use crate::number::phasor;

/// Without null subcarriers nothing shows the integer CFO, so each one up to this is tried.
const MOST_BLIND_OFFSET: isize = 8;
/// The number of candidates with null subcarriers. Many are needed only if both DC and an edge are in fades.
const RIVALS: RangeInclusive<usize> = 3..=16;
/// A candidate's null bins may exceed the best one's level by this over √N: about three standard deviations.
const MOST_EXCESS: f64 = 6.5;
/// Bins below this share of the mean power are all as empty.
const FLOOR: f64 = 1e-3;
/// An edge of the band counts for no more than this step in ln(power), so that a neighbour's cannot outweigh it.
const MOST_STEP: f64 = 2.0;
/// This many more candidates come from the band's edges, if their steps sum to more than [`MOST_STEP`].
const EDGE_RIVALS: usize = 3;
/// The first search for the clock goes this far.
const CLOCK_REACH: f64 = 120e-6;
/// A clock offset rotates neighbouring subcarriers alike, so that search sums the band in this many parts.
const BAND_PARTS: usize = 8;
const FIRST_LAGS: usize = 8;

/// The candidates for the integer CFO, the likeliest first. `grid` has all bins.
pub(super) fn integer_cfos(link: &LinkConfig, grid: &[Complex64]) -> Vec<isize> {
    let size = link.fft_size;
    let Some(used) = link.used else {
        let reach = MOST_BLIND_OFFSET.min(size as isize / 2);
        return std::iter::once(0).chain((1..=reach).flat_map(|offset| [offset, -offset])).collect();
    };
    let powers: Vec<f64> =
        (0..size).map(|bin| grid[bin..].iter().step_by(size).map(Complex64::norm_sqr).sum()).collect();
    // In logarithms, a spur in an empty bin weighs little more than a subcarrier does.
    let floor = FLOOR * powers.iter().sum::<f64>() / size as f64 + f64::MIN_POSITIVE;
    let levels: Vec<_> = powers.iter().map(|power| libm::log(power + floor)).collect();
    let mut totals = vec![0.0];
    for level in levels.iter().chain(&levels) {
        totals.push(totals[totals.len() - 1] + level);
    }
    let in_empty_bins =
        |shift: usize| levels[shift] + totals[shift + size - used / 2] - totals[shift + used / 2 + 1];

    let mut shifts: Vec<_> = (0..size).collect();
    shifts.sort_by(|&a, &b| in_empty_bins(a).total_cmp(&in_empty_bins(b)));
    let most = in_empty_bins(shifts[0]) + MOST_EXCESS / (link.symbols as f64).sqrt();
    let close = shifts.partition_point(|&shift| in_empty_bins(shift) <= most);
    shifts.truncate(close.clamp(*RIVALS.start(), *RIVALS.end()));
    for shift in shifts_by_edges(&levels, used) {
        if !shifts.contains(&shift) {
            shifts.push(shift);
        }
    }
    shifts.into_iter().map(|shift| link.frequency_of(shift) as isize).collect()
}

/// The shifts at which the power best steps down at the band's two edges and at its carrier. These still
/// show where a neighbouring channel fills many of the empty bins.
fn shifts_by_edges(levels: &[f64], used: usize) -> Vec<usize> {
    let (size, edge) = (levels.len() as isize, used as isize / 2);
    let sharpness = |shift: isize| {
        let level = |frequency: isize| levels[(shift + frequency).rem_euclid(size) as usize];
        let steps = [
            level(edge) - level(edge + 1),
            level(-edge) - level(-edge - 1),
            level(1).min(level(-1)) - level(0),
        ];
        steps.iter().map(|step| step.clamp(-MOST_STEP, MOST_STEP)).sum::<f64>()
    };
    let mut shifts: Vec<_> = (0..size).map(|shift| (sharpness(shift), shift as usize)).collect();
    shifts.retain(|&(sharpness, _)| sharpness > MOST_STEP);
    shifts.sort_by(|a, b| b.0.total_cmp(&a.0));
    shifts.into_iter().take(EDGE_RIVALS).map(|(_, shift)| shift).collect()
}

/// Whether a clock offset within reach turns the band's edge by a tenth of a cycle in half a frame.
pub(super) fn clock_can_spoil(link: &LinkConfig) -> bool {
    let step =
        Offsets { carrier: 0.0, clock: CLOCK_REACH }.phase_step(link, link.used_subcarriers() as f64 / 2.0);
    step.abs() * link.symbols as f64 / 2.0 > 0.1
}

/// The cells with the modulation removed by the C-th power law: each has C times its phase, and its power as
/// its magnitude.
pub(super) struct PowerLaw<'a> {
    link: &'a LinkConfig,
    cells: Vec<Complex64>,
    frequencies: Vec<f64>,
}

/// The product of cells some symbols apart, summed over a part of the band.
struct Lagged {
    lag: usize,
    frequency: f64,
    sum: Complex64,
}

impl<'a> PowerLaw<'a> {
    pub fn new(link: &'a LinkConfig, cells: &[Complex64]) -> Self {
        let strip = |cell: &Complex64| match cell.norm_sqr() {
            power if power > f64::MIN_POSITIVE => {
                (cell * cell / power).powu(link.ambiguities() as u32 / 2) * power
            }
            _ => Complex64::ZERO,
        };
        Self { link, cells: cells.iter().map(strip).collect(), frequencies: link.frequencies() }
    }

    /// The residual offsets, if the residual CFO is at most `carrier_reach`.
    pub fn offsets(&self, carrier_reach: f64) -> Offsets {
        let (link, products) = (self.link, self.lagged_products());
        let ambiguities = link.ambiguities() as f64;
        let unit_phase_step = Offsets { carrier: 1.0, clock: 0.0 }.phase_step(link, 0.0);
        let edge = link.used_subcarriers() as f64 / 2.0;
        let mut reach =
            Offsets { carrier: carrier_reach.min(0.5 / ambiguities / unit_phase_step), clock: CLOCK_REACH };
        let mut best = Offsets::default();

        // Each round takes lags twice as long, on a grid twice as fine.
        let mut most_lag = FIRST_LAGS.min(link.symbols);
        while !products.is_empty() && most_lag <= 8 * link.symbols {
            let coherence = |offsets: Offsets| -> f64 {
                let derotated = |own: &Lagged| {
                    own.sum * phasor(-ambiguities * own.lag as f64 * offsets.phase_step(link, own.frequency))
                };
                products.iter().filter(|own| own.lag <= most_lag).map(|own| derotated(own).re).sum()
            };
            let carrier_step = 0.25 / (ambiguities * most_lag as f64 * unit_phase_step);
            let clock_step = carrier_step / edge;
            let mut top = (coherence(best), best);
            for carrier in around(best.carrier, reach.carrier, carrier_step) {
                for clock in around(best.clock, reach.clock.min(CLOCK_REACH), clock_step) {
                    let offsets = Offsets { carrier, clock };
                    let own = coherence(offsets);
                    if own > top.0 {
                        top = (own, offsets);
                    }
                }
            }
            best = top.1;
            reach = Offsets { carrier: carrier_step, clock: clock_step };
            most_lag *= 2;
        }
        best
    }

    /// The channel's mean delay, to within M/C samples. The offsets must have been taken out.
    pub fn mean_delay(&self, near: f64) -> f64 {
        let size = self.frequencies.len();
        let sums: Vec<Complex64> = (0..size).map(|m| self.cells[m..].iter().step_by(size).sum()).collect();
        let ambiguities = self.link.ambiguities() as f64;
        delay_of(self.link, &self.frequencies, &sums, near * ambiguities) / ambiguities
    }

    fn lagged_products(&self) -> Vec<Lagged> {
        let size = self.frequencies.len();
        let next = |&lag: &usize| Some(if lag < FIRST_LAGS { lag + 1 } else { lag * 4 / 3 });
        let lags = std::iter::successors(Some(1), next).take_while(|&lag| lag < self.link.symbols);
        let width = size.div_ceil(BAND_PARTS);
        let mut products = Vec::new();
        for lag in lags {
            let mut sums = vec![Complex64::ZERO; size];
            for (early, late) in self.cells.chunks(size).zip(self.cells.chunks(size).skip(lag)) {
                sums.iter_mut().zip(early.iter().zip(late)).for_each(|(sum, (a, b))| *sum += b * a.conj());
            }
            for (sums, frequencies) in sums.chunks(width).zip(self.frequencies.chunks(width)) {
                let frequency = frequencies.iter().sum::<f64>() / frequencies.len() as f64;
                products.push(Lagged { lag, frequency, sum: sums.iter().sum() });
            }
        }
        products
    }
}

/// Values `step` apart, up to `reach` on each side of `middle`.
pub(super) fn around(middle: f64, reach: f64, step: f64) -> impl Iterator<Item = f64> {
    let steps = (reach / step).round() as i32;
    (-steps..=steps).map(move |index| middle + f64::from(index) * step)
}

/// The delay, from the phase step between neighbouring subcarriers. Of its aliases M apart, the one nearest
/// `near`.
pub(super) fn delay_of(link: &LinkConfig, frequencies: &[f64], channel: &[Complex64], near: f64) -> f64 {
    let pairs = channel.windows(2).zip(frequencies.windows(2)).filter(|(_, f)| f[1] - f[0] == 1.0);
    let step =
        pairs.map(|(h, _)| h[0] * h[1].conj()).sum::<Complex64>() * phasor(-near / link.fft_size as f64);
    near + libm::atan2(step.im, step.re) / TAU * link.fft_size as f64
}

/// The decision-directed residual offsets: least squares on each cell's phase error to its nearest point.
/// Wrong decisions bias them low, so they shrink from frame to frame and never overshoot.
/// `channel` has H for each subcarrier, or for each cell.
pub(super) fn offsets_by_decisions(link: &LinkConfig, cells: &[Complex64], channel: &[Complex64]) -> Offsets {
    let constellation = Constellation::new(link);
    let points: Vec<_> = (0..link.order).map(|point| constellation.point(point).conj()).collect();
    let times = (0..link.symbols).map(|symbol| symbol as f64 - (link.symbols - 1) as f64 / 2.0);
    let size = link.used_subcarriers();
    let mut slopes = vec![0.0; size];
    for ((cells, channel), time) in cells.chunks(size).zip(channel.chunks(size).cycle()).zip(times.clone()) {
        for (slope, (y, h)) in slopes.iter_mut().zip(cells.iter().zip(channel)) {
            // The real part is a point's log-likelihood. PSK's points all have the same energy.
            let half_energy = if constellation.is_qam() { h.norm_sqr() / 2.0 } else { 0.0 };
            let fits = points.iter().map(|point| y * h.conj() * point - half_energy * point.norm_sqr());
            *slope += time * fits.reduce(|a, b| if b.re > a.re { b } else { a }).unwrap_or_default().im;
        }
    }

    // Moments over frequency, of each subcarrier's power and of its slope.
    let frequencies = link.frequencies();
    let moment = |values: &[f64], order: i32| -> f64 {
        values.iter().zip(&frequencies).map(|(value, f)| value * f.powi(order)).sum()
    };
    let middle = &channel[channel.len() / size / 2 * size..][..size];
    let powers: Vec<_> = middle.iter().map(Complex64::norm_sqr).collect();
    let [p0, p1, p2] = [0, 1, 2].map(|order| moment(&powers, order));
    let [s0, s1] = [0, 1].map(|order| moment(&slopes, order));
    let unit_phase_step = TAU * Offsets { carrier: 1.0, clock: 0.0 }.phase_step(link, 0.0);
    let scale = unit_phase_step * times.map(|time| time * time).sum::<f64>() * (p0 * p2 - p1 * p1);
    if scale <= 0.0 {
        return Offsets::default();
    }
    Offsets { carrier: (s0 * p2 - s1 * p1) / scale, clock: (s0 * p1 - s1 * p0) / scale }
}
