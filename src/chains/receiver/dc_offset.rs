//! Finds a DC offset, even where subcarrier 0 carries data.
//!
//! PSK puts that subcarrier's cells on a circle, and the offset is its centre. The neighbouring
//! subcarriers give its radius.

use num_complex::Complex64;

use crate::air::LinkConfig;
use crate::number::mean_power;

/// Draws the centre towards the cells' mean in any direction that they do not span, as with BPSK.
const PULL_TO_MEAN: f64 = 0.02;
/// An offset with less than this share of a subcarrier's power does no harm.
const LEAST_SHARE: f64 = 0.25;
/// The weight of the expected offset, against that of a cell. It decides between circles that fit alike.
const EXPECTED_WEIGHT: f64 = 4.0;
/// An offset must explain this many times the noise of one cell.
const LEAST_GAIN: f64 = 8.0;
const REFINEMENTS: usize = 8;

/// The offset in each time sample, if it stands clear of what the data alone could explain. `expected` is
/// what other frames say of it, and `variance` the σ² of a cell.
pub(crate) fn find(
    spectrum: &[Complex64],
    subcarriers: usize,
    expected: Complex64,
    variance: f64,
) -> Option<Complex64> {
    let cells = |m: usize| spectrum[m..].iter().step_by(subcarriers).copied().collect::<Vec<_>>();
    let own = cells(0);
    let neighbours = [cells(1), cells(subcarriers - 1)].concat();
    let radius = neighbours.iter().map(|cell| cell.norm()).sum::<f64>() / neighbours.len() as f64;
    let misfit =
        |centre: Complex64| own.iter().map(|cell| ((cell - centre).norm() - radius).powi(2)).sum::<f64>();

    let scale = (subcarriers as f64).sqrt();
    let power = mean_power(spectrum) - mean_power(&own) / subcarriers as f64;
    let pull = if power > 0.0 { EXPECTED_WEIGHT * variance / power } else { 0.0 };
    let cost = |centre: Complex64| misfit(centre) + pull * (centre - expected * scale).norm_sqr();
    let refined = |mut centre: Complex64| {
        for _ in 0..REFINEMENTS {
            let on_circle = |cell: &Complex64| Complex64::from_polar(radius, (cell - centre).arg());
            centre = own.iter().map(|cell| cell - on_circle(cell)).sum::<Complex64>() / own.len() as f64;
        }
        centre
    };
    // Cells that have only one or two values lie on several circles.
    let alone = centre_of_circle(&own);
    let [fitted, near] = [alone, expected * scale].map(refined);
    let centre = if cost(fitted) < cost(near) { fitted } else { near };

    let is_expected = (expected * scale).norm_sqr() > LEAST_SHARE * power
        && (centre - expected * scale).norm() < centre.norm() / 2.0;
    if is_expected && misfit(Complex64::ZERO) > 2.0 * misfit(centre) + LEAST_GAIN * variance {
        return Some(centre / scale);
    }
    // On its own a frame must show more. Few symbols, or a radius that is off, fit some other circle by chance.
    let stands_out = misfit(Complex64::ZERO) > (3.0 + 12.0 / own.len() as f64) * misfit(alone);
    (stands_out && alone.norm_sqr() > LEAST_SHARE * mean_power(spectrum)).then(|| alone / scale)
}

/// The same where subcarrier 0 is empty, so that the offset is the mean of the symbols without their prefixes.
pub(crate) fn find_in_empty_bin(
    samples: &[Complex64],
    spectrum: &[Complex64],
    link: &LinkConfig,
) -> Option<Complex64> {
    let bodies = samples.chunks(link.symbol_samples()).flat_map(|symbol| &symbol[link.prefix..]);
    let offset = bodies.sum::<Complex64>() / (link.symbols * link.fft_size) as f64;
    let in_its_bin = offset * (link.fft_size as f64).sqrt();
    stands_out_of_the_data(in_its_bin, mean_power(spectrum), link.symbols as f64).then_some(offset)
}

/// Whether a bin's mean over so many symbols matters, and is larger than cells of this power give once in e^10.
pub(crate) fn stands_out_of_the_data(mean: Complex64, cell_power: f64, symbols: f64) -> bool {
    mean.norm_sqr() > LEAST_SHARE.max(10.0 / symbols) * cell_power
}

/// By least squares: about the mean, |z|² is linear in z for points on a circle.
fn centre_of_circle(points: &[Complex64]) -> Complex64 {
    let mean = points.iter().sum::<Complex64>() / points.len() as f64;
    let offsets = || points.iter().map(|point| point - mean);
    let power: f64 = offsets().map(|z| z.norm_sqr()).sum();
    let squares: Complex64 = offsets().map(|z| z * z).sum();
    let skew: Complex64 = offsets().map(|z| z * z.norm_sqr()).sum();
    // Solves spread·c + squares·conj(c) = skew.
    let spread = power * (1.0 + PULL_TO_MEAN);
    let shift = (skew * spread - squares * skew.conj()) / (spread * spread - squares.norm_sqr());
    if shift.is_finite() { mean + shift } else { mean }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::unit_root;

    #[test]
    fn an_offset_is_found_even_where_the_data_leans_against_it() {
        let data = [2, 2, 2, 2, 2, 1, 3, 2, 0, 1];
        let spectrum = |offset: f64| -> Vec<_> {
            let cell = |k: usize, m: usize| unit_root(k + m, 4) + if m == 0 { offset } else { 0.0 };
            data.into_iter().flat_map(|k| (0..16).map(move |m| cell(k, m))).collect()
        };
        assert!((find(&spectrum(0.8), 16, Complex64::ZERO, 0.01).unwrap() - 0.2).norm() < 0.01);
        assert_eq!(find(&spectrum(0.0), 16, Complex64::ZERO, 0.01), None);
    }

    #[test]
    fn other_frames_settle_what_too_few_values_leave_open() {
        let offset = Complex64::new(0.3, -0.2);
        for data in [[0, 0, 0, 0], [0, 1, 1, 0], [2, 3, 3, 3]] {
            let cell = |k: usize, m: usize| {
                unit_root(k + m, 4) + if m == 0 { offset * 4.0 } else { Complex64::ZERO }
            };
            let spectrum: Vec<_> = data.into_iter().flat_map(|k| (0..16).map(move |m| cell(k, m))).collect();
            let found = find(&spectrum, 16, offset + 0.02, 0.01).unwrap();
            assert!((found - offset).norm() < 0.03, "{data:?}: {found}");
        }
    }

    #[test]
    fn lopsided_data_does_not_move_the_centre() {
        let centre = Complex64::new(3.0, -2.0);
        for points in [&[0, 0, 0, 0, 1, 1, 1, 2][..], &[0, 0, 0, 0, 0, 0, 2, 2]] {
            let cells: Vec<_> =
                points.iter().map(|&k| centre + unit_root(k, 4) * Complex64::new(0.6, 0.8)).collect();
            assert!((centre_of_circle(&cells) - centre).norm() < 0.03);
        }
        assert_eq!(centre_of_circle(&[centre]), centre);
    }
}
