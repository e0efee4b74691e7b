//! Each OFDM symbol's common phase and gain, as integers. The fast engine has one of these for each frame.

use num_complex::{Complex, Complex64};

use super::acquisition::{Acquisition, MOVING_RATIO, mean, wrapped};
use super::constants::Constants;
use super::{CYCLE, LOG_GAINS, ideal_factor};
use crate::number::{ComplexWord, Quantizer};

/// The largest correction of one EM iteration.
const MOST_STEPS: i128 = CYCLE as i128 / 8;

#[derive(Debug, Clone, Default)]
pub(crate) struct Tracker {
    acquisition: Acquisition,
    pub angles: Vec<i32>,
    pub log_gains: Vec<i32>,
}

impl Tracker {
    /// From the sum of each symbol's |Y|². The phases stand still.
    pub fn of_powers(constants: &Constants, powers: &[i64]) -> Self {
        let log_powers: Vec<_> = powers.iter().map(|&power| constants.polar.logarithm(power)).collect();
        let mut tracker =
            Self { acquisition: Acquisition::of_powers(&constants.recipe, &log_powers), ..Self::default() };
        tracker.go_back(constants, None);
        tracker
    }

    /// Takes each symbol's stripped angle, and the scores of those angles and of still ones.
    pub fn follow(&mut self, constants: &Constants, stripped: &[i32], [moving, still]: [i64; 2]) {
        if MOVING_RATIO.1 * moving > MOVING_RATIO.0 * still {
            let steps = stripped.windows(2).map(|pair| constants.polar.phasor(pair[1] - pair[0]));
            let sum = steps.map(|step| Complex::new(step.re.to_bits(), step.im.to_bits())).sum();
            self.acquisition.follow(stripped, constants.polar.angle(sum));
        } else {
            self.acquisition.drift(&constants.recipe, stripped);
        }
        self.go_back(constants, None);
    }

    pub fn restart(&mut self, constants: &Constants) {
        let slip = self.acquisition.next_slip();
        self.go_back(constants, slip);
    }

    /// Says whether there was a cycle slip to repair.
    pub fn repair(&mut self, constants: &Constants) -> bool {
        let slip = self.acquisition.next_slip();
        slip.inspect(|_| self.go_back(constants, slip)).is_some()
    }

    /// `power` is the sum of |H|² over the band. What the `pulls` have in common is left to H.
    pub fn update(&mut self, constants: &Constants, pulls: &[Complex<i64>], power: i64) {
        let log = constants.pull_offset() - constants.polar.logarithm(power);
        let corrections = |part: fn(&Complex<i64>) -> i64| {
            let step = |pull| constants.polar.scaled(part(pull), log).clamp(-MOST_STEPS, MOST_STEPS) as i32;
            let steps: Vec<_> = pulls.iter().map(step).collect();
            let common = mean(&steps);
            steps.into_iter().map(move |own| own - common)
        };
        for (angle, correction) in self.angles.iter_mut().zip(corrections(|pull| pull.im)) {
            *angle = wrapped(*angle + correction);
        }
        if constants.recipe.constellation.is_qam() {
            for (log_gain, correction) in self.log_gains.iter_mut().zip(corrections(|pull| pull.re)) {
                *log_gain = (*log_gain + correction).clamp(LOG_GAINS.0, LOG_GAINS.1);
            }
        }
    }

    /// What takes symbol `n`'s phase and gain out of its cells.
    pub fn factor(&self, constants: &Constants, n: usize, quantizer: &mut Quantizer) -> ComplexWord {
        constants.polar.word(-self.angles[n], -self.log_gains[n], quantizer)
    }

    /// Every symbol's, before the ROMs' rounding.
    pub fn ideal_factors(&self) -> Vec<Complex64> {
        let factor = |(&angle, &log_gain): (&i32, &i32)| ideal_factor(angle.into(), log_gain.into());
        self.angles.iter().zip(&self.log_gains).map(factor).collect()
    }

    /// To what the acquisition found.
    fn go_back(&mut self, constants: &Constants, slip: Option<usize>) {
        self.angles = self.acquisition.angles(&constants.recipe, slip);
        self.log_gains.clone_from(&self.acquisition.log_gains);
    }
}
