//! The samples at the start of a symbol, when the later paths still carry the symbol before.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use crate::number::{COMPLEX_LANES, ComplexVector, phasor};
use crate::simd::Aligned;

/// A complex number for each of the times: the real parts, and the imaginary parts.
type Parts = Aligned<[[f64; COMPLEX_LANES]; 2]>;

/// The factors that do not depend on the data. Every spectrum rises from the frequency -M/2.
#[derive(Default)]
pub(super) struct Echoes {
    /// From the symbol's start. `None` until it is prepared.
    pub times: Option<[f64; COMPLEX_LANES]>,
    /// For each bin, what the current symbol and the earlier one are multiplied by.
    factors: Vec<[Parts; 2]>,
}

impl Echoes {
    /// `arrived` has the response of the paths that have arrived at each time.
    #[inline(always)]
    pub fn prepare<S: Simd>(
        &mut self,
        simd: S,
        times: [f64; COMPLEX_LANES],
        prefix: usize,
        arrived: [&[Complex64]; COMPLEX_LANES],
        all: &[Complex64],
    ) {
        self.times = Some(times);
        let times = [times.map(|time| time - prefix as f64), times];
        let rotations = times.map(|times| times.map(|time| phasor(time / all.len() as f64)));
        let lowest = times.map(|times| times.map(|time| phasor(-time / 2.0)));
        let rotations = [ComplexVector::of(simd, rotations[0]), ComplexVector::of(simd, rotations[1])];
        let mut tones = [ComplexVector::of(simd, lowest[0]), ComplexVector::of(simd, lowest[1])];
        self.factors.resize(all.len(), Default::default());
        for (k, (factors, &all)) in self.factors.iter_mut().zip(all).enumerate() {
            let early = ComplexVector::of(simd, [arrived[0][k], arrived[1][k], arrived[2][k], arrived[3][k]]);
            for (symbol, response) in
                [early, ComplexVector::all(simd, all).minus(early)].into_iter().enumerate()
            {
                let factor = response.times(tones[symbol]);
                factors[symbol] = Aligned([factor.re.into(), factor.im.into()]);
                tones[symbol] = tones[symbol].times(rotations[symbol]);
            }
        }
    }

    #[inline(always)]
    pub fn samples<S: Simd>(
        &self,
        simd: S,
        current: &[Complex64],
        earlier: &[Complex64],
    ) -> [Complex64; COMPLEX_LANES] {
        let mut sums = [ComplexVector::all(simd, Complex64::ZERO); 2];
        for (factors, (&current, &earlier)) in self.factors.iter().zip(current.iter().zip(earlier)) {
            for (symbol, bin) in [current, earlier].into_iter().enumerate() {
                let Aligned([re, im]) = factors[symbol];
                let factor = ComplexVector { re: re.simd_into(simd), im: im.simd_into(simd) };
                sums[symbol] = sums[symbol].plus(ComplexVector::all(simd, bin).times(factor));
            }
        }
        sums[0].plus(sums[1]).lanes()
    }
}
