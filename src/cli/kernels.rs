//! `blindrx kernels`, which `scripts/bench` calls. It is not part of the stable interface.

use std::time::{Duration, Instant};

use serde_json::json;

use super::options::Common;
use super::output::print;
use super::run_options::EngineOptions;
use crate::accel::fixed::benchmark::{Kernel, prepare};
use crate::error::{Error, Result};
use crate::experiment::runner::BATCH;
use crate::experiment::source::Source;
use crate::files::pretty_json;

pub(super) fn run(common: &Common, engine: &EngineOptions) -> Result<()> {
    let (settings, level) = (common.settings()?, engine.level()?);
    let mut source = Source::aligned(&settings, 1);
    let frames = source.batch(0..BATCH as u64, 6.0).frames;
    let rate = |kernel| {
        let mut run = prepare(level, kernel, &settings, frames)
            .map_err(|what| Error::Input(format!("{what} does not fit the lanes")))?;
        let (began, mut count) = (Instant::now(), 0);
        while began.elapsed() < Duration::from_millis(250) {
            count += run();
        }
        Ok(count as f64 / began.elapsed().as_secs_f64())
    };
    let level = crate::simd::level_name(level);
    print(&pretty_json(
        &json!({"simd": level, "decodes_per_second": rate(Kernel::Bcjr)?, "ffts_per_second": rate(Kernel::Fft)?}),
    ))
}
