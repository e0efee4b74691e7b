//! Bounds on the projected H. Taps that come from one update cannot all be large.

use std::f64::consts::SQRT_2;

use num_complex::Complex64;

use crate::blocks::estimator::tables::Tables;
use crate::config::Settings;
use crate::number::{Format, Overflow, Signal, to_complex64, unit_root};

pub(super) struct Projection {
    /// Each subcarrier's factor for each tap.
    rows: Vec<Vec<Complex64>>,
    is_dft: bool,
    taps: usize,
    tap: Format,
    /// The powers of two on a tap's sum, and on H's.
    analysis_gain: f64,
    synthesis_gain: f64,
    /// The greatest part of an update, and of a tap before it is quantised.
    update_peak: f64,
    tap_peak: f64,
}

impl Projection {
    pub fn new(settings: &Settings, tables: &Tables, update_peak: f64, tap_peak: f64) -> Self {
        let row = |m: usize| (0..settings.taps()).map(|l| to_complex64(tables.basis.factor(m, l))).collect();
        Self {
            rows: (0..settings.link.used_subcarriers()).map(row).collect(),
            is_dft: tables.basis.is_dft,
            taps: settings.taps(),
            tap: settings.formats[Signal::Tap],
            analysis_gain: libm::exp2(tables.basis.analysis_exponent.into()),
            synthesis_gain: libm::exp2(tables.basis.synthesis_exponent.into()),
            update_peak,
            tap_peak,
        }
    }

    /// From the ideal DFT, with room for every rounding. Another basis has no such bound.
    pub fn quick_bound(&self, taps_overflow: bool) -> f64 {
        if !self.is_dft {
            return f64::MAX.sqrt();
        }
        let size = self.rows.len();
        let error = |m: usize, l: usize| (self.rows[m][l] - unit_root(m * l, size).conj()).norm();
        let basis_error =
            (0..size * self.taps).map(|k| error(k / self.taps, k % self.taps)).fold(0.0, f64::max);
        let largest_update = self.update_peak * SQRT_2;
        let tap_error = largest_update * basis_error + self.tap.step() * SQRT_2;
        let slack = self.taps as f64 * (tap_error * (1.0 + basis_error) + largest_update * basis_error);

        if taps_overflow {
            // An overflow only shrinks a tap, so Parseval's bound still holds.
            return (self.taps as f64).sqrt() * largest_update + slack;
        }
        let kernel = |m: usize| (0..self.taps).map(|l| unit_root(m * l, size)).sum::<Complex64>().l1_norm();
        self.update_peak * (0..size).map(kernel).sum::<f64>() / size as f64 + slack
    }

    /// Tries to prove that no part of H exceeds `limit`, by branch and bound over which taps overflow.
    /// A quarter turn maps updates to updates, so the greatest real part stands for all.
    pub fn stays_below(&self, limit: f64) -> bool {
        const MOST_TAPS: usize = 8;
        const MOST_PRODUCTS: usize = 1 << 28;
        let Some(pieces) = self.pieces().filter(|_| self.taps <= MOST_TAPS) else { return false };
        let size = self.rows.len();
        let mut evaluations_left = MOST_PRODUCTS / (size * self.taps);
        self.rows.iter().all(|row| {
            let parts = row.iter().flat_map(|factor| [factor.re, -factor.im]);
            let weights: Vec<_> = parts.map(|part| part * self.synthesis_gain).collect();
            let rounding: f64 = weights.iter().map(|weight| weight.abs() * self.tap.step()).sum();
            let mut problem = Problem {
                rows: &self.rows,
                share: self.update_peak * self.analysis_gain,
                choices: vec![&pieces[..]; weights.len()],
                limit: limit - rounding,
                weights,
                evaluations_left: &mut evaluations_left,
            };
            problem.prove(0, vec![0.0; 2 * self.taps])
        })
    }

