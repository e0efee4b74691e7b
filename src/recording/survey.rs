//! The first pass over a recording: it counts the samples, and refuses any that cannot be decoded.

use num_complex::Complex64;

use super::{CHUNK, Source};
use crate::error::{Result, refuse};

/// Beyond this a power would overflow; no real recording comes near.
const LARGEST_PART: f64 = 1e50;
const MAX_EXCERPT: usize = 1 << 13;

pub(super) fn is_usable(sample: &Complex64) -> bool {
    sample.re.abs() <= LARGEST_PART && sample.im.abs() <= LARGEST_PART
}

/// `first` is the place of `samples[0]` in the recording.
pub(super) fn check_usable(samples: &[Complex64], first: u64) -> Result<()> {
    if let Some(place) = samples.iter().position(|sample| !is_usable(sample)) {
        let what = if samples[place].is_nan() { "NaN" } else { "infinite or absurdly large" };
        refuse!("sample {} is {what}; mend the data, or check its type and byte order", first + place as u64);
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Survey {
    pub total: u64,
    pub sum: Complex64,
    pub is_silent: bool,
    /// Samples that equal the one before, zeros aside.
    pub repeats: u64,
    /// Samples at even steps through the whole recording.
    pub excerpt: Vec<Complex64>,
}

impl Survey {
    pub fn of(source: &mut Source) -> Result<Self> {
        let mut survey = Self::default();
        let mut samples = Vec::new();
        let mut step = 1;
        let (mut has_i, mut has_q) = (false, false);
        loop {
            source.read(CHUNK, &mut samples)?;
            check_usable(&samples, survey.total)?;
            has_i = has_i || samples.iter().any(|sample| sample.re != 0.0);
            has_q = has_q || samples.iter().any(|sample| sample.im != 0.0);
            let is_repeat = |pair: &&[Complex64]| pair[0] == pair[1] && pair[0] != Complex64::ZERO;
            survey.repeats += samples.windows(2).filter(is_repeat).count() as u64;

            let first_kept = survey.total.next_multiple_of(step) - survey.total;
            survey.excerpt.extend(samples.iter().skip(first_kept as usize).step_by(step as usize));
            while survey.excerpt.len() > MAX_EXCERPT {
                survey.excerpt = survey.excerpt.iter().copied().step_by(2).collect();
                step *= 2;
            }
            survey.sum += samples.iter().sum::<Complex64>();
            survey.total += samples.len() as u64;
            if samples.len() < CHUNK {
                break;
            }
        }
        if has_i && !has_q {
            refuse!(
                "every Q is zero, so the data is real-valued; the receiver needs complex baseband samples"
            );
        }
        if has_q && !has_i {
            refuse!(
                "every I is zero, so half of each sample is missing; check --columns and --packing, and keep a complex number in one cell"
            );
        }
        Ok(Self { is_silent: !has_q, ..survey })
    }
}
