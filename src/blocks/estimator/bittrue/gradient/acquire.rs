//! The passes over the cells from which the tracker first learns each symbol's gain and phase.

use num_complex::Complex;

use super::{moment, raw_moment};
use crate::blocks::estimator::gradient::acquisition::SWEEPS;
use crate::blocks::estimator::gradient::constants::Constants;
use crate::blocks::estimator::gradient::mean_exponent;
use crate::number::{ComplexWide, ComplexWord, Quantizer, Signal, Word, product_conj, total, widen};

/// The sum of each symbol's |Y|².
pub(super) fn symbol_powers(size: usize, cells: &[ComplexWord], quantizer: &mut Quantizer) -> Vec<i64> {
    let mut power = |&y: &ComplexWord| raw_moment(product_conj(y, y).re, quantizer);
    cells.chunks(size).map(|symbol| symbol.iter().map(&mut power).sum()).collect()
}

/// The sum of each subcarrier's.
pub(super) fn subcarrier_powers(size: usize, cells: &[ComplexWord], quantizer: &mut Quantizer) -> Vec<i64> {
    let mut power = |&y: &ComplexWord| raw_moment(product_conj(y, y).re, quantizer);
    (0..size).map(|m| cells[m..].iter().step_by(size).map(&mut power).sum()).collect()
}

/// The cells without their data. Those of QAM that lie off the diagonals are zero.
pub(super) fn stripped(
    constants: &Constants,
    cells: &[ComplexWord],
    quantizer: &mut Quantizer,
) -> Vec<ComplexWord> {
    let recipe = &constants.recipe;
    let strip = |y: ComplexWord| (0..recipe.constellation.ambiguities().ilog2()).fold(y, |y, _| doubled(y));
    let Some((inner, outer)) = recipe.rings() else { return cells.iter().copied().map(strip).collect() };

    let means = constants.mean_powers(&subcarrier_powers(recipe.subcarriers, cells, quantizer), quantizer);
    let weighed = |(&y, &mean): (&ComplexWord, &Word)| {
        let (power, own) = (moment(product_conj(y, y).re, quantizer) * 8, strip(y));
        match (power > mean * i64::from(outer), power < mean * i64::from(inner)) {
            (true, _) => own,
            (false, true) => Complex::new(own.re * 2, own.im * 2),
            (false, false) => ComplexWord::default(),
        }
    };
    cells.iter().zip(means.iter().cycle()).map(weighed).collect()
}

/// Doubles the angle, as measured along the square on which |re| + |im| is constant. It takes no multiplier.
fn doubled(y: ComplexWord) -> ComplexWord {
    let (re, im) = (y.re.abs(), y.im.abs());
    let twice_the_less = re.min(im) * 2;
    Complex::new(re - im, if (y.re < 0) == (y.im < 0) { twice_the_less } else { -twice_the_less })
}

/// Each symbol's angle against the sum of the others, and the scores of those angles and of still ones.
pub(super) fn stripped_angles(
    Constants { recipe, polar, .. }: &Constants,
    cells: &[ComplexWord],
    quantizer: &mut Quantizer,
) -> (Vec<i32>, [i64; 2]) {
    let size = recipe.subcarriers;
    let add = |sums: &mut [ComplexWide], n: usize, angle: i32, sign: i64, quantizer: &mut Quantizer| {
        for (sum, &cell) in sums.iter_mut().zip(&cells[n * size..]) {
            let term = quantizer.complex(Signal::Sum, product_conj(cell, polar.phasor(angle)));
            *sum = total([*sum, widen(Complex::new(term.re * sign, term.im * sign))].into_iter());
        }
    };
    let (mut angles, mut aligned) = (vec![0; recipe.symbols], vec![ComplexWide::default(); size]);
    for sweep in 0..SWEEPS {
        for (earlier, n) in recipe.symbols_outwards().enumerate() {
            if sweep > 0 {
                add(&mut aligned, n, angles[n], -1, quantizer);
            }
            let exponent = mean_exponent(if sweep > 0 { recipe.symbols } else { earlier });
            let mut correlation = Complex::default();
            for (&sum, &cell) in aligned.iter().zip(&cells[n * size..]) {
                let term = product_conj(cell, quantizer.complex_scaled(Signal::Sum, sum, exponent));
                correlation += Complex::new(raw_moment(term.re, quantizer), raw_moment(term.im, quantizer));
            }
            angles[n] = polar.angle(correlation);
            add(&mut aligned, n, angles[n], 1, quantizer);
        }
    }

    let still = (0..size).map(|m| total(cells[m..].iter().step_by(size).copied().map(widen))).collect();
    let mut power = |sum: ComplexWide| {
        let mean = quantizer.complex_scaled(Signal::Sum, sum, mean_exponent(recipe.symbols));
        raw_moment(product_conj(mean, mean).re, quantizer)
    };
    (angles, [aligned, still].map(|sums| sums.into_iter().map(&mut power).sum()))
}