    /// The tap's quantisation, to within an LSB. `None` if it wraps too often to follow.
    fn pieces(&self) -> Option<Vec<Piece>> {
        let step = self.tap.step();
        let top = self.tap.largest().to_num::<f64>() + step;
        let piece = |period: f64| {
            let is_saturated = period != 0.0 && self.tap.overflow != Overflow::Wrap;
            let half_width = if is_saturated { self.tap_peak.max(top) } else { top };
            let middle = period * (top + half_width);
            Piece {
                ends: [middle - half_width - step, middle + half_width + step]
                    .map(|end| end.clamp(-self.tap_peak, self.tap_peak)),
                slope: if is_saturated { 0.0 } else { 1.0 },
                offset: if is_saturated { period * top } else { -middle },
            }
        };
        match self.tap_peak + step {
            peak if peak < top => Some(vec![piece(0.0)]),
            peak if peak < 3.0 * top || self.tap.overflow != Overflow::Wrap => {
                Some([0.0, -1.0, 1.0].map(piece).to_vec())
            }
            _ => None,
        }
    }
}

/// Between its ends, a quantisation gives `slope`·value + `offset`.
#[derive(Debug, Clone, Copy)]
struct Piece {
    ends: [f64; 2],
    slope: f64,
    offset: f64,
}

/// The greatest sum of `weights` times the taps' quantised parts, over all updates.
struct Problem<'a> {
    rows: &'a [Vec<Complex64>],
    /// The greatest part of an update, as a tap's sum takes it.
    share: f64,
    weights: Vec<f64>,
    /// The pieces that each part may still lie on.
    choices: Vec<&'a [Piece]>,
    limit: f64,
    evaluations_left: &'a mut usize,
}

impl Problem<'_> {
    /// The parts before `part` lie on one piece each.
    fn prove(&mut self, part: usize, mut prices: Vec<f64>) -> bool {
        // Where nothing is left to branch on, only a better bound can help.
        let steps = if part < self.choices.len() { 40 } else { 2000 };
        let mut best = (f64::MAX, prices.clone());
        for _ in 0..steps {
            if *self.evaluations_left == 0 {
                return false;
            }
            *self.evaluations_left -= 1;
            let (bound, slopes) = self.dual(&prices);
            if bound < self.limit {
                return true;
            }
            if bound < best.0 {
                best = (bound, prices.clone());
            }
            // Polyak's step, lengthened, and aimed a little below the limit.
            let steepness = slopes.iter().map(|slope| slope * slope).sum::<f64>().max(1e-30);
            let length = 1.5 * (bound - 0.995 * self.limit) / steepness;
            prices.iter_mut().zip(slopes).for_each(|(price, slope)| *price -= length * slope);
        }
        let Some(&pieces) = self.choices.get(part) else { return false };
        if self.weights[part] == 0.0 {
            return self.prove(part + 1, best.1);
        }
        let is_proved = pieces.chunks(1).all(|piece| {
            self.choices[part] = piece;
            self.prove(part + 1, best.1.clone())
        });
        self.choices[part] = pieces;
        is_proved
    }

    /// Lagrange's bound, which holds for any `prices`, and its slope in each. The quantisations buy their
    /// parts at those prices and the update sells them, each to its own best advantage.
    fn dual(&self, prices: &[f64]) -> (f64, Vec<f64>) {
        let mut bound = 0.0;
        let mut slopes = Vec::new();
        for ((pieces, weight), price) in self.choices.iter().zip(&self.weights).zip(prices) {
            let gain =
                |piece: &Piece, value: f64| weight * (piece.slope * value + piece.offset) - price * value;
            let ends = pieces.iter().flat_map(|piece| piece.ends.map(|end| (gain(piece, end), end)));
            let best = ends.fold((f64::MIN, 0.0), |best, next| if next.0 > best.0 { next } else { best });
            bound += best.0;
            slopes.push(-best.1);
        }
        let share = self.share;
        for row in self.rows {
            let priced = row
                .iter()
                .zip(prices.chunks(2))
                .map(|(factor, price)| factor * Complex64::new(price[0], price[1]));
            let worth: Complex64 = priced.sum();
            bound += share * worth.l1_norm();
            let update = Complex64::new(share.copysign(worth.re), share.copysign(worth.im));
            for (factor, slope) in row.iter().zip(slopes.chunks_mut(2)) {
                let sold = update * factor.conj();
                slope[0] += sold.re;
                slope[1] += sold.im;
            }
        }
        (bound, slopes)
    }
}
