//! The samples at the start of a symbol, when the later paths still carry the symbol before.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use crate::number::{AT_ONCE, Several, phasor};

/// A complex number for each of the times: the real parts, and the imaginary parts.
type Parts = [[f64; AT_ONCE]; 2];

/// All that does not depend on the symbols. Each two go with the current symbol and with the earlier one.
/// Every spectrum rises from the frequency -M/2.
#[derive(Default)]
pub(super) struct Echoes {
    /// From the symbol's start. `None` until it is prepared.
    pub times: Option<[f64; AT_ONCE]>,
    /// For each bin, the response of the paths that carry each symbol.
    responses: Vec<[Parts; 2]>,
    /// From one bin to the next, and at the lowest.
    turns: [[Complex64; AT_ONCE]; 2],
    lowest: [[Complex64; AT_ONCE]; 2],
}

impl Echoes {
    /// `arrived` has the response of the paths that have arrived at each time.
    pub fn prepare(
        &mut self,
        times: [f64; AT_ONCE],
        prefix: usize,
        arrived: [&[Complex64]; AT_ONCE],
        all: &[Complex64],
    ) {
        self.times = Some(times);
        let times = [times.map(|time| time - prefix as f64), times];
        self.turns = times.map(|times| times.map(|time| phasor(time / all.len() as f64)));
        self.lowest = times.map(|times| times.map(|time| phasor(-time / 2.0)));
        self.responses.resize(all.len(), Default::default());
        for (lane, arrived) in arrived.into_iter().enumerate() {
            for ([early, late], (arrived, all)) in self.responses.iter_mut().zip(arrived.iter().zip(all)) {
                (early[0][lane], early[1][lane]) = (arrived.re, arrived.im);
                (late[0][lane], late[1][lane]) = (all.re - arrived.re, all.im - arrived.im);
            }
        }
    }

    #[inline(always)]
    pub fn samples<S: Simd>(
        &self,
        simd: S,
        current: &[Complex64],
        earlier: &[Complex64],
    ) -> [Complex64; AT_ONCE] {
        let turns = [Several::of(simd, self.turns[0]), Several::of(simd, self.turns[1])];
        let mut sums = [Several::all(simd, Complex64::ZERO); 2];
        for (responses, (&current, &earlier)) in self.responses.iter().zip(current.iter().zip(earlier)).rev()
        {
            for (symbol, bin) in [current, earlier].into_iter().enumerate() {
                let [re, im] = responses[symbol];
                let response = Several { re: re.simd_into(simd), im: im.simd_into(simd) };
                sums[symbol] =
                    sums[symbol].times(turns[symbol]).plus(Several::all(simd, bin).times(response));
            }
        }
        let sums = [sums[0].lanes(), sums[1].lanes()];
        let part = |symbol: usize, lane: usize| sums[symbol][lane] * self.lowest[symbol][lane];
        std::array::from_fn(|lane| part(0, lane) + part(1, lane))
    }
}
