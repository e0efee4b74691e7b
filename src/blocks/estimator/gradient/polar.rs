//! Between words and their angles or logarithms, by ROMs. They stand in for every division and square root.

use num_complex::Complex;

use super::{CYCLE, OCTAVE};
use crate::number::{ComplexWord, Logarithm, Quantizer, Signal, Word, scale, unit_root};

/// The bits after an integer's leading one that its logarithm looks at.
const MANTISSA_BITS: u32 = 7;
/// No word reaches beyond so many octaves, up or down.
const MOST_OCTAVES: i32 = 32;

#[derive(Debug, Clone)]
pub(crate) struct Polar {
    /// Of a quarter cycle, with both its ends.
    pub cosines: Vec<Word>,
    /// Of one octave, from 1 up.
    pub powers_of_two: Vec<Word>,
    pub logarithms: Logarithm,
}

impl Polar {
    pub fn quantized_by(quantizer: &mut Quantizer) -> Self {
        let mut word = |value: f64| quantizer.float(Signal::Phasor, value);
        Self {
            cosines: (0..=CYCLE / 4)
                .map(|angle| word(unit_root(angle as usize, CYCLE as usize).re))
                .collect(),
            powers_of_two: (0..OCTAVE)
                .map(|log| word(libm::exp2(f64::from(log) / f64::from(OCTAVE))))
                .collect(),
            logarithms: Logarithm::new(OCTAVE, MANTISSA_BITS),
        }
    }

    pub fn phasor(&self, angle: i32) -> ComplexWord {
        const QUARTER: i32 = CYCLE / 4;
        let within = angle.rem_euclid(QUARTER);
        let (cos, sin) = (self.cosines[within as usize], self.cosines[(QUARTER - within) as usize]);
        match angle.rem_euclid(CYCLE) / QUARTER {
            0 => Complex::new(cos, sin),
            1 => Complex::new(-sin, cos),
            2 => Complex::new(-cos, -sin),
            _ => Complex::new(sin, -cos),
        }
    }

    /// By successive approximation: a bit is set if `value` lies beyond the angle that has it.
    pub fn angle(&self, value: Complex<i64>) -> i32 {
        let mut angle = if value.im < 0 { CYCLE / 2 } else { 0 };
        for bit in (0..CYCLE.ilog2() - 1).rev() {
            let trial = self.phasor(angle | 1 << bit);
            let times = |part: i64, factor: Word| i128::from(part) * i128::from(factor.to_bits());
            angle |= i32::from(times(value.im, trial.re) > times(value.re, trial.im)) << bit;
        }
        angle
    }

    pub fn logarithm(&self, sum: i64) -> i32 {
        self.logarithms.of(sum.into())
    }

    #[track_caller]
    pub fn antilogarithm(&self, log: i32, signal: Signal, quantizer: &mut Quantizer) -> Word {
        let (mantissa, octaves) = self.split(log);
        quantizer.scaled(signal, mantissa.into(), octaves)
    }

    /// The complex word with this angle and this logarithm.
    pub fn word(&self, angle: i32, log: i32, quantizer: &mut Quantizer) -> ComplexWord {
        let (mantissa, octaves) = self.split(log);
        quantizer.complex_scaled(Signal::Phasor, scale(self.phasor(angle), mantissa), octaves)
    }

    /// `value` times the antilogarithm of `log`, to the nearest integer. A half rounds up.
    pub fn scaled(&self, value: i64, log: i32) -> i128 {
        let (mantissa, octaves) = self.split(log);
        let product = i128::from(value) * i128::from(mantissa.to_bits());
        ((product << 1 >> (Word::FRAC_NBITS as i32 - octaves)) + 1) >> 1
    }

    fn split(&self, log: i32) -> (Word, i32) {
        let octaves = log.div_euclid(OCTAVE).clamp(-MOST_OCTAVES, MOST_OCTAVES);
        (self.powers_of_two[log.rem_euclid(OCTAVE) as usize], octaves)
    }
}

pub(crate) fn nearest_logarithm(value: f64) -> i32 {
    Logarithm::nearest(OCTAVE, value)
}
