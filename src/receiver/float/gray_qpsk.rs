//! The sums and the LLRs of Gray QPSK, whose posterior factorises into two bits, in loops that vectorise.

use num_complex::Complex64;

use super::math::soft_bit;

/// So many subcarriers are taken at a time.
const RUN: usize = 64;

/// Each subcarrier's Σ Y·conj(the expected symbol).
#[inline(always)]
pub(super) fn sum(spectrum: &[Complex64], weights: &[Complex64], priors: &[f64], sums: &mut [Complex64]) {
    let (size, priors) = (weights.len(), priors.as_chunks::<2>().0);
    let [mut weight_re, mut weight_im, mut y_re, mut y_im, mut first, mut second] = [[0.0; RUN]; 6];
    for (run, (weights, sums)) in weights.chunks(RUN).zip(sums.chunks_mut(RUN)).enumerate() {
        // Said again, so that the loops need no checks of bounds.
        let length = weights.len().min(RUN);
        for (k, weight) in weights.iter().enumerate() {
            (weight_re[k], weight_im[k]) = (weight.re, weight.im);
        }

        let [mut sum_re, mut sum_im] = [[0.0; RUN]; 2];
        for cell in (run * RUN..spectrum.len()).step_by(size) {
            let (cells, priors) = (&spectrum[cell..][..length], &priors[cell..][..length]);
            for k in 0..length {
                let z = cells[k] * Complex64::new(weight_re[k], -weight_im[k]);
                (y_re[k], y_im[k]) = (cells[k].re, cells[k].im);
                (first[k], second[k]) = (z.re + z.im + priors[k][0], z.re - z.im + priors[k][1]);
            }
            for k in 0..length {
                (first[k], second[k]) = (soft_bit(first[k]), soft_bit(second[k]));
            }
            for k in 0..length {
                let twice = Complex64::new(y_re[k], y_im[k])
                    * Complex64::new(first[k] + second[k], second[k] - first[k]);
                sum_re[k] += twice.re;
                sum_im[k] += twice.im;
            }
        }
        for (sum, (re, im)) in sums.iter_mut().zip(sum_re.iter().zip(&sum_im)) {
            *sum = Complex64::new(*re, *im) * 0.5;
        }
    }
}

/// Adds each cell, turned by quarters to lie nearest to the real axis, times `share`. Ties go as
/// `Constellation::tie_order` says.
#[inline(always)]
pub(super) fn add_turned(symbol: &[Complex64], share: f64, sums: &mut [Complex64]) {
    for (sum, &y) in sums.iter_mut().zip(symbol) {
        let (along, across) = if y.im.abs() > y.re.abs() { (y.im, -y.re) } else { (y.re, y.im) };
        *sum += Complex64::new(along, across) * if along < 0.0 { -share } else { share };
    }
}

/// Every cell's two LLRs, with Y·conj(weight) times `turn`.
#[inline(always)]
pub(super) fn demap(spectrum: &[Complex64], weights: &[Complex64], turn: Complex64, llrs: &mut [f64]) {
    for (symbol, llrs) in spectrum.chunks(weights.len()).zip(llrs.chunks_mut(2 * weights.len())) {
        for ((y, weight), llrs) in symbol.iter().zip(weights).zip(llrs.as_chunks_mut::<2>().0) {
            let z = y * weight.conj() * turn;
            *llrs = [z.re + z.im, z.re - z.im];
        }
    }
}
