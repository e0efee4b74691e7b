//! The kernels on their own, for `scripts/bench`.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::Batch;
use super::decoder::either;
use super::demod::{Demodulator, Transform};
use super::lanes::MAX_LANES;
use super::plan::Plan;
use super::quantizer::Counts;
use super::word_pair::WordPair;
use crate::blocks::common::{Algorithm, Received};
use crate::config::Settings;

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
    let plan = Plan::new(settings, frames[0].noise_variance);
    if let Some(&(_, what)) = plan.too_wide.first() {
        return Err(what.into());
    }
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
    batch.load(&frames[..MAX_LANES]);
    schedule.run(&mut batch, |_| ());
    batch.demap(0);
    let Batch { plan, decoder, demodulator, mut counts, .. } = batch;
    match kernel {
        Kernel::Bcjr => either!(decoder, bcjr => {
            let (llrs, mut bcjr) = (bcjr.llrs.clone(), bcjr);
            Box::new(move || {
                bcjr.llrs.copy_from_slice(&llrs);
                bcjr.decode(&mut counts);
                black_box((&bcjr, &counts));
                MAX_LANES
            })
        }),
        Kernel::Fft => match demodulator.expect("nothing is too wide") {
            Demodulator::Short(transform) => butterflies(transform, plan),
            Demodulator::Long(transform) => butterflies(transform, plan),
        },
    }
}

fn butterflies<S: Simd, C: WordPair<S> + 'static>(
    mut transform: Transform<S, C>,
    plan: Plan,
) -> Box<dyn FnMut() -> usize> {
    let (memory, mut counts) = (transform.memory.clone(), Counts::default());
    Box::new(move || {
        transform.memory.copy_from_slice(&memory);
        transform.butterflies(&plan, &mut counts);
        black_box((&transform, &counts));
        Batch::<S>::LANES
    })
}
