//! What the reference RTL is made of, counted from a config, module by module. `scripts/fit-cost` finds how
//! many LUTs and flip-flops synthesis spends on each kind of bit.

mod decoder;
mod estimator;
mod front_end;
mod parts;
mod taps;

use std::collections::BTreeMap;

use serde::Serialize;

use super::design::Design;
use crate::config::Settings;
use crate::number::Signal;
use parts::Parts;

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Structure {
    pub luts: BTreeMap<&'static str, i64>,
    pub flip_flops: BTreeMap<&'static str, i64>,
    #[serde(skip)]
    pub dsps: i64,
    #[serde(skip)]
    pub ram_bits: i64,
    #[serde(skip)]
    pub ram_blocks: i64,
}

impl Structure {
    pub fn of(settings: &Settings) -> Self {
        let design = Design::of(settings);
        let mut parts = Parts::new(settings.formats);
        front_end::count(&design, &mut parts);
        estimator::count(&design, &mut parts);
        taps::count(&design, &mut parts);
        decoder::count(&design, &mut parts);
        parts.into_structure()
    }
}

/// Whether the RTL spends logic on rounding a signal. There is no wildcard, so that a new signal cannot be
/// left out of the cost.
pub(super) fn is_rounded_in_rtl(signal: Signal) -> bool {
    use Signal::*;
    match signal {
        Posterior | Channel | Fft | Spectrum | Weight | Sum | Update | Tap | Llr | Extrinsic => true,
        WalkTap | WalkPrediction | WalkError | Bin | Power | Score => true,
        // These arrive quantised, are mostly constants, or wrap by design.
        Adc | InvNoise | Twiddle | Basis | Soft | WalkGain | Gain | Metric => false,
    }
}
