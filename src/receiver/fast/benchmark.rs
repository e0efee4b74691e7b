//! The kernels on their own, for `scripts/bench`.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::{Batch, Plan};
use crate::config::Settings;
use crate::receiver::{Algorithm, Received};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Kernel {
    /// One decode with coded extrinsics, with the copy that gives it fresh input.
    Bcjr,
    /// The butterflies of one FFT.
    Fft,
}

/// A function that runs the kernel once on every lane, and says how many lanes that is.
pub(crate) fn prepare(
    level: Level,
    kernel: Kernel,
    settings: &Settings,
    frames: &[Received],
) -> Result<Box<dyn FnMut() -> usize>, String> {
    let plan = Plan::new(settings, frames[0].noise_variance)?;
    Ok(
        dispatch!(level, simd => prepare_on(Batch::new(simd, settings, Algorithm::PhaseAware, plan), kernel, frames)),
    )
}

fn prepare_on<S: Simd>(
    mut batch: Batch<S>,
    kernel: Kernel,
    frames: &[Received],
) -> Box<dyn FnMut() -> usize> {
    let schedule = batch.schedule;
    batch.load(&frames[..Batch::<S>::LANES]);
    schedule.run(&mut batch, |_| ());
    batch.demap(0);
    let (llrs, memory) = (batch.llrs.clone(), batch.demodulator.memory.clone());
    Box::new(move || {
        match kernel {
            Kernel::Bcjr => {
                batch.llrs.copy_from_slice(&llrs);
                batch.bcjr.decode(&batch.plan, &mut batch.llrs, &mut batch.counts);
            }
            Kernel::Fft => {
                batch.demodulator.memory.copy_from_slice(&memory);
                batch.simd.vectorize(
                    #[inline(always)]
                    || batch.demodulator.transform(&batch.plan, &mut batch.counts),
                );
            }
        }
        black_box(&batch);
        Batch::<S>::LANES
    })
}
